"""What is marked on the map: the calls, the units that are out, and the stations."""

from collections import defaultdict

from console.geo.drawing.canvas import Ink
from console.geo.drawing.picture import Mark
from console.geo.points import Point, meters_between
from console.model.record import Record
from console.procedures.board import Board
from console.procedures.readiness import obstacle
from console.procedures.triage import is_waiting, worst_first
from console.travel.navigator import Navigator

CALL = "▲"
WAITING_CALL = "!"
FREE_UNIT = "●"
BUSY_UNIT = "○"
STATION = "■"
EMPTY_STATION = "□"
_SAME_PLACE_METERS = 60


def map_marks(navigator: Navigator, board: Board, chosen: Record | None) -> list[Mark]:
    """Return the marks, those that most need to be seen first.

    A unit that is at its own call or its own station is counted there, and has no mark.
    """
    calls = worst_first(board)
    if chosen:
        calls = [chosen, *(record for record in calls if record.id != chosen.id)]
    origins = navigator.origins()
    marks = []
    counted: set[str] = set()
    for record in calls:
        if point := navigator.places.call(record):
            there = [
                unit
                for unit in record.units
                if unit in origins and _is_at(origins[unit].point, point)
            ]
            counted.update(there)
            marks.append(_call_mark(record, point, there, is_chosen=record is chosen))
    staffed = set()
    out: dict[tuple[Point, bool], list[str]] = defaultdict(list)
    for unit_id, origin in origins.items():
        unit = board.fleet.units[unit_id]
        is_free = not obstacle(board, unit)
        home = navigator.places.station(unit.station)
        if home and _is_at(origin.point, home):
            staffed.update([unit.station] if is_free else [])
        elif unit_id not in counted:
            out[origin.point, is_free].append(unit_id)
    marks += [_unit_mark(point, units, is_free=is_free) for (point, is_free), units in out.items()]
    for station in board.fleet.by_station:
        if point := navigator.places.station(station):
            marks.append(_station_mark(station, point, has_free_unit=station in staffed))
    return marks


def _is_at(one: Point, other: Point) -> bool:
    return one == other or meters_between(one, other) <= _SAME_PLACE_METERS


def _call_mark(record: Record, point: Point, units: list[str], *, is_chosen: bool) -> Mark:
    label = f"{record.label} {_some_of(units)}".strip()
    is_owed = is_waiting(record)
    symbol = WAITING_CALL if is_owed else CALL
    if record.emergencies:
        return Mark(point, WAITING_CALL, f"{record.label} EMERGENCY", Ink.EMERGENCY, is_owed=True)
    if is_chosen:
        return Mark(point, symbol, label, Ink.CHOSEN_CALL, is_owed)
    return Mark(point, symbol, label, Ink.WAITING_CALL if is_owed else Ink.CALL, is_owed)


def _unit_mark(point: Point, units: list[str], *, is_free: bool) -> Mark:
    if is_free:
        return Mark(point, FREE_UNIT, _some_of(units), Ink.FREE_UNIT)
    return Mark(point, BUSY_UNIT, _some_of(units), Ink.BUSY_UNIT)


def _station_mark(station: str, point: Point, *, has_free_unit: bool) -> Mark:
    if has_free_unit:
        return Mark(point, STATION, station, Ink.STATION)
    return Mark(point, EMPTY_STATION, station, Ink.EMPTY_STATION)


def _some_of(units: list[str]) -> str:
    return f"{units[0]} +{len(units) - 1}" if len(units) > 1 else "".join(units)
