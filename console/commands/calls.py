"""Entering, correcting and closing calls."""

from dataclasses import replace

from console.center import Center
from console.commands.clearing import release_units
from console.commands.turn import Turn, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import Record
from console.model.roster import Area, Place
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


def _describe_place(turn: Turn, record: Record) -> None:
    place = record.place
    if place.warning:
        turn.say(place.warning)
    if not place.box and turn.board.roster.areas:
        turn.say(f"No box found: `addr {record.label} {place.address} box=...` sets one.")
    if place.hazards:
        turn.say(f"HAZARD: {'; '.join(place.hazards)}.")
    turn.mention_notices(street_words(place.address))


@handles("new")
def new(turn: Turn, command: Command) -> None:
    board, state = turn.board, turn.board.state
    if len(state.records) >= MAX_OPEN_INCIDENTS <= len(state.open_incidents()):
        raise Refused(f"{MAX_OPEN_INCIDENTS:,} incidents are open, which is the limit. Close some.")
    place, area = locate(turn.center, command.text, command.options.get("box", ""))
    profile, year = board.profile, str(board.local(turn.at).year)
    if not state.latest(ev.RulesAdopted, profile.digest):
        turn.emit(0, ev.RulesAdopted(profile.digest, profile.as_json))
    number = f"{year}-{state.calls_by_year.get(year, 0) + 1:06}"
    kind = board.roster.types[command.word]
    turn.emit(state.last_incident + 1, ev.CallReceived(number, kind, place, area, profile.digest))
    record = state.records[state.last_incident]
    box = f", box {place.box}" if place.box else ""
    turn.say(f"{record.label} {kind.name} at {place.address}{box}.")
    _describe_place(turn, record)
    _add_caller(turn, record, command)
    _route(turn, record)
    if twin := likely_duplicate(board, record):
        turn.say(f"Possible duplicate of {twin.label}, {twin.kind.name} at {twin.location}.")
        turn.suggestion = f"merge {record.label} {twin.label}"
    elif "pre-alert" in kind.flags:
        turn.suggestion = f"prealert {record.label}"


def _route(turn: Turn, record: Record) -> None:
    """Under an overload mode, stack a waiting call or send it by phone. An upgrade undoes that."""
    mode = turn.board.profile.modes.get(turn.board.state.mode)
    case = Case(turn.board, record)
    waiting = mode is not None and not record.units
    stacks = bool(mode and waiting and holds(mode.stacks, case))
    phones = bool(mode and waiting and holds(mode.phones, case))
    if stacks and not record.holds("stacked") and not home_unit_for(turn.board, record):
        turn.mark(record, "stacked")
        turn.say("Stacked until a home unit is free.")
    if phones and not record.holds("phone-out"):
        turn.mark(record, "phone-out")
        turn.say("Goes to its station by phone.")
    for fact, applies in (("stacked", stacks), ("phone-out", phones), ("handed-off", phones)):
        if record.holds(fact) and not applies:
            turn.mark(record, fact, on=False)


def _add_caller(turn: Turn, record: Record, command: Command) -> bool:
    details = [command.options.get(key, "") for key in ("caller", "phone", "apt")]
    if any(details):
        turn.emit(record, ev.CallerAdded(*details))
    if note := command.options.get("note"):
        turn.emit(record, ev.Noted(note))
    return bool(any(details) or note)


@handles("caller")
def caller(turn: Turn, command: Command) -> None:
    record = turn.incident(command, closed_too=True)
    if not _add_caller(turn, record, command):
        raise Refused("Give caller=, phone=, apt= or note=.")
    turn.say(f"Caller added to {record.label}.")


@handles("type")
def retype(turn: Turn, command: Command) -> None:
    record = turn.incident(command)
    was, kind = record.kind, turn.board.roster.types[command.word]
    turn.emit(record, ev.Retyped(kind))
    turn.say(f"{record.label} is now {kind.name}.")
    calmer = "non-emergency" in kind.flags
    if calmer and "non-emergency" not in was.flags:
        turn.mark(record, "downgraded", f"retyped from {was.name}")
    elif not calmer and record.holds("downgraded"):
        turn.mark(record, "downgraded", f"retyped from {was.name}", on=False)
    _route(turn, record)


