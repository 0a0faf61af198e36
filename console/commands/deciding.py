"""The steps that every command goes through, around its verb's own handler."""

from console.commands.authorization import authorize
from console.commands.cautions import flag_cautions
from console.commands.context import HANDLERS, CommandContext
from console.commands.freed_units import say_who_is_waiting
from console.commands.loose_ends import warn_of_loose_ends
from console.commands.owing import warn_if_kept_open
from console.commands.several_calls import decide_for_each_call
from console.commands.shortages import shortages_before, warn_of_shortages
from console.commands.target import check_units_agree
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.procedures.triage import UnitCount

_EMERGENCY_VERBS = ("mayday", "button")


def decide(context: CommandContext, command: Command) -> None:
    """Make the entries for a line, and for all else that it says. Raises `Refused`."""
    context.verb = command.verb
    if command.at is not None:
        _refuse_if_long_ago(context, command, command.at)
        context.at = command.at
    low_before = shortages_before(context.board, command) if context.wants_advice else None
    for part in (command, *command.then):
        if part.calls:
            authorize(context.actor, part, context.board)  # before any of its calls is looked at
            decide_for_each_call(context, part, _decide_part)
        else:
            _decide_part(context, part)
    if context.wants_advice:
        _advise(context, command, low_before)
    if command.via and context.focus:  # otherwise only the log's copy of the line says so
        context.mark(context.record(context.focus), Fact.REPORTED_BY, command.via)


def _advise(context: CommandContext, command: Command, low_before: list[UnitCount] | None) -> None:
    """Add to the echo what the command means for other calls, and what it has left undone."""
    if command.verb not in _EMERGENCY_VERBS:
        say_who_is_waiting(context, command)
    warn_of_loose_ends(context, command)
    warn_if_kept_open(context)
    warn_of_shortages(context, low_before)


def _decide_part(context: CommandContext, command: Command) -> None:
    authorize(context.actor, command, context.board)
    check_units_agree(context.board, command)
    units_call = context.board.record_of(command.units[0]) if command.units else None
    HANDLERS[command.verb](context, command)
    if command.remark:
        _keep_remark(context, command, units_call.id if units_call else context.focus)
    if context.board.profile.cautions:
        flag_cautions(context, command)


def _keep_remark(context: CommandContext, command: Command, record_id: int | None) -> None:
    """Enter the line's other words as a comment. With no call, the log's copy of it has them."""
    if record_id is None:
        return
    who = context.names(command.units or command.speakers)
    comment = f"{who}: {command.remark}" if who else command.remark
    context.emit(record_id, ev.Noted(comment))
    context.say(f"Comment: {command.remark}")


def _refuse_if_long_ago(context: CommandContext, command: Command, at: float) -> None:
    """Refuse a time so long ago that it was probably meant for a moment still to come."""
    if command.anyway or command.verb in _EMERGENCY_VERBS:
        return
    if context.now - at > context.board.profile.policy.late_entry_limit:
        raise Refused(
            f"That is {context.board.local(at):%A at %H:%M}, long ago. "
            "A time cannot be in the future. Add `anyway` if it is right.",
            f"{command.line} anyway",
        )
