"""Turns a stretch of a log into a scenario.

Only types, streets, units, times and the desk's own facts are read. Names, phone numbers,
comments, apartments and house numbers never are, since free text can hold anything.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, tzinfo
from statistics import median

from console.errors import ToneoutError
from console.exercise.scenario import MAYDAY_IS_OVER, TripLeg
from console.exercise.scenario_file import MAX_INJECTS
from console.log.codec import to_entry
from console.log.store import Store
from console.model.facts import Fact
from console.model.fold import build
from console.model.record import Assignment, Record
from console.model.statuses import ClearOutcome
from console.procedures.phrases import minutes_and_seconds

INJECTS_FOR_EACH_CALL = 4  # allowed, on average
WIND_DOWN_S = 900
LONGEST_BELIEVABLE_LEG_S = 12 * 3600
SHORTEST_MAYDAY_S = 60.0
USUAL_MAYDAY_S = 240.0
LONGEST_MAYDAY_S = 600.0
HOUSES_IN_A_BLOCK = 100

_SPECIAL_CHARACTERS = re.compile(r"[{}=#@]")


@dataclass(frozen=True, slots=True)
class _RetoldFact:
    """How a fact of the log is heard in a scenario, and the command that is then expected."""

    words: str
    command: str


_RETOLD_FACTS = {
    Fact.WORKING: _RetoldFact("{command}: this is a working fire.", "working {call}"),
    Fact.DOWNGRADED: _RetoldFact("{command}: downgrade the response.", "downgrade {call}"),
    Fact.UNDER_CONTROL: _RetoldFact("{command}: the fire is under control.", "undercontrol {call}"),
    Fact.EVACUATION: _RetoldFact("{command}: evacuate the building.", "evac {call}"),
    Fact.ALARM: _RetoldFact("{command}: strike a second alarm.", "alarm {call} 2"),
    Fact.MAYDAY: _RetoldFact(
        "Mayday, Mayday, Mayday! {engine} needs help inside.", "mayday {engine}"
    ),
}


@dataclass(frozen=True, slots=True)
class LoggedStretch:
    """The calls that were received between two times, oldest first."""

    start: float
    end: float
    calls: list[Record]


def read_stretch(store: Store, start: float, end: float) -> LoggedStretch:
    """Return the calls of a stretch of the log, without those that were merged into others."""
    numbers = store.incidents_between(start, end)
    if len(numbers) > MAX_INJECTS // INJECTS_FOR_EACH_CALL:
        raise ToneoutError(f"That stretch has {len(numbers):,} calls. Choose fewer --minutes.")
    records = [build(number, map(to_entry, store.record_rows(number))) for number in numbers]
    calls = [record for record in records if not record.merged_into]
    calls.sort(key=lambda record: record.received)
    return LoggedStretch(start, end, calls)


def scenario_text(stretch: LoggedStretch, zone: tzinfo, center: str, *, with_boxes: bool) -> str:
    """Return a scenario file that plays a stretch again. `center` is its `center:` line."""
    began = datetime.fromtimestamp(stretch.start, zone)
    length_s = stretch.end - stretch.start + WIND_DOWN_S
    count = len(stretch.calls)
    lines = [
        "# Made from real records. Callers' details and comments are left out, and house numbers",
        "# are rounded to the block. Read it through before you share it.",
        f"title: {began:%A} from {began:%H:%M}, as it happened",
        f"center: {center}",
        f"date: {began:%Y-%m-%d}",
        f"start: {began:%H:%M:%S}",
        f"length: {minutes_and_seconds(length_s)}",
        f"brief: These {count} calls came in as you will hear them. Every unit starts in",
        "  quarters, and crews take as long as they did on the day.",
    ]
    for number, record in enumerate(stretch.calls, start=1):
        call = f"call-{number}"
        lines += _opening(f"at {minutes_and_seconds(record.received - stretch.start)}", call)
        lines += _caller_lines(record, with_box=with_boxes)
        if record.assignments:
            lines += _response_lines(record)
            lines += _fireground_injects(record, call, stretch.end)
        else:
            lines += _cancelling_inject(call)
    return "\n".join(lines) + "\n"


def harmless_words(text: str) -> str:
    """Return text that means nothing special in a scenario, a command or a spreadsheet."""
    words = _SPECIAL_CHARACTERS.sub(" ", text).split()
    return " ".join(words).lstrip("+- ")


def units_that_failed(record: Record) -> list[str]:
    """Return the units that never responded to a call. Its scenario keeps them silent."""
    return [
        assignment.unit.id
        for assignment in record.assignments
        if assignment.outcome == ClearOutcome.FAILED
    ]


def _opening(trigger: str, call: str) -> list[str]:
    """Return the lines that open an inject about a call."""
    return ["", f"[{trigger}]", f"call: {call}"]


def _caller_lines(record: Record, *, with_box: bool) -> Iterator[str]:
    block = _hundred_block(record)
    heard = f"9-1-1: {harmless_words(record.kind.name)} at {block}"
    command = f"new {record.kind.code} {block}"
    box = harmless_words(record.place.box)
    if with_box and box:
        heard += f", box {box}"
        command += f" box={box}"
    yield f"phone: {heard}."
    yield f"expect: {command}"


def _hundred_block(record: Record) -> str:
    """Return the hundred block of the call's street, without apartment, premises or remarks."""
    address = record.address
    street = address.road or address.place_name
    if address.house and address.house.numbers:
        house = address.house.numbers[0]
        block = max(1, house - house % HOUSES_IN_A_BLOCK)
        street = f"{block} {street}"
    elif record.place.warning and not record.place.box:
        street = ""  # free text that the center does not know, which could say anything
    return harmless_words(street) or "an unnamed street"


