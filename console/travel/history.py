"""Finds the past runs from which a center's travel times can be learned."""

from collections.abc import Iterable

from console.geo.routing.calibration import Trip
from console.model.facts import Fact
from console.model.record import Assignment, Record
from console.model.roster import TypeFlag, UnitRole
from console.travel.navigator import Navigator

_BACK_IN_QUARTERS_AFTER_S = 1200
_SHORTEST_RUN_S = 10  # a shorter one is two times that were entered together
_LONGEST_RUN_S = 3600


def past_trips(navigator: Navigator, records: Iterable[Record]) -> list[Trip]:
    """Return the emergency runs that began at a station and ended on the map, oldest first."""
    runs = [(each, record) for record in records for each in record.assignments]
    runs.sort(key=lambda run: run[0].dispatched)
    free_since: dict[str, float] = {}
    trips = []
    for assignment, record in runs:
        unit = assignment.unit
        idle_s = assignment.dispatched - free_since.get(unit.id, 0)
        free_since[unit.id] = assignment.cleared or assignment.dispatched
        actual_s = _travel_s(assignment, record)
        if actual_s is None or idle_s < _BACK_IN_QUARTERS_AFTER_S:
            continue
        station = navigator.places.station(unit.station)
        scene = navigator.places.call(record)
        drive = navigator.router.drive(station, scene) if station and scene else None
        if drive and drive.is_exact:
            trips.append(Trip(drive.seconds, actual_s))
    return trips


def _travel_s(assignment: Assignment, record: Record) -> float | None:
    """Return how long apparatus took from responding to the scene, if it drove straight there."""
    left = assignment.time_of(Fact.RESPONDING)
    arrived = assignment.time_of(Fact.ARRIVED)
    if left is None or arrived is None or assignment.unit.role != UnitRole.APPARATUS:
        return None
    was_unhurried = TypeFlag.NON_EMERGENCY in record.kind.flags or Fact.STAGED in assignment.moments
    if was_unhurried or record.entered_in_error:
        return None
    return arrived - left if _SHORTEST_RUN_S <= arrived - left <= _LONGEST_RUN_S else None
