"""A unit's journeys with patients, worked out from the statuses that it reported.

Legs are never stored, so every incident has them, whichever release logged it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from console.model.events import Entry, StatusChanged
from console.model.statuses import AT_SCENE, UnitStatus

LANDING_ZONE = "LZ"  # the destination of a crew that hands its patient to a helicopter
LOWEST_PATIENT_PRIORITY = 5
_MILE_DIGITS = 1


class LegEnding(StrEnum):
    """Why a leg did not reach its hospital."""

    NONE = ""  # it did, or it is still under way
    REDIRECTED = "redirected"  # the next leg took the same patients to another hospital
    TURNED_BACK = "turned-back"  # the unit went back to the scene


@dataclass(slots=True, kw_only=True)
class Leg:
    """One drive or flight toward one hospital. What was never reported is None."""

    seq: int  # of the entry that began it
    began: float  # the time of that entry
    hospital: str = ""
    left: float | None = None
    arrived: float | None = None
    heading_back: float | None = None  # when the unit set off for the scene again
    back: float | None = None  # when it was at the scene again
    ending: LegEnding = LegEnding.NONE
    patients: int | None = None
    priority: int | None = None
    start_miles: float | None = None  # the odometer's readings
    end_miles: float | None = None

    @property
    def is_over(self) -> bool:
        """Whether the unit has since turned to the scene, or to another hospital."""
        return bool(self.ending) or self.heading_back is not None or self.back is not None

    @property
    def is_under_way(self) -> bool:
        """Whether the last word of it is that the unit is on its way."""
        return self.arrived is None and not self.is_over

    @property
    def miles(self) -> float | None:
        """The distance covered, if both readings were given and are in order."""
        if self.start_miles is None or self.end_miles is None:
            return None
        if self.end_miles < self.start_miles:
            return None
        return round(self.end_miles - self.start_miles, _MILE_DIGITS)


def legs_of(reports: Iterable[Entry]) -> list[Leg]:
    """Return the legs that one unit's status entries describe, however late any was entered."""
    legs: list[Leg] = []
    for entry in sorted(reports, key=lambda report: (report.at, report.seq)):
        report = entry.event
        assert isinstance(report, StatusChanged)
        if report.status == UnitStatus.TRANSPORTING:
            _set_off(legs, entry, report)
        elif report.status == UnitStatus.AT_HOSPITAL:
            _arrive(legs, entry, report)
        elif legs:
            _turn_to_the_scene(legs[-1], entry, report)
    return legs


def journeys(legs: Iterable[Leg]) -> list[Leg]:
    """Return the legs, with each that was redirected joined to the one that finished its work."""
    joined: list[Leg] = []
    for leg in legs:
        if joined and joined[-1].ending == LegEnding.REDIRECTED:
            start = joined.pop()
            joined.append(replace(leg, left=start.left, start_miles=start.start_miles))
        else:
            joined.append(leg)
    return joined


def first_journey(legs: Iterable[Leg]) -> Leg:
    """Return the first of `journeys`, or a leg with nothing in it if there are none."""
    return next(iter(journeys(legs)), Leg(seq=0, began=0))


def _set_off(legs: list[Leg], entry: Entry, report: StatusChanged) -> None:
    """A transport that is said again adds its details to the leg, and keeps its first time."""
    last = legs[-1] if legs and not legs[-1].is_over else None
    awaits_its_start = last is not None and last.left is None and not last.hospital
    if last and (awaits_its_start or last.is_under_way):
        leg = _toward(legs, entry, report)
    else:
        leg = _begin(legs, entry)
    if leg.left is None:
        leg.left = entry.at
    if report.miles is not None:
        leg.start_miles = report.miles
    _take_details(leg, report)


def _arrive(legs: list[Leg], entry: Entry, report: StatusChanged) -> None:
    if legs and legs[-1].ending == LegEnding.TURNED_BACK:  # it went on after all
        legs[-1] = replace(legs[-1], ending=LegEnding.NONE, heading_back=None, back=None)
    if not legs or legs[-1].is_over:
        leg = _begin(legs, entry)
    elif legs[-1].is_under_way:
        leg = _toward(legs, entry, report)
    else:
        leg = legs[-1]
    if leg.arrived is None:
        leg.arrived = entry.at
    if report.miles is not None:
        leg.end_miles = report.miles
    _take_details(leg, report)


def _turn_to_the_scene(leg: Leg, entry: Entry, report: StatusChanged) -> None:
    if leg.is_under_way:
        leg.ending = LegEnding.TURNED_BACK
    if leg.back is not None:
        return
    if report.status in AT_SCENE:
        leg.back = entry.at
    elif leg.heading_back is None:
        leg.heading_back = entry.at


def _begin(legs: list[Leg], entry: Entry) -> Leg:
    legs.append(Leg(seq=entry.seq, began=entry.at))
    return legs[-1]


def _toward(legs: list[Leg], entry: Entry, report: StatusChanged) -> Leg:
    """Return the last leg, or a new one with the same patients if the hospital is another."""
    last = legs[-1]
    hospital = report.detail
    if report.corrects or not hospital or last.hospital.casefold() in ("", hospital.casefold()):
        return last
    last.ending = LegEnding.REDIRECTED
    leg = _begin(legs, entry)
    leg.patients = last.patients
    leg.priority = last.priority
    return leg


def _take_details(leg: Leg, report: StatusChanged) -> None:
    if report.detail:
        leg.hospital = report.detail
    if report.patients is not None:
        leg.patients = report.patients
    if report.priority is not None:
        leg.priority = report.priority
