"""The statements that both databases run, compiled once so that a command pays for no ORM.

Each `?` in a statement stands for a value that is given when it is run.
"""

from typing import Any

from sqlalchemy import ClauseElement, ColumnElement, literal_column
from sqlmodel import SQLModel, col, delete, insert, select

from console.log.store import Row
from storage.schema import EntryTable, MetadataTable, PresenceTable, SnapshotTable

_GIVEN: ColumnElement[Any] = literal_column("?")


def _compile(statement: ClauseElement) -> str:
    return str(statement.compile(compile_kwargs={"literal_binds": True}))


def _insert_into(table: type[SQLModel]) -> str:
    """Return a statement that takes a value for each of the table's columns, in their order."""
    values = dict.fromkeys(table.model_fields, _GIVEN)
    return _compile(insert(table).values(values).inline())


_SEQ = col(EntryTable.seq)
_ROW_COLUMNS = [getattr(EntryTable, name) for name in Row._fields]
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
    _insert_into(PresenceTable)
    + " ON CONFLICT (position) DO UPDATE SET operator = excluded.operator, seen = excluded.seen"
)

METADATA = _compile(select(MetadataTable.name, MetadataTable.value))
SET_METADATA = (
    _insert_into(MetadataTable) + " ON CONFLICT (name) DO UPDATE SET value = excluded.value"
)
DROP_METADATA = _compile(delete(MetadataTable).where(col(MetadataTable.name) == _GIVEN))
