"""An incident as the dispatch payload of NERIS, the US fire reporting system."""

import re
from typing import Any

from console.model.record import Assignment, Record
from console.reports.archive import Archive
from console.reports.responses import staffing, unit_times

MAX_TEXT_CHARS = 255
_NUMBER_AND_STREET = re.compile(r"(\d{1,6})([A-Za-z])?\s+(?!block\b)([^,/&(]+)", re.ASCII | re.I)
_TACTICS = {"command_established": "command", "fire_under_control": "under-control"}


def _given(**fields: Any) -> dict[str, Any]:
    """NERIS takes no empty text, and none that is long."""
    return {
        name: value[:MAX_TEXT_CHARS] if isinstance(value, str) else value
        for name, value in fields.items()
        if value not in (None, "", [], {})
    }


def dispatch_payload(archive: Archive, record: Record) -> dict[str, Any]:
    # The desk does not see the phone ring, so the three times of the call are the one it has.
    received = archive.stamp(record.received)
    tactics = {
        name: archive.stamp(record.time_of(fact))
        for name, fact in _TACTICS.items()
        if _stands(record, fact)
    }
    notes = [note for note in record.notes if note.text and not note.struck]
    return _given(
        incident_number=record.number,
        incident_code=record.kind.code,
        call_arrival=received,
        call_answered=received,
        call_create=received,
        incident_clear=archive.stamp(record.closed),
        disposition=record.disposition,
        comments=[{"timestamp": archive.stamp(note.at), "comment": note.text} for note in notes],
        tactic_timestamps=tactics,
    ) | {
        "location": _location(record),
        "unit_responses": [_response(archive, assignment) for assignment in record.assignments],
    }


def _stands(record: Record, fact: str) -> bool:
    """Command that has been passed or ended was still established."""
    return fact in record.moments if fact == "command" else record.holds(fact)


def _location(record: Record) -> dict[str, Any]:
    parts = _NUMBER_AND_STREET.match(record.location)
    return _given(
        number=int(parts[1]) if parts else None,
        number_suffix=parts and parts[2],
        street=parts and parts[3].strip(),
        site=record.place.name,
        incorporated_municipality=record.area and record.area.municipality,
        additional_info=record.location,
    )


def _response(archive: Archive, assignment: Assignment) -> dict[str, Any]:
    times = {name: archive.stamp(at) for name, at in unit_times(assignment).items()}
    transport = _given(
        hospital_destination=assignment.hospital,
        enroute_to_hospital=times["transporting"],
        arrived_at_hospital=times["at_hospital"],
    )
    failed = assignment.outcome == "failed"
    turned_back = not (failed or transport or times["on_scene"] or times["staged"])
    return _given(
        reported_unit_id=assignment.unit.id,
        staffing=staffing(assignment),
        unable_to_dispatch=failed or None,
        dispatch=times["dispatched"],
        enroute_to_scene=times["responding"],
        staging=times["staged"],
        on_scene=times["on_scene"],
        canceled_enroute=times["available"] if turned_back else None,
        unit_clear=times["available"],
        med_responses=[transport] * bool(transport),
    )
