"""Where a unit last said that it was, and who is on it. Neither changes its status."""

from dataclasses import dataclass

from console.model import events as ev
from console.model.events import Entry
from console.model.shift_events import CrewNamed, LocationKind, UnitLocated
from console.model.statuses import UnitStatus
from console.procedures.board import Board

_POSTED_ELSEWHERE = (UnitStatus.COVERING, UnitStatus.ACTIVITY)


@dataclass(frozen=True, slots=True)
class Whereabouts:
    """A unit's own report of where it is."""

    kind: LocationKind
    place: str  # where it is, or where it is returning from; it may be empty
    since: float
    seq: int  # of the entry that reported it

    @property
    def text(self) -> str:
        """The report in words: `at the fuel depot`, `returning` or `in quarters`."""
        if self.kind is LocationKind.AT:
            return f"at {self.place}"
        if self.kind is LocationKind.IN_QUARTERS:
            return "in quarters"
        return f"returning from {self.place}" if self.place else "returning"


def whereabouts(board: Board, unit: str) -> Whereabouts | None:
    """Return where a unit has said that it is, unless it has been sent or has moved on since."""
    report = last_report(board, unit)
    record = board.record_of(unit)
    if report is None or record is None:
        return report
    assignment = record.units[unit]
    has_moved_on = assignment.seq > report.seq or assignment.since > report.since
    return None if has_moved_on else report


def last_report(board: Board, unit: str) -> Whereabouts | None:
    """Return a unit's latest report, even if it has set out for its present call since.

    A report ends when the unit leaves a call, or is sent to cover or to an activity.
    """
    found = board.state.latest(UnitLocated, unit)
    if found is None:
        return None
    entry, located = found
    if located.kind is LocationKind.UNREPORTED or _is_posted_since(board, entry):
        return None
    return Whereabouts(located.kind, located.text, entry.at, entry.seq)


def _is_posted_since(board: Board, report: Entry) -> bool:
    postings = board.state.history(ev.UnitSet, report.unit)
    later = [posting for entry, posting in postings if entry.seq > report.seq]
    return any(posting.status in _POSTED_ELSEWHERE for posting in later)


def crew_of(board: Board, unit: str) -> tuple[str, ...]:
    """Return the names last given for a unit's crew."""
    found = board.state.latest(CrewNamed, unit)
    if found is None:
        return ()
    _, crew = found
    return crew.names


def crew_in_words(board: Board, unit: str) -> str:
    """Return a unit's crew and when it was named, or nothing if nobody is named."""
    found = board.state.latest(CrewNamed, unit)
    if found is None:
        return ""
    entry, crew = found
    if not crew.names:
        return ""
    names = ", ".join(crew.names)
    return f"{names} (as of {board.local(entry.at):%a %m-%d %H:%M})"
