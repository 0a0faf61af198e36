"""The table of emergencies with which the handover and the printed board begin."""

from console.model import events as ev
from console.model.record import Record
from console.model.statuses import EmergencyKind
from console.pages.page import Page, Rows
from console.procedures.board import Board

_NAMES = {
    EmergencyKind.MAYDAY: "Mayday",
    EmergencyKind.BUTTON: "Emergency button",
    EmergencyKind.MISSING: "Missing at roll call",
}
_UNKNOWN = "not known"


def add_emergencies(page: Page, board: Board) -> None:
    """Add the open emergencies, and then those that have ended on calls that are still open."""
    rows: Rows = []
    for record in board.state.records.values():
        for emergency in record.emergencies.values():
            raised = board.clock(emergency.at)
            unit = emergency.unit or _UNKNOWN
            rows.append((_NAMES[emergency.kind], _call(record), unit, raised, "STILL OPEN"))
    for record in board.state.open_incidents():
        rows += _ended_rows(board, record)
    page.add("Emergencies", rows, "What", "Call", "Unit", "Raised", "Outcome")


def _ended_rows(board: Board, record: Record) -> Rows:
    rows: Rows = []
    raisings: dict[int, tuple[str, str]] = {}
    for entry in record.entries:
        event = entry.event
        if isinstance(event, ev.EmergencyRaised):
            raisings[entry.seq] = (_NAMES[event.kind], board.clock(entry.at))
        if not isinstance(event, ev.EmergencyCleared) or event.moved:
            continue
        if entry.batch not in record.undone and event.emergency in raisings:
            name, raised = raisings[event.emergency]
            outcome = f"ended {board.clock(entry.at)}: {event.outcome}"
            rows.append((name, _call(record), entry.unit or _UNKNOWN, raised, outcome))
    return rows


def _call(record: Record) -> str:
    return f"{record.label} {record.location}" if record.is_incident else _UNKNOWN