@handles("addr")
def readdress(turn: Turn, command: Command) -> None:
    record = turn.incident(command, closed_too=True)
    place, area = locate(turn.center, command.text, command.options.get("box", ""))
    if not place.box and record.place.box:
        place, area = replace(place, box=record.place.box), record.area
    turn.emit(record, ev.Readdressed(place, area))
    turn.say(f"{record.label} is at {place.address}{f', box {place.box}' if place.box else ''}.")
    _describe_place(turn, record)


@handles("note")
def note(turn: Turn, command: Command) -> None:
    record = turn.incident(command, closed_too=True)
    turn.emit(record, ev.Noted(command.text))
    turn.say(
        f"{command.text}." if turn.cause else f"Comment {len(record.notes)} on {record.label}."
    )


@handles("strike")
def strike(turn: Turn, command: Command) -> None:
    record = turn.incident(command, closed_too=True)
    standing = {place: n for place, n in enumerate(record.notes, 1) if not n.struck}
    place = max(standing, default=0) if command.number is None else int(command.number)
    if place not in standing:
        raise Refused(f"{record.label} has no such comment to strike. `show` numbers them.")
    turn.emit(record, ev.NoteStruck(standing[place].seq))
    turn.say(f"Comment {place} on {record.label} is struck: {standing[place].text}")


@handles("prealert")
def prealert(turn: Turn, command: Command) -> None:
    record = turn.incident(command)
    turn.mark(record, "pre-alert")
    turn.say(f"Pre-alert for {record.label}.")
    turn.script = turn.words(turn.board.profile_of(record).scripts["pre-alert"], record)
    turn.suggestion = f"disp {record.label}"


@handles("handoff")
def handoff(turn: Turn, command: Command) -> None:
    record = turn.incident(command)
    if record.units:
        raise Refused(f"{record.label} has units on it, so it stays tracked.")
    turn.mark(record, "handed-off", command.text)
    turn.say(f"{record.label} is handed off and no longer tracked. {command.text}".strip())


def _refuse_in_emergency(record: Record) -> None:
    if record.emergencies:
        raise Refused(
            f"{record.label} has an open emergency. `resolve` it first, with the outcome."
        )


@handles("cancel")
def cancel(turn: Turn, command: Command) -> None:
    record = turn.incident(command)
    _refuse_in_emergency(record)
    release_units(turn, record, (), "cancelled", command.text)
    if record.units:
        raise Refused(f"{turn.names(list(record.units))} must clear {record.label} first.")
    turn.emit(record, ev.Closed(f"cancelled: {command.text}"))
    turn.say(f"{record.label} is cancelled: {command.text}.")


@handles("close")
def close(turn: Turn, command: Command) -> None:
    record = turn.incident(command, closed_too=bool(command.text))
    _refuse_in_emergency(record)
    if record.units:
        units = turn.names(list(record.units))
        raise Refused(f"{record.label} still has {units}.", f"allavail {record.label}")
    if not command.text and not record.reached and not record.holds("handed-off"):
        raise Refused(f"Nobody arrived at {record.label}, so say why: close {record.label} REASON")
    turn.emit(record, ev.Closed(command.text), at=record.closed)
    turn.say(f"{record.label} is closed{f': {command.text}' if command.text else ''}.")


@handles("reopen")
def reopen(turn: Turn, command: Command) -> None:
    record = turn.incident(command, closed_too=True)
    if record.closed is None:
        raise Refused(f"{record.label} is already open.")
    turn.bring_to_the_present(record)
    turn.emit(record, ev.Reopened())
    for use in list(record.talkgroups):  # another incident may have it by now
        turn.emit(record, ev.TalkgroupSet("", use))
    if record.command:
        turn.emit(record, ev.CommandSet("", ""))
    turn.say(f"{record.label} is open again.")
