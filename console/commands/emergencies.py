"""Maydays and emergency buttons. Nothing here refuses to raise one."""

from dataclasses import replace

from console.commands.context import CommandContext, handles
from console.commands.open_emergencies import (
    OpenEmergency,
    emergency_meant,
    on_screen_first,
    open_emergencies,
)
from console.commands.status_checks import end_waivers
from console.commands.target import scene_of_emergency
from console.errors import Refused
from console.language.command import Command
from console.language.outcomes import outcome_in
from console.model import events as ev
from console.model.record import Record
from console.model.roster import TypeFlag
from console.model.statuses import AT_SCENE, EmergencyKind
from console.procedures.clocks import dues
from console.procedures.emergency_channel import channel_moved_to

_TITLES = {EmergencyKind.MAYDAY: "Mayday", EmergencyKind.BUTTON: "Emergency button"}


@handles("mayday")
def raise_mayday(context: CommandContext, command: Command) -> None:
    """Raise a Mayday. One from an unknown caller goes to the only scene that it can be from."""
    unit = command.units[0] if command.units else ""
    record = _known_scene(context, command, unit)
    if record is None and not unit:
        record = _only_likely_scene(context)
    _raise(context, record, unit, ev.EmergencyRaised(EmergencyKind.MAYDAY, command.text))


@handles("button")
def raise_button(context: CommandContext, command: Command) -> None:
    """Raise an emergency for the button of the unit or radio named, even an unknown one."""
    channel = command.options.get("on", "")
    unit = _unit_named(context, command.text)
    radio = ""
    if not unit and command.text:
        unit = context.lexicon.unit_with_radio(command.text)
        radio = f"Radio {command.text}"
    scene = _known_scene(context, command, unit)
    details = [_where_the_radio_is(context, scene, unit, channel), radio]
    raised = ev.EmergencyRaised(EmergencyKind.BUTTON, " ".join(details).strip(), channel)
    _raise(context, scene, unit, raised)


def _where_the_radio_is(
    context: CommandContext, scene: Record | None, unit: str, pressed_on: str
) -> str:
    """Return the talkgroup to call the radio on. Unless told, it was on its incident's."""
    usual = scene.talkgroup if scene else ""
    moved_to = channel_moved_to(context.board, unit, pressed_on or usual)
    if moved_to:
        return f"On {moved_to}: the button moves the radio there."
    return f"On {pressed_on}" if pressed_on else ""


def _unit_named(context: CommandContext, text: str) -> str:
    """Return the unit that the text starts with, or "" if it names none or is unclear."""
    try:
        found = context.lexicon.unit_at(text.split())
    except Refused:
        return ""
    return found[0] if found else ""


def _known_scene(context: CommandContext, command: Command, unit: str) -> Record | None:
    """Return the unit's incident, or else the open one that the line or a prompt is about."""
    if units_incident := context.board.record_of(unit):
        return units_incident
    number = scene_of_emergency(command)
    if not number and context.cause:
        number = context.selected
    named = context.board.state.records.get(number) if number else None
    if named and named.closed is None:
        return named
    return None


def _only_likely_scene(context: CommandContext) -> Record | None:
    """Return the only incident with crews at the scene, or else the only such structure fire.

    A lesser call is never assumed while a fire has units, whose arrival may not have been logged.
    """
    staffed = [record for record in context.board.state.open_incidents() if record.units]
    worked = [record for record in staffed if _is_worked(record)]
    has_fire = any(TypeFlag.STRUCTURE_FIRE in record.past_flags for record in staffed)
    if len(worked) == 1 and not has_fire:
        return worked[0]
    fires = [record for record in worked if TypeFlag.STRUCTURE_FIRE in record.past_flags]
    if len(fires) == 1:
        return fires[0]
    return None


def _is_worked(record: Record) -> bool:
    return any(assignment.status in AT_SCENE for assignment in record.units.values())


def _raise(
    context: CommandContext, scene: Record | None, unit: str, raised: ev.EmergencyRaised
) -> None:
    """Enter an emergency on its scene, or on a desk record of its own if that is not known."""
    title = _TITLES[raised.kind]
    record = scene or context.desk_record(title)
    context.emit(record, raised, unit)
    who = context.board.name_of(unit) or "unit not known"
    where = f" on {record.label}, {record.location}" if record.is_incident else ""
    context.say(f"{title.upper()}: {who}{where}.")
    end_waivers(context, record, [unit])


