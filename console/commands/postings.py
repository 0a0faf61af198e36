"""Units going in and out of service, and onto activities such as training."""

from console.commands.clearing import call_off, take_off_incident
from console.commands.context import CommandContext, handles
from console.commands.owing import is_missed_if_lost, owe_for_lost_unit
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Record
from console.model.state import STANDING
from console.model.statuses import ClearOutcome, UnitStatus
from console.procedures.profile_enums import InServiceMeaning


@handles("oos")
def put_out_of_service(context: CommandContext, command: Command) -> None:
    """Take a unit out of service, and off its incident. If it had not arrived, it leaves a gap."""
    unit = command.units[0]
    context.say_with_detail(f"{context.board.name_of(unit)} is out of service", command.text)
    if record := context.board.record_of(unit):
        reason = UnitStatus.OUT_OF_SERVICE.spoken
        assignment = record.units[unit]
        has_arrived = Fact.ARRIVED in assignment.moments
        if has_arrived:
            take_off_incident(context, record, unit, ClearOutcome.FINISHED, reason)
        else:
            take_off_incident(context, record, unit, ClearOutcome.MOVED, reason)
            context.mark(record, Fact.VACATED, unit=unit)
        context.say(f"It leaves {record.label}.")
        if not has_arrived or is_missed_if_lost(record, assignment):
            owe_for_lost_unit(context, record, assignment, f"{unit} went {reason}")
    context.emit(STANDING, ev.UnitSet(UnitStatus.OUT_OF_SERVICE, command.text), unit)


@handles("inservice")
def put_in_service(context: CommandContext, command: Command) -> None:
    """Bring a unit back from out of service, or do what the profile means by it on a call.

    The phrase means working in one county and released in the next, so it is never a status.
    """
    for unit in command.units:
        name = context.board.name_of(unit)
        posting = context.board.posting(unit)
        if record := context.board.record_of(unit):
            _in_service_on_a_call(context, record, unit)
        elif posting and posting.status == UnitStatus.OUT_OF_SERVICE:
            context.emit(STANDING, ev.UnitSet(UnitStatus.AVAILABLE), unit)
            context.say(f"{name} is available again.")
        else:
            context.say(f"{name} is on no call: nothing changes.")


def _in_service_on_a_call(context: CommandContext, record: Record, unit: str) -> None:
    name = context.board.name_of(unit)
    meaning = context.board.profile_of(record).policy.in_service
    if meaning == InServiceMeaning.ASK or record.units[unit].unit.mutual_aid:
        raise Refused(
            f"'In service' can mean working or released. Ask {name} which: "
            f"if released, `avail {unit}`."
        )
    if meaning == InServiceMeaning.WORKING:
        context.mark(record, Fact.IN_SERVICE, unit=unit)
        context.say(f"{name} is working at {record.label}, and NOT available.")
    else:
        call_off(context, record, unit, "placed in service")
        context.say(f"{name} is released from {record.label}, and available.")


@handles("activity")
def start_activity(context: CommandContext, command: Command) -> None:
    """Put a unit that is on no incident onto one of the profile's activities."""
    unit = command.units[0]
    label = context.board.profile.activities[command.word]
    refuse_if_on_incident(context, unit)
    context.emit(STANDING, ev.UnitSet(UnitStatus.ACTIVITY, label), unit)
    context.say(f"{context.board.name_of(unit)} is on {label}.")


def refuse_if_on_incident(context: CommandContext, unit: str) -> None:
    """Refuse a unit that is on an incident."""
    if record := context.board.record_of(unit):
        raise Refused(f"{context.board.name_of(unit)} is on #{record.id}, and must clear it first.")
