"""Where each unit would start from: a fresh position, its last scene, or its station."""

from collections.abc import Mapping
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

from console.geo.features import Layer
from console.geo.gazetteer import Gazetteer
from console.geo.points import Point
from console.log.unit_fix import UnitFix
from console.model.facts import Fact
from console.model.record import Assignment, Record
from console.model.roster import Contact, Place, Unit
from console.model.shift_events import LocationKind
from console.model.statuses import UnitStatus
from console.procedures.board import Board
from console.procedures.whereabouts import whereabouts
from console.text import squeeze

FRESH_FOR_S = 300  # an older position is not used
NEAR_LAST_SCENE_FOR_S = 600  # after clearing, unless it says that it is in quarters
_PLACES_KEPT = 256
_STATION_ROLE = "station"


class OriginKind(Enum):
    """How it is known where a unit is."""

    STATION = auto()
    SCENE = auto()
    SAID = auto()
    POSITION = auto()


class Origin(NamedTuple):
    """Where a unit is taken to be."""

    point: Point
    kind: OriginKind
    words: str  # such as `station 50` or `the scene of #3`


def point_of(place: Place) -> Point | None:
    """Return a place's point, if it has one."""
    return None if place.lat is None or place.lon is None else Point(place.lat, place.lon)


class KnownPlaces:
    """The points of a center's stations, calls and named places."""

    def __init__(self, places: Gazetteer, contacts: Mapping[str, Contact]) -> None:
        self._places = places
        self._contacts = contacts
        self.named = lru_cache(_PLACES_KEPT)(self._named)
        self.station = lru_cache(maxsize=None)(self._station)

    def call(self, record: Record) -> Point | None:
        """Return where a call is."""
        return self.of_call(record.place)

    def of_call(self, place: Place) -> Point | None:
        """Return the point of a call's place. One from before the center had a map is looked up."""
        if place.warning and place.lat is None:
            return None
        return point_of(place) or self.named(place.address)

    def _named(self, text: str) -> Point | None:
        """Return the point of an address or a name, unless there is any doubt about it."""
        place = self._places.locate(text)
        return None if place.warning else point_of(place)

    def _station(self, station: str) -> Point | None:
        """Return a station's point on the map, or else that of the address in its contact."""
        if point := self._mapped_stations.get(squeeze(station)):
            return point
        for contact in self._contacts.values():
            is_its_own = squeeze(contact.key) == squeeze(f"{_STATION_ROLE} {station}")
            if is_its_own and contact.note:
                return self.named(contact.note.partition(";")[0])
        return None

    @cached_property
    def _mapped_stations(self) -> dict[str, Point]:
        ground = self._places.map
        markers = ground.markers(Layer.STATIONS) if ground else []
        return {squeeze(marker.id): marker.point for marker in markers if marker.id}


class _Sighting(NamedTuple):
    at: float
    origin: Origin


def unit_origins(
    board: Board, places: KnownPlaces, fixes: Mapping[str, UnitFix], now: float
) -> dict[str, Origin]:
    """Return where each unit is, leaving out those of which the map can say nothing."""
    finder = _OriginFinder(board, places, now)
    origins = {}
    for unit in board.fleet.units.values():
        if origin := finder.origin_of(unit, fixes.get(unit.id)):
            origins[unit.id] = origin
    return origins


class _OriginFinder:
    def __init__(self, board: Board, places: KnownPlaces, now: float) -> None:
        self._board = board
        self._places = places
        self._now = now
        self._clock = lru_cache(maxsize=None)(board.clock)  # many units report in each second
        self._last_scenes: dict[str, tuple[Record, Assignment]] = {}
        visits = [
            (record, assignment)
            for record in board.state.records.values()
            for assignment in record.assignments
            if Fact.ARRIVED in assignment.moments or assignment.legs
        ]
        for record, assignment in sorted(visits, key=lambda visit: visit[1].seq):
            self._last_scenes[assignment.unit.id] = (record, assignment)

    def origin_of(self, unit: Unit, fix: UnitFix | None) -> Origin | None:
        """Return the latest that is known of a unit, or else its station."""
        sightings = [self._reported(fix), self._said(unit), self._on_last_call(unit)]
        if known := [sighting for sighting in sightings if sighting]:
            return max(known, key=lambda sighting: sighting.at).origin
        return self._at_station(unit)

    def _reported(self, fix: UnitFix | None) -> _Sighting | None:
        if fix is None or abs(self._now - fix.at) > FRESH_FOR_S:
            return None
        words = f"its position at {self._clock(int(fix.at))}"
        return _Sighting(fix.at, Origin(Point(fix.lat, fix.lon), OriginKind.POSITION, words))

    def _said(self, unit: Unit) -> _Sighting | None:
        report = whereabouts(self._board, unit.id)
        if report is None:
            return None
        origin = None
        if report.kind is LocationKind.IN_QUARTERS:
            origin = self._at_station(unit)
        elif report.kind is LocationKind.AT and (point := self._places.named(report.place)):
            origin = Origin(point, OriginKind.SAID, report.place)
        return _Sighting(report.since, origin) if origin else None

    def _on_last_call(self, unit: Unit) -> _Sighting | None:
        """Return the scene or the hospital at which a unit is, or which it has only just left."""
        if unit.id not in self._last_scenes:
            return None
        record, assignment = self._last_scenes[unit.id]
        cleared = assignment.cleared
        if cleared is not None and self._now - cleared > NEAR_LAST_SCENE_FOR_S:
            return None
        seen_at = assignment.time_of(Fact.ARRIVED) or assignment.dispatched
        leg = assignment.legs[-1] if assignment.legs else None
        if leg and leg.back is None and (hospital := self._places.named(leg.hospital)):
            return _Sighting(leg.began, Origin(hospital, OriginKind.SAID, leg.hospital))
        scene = self._places.call(record)
        if scene is None:
            return None
        return _Sighting(seen_at, Origin(scene, OriginKind.SCENE, f"the scene of {record.label}"))

    def _at_station(self, unit: Unit) -> Origin | None:
        posting = self._board.posting(unit.id)
        station = unit.station
        if posting and posting.status == UnitStatus.COVERING and posting.arrived:
            station = posting.detail
        point = self._places.station(station)
        return Origin(point, OriginKind.STATION, f"station {station}") if point else None
