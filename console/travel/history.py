"""Finds the past runs from which a center's travel times can be learned."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from console.geo.routing.calibration import Trip
from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import Place, TypeFlag, Unit, UnitRole
from console.travel.navigator import Navigator

MOST_CALLS = 3000  # the latest; more would take long and change nothing
_BACK_IN_QUARTERS_AFTER_S = 1200
_SHORTEST_RUN_S = 10  # a shorter one is two times that were entered together
_LONGEST_RUN_S = 3600


class PastRun(NamedTuple):
    """One unit's response to one call, from the log or from another system's export."""

    unit_id: str
    unit: Unit | None  # None if the center does not have it
    place: Place
    dispatched: float
    left: float | None
    arrived: float | None
    cleared: float | None
    was_unhurried: bool  # it was no emergency, or the unit staged on the way


class Unfit(StrEnum):
    """Why a run says nothing of the map's times. Each value follows a count."""

    UNKNOWN_UNIT = "by units that the center does not have"
    NOT_APPARATUS = "by units that are not apparatus"
    NO_TIMES = "without believable times for responding and on scene"
    UNHURRIED = "staged or not an emergency"
    JUST_CLEARED = "within twenty minutes of the unit's last call"
    NO_STATION = "from stations that are not on the map"
    NO_SCENE = "to places that are not found on the map"
    NO_ROUTE = "too far away or with no road"


@dataclass
class PastTrips:
    """The runs that can be fitted, oldest first, and a count of the others."""

    trips: list[Trip] = field(default_factory=list)
    left_out: Counter[Unfit] = field(default_factory=Counter)


def runs_in(records: Iterable[Record]) -> Iterator[PastRun]:
    """Yield every response to some incidents of the log."""
    for record in records:
        is_no_emergency = TypeFlag.NON_EMERGENCY in record.kind.flags or record.entered_in_error
        for assignment in record.assignments:
            yield PastRun(
                unit_id=assignment.unit.id,
                unit=assignment.unit,
                place=record.place,
                dispatched=assignment.dispatched,
                left=assignment.time_of(Fact.RESPONDING),
                arrived=assignment.time_of(Fact.ARRIVED),
                cleared=assignment.cleared,
                was_unhurried=is_no_emergency or Fact.STAGED in assignment.moments,
            )


def past_trips(navigator: Navigator, runs: Iterable[PastRun]) -> PastTrips:
    """Return the emergency runs that began at a station and ended on the map."""
    found = PastTrips()
    free_since: dict[str, float] = {}
    for run in sorted(runs, key=lambda run: run.dispatched):
        idle_s = run.dispatched - free_since.get(run.unit_id, 0)
        free_since[run.unit_id] = run.cleared or run.arrived or run.dispatched
        trip = _trip_of(navigator, run, idle_s)
        if isinstance(trip, Unfit):
            found.left_out[trip] += 1
        else:
            found.trips.append(trip)
    return found


def _trip_of(navigator: Navigator, run: PastRun, idle_s: float) -> Trip | Unfit:
    if run.unit is None:
        return Unfit.UNKNOWN_UNIT
    if run.unit.role != UnitRole.APPARATUS:
        return Unfit.NOT_APPARATUS
    actual_s = 0 if run.left is None or run.arrived is None else run.arrived - run.left
    if not _SHORTEST_RUN_S <= actual_s <= _LONGEST_RUN_S:
        return Unfit.NO_TIMES
    if run.was_unhurried:
        return Unfit.UNHURRIED
    if idle_s < _BACK_IN_QUARTERS_AFTER_S:
        return Unfit.JUST_CLEARED
    return _by_road(navigator, run.unit, run.place, actual_s)


def _by_road(navigator: Navigator, unit: Unit, place: Place, actual_s: float) -> Trip | Unfit:
    station = navigator.places.station(unit.station)
    if station is None:
        return Unfit.NO_STATION
    scene = navigator.places.of_call(place)
    if scene is None:
        return Unfit.NO_SCENE
    drive = navigator.router.drive(station, scene)
    return Trip(drive.seconds, actual_s) if drive and drive.is_exact else Unfit.NO_ROUTE
