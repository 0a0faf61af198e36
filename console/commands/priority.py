"""Changing how urgent a call is."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model.priority import read_priority
from console.model.record import Record
from console.model.triage_events import PrioritySet


@handles("pri")
def change_priority(context: CommandContext, command: Command) -> None:
    """Give the call a priority. A console confirms one that is lower than the call has."""
    record = context.incident(command)
    priority = typed_priority(command.word)
    was = record.priority
    if priority == was:
        context.say(f"{record.label} is priority {was} already: nothing changes.")
        return
    if priority > was:
        context.confirm(
            f"LOWER {record.label}, {record.kind.name} at {record.location}, "
            f"from priority {was} to {priority}."
        )
    context.emit(record, PrioritySet(priority))
    say_priority_change(context, record, was)


def typed_priority(text: str) -> int:
    """Return the priority that was typed, or refuse."""
    try:
        return read_priority(text)
    except ValueError as error:
        raise Refused(str(error)) from None


def say_priority_change(context: CommandContext, record: Record, was: int) -> None:
    """Say that a call's priority has changed, if it has. A fall makes the echo a warning."""
    if record.priority < was:
        context.say(f"{record.label} is priority {record.priority}, up from {was}.")
    elif record.priority > was:
        context.warn(f"{record.label} is priority {record.priority}, down from {was}.")
