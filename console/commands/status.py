"""A unit's progress through a call."""

from dataclasses import replace

from console.commands.sending import assign, settle_talkgroup
from console.commands.turn import Turn, handles
from console.errors import Refused
from console.language.command import Command
from console.language.lexicon import name_at
from console.log import search_words
from console.model import events as ev
from console.model.record import AT_SCENE, WITH_PATIENT, Record

STATUS_OF_VERB = {
    "resp": "responding",
    "staged": "staged",
    "onscene": "on-scene",
    "trans": "transporting",
    "athosp": "at-hospital",
    "aoi": "available-on-incident",
}


@handles(*STATUS_OF_VERB)
def change_status(turn: Turn, command: Command) -> None:
    status, hospital = STATUS_OF_VERB[command.verb], _hospital(turn, command)
    by_record: dict[int, list[str]] = {}
    for unit in command.units:
        if not _arrives_to_cover(turn, command, unit):
            record = _incident_of(turn, command, unit)
            _check_order(turn, command, record, unit)
            turn.emit(record, ev.StatusChanged(status, hospital), unit)
            by_record.setdefault(record.id, []).append(unit)
    for number, units in by_record.items():
        record = turn.record(number)
        words = f"transporting to {hospital}" if hospital else status.replace("-", " ")
        words += _staffing(turn, command, record, units)
        late = f" at {turn.board.clock(turn.at)} (late entry)" if turn.at < turn.now else ""
        turn.say(f"{turn.names(units)} {words}{late}, {record.label}.")
        if hospital:
            turn.mention_notices(search_words(hospital))
        if command.verb == "onscene" and command.text:
            turn.emit(record, ev.Noted(f"Size-up from {turn.names(units)}: {command.text}"))
            if "size-up" in turn.board.profile_of(record).facts:
                turn.mark(record, "size-up", command.text)


def _hospital(turn: Turn, command: Command) -> str:
    if command.verb != "trans":
        return ""
    words = command.text.removeprefix("to ").split()
    known = name_at(words, turn.lexicon.names("HOSPITAL"))
    return known[0] if known and known[1] == len(words) else " ".join(words)


def _staffing(turn: Turn, command: Command, record: Record, units: list[str]) -> str:
    if command.staffing is None:
        asked = command.verb == "resp" and turn.board.profile_of(record).policy.staffing_required
        missing = any(a and not a.staffing for a in map(record.assignment_of, units))
        return " (staffing?)" if asked and missing else ""
    crew, extra = command.staffing
    words = f"{crew} plus {extra}" if extra else str(crew)
    words += " between them" if len(units) > 1 else ""
    turn.emit(record, ev.Staffed(crew, extra, tuple(units[1:])), units[0])
    turn.emit(record, ev.Noted(f"{turn.names(units)} with {words}", routine=True))
    return f" with {words}"


def _arrives_to_cover(turn: Turn, command: Command, unit: str) -> bool:
    posting = turn.board.posting(unit)
    if command.incident is not None or turn.board.record_of(unit) or not posting:
        return False
    if posting.status != "covering" or command.verb not in ("resp", "onscene"):
        return False
    arrived = command.verb == "onscene"
    turn.emit(0, replace(posting, arrived=arrived), unit)
    where = "at" if arrived else "on its way to"
    turn.say(f"{turn.board.name_of(unit)} is {where} station {posting.detail}.")
    return True


def _incident_of(turn: Turn, command: Command, unit: str) -> Record:
    """The incident that a status belongs to. A unit that nobody sent is added to it."""
    board, name = turn.board, turn.board.name_of(unit)
    present = board.record_of(unit)
    if past := _incident_at_the_time(turn, command, unit):
        return past
    if present and command.incident in (None, present.id):
        return turn.checked(present, command)
    replaced_on = _replaced_on(turn, unit)
    if command.incident is None and replaced_on is None:
        selected = f" #{turn.selected}" if turn.selected else " #N"
        raise Refused(
            f"{name} is not on an incident. If it went by itself, add the incident's number.",
            f"{command.verb} {unit}{selected}"
            if command.verb in ("resp", "staged", "onscene")
            else "",
        )
    record = turn.incident(command) if command.incident is not None else replaced_on
    assert record is not None
    if present and present.units[unit].status != "available-on-incident":
        raise Refused(f"{name} is on {present.label}.", f"move {unit} {record.label}")
    if record is replaced_on:
        assign(turn, record, unit, "responded late")
        turn.mark(record, "late-response", unit=unit)
    else:
        assign(turn, record, unit, "self-dispatched", uninvited=True)
        turn.say(f"{name} was not sent: it is added to {record.label} as self-dispatched.")
    settle_talkgroup(turn, record)
    return record


def _incident_at_the_time(turn: Turn, command: Command, unit: str) -> Record | None:
    """For a late entry: the call that the unit was on then, and has since cleared."""
    if command.at is None:
        return None
    named = [] if command.incident is None else [turn.record(command.incident)]
    for record in named or turn.board.state.records.values():
        past = record.assignment_of(unit)
        if past and past.cleared is not None and past.dispatched <= turn.at < past.cleared:
            return None if past.outcome == "failed" and record.closed is None else record
    return None


def _replaced_on(turn: Turn, unit: str) -> Record | None:
    """The open call that this unit last left, if it left it by being replaced."""
    past = [(a, r) for r in turn.board.state.records.values() if (a := r.assignment_of(unit))]
    latest = max(past, key=lambda found: found[0].seq, default=None)
    return latest[1] if latest and latest[0].outcome == "failed" and not latest[1].closed else None


def _check_order(turn: Turn, command: Command, record: Record, unit: str) -> None:
    assignment = record.assignment_of(unit)
    responds_now = command.verb == "resp" and command.at is None
    if assignment and responds_now and assignment.status in (*AT_SCENE, *WITH_PATIENT):
        raise Refused(
            f"{assignment.unit.name} is already {assignment.status.replace('-', ' ')}. "
            "For a transport, name the hospital. For its response time, add @HH:MM.",
            f"trans {unit} ",
        )
