"""A unit's progress through a call."""

from dataclasses import replace

from console.commands.assigning import assign
from console.commands.context import CommandContext, handles
from console.commands.mutual_aid import expect
from console.commands.talkgroups import settle_talkgroup
from console.commands.target import Focus, undoubted_call
from console.commands.transports import for_a_second_unit, remark_on_transport, transport_report
from console.errors import Refused
from console.language.command import Command
from console.language.mentions import calls_described, calls_of_units_in
from console.language.phrases.statuses import HEADING_BACK
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Record
from console.model.state import STANDING
from console.model.statuses import AT_SCENE, WITH_PATIENT, ClearOutcome, UnitStatus
from console.procedures.transport_words import status_words

STATUS_OF_VERB = {
    "resp": UnitStatus.RESPONDING,
    "staged": UnitStatus.STAGED,
    "onscene": UnitStatus.ON_SCENE,
    "trans": UnitStatus.TRANSPORTING,
    "athosp": UnitStatus.AT_HOSPITAL,
    "aoi": UnitStatus.AVAILABLE_ON_INCIDENT,
}
_VERBS_THAT_TAKE_AN_INCIDENT = ("resp", "staged", "onscene", "atpatient")
_SIZE_UP_FACT = "size-up"  # a fact that a profile may define


@handles(*STATUS_OF_VERB)
def change_status(context: CommandContext, command: Command) -> None:
    """Log each unit's new status on its incident, with any staffing, hospital or size-up."""
    if context.cause and (context.selected or 0) > 0:
        command = replace(command, incident=context.selected)  # a checklist's own call
    status = STATUS_OF_VERB[command.verb]
    change = ev.StatusChanged(status)
    if status in WITH_PATIENT:
        change = transport_report(context, command, status)
    units_by_record: dict[int, list[str]] = {}
    for unit in command.units:
        if cover := _cover_reported_on(context, command, unit):
            _log_cover_progress(context, unit, cover, status)
            continue
        record = _incident_of(context, command, unit)
        if status == UnitStatus.RESPONDING and command.at is None:
            _refuse_if_past_responding(record, unit, is_heading_back=command.word == HEADING_BACK)
        context.emit(record, for_a_second_unit(change) if units_by_record else change, unit)
        units_by_record.setdefault(record.id, []).append(unit)

    for record_id, units in units_by_record.items():
        record = context.record(record_id)
        _log_staffing(context, command, record, units)
        _say_status(context, command, record, units, change)
        if status == UnitStatus.ON_SCENE and command.text:
            _log_size_up(context, record, units, command.text)
        elif status in WITH_PATIENT:
            remark_on_transport(context, record, units, change)
        elif "eta" in command.options:
            expect(context, record, units, int(command.options["eta"]))


@handles("atpatient")
def reach_patient(context: CommandContext, command: Command) -> None:
    """Log patient contact. A unit that had not reported its arrival is on scene too."""
    for unit in command.units:
        record = _incident_of(context, command, unit)
        assignment = record.assignment_of(unit)
        assert assignment is not None
        if assignment.status in WITH_PATIENT and command.at is None:
            raise Refused(
                f"{assignment.unit.name} is {assignment.status.spoken}. For its time of contact, "
                f"add @HH:MM. If it is back at the scene, type `onscene {unit}` first."
            )
        if not assignment.at_scene(context.at):
            context.emit(record, ev.StatusChanged(UnitStatus.ON_SCENE), unit)
        context.mark(record, Fact.AT_PATIENT, unit=unit)
        context.say(f"{assignment.unit.name} at the patient{_if_late(context)}, {record.label}.")


def _refuse_if_past_responding(record: Record, unit: str, *, is_heading_back: bool) -> None:
    assignment = record.assignment_of(unit)
    if assignment and assignment.status in WITH_PATIENT and is_heading_back:
        return
    if assignment and assignment.status in AT_SCENE + WITH_PATIENT:
        raise Refused(
            f"{assignment.unit.name} is already {assignment.status.spoken}. "
            "For a transport, name the hospital. For its response time, add @HH:MM.",
            f"trans {unit} ",
        )


# What is reported along with the status


def _log_staffing(
    context: CommandContext, command: Command, record: Record, units: list[str]
) -> None:
    if command.staffing is None:
        return
    crew, extra = command.staffing
    context.emit(record, ev.Staffed(crew, extra, shared_with=tuple(units[1:])), units[0])
    comment = f"{context.names(units)} with {_head_count(command.staffing, units)}"
    context.emit(record, ev.Noted(comment, routine=True))


def _head_count(staffing: tuple[int, int], units: list[str]) -> str:
    crew, extra = staffing
    words = str(crew)
    if extra:
        words += f" plus {extra}"
    if len(units) > 1:
        words += " between them"
    return words


def _owes_staffing(context: CommandContext, record: Record, units: list[str]) -> bool:
    if not context.board.profile_of(record).policy.staffing_required:
        return False
    assignments = [record.assignment_of(unit) for unit in units]
    return any(assignment and not assignment.staffing for assignment in assignments)


def _log_size_up(context: CommandContext, record: Record, units: list[str], size_up: str) -> None:
    context.emit(record, ev.Noted(f"Size-up from {context.names(units)}: {size_up}"))
    if _SIZE_UP_FACT in context.board.profile_of(record).facts:
        context.mark(record, _SIZE_UP_FACT, size_up)


