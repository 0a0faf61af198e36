"""Which stations have no engine, and who could move up."""

from dataclasses import dataclass

from console.model.record import Record
from console.model.roster import Unit
from console.procedures.board import Board
from console.procedures.readiness import able_types, warning
from console.text import squeeze


@dataclass(frozen=True, slots=True)
class EmptyStation:
    station: str
    covered_by: tuple[str, ...]
    move_up: Unit | None
    reason: str


def empty_stations(board: Board, record: Record | None = None) -> list[EmptyStation]:
    """Own stations with no engine left in them; with a record, those that it has emptied."""
    engine = able_types(board, "Engine")
    engines: dict[str, list[Unit]] = {}
    for unit in board.fleet.units.values():
        if squeeze(unit.type) in engine:
            engines.setdefault(unit.station, []).append(unit)
    free = {
        station: [unit for unit in units if board.status_of(unit.id).status == "available"]
        for station, units in engines.items()
    }
    sent = {a.unit.station for a in record.units.values()} if record else set(engines)
    empty = [s for s in engines if s in sent and not free[s] and not engines[s][0].mutual_aid]
    empty.sort(key=lambda station: not record or station != record.first_due)
    free = {s: [unit for unit in units if not warning(board, unit)] for s, units in free.items()}
    found = []
    for station in empty:
        cover = tuple(unit for unit, _ in board.covering(station))
        mover, reason = (None, "") if cover else _move_up(board, station, free)
        if mover:
            free[mover.station].remove(mover)
        found.append(EmptyStation(station, cover, mover, reason))
    return found


def _move_up(board: Board, station: str, free: dict[str, list[Unit]]) -> tuple[Unit | None, str]:
    area = next((a for a in board.roster.areas.values() if a.first_due == station), None)
    ready = {unit.id: unit for units in free.values() for unit in units}
    for listed in area.transfers if area else ():
        if listed in ready:
            return ready[listed], "on the transfer list"
    stations = [s for s in dict.fromkeys([*(area.stations if area else ()), *free]) if free.get(s)]
    for other in stations:
        if len({unit.crew or unit.id for unit in free[other]}) > 1:
            return free[other][-1], f"station {other} keeps an engine"
    if stations:
        return free[stations[0]][0], f"next due; it leaves station {stations[0]} empty"
    return None, "no engine is free"
