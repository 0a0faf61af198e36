"""Declaring and lifting an overload mode, and what becomes of waiting calls under one."""

from console.commands.context import CommandContext, handles
from console.commands.overflow_queue import give_to_overflow
from console.commands.tracking import track_if_upgraded
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Record
from console.model.state import STANDING
from console.model.statuses import NORMAL_MODE, IncidentStatus
from console.procedures.overload import goes_by_phone, waits_for_home
from console.procedures.readiness import home_unit_for

_SAID_OF_ONE_CALL = {
    Fact.STACKED: "Stacked until a home unit is free.",
    Fact.PHONE_OUT: "Goes to its station by phone.",
}
_SAID_OF_SEVERAL = {Fact.STACKED: "Now stacked", Fact.PHONE_OUT: "Now to go by phone"}


@handles("mode")
def set_mode(context: CommandContext, command: Command) -> None:
    """Declare a mode or go back to normal, and log on whose authority."""
    if command.word == context.board.state.mode:
        raise Refused(f"The center is already in {command.word} mode.")
    authority = command.text or context.actor.operator or "the dispatcher"
    if command.word == NORMAL_MODE:
        _lift_mode(context, authority)
    else:
        _declare_mode(context, command.word, authority)
    _reroute_waiting_calls(context)


def _lift_mode(context: CommandContext, authority: str) -> None:
    modes = context.board.profile.modes
    lifted = context.board.state.mode
    record = context.board.state.mode_record
    label = modes[lifted].label if lifted in modes else lifted
    announcement = f"{label} is lifted."
    context.emit(STANDING, ev.ModeSet(NORMAL_MODE))
    context.say(announcement)
    if record:
        context.mark(record, Fact.MODE_LIFTED, lifted)
        context.emit(record, ev.Noted(f"{announcement} Authorised by {authority}."))


def _declare_mode(context: CommandContext, mode: str, authority: str) -> None:
    state = context.board.state
    if earlier_record := state.mode_record:
        context.mark(earlier_record, Fact.MODE_DECLARED, state.mode, on=False)
    record = context.desk_record(context.board.profile.modes[mode].label)
    announcement = f"{record.title} is in effect."
    context.emit(STANDING, ev.ModeSet(mode, record.id))
    context.mark(record, Fact.MODE_DECLARED, mode)
    context.emit(record, ev.Noted(f"{announcement} Authorised by {authority}."))
    context.say(announcement)


@handles("activate")
def activate_station(context: CommandContext, command: Command) -> None:
    """Log that the station named, or else the incident's first due, is staffing its phone."""
    record = context.board.state.mode_record
    if record is None:
        raise Refused("Stations are activated only under an overload mode.")
    station = command.word or context.incident(command).first_due
    context.mark(record, Fact.ACTIVATED, station)
    context.say(f"Station {station} is activated.")


def route_waiting_call(context: CommandContext, record: Record) -> None:
    """Stack a waiting call or send it by phone, as the mode says. Undo what no longer applies."""
    for fact in _route(context, record):
        context.say(_SAID_OF_ONE_CALL[fact])
    track_if_upgraded(context, record)


def _route(context: CommandContext, record: Record) -> list[Fact]:
    """Mark the way in which the mode has a call wait, and return the facts that are new."""
    board = context.board
    is_waiting = not record.units and record.scheduled_for is None
    applies = {
        Fact.STACKED: is_waiting and waits_for_home(board, record),
        Fact.PHONE_OUT: is_waiting and goes_by_phone(board, record),
    }
    marked = []
    for fact, does_apply in applies.items():
        if record.holds(fact):
            if not does_apply:
                context.mark(record, fact, on=False)
        elif does_apply and not (fact == Fact.STACKED and home_unit_for(board, record)):
            context.mark(record, fact)
            marked.append(fact)
    if Fact.PHONE_OUT in marked:
        give_to_overflow(context, record)
    return marked


def _reroute_waiting_calls(context: CommandContext) -> None:
    """Apply a change of mode to the calls that nobody has yet been sent to or given."""
    board = context.board
    outer_focus = context.focus
    labels_by_change: dict[str, list[str]] = {}
    for record in board.state.open_incidents():
        if not _is_waiting(record) or board.has_newer_rules(record):
            continue
        was_held = record.holds(Fact.STACKED) or record.holds(Fact.PHONE_OUT)
        changes = [_SAID_OF_SEVERAL[fact] for fact in _route(context, record)]
        if was_held and not record.holds(Fact.STACKED) and not record.holds(Fact.PHONE_OUT):
            changes.append("Pending again")
        for change in changes:
            labels_by_change.setdefault(change, []).append(record.label)
    for change, labels in labels_by_change.items():
        context.say_with_detail(change, ", ".join(labels))
    context.focus = outer_focus  # the command is about none of these calls


def _is_waiting(record: Record) -> bool:
    if record.status == IncidentStatus.PENDING:
        return record.vacated or record.reopened_empty or not record.assignments
    return record.status == IncidentStatus.STACKED
