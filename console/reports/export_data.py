"""Copies a call into the plain data that export formats are given.

Whatever the tables have a column for comes from its rows, and only the rest from its record.
"""

from datetime import datetime, timezone

from console.log.record_tables import ResponseRow
from console.model.events import Marked
from console.model.facts import Fact
from console.model.record import Assignment, Record
from console.model.transport import Leg, first_journey
from console.pages.narrate import LogLine, log_lines
from console.reports.archive import Archive
from console.reports.formats.protocol import (
    ExportedCaller,
    ExportedComment,
    ExportedIncident,
    ExportedLeg,
    ExportedLogLine,
    ExportedResponse,
)
from console.reports.table_keeping import TabulatedCall


def with_words_of(censored: Record, call: TabulatedCall) -> TabulatedCall:
    """Return a call with a censored record, whose words replace all that was typed in its rows."""
    incident = call.incident._replace(
        location=censored.location, disposition=censored.disposition, aid_for=censored.aid_for
    )
    responses = [
        row._replace(hospital=first_journey(assignment.legs).hospital)
        for row, assignment in zip(call.responses, censored.assignments, strict=True)
    ]
    return TabulatedCall(incident, responses, censored)


def exported_incident(archive: Archive, call: TabulatedCall) -> ExportedIncident:
    """Return an incident as public data, which holds none of the engine's own types."""
    row = call.incident
    record = call.record
    responses = [
        _response(archive, response, assignment)
        for response, assignment in zip(call.responses, record.assignments, strict=True)
    ]
    callers = [
        ExportedCaller(name=caller.name, phone=caller.phone, apartment=caller.apartment)
        for caller in record.callers
    ]
    comments = [
        ExportedComment(at=_time(archive, note.at), text=note.text)
        for note in record.notes
        if not note.struck
    ]
    # Command that has been passed or ended was still established, but a fire can flare up again.
    command_established = record.time_of(Fact.COMMAND)
    under_control = record.time_of(Fact.UNDER_CONTROL) if record.holds(Fact.UNDER_CONTROL) else None
    return ExportedIncident(
        incident=row.incident,
        number=row.number,
        type=row.type,
        type_name=row.type_name,
        service=row.service,
        flags=tuple(row.flags.split()),
        location=row.location,
        premises=record.place.name,
        cross_streets=record.place.cross_streets,
        box=row.box,
        first_due=row.first_due,
        municipality=row.municipality,
        received=_time(archive, row.received),
        command_established=_time_if_known(archive, command_established),
        under_control=_time_if_known(archive, under_control),
        closed=_time_if_known(archive, row.closed),
        disposition=row.disposition,
        status=str(record.status),
        command=record.command,
        talkgroup=record.talkgroup,
        callers=tuple(callers),
        comments=tuple(comments),
        responses=tuple(responses),
        fact_times=_fact_times(archive, record),
        linked=tuple(record.linked_calls.values()),
        log=tuple(_log_line(archive, line) for line in log_lines(record)),
        aid_for=row.aid_for,
        lat=row.lat,
        lon=row.lon,
    )


def _fact_times(archive: Archive, record: Record) -> dict[str, datetime]:
    marked = [entry.event.name for entry in record.entries if isinstance(entry.event, Marked)]
    firsts = {str(fact): record.first(fact) for fact in marked if record.holds(fact)}
    return {fact: _time(archive, moment.at) for fact, moment in firsts.items() if moment}


def _response(archive: Archive, row: ResponseRow, assignment: Assignment) -> ExportedResponse:
    journey = first_journey(assignment.legs)
    return ExportedResponse(
        unit=row.unit,
        unit_type=row.unit_type,
        unit_service=row.unit_service,
        unit_role=row.unit_role,
        station=row.station,
        company=row.company,
        dispatched=_time(archive, row.dispatched),
        responding=_time_if_known(archive, row.responding),
        staged=_time_if_known(archive, assignment.time_of(Fact.STAGED)),
        on_scene=_time_if_known(archive, row.on_scene),
        transporting=_time_if_known(archive, row.transporting),
        at_hospital=_time_if_known(archive, row.at_hospital),
        available=_time_if_known(archive, row.available),
        turnout_s=row.turnout_s,
        travel_s=row.travel_s,
        outcome=row.outcome,
        staffing=row.staffing,
        hospital=row.hospital,
        patients=journey.patients,
        patient_priority=journey.priority,
        start_miles=journey.start_miles,
        end_miles=journey.end_miles,
        at_patient=_time_if_known(archive, assignment.time_of(Fact.AT_PATIENT)),
        legs=tuple(_leg(archive, leg) for leg in assignment.legs),
        clear_reason=assignment.clear_reason,
    )


def _leg(archive: Archive, leg: Leg) -> ExportedLeg:
    return ExportedLeg(
        hospital=leg.hospital,
        transporting=_time_if_known(archive, leg.left),
        at_hospital=_time_if_known(archive, leg.arrived),
        back_on_scene=_time_if_known(archive, leg.back),
        ending=str(leg.ending),
        patients=leg.patients,
        patient_priority=leg.priority,
        start_miles=leg.start_miles,
        end_miles=leg.end_miles,
    )


def _log_line(archive: Archive, line: LogLine) -> ExportedLogLine:
    entry = line.entry
    at = _time(archive, entry.at)
    return ExportedLogLine(
        at=at,
        entered=at if entry.entered == entry.at else _time(archive, entry.entered),
        operator=entry.operator,
        position=entry.position,
        event=entry.event.type,
        unit=entry.unit,
        text=line.text,
        struck=line.struck,
    )


def _time(archive: Archive, at: float) -> datetime:
    """Return a local time with a fixed offset.

    Python subtracts two times of one named zone by their wall clocks, which is an hour out across
    a change of the clocks. With fixed offsets, a plug-in's arithmetic is always right.
    """
    local = archive.local(at)
    offset = local.utcoffset()
    assert offset is not None
    return local.astimezone(timezone(offset))


def _time_if_known(archive: Archive, at: float | None) -> datetime | None:
    return None if at is None else _time(archive, at)
