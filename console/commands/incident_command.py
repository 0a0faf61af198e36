"""Which unit has command of an incident, and what that command is called on the radio."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import Unit
from console.model.statuses import CommandStyle
from console.procedures.naming import command_name, names_in_use, place_name


@handles("cmd")
def take_command(context: CommandContext, command: Command) -> None:
    """Give a unit command of the incident that it is on."""
    unit = context.board.fleet.units[command.units[0]]
    record = context.board.record_of(unit.id)
    if record is None or (context.cause and record.id != context.selected):
        raise Refused(f"{unit.name} is not on the incident. `onscene {unit.id} #N` adds it.")
    name, style = _name_and_style(context, record, unit, command.text)
    if record.commander and record.commander != unit.id:
        relieved = context.board.name_of(record.commander)
        context.mark(record, Fact.COMMAND_CHANGED, relieved, unit.id)
    if record.holds(Fact.TERMINATED):
        context.mark(record, Fact.TERMINATED, on=False)
    context.emit(record, ev.CommandSet(name, style), unit.id)
    called = "under its own name" if style == CommandStyle.RADIO else f"as {name}"
    context.say(f"{unit.name} has command of {record.label}, {called}.")


def _name_and_style(
    context: CommandContext, record: Record, unit: Unit, typed_name: str
) -> tuple[str, CommandStyle]:
    """Return the typed name, or else the present one if it can pass on, or else the profile's."""
    if typed_name:
        return _chosen_name(context, record, typed_name), CommandStyle.PLACE
    passes_on = record.command_style not in (CommandStyle.UNNAMED, CommandStyle.RADIO)
    if passes_on and record.command not in names_in_use(context.board, record):
        return record.command, record.command_style
    return command_name(context.board, record, unit)


def _chosen_name(context: CommandContext, record: Record, typed: str) -> str:
    """Return a typed name with the word Command in it, or refuse if another incident has it."""
    name = typed if "command" in typed.casefold() else f"{typed} Command"
    taken = {other.casefold() for other in names_in_use(context.board, record)}
    if name.casefold() in taken:
        raise Refused(f"Another incident is already {name}.")
    return name


@handles("cmdname")
def rename_command(context: CommandContext, command: Command) -> None:
    """Give the command the name typed, or else name it after its place."""
    record = context.incident(command)
    if command.text:
        name = _chosen_name(context, record, command.text)
    else:
        name = place_name(context.board, record)
    context.emit(record, ev.CommandSet(name, CommandStyle.PLACE), record.commander)
    context.say(f"{record.label} is now {name}.")


@handles("passcmd")
def pass_command(context: CommandContext, command: Command) -> None:
    """Leave the incident with no commander until another unit takes command."""
    record = context.incident(command)
    _vacate_command(context, record)
    context.say(f"Command of {record.label} is passed: NO COMMAND until a unit takes it.")


@handles("endcmd")
def terminate_command(context: CommandContext, command: Command) -> None:
    """End the command for good, and leave the units where they are."""
    record = context.incident(command, closed_too=True)
    _vacate_command(context, record)
    context.mark(record, Fact.TERMINATED)
    context.say(f"Command of {record.label} is terminated. No unit is released.")


def _vacate_command(context: CommandContext, record: Record) -> None:
    context.emit(record, ev.CommandSet(record.command, record.command_style), unit="")
