"""Decides which unit on the board plays each response, and when it clears.

The source may have a unit on two calls at once. Its second run is then played by a double, such as
`E1/2`, so that both calls keep their own times.
"""

import re
from collections import defaultdict
from dataclasses import dataclass
from math import inf

from console.replay.headings import STATUS_MEANINGS, ColumnMeaning
from console.replay.source_calls import AnomalyKind, ParsedSource, RowAnomaly, SourceCall, SourceRow
from console.text import counted

SILENT_STAY_S = 15 * 60  # for a unit of which nothing follows its dispatch

_STATION_SUFFIX = re.compile(r"\s+(fire\s+)?station$", re.IGNORECASE)
_NOT_IN_AN_ID = re.compile(r"[\s#@,=]+")
_TIMES_OF_THE_UNIT = (ColumnMeaning.DISPATCHED, *STATUS_MEANINGS, ColumnMeaning.AVAILABLE)
_TIMES_OF_A_SILENT_UNIT = {ColumnMeaning.RECEIVED, ColumnMeaning.DISPATCHED}


@dataclass(slots=True)
class _UnitRun:
    """One response, from its dispatch until it clears."""

    row: SourceRow
    call: SourceCall
    cleared: float = inf

    @property
    def order(self) -> tuple[float, float]:
        """A key that sorts runs by their dispatch, and then the shortest first."""
        return self.row.dispatched, self.row.times.get(ColumnMeaning.AVAILABLE, inf)

    @property
    def names_its_unit(self) -> bool:
        """Whether the row names one unit, and not a station that may have several."""
        return bool(self.row.text(ColumnMeaning.UNIT))

    def overlaps(self, later: "_UnitRun") -> bool:
        """Return whether this run is still going when the later one is dispatched."""
        return self.cleared > later.row.dispatched or self.row.dispatched == later.row.dispatched


def assign_units(source: ParsedSource) -> dict[SourceRow, float]:
    """Give each response its `board_id`, and return when each clears.

    What is odd or has to be assumed is added to the source's account.
    """
    all_runs: list[_UnitRun] = []
    further_units = 0
    for unit_id, runs in _runs_by_unit(source).items():
        _set_clearing_times(runs)
        for run, earlier in _share_among_doubles(unit_id, runs):
            if run.names_its_unit:
                source.anomalies.append(_on_two_calls(run, earlier))
            else:
                further_units += 1
        all_runs += runs
    unended = [run for run in all_runs if ColumnMeaning.AVAILABLE not in run.row.times]
    if unended:
        rows = counted(len(unended), "row")
        source.assumptions.append(
            f"With no available time ({rows}), a unit clears when its call ends."
        )
    if further_units:
        rows = counted(further_units, "row")
        source.assumptions.append(f"A station that is already out ({rows}) sends a further unit.")
    return {run.row: run.cleared for run in all_runs}


def _runs_by_unit(source: ParsedSource) -> dict[str, list[_UnitRun]]:
    runs_by_unit: dict[str, list[_UnitRun]] = defaultdict(list)
    for call in source.calls:
        for row in call.responses:
            runs_by_unit[_typeable_id(row.unit)].append(_UnitRun(row, call))
    for runs in runs_by_unit.values():
        runs.sort(key=lambda run: run.order)
    return runs_by_unit


def _typeable_id(name: str) -> str:
    """Return a unit's or a station's name as one word."""
    short_name = _STATION_SUFFIX.sub("", name)
    return _NOT_IN_AN_ID.sub("-", short_name).strip("-") or "unit"


def _set_clearing_times(runs: list[_UnitRun]) -> None:
    next_dispatch = inf
    for run in reversed(runs):
        run.cleared = _clearing_time(run, next_dispatch if run.names_its_unit else inf)
        next_dispatch = run.row.dispatched


def _clearing_time(run: _UnitRun, next_dispatch: float) -> float:
    """With no available time, a unit stays until its call ends or it is sent to another."""
    times = run.row.times
    last_heard = max(times.get(meaning, 0) for meaning in _TIMES_OF_THE_UNIT)
    if ColumnMeaning.AVAILABLE in times:
        return last_heard
    end = times.get(ColumnMeaning.CLOSED)
    if not end:
        end = max(max(row.times.values()) for row in run.call.rows)
    if times.keys() <= _TIMES_OF_A_SILENT_UNIT:
        end = max(end, last_heard + SILENT_STAY_S)
    return max(last_heard, min(end, next_dispatch))


def _share_among_doubles(unit_id: str, runs: list[_UnitRun]) -> list[tuple[_UnitRun, _UnitRun]]:
    """Give each run to the unit or its first free double. Return each that overlaps another."""
    latest_runs: dict[int, _UnitRun] = {}  # by double; 1 is the unit itself
    overlapping = []
    for run in runs:
        busy = {double: other for double, other in latest_runs.items() if other.overlaps(run)}
        if busy:
            overlapping.append((run, busy[min(busy)]))
        double = 1
        while double in busy:
            double += 1
        latest_runs[double] = run
        run.row.board_id = unit_id if double == 1 else f"{unit_id}/{double}"
    return overlapping


def _on_two_calls(run: _UnitRun, earlier: _UnitRun) -> RowAnomaly:
    reason = f"{run.row.unit} is still on {earlier.call.name} (row {earlier.row.number})"
    return RowAnomaly(run.row.number, AnomalyKind.TWO_CALLS, reason)
