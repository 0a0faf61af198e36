"""The statements that both databases run, compiled once so that a command pays for no ORM.

Each `?` in a statement stands for a value that is given when it is run.
"""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import ClauseElement, ColumnElement, literal_column
from sqlmodel import SQLModel, col, delete, insert, select

from console.log.access import AccessToken, Account, Receipt
from console.log.store import Presence, Row
from console.log.unit_fix import UnitFix
from console.log.upkeep import BackupReport, CenterVersion
from console.model.state import STANDING
from storage.schema import (
    AccessTokenTable,
    AccountTable,
    BackupReportTable,
    CenterVersionTable,
    EntryTable,
    FileContentTable,
    MetadataTable,
    PresenceTable,
    ReceiptTable,
    SnapshotTable,
    UnitFixTable,
)

GIVEN: ColumnElement[Any] = literal_column("?")


def compiled(statement: ClauseElement) -> str:
    """Return a statement as SQL, with a `?` wherever it has `GIVEN`."""
    return str(statement.compile(compile_kwargs={"literal_binds": True}))


def insert_into(table: type[SQLModel], names: Sequence[str] = ()) -> str:
    """Return a statement that takes a value for the columns named, or all, in the table's order."""
    values = dict.fromkeys(names or table.model_fields, GIVEN)
    return compiled(insert(table).values(values).inline())


def columns_of(table: type[SQLModel], names: Sequence[str]) -> list[Any]:
    """Return a table's columns of these names."""
    return [getattr(table, name) for name in names]


_SEQ = col(EntryTable.seq)
_ROW_COLUMNS = columns_of(EntryTable, Row._fields)
_ROWS = select(*_ROW_COLUMNS)
_ROWS_WITH_HASHES = _ROWS.add_columns(col(EntryTable.hash))

ADD_ENTRY = insert_into(EntryTable)
ENTRIES_AFTER = compiled(_ROWS_WITH_HASHES.where(_SEQ > GIVEN).order_by(_SEQ).limit(GIVEN))
HASH_OF = compiled(select(EntryTable.hash).where(_SEQ == GIVEN))
HEAD = compiled(select(EntryTable.seq, EntryTable.hash).order_by(_SEQ.desc()).limit(1))
RECORD_ROWS = compiled(_ROWS.where(col(EntryTable.record) == GIVEN).order_by(_SEQ))
UNIT_ROWS = compiled(_ROWS.where(col(EntryTable.unit) == GIVEN).order_by(_SEQ.desc()).limit(GIVEN))
CALLS_BETWEEN = compiled(
    select(EntryTable.record)
    .where(EntryTable.type == "call-received")
    .where(col(EntryTable.at) >= GIVEN)
    .where(col(EntryTable.at) < GIVEN)
)
CALL_TIMES = compiled(
    select(EntryTable.at)
    .where(EntryTable.type == "call-received")
    .where(col(EntryTable.at) >= GIVEN)
    .where(col(EntryTable.at) < GIVEN)
)
LAST_CALL = compiled(
    select(EntryTable.record, EntryTable.data)
    .where(EntryTable.type == "call-received")
    .order_by(col(EntryTable.record).desc())
    .limit(1)
)
HAS_FILE_CONTENT = compiled(
    select(FileContentTable.digest).where(col(FileContentTable.digest) == GIVEN)
)
CENTER_ADOPTIONS = compiled(
    select(EntryTable.seq, EntryTable.data)
    .where(EntryTable.record == STANDING)
    .where(EntryTable.type == "center-adopted")
)
WORDS_AFTER = compiled(
    select(EntryTable.seq, EntryTable.record, EntryTable.words)
    .where(_SEQ > GIVEN)
    .where(EntryTable.words != "")
)

SNAPSHOT = compiled(select(SnapshotTable.seq, SnapshotTable.data, SnapshotTable.seal))
DROP_SNAPSHOT = compiled(delete(SnapshotTable))
ADD_SNAPSHOT = insert_into(SnapshotTable)

POSITIONS = compiled(
    select(PresenceTable.position, PresenceTable.operator, PresenceTable.seen).order_by(
        PresenceTable.position
    )
)
SET_PRESENCE = (
    insert_into(PresenceTable, Presence._fields)
    + " ON CONFLICT (position) DO UPDATE SET operator = excluded.operator, seen = excluded.seen"
)

UNIT_FIXES = compiled(select(*columns_of(UnitFixTable, UnitFix._fields)))
SET_UNIT_FIX = (
    insert_into(UnitFixTable)
    + " ON CONFLICT (unit) DO UPDATE SET lat = excluded.lat, lon = excluded.lon, at = excluded.at"
    + " WHERE excluded.at >= unit_fixes.at OR unit_fixes.at > ?"
)

CENTER_VERSIONS = compiled(
    select(*columns_of(CenterVersionTable, CenterVersion._fields)).order_by(
        col(CenterVersionTable.number)
    )
)
BACKUP_REPORTS = compiled(select(*columns_of(BackupReportTable, BackupReport._fields)))
DROP_BACKUP_REPORTS = compiled(delete(BackupReportTable))

ACCOUNTS = compiled(
    select(*columns_of(AccountTable, Account._fields)).order_by(col(AccountTable.initials))
)

_TOKENS = select(*columns_of(AccessTokenTable, AccessToken._fields))
TOKENS = compiled(_TOKENS.order_by(col(AccessTokenTable.created), col(AccessTokenTable.id)))
TOKEN_WITH_DIGEST = compiled(_TOKENS.where(col(AccessTokenTable.digest) == GIVEN))
LIVE_TOKEN_IDS = compiled(
    select(AccessTokenTable.id).where(col(AccessTokenTable.revoked).is_(None))
)

_RECEIPTS = select(*columns_of(ReceiptTable, Receipt._fields))
RECEIPTS = compiled(_RECEIPTS)
RECEIPT = compiled(
    _RECEIPTS.where(col(ReceiptTable.token) == GIVEN).where(col(ReceiptTable.request) == GIVEN)
)
ADD_RECEIPT = insert_into(ReceiptTable) + " ON CONFLICT DO NOTHING"
DROP_RECEIPTS = compiled(delete(ReceiptTable).where(col(ReceiptTable.at) < GIVEN))
DROP_ALL_RECEIPTS = compiled(delete(ReceiptTable))

METADATA = compiled(select(MetadataTable.name, MetadataTable.value))
SET_METADATA = (
    insert_into(MetadataTable) + " ON CONFLICT (name) DO UPDATE SET value = excluded.value"
)
DROP_METADATA = compiled(delete(MetadataTable).where(col(MetadataTable.name) == GIVEN))
