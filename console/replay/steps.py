"""Lays the calls out as one list of things to tell the desk, in the order that they happened."""

from collections import defaultdict
from enum import StrEnum
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from console.replay.headings import STATUS_MEANINGS, ColumnMeaning
from console.replay.source_calls import AnomalyKind, ParsedSource, RowAnomaly, SourceCall, SourceRow
from console.replay.unit_runs import assign_units


class ReplayVerb(StrEnum):
    """The desk's commands that a replay gives. Each value is the verb as it is typed."""

    NEW = "new"
    DISPATCH = "disp"
    RESPONDING = "resp"
    STAGED = "staged"
    ON_SCENE = "onscene"
    TRANSPORTING = "trans"
    AT_HOSPITAL = "athosp"
    AVAILABLE = "avail"
    CLOSE = "close"
    REOPEN = "reopen"


_STATUS_VERBS = (  # in the order of `STATUS_MEANINGS`
    ReplayVerb.RESPONDING,
    ReplayVerb.STAGED,
    ReplayVerb.ON_SCENE,
    ReplayVerb.TRANSPORTING,
    ReplayVerb.AT_HOSPITAL,
)

# Ranks order the steps of one instant: units finish their calls before any is sent to its next.
# A status or a clearing at the instant of its own dispatch has the rank of a dispatch added.
_RANK_OF_NEW = 0
_RANK_OF_FIRST_STATUS = 1
_RANKS_A_STATUS = 2  # its own, and one for going back to a further status after it
_RANK_OF_CLEARING = 30
_RANK_OF_DISPATCH = 40
_RANK_OF_CLOSE = 90

_TIMES_IN_ANY_ORDER = (ColumnMeaning.STAGED, ColumnMeaning.CLOSED)


class ReplayStep(NamedTuple):
    """One thing to tell the desk about one call."""

    at: float
    rank: int
    call_index: int  # the call's place in the source's list
    verb: ReplayVerb
    happened: float  # earlier than `at` for a status from before the unit's dispatch
    rows: list[SourceRow]


class _UnitMove(NamedTuple):
    """One unit's part in a step. The units of a call that make the same move share a step."""

    at: float
    rank: int
    verb: ReplayVerb
    happened: float


def lay_out_steps(source: ParsedSource) -> list[ReplayStep]:
    """Return the steps in order. Each response gets its `board_id`, and what is odd is noted."""
    clearing_times = assign_units(source)
    steps: list[ReplayStep] = []
    for call_index, call in enumerate(source.calls):
        rows_by_move: dict[_UnitMove, list[SourceRow]] = defaultdict(list)
        for row in call.responses:
            if anomaly := _first_time_out_of_order(row):
                source.anomalies.append(anomaly)
            for move in _moves(row, clearing_times[row]):
                rows_by_move[move].append(row)
        start, end = _start_and_end(call, clearing_times)
        rows_by_move[_UnitMove(start, _RANK_OF_NEW, ReplayVerb.NEW, start)] = call.rows
        rows_by_move[_UnitMove(end, _RANK_OF_CLOSE, ReplayVerb.CLOSE, end)] = call.rows
        for (at, rank, verb, happened), rows in rows_by_move.items():
            steps.append(ReplayStep(at, rank, call_index, verb, happened, rows))
    return sorted(steps, key=attrgetter("at", "rank", "call_index"))


def _start_and_end(call: SourceCall, clearing_times: dict[SourceRow, float]) -> tuple[float, float]:
    starts = []
    ends = []
    for row in call.rows:
        starts.append(row.first_time)
        if row.unit:
            starts.append(row.dispatched)
            ends.append(clearing_times[row])
        elif ColumnMeaning.CLOSED in row.times:
            ends.append(row.times[ColumnMeaning.CLOSED])
    start = min(starts)
    return start, max([start, *ends])


def _moves(row: SourceRow, cleared: float) -> list[_UnitMove]:
    """Return all that the row's unit does, from its dispatch to its clearing."""
    dispatched = row.dispatched
    moves = [_UnitMove(dispatched, _RANK_OF_DISPATCH, ReplayVerb.DISPATCH, dispatched)]
    reports = [
        (row.times[meaning], stage)
        for stage, meaning in enumerate(STATUS_MEANINGS)
        if meaning in row.times
    ]
    furthest_stage = 0
    for at, stage in sorted(reports):
        rank = _RANK_OF_FIRST_STATUS + _RANKS_A_STATUS * stage
        if at <= dispatched:
            rank += _RANK_OF_DISPATCH
        moves.append(_UnitMove(max(at, dispatched), rank, _STATUS_VERBS[stage], at))
        if stage < furthest_stage and at > dispatched:
            # The late status has its time recorded, and the unit goes back to where it had got.
            moves.append(_UnitMove(at, rank + 1, _STATUS_VERBS[furthest_stage], at))
        furthest_stage = max(furthest_stage, stage)
    rank = _RANK_OF_CLEARING
    if cleared == dispatched:
        rank += _RANK_OF_DISPATCH
    moves.append(_UnitMove(cleared, rank, ReplayVerb.AVAILABLE, cleared))
    return moves


def _first_time_out_of_order(row: SourceRow) -> RowAnomaly | None:
    meanings = [meaning for meaning in row.times if meaning not in _TIMES_IN_ANY_ORDER]
    for earlier, later in pairwise(meanings):
        early_by_s = row.times[earlier] - row.times[later]
        if early_by_s > 0:
            reason = f"{row.unit}: {later} is {early_by_s:,.0f} s before {earlier}"
            return RowAnomaly(row.number, AnomalyKind.OUT_OF_ORDER, reason)
    return None
