"""Linking two calls that belong together, such as a crash and the wires that it brought down."""

from dataclasses import replace

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model.record import Record
from console.model.shift_events import CallLinked


@handles("link")
def link_calls(context: CommandContext, command: Command) -> None:
    """Make each of two calls, open or closed, show the other."""
    first, second = _pair(context, command)
    if second.id in first.linked_calls:
        raise Refused(f"{first.label} and {second.label} are linked already.")
    _set_link(context, first, second, on=True)
    context.say(
        f"{first.label}, {first.kind.name} at {first.location}, is linked with "
        f"{second.label}, {second.kind.name} at {second.location}."
    )


@handles("unlink")
def unlink_calls(context: CommandContext, command: Command) -> None:
    """End the link between two calls."""
    first, second = _pair(context, command)
    if second.id not in first.linked_calls:
        raise Refused(f"{first.label} and {second.label} are not linked.")
    _set_link(context, first, second, on=False)
    context.say(f"{first.label} and {second.label} are no longer linked.")


def carry_linked_calls(context: CommandContext, duplicate: Record, kept: Record) -> None:
    """Link the kept call of a merge with those that the duplicate was linked with."""
    for number in list(duplicate.linked_calls):
        other = context.record(number)
        _set_link(context, duplicate, other, on=False)
        if other is not kept and other.id not in kept.linked_calls:
            _set_link(context, kept, other, on=True)


def _pair(context: CommandContext, command: Command) -> tuple[Record, Record]:
    first = context.incident(command, closed_too=True)
    second = context.incident(replace(command, incident=command.other), closed_too=True)
    if first is second:
        raise Refused("Name two different calls.")
    return first, second


def _set_link(context: CommandContext, first: Record, second: Record, *, on: bool) -> None:
    context.emit(first, CallLinked(second.id, second.number, on))
    context.emit(second, CallLinked(first.id, first.number, on))
