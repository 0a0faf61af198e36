"""The parts of the `board` JSON record that are about the shift around the calls."""

from collections.abc import Callable
from typing import Any

from console.procedures.board import Board
from console.procedures.desk_messages import readers_of, recent_messages
from console.procedures.overflow import overflow_positions, phone_queue
from console.procedures.whereabouts import whereabouts

Stamper = Callable[[float], str]  # writes a time as JSON gives it


def location_json(board: Board, unit: str, stamp: Stamper) -> dict[str, Any] | None:
    """Return where a unit has said that it is, if it has."""
    report = whereabouts(board, unit)
    if report is None:
        return None
    return {"kind": report.kind.value, "place": report.place or None, "since": stamp(report.since)}


def messages_json(board: Board, stamp: Stamper) -> list[dict[str, Any]]:
    """Return the messages between desks that are recent or unread."""
    return [
        {
            "id": message.id,
            "at": stamp(message.at),
            "operator": message.operator,
            "from": message.sender,
            "to": message.recipient or None,
            "text": message.text,
            "read_at": readers_of(board.state, message),
        }
        for message in recent_messages(board.state)
    ]


def overflow_json(board: Board) -> dict[str, list[int]]:
    """Return the calls that each overflow position has to phone out."""
    queue = phone_queue(board.state)
    return {
        position: [record.id for record in queue if record.owner == position]
        for position in overflow_positions(board.state)
    }
