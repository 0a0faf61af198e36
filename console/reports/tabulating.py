"""Works out an incident's rows in the tables from its record. See `TABLE_RULES` before editing."""

from enum import StrEnum
from itertools import groupby

from console.log.record_tables import CorrectionRow, IncidentRow, PromptRow, ResponseRow, TableRows
from console.model import events as ev
from console.model.events import Entry
from console.model.facts import Fact
from console.model.record import Record
from console.model.transport import first_journey
from console.reports import intervals
from console.reports.prompt_outcomes import PromptHistory, on_the_corrected_clock, prompt_histories
from console.reports.responses import staffing, unit_times

_REPLACEMENT_PROMPT_KIND = "replace"  # asks for another unit in place of one that is silent
_UNIT_REPORTS = (ev.Dispatched, ev.StatusChanged, ev.Cleared)


class CorrectionKind(StrEnum):
    """What a correction did. The values are stored."""

    UNDO = "undo"
    MERGE = "merge"
    IN_ERROR = "entered in error"
    TYPE = "type changed"
    LOCATION = "location changed"
    REOPENED = "reopened"
    STRUCK = "comment struck"
    LATE = "time entered late"


_KIND_OF_EVENT: dict[type[ev.Event], CorrectionKind] = {
    ev.Undone: CorrectionKind.UNDO,
    ev.Retyped: CorrectionKind.TYPE,
    ev.Readdressed: CorrectionKind.LOCATION,
    ev.Reopened: CorrectionKind.REOPENED,
    ev.NoteStruck: CorrectionKind.STRUCK,
}


def is_counted(record: Record) -> bool:
    """Return whether a record is a call in its own right: not merged, nor entered in error."""
    return not record.merged_into and not record.entered_in_error


def tabulate(record: Record) -> TableRows:
    """Return an incident's rows. A merged call or one entered in error has only corrections."""
    rows = TableRows(corrections=_correction_rows(record))
    if not is_counted(record):
        return rows
    prompts = prompt_histories(record)
    rows.incidents.append(incident_row(record))
    rows.responses += response_rows(record, prompts)
    rows.prompts += [_prompt_row(record, prompt) for prompt in prompts]
    return rows


def incident_row(record: Record) -> IncidentRow:
    """Return a call's own row."""
    sent = intervals.first_sent(record)
    dispatched = sent.dispatched if sent else None
    first_in = next(iter(intervals.in_order_of_arrival(record)), None)
    arrived = first_in.time_of(Fact.ARRIVED) if first_in else None
    return IncidentRow(
        incident=record.id,
        number=record.number,
        type=record.kind.code,
        type_name=record.kind.name,
        service=str(record.kind.service),
        flags=" ".join(sorted(record.kind.flags)),
        priority=record.priority,
        location=record.location,
        lat=record.place.lat,
        lon=record.place.lon,
        box=record.place.box,
        first_due=record.first_due,
        municipality=record.area.municipality if record.area else "",
        aid_for=record.aid_for,
        received=record.received,
        dispatched=dispatched,
        arrived=arrived,
        working=record.time_of(Fact.WORKING),
        closed=record.closed,
        disposition=record.disposition,
        taken_by=record.entries[0].operator,
        dispatched_by=_operator_of(record, sent.seq) if sent else "",
        first_unit=first_in.unit.id if first_in else "",
        processing_s=intervals.processing_s(record),
        first_travel_s=intervals.travel_s(first_in) if first_in else None,
        first_arrival_s=intervals.seconds_between(dispatched, arrived),
        total_response_s=intervals.seconds_between(record.processing_from, arrived),
        full_alarm_s=intervals.full_alarm_s(record),
    )


def _operator_of(record: Record, seq: int) -> str:
    """Return who sent a unit. Whoever merged two calls did not send the units that came along."""
    [sending] = [entry for entry in record.entries if entry.seq == seq]
    events = [entry.event for entry in record.entries if entry.batch == sending.batch]
    return "" if any(isinstance(event, ev.Merged) for event in events) else sending.operator


def response_rows(record: Record, prompts: list[PromptHistory]) -> list[ResponseRow]:
    """Return a row for each time that a unit was sent, in order."""
    overdue = _overdue_responses(record, prompts)
    rows = []
    for assignment in record.assignments:
        unit = assignment.unit
        times = unit_times(assignment)
        row = ResponseRow(
            response=assignment.seq,
            incident=record.id,
            unit=unit.id,
            unit_type=unit.type,
            unit_service=str(unit.service),
            unit_role=str(unit.role),
            station=unit.station,
            company=unit.company,
            dispatched=assignment.dispatched,
            responding=times["responding"],
            on_scene=times["on_scene"],
            transporting=times["transporting"],
            at_hospital=times["at_hospital"],
            available=times["available"],
            turnout_s=intervals.turnout_s(assignment),
            travel_s=intervals.travel_s(assignment),
            outcome=str(assignment.outcome),
            overdue=int(assignment.seq in overdue),
            staffing=staffing(assignment),
            hospital=first_journey(assignment.legs).hospital,
        )
        rows.append(row)
    return rows


def _overdue_responses(record: Record, prompts: list[PromptHistory]) -> set[int]:
    """Return the seqs of the dispatches that a replacement prompt was about."""
    overdue: set[int] = set()
    for prompt in prompts:
        if prompt.raised.kind == _REPLACEMENT_PROMPT_KIND:
            latest = {each.unit.id: each.seq for each in record.assignments if each.seq < prompt.id}
            overdue.update(latest[unit] for unit in prompt.raised.keys.values() if unit in latest)
    return overdue


def _prompt_row(record: Record, prompt: PromptHistory) -> PromptRow:
    raised = prompt.raised
    return PromptRow(
        prompt=prompt.id,
        incident=record.id,
        rule=raised.rule,
        kind=raised.kind,
        title=raised.title,
        units=" ".join(dict.fromkeys(filter(None, raised.keys.values()))),
        due=prompt.due,
        attended=prompt.attended,
        ended=prompt.ended,
        marks_missed=prompt.marks_missed,
        position=prompt.position,
        operator=prompt.operator,
        attended_by=prompt.attended_by,
    )


def _correction_rows(record: Record) -> list[CorrectionRow]:
    rows: dict[int, CorrectionRow] = {}
    for batch, grouped in groupby(on_the_corrected_clock(record), key=lambda entry: entry.batch):
        entries = list(grouped)
        if kind := _kind_of_correction(record, entries):
            rows[batch] = CorrectionRow(
                incident=record.id,
                batch=batch,
                number=record.number,
                received=record.received,
                entered=entries[0].entered,
                operator=entries[0].operator,
                kind=kind.value,
            )
    return list(rows.values())


def _kind_of_correction(record: Record, entries: list[Entry]) -> CorrectionKind | None:
    """Return what one command corrected, if anything. A merge is counted on the duplicate."""
    for entry in entries:
        match entry.event:
            case ev.CallReceived():
                return None
            case ev.Merged(source=source):
                return CorrectionKind.MERGE if source == record.id else None
            case ev.Closed(in_error=True):
                return CorrectionKind.IN_ERROR
            case event if type(event) in _KIND_OF_EVENT:
                return _KIND_OF_EVENT[type(event)]
    is_late = any(entry.late and isinstance(entry.event, _UNIT_REPORTS) for entry in entries)
    return CorrectionKind.LATE if is_late else None