def _say_status(
    context: CommandContext,
    command: Command,
    record: Record,
    units: list[str],
    change: ev.StatusChanged,
) -> None:
    if not context.wants_advice:
        return
    echo = f"{context.names(units)} {status_words(change)}"
    if command.staffing is not None:
        echo += f" with {_head_count(command.staffing, units)}"
    elif change.status == UnitStatus.RESPONDING and _owes_staffing(context, record, units):
        echo += " (staffing?)"
    context.say(f"{echo}{_if_late(context)}, {record.label}.")


def _if_late(context: CommandContext) -> str:
    if context.at < context.now:
        return f" at {context.board.clock(context.at)} (late entry)"
    return ""


# A unit on its way to cover a station


def _cover_reported_on(context: CommandContext, command: Command, unit: str) -> ev.UnitSet | None:
    """Return the unit's cover posting, if the status is about that and not about a call."""
    if command.incident is not None or context.board.record_of(unit):
        return None
    if STATUS_OF_VERB[command.verb] not in (UnitStatus.RESPONDING, UnitStatus.ON_SCENE):
        return None
    posting = context.board.posting(unit)
    if posting and posting.status == UnitStatus.COVERING:
        return posting
    return None


def _log_cover_progress(
    context: CommandContext, unit: str, cover: ev.UnitSet, status: UnitStatus
) -> None:
    arrived = status == UnitStatus.ON_SCENE
    context.emit(STANDING, replace(cover, arrived=arrived), unit)
    where = "at" if arrived else "on its way to"
    context.say(f"{context.board.name_of(unit)} is {where} station {cover.detail}.")


# Which incident a status belongs to


def _incident_of(context: CommandContext, command: Command, unit: str) -> Record:
    """Return the incident that a status belongs to. A unit that is not on it is added to it."""
    if earlier := _incident_at_the_time(context, command, unit):
        _warn_if_still_released(context, earlier, unit)
        return earlier
    present = context.board.record_of(unit)
    if present and command.incident in (None, present.id):
        return context.checked(present, command)

    name = context.board.name_of(unit)
    replaced_on = _replaced_on(context, unit)
    record = replaced_on if command.incident is None else context.incident(command)
    if record is None:
        raise _not_on_an_incident(context, command, unit)
    if present and present.units[unit].status != UnitStatus.AVAILABLE_ON_INCIDENT:
        raise Refused(f"{name} is on {present.label}. `move {unit} {record.label}` takes it.")
    if record is replaced_on:
        assign(context, record, unit, "responded late")
        context.mark(record, Fact.LATE_RESPONSE, unit=unit)
    else:
        assign(context, record, unit, "self-dispatched", self_dispatched=True)
        context.say(f"{name} was not sent: it is added to {record.label} as self-dispatched.")
    settle_talkgroup(context, record)
    return record


def _not_on_an_incident(context: CommandContext, command: Command, unit: str) -> Refused:
    fix = ""
    if command.verb in _VERBS_THAT_TAKE_AN_INCIDENT:
        fix = _self_dispatch_fix(context, command, unit)
    name = context.board.name_of(unit)
    return Refused(
        f"{name} is not on an incident. If it went by itself, add the incident's number.", fix
    )


def _self_dispatch_fix(context: CommandContext, command: Command, unit: str) -> str:
    """Return the line with its call named, or nothing if there is any doubt which call that is."""
    words = f"{command.text} {command.remark}".strip()
    described = calls_described(words, context.lexicon) | calls_of_units_in(words, context.lexicon)
    described.update(command.mentioned, *command.implied)
    focus = Focus(context.selected, context.prompt)
    number = undoubted_call(context.board, focus, described)
    if number is None:
        return ""
    if words or command.staffing or command.at is not None or len(command.units) > 1:
        return f"#{number} {command.line}"
    return f"{command.verb} {unit} #{number}"


def _warn_if_still_released(context: CommandContext, record: Record, unit: str) -> None:
    """Warn that a late entry gives a unit its time, and does not put it back on the call."""
    past = record.assignment_of(unit)
    assert past is not None
    was_called_off = past.outcome != ClearOutcome.FINISHED
    if was_called_off or record.closed is None:
        context.warn(f"{past.unit.name} is STILL RELEASED from {record.label}.")


def _incident_at_the_time(context: CommandContext, command: Command, unit: str) -> Record | None:
    """For a late entry, return the call that the unit was on then and has since cleared."""
    if command.at is None:
        return None
    if command.incident is None:
        candidates = list(context.board.state.records.values())
    else:
        candidates = [context.record(command.incident)]
    for record in candidates:
        past = record.assignment_of(unit)
        if past is None or past.cleared is None:
            continue
        if past.dispatched <= context.at < past.cleared:
            can_rejoin = past.outcome == ClearOutcome.FAILED and record.closed is None
            return None if can_rejoin else record
    return None


def _replaced_on(context: CommandContext, unit: str) -> Record | None:
    """Return the open call that this unit last left, if it left it by being replaced."""
    history = []
    for record in context.board.state.records.values():
        if assignment := record.assignment_of(unit):
            history.append((assignment, record))
    if not history:
        return None
    latest, record = max(history, key=lambda pair: pair[0].seq)
    if latest.outcome == ClearOutcome.FAILED and record.closed is None:
        return record
    return None
