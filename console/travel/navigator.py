"""A desk's one source of where its units are, and how long each would take to reach a point."""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from math import inf
from typing import NamedTuple, Protocol

from console.center import Center
from console.errors import StoreError
from console.geo.drawing.view import MapView
from console.geo.points import Bounds, Point
from console.geo.routing.calibration import Calibration
from console.geo.routing.router import Router
from console.geo.stored.reader import StoredMap
from console.log.store import Store
from console.log.unit_fix import UnitFix
from console.model.travel_events import TravelCalibrated
from console.procedures.board import Board
from console.travel.origins import KnownPlaces, Origin, unit_origins

LOOK_AGAIN_AFTER_S = 3  # for new positions, and for those that have grown stale
_VIEWS_KEPT = 64


class DeskInView(Protocol):
    """What a navigator reads of its desk."""

    @property
    def center(self) -> Center:
        """The roster, places and procedures in force."""

    @property
    def board(self) -> Board:
        """The live state, seen together with the roster and the procedures."""

    @property
    def store(self) -> Store:
        """Where the units' latest positions are."""

    @property
    def store_fault(self) -> str:
        """Why the store cannot be reached. It is empty while it can."""

    def now(self) -> float:
        """Return the desk's time, in seconds since 1970."""


class Approach(NamedTuple):
    """One unit's way to a point."""

    unit: str
    origin: Origin
    seconds: float
    is_exact: bool  # otherwise the unit is far away, and takes at least this long


class Navigator:
    """Belongs to one version of a center that has a map, and to its desk's thread."""

    def __init__(self, desk: DeskInView, ground: StoredMap) -> None:
        self.center = desk.center
        self.ground = ground
        self.router = Router(ground)
        self.places = KnownPlaces(desk.center.places, desk.center.roster.contacts)
        self.view_of = lru_cache(_VIEWS_KEPT)(self._view_of)
        self._desk = desk
        self._fixes: dict[str, UnitFix] = {}
        self._origins: dict[str, Origin] = {}
        self._looked_at = -inf
        self._seq_looked_at = -1

    @property
    def calibration(self) -> Calibration:
        """How the map's times are turned into this center's."""
        found = self._desk.board.state.latest(TravelCalibrated)
        if found is None:
            return Calibration()
        _, fitted = found
        return Calibration(fitted.start_s, fitted.factor, fitted.trips)

    def origins(self, *, afresh: bool = False) -> dict[str, Origin]:
        """Return where each unit is. It is the same object for as long as no unit has moved."""
        desk = self._desk
        now = desk.now()
        is_time_to_look = afresh or abs(now - self._looked_at) >= LOOK_AGAIN_AFTER_S
        if is_time_to_look:
            self._looked_at = now
            self._read_fixes()
        if is_time_to_look or desk.board.state.seq != self._seq_looked_at:
            self._seq_looked_at = desk.board.state.seq
            origins = unit_origins(desk.board, self.places, self._fixes, now)
            if origins != self._origins:
                self._origins = origins
        return self._origins

    def rank(self, goal: Point, units: Iterable[str] | None = None) -> list[Approach]:
        """Return the units that have a way by road to a point, the quickest first."""
        origins = self.origins()
        travel_s = self.calibration.travel_s
        approaches = []
        for unit in origins if units is None else units:
            origin = origins.get(unit)
            if origin and (drive := self.router.drive(origin.point, goal)):
                approaches.append(Approach(unit, origin, travel_s(drive.seconds), drive.is_exact))
        return sorted(approaches, key=lambda approach: approach.seconds)

    def _view_of(self, point: Point | None) -> MapView:
        """Return the usual view of a point, or with none, of the whole map."""
        if point:
            return MapView.around(self.ground, point)
        return MapView.of_whole(self.ground.bounds or Bounds(0, 0, 0, 0))

    def _read_fixes(self) -> None:
        if not self._desk.store_fault:
            with suppress(StoreError):  # which the desk's next tick reports
                self._fixes = {fix.unit: fix for fix in self._desk.store.unit_fixes()}
