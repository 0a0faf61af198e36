"""Status checks and emergencies. Nothing here refuses to raise an alarm."""

from console.commands.answers import take_no_answer
from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import Emergency, Record
from console.model.statuses import AT_SCENE, EmergencyKind
from console.procedures.conditions import failed_calls


def _open_emergencies(context: CommandContext) -> list[tuple[Record, Emergency]]:
    records = context.board.state.records.values()
    found = [(record, emergency) for record in records for emergency in record.emergencies.values()]
    return sorted(found, key=lambda pair: pair[1].seq)


def _called_about(context: CommandContext, unit: str) -> Record:
    in_trouble = (
        record for record, emergency in _open_emergencies(context) if emergency.unit == unit
    )
    record = context.board.record_of(unit) or next(in_trouble, None)
    if record is None:
        raise Refused(f"{context.board.name_of(unit)} is not on an incident.")
    return record


@handles("ok", "waive")
def answered(context: CommandContext, command: Command) -> None:
    for unit in command.units:
        record, name = _called_about(context, unit), context.board.name_of(unit)
        assignment = record.units.get(unit)
        if assignment and assignment.unit.service == "ems" and failed_calls(assignment) >= 2:
            context.mark(record, "late-contact", unit=unit)
        context.mark(record, "ok", unit=unit)
        context.say(f"{name} is OK.")
        if command.verb == "waive":
            context.mark(record, "waived", unit=unit)
            context.say(f"No more checks on {record.label}.")
        if any(emergency.unit == unit for emergency in record.emergencies.values()):
            context.say("Its emergency stays open until you `resolve` it.")


@handles("noans")
def no_answer(context: CommandContext, command: Command) -> None:
    for unit in command.units:
        record = _called_about(context, unit)
        prompted = any(unit in prompt.units for prompt in record.prompts.values())
        context.mark(record, "no-answer", "" if prompted else "unprompted", unit)
        attempt = failed_calls(record.units.get(unit))
        counted = f", attempt {attempt}" if attempt else ""
        context.say(f"No answer from {context.board.name_of(unit)}{counted}.")
        take_no_answer(context, record, unit)


def _end_waivers(context: CommandContext, record: Record, units: list[str]) -> None:
    for unit in units:
        if unit in record.units and record.units[unit].holds("waived"):
            context.mark(record, "waived", unit=unit, on=False)
            context.say(f"Status checks on {context.board.name_of(unit)} resume.")


def _scene_of_emergency(context: CommandContext, command: Command, unit: str) -> Record | None:
    """The unit's incident. For an unknown caller, the only place where crews are at work."""
    state = context.board.state
    named = state.records.get(command.incident or (context.selected if context.cause else 0) or 0)
    if own := context.board.record_of(unit) or (named if named and named.closed is None else None):
        return own
    if unit or command.verb == "button":
        return None
    worked = [
        r for r in state.open_incidents() if any(a.status in AT_SCENE for a in r.units.values())
    ]
    fires = [record for record in worked if "structure-fire" in record.past_flags]
    return next((found[0] for found in (worked, fires) if len(found) == 1), None)


@handles("mayday", "button")
def emergency(context: CommandContext, command: Command) -> None:
    unit, detail = "".join(command.units), command.text
    if command.verb == "button":
        try:
            found = context.lexicon.unit_at(detail.split())
        except Refused:
            found = None
        unit = found[0] if found else context.lexicon.unit_with_radio(detail) if detail else ""
        channel = f"On {command.options['on']} " if command.options.get("on") else ""
        detail = f"{channel}{'' if found or not detail else f'Radio {detail}'}".strip()
    title = "MAYDAY" if command.verb == "mayday" else "EMERGENCY BUTTON"
    record = _scene_of_emergency(context, command, unit) or context.desk_record(title.capitalize())
    context.emit(
        record,
        ev.EmergencyRaised(EmergencyKind(command.verb), detail, command.options.get("on", "")),
        unit,
    )
    where = f" on {record.label}, {record.location}" if record.is_incident else ""
    context.say(f"{title}: {context.board.name_of(unit) or 'unit not known'}{where}.")
    _end_waivers(context, record, [unit])


def _meant(
    context: CommandContext, found: list[tuple[Record, Emergency]]
) -> tuple[Record, Emergency]:
    """The emergency whose prompt is being answered, or else the only one that fits."""
    if context.cause:
        found = [pair for pair in found if pair[1].seq == context.cause.seq]
    if not found:
        raise Refused("There is no such open emergency.")
    if len({(record.id, emergency.unit) for record, emergency in found}) > 1:
        raise Refused("Several emergencies are open. Name the unit, or answer its prompt.")
    return found[0]


@handles("identify")
def identify(context: CommandContext, command: Command) -> None:
    unit = command.units[0]
    record, found = _meant(
        context, [pair for pair in _open_emergencies(context) if not pair[1].unit]
    )
    own = context.board.record_of(unit) or record
    if own is record:
        context.emit(record, ev.EmergencyNamed(found.seq), unit)
    else:
        context.emit(record, ev.EmergencyCleared(found.seq, f"it is on {own.label}", moved=True))
        context.emit(
            own, ev.EmergencyRaised(found.kind, found.detail, found.channel), unit, at=found.at
        )
    where = f", on {own.label}" if own.is_incident else ""
    context.say(f"The emergency is {context.board.name_of(unit)}'s{where}.")
    _end_waivers(context, own, [unit])


@handles("resolve")
def resolve(context: CommandContext, command: Command) -> None:
    unit, outcome = "".join(command.units), command.text
    if context.cause and unit:  # an outcome typed at the prompt may start with a unit's name
        unit, outcome = "", f"{context.board.name_of(unit)} {outcome}"
    fitting = [
        (record, emergency)
        for record, emergency in _open_emergencies(context)
        if command.incident in (None, record.id) and unit in ("", emergency.unit)
    ]
    record, found = _meant(context, fitting)
    context.emit(record, ev.EmergencyCleared(found.seq, outcome), found.unit)
    context.say(f"The emergency is over: {outcome}.")
    if others := len(_open_emergencies(context)):
        context.say(f"{others} more STILL OPEN.")


@handles("evac")
def evacuate(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    context.mark(record, "evacuation", command.text)
    context.say(f"EVACUATE {record.label}, {record.location}.")


@handles("unsafe")
def unsafe(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    context.mark(record, "unsafe", command.text)
    context.say(f"{record.label}: SCENE NOT SECURE. {command.text}".strip())
    _end_waivers(context, record, list(record.units))
