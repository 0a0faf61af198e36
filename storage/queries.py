"""The statements that both databases run, compiled once so that a command pays for no ORM.

Each `?` in a statement stands for a value that is given when it is run.
"""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import ClauseElement, ColumnElement, literal_column
from sqlmodel import SQLModel, col, delete, insert, select

from console.log.store import Presence, Row
from console.log.upkeep import BackupReport, CenterVersion
from console.model.state import STANDING
from storage.schema import (
    BackupReportTable,
    CenterVersionTable,
    EntryTable,
    MetadataTable,
    PresenceTable,
    SnapshotTable,
)

_GIVEN: ColumnElement[Any] = literal_column("?")


def _compile(statement: ClauseElement) -> str:
    return str(statement.compile(compile_kwargs={"literal_binds": True}))


def _insert_into(table: type[SQLModel], names: Sequence[str] = ()) -> str:
    """Return a statement that takes a value for the columns named, or all, in the table's order."""
    values = dict.fromkeys(names or table.model_fields, _GIVEN)
    return _compile(insert(table).values(values).inline())


def _columns(table: type[SQLModel], names: Sequence[str]) -> list[Any]:
    return [getattr(table, name) for name in names]


_SEQ = col(EntryTable.seq)
_ROW_COLUMNS = _columns(EntryTable, Row._fields)
_ROWS = select(*_ROW_COLUMNS)
_ROWS_WITH_HASHES = _ROWS.add_columns(col(EntryTable.hash))

ADD_ENTRY = _insert_into(EntryTable)
ENTRIES_AFTER = _compile(_ROWS_WITH_HASHES.where(_SEQ > _GIVEN).order_by(_SEQ).limit(_GIVEN))
HASH_OF = _compile(select(EntryTable.hash).where(_SEQ == _GIVEN))
HEAD = _compile(select(EntryTable.seq, EntryTable.hash).order_by(_SEQ.desc()).limit(1))
RECORD_ROWS = _compile(_ROWS.where(col(EntryTable.record) == _GIVEN).order_by(_SEQ))
UNIT_ROWS = _compile(
    _ROWS.where(col(EntryTable.unit) == _GIVEN).order_by(_SEQ.desc()).limit(_GIVEN)
)
CALLS_BETWEEN = _compile(
    select(EntryTable.record)
    .where(EntryTable.type == "call-received")
    .where(col(EntryTable.at) >= _GIVEN)
    .where(col(EntryTable.at) < _GIVEN)
)
CALL_TIMES = _compile(
    select(EntryTable.at)
    .where(EntryTable.type == "call-received")
    .where(col(EntryTable.at) >= _GIVEN)
    .where(col(EntryTable.at) < _GIVEN)
)
LAST_CALL = _compile(
    select(EntryTable.record, EntryTable.data)
    .where(EntryTable.type == "call-received")
    .order_by(col(EntryTable.record).desc())
    .limit(1)
)
CENTER_ADOPTIONS = _compile(
    select(EntryTable.seq, EntryTable.data)
    .where(EntryTable.record == STANDING)
    .where(EntryTable.type == "center-adopted")
)
WORDS_AFTER = _compile(
    select(EntryTable.seq, EntryTable.record, EntryTable.words)
    .where(_SEQ > _GIVEN)
    .where(EntryTable.words != "")
)

SNAPSHOT = _compile(select(SnapshotTable.seq, SnapshotTable.data, SnapshotTable.seal))
DROP_SNAPSHOT = _compile(delete(SnapshotTable))
ADD_SNAPSHOT = _insert_into(SnapshotTable)

POSITIONS = _compile(
    select(PresenceTable.position, PresenceTable.operator, PresenceTable.seen).order_by(
        PresenceTable.position
    )
)
SET_PRESENCE = (
    _insert_into(PresenceTable, Presence._fields)
    + " ON CONFLICT (position) DO UPDATE SET operator = excluded.operator, seen = excluded.seen"
)

CENTER_VERSIONS = _compile(
    select(*_columns(CenterVersionTable, CenterVersion._fields)).order_by(
        col(CenterVersionTable.number)
    )
)
BACKUP_REPORTS = _compile(select(*_columns(BackupReportTable, BackupReport._fields)))
DROP_BACKUP_REPORTS = _compile(delete(BackupReportTable))

METADATA = _compile(select(MetadataTable.name, MetadataTable.value))
SET_METADATA = (
    _insert_into(MetadataTable) + " ON CONFLICT (name) DO UPDATE SET value = excluded.value"
)
DROP_METADATA = _compile(delete(MetadataTable).where(col(MetadataTable.name) == _GIVEN))
