"""The JSON records that scripts read, one to a line. Fields are only ever added."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from console.desk.desk import Desk
from console.desk.log_writer import KEEP_CLOSED_S, MILLISECONDS
from console.desk.result import Result
from console.desk.schedule import PromptChange
from console.desk.shift_json import location_json, messages_json, overflow_json
from console.model.address import PartKind
from console.model.record import Record
from console.procedures.badges import badges
from console.procedures.hospitals import Diversion, diversions
from console.procedures.prompts import PromptView, Timer
from console.procedures.triage import low_types
from console.procedures.whereabouts import crew_of

Json = dict[str, Any]


def stamp(desk: Desk, at: float) -> str:
    """Return a time in ISO 8601, to the second, with the center's offset."""
    return desk.board.local(round(at, MILLISECONDS)).isoformat(timespec="seconds")


def command_output(desk: Desk, result: Result) -> Iterator[Json]:
    """Yield all that one command prints: what fell due first, its result, and what it raised."""
    for change in result.earlier:
        yield change_json(desk, change)
    yield result_json(desk, result)
    for change in result.changes:
        yield change_json(desk, change)
    if result.ok and result.verb == "board":
        yield board_json(desk)


def result_json(desk: Desk, result: Result) -> Json:
    """Return the `result` record of a command."""
    fields: Json = {
        "type": "result",
        "at": stamp(desk, result.at),
        "command": result.command,
        "ok": result.ok,
        "message": result.message,
        "incident": result.incident,
    }
    if result.fix:
        fields["fix"] = result.fix
    if result.read_aloud:
        fields["script"] = result.read_aloud
    if result.page and result.verb != "board":
        fields["text"] = result.page.as_text()
    return fields


def change_json(desk: Desk, change: PromptChange) -> Json:
    """Return the `prompt`, `prompt-updated` or `prompt-closed` record of a change."""
    if change.prompt:
        return prompt_json(desk, change.prompt)
    return {
        "type": change.type,
        "at": stamp(desk, change.at),
        "id": change.id,
        "reason": change.reason,
    }


def prompt_json(desk: Desk, prompt: PromptView) -> Json:
    """Return the `prompt` record of an open prompt."""
    return {
        "type": "prompt",
        "at": stamp(desk, prompt.raised),
        "id": prompt.id,
        "kind": prompt.kind,
        "incident": prompt.incident,
        "units": list(prompt.units),
        "offer": list(prompt.offer),
        "steps": list(prompt.step_keys),
        "text": " ".join([prompt.text, *prompt.remarks]),
        "source": prompt.source,
        "title": prompt.title,
        "due": stamp(desk, prompt.due),
    }


def board_json(desk: Desk) -> Json:
    """Return the `board` record: every unit, recent incident, open prompt and running timer."""
    now = desk.now()
    return {
        "type": "board",
        "at": stamp(desk, now),
        "mode": desk.state.mode,
        "diversions": [diversion_json(desk, each) for each in diversions(desk.state, now)],
        "units": [unit_json(desk, unit) for unit in desk.board.fleet.units],
        "incidents": [incident_json(desk, record) for record in _recent_incidents(desk, now)],
        "prompts": [prompt_json(desk, prompt) for prompt in desk.prompts()],
        "timers": [_timer_json(desk, timer) for timer in desk.timers()],
        "messages": messages_json(desk.board, partial(stamp, desk)),
        "overflow": overflow_json(desk.board),
        "low": [count.name for count in low_types(desk.board)],
    }


def _recent_incidents(desk: Desk, now: float) -> Iterator[Record]:
    for _, record in sorted(desk.state.records.items()):
        if record.is_incident and (record.closed is None or now - record.closed <= KEEP_CLOSED_S):
            yield record


def unit_json(desk: Desk, unit: str) -> Json:
    """Return one of the `board` record's units."""
    state = desk.board.status_of(unit)
    fields: Json = {
        "unit": unit,
        "status": str(state.status),
        "incident": state.incident,
        "location": location_json(desk.board, unit, partial(stamp, desk)),
        "crew": list(crew_of(desk.board, unit)),
    }
    assignment = desk.board.assignment_of(unit)
    if assignment and assignment.eta is not None:
        fields["eta"] = stamp(desk, assignment.eta)
    return fields


def incident_json(desk: Desk, record: Record) -> Json:
    """Return one of the `board` record's incidents."""
    return {
        "incident": record.id,
        "number": record.number,
        "type": record.kind.code,
        "location": record.location,
        "status": record.status.value,
        "command": record.command or None,
        "talkgroup": record.talkgroup or None,
        "units": list(record.units),
        "comments": record.comments,
        "box": record.place.box or None,
        "aid_for": record.aid_for or None,
        "badges": badges(desk.board, record),
        "tasks": {key: task.status.value for key, task in record.tasks.items()},
        "hazards": list(record.place.hazards),
        "merged_into": record.merged_into or None,
        "linked": list(record.linked_calls),
        "priority": record.priority,
        "needs": record.needed_types,
        "queued_for": [need.queued_for for need in record.needs if need.queued_for],
        "scheduled_for": _scheduled_time(desk, record),
        "destination": record.destination or None,
        "address": _address_json(record),
        "lat": record.place.lat,
        "lon": record.place.lon,
    }


def _scheduled_time(desk: Desk, record: Record) -> str | None:
    if record.scheduled_for is None or record.closed is not None:
        return None
    return stamp(desk, record.scheduled_for)


def _address_json(record: Record) -> Json:
    address = record.address
    area_town = record.area.municipality if record.area else ""
    apartment = address.part(PartKind.APARTMENT, PartKind.UNIT, PartKind.SUITE, PartKind.LOT)
    from_callers = next((caller.apartment for caller in record.callers if caller.apartment), None)
    return {
        "place": address.place_name or None,
        "house": address.house.text if address.house else None,
        "street": address.street.text if address.street else None,
        "cross_streets": [street.text for street in address.cross_streets],
        "mile": address.mile,
        "travel": address.travel.value if address.travel else None,
        "apartment": apartment.value if apartment else from_callers,
        "parts": [part.text for part in address.building_parts],
        "municipality": address.municipality or area_town or None,
        "remark": address.remark or None,
    }


def diversion_json(desk: Desk, diversion: Diversion) -> Json:
    """Return one of the `board` record's diversions."""
    return {
        "hospital": diversion.hospital,
        "until": stamp(desk, diversion.until),
        "reason": diversion.reason,
    }


def _timer_json(desk: Desk, timer: Timer) -> Json:
    return {
        "kind": timer.kind,
        "incident": timer.incident,
        "units": list(timer.units),
        "due": stamp(desk, timer.due),
    }
