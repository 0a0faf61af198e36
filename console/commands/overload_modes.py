"""Declaring and lifting an overload mode, and what becomes of waiting calls under one."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Record
from console.model.state import STANDING
from console.model.statuses import NORMAL_MODE
from console.procedures.conditions import Case, holds
from console.procedures.readiness import home_unit_for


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
    board = context.board
    mode = board.profile.modes.get(board.state.mode)
    stacks = False
    phones = False
    if mode is not None and not record.units:
        case = Case(board, record)
        stacks = holds(mode.stacks, case)
        phones = holds(mode.phones, case)

    if stacks and not record.holds(Fact.STACKED) and not home_unit_for(board, record):
        context.mark(record, Fact.STACKED)
        context.say("Stacked until a home unit is free.")
    if phones and not record.holds(Fact.PHONE_OUT):
        context.mark(record, Fact.PHONE_OUT)
        context.say("Goes to its station by phone.")

    still_applies = {Fact.STACKED: stacks, Fact.PHONE_OUT: phones, Fact.HANDED_OFF: phones}
    for fact, applies in still_applies.items():
        if record.holds(fact) and not applies:
            context.mark(record, fact, on=False)
