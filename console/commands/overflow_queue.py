"""Making a position an overflow workstation, and sharing out the calls that are to be phoned."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import Record
from console.model.shift_events import OverflowSet
from console.model.state import STANDING, State
from console.procedures.overflow import is_overflow, overflow_positions, phone_queue
from console.text import counted


@handles("overflow")
def set_overflow(context: CommandContext, command: Command) -> None:
    """Make this position an overflow workstation, or an ordinary desk again."""
    position = context.actor.position
    turns_on = command.word == "on"
    if turns_on == is_overflow(context.board.state, position):
        raise Refused(f"Overflow is already {command.word} at {position}.")
    if turns_on:
        _start(context, position)
    else:
        _stop(context, position)


def _start(context: CommandContext, position: str) -> None:
    state = context.board.state
    if not any(mode.phones for mode in context.board.profile.modes.values()):
        raise Refused("These procedures send no calls by phone, so there is no queue to take.")
    context.emit(STANDING, OverflowSet(on=True))
    for record in phone_queue(state):
        if not is_overflow(state, record.owner):
            context.emit(record, ev.OwnerSet(position))
    while spare := _spare_call(state, position):
        context.emit(spare, ev.OwnerSet(position))
    share = counted(len(_owned_by(state, position)), "call")
    context.say(f"{position} is an overflow workstation, with {share} to phone out.")
    context.say("Only those and emergencies sound here.")


def _spare_call(state: State, newcomer: str) -> Record | None:
    """Return the last call that the busiest overflow position can spare, if it has one.

    It keeps its first call, which it may be phoning now, and any that it has begun.
    """
    queues = [_owned_by(state, position) for position in overflow_positions(state)]
    longest = max(queues, key=len)
    if len(longest) <= len(_owned_by(state, newcomer)) + 1:
        return None
    untouched = [record for record in longest[1:] if not record.step_answers]
    return untouched[-1] if untouched else None


def _stop(context: CommandContext, position: str) -> None:
    state = context.board.state
    context.emit(STANDING, OverflowSet(on=False))
    left = _owned_by(state, position)
    for record in left:
        entered_at = record.entries[0].position
        context.emit(record, ev.OwnerSet(_least_busy(state) or entered_at))
    context.say(f"{position} is an ordinary desk again.")
    if left:
        calls = counted(len(left), "call")
        context.warn(f"{calls} still to phone out went back to be shared.")


def give_to_overflow(context: CommandContext, record: Record) -> None:
    """Give a call that has joined the queue to the least busy overflow position, if one is on."""
    state = context.board.state
    if is_overflow(state, record.owner):
        return
    if position := _least_busy(state):
        context.emit(record, ev.OwnerSet(position))


def _least_busy(state: State) -> str:
    positions = overflow_positions(state)
    return min(positions, key=lambda position: len(_owned_by(state, position)), default="")


def _owned_by(state: State, position: str) -> list[Record]:
    return [record for record in phone_queue(state) if record.owner == position]
