"""Clocks that the dispatcher starts by hand: an incident's duration marks, and reminders."""

from console.commands.answers import answer_open_step
from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language import times
from console.language.command import Command
from console.model import events as ev
from console.model.facts import MARK_NOW, Fact
from console.model.record import Record
from console.procedures.clocks import dues

_CONTINUE_STEP = "continue"  # the step in which a profile asks whether the marks go on
_AN_INSTANT_S = 0.001
_MINUTE_S = 60
_HOURS_IN_A_DAY = 24
_LONGEST_REMINDER_S = 7 * _HOURS_IN_A_DAY * 60 * _MINUTE_S


@handles("timer")
def switch_marks(context: CommandContext, command: Command) -> None:
    """Start or stop the duration marks, or ask for one now. Running marks are never restarted."""
    record = context.incident(command)
    if command.word == "stop":
        context.mark(record, Fact.TIMER, on=False)
        context.say(f"The marks on {record.label} are stopped.")
        return
    if command.word == "continue":
        answer_open_step(context, record, _CONTINUE_STEP, "yes")
    next_mark = _next_mark(context, record)
    if command.word == "now":
        if next_mark is None or next_mark > context.now:
            context.mark(record, Fact.TIMER, MARK_NOW)
    elif next_mark is None:
        context.mark(record, Fact.TIMER)

    context.say(f"The marks on {record.label} are running.")
    next_mark = _next_mark(context, record)
    if next_mark is None:
        context.say("Their clock has yet to start.")
    else:
        context.say(f"The next is at {context.board.clock(next_mark)}.")


def _next_mark(context: CommandContext, record: Record) -> float | None:
    running, _ = dues(context.board, record)
    return min((due.at for due in running if due.rule.switch == Fact.TIMER), default=None)


@handles("remind")
def remind(context: CommandContext, command: Command) -> None:
    """Start a free timer, on the incident named or else on a desk record of its own."""
    delay_s = _reminder_delay_s(context, command)
    if not 0 < delay_s <= _LONGEST_REMINDER_S:
        raise Refused("A reminder can be from a second to a week away.")
    if command.incident is not None or context.cause:
        record = context.incident(command, closed_too=True)
    else:
        record = context.desk_record("Reminder")
    context.emit(record, ev.Marked(Fact.REMINDER, command.text or "Reminder", delay_s=delay_s))
    due = _time_and_day(context, context.at + delay_s)
    if command.number is not None and command.clock_time:
        context.say_with_detail(
            f"Reminder in {_minutes_and_seconds(delay_s)}, at {due}", command.text
        )
        _offer_time_of_day(context, command)
    else:
        context.say(f"Reminder at {due}. {command.text}".strip())


def _reminder_delay_s(context: CommandContext, command: Command) -> float:
    """Return the length typed, or the wait until the clocks next show the time typed."""
    if command.number is not None:
        return command.number * _MINUTE_S
    just_after = context.at + _AN_INSTANT_S
    return times.following(command.clock_time, just_after, context.board.zone) - context.at


def _time_and_day(context: CommandContext, due: float) -> str:
    board = context.board
    if board.local(due).date() == board.local(context.now).date():
        return board.clock(due)
    return f"{board.clock(due)} on {board.local(due):%A}"


def _minutes_and_seconds(delay_s: float) -> str:
    minutes, seconds = divmod(round(delay_s), _MINUTE_S)
    return f"{minutes} min {seconds} s"


def _offer_time_of_day(context: CommandContext, command: Command) -> None:
    """Offer the other reading of a length such as `23:30`, if the clocks ever show it."""
    if context.cause or (command.number or 0) >= _HOURS_IN_A_DAY:
        return
    call = "" if command.incident is None else f"#{command.incident} "
    line = f"remind {call}at {command.clock_time}"
    context.say(f"For that time of day, type `{line}`.")
    context.suggestion = f"{line} {command.text}".strip()
