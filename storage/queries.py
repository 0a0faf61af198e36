"""The statements that both databases run, compiled once so that a command pays for no ORM."""

from typing import Any

from sqlalchemy import ClauseElement, ColumnElement, literal_column
from sqlmodel import SQLModel, col, delete, insert, select

from console.log.store import Row
from storage.schema import Beat, Entry, Mark, SavedState

_GIVEN: ColumnElement[Any] = literal_column("?")


def _sql(statement: ClauseElement) -> str:
    return str(statement.compile(compile_kwargs={"literal_binds": True}))


def _insert(table: type[SQLModel]) -> str:
    return _sql(insert(table).values(dict.fromkeys(table.model_fields, _GIVEN)).inline())


_seq = col(Entry.seq)
_rows = select(*(getattr(Entry, name) for name in Row._fields))
_chained_rows = _rows.add_columns(col(Entry.hash))

ADD_ENTRY = _insert(Entry)
ENTRIES_AFTER = _sql(_chained_rows.where(_seq > _GIVEN).order_by(_seq).limit(_GIVEN))
HASH_OF = _sql(select(Entry.hash).where(_seq == _GIVEN))
HEAD = _sql(select(Entry.seq, Entry.hash).order_by(_seq.desc()).limit(1))
RECORD_ROWS = _sql(_rows.where(col(Entry.record) == _GIVEN).order_by(_seq))
UNIT_ROWS = _sql(_rows.where(col(Entry.unit) == _GIVEN).order_by(_seq.desc()).limit(_GIVEN))
CALLS_BETWEEN = _sql(
    select(Entry.record).where(
        Entry.type == "call-received", col(Entry.at) >= _GIVEN, col(Entry.at) < _GIVEN
    )
)
WORDS_AFTER = _sql(
    select(Entry.seq, Entry.record, Entry.words).where(_seq > _GIVEN, Entry.words != "")
)

SNAPSHOT = _sql(select(SavedState.seq, SavedState.data, SavedState.seal))
DROP_SNAPSHOT = _sql(delete(SavedState))
ADD_SNAPSHOT = _insert(SavedState)

POSITIONS = _sql(select(Beat.position, Beat.operator, Beat.seen).order_by(Beat.position))
BEAT = (
    _insert(Beat)
    + " ON CONFLICT (position) DO UPDATE SET operator = excluded.operator, seen = excluded.seen"
)

MARKS = _sql(select(Mark.name, Mark.value))
SET_MARK = _insert(Mark) + " ON CONFLICT (name) DO UPDATE SET value = excluded.value"
DROP_MARK = _sql(delete(Mark).where(col(Mark.name) == _GIVEN))
