"""Calls and responses as one list of things to tell the desk, in the order that they happened."""

from collections import defaultdict
from itertools import pairwise
from math import inf
from typing import NamedTuple

from console.replay.calls import Call, Oddity, Reading, Response
from console.replay.headings import STATUSES
from console.replay.roster import unit_id
from console.text import counted

SILENT_STAY_S = 15 * 60  # for a unit of which nothing follows its dispatch
_VERBS = dict(zip(STATUSES, ("resp", "staged", "onscene", "trans", "athosp"), strict=True))
# Within one second, units finish their calls before any is sent to its next.
_NEW, _STATUS, _CLEAR, _DISPATCH, _LAST = 0, 1, 30, 40, 90


class Step(NamedTuple):
    at: float
    rank: int
    call: int  # its place among the calls
    verb: str
    happened: float  # earlier than `at` for a status from before the unit's dispatch
    responses: list[Response]


def lay_out(reading: Reading) -> list[Step]:
    """Also names each response's unit on the board, and notes what is odd."""
    ends = _seat_units(reading)
    steps: list[Step] = []
    for place, call in enumerate(reading.calls):
        together: dict[tuple[float, int, str, float], list[Response]] = defaultdict(list)
        for response in call.responses:
            _note_disorder(reading, response)
            for key in _moves(response, ends[response.row]):
                together[key].append(response)
        steps += [
            Step(at, rank, place, verb, was, who) for (at, rank, verb, was), who in together.items()
        ]
        starts = (row.times.get(m) for row in call.rows for m in ("received", "dispatched"))
        start = min(at for at in starts if at is not None)
        end = max(ends.get(row.row) or row.times.get("closed", start) for row in call.rows)
        steps.append(Step(start, _NEW, place, "new", start, call.rows))
        steps.append(Step(max(start, end), _LAST, place, "close", max(start, end), call.rows))
    return sorted(steps, key=lambda step: step[:3])


def _moves(response: Response, end: float) -> list[tuple[float, int, str, float]]:
    times, sent = response.times, response.times["dispatched"]
    moves = [(sent, _DISPATCH, "disp", sent)]
    furthest = -1
    for at, place in sorted((times[s], n) for n, s in enumerate(STATUSES) if s in times):
        rank = _STATUS + 2 * place + _DISPATCH * (at <= sent)
        moves.append((max(at, sent), rank, _VERBS[STATUSES[place]], at))
        if place < furthest and at > sent:  # its time is recorded, and the unit does not go back
            moves.append((at, rank + 1, _VERBS[STATUSES[furthest]], at))
        furthest = max(furthest, place)
    return [*moves, (end, _CLEAR + _DISPATCH * (end == sent), "avail", end)]


def _note_disorder(reading: Reading, response: Response) -> None:
    times = [(m, at) for m, at in response.times.items() if m not in ("staged", "closed")]
    for (first, one), (second, other) in pairwise(times):
        if other < one:
            reason = f"{response.unit}: {second} is {one - other:,.0f} s before {first}"
            reading.anomalies.append(Oddity(response.row, "out-of-order", reason))
            return


def _seat_units(reading: Reading) -> dict[int, float]:
    """When each row's unit clears. One that is still on another call is played by a double, so
    that both calls keep their own times."""
    by_unit: dict[str, list[tuple[Response, Call]]] = defaultdict(list)
    for call in reading.calls:
        for response in call.responses:
            by_unit[unit_id(response.unit)].append((response, call))
    ends, unended, doubled = {}, 0, 0
    for unit, runs in by_unit.items():
        runs.sort(key=lambda run: (run[0].times["dispatched"], run[0].times.get("available", inf)))
        seats: list[tuple[float, Response, Call]] = []
        following = [response.times["dispatched"] for response, _ in runs[1:]]
        for (response, call), next_sent in zip(runs, [*following, inf], strict=True):
            sent, named = response.times["dispatched"], bool(response.facts.get("unit"))
            end = ends[response.row] = _end(response, call, next_sent if named else inf)
            unended += "available" not in response.times
            busy = [until > sent or r.times["dispatched"] == sent for until, r, _ in seats]
            seat = [*busy, False].index(False)
            if any(busy) and named:
                _, other, its_call = seats[busy.index(True)]
                reason = f"{response.unit} is still on {its_call.name} (row {other.row})"
                reading.anomalies.append(Oddity(response.row, "two-calls", reason))
            doubled += any(busy) and not named
            seats[seat : seat + 1] = [(end, response, call)]
            response.plays_as = f"{unit}/{seat + 1}" if seat else unit
    if unended:
        reading.notes.append(
            f"With no available time ({counted(unended, 'row')}), a unit clears when its call ends."
        )
    if doubled:
        reading.notes.append(
            f"A station that is already out ({counted(doubled, 'row')}) sends a further unit."
        )
    return ends


def _end(response: Response, call: Call, next_sent: float) -> float:
    times = response.times
    last = max(times.get(meaning, 0) for meaning in ("dispatched", *STATUSES, "available"))
    if "available" in times:
        return last
    end = times.get("closed") or max(at for row in call.rows for at in row.times.values())
    if times.keys() <= {"received", "dispatched"}:
        end = max(end, last + SILENT_STAY_S)
    return max(last, min(end, next_sent))
