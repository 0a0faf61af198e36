"""Which stations have no engine, and who could move up."""

from dataclasses import dataclass

from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import Area, Unit
from console.model.statuses import UnitStatus
from console.procedures.board import Board
from console.procedures.readiness import ENGINE, able_types, warning
from console.text import squeeze

UnitsByStation = dict[str, list[Unit]]


@dataclass(frozen=True, slots=True)
class EmptyStation:
    """A station with no engine of its own in it, and what can be done about that."""

    station: str
    covered_by: tuple[str, ...]
    move_up: Unit | None  # proposed only if nobody covers it yet
    reason: str  # why that unit, or why none


def empty_stations(board: Board, record: Record | None = None) -> list[EmptyStation]:
    """Return our own stations that have no engine left; with a record, those that it emptied."""
    engines = _engines_by_station(board)
    empty = _without_an_engine(board, engines, record)
    if not empty:
        return []
    spare = {
        station: [unit for unit in units if _is_available(board, unit) and not warning(board, unit)]
        for station, units in engines.items()
    }
    found = []
    for station in empty:
        covered_by = tuple(unit for unit, _ in board.covering(station))
        if covered_by:
            found.append(EmptyStation(station, covered_by, move_up=None, reason=""))
            continue
        _keep_one_near_each_fire(board, record, spare)
        mover, reason = _move_up(board, station, spare, by_the_list=record is not None)
        if mover:
            spare[mover.station].remove(mover)
        found.append(EmptyStation(station, covered_by, mover, reason))
    return found


def _keep_one_near_each_fire(board: Board, record: Record | None, spare: UnitsByStation) -> None:
    """Take out of `spare` the last engine of this incident's first due, or a working fire's."""
    fires = [other for other in board.state.open_incidents() if other.holds(Fact.WORKING)]
    if record:
        fires.append(record)
    for station in {fire.first_due for fire in fires}:
        units = spare.get(station, [])
        if len({unit.crew or unit.id for unit in units}) == 1:
            units.clear()


def _is_available(board: Board, unit: Unit) -> bool:
    return board.status_of(unit.id).status == UnitStatus.AVAILABLE


def _engines_by_station(board: Board) -> UnitsByStation:
    engine_types = able_types(board, ENGINE)
    engines: UnitsByStation = {}
    for unit in board.fleet.units.values():
        if squeeze(unit.type) in engine_types:
            engines.setdefault(unit.station, []).append(unit)
    return engines


def _without_an_engine(board: Board, engines: UnitsByStation, record: Record | None) -> list[str]:
    """Return the empty stations in the roster's order, but with the record's first due first."""
    stations = [station for station, units in engines.items() if not units[0].mutual_aid]
    if record:
        sent_from = {assignment.unit.station for assignment in record.units.values()}
        stations = [station for station in stations if station in sent_from]
        stations.sort(key=lambda station: station != record.first_due)
    return [
        station
        for station in stations
        if not any(_is_available(board, unit) for unit in engines[station])
    ]


def _move_up(
    board: Board, station: str, spare: UnitsByStation, *, by_the_list: bool
) -> tuple[Unit | None, str]:
    """Return the best engine to cover a station without emptying another of ours, and why.

    With `by_the_list`, the box's transfer list is followed even if it does empty one.
    """
    home_areas = (area for area in board.roster.areas.values() if area.first_due == station)
    area = next(home_areas, Area(box=""))
    spare_by_id = {unit.id: unit for units in spare.values() for unit in units}
    for listed in area.transfers:
        unit = spare_by_id.get(listed)
        if unit and (by_the_list or _why_it_can_go(board, unit, spare)):
            return unit, "on the transfer list"
    lenders = [other for other in dict.fromkeys([*area.stations, *spare]) if spare.get(other)]
    candidates = [spare[lender][-1] for lender in lenders]
    for unit in sorted(candidates, key=lambda unit: unit.mutual_aid):
        if reason := _why_it_can_go(board, unit, spare):
            return unit, reason
    if candidates:
        return None, "each free engine is its station's last"
    return None, "no engine is free"


def _why_it_can_go(board: Board, unit: Unit, spare: UnitsByStation) -> str:
    """Return why moving an engine leaves no station of ours empty, or nothing if it would."""
    crews = {other.crew or other.id for other in spare[unit.station]}
    if len(crews) > 1:
        return f"station {unit.station} keeps an engine"
    if unit.mutual_aid:
        return "mutual aid"
    for cover, _ in board.covering(unit.station):
        if board.status_of(cover).status == UnitStatus.COVERING:
            return f"station {unit.station} has cover"
    return ""
