"""`RecordTables` on either database. `console.log.record_tables` states each method's contract."""

import json
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlmodel import SQLModel, col, delete, func, select

from console.log.record_tables import (
    TABLE_RULES,
    CorrectionRow,
    IncidentRow,
    LogChanges,
    PromptRow,
    ResponseRow,
    SignIn,
    TableRows,
)
from console.model import events as ev
from console.model.state import STANDING
from storage.queries import GIVEN, columns_of, compiled, insert_into
from storage.record_schema import (
    CorrectionTable,
    IncidentTable,
    PromptTable,
    ResponseTable,
    TablesKeptTable,
)
from storage.schema import EntryTable
from storage.store import SqlStore

FIRST_FORMAT_WITH_TABLES = 4

_READ_AT_ONCE_S = 100 * 86_400


class _TableStatements(NamedTuple):
    """The SQL for one of the four tables."""

    by_time: str
    by_number: str
    add: str
    drop: str
    without_a_call: str


def _between(statement: Any, column: Any) -> Any:
    """Narrow a query to where a column is from one given value until just before another."""
    return statement.where(column >= GIVEN).where(column < GIVEN)


def _statements(table: type[SQLModel], names: Sequence[str]) -> _TableStatements:
    [incident] = columns_of(table, ["incident"])
    rows = select(*columns_of(table, names))
    if "received" in names:
        by_time = _between(rows, *columns_of(table, ["received"]))
    else:
        with_calls = rows.join(IncidentTable, incident == IncidentTable.incident)
        by_time = _between(with_calls, IncidentTable.received)
    in_the_log = select(EntryTable.seq).where(EntryTable.record == incident).exists()
    return _TableStatements(
        by_time=compiled(by_time),
        by_number=compiled(_between(rows, incident)),
        add=insert_into(table),
        drop=compiled(delete(table).where(incident == GIVEN)),
        without_a_call=compiled(select(incident).where((incident <= STANDING) | ~in_the_log)),
    )


_INCIDENTS = _statements(IncidentTable, IncidentRow._fields)
_RESPONSES = _statements(ResponseTable, ResponseRow._fields)
_PROMPTS = _statements(PromptTable, PromptRow._fields)
_CORRECTIONS = _statements(CorrectionTable, CorrectionRow._fields)
_EVERY_TABLE = (_INCIDENTS, _RESPONSES, _PROMPTS, _CORRECTIONS)

_NUMBERS = compiled(_between(select(IncidentTable.incident), IncidentTable.received))
_FIRST_RECEIVED = compiled(
    _between(select(func.min(IncidentTable.received)), IncidentTable.received)
)
_KEPT = compiled(select(TablesKeptTable.seq, TablesKeptTable.hash, TablesKeptTable.rules))
_DROP_KEPT = compiled(delete(TablesKeptTable))
_ADD_KEPT = insert_into(TablesKeptTable)

# Adding 0 keeps SQLite from reading the whole of its index by record, in place of the stretch.
_RECORDS_IN = compiled(_between(select(col(EntryTable.record) + 0).distinct(), EntryTable.seq))
_RETIMINGS_AND_REMOVALS_IN = compiled(
    _between(select(EntryTable.record, EntryTable.type, EntryTable.data), EntryTable.seq).where(
        col(EntryTable.type).in_([ev.ClockStepped.type, ev.DetailsRemoved.type])
    )
)
_SIGN_INS = compiled(
    _between(select(EntryTable.at, EntryTable.position, EntryTable.operator), EntryTable.at)
    .where(EntryTable.record == STANDING)
    .where(EntryTable.type == ev.SignedIn.type)
    .order_by(col(EntryTable.at), col(EntryTable.seq))
)


def _sharing_words(row: Any) -> Any:
    """Return a row whose texts are the one copy of each that all such rows use."""
    return row._make([sys.intern(value) if type(value) is str else value for value in row])


