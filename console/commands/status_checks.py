"""Calling a crew to ask whether it is well, and what it answers."""

from collections.abc import Iterable

from console.commands.checklist_steps import take_no_answer
from console.commands.context import CommandContext, handles
from console.commands.open_emergencies import open_emergencies
from console.errors import Refused
from console.language.command import Command
from console.model.facts import UNPROMPTED, Fact
from console.model.record import Record
from console.model.roster import Service
from console.procedures.predicates.unit import failed_calls

_MISSED_CALLS_FOR_LATE_CONTACT = 2


@handles("ok", "waive")
def crew_answered(context: CommandContext, command: Command) -> None:
    """Log that each crew is well. `waive` also ends its checks on this call."""
    for unit in command.units:
        record = _record_called_about(context, unit)
        if _answers_late(record, unit):
            context.mark(record, Fact.LATE_CONTACT, unit=unit)
        context.mark(record, Fact.OK, unit=unit)
        context.say(f"{context.board.name_of(unit)} is OK.")
        if command.verb == "waive":
            context.mark(record, Fact.WAIVED, unit=unit)
            context.say(f"No more checks on {record.label}.")
        if any(emergency.unit == unit for emergency in record.emergencies.values()):
            context.say("Its emergency stays open until you `resolve` it.")


def _answers_late(record: Record, unit: str) -> bool:
    assignment = record.units.get(unit)
    if assignment is None or assignment.unit.service != Service.EMS:
        return False
    return failed_calls(assignment) >= _MISSED_CALLS_FOR_LATE_CONTACT


@handles("noans")
def crew_did_not_answer(context: CommandContext, command: Command) -> None:
    """Log an unanswered call to each unit, and move on any prompt that asked for the call."""
    for unit in command.units:
        record = _record_called_about(context, unit)
        prompted = any(unit in prompt.units for prompt in record.prompts.values())
        context.mark(record, Fact.NO_ANSWER, "" if prompted else UNPROMPTED, unit)
        name = context.board.name_of(unit)
        if attempt := failed_calls(record.units.get(unit)):
            context.say(f"No answer from {name}, attempt {attempt}.")
        else:
            context.say(f"No answer from {name}.")
        take_no_answer(context, record, unit)


def _record_called_about(context: CommandContext, unit: str) -> Record:
    """Return the unit's incident, or else the record of its oldest open emergency."""
    if record := context.board.record_of(unit):
        return record
    for opened in open_emergencies(context):
        if opened.emergency.unit == unit:
            return opened.record
    raise Refused(f"{context.board.name_of(unit)} is not on an incident.")


def end_waivers(context: CommandContext, record: Record, units: Iterable[str]) -> None:
    """Start status checks again for any of these units that had waived them."""
    for unit in units:
        assignment = record.units.get(unit)
        if assignment and assignment.holds(Fact.WAIVED):
            context.mark(record, Fact.WAIVED, unit=unit, on=False)
            context.say(f"Status checks on {context.board.name_of(unit)} resume.")
