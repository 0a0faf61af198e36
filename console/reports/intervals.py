"""Call processing, turnout and travel, as every report and replay measures them."""

from dataclasses import dataclass, field
from math import ceil

from console.model.facts import Fact
from console.model.record import Assignment, Record
from console.model.roster import Service, TypeFlag, UnitRole

_FIRST_ALARM_WITHIN_S = 60  # units sent so soon after the first were part of the same alarm


def processing_s(record: Record) -> int | None:
    """Return the seconds from the call's receipt, or its scheduled time, to its first dispatch."""
    sent = first_sent(record)
    return seconds_between(record.processing_from, sent.dispatched if sent else None)


def first_sent(record: Record) -> Assignment | None:
    """Return the first fire or EMS unit that the desk sent."""
    sent = [assignment for assignment in _crews(record) if not assignment.self_dispatched]
    return min(sent, key=lambda assignment: assignment.dispatched, default=None)


def in_order_of_arrival(record: Record) -> list[Assignment]:
    """Return the fire and EMS units that reached the scene, the earliest first."""
    arrived = [each for each in _crews(record) if each.first(Fact.ARRIVED)]
    return sorted(arrived, key=lambda each: each.moments[Fact.ARRIVED][0].order)


def full_alarm_s(record: Record) -> int | None:
    """Return the longest travel among the apparatus that made up a structure fire's first alarm.

    It is unknown unless as many arrived as were first sent, and each has its travel time.
    """
    sent = first_sent(record)
    if sent is None or TypeFlag.STRUCTURE_FIRE not in record.kind.flags:
        return None
    first_alarm = [
        each
        for each in filter(_is_fire_apparatus, record.assignments)
        if each.dispatched <= sent.dispatched + _FIRST_ALARM_WITHIN_S
    ]
    arrived = list(filter(_is_fire_apparatus, in_order_of_arrival(record)))
    travels = [travel_s(each) for each in arrived[: len(first_alarm)]]
    known = [seconds for seconds in travels if seconds is not None]
    return max(known, default=None) if len(known) == len(first_alarm) else None


def _is_fire_apparatus(assignment: Assignment) -> bool:
    return assignment.unit.service == Service.FIRE and assignment.unit.role == UnitRole.APPARATUS


def _crews(record: Record) -> list[Assignment]:
    """Return the fire and EMS responses. The police are no part of a fire or EMS standard."""
    return [each for each in record.assignments if each.unit.service != Service.POLICE]


def turnout_s(assignment: Assignment) -> int | None:
    """Return the seconds from a unit's dispatch until it responded."""
    return seconds_between(assignment.dispatched, assignment.time_of(Fact.RESPONDING))


def travel_s(assignment: Assignment) -> int | None:
    """Return the seconds from a unit's response until it arrived."""
    return seconds_between(assignment.time_of(Fact.RESPONDING), assignment.time_of(Fact.ARRIVED))


def seconds_between(start: float | None, end: float | None) -> int | None:
    """Return the difference of two times as they are printed, if both are known and in order."""
    if start is None or end is None or end < start:
        return None
    return int(end) - int(start)


def percentile(values: list[int], percent: int) -> int | None:
    """Return a percentile by nearest rank, so that it is always a time that somebody took."""
    if not values:
        return None
    rank = ceil(len(values) * percent / 100)
    return sorted(values)[rank - 1]


def count_and_percentiles(values: list[int]) -> dict[str, int | None]:
    """Return the `count`, `p50` and `p90` of some intervals."""
    return {"count": len(values), "p50": percentile(values, 50), "p90": percentile(values, 90)}


@dataclass(slots=True)
class Intervals:
    """The intervals of many incidents, in seconds."""

    processing: list[int] = field(default_factory=list)
    turnout: list[int] = field(default_factory=list)
    travel: list[int] = field(default_factory=list)

    def add(self, record: Record) -> None:
        """Take in each of an incident's intervals that is known."""
        _append_if_known(self.processing, processing_s(record))
        for assignment in _crews(record):
            _append_if_known(self.turnout, turnout_s(assignment))
            _append_if_known(self.travel, travel_s(assignment))


def _append_if_known(values: list[int], seconds: int | None) -> None:
    if seconds is not None:
        values.append(seconds)
