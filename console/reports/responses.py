"""An incident and its unit responses as named values, which every export shares."""

from console.model.record import Assignment, Record
from console.reports.intervals import travel_s, turnout_s

Value = str | int | float | None  # only a time is a float
_MOMENTS = {
    "responding": "responding",
    "staged": "staged",
    "on_scene": "arrived",
    "transporting": "transporting",
    "at_hospital": "at-hospital",
}
UNIT_TIMES = ("dispatched", *_MOMENTS, "available")
TIMES = ("received", *UNIT_TIMES, "closed")
COLUMNS = (
    *("incident", "number", "type", "type_name", "location", "unit", *TIMES),
    *("turnout_s", "travel_s", "outcome", "staffing", "hospital", "disposition"),
    *("unit_type", "station", "company", "unit_service", "unit_role"),
    *("service", "flags", "box", "first_due", "municipality", "exercise"),
)


def incident_values(record: Record) -> dict[str, Value]:
    return {
        "incident": record.id,
        "number": record.number,
        "type": record.kind.code,
        "type_name": record.kind.name,
        "service": record.kind.service,
        "flags": " ".join(sorted(record.kind.flags)),
        "location": record.location,
        "box": record.place.box,
        "first_due": record.first_due,
        "municipality": record.area.municipality if record.area else "",
        "received": record.received,
        "closed": record.closed,
        "disposition": record.disposition,
    }


def unit_times(assignment: Assignment) -> dict[str, float | None]:
    """A time that was never given stays empty."""
    moments = {column: assignment.time_of(moment) for column, moment in _MOMENTS.items()}
    return {"dispatched": assignment.dispatched, **moments, "available": assignment.cleared}


def staffing(assignment: Assignment) -> int | None:
    """Unknown where one figure was given for several units."""
    given = assignment.staffing
    return given.crew if given and not given.shared_with else None


def response_values(assignment: Assignment) -> dict[str, Value]:
    unit = assignment.unit
    return {
        "unit": unit.id,
        "unit_type": unit.type,
        "unit_service": unit.service,
        "unit_role": unit.role,
        "station": unit.station,
        "company": unit.company,
        **unit_times(assignment),
        "turnout_s": turnout_s(assignment),
        "travel_s": travel_s(assignment),
        "outcome": assignment.outcome,
        "staffing": staffing(assignment),
        "hospital": assignment.hospital,
    }
