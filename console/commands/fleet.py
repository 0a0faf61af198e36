"""Changes to the fleet that are made at the desk: stand-ins, and units not in the roster."""

from dataclasses import replace

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.roster import Unit
from console.model.state import STANDING
from console.text import squeeze

_LONGEST_UNIT_ID = 16


@handles("standin")
def stand_in(context: CommandContext, command: Command) -> None:
    """Have the second unit recommended wherever the first is due. With no second, end that."""
    original = command.units[0]
    substitute = command.units[1] if len(command.units) > 1 else ""
    if original == substitute:
        raise Refused("A unit cannot stand in for itself.")
    keeps_home = bool(command.word)
    context.emit(STANDING, ev.StandInSet(substitute, keeps_home=keeps_home), original)
    where = f"wherever {context.board.name_of(original)} is due"
    if not substitute:
        context.say(f"Nobody stands in {where}.")
        return
    if keeps_home:
        where += ", and in its own first due"
    context.say(f"{context.board.name_of(substitute)} is recommended {where}.")


@handles("addunit")
def add_unit(context: CommandContext, command: Command) -> None:
    """Add a unit under an ID and a name that are free. One with no station is mutual aid."""
    unit_id = command.word.upper()
    name = command.options.get("name", "")
    station = command.options.get("station", "")
    if not _is_unit_id(unit_id):
        raise Refused(f"A unit's ID is up to {_LONGEST_UNIT_ID} letters, digits and hyphens.")
    new_names = {squeeze(unit_id), squeeze(name)} - {""}
    for other in context.board.fleet.units.values():
        if squeeze(other.id) in new_names or squeeze(other.name) in new_names:
            raise Refused(f"There is already a unit {other.id}, {other.name}.")
    unit = Unit.plain(unit_id, command.text, station, name)
    center = command.options.get("center", "")
    dispatched_by = context.board.contact(center).key if center else ""
    unit = replace(unit, mutual_aid=bool(center) or not station, dispatched_by=dispatched_by)
    context.emit(STANDING, ev.UnitAdded(unit), unit_id)
    context.board.refresh_fleet()
    context.say(f"{unit.name} is added, as {unit.type}.")


def _is_unit_id(text: str) -> bool:
    return text.replace("-", "").isalnum() and text[0].isalnum() and len(text) <= _LONGEST_UNIT_ID
