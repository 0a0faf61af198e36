"""Call processing, turnout and travel, as every report and replay measures them."""

from dataclasses import dataclass, field
from math import ceil

from console.model.record import Assignment, Record


def between(start: float | None, end: float | None) -> int | None:
    """Seconds between two times as they are printed, if both are known and in order."""
    return None if start is None or end is None or end < start else int(end) - int(start)


def processing_s(record: Record) -> int | None:
    sent = [a.dispatched for a in record.assignments if not a.self_dispatched]
    return between(record.received, min(sent, default=None))


def turnout_s(assignment: Assignment) -> int | None:
    return between(assignment.dispatched, assignment.time_of("responding"))


def travel_s(assignment: Assignment) -> int | None:
    return between(assignment.time_of("responding"), assignment.time_of("arrived"))


def percentile(values: list[int], percent: int) -> int | None:
    """By nearest rank, so that it is always a time that somebody really took."""
    return sorted(values)[ceil(len(values) * percent / 100) - 1] if values else None


def figures(values: list[int]) -> dict[str, int | None]:
    return {"count": len(values), "p50": percentile(values, 50), "p90": percentile(values, 90)}


@dataclass(slots=True)
class Intervals:
    processing: list[int] = field(default_factory=list)
    turnout: list[int] = field(default_factory=list)
    travel: list[int] = field(default_factory=list)

    def add(self, record: Record) -> None:
        self.processing += [s for s in [processing_s(record)] if s is not None]
        self.turnout += [s for s in map(turnout_s, record.assignments) if s is not None]
        self.travel += [s for s in map(travel_s, record.assignments) if s is not None]
