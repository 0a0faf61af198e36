"""The `json` export: one document with every incident, its callers, responses and log."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from datetime import datetime
from typing import BinaryIO

from console.reports.formats.named_values import incident_values, response_values
from console.reports.formats.protocol import (
    ExportedCenter,
    ExportedIncident,
    ExportedLogLine,
    ExportedResponse,
    ExportFormat,
)


class JsonFormat(ExportFormat):
    """One JSON object, with each incident on a line of its own."""

    def write(
        self, center: ExportedCenter, incidents: Iterator[ExportedIncident], out: BinaryIO
    ) -> None:
        """Write the document piece by piece, so that only one incident is ever in memory."""
        about = {"center": center.name, "timezone": center.timezone, "exercise": center.exercise}
        opening = json.dumps(about).removesuffix("}")
        out.write(f'{opening}, "incidents": ['.encode())
        separator = "\n"
        for incident in incidents:
            line = json.dumps(_incident_object(incident), default=datetime.isoformat)
            out.write(f"{separator}{line}".encode())
            separator = ",\n"
        out.write(b"\n]}\n")


def _incident_object(incident: ExportedIncident) -> dict[str, object]:
    callers = [
        {"name": caller.name, "phone": caller.phone, "apartment": caller.apartment}
        for caller in incident.callers
    ]
    return {
        **incident_values(incident),
        "flags": incident.flags,  # a list here, where a table has them in one cell
        "status": incident.status,
        "command": incident.command,
        "talkgroup": incident.talkgroup,
        "linked": incident.linked,
        "callers": callers,
        "comments": [comment.text for comment in incident.comments],
        "responses": [_response_object(response) for response in incident.responses],
        "log": [_log_line_object(line) for line in incident.log],
    }


def _response_object(response: ExportedResponse) -> dict[str, object]:
    return {**response_values(response), "legs": [asdict(leg) for leg in response.legs]}


def _log_line_object(line: ExportedLogLine) -> dict[str, object]:
    return {
        "at": line.at,
        "entered": line.entered,
        "operator": line.operator,
        "position": line.position,
        "event": line.event,
        "unit": line.unit,
        "text": line.text,
        "struck": line.struck,
    }
