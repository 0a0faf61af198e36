"""Keeps the tables up with the log, and reads them so that it does not matter if they are behind.

No command writes to the tables. They note the last entry that they take in, and a reader works
out afresh each incident that a later entry has changed.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from console.log.codec import to_entry
from console.log.record_tables import IncidentRow, RecordTables, ResponseRow, TableRows
from console.log.store import Store
from console.model.fold import build
from console.model.record import Record
from console.reports.prompt_outcomes import prompt_histories
from console.reports.tabulating import incident_row, is_counted, response_rows, tabulate

ENTRIES_A_STEP = 500  # some thirty calls, whose rows hold the write lock only briefly
_READ_AT_ONCE = 1000  # incidents
_BEYOND_ANY_NUMBER = 2**62


def read_record(store: Store, number: int) -> Record:
    """Return a record as the log has it. It has no entries if there is none."""
    return build(number, map(to_entry, store.record_rows(number)))


def current_rows(store: Store, tables: RecordTables | None, start: float, end: float) -> TableRows:
    """Return the rows of the calls received from `start` until just before `end`, by number."""
    rows = TableRows()
    out_of_date = set(store.incidents_between(start, end))
    if tables:
        # In this order, a row that is rewritten meanwhile is always among the changes.
        kept_through = tables.kept_through()
        stored = tables.rows_between(start, end) if kept_through else TableRows()
        changes = tables.changes_after(kept_through)
        out_of_date.update(row.incident for row in stored.incidents)
        out_of_date.update(row.incident for row in stored.corrections)
        out_of_date = (out_of_date & changes.incidents) | changes.retimed
        rows = stored.without(changes.incidents)
    for number in out_of_date:
        record = read_record(store, number)
        if start <= record.received < end:
            rows.extend(tabulate(record))
    rows.incidents.sort(key=lambda row: row.incident)
    rows.responses.sort(key=lambda row: row.response)
    rows.prompts.sort(key=lambda row: row.prompt)
    rows.corrections.sort(key=lambda row: (row.batch, row.incident))
    return rows


class TabulatedCall(NamedTuple):
    """A call's rows in the tables, with its record for all that they do not hold."""

    incident: IncidentRow
    responses: list[ResponseRow]  # in the order sent
    record: Record

    @classmethod
    def of(cls, record: Record) -> "TabulatedCall":
        """Return a call with rows that are worked out afresh."""
        return cls(incident_row(record), response_rows(record, prompt_histories(record)), record)


def current_calls(
    store: Store, tables: RecordTables | None, start: float, end: float
) -> Iterator[TabulatedCall]:
    """Yield one at a time the calls that `current_rows` has, so that any period fits in memory."""
    numbers = set(store.incidents_between(start, end))
    kept_through = 0
    changed: set[int] = set()
    if tables and (kept_through := tables.kept_through()):
        stored_numbers = tables.numbers_between(start, end)
        changes = tables.changes_after(kept_through)
        changed = changes.incidents
        numbers = stored_numbers | (numbers & changed) | changes.retimed
    elif tables:
        numbers |= tables.changes_after(0).retimed
    for _, grouped in groupby(sorted(numbers), key=lambda number: number // _READ_AT_ONCE):
        batch = list(grouped)
        stored = TableRows()
        if tables and kept_through:
            stored = tables.rows_numbered(batch[0], batch[-1] + 1).without(changed)
        for call in _with_records(store, batch, stored, kept_through):
            if start <= call.incident.received < end:
                yield call


def _with_records(
    store: Store, numbers: list[int], stored: TableRows, kept_through: int
) -> Iterator[TabulatedCall]:
    """Stored rows serve unless their call has changed since, as it can while they are read."""
    incidents = {row.incident: row for row in stored.incidents}
    responses = {(row.incident, row.response): row for row in stored.responses}
    for number in numbers:
        record = read_record(store, number)
        keys = [(number, assignment.seq) for assignment in record.assignments]
        has_rows = number in incidents and all(key in responses for key in keys)
        if has_rows and record.entries and record.entries[-1].seq <= kept_through:
            yield TabulatedCall(incidents[number], [responses[key] for key in keys], record)
        elif record.entries and is_counted(record):
            yield TabulatedCall.of(record)


def advance_tables(store: Store, tables: RecordTables, most_entries: int = ENTRIES_A_STEP) -> bool:
    """Take the log's next entries into the tables. Return False if there were none.

    The rows are worked out before the write lock is taken.
    """
    kept_through = tables.kept_through()
    changes = tables.changes_after(kept_through, most_entries)
    if changes.through == kept_through:
        return False
    tables.replace(kept_through, changes, _rows_from_log(store, sorted(changes.incidents)))
    return True


def first_wrong_incident(store: Store, tables: RecordTables) -> int | None:
    """Return the first incident whose stored rows are not what the log gives, if there is one."""
    kept_through = tables.kept_through()
    if not kept_through:
        return None
    numbers = sorted(tables.changes_after(0, kept_through).incidents)
    edges = [-_BEYOND_ANY_NUMBER, *numbers[_READ_AT_ONCE::_READ_AT_ONCE], _BEYOND_ANY_NUMBER]
    for first, end in pairwise(edges):
        stored = tables.rows_numbered(first, end)
        in_range = numbers[bisect_left(numbers, first) : bisect_left(numbers, end)]
        right = _rows_from_log(store, in_range)
        differing = {row.incident for row in set(stored.every_row()) ^ set(right.every_row())}
        if differing and (wrong := differing - tables.changes_after(kept_through).incidents):
            return min(wrong)
    return None


def _rows_from_log(store: Store, numbers: list[int]) -> TableRows:
    rows = TableRows()
    for number in numbers:
        record = read_record(store, number)
        if record.entries:
            rows.extend(tabulate(record))
    return rows
