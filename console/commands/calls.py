"""Entering, correcting and closing calls."""

from dataclasses import replace

from console.center import Center
from console.commands.clearing import release_units
from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import Record
from console.model.roster import Area, Place
from console.model.statuses import CommandStyle
from console.procedures.conditions import Case, holds
from console.procedures.duplicates import likely_duplicate, street_words
from console.procedures.readiness import home_unit_for
from console.text import did_you_mean, squeeze

MAX_OPEN_INCIDENTS = 5000


def locate(center: Center, text: str, box: str = "") -> tuple[Place, Area | None]:
    place, areas = center.places.locate(text), center.roster.areas
    if box:
        spelled = (b for b in areas if squeeze(b) == squeeze(box))
        known = box if box in areas else next(spelled, "")
        if areas and not known:
            raise Refused(f"There is no box {box}.{did_you_mean(box, areas)}")
        place = replace(place, box=known or box)
    return place, areas.get(place.box)


def _describe_place(context: CommandContext, record: Record) -> None:
    place = record.place
    if place.warning:
        context.say(place.warning)
    if not place.box and context.board.roster.areas:
        context.say(f"No box found: `addr {record.label} {place.address} box=...` sets one.")
    if place.hazards:
        context.say(f"HAZARD: {'; '.join(place.hazards)}.")
    context.mention_notices(street_words(place.address))


@handles("new")
def new(context: CommandContext, command: Command) -> None:
    board, state = context.board, context.board.state
    if len(state.records) >= MAX_OPEN_INCIDENTS <= len(state.open_incidents()):
        raise Refused(f"{MAX_OPEN_INCIDENTS:,} incidents are open, which is the limit. Close some.")
    place, area = locate(context.center, command.text, command.options.get("box", ""))
    profile, year = board.profile, str(board.local(context.at).year)
    if not state.latest(ev.RulesAdopted, profile.digest):
        context.emit(0, ev.RulesAdopted(profile.digest, profile.as_json))
    number = f"{year}-{state.calls_by_year.get(year, 0) + 1:06}"
    kind = board.roster.types[command.word]
    context.emit(
        state.last_incident + 1, ev.CallReceived(number, kind, place, area, profile.digest)
    )
    record = state.records[state.last_incident]
    box = f", box {place.box}" if place.box else ""
    context.say(f"{record.label} {kind.name} at {place.address}{box}.")
    _describe_place(context, record)
    _add_caller(context, record, command)
    _route(context, record)
    if twin := likely_duplicate(board, record):
        context.say(f"Possible duplicate of {twin.label}, {twin.kind.name} at {twin.location}.")
        context.suggestion = f"merge {record.label} {twin.label}"
    elif "pre-alert" in kind.flags:
        context.suggestion = f"prealert {record.label}"


def _route(context: CommandContext, record: Record) -> None:
    """Under an overload mode, stack a waiting call or send it by phone. An upgrade undoes that."""
    mode = context.board.profile.modes.get(context.board.state.mode)
    case = Case(context.board, record)
    waiting = mode is not None and not record.units
    stacks = bool(mode and waiting and holds(mode.stacks, case))
    phones = bool(mode and waiting and holds(mode.phones, case))
    if stacks and not record.holds("stacked") and not home_unit_for(context.board, record):
        context.mark(record, "stacked")
        context.say("Stacked until a home unit is free.")
    if phones and not record.holds("phone-out"):
        context.mark(record, "phone-out")
        context.say("Goes to its station by phone.")
    for fact, applies in (("stacked", stacks), ("phone-out", phones), ("handed-off", phones)):
        if record.holds(fact) and not applies:
            context.mark(record, fact, on=False)


def _add_caller(context: CommandContext, record: Record, command: Command) -> bool:
    details = [command.options.get(key, "") for key in ("caller", "phone", "apt")]
    if any(details):
        context.emit(record, ev.CallerAdded(*details))
    if note := command.options.get("note"):
        context.emit(record, ev.Noted(note))
    return bool(any(details) or note)


@handles("caller")
def caller(context: CommandContext, command: Command) -> None:
    record = context.incident(command, closed_too=True)
    if not _add_caller(context, record, command):
        raise Refused("Give caller=, phone=, apt= or note=.")
    context.say(f"Caller added to {record.label}.")


