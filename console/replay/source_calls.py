"""Groups the source's rows into calls, with every row either played or skipped for a reason."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple
from zoneinfo import ZoneInfo

from console.replay.column_mapping import ColumnMapping
from console.replay.headings import RESPONDER_MEANINGS, ColumnMeaning
from console.replay.row_reader import LONGEST_CALL_S, RowReader
from console.replay.source_table import SourceTable

_TIMES_OF_THE_CALL = {ColumnMeaning.RECEIVED, ColumnMeaning.CLOSED}


@dataclass(slots=True, eq=False)
class SourceRow:
    """One row of the source: a unit's response, or a call to which nobody was sent."""

    number: int
    texts: dict[ColumnMeaning, str]
    times: dict[ColumnMeaning, float]  # in the order that they should happen
    unit: str  # as the source names it; empty if nobody was sent
    board_id: str = ""  # the unit that plays it on the board; `assign_units` fills it in

    @property
    def first_time(self) -> float:
        """The first of its times, which is usually when the call was received."""
        return next(iter(self.times.values()))

    @property
    def dispatched(self) -> float:
        """When its unit was sent. Only a row that names a unit has this time."""
        return self.times[ColumnMeaning.DISPATCHED]

    def text(self, meaning: ColumnMeaning) -> str:
        """Return one of its texts, which is empty if the source has no such column."""
        return self.texts.get(meaning, "")


@dataclass(slots=True)
class SourceCall:
    """The rows that share an incident number."""

    name: str  # the source's own number for it
    rows: list[SourceRow] = field(default_factory=list)

    @property
    def responses(self) -> list[SourceRow]:
        """Its rows that name a unit."""
        return [row for row in self.rows if row.unit]

    def text(self, meaning: ColumnMeaning) -> str:
        """Return the first text of this meaning that any of its rows gives."""
        for row in self.rows:
            if text := row.text(meaning):
                return text
        return ""


class AnomalyKind(StrEnum):
    """What can be odd about a row that is still played. The values are printed in JSON."""

    OUT_OF_ORDER = "out-of-order"
    TWO_CALLS = "two-calls"
    UNREADABLE_TIME = "unreadable-time"
    REFUSED = "refused"


class RowAnomaly(NamedTuple):
    """Something odd about a row that was played all the same."""

    row: int
    kind: AnomalyKind
    reason: str


class SkippedRow(NamedTuple):
    """A row that cannot be played."""

    row: int
    reason: str


@dataclass
class ParsedSource:
    """The source's calls, with an account of all that was odd, skipped or assumed."""

    row_count: int
    calls: list[SourceCall] = field(default_factory=list)
    skipped: list[SkippedRow] = field(default_factory=list)
    anomalies: list[RowAnomaly] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


def read_calls(table: SourceTable, mapping: ColumnMapping, zone: ZoneInfo) -> ParsedSource:
    """Return the calls in the table. Times that carry no offset are taken to be in `zone`."""
    reader = RowReader(table, mapping, zone)
    source = ParsedSource(row_count=len({row.number for row in table.rows}))
    calls_by_name: dict[str, SourceCall] = {}
    first_row_like: dict[tuple[object, ...], int] = {}
    for number, cells in table.rows:
        texts = reader.texts(cells)
        times, faults = reader.times(cells)
        row = SourceRow(number, texts, times, _responder(texts))
        identity = (texts.get(ColumnMeaning.INCIDENT), row.unit, *times.items())
        original = first_row_like.setdefault(identity, number)
        surplus_cells = cells[len(table.headings) :]
        if any(map(str.strip, surplus_cells)):
            source.skipped.append(SkippedRow(number, "it has more cells than there are headings"))
        elif reason := _why_unplayable(row, faults):
            source.skipped.append(SkippedRow(number, reason))
        elif original != number:
            source.skipped.append(SkippedRow(number, f"it repeats row {original}"))
        else:
            for fault in faults.values():
                source.anomalies.append(RowAnomaly(number, AnomalyKind.UNREADABLE_TIME, fault))
            _add_to_its_call(row, source, calls_by_name)
    return source


def _responder(texts: dict[ColumnMeaning, str]) -> str:
    for meaning in RESPONDER_MEANINGS:
        if name := texts.get(meaning):
            return name
    return ""


def _why_unplayable(row: SourceRow, faults: dict[ColumnMeaning, str]) -> str:
    """Return why the row cannot be played, or an empty string if it can."""
    if ColumnMeaning.DISPATCHED in row.times:
        return "" if row.unit else "it names no unit"
    if ColumnMeaning.DISPATCHED in faults:
        return faults[ColumnMeaning.DISPATCHED]
    nobody_was_sent = not row.unit and row.times.keys() <= _TIMES_OF_THE_CALL
    if nobody_was_sent and ColumnMeaning.RECEIVED in row.times:
        return ""
    return "it has no dispatch time"


def _add_to_its_call(
    row: SourceRow, source: ParsedSource, calls_by_name: dict[str, SourceCall]
) -> None:
    """Numbers start again each year, so a row long after its namesake starts another call."""
    name = row.text(ColumnMeaning.INCIDENT) or f"row {row.number}"
    call = calls_by_name.get(name)
    if call is None or abs(row.first_time - call.rows[0].first_time) > LONGEST_CALL_S:
        call = SourceCall(name)
        calls_by_name[name] = call
        source.calls.append(call)
    call.rows.append(row)
