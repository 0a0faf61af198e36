"""The `board` record as one token may see it. A field is left out unless it is named here."""

from collections import defaultdict

from console.desk.desk import Desk
from console.desk.json_lines import Json, diversion_json, incident_json, stamp, unit_json
from console.language.lexicon import HOSPITAL_ROLE
from console.log.access import AccessToken
from console.model.actor import Role
from console.model.events import Entry
from console.model.record import Record
from console.model.shift_events import CrewMessageLogged, DeskMessageSent
from console.model.statuses import NORMAL_MODE
from console.procedures.board import Board
from console.procedures.desk_messages import messages_from, readers_of
from console.procedures.hospitals import diversion_of, diversions
from console.procedures.scene import why_not_secure
from console.service.crews.steps import stage_of, steps_of
from console.service.crews.tokens import units_of

CHAT_KEPT_S = 24 * 3600
MOST_CHAT_LINES = 60
MOST_COMMENTS = 200
_INCIDENT_FIELDS = (
    *("incident", "number", "type", "location", "status", "command", "talkgroup", "units"),
    *("box", "badges", "hazards", "priority", "destination", "address"),
)


def scoped_board(desk: Desk, token: AccessToken) -> Json:
    """Return the board with only the token's own units, and the calls that they are on."""
    board = desk.board
    units = units_of(token, board)
    calls = {record.id: record for unit in units if (record := board.record_of(unit))}
    has_chat = token.role in (Role.CREW, Role.OFFICER)
    view = {
        "type": "board",
        "at": stamp(desk, desk.now()),
        "center": desk.center.name,
        "access": {"id": token.id, "role": token.role.value, "name": token.name},
        "units": [_unit(desk, unit, with_chat=has_chat) for unit in units],
        "incidents": [_incident(desk, record) for record in calls.values()],
        "prompts": [],
        "timers": [],
    }
    return view | _center_wide(desk) if units else view


def _center_wide(desk: Desk) -> Json:
    now = desk.now()
    mode = desk.board.profile.modes.get(desk.state.mode)
    contacts = desk.board.contacts().values()
    return {
        "mode": desk.state.mode,
        "mode_label": mode.label if mode and desk.state.mode != NORMAL_MODE else None,
        "diversions": [diversion_json(desk, each) for each in diversions(desk.state, now)],
        "hospitals": [
            {
                "key": contact.key.upper(),
                "name": contact.name,
                "on_divert": diversion_of(desk.state, contact.key, now) is not None,
            }
            for contact in contacts
            if contact.role == HOSPITAL_ROLE
        ],
    }


def _unit(desk: Desk, unit: str, *, with_chat: bool) -> Json:
    board = desk.board
    state = board.status_of(unit)
    return unit_json(desk, unit) | {
        "name": board.name_of(unit),
        "detail": state.detail or None,
        "since": state.since,
        "stage": stage_of(board, unit),
        "steps": steps_of(board, unit),
        "emergency": unit in board.remembered(units_in_emergency),
        "chat": _chat(desk, unit) if with_chat else [],
    }


def units_in_emergency(board: Board) -> set[str]:
    """Return the units that have an open emergency of their own."""
    records = board.state.records.values()
    return {emergency.unit for record in records for emergency in record.emergencies.values()}


def _incident(desk: Desk, record: Record) -> Json:
    whole = incident_json(desk, record)
    # Routine notes are the desk's own bookkeeping, and other crews' messages.
    notes = [note for note in record.notes if not (note.struck or note.routine)][-MOST_COMMENTS:]
    return {field: whole[field] for field in _INCIDENT_FIELDS} | {
        "type_name": record.kind.name,
        "received": stamp(desk, record.received),
        "premises": record.place.name or None,
        "cross_streets": record.place.cross_streets or None,
        "hydrants": list(record.place.hydrants),
        "lat": record.place.lat,
        "lon": record.place.lon,
        "emergency": bool(record.emergencies),
        "why_not_secure": why_not_secure(record) or None,
        "comments": [note.text for note in notes],
        "comment_times": [stamp(desk, note.at) for note in notes],
        "responders": [
            {
                "unit": unit,
                "name": assignment.unit.name,
                "status": assignment.status.value,
                "staffing": assignment.staffing.crew if assignment.staffing else None,
            }
            for unit, assignment in record.units.items()
        ],
    }


def _chat(desk: Desk, unit: str) -> list[Json]:
    """Return the last day's messages between a unit and the desks, oldest first."""
    oldest = desk.now() - CHAT_KEPT_S
    lines: list[Json] = [
        {"id": entry.seq, "at": stamp(desk, entry.at), "from": "desk", "text": message.text}
        for entry, message in desk.board.remembered(_messages_to_crews).get(unit, ())
        if entry.at >= oldest
    ]
    if unit in desk.board.remembered(units_that_wrote):
        lines += [
            {
                "id": message.id,
                "at": stamp(desk, message.at),
                "from": "crew",
                "text": message.text,
                "read": bool(readers_of(desk.state, message)),
            }
            for message in messages_from(desk.state, unit)
            if message.at >= oldest
        ]
    return sorted(lines, key=lambda line: line["id"])[-MOST_CHAT_LINES:]


def units_that_wrote(board: Board) -> set[str]:
    """Return the units whose crews have a recent message at the desks."""
    return {entry.unit for entry, _ in board.state.all_latest(DeskMessageSent) if entry.unit}


def _messages_to_crews(board: Board) -> dict[str, list[tuple[Entry, CrewMessageLogged]]]:
    """Return what `tell` has said to each unit, on a live call or off one."""
    state = board.state
    entries = [
        entry for kept in state.standing.get(CrewMessageLogged, {}).values() for entry in kept
    ]
    for record in state.records.values():
        if record.notes:  # each message on a call is one of its notes too
            entries += [entry for entry in record.entries if entry.batch not in record.undone]
    by_unit = defaultdict(list)
    for entry in entries:
        if isinstance(entry.event, CrewMessageLogged):
            for unit in entry.event.units:
                by_unit[unit].append((entry, entry.event))
    return by_unit
