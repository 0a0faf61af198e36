"""Accepting a clock that is behind the log, when it is the log's times that were wrong."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.state import STANDING
from console.procedures.phrases import minutes_and_seconds


@handles("clock")
def accept_clock(context: CommandContext, _: Command) -> None:
    """Set the desk back to its clock, and with it the open records' times that are still ahead."""
    true_time = context.unbelieved_time
    if true_time is None:
        raise Refused("The clock agrees with the log, so there is nothing to accept.")
    by_s = round(true_time - context.now, 3)
    context.confirm(
        f"SET BACK the desk's time, and the open calls', by {minutes_and_seconds(by_s)}."
    )
    context.now = round(true_time, 3)
    context.at = context.now
    for record in list(context.board.state.records.values()):
        ahead = [entry for entry in record.entries if entry.entered > context.now]
        if ahead and record.closed is None:
            context.emit(record, ev.ClockStepped(by_s, after_seq=ahead[0].seq - 1))
    context.emit(STANDING, ev.ClockStepped(by_s))
    context.focus = None
    context.say(f"The time is now {context.board.clock(context.now)}. Timers keep their lengths.")
