"""Makes a center for a scenario from real records, when no center at hand can play them."""

import csv
import io
import json
from collections import Counter
from collections.abc import Iterable, Sequence

from console.center import Center
from console.exercise.scenario_from_log import harmless_words, units_that_failed
from console.model.record import Record
from console.model.roster import IncidentType

MOST_OF_ONE_TYPE = 99  # the most that a type's response can ask for


def can_play(center: Center, calls: Iterable[Record]) -> bool:
    """Return whether a center has every type and unit that a scenario of these calls names."""
    roster = center.roster
    for record in calls:
        if record.kind.code.upper() not in roster.types:
            return False
        if any(unit not in roster.units for unit in units_that_failed(record)):
            return False
    return True


def center_files(calls: Sequence[Record], profile: str, zone: str) -> dict[str, str]:
    """Return the text of each file of a center, by name, from the calls' units and types."""
    settings = {"name": "From real records", "profile": profile, "timezone": zone}
    return {
        "center.toml": "".join(f"{key} = {json.dumps(text)}\n" for key, text in settings.items()),
        "units.csv": _units_table(calls),
        "types.csv": _types_table(calls),
    }


def _units_table(calls: Sequence[Record]) -> str:
    sent = [assignment.unit for record in calls for assignment in record.assignments]
    units = {unit.id: unit for unit in sent}.values()
    rows = [[unit.id, unit.name, unit.type, unit.station or unit.id] for unit in units]
    return _csv_text(["unit", "name", "type", "station"], rows)


def _types_table(calls: Sequence[Record]) -> str:
    kinds = {record.kind.code: record.kind for record in calls}.values()
    rows = []
    for kind in kinds:
        flags = " ".join(sorted(kind.flags))
        rows.append([kind.code, kind.name, kind.service, flags, _usual_response(kind, calls)])
    return _csv_text(["code", "name", "service", "flags", "response"], rows)


def _usual_response(kind: IncidentType, calls: Sequence[Record]) -> str:
    """Return what this type of call was most often sent, such as `2 Engine, 1 Truck`."""
    responses = Counter(
        _response_to(record)
        for record in calls
        if record.kind.code == kind.code and record.assignments
    )
    return max(responses, key=lambda response: responses[response], default="")


def _response_to(record: Record) -> str:
    sent = Counter(assignment.unit.type for assignment in record.assignments)
    parts = []
    for unit_type in sorted(sent):
        count = min(sent[unit_type], MOST_OF_ONE_TYPE)
        parts.append(f"{count} {unit_type}")
    return ", ".join(parts)


def _csv_text(header: list[str], rows: Iterable[list[str]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header)
    for row in rows:
        writer.writerow([harmless_words(cell) for cell in row])
    return text.getvalue()