@handles("identify")
def identify(context: CommandContext, command: Command) -> None:
    """Name the unit or the incident of an emergency that had no unit, and move it there."""
    unit = command.units[0] if command.units else ""
    if not unit and command.incident is None:
        raise Refused("Name the unit that called, or its incident as #N.")
    unnamed = [opened for opened in open_emergencies(context) if not opened.emergency.unit]
    meant = emergency_meant(context, on_screen_first(context, unnamed))
    scene = _scene_identified(context, command, unit) or meant.record
    if scene is not meant.record:
        _move(context, meant, scene, unit)
    elif unit:
        context.emit(scene, ev.EmergencyNamed(meant.emergency.seq), unit)
    if not unit:
        context.say(f"The emergency is on {scene.label}, {scene.location}.")
        return
    where = f", on {scene.label}" if scene.is_incident else ""
    context.say(f"The emergency is {context.board.name_of(unit)}'s{where}.")
    end_waivers(context, scene, [unit])


def _scene_identified(context: CommandContext, command: Command, unit: str) -> Record | None:
    """Return the incident that is named, or the unit's. Refuse if those two differ."""
    units_incident = context.board.record_of(unit)
    if command.incident is None:
        return units_incident
    named = context.checked(context.record(command.incident), command)
    if units_incident and units_incident is not named:
        name = context.board.name_of(unit)
        raise Refused(f"{name} is on {units_incident.label}, and not on {named.label}.")
    return named


def _move(context: CommandContext, opened: OpenEmergency, scene: Record, unit: str) -> None:
    """Put an emergency on another record, with its true time and the answers that it has had."""
    emergency = opened.emergency
    answers = _answers_given(context, opened)
    moved = ev.EmergencyCleared(emergency.seq, f"it is on {scene.label}", moved=True)
    context.emit(opened.record, moved)
    raised = ev.EmergencyRaised(emergency.kind, emergency.detail, emergency.channel)
    entry = context.emit(scene, raised, unit, at=emergency.at)
    context.focus = scene.id
    keys = _occurrences(context, scene, entry.seq)
    for answer in answers:
        context.emit(scene, replace(answer, keys=keys))
    if not opened.record.is_incident:  # its record was only for the emergency
        for comment in opened.record.comments:
            context.emit(scene, ev.Noted(comment))


def _answers_given(context: CommandContext, opened: OpenEmergency) -> list[ev.StepAnswered]:
    """Return each answer to an emergency's checklist, in the order given."""
    record = opened.record
    keys = set(_occurrences(context, record, opened.emergency.seq))
    return [
        entry.event
        for entry in record.entries
        if isinstance(entry.event, ev.StepAnswered)
        and keys.intersection(entry.event.keys)
        and entry.batch not in record.undone
    ]


def _occurrences(context: CommandContext, record: Record, emergency_seq: int) -> tuple[str, ...]:
    """Return the keys under which the answers about one emergency are kept."""
    running, _ = dues(context.board, record)
    return tuple(due.key for due in running if due.moment.seq == emergency_seq)


@handles("resolve")
def resolve(context: CommandContext, command: Command) -> None:
    """End one emergency with its outcome, and say how many are still open."""
    unit = command.units[0] if command.units else ""
    outcome = command.text
    if context.cause and unit:  # an outcome typed at the prompt may start with a unit's name
        outcome = f"{context.board.name_of(unit)} {outcome}"
        unit = ""
    fitting = [
        opened
        for opened in open_emergencies(context)
        if command.incident in (None, opened.record.id) and unit in ("", opened.emergency.unit)
    ]
    meant = emergency_meant(context, fitting)
    if not command.anyway:
        outcome = outcome_in(outcome)
    cleared = ev.EmergencyCleared(meant.emergency.seq, outcome)
    context.emit(meant.record, cleared, meant.emergency.unit)
    context.say(f"The emergency is over: {outcome}.")
    if still_open := open_emergencies(context):
        context.say(f"{len(still_open)} more STILL OPEN.")
