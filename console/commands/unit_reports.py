"""Where a unit is, and who is on it. None of these commands changes a status."""

import re

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import Record
from console.model.shift_events import CrewNamed, LocationKind, UnitLocated
from console.model.state import STANDING
from console.model.statuses import WITH_PATIENT, UnitStatus
from console.procedures.whereabouts import crew_of, last_report

_BETWEEN_NAMES = re.compile(r"[,;&]| and ", re.I)
_NOBODY = "none"
_JUST_CLEARED_S = 30 * 60  # after this, a unit may be returning from somewhere else


@handles("at")
def report_place(context: CommandContext, command: Command) -> None:
    """Record where a unit is, on a call or off one."""
    unit = command.units[0]
    _locate(context, unit, UnitLocated(LocationKind.AT, command.text))
    context.say(f"{context.board.name_of(unit)} is at {command.text}.")
    if record := context.board.record_of(unit):
        comment = f"{context.board.name_of(unit)} is at {command.text}"
        context.emit(record, ev.Noted(comment, routine=True), unit)
    _say_status_stands(context, unit)


@handles("returning")
def report_returning(context: CommandContext, command: Command) -> None:
    """Record that units which are on no call are on their way back to their stations."""
    for unit in command.units:
        _ask_if_committed(context, unit, "returning")
        _locate(context, unit, UnitLocated(LocationKind.RETURNING, _place_left(context, unit)))
        context.say(f"{context.board.name_of(unit)} is returning.")
        _say_status_stands(context, unit)


@handles("quarters")
def report_in_quarters(context: CommandContext, command: Command) -> None:
    """Record that units which are on no call are at their own stations."""
    for unit in command.units:
        _ask_if_committed(context, unit, "in quarters")
        _locate(context, unit, UnitLocated(LocationKind.IN_QUARTERS))
        context.say(f"{context.board.name_of(unit)} is in quarters.")
        _say_status_stands(context, unit)


def _locate(context: CommandContext, unit: str, located: UnitLocated) -> None:
    known = last_report(context.board, unit)
    if known and context.at < min(known.since, context.now):
        raise Refused(
            f"{context.board.name_of(unit)} was {known.text} at "
            f"{context.board.clock(known.since)}, after that time."
        )
    context.emit(STANDING, located, unit)


def _ask_if_committed(context: CommandContext, unit: str, said: str) -> None:
    """Refuse words that would only be true if the unit had left its call or its cover."""
    name = context.board.name_of(unit)
    state = context.board.status_of(unit)
    if state.incident:
        raise Refused(
            f"{name} is still {state.status.spoken} on #{state.incident}. Has it cleared? "
            f"If so, type `{unit} available, {said}`. Nothing has changed."
        )
    if state.status == UnitStatus.COVERING:
        raise Refused(
            f"{name} is covering station {state.detail}. If it is there, type `onscene {unit}`. "
            f"If the cover is over, type `{unit} available, {said}`. Nothing has changed."
        )


def _place_left(context: CommandContext, unit: str) -> str:
    """Return where a returning unit last was, if that is known."""
    if known := last_report(context.board, unit):
        return known.place
    place = ""
    latest = context.at - _JUST_CLEARED_S
    for record in context.board.state.records.values():
        past = record.assignment_of(unit)
        if past and past.cleared is not None and past.cleared >= latest:
            latest = past.cleared
            place = past.hospital if past.status in WITH_PATIENT else record.location
    return place


def _say_status_stands(context: CommandContext, unit: str) -> None:
    state = context.board.status_of(unit)
    if state.incident:
        context.warn(f"No status changed: it is {state.status.spoken} on #{state.incident}.")
    elif state.status not in (UnitStatus.AVAILABLE, UnitStatus.NO_CREW):
        context.warn(f"Its status is still {state.status.spoken}: `avail {unit}` ends that.")


def end_location(context: CommandContext, unit: str) -> None:
    """Withdraw the reported location of a unit that is leaving a call, as out of date."""
    if last_report(context.board, unit):
        context.emit(STANDING, UnitLocated(LocationKind.UNREPORTED), unit)


@handles("crew")
def name_crew(context: CommandContext, command: Command) -> None:
    """Record who is on a unit, in place of whoever was. `none` withdraws the names."""
    unit = command.units[0]
    name = context.board.name_of(unit)
    names = _names_in(command.text)
    context.emit(STANDING, CrewNamed(names), unit)
    if record := context.board.record_of(unit):
        context.emit(record, CrewNamed(names), unit)
    if names:
        context.say_with_detail(f"On {name}", ", ".join(names))
    else:
        context.say(f"Nobody is named for {name}. Its status is unchanged.")


def _names_in(text: str) -> tuple[str, ...]:
    if text.casefold() == _NOBODY:
        return ()
    parts = [part.strip() for part in _BETWEEN_NAMES.split(text)]
    return tuple(filter(None, parts))


def note_crew(context: CommandContext, record: Record, unit: str) -> None:
    """Enter a unit's crew on the call that it has just joined, if the crew has been named."""
    if names := crew_of(context.board, unit):
        context.emit(record, CrewNamed(names), unit)
