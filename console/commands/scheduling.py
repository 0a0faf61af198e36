"""Calls that are for later, and transfers with a destination."""

from console.commands.context import CommandContext, handles
from console.commands.overload_modes import route_waiting_call
from console.commands.transports import warn_if_nearly_listed
from console.errors import Refused
from console.language import times
from console.language.command import Command
from console.language.lexicon import name_at
from console.log.store import search_words
from console.model.priority import URGENT_PRIORITY
from console.model.record import Record
from console.model.triage_events import CallCameDue, CallScheduled, DestinationSet

_SECONDS_IN_A_MINUTE = 60
_MILLISECOND_DIGITS = 3
_JUST_PASSED_S = 4 * 60 * 60


@handles("hold")
def hold_call(context: CommandContext, command: Command) -> None:
    """Put off a call that has nobody on it. A hold of no length makes it pending at once."""
    record = context.incident(command)
    if record.units or record.emergencies:
        raise Refused(f"{record.label} is being worked, so it cannot be put off.")
    if command.clock_time:
        due = next_time(context, command.clock_time, anyway=command.anyway)
    elif command.number:
        due = context.at + command.number * _SECONDS_IN_A_MINUTE
    else:
        _end_hold(context, record)
        return
    if record.priority <= URGENT_PRIORITY:
        context.confirm(
            f"PUT OFF {record.label}, priority {record.priority}, "
            f"{record.kind.name} at {record.location}."
        )
    _schedule(context, record, due)
    route_waiting_call(context, record)


def _end_hold(context: CommandContext, record: Record) -> None:
    if record.scheduled_for is None:
        raise Refused(f"{record.label} is not scheduled or held.")
    context.emit(record, CallScheduled(in_s=0), at=context.now)
    context.say(f"{record.label} is wanted now.")


def next_time(context: CommandContext, typed: str, *, anyway: bool) -> float:
    """Return a typed time's next occurrence. One that has only just passed is queried."""
    zone = context.board.zone
    due = times.following(typed, context.at, zone)
    day, _ = times.read_stamp(typed)
    if day is None and not anyway and due > context.at:
        passed_s = context.at - times.latest(typed, context.at, zone)
        if passed_s < min(_JUST_PASSED_S, due - context.at):
            raise Refused(
                f"{typed} has just passed, so nothing has changed. Check the time, "
                f"or add `anyway` if you mean {context.board.local(due):%A at %H:%M}."
            )
    return due


def schedule_for(context: CommandContext, record: Record, typed: str, *, anyway: bool) -> None:
    """Book a new call for the next occurrence of a typed time, or for a date and time."""
    due = next_time(context, typed, anyway=anyway)
    if due < context.at:
        raise Refused(f"{typed} has passed. For a call that is wanted now, leave out `for=`.")
    _schedule(context, record, due)


def _schedule(context: CommandContext, record: Record, due: float) -> None:
    context.emit(record, CallScheduled(round(due - context.at, _MILLISECOND_DIGITS)))
    local = context.board.local(due)
    when = f"{local:%H:%M}"
    is_today = local.date() == context.board.local(context.now).date()
    if not is_today:
        when += f" on {local:%A %d %B}"
    sentence = f"{record.label} waits until {when}."
    if is_today and record.priority > URGENT_PRIORITY:
        context.say(sentence)
    else:
        context.warn(sentence)


def bring_due(context: CommandContext, record: Record) -> None:
    """Make a scheduled call pending, now that its time has come."""
    context.emit(record, CallCameDue(), at=context.now)
    route_waiting_call(context, record)


@handles("dest")
def change_destination(context: CommandContext, command: Command) -> None:
    """Say where a transfer's patient is to go."""
    set_destination(context, context.incident(command), command.text)


def set_destination(context: CommandContext, record: Record, typed: str) -> None:
    """Give a call its destination: one of the center's hospitals, or else the words as typed."""
    words = typed.removeprefix("to ").split()
    if not words:
        raise Refused("Name the hospital, or other place, that the patient is going to.")
    destination = " ".join(words)
    known = name_at(words, context.lexicon.names("HOSPITAL"))
    if known and known[1] == len(words):
        destination = context.board.contact(known[0]).name
    context.emit(record, DestinationSet(destination))
    context.say(f"{record.label} is a transfer to {destination}.")
    if not known:
        warn_if_nearly_listed(context, destination, f"dest {record.label}")
    context.mention_notices(search_words(typed))