class SqlRecordTables:
    """The tables of one store. In a format that has none, they take in no entry."""

    def __init__(self, store: SqlStore) -> None:
        self._store = store
        self._database = store.database
        self._exist = store.database.stored_format() >= FIRST_FORMAT_WITH_TABLES

    def kept_through(self) -> int:
        """Return the last entry taken in, or 0 if the rows are of other rules or another log."""
        for seq, entry_hash, rules in self._database.run(_KEPT) if self._exist else ():
            if rules == TABLE_RULES and entry_hash == self._store.hash_of(seq):
                return int(seq)
        return 0

    def changes_after(self, seq: int, most_entries: int | None = None) -> LogChanges:
        """Return what the next entries have changed. A removal of details changes its calls."""
        through = self._store.head().seq
        if most_entries is not None:
            through = min(through, seq + most_entries)
        stretch = (seq + 1, through + 1)
        records = {record for (record,) in self._database.run(_RECORDS_IN, stretch)}
        retimed = set()
        for record, kind, data in self._database.run(_RETIMINGS_AND_REMOVALS_IN, stretch):
            if kind == ev.DetailsRemoved.type:
                records.update(json.loads(data)["records"])
            elif record > STANDING:
                retimed.add(record)
        return LogChanges(through, {record for record in records if record > STANDING}, retimed)

    def rows_between(self, start: float, end: float) -> TableRows:
        """Return the stored rows of the calls received from `start` until just before `end`.

        A long period is read in parts, and its rows share their words, to take less memory.
        """
        statements = [table.by_time for table in _EVERY_TABLE]
        if end - start <= _READ_AT_ONCE_S:
            return self._read(statements, (start, end))
        rows = TableRows()
        while start < end:
            [(first_call,)] = self._database.run(_FIRST_RECEIVED, (start, end))
            part_end = end if first_call is None else min(first_call + _READ_AT_ONCE_S, end)
            part = self._read(statements, (start, part_end))
            rows.incidents += map(_sharing_words, part.incidents)
            rows.responses += map(_sharing_words, part.responses)
            rows.prompts += map(_sharing_words, part.prompts)
            rows.corrections += part.corrections
            start = part_end
        return rows

    def numbers_between(self, start: float, end: float) -> set[int]:
        """Return the calls that have a stored row, received from `start` until before `end`."""
        return {incident for (incident,) in self._database.run(_NUMBERS, (start, end))}

    def rows_numbered(self, first: int, end: int) -> TableRows:
        """Return the stored rows of the incidents from `first` until just before `end`."""
        return self._read([table.by_number for table in _EVERY_TABLE], (first, end))

    def sign_ins(self, start: float, end: float) -> list[SignIn]:
        """Return the sign-ins from `start` until just before `end`, in order."""
        return list(map(SignIn._make, self._database.run(_SIGN_INS, (start, end))))

    def replace(self, after: int, changes: LogChanges, rows: TableRows) -> None:
        """Give the changed incidents these rows, unless another program has been quicker."""
        database = self._database
        with database.transaction():
            if self.kept_through() != after:
                return
            self._drop_rows(sorted(changes.incidents))
            database.run_many(_INCIDENTS.add, rows.incidents)
            database.run_many(_RESPONSES.add, rows.responses)
            database.run_many(_PROMPTS.add, rows.prompts)
            database.run_many(_CORRECTIONS.add, rows.corrections)
            database.run(_DROP_KEPT)
            last_hash = self._store.hash_of(changes.through)
            database.run(_ADD_KEPT, (changes.through, last_hash, TABLE_RULES))

    def begin_again(self) -> None:
        """Have every row made again from the log's first entry on, and drop those of no call."""
        strays = [
            incident
            for table in _EVERY_TABLE
            for (incident,) in self._database.run(table.without_a_call)
        ]
        with self._database.transaction():
            self._database.run(_DROP_KEPT)
            self._drop_rows(strays)

    def _drop_rows(self, incidents: list[int]) -> None:
        for table in _EVERY_TABLE:
            self._database.run_many(table.drop, [(incident,) for incident in incidents])

    def _read(self, statements: list[str], bounds: tuple[float, float]) -> TableRows:
        incidents, responses, prompts, corrections = (
            self._database.run(statement, bounds) for statement in statements
        )
        return TableRows(
            list(map(IncidentRow._make, incidents)),
            list(map(ResponseRow._make, responses)),
            list(map(PromptRow._make, prompts)),
            list(map(CorrectionRow._make, corrections)),
        )