def _response_lines(record: Record) -> Iterator[str]:
    yield "expect: disp {call}"
    for leg in TripLeg:
        lengths_s = {each.unit.id: _leg_length_s(each, leg) for each in record.assignments}
        known_s = {unit: length_s for unit, length_s in lengths_s.items() if length_s is not None}
        if known_s:  # for any unit that was not sent on the day
            yield f"{leg}: {minutes_and_seconds(median(known_s.values()))}"
        for unit, length_s in known_s.items():
            yield f"{leg}: {minutes_and_seconds(length_s)} for {unit}"
    if silent := " ".join(units_that_failed(record)):
        yield f"silent: {silent}"


def _leg_length_s(assignment: Assignment, leg: TripLeg) -> float | None:
    """Return how long a unit took over a leg, if both its ends are logged and believable."""
    responding = assignment.time_of(Fact.RESPONDING)
    arrived = assignment.time_of(Fact.ARRIVED)
    left = assignment.time_of(Fact.TRANSPORTING) or assignment.cleared
    ends_of_leg = {
        TripLeg.TURNOUT: (assignment.dispatched, responding),
        TripLeg.TRAVEL: (responding, arrived),
        TripLeg.STAY: (arrived, left),
    }
    began, ended = ends_of_leg[leg]
    if began is None or ended is None:
        return None
    length_s = ended - began
    return length_s if 0 <= length_s < LONGEST_BELIEVABLE_LEG_S else None


def _cancelling_inject(call: str) -> Iterator[str]:
    yield from _opening(f"0:20 after {call} {Fact.RECEIVED}", call)
    yield "phone: The caller at {location} rings back. Nobody is needed."
    yield "expect: cancel {call} not needed"


def _fireground_injects(record: Record, call: str, end: float) -> Iterator[str]:
    dispatched = record.assignments[0].dispatched
    for fact, retold in _RETOLD_FACTS.items():
        at = record.time_of(fact)
        if at is None or not dispatched <= at < end:
            continue
        delay = minutes_and_seconds(at - dispatched)
        yield from _opening(f"{delay} after {call} {Fact.DISPATCHED}", call)
        yield f"radio: {retold.words}"
        yield f"expect: {retold.command}"
        if fact is Fact.MAYDAY:
            yield "answers: outcome=continuing"
            yield from _end_of_mayday_inject(record, call, raised=at)


def _end_of_mayday_inject(record: Record, call: str, raised: float) -> Iterator[str]:
    lasted_s = USUAL_MAYDAY_S
    cleared = record.time_of(Fact.EMERGENCY_CLEARED)
    if cleared is not None:
        lasted_s = min(LONGEST_MAYDAY_S, max(SHORTEST_MAYDAY_S, cleared - raised))
    yield from _opening(f"{minutes_and_seconds(lasted_s)} after {call} {Fact.MAYDAY}", call)
    yield "radio: {command}: the Mayday is over."
    yield "answers: outcome=over"
    yield "expect: resolve {call} over, per Command"
    yield f"facts: {MAYDAY_IS_OVER}"
