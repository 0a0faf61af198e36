"""Taking units off incidents."""

from collections.abc import Collection

from console.commands.alarm_recall import query_alarm_recall
from console.commands.context import CommandContext, handles
from console.commands.owing import waive
from console.commands.unit_reports import end_location
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.marks import UnitsMarked
from console.model.record import Record
from console.model.roster import Unit
from console.model.state import STANDING
from console.model.statuses import AT_SCENE, WITH_PATIENT, ClearOutcome, UnitStatus


def take_off_incident(
    context: CommandContext, record: Record, unit: str, outcome: ClearOutcome, reason: str
) -> None:
    """Take a unit off an incident. For one that is then free to go home, use `send_home`."""
    assignment = record.units[unit]
    if context.at < assignment.since and context.at < context.now:
        raise Refused(
            f"{assignment.unit.name} was {assignment.status.spoken} on {record.label} "
            f"at {context.board.clock(assignment.since)}, after that time."
        )
    context.emit(record, ev.Cleared(outcome, reason), unit)
    end_location(context, unit)


def send_home(
    context: CommandContext, record: Record, unit: str, outcome: ClearOutcome, reason: str = ""
) -> None:
    """Take a unit off an incident, and note that whoever covers for it can now be released."""
    home_unit = record.units[unit].unit
    take_off_incident(context, record, unit, outcome, reason)
    _note_home_again(context, home_unit)


def _note_home_again(context: CommandContext, home_unit: Unit) -> None:
    for cover_id, _ in context.board.covering(home_unit.station):
        cover = context.board.fleet.units.get(cover_id)
        if cover and cover.id != home_unit.id and cover.type == home_unit.type:
            record = context.desk_record("Cover")
            context.mark(record, Fact.HOME_AGAIN, home_unit.station, cover.id)


def call_off(context: CommandContext, record: Record, unit: str, reason: str) -> None:
    """Release a unit on someone else's word. One on the road may have to acknowledge."""
    status = record.units[unit].status
    outcome = ClearOutcome.FINISHED if status in AT_SCENE else ClearOutcome.CANCELLED
    send_home(context, record, unit, outcome, reason)
    policy = context.board.profile_of(record).policy
    if status == UnitStatus.RESPONDING and policy.release_needs_acknowledgement:
        context.mark(record, Fact.RELEASED, unit=unit)


def release_units(
    context: CommandContext, record: Record, reason: str, held: Collection[str] = ()
) -> None:
    """Release every unit that can go and is not held, and name those that stay."""
    released = []
    staying = []
    for unit, assignment in list(record.units.items()):
        if why := _why_it_stays(record, unit, held):
            staying.append(f"{assignment.unit.name} ({why})")
        else:
            call_off(context, record, unit, reason)
            released.append(unit)
    if released:
        context.emit(record, UnitsMarked.of(Fact.RECALLED, released))
        context.say(f"Available from {record.label}: {context.names(released)}.")
    if staying:
        context.say_with_detail(f"Still on {record.label}", ", ".join(staying))


def confirm_if_crews_are_there(context: CommandContext, record: Record, effect: str) -> None:
    """Have a console confirm a command that takes every unit off a scene that they have reached."""
    there = [unit for unit, assignment in record.units.items() if assignment.status in AT_SCENE]
    if there:
        context.confirm(
            f"{effect} {record.label}, {record.kind.name} at {record.location}, "
            f"with {context.names(there)} on scene."
        )


def _why_it_stays(record: Record, unit: str, held: Collection[str]) -> str | None:
    status = record.units[unit].status
    for emergency in record.emergencies.values():
        may_be_its_own = not emergency.unit and status in AT_SCENE
        if emergency.unit == unit or may_be_its_own:
            return "open emergency"
    if unit in held:
        return "held"
    if status in WITH_PATIENT:
        return status.spoken
    return None


@handles("allavail", "recall")
def release_all(context: CommandContext, command: Command) -> None:
    """Release an incident's units, holding any that are named."""
    record = context.incident(command)
    if not record.units:
        raise Refused(f"{record.label} has no units. `close {record.label}` ends it.")
    strangers = [unit for unit in command.units if unit not in record.units]
    if strangers:
        raise Refused(
            f"{context.names(strangers)} is not on {record.label}, so cannot be held there."
        )
    if command.units:
        held = context.names(command.units)
        context.confirm(f"RELEASE every unit from {record.label} but {held}, which stays.")
    confirm_if_crews_are_there(context, record, "CLEAR")
    reason = "recalled" if command.verb == "recall" else "all units available"
    release_units(context, record, reason, held=command.units)
    if not record.units:
        waive(context, record, record.needs, reason)


@handles("release")
def release(context: CommandContext, command: Command) -> None:
    """Call off the units named, each from whichever incident it is on."""
    if command.number is not None:
        raise query_alarm_recall(context.incident(command), int(command.number))
    for unit in command.units:
        name = context.board.name_of(unit)
        record = context.board.record_of(unit)
        if record is None:
            raise Refused(f"{name} is not on an incident.")
        call_off(context, record, unit, command.text)
        context.say_with_detail(f"{name} is released from {record.label}", command.text)


def _back_to(posting: ev.UnitSet) -> str:
    """A unit that is on a call can be marked out of service in the roster meanwhile."""
    if posting.status == UnitStatus.OUT_OF_SERVICE:
        return f", but out of service ({posting.detail})"
    return f", back to cover station {posting.detail}"


@handles("avail")
def make_available(context: CommandContext, command: Command) -> None:
    """Clear each unit from its incident. For one that is on none, end whatever else it is doing."""
    for unit in command.units:
        name = context.board.name_of(unit)
        posting = context.board.posting(unit)
        if record := context.board.record_of(unit):
            reason = command.options.get("reason", "")
            send_home(context, record, unit, ClearOutcome.FINISHED, reason)
            back = _back_to(posting) if posting else ""
            context.say_with_detail(f"{name} is available from {record.label}{back}", reason)
        elif posting:
            context.emit(STANDING, ev.UnitSet(UnitStatus.AVAILABLE), unit)
            context.say(f"{name} is available.")
        else:
            context.say(f"{name} was on no call: nothing changes.")
