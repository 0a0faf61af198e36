"""Status checks and emergencies. Nothing here refuses to raise an alarm."""

from console.commands.answers import take_no_answer
from console.commands.turn import Turn, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import AT_SCENE, Emergency, Record
from console.procedures.conditions import failed_calls


def _open_emergencies(turn: Turn) -> list[tuple[Record, Emergency]]:
    records = turn.board.state.records.values()
    found = [(record, emergency) for record in records for emergency in record.emergencies.values()]
    return sorted(found, key=lambda pair: pair[1].seq)


def _called_about(turn: Turn, unit: str) -> Record:
    in_trouble = (record for record, emergency in _open_emergencies(turn) if emergency.unit == unit)
    record = turn.board.record_of(unit) or next(in_trouble, None)
    if record is None:
        raise Refused(f"{turn.board.name_of(unit)} is not on an incident.")
    return record


@handles("ok", "waive")
def answered(turn: Turn, command: Command) -> None:
    for unit in command.units:
        record, name = _called_about(turn, unit), turn.board.name_of(unit)
        assignment = record.units.get(unit)
        if assignment and assignment.unit.service == "ems" and failed_calls(assignment) >= 2:
            turn.mark(record, "late-contact", unit=unit)
        turn.mark(record, "ok", unit=unit)
        turn.say(f"{name} is OK.")
        if command.verb == "waive":
            turn.mark(record, "waived", unit=unit)
            turn.say(f"No more checks on {record.label}.")
        if any(emergency.unit == unit for emergency in record.emergencies.values()):
            turn.say("Its emergency stays open until you `resolve` it.")


@handles("noans")
def no_answer(turn: Turn, command: Command) -> None:
    for unit in command.units:
        record = _called_about(turn, unit)
        prompted = any(unit in prompt.units for prompt in record.prompts.values())
        turn.mark(record, "no-answer", "" if prompted else "unprompted", unit)
        attempt = failed_calls(record.units.get(unit))
        turn.say(
            f"No answer from {turn.board.name_of(unit)}{f', attempt {attempt}' if attempt else ''}."
        )
        take_no_answer(turn, record, unit)


def _end_waivers(turn: Turn, record: Record, units: list[str]) -> None:
    for unit in units:
        if unit in record.units and record.units[unit].holds("waived"):
            turn.mark(record, "waived", unit=unit, on=False)
            turn.say(f"Status checks on {turn.board.name_of(unit)} resume.")


def _scene_of_emergency(turn: Turn, command: Command, unit: str) -> Record | None:
    """The unit's incident. For an unknown caller, the only place where crews are at work."""
    state = turn.board.state
    named = state.records.get(command.incident or (turn.selected if turn.cause else 0) or 0)
    if own := turn.board.record_of(unit) or (named if named and named.closed is None else None):
        return own
    if unit or command.verb == "button":
        return None
    worked = [
        r for r in state.open_incidents() if any(a.status in AT_SCENE for a in r.units.values())
    ]
    fires = [record for record in worked if "structure-fire" in record.past_flags]
    return next((found[0] for found in (worked, fires) if len(found) == 1), None)


@handles("mayday", "button")
def emergency(turn: Turn, command: Command) -> None:
    unit, detail = "".join(command.units), command.text
    if command.verb == "button":
        try:
            found = turn.lexicon.unit_at(detail.split())
        except Refused:
            found = None
        unit = found[0] if found else turn.lexicon.unit_with_radio(detail) if detail else ""
        channel = f"On {command.options['on']} " if command.options.get("on") else ""
        detail = f"{channel}{'' if found or not detail else f'Radio {detail}'}".strip()
    title = "MAYDAY" if command.verb == "mayday" else "EMERGENCY BUTTON"
    record = _scene_of_emergency(turn, command, unit) or turn.desk_record(title.capitalize())
    turn.emit(record, ev.EmergencyRaised(command.verb, detail), unit)
    where = f" on {record.label}, {record.location}" if record.is_incident else ""
    turn.say(f"{title}: {turn.board.name_of(unit) or 'unit not known'}{where}.")
    _end_waivers(turn, record, [unit])


def _meant(turn: Turn, found: list[tuple[Record, Emergency]]) -> tuple[Record, Emergency]:
    """The emergency whose prompt is being answered, or else the only one that fits."""
    if turn.cause:
        found = [pair for pair in found if pair[1].seq == turn.cause.seq]
    if not found:
        raise Refused("There is no such open emergency.")
    if len({(record.id, emergency.unit) for record, emergency in found}) > 1:
        raise Refused("Several emergencies are open. Name the unit, or answer its prompt.")
    return found[0]


@handles("identify")
def identify(turn: Turn, command: Command) -> None:
    unit = command.units[0]
    record, found = _meant(turn, [pair for pair in _open_emergencies(turn) if not pair[1].unit])
    own = turn.board.record_of(unit) or record
    if own is record:
        turn.emit(record, ev.EmergencyNamed(found.seq), unit)
    else:
        turn.emit(record, ev.EmergencyCleared(found.seq, f"it is on {own.label}", moved=True))
        turn.emit(own, ev.EmergencyRaised(found.kind, found.detail), unit, at=found.at)
    turn.say(
        f"The emergency is {turn.board.name_of(unit)}'s{f', on {own.label}' if own.id > 0 else ''}."
    )
    _end_waivers(turn, own, [unit])


@handles("resolve")
def resolve(turn: Turn, command: Command) -> None:
    unit, outcome = "".join(command.units), command.text
    if turn.cause and unit:  # an outcome typed at the prompt may start with a unit's name
        unit, outcome = "", f"{turn.board.name_of(unit)} {outcome}"
    fitting = [
        (record, emergency)
        for record, emergency in _open_emergencies(turn)
        if command.incident in (None, record.id) and unit in ("", emergency.unit)
    ]
    record, found = _meant(turn, fitting)
    turn.emit(record, ev.EmergencyCleared(found.seq, outcome), found.unit)
    turn.say(f"The emergency is over: {outcome}.")
    if others := len(_open_emergencies(turn)):
        turn.say(f"{others} more STILL OPEN.")


@handles("evac")
def evacuate(turn: Turn, command: Command) -> None:
    record = turn.incident(command)
    turn.mark(record, "evacuation", command.text)
    turn.say(f"EVACUATE {record.label}, {record.location}.")


@handles("unsafe")
def unsafe(turn: Turn, command: Command) -> None:
    record = turn.incident(command)
    turn.mark(record, "unsafe", command.text)
    turn.say(f"{record.label}: SCENE NOT SECURE. {command.text}".strip())
    _end_waivers(turn, record, list(record.units))
