"""Ending the desk's work on a call, and taking it up again."""

from console.commands.clearing import confirm_if_crews_are_there, release_units
from console.commands.context import CommandContext, handles
from console.commands.overload_modes import route_waiting_call
from console.commands.owing import waive
from console.commands.premises_hazards import apply_cautions
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Record
from console.model.statuses import CommandStyle


@handles("handoff")
def hand_off(context: CommandContext, command: Command) -> None:
    """Leave a call that has no units to its station, which then tracks it."""
    record = context.incident(command)
    if record.units:
        raise Refused(f"{record.label} has units on it, so it stays tracked.")
    context.mark(record, Fact.HANDED_OFF, command.text)
    context.say(f"{record.label} is handed off and no longer tracked. {command.text}".strip())
    waive(context, record, record.needs, "handed off")


@handles("cancel")
def cancel(context: CommandContext, command: Command) -> None:
    """Release every unit and close the call, or refuse if any unit cannot go yet."""
    record = context.incident(command)
    _refuse_in_emergency(record)
    confirm_if_crews_are_there(context, record, "CANCEL")
    context.say_with_detail(f"{record.label} is cancelled", command.text)
    release_units(context, record, command.text)
    if record.units:
        raise Refused(f"{context.names(record.units)} must clear {record.label} first.")
    disposition = f"cancelled: {command.text}" if command.text else "cancelled"
    waive(context, record, record.needs, disposition)
    context.emit(record, ev.Closed(disposition))


@handles("close")
def close(context: CommandContext, command: Command) -> None:
    """Close a call that has no units, or give a closed one a new disposition.

    A call that nobody reached, and that was not handed off, needs a disposition.
    """
    disposition = command.text
    record = context.incident(command, closed_too=bool(disposition))
    _refuse_in_emergency(record)
    if record.units:
        units = context.names(record.units)
        raise Refused(f"{record.label} still has {units}. `allavail {record.label}` frees them.")
    if not disposition and not record.reached and not record.holds(Fact.HANDED_OFF):
        raise Refused(f"Nobody arrived at {record.label}, so say why: close {record.label} REASON")
    waive(context, record, record.needs, "the call was closed")
    closed = ev.Closed.with_disposition(disposition)
    context.emit(record, closed, at=record.closed)  # a closed call keeps its closing time
    if closed.in_error:
        say_closed_in_error(context, record)
    else:
        context.say_with_detail(f"{record.label} is closed", disposition)


def say_closed_in_error(context: CommandContext, record: Record) -> None:
    """Say that a record is closed as entered in error, and that a call then no longer counts."""
    context.say(f"{record.label} is closed: {ev.ENTERED_IN_ERROR}.")
    if record.is_incident:
        context.say("It is left out of reports and exports.")


def _refuse_in_emergency(record: Record) -> None:
    if record.emergencies:
        raise Refused(
            f"{record.label} has an open emergency. `resolve` it first, with the outcome."
        )


@handles("reopen")
def reopen(context: CommandContext, command: Command) -> None:
    """Open a closed call again, without its talkgroups or command name: others may have them."""
    record = context.incident(command, closed_too=True)
    if record.closed is None:
        raise Refused(f"{record.label} is already open.")
    context.bring_to_the_present(record)
    context.emit(record, ev.Reopened())
    apply_cautions(context, record)
    for use in list(record.talkgroups):
        context.emit(record, ev.TalkgroupSet(name="", use=use))
    if record.command:
        context.emit(record, ev.CommandSet(name="", style=CommandStyle.UNNAMED))
    context.say(f"{record.label} is open again.")
    if record.holds(Fact.HANDED_OFF):
        context.mark(record, Fact.HANDED_OFF, on=False)
    route_waiting_call(context, record)
