"""Which hospitals are turning ambulances away, and where a call's patients have gone."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from console.model import events as ev
from console.model.record import Record
from console.model.state import State
from console.model.transport import LANDING_ZONE, Leg
from console.procedures.board import Board

UNKNOWN_HOSPITAL = "Not named"


@dataclass(frozen=True, slots=True)
class Diversion:
    """A hospital's request that ambulances go elsewhere for a while."""

    hospital: str  # as a transport names it, such as MGH
    until: float
    reason: str


@dataclass(slots=True)
class HospitalTally:
    """The patients who have gone, or are going, to one hospital."""

    hospital: str
    by_priority: Counter[int | None] = field(default_factory=Counter)  # None: none was given
    on_the_way: int = 0

    @property
    def patients(self) -> int:
        """How many there are, of any priority."""
        return self.by_priority.total()


def diversions(state: State, now: float) -> list[Diversion]:
    """Return the diversions in force, the first to end first."""
    latest = [
        Diversion(event.hospital, entry.at + event.for_s, event.reason)
        for entry, event in state.all_latest(ev.DiversionSet)
        if event.for_s
    ]
    in_force = [diversion for diversion in latest if diversion.until > now]
    return sorted(in_force, key=lambda diversion: diversion.until)


def diversion_of(state: State, hospital: str, now: float) -> Diversion | None:
    """Return one hospital's diversion, if it has one in force."""
    for diversion in diversions(state, now):
        if diversion.hospital.casefold() == hospital.casefold():
            return diversion
    return None


def diversion_words(board: Board, diversion: Diversion) -> str:
    """Return how long a diversion lasts and why, such as `until Wed 14:00: no beds`."""
    words = f"until {board.local(diversion.until):%a %H:%M}"
    return f"{words}: {diversion.reason}" if diversion.reason else words


def tally(records: Iterable[Record]) -> list[HospitalTally]:
    """Return the patients of these calls by hospital, the busiest first.

    A transport that gave no count is one patient. A leg that was redirected or turned back is not
    counted, and neither is one to a landing zone, since the helicopter's own leg is.
    """
    by_hospital: dict[str, HospitalTally] = {}
    for record in records:
        for assignment in record.assignments:
            for leg in filter(_delivers_patients, assignment.legs):
                name = leg.hospital or UNKNOWN_HOSPITAL
                counted = by_hospital.setdefault(name.casefold(), HospitalTally(name))
                patients = 1 if leg.patients is None else leg.patients
                counted.by_priority[leg.priority] += patients
                if leg.is_under_way and assignment.cleared is None:
                    counted.on_the_way += patients
    return sorted(by_hospital.values(), key=lambda counted: -counted.patients)


def _delivers_patients(leg: Leg) -> bool:
    return not leg.ending and leg.hospital != LANDING_ZONE and leg.patients != 0
