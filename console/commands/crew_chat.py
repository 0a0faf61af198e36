"""A crew's message to the desks. Its words stay as written, and are never read as a command."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.shift_events import EVERY_POSITION, DeskMessageSent
from console.model.state import STANDING
from console.procedures.desk_messages import free_slot, messages_from, readers_of

MOST_LIVE_MESSAGES = 30  # of one unit, so that no crew can make every desk's state grow


@handles("chat")
def chat(context: CommandContext, command: Command) -> None:
    """Leave a message that is unread at every desk, and keep it with the unit's call."""
    unit = command.units[0]
    if not context.actor.units:
        raise Refused(
            "`chat` is what a crew's own page sends. To write to a crew, use `tell`.",
            f"tell {unit} {command.text}",
        )
    message = DeskMessageSent(_slot_for(context, unit), EVERY_POSITION, command.text)
    context.emit(STANDING, message, unit)
    record = context.board.record_of(unit)
    if record and record.units[unit].dispatched <= context.at:
        comment = f"From {context.board.name_of(unit)}: {command.text}"
        context.emit(record, ev.Noted(comment, routine=True), unit)
    context.say(f"For every desk: {command.text}")


def _slot_for(context: CommandContext, unit: str) -> int:
    state = context.board.state
    earlier = messages_from(state, unit)
    if len(earlier) < MOST_LIVE_MESSAGES:
        return free_slot(state, context.now)
    if not readers_of(state, earlier[0]):
        raise Refused(f"No desk has read your last {len(earlier)} messages. Use the radio.")
    return earlier[0].slot
