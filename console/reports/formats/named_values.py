"""Incidents and responses as values under their public names, which CSV, xlsx and JSON share."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from datetime import datetime

from console.reports.formats.protocol import ExportedCenter, ExportedIncident, ExportedResponse
from console.reports.responses import COLUMNS

ExportValue = str | int | float | datetime | None


def incident_values(incident: ExportedIncident) -> dict[str, ExportValue]:
    """Return the values that every row of one incident has in common."""
    return {
        "incident": incident.incident,
        "number": incident.number,
        "type": incident.type,
        "type_name": incident.type_name,
        "service": incident.service,
        "flags": " ".join(incident.flags),
        "location": incident.location,
        "box": incident.box,
        "first_due": incident.first_due,
        "municipality": incident.municipality,
        "received": incident.received,
        "closed": incident.closed,
        "disposition": incident.disposition,
        "aid_for": incident.aid_for,
        "lat": incident.lat,
        "lon": incident.lon,
    }


def response_values(response: ExportedResponse) -> dict[str, ExportValue]:
    """Return the values that belong to one unit's response."""
    return {
        "unit": response.unit,
        "unit_type": response.unit_type,
        "unit_service": response.unit_service,
        "unit_role": response.unit_role,
        "station": response.station,
        "company": response.company,
        "dispatched": response.dispatched,
        "responding": response.responding,
        "staged": response.staged,
        "on_scene": response.on_scene,
        "transporting": response.transporting,
        "at_hospital": response.at_hospital,
        "available": response.available,
        "turnout_s": response.turnout_s,
        "travel_s": response.travel_s,
        "outcome": response.outcome,
        "staffing": response.staffing,
        "hospital": response.hospital,
        "at_patient": response.at_patient,
        "patients": response.patients,
        "patient_priority": response.patient_priority,
        "start_miles": response.start_miles,
        "end_miles": response.end_miles,
        "leg_count": len(response.legs),
        "legs": _legs_in_one_cell(response),
        "clear_reason": response.clear_reason,
    }


def _legs_in_one_cell(response: ExportedResponse) -> str:
    """Return the legs as JSON, if there are more than the row's other cells can tell."""
    if len(response.legs) <= 1:
        return ""
    return json.dumps([asdict(leg) for leg in response.legs], default=datetime.isoformat)


def table_rows(
    center: ExportedCenter, incidents: Iterable[ExportedIncident]
) -> Iterator[list[ExportValue]]:
    """Yield a row of `COLUMNS` for each response. A call with no response has one with no unit."""
    for incident in incidents:
        shared = incident_values(incident)
        shared["exercise"] = "yes" if center.exercise else ""
        rows = [shared | response_values(response) for response in incident.responses]
        for values in rows or [shared]:
            yield [values.get(column) for column in COLUMNS]
