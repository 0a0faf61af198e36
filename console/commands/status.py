"""A unit's progress through a call."""

from dataclasses import replace

from console.commands.context import CommandContext, handles
from console.commands.sending import assign, settle_talkgroup
from console.errors import Refused
from console.language.command import Command
from console.language.lexicon import name_at
from console.log.store import search_words
from console.model import events as ev
from console.model.record import Record
from console.model.statuses import (
    AT_SCENE,
    WITH_PATIENT,
    UnitStatus,
)

STATUS_OF_VERB = {
    "resp": "responding",
    "staged": "staged",
    "onscene": "on-scene",
    "trans": "transporting",
    "athosp": "at-hospital",
    "aoi": "available-on-incident",
}


@handles(*STATUS_OF_VERB)
def change_status(context: CommandContext, command: Command) -> None:
    status, hospital = STATUS_OF_VERB[command.verb], _hospital(context, command)
    by_record: dict[int, list[str]] = {}
    for unit in command.units:
        if not _arrives_to_cover(context, command, unit):
            record = _incident_of(context, command, unit)
            _check_order(context, command, record, unit)
            context.emit(record, ev.StatusChanged(UnitStatus(status), hospital), unit)
            by_record.setdefault(record.id, []).append(unit)
    for number, units in by_record.items():
        record = context.record(number)
        words = f"transporting to {hospital}" if hospital else status.replace("-", " ")
        words += _staffing(context, command, record, units)
        late = (
            f" at {context.board.clock(context.at)} (late entry)"
            if context.at < context.now
            else ""
        )
        context.say(f"{context.names(units)} {words}{late}, {record.label}.")
        if hospital:
            context.mention_notices(search_words(hospital))
        if command.verb == "onscene" and command.text:
            context.emit(record, ev.Noted(f"Size-up from {context.names(units)}: {command.text}"))
            if "size-up" in context.board.profile_of(record).facts:
                context.mark(record, "size-up", command.text)


def _hospital(context: CommandContext, command: Command) -> str:
    if command.verb != "trans":
        return ""
    words = command.text.removeprefix("to ").split()
    known = name_at(words, context.lexicon.names("HOSPITAL"))
    return known[0] if known and known[1] == len(words) else " ".join(words)


def _staffing(context: CommandContext, command: Command, record: Record, units: list[str]) -> str:
    if command.staffing is None:
        asked = command.verb == "resp" and context.board.profile_of(record).policy.staffing_required
        missing = any(a and not a.staffing for a in map(record.assignment_of, units))
        return " (staffing?)" if asked and missing else ""
    crew, extra = command.staffing
    words = f"{crew} plus {extra}" if extra else str(crew)
    words += " between them" if len(units) > 1 else ""
    context.emit(record, ev.Staffed(crew, extra, tuple(units[1:])), units[0])
    context.emit(record, ev.Noted(f"{context.names(units)} with {words}", routine=True))
    return f" with {words}"


def _arrives_to_cover(context: CommandContext, command: Command, unit: str) -> bool:
    posting = context.board.posting(unit)
    if command.incident is not None or context.board.record_of(unit) or not posting:
        return False
    if posting.status != "covering" or command.verb not in ("resp", "onscene"):
        return False
    arrived = command.verb == "onscene"
    context.emit(0, replace(posting, arrived=arrived), unit)
    where = "at" if arrived else "on its way to"
    context.say(f"{context.board.name_of(unit)} is {where} station {posting.detail}.")
    return True


def _incident_of(context: CommandContext, command: Command, unit: str) -> Record:
    """The incident that a status belongs to. A unit that nobody sent is added to it."""
    board, name = context.board, context.board.name_of(unit)
    present = board.record_of(unit)
    if past := _incident_at_the_time(context, command, unit):
        return past
    if present and command.incident in (None, present.id):
        return context.checked(present, command)
    replaced_on = _replaced_on(context, unit)
    if command.incident is None and replaced_on is None:
        selected = f" #{context.selected}" if context.selected else " #N"
        raise Refused(
            f"{name} is not on an incident. If it went by itself, add the incident's number.",
            f"{command.verb} {unit}{selected}"
            if command.verb in ("resp", "staged", "onscene")
            else "",
        )
    record = context.incident(command) if command.incident is not None else replaced_on
    assert record is not None
    if present and present.units[unit].status != "available-on-incident":
        raise Refused(f"{name} is on {present.label}.", f"move {unit} {record.label}")
    if record is replaced_on:
        assign(context, record, unit, "responded late")
        context.mark(record, "late-response", unit=unit)
    else:
        assign(context, record, unit, "self-dispatched", uninvited=True)
        context.say(f"{name} was not sent: it is added to {record.label} as self-dispatched.")
    settle_talkgroup(context, record)
    return record


def _incident_at_the_time(context: CommandContext, command: Command, unit: str) -> Record | None:
    """For a late entry: the call that the unit was on then, and has since cleared."""
    if command.at is None:
        return None
    named = [] if command.incident is None else [context.record(command.incident)]
    for record in named or context.board.state.records.values():
        past = record.assignment_of(unit)
        if past and past.cleared is not None and past.dispatched <= context.at < past.cleared:
            return None if past.outcome == "failed" and record.closed is None else record
    return None


def _replaced_on(context: CommandContext, unit: str) -> Record | None:
    """The open call that this unit last left, if it left it by being replaced."""
    past = [(a, r) for r in context.board.state.records.values() if (a := r.assignment_of(unit))]
    latest = max(past, key=lambda found: found[0].seq, default=None)
    return latest[1] if latest and latest[0].outcome == "failed" and not latest[1].closed else None


def _check_order(context: CommandContext, command: Command, record: Record, unit: str) -> None:
    assignment = record.assignment_of(unit)
    responds_now = command.verb == "resp" and command.at is None
    if assignment and responds_now and assignment.status in (*AT_SCENE, *WITH_PATIENT):
        raise Refused(
            f"{assignment.unit.name} is already {assignment.status.replace('-', ' ')}. "
            "For a transport, name the hospital. For its response time, add @HH:MM.",
            f"trans {unit} ",
        )
