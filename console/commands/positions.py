"""Who sits at a position, and which incidents that position owns."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.actor import LONGEST_INITIALS
from console.model.record import Record
from console.model.state import STANDING
from console.procedures.overflow import is_overflow, is_queued
from console.text import counted


@handles("signin")
def sign_in(context: CommandContext, command: Command) -> None:
    """Put an operator at this position, in place of whoever was there."""
    initials = command.word
    if not initials.isalnum() or len(initials) > LONGEST_INITIALS:
        raise Refused(f"Initials are up to {LONGEST_INITIALS} letters and digits.")
    previous = command.options.get("relieves", context.actor.operator)  # after a password
    context.actor = context.actor.signed_in_as(initials)
    context.emit(STANDING, ev.SignedIn(previous))
    operator = context.actor.operator
    position = context.actor.position or "the desk"
    if previous and previous != operator:
        context.say(f"{operator} is at {position}, relieving {previous}.")
    else:
        context.say(f"{operator} is at {position}.")


@handles("take")
def take_incidents(context: CommandContext, command: Command) -> None:
    """Make the prompts of one incident, or with `all` of every open one, sound here first."""
    if command.word:
        incidents = context.board.state.open_incidents()
        records = [record for record in incidents if not _is_left_to_overflow(context, record)]
        taken = counted(len(records), "incident")
    else:
        records = [context.incident(command)]
        taken = records[0].label
    for record in records:
        context.emit(record, ev.OwnerSet(context.actor.position))
    owner = context.actor.position or "This position"
    context.say(f"{owner} now owns {taken}.")


def _is_left_to_overflow(context: CommandContext, record: Record) -> bool:
    """Return whether another position, which is an overflow one, has the call to phone out."""
    is_anothers = record.owner != context.actor.position
    return is_anothers and is_queued(record) and is_overflow(context.board.state, record.owner)
