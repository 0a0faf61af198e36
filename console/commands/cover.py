"""Sending units to cover stations that are empty."""

from console.commands.context import CommandContext, handles
from console.commands.postings import refuse_if_on_incident
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.roster import Unit
from console.model.state import STANDING
from console.model.statuses import UnitStatus
from console.procedures.board import Board
from console.procedures.coverage import empty_stations


@handles("cover")
def cover_station(context: CommandContext, command: Command) -> None:
    """Send a free unit to cover a station, or have it stand by at its own."""
    unit = context.board.fleet.units[command.units[0]]
    _send_cover(context, unit, command.word)


@handles("moveup")
def move_up(context: CommandContext, command: Command) -> None:
    """Send the proposed cover to every empty station, or to those that one incident emptied."""
    record = None
    if command.incident is not None or context.cause:
        record = context.incident(command)
    stations = empty_stations(context.board, record)
    moves = [(empty.move_up, empty.station) for empty in stations if empty.move_up]
    if not moves:
        context.say("There is no move-up to make.")
    for unit, station in moves:
        _send_cover(context, unit, station)


def _send_cover(context: CommandContext, unit: Unit, station: str) -> None:
    refuse_if_on_incident(context, unit.id)
    if context.board.status_of(unit.id).status == UnitStatus.OUT_OF_SERVICE:
        raise Refused(f"{unit.name} is out of service.", f"inservice {unit.id}")
    if station in _stations_backing(context.board, unit):
        raise Refused(f"Station {station} is covering station {unit.station}: that is a circle.")
    at_home = station == unit.station
    context.emit(STANDING, ev.UnitSet(UnitStatus.COVERING, station, arrived=at_home), unit.id)
    if at_home:
        context.say(f"{unit.name} stands by at station {station}.")
    else:
        context.say(f"{unit.name} to cover station {station}. `onscene {unit.id}` when it arrives.")


def _stations_backing(board: Board, unit: Unit) -> set[str]:
    """Return the stations that cover this unit's station, those that cover them, and so on."""
    seen = {unit.station}
    to_follow = [unit.station]
    while to_follow:
        for cover_id, _ in board.covering(to_follow.pop()):
            cover = board.fleet.units.get(cover_id)
            if cover and cover.station not in seen:
                seen.add(cover.station)
                to_follow.append(cover.station)
    return seen - {unit.station}