@handles("type")
def retype(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    was, kind = record.kind, context.board.roster.types[command.word]
    context.emit(record, ev.Retyped(kind))
    context.say(f"{record.label} is now {kind.name}.")
    calmer = "non-emergency" in kind.flags
    if calmer and "non-emergency" not in was.flags:
        context.mark(record, "downgraded", f"retyped from {was.name}")
    elif not calmer and record.holds("downgraded"):
        context.mark(record, "downgraded", f"retyped from {was.name}", on=False)
    _route(context, record)


@handles("addr")
def readdress(context: CommandContext, command: Command) -> None:
    record = context.incident(command, closed_too=True)
    place, area = locate(context.center, command.text, command.options.get("box", ""))
    if not place.box and record.place.box:
        place, area = replace(place, box=record.place.box), record.area
    context.emit(record, ev.Readdressed(place, area))
    context.say(f"{record.label} is at {place.address}{f', box {place.box}' if place.box else ''}.")
    _describe_place(context, record)


@handles("note")
def note(context: CommandContext, command: Command) -> None:
    record = context.incident(command, closed_too=True)
    context.emit(record, ev.Noted(command.text))
    context.say(
        f"{command.text}." if context.cause else f"Comment {len(record.notes)} on {record.label}."
    )


@handles("strike")
def strike(context: CommandContext, command: Command) -> None:
    record = context.incident(command, closed_too=True)
    standing = {place: n for place, n in enumerate(record.notes, 1) if not n.struck}
    place = max(standing, default=0) if command.number is None else int(command.number)
    if place not in standing:
        raise Refused(f"{record.label} has no such comment to strike. `show` numbers them.")
    context.emit(record, ev.NoteStruck(standing[place].seq))
    context.say(f"Comment {place} on {record.label} is struck: {standing[place].text}")


@handles("prealert")
def prealert(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    context.mark(record, "pre-alert")
    context.say(f"Pre-alert for {record.label}.")
    context.read_aloud = context.words(
        context.board.profile_of(record).scripts["pre-alert"], record
    )
    context.suggestion = f"disp {record.label}"


@handles("handoff")
def handoff(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    if record.units:
        raise Refused(f"{record.label} has units on it, so it stays tracked.")
    context.mark(record, "handed-off", command.text)
    context.say(f"{record.label} is handed off and no longer tracked. {command.text}".strip())


def _refuse_in_emergency(record: Record) -> None:
    if record.emergencies:
        raise Refused(
            f"{record.label} has an open emergency. `resolve` it first, with the outcome."
        )


@handles("cancel")
def cancel(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    _refuse_in_emergency(record)
    release_units(context, record, (), "cancelled", command.text)
    if record.units:
        raise Refused(f"{context.names(list(record.units))} must clear {record.label} first.")
    context.emit(record, ev.Closed(f"cancelled: {command.text}"))
    context.say(f"{record.label} is cancelled: {command.text}.")


@handles("close")
def close(context: CommandContext, command: Command) -> None:
    record = context.incident(command, closed_too=bool(command.text))
    _refuse_in_emergency(record)
    if record.units:
        units = context.names(list(record.units))
        raise Refused(f"{record.label} still has {units}.", f"allavail {record.label}")
    if not command.text and not record.reached and not record.holds("handed-off"):
        raise Refused(f"Nobody arrived at {record.label}, so say why: close {record.label} REASON")
    context.emit(record, ev.Closed.with_disposition(command.text), at=record.closed)
    context.say(f"{record.label} is closed{f': {command.text}' if command.text else ''}.")


@handles("reopen")
def reopen(context: CommandContext, command: Command) -> None:
    record = context.incident(command, closed_too=True)
    if record.closed is None:
        raise Refused(f"{record.label} is already open.")
    context.bring_to_the_present(record)
    context.emit(record, ev.Reopened())
    for use in list(record.talkgroups):  # another incident may have it by now
        context.emit(record, ev.TalkgroupSet("", use))
    if record.command:
        context.emit(record, ev.CommandSet("", CommandStyle.UNNAMED))
    context.say(f"{record.label} is open again.")
