"""The `neris` export: each incident's dispatch payload for the US fire reporting system."""

import json
from collections.abc import Iterator
from datetime import datetime
from typing import Any, BinaryIO

from console.model.statuses import ClearOutcome
from console.model.transport import LegEnding
from console.reports.formats.neris_location import neris_fields, neris_location
from console.reports.formats.protocol import (
    ExportedCenter,
    ExportedIncident,
    ExportedResponse,
    ExportFormat,
)

EXERCISE_PREFIX = "EXERCISE-"

# The facts that give each tactic time. A profile may also have a fact named after any of them.
_FACTS_OF_TACTIC = {
    "completed_sizeup": ("size-up", "360"),
    "primary_search_begin": (),
    "primary_search_complete": ("all-clear",),
    "water_on_fire": (),
    "fire_knocked_down": (),
    "suppression_complete": (),
    "extrication_complete": (),
}


class NerisFormat(ExportFormat):
    """JSON Lines, with one NERIS dispatch payload on each."""

    # The file leaves the center, and a comment may be about a patient.
    always_withholds_callers = True
    comments_on_request = True

    def write(
        self, center: ExportedCenter, incidents: Iterator[ExportedIncident], out: BinaryIO
    ) -> None:
        """Write a line for each incident."""
        for incident in incidents:
            line = json.dumps(_dispatch_payload(center, incident), default=datetime.isoformat)
            out.write(f"{line}\n".encode())


def _dispatch_payload(center: ExportedCenter, incident: ExportedIncident) -> dict[str, Any]:
    comments = [
        {"timestamp": comment.at, "comment": comment.text}
        for comment in incident.comments
        if comment.text
    ]
    prefix = EXERCISE_PREFIX if center.exercise else ""
    payload = neris_fields(
        incident_number=prefix + incident.number,
        incident_code=incident.type,
        # The desk does not see the phone ring, so the three times of the call are the one it has.
        call_arrival=incident.received,
        call_answered=incident.received,
        call_create=incident.received,
        incident_clear=incident.closed,
        disposition=incident.disposition,
        comments=comments,
        tactic_timestamps=_tactic_times(incident),
        point=_point(incident),
    )
    payload["location"] = neris_location(center, incident)
    payload["unit_responses"] = [_unit_response(response) for response in incident.responses]
    return payload


def _tactic_times(incident: ExportedIncident) -> dict[str, Any]:
    times = {}
    for tactic, facts in _FACTS_OF_TACTIC.items():
        own_name = tactic.replace("_", "-")
        noted = map(incident.fact_times.get, (own_name, *facts))
        times[tactic] = next(filter(None, noted), None)
    return neris_fields(
        command_established=incident.command_established,
        fire_under_control=incident.under_control,
        **times,
    )


def _point(incident: ExportedIncident) -> dict[str, Any]:
    if incident.lat is None or incident.lon is None:
        return {}
    return {"geometry": {"type": "Point", "coordinates": [incident.lon, incident.lat]}}


def _transports(response: ExportedResponse) -> list[dict[str, Any]]:
    """Return a part for each transport. One that changed hospital on the way is still one."""
    transports: list[dict[str, Any]] = []
    set_off = None
    for leg in response.legs:
        set_off = set_off or leg.transporting
        if leg.ending == LegEnding.REDIRECTED:
            continue
        transport = neris_fields(
            hospital_destination=leg.hospital,
            enroute_to_hospital=set_off,
            arrived_at_hospital=leg.at_hospital,
        )
        transports.append(transport)
        set_off = None
    if response.at_patient:
        transports = transports or [{}]
        transports[0]["at_patient"] = response.at_patient
    return transports


def _unit_response(response: ExportedResponse) -> dict[str, Any]:
    if response.outcome == ClearOutcome.FAILED:  # NERIS allows such a unit no times
        return neris_fields(reported_unit_id=response.unit, unable_to_dispatch=True)
    transports = _transports(response)
    turned_back = not (transports or response.on_scene or response.staged)
    return neris_fields(
        reported_unit_id=response.unit,
        staffing=response.staffing,
        dispatch=response.dispatched,
        enroute_to_scene=response.responding,
        staging=response.staged,
        on_scene=response.on_scene,
        canceled_enroute=response.available if turned_back else None,
        unit_clear=response.available,
        med_responses=transports,
    )
