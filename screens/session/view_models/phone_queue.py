"""The view model of an overflow position's calls to phone out."""

from collections.abc import Collection
from dataclasses import dataclass

from console.procedures.overflow import is_overflow, phone_queue, queue_of
from console.procedures.triage import priority_then_age
from screens.session.board_view import BoardView


@dataclass(frozen=True, slots=True, kw_only=True)
class PhoneRow:
    """A call that is to be phoned to its station."""

    label: str
    about: str
    station: str
    phone: str
    waiting_since: float


@dataclass(frozen=True, slots=True)
class PhoneQueueModel:
    """This position's share of the queue, the worst first, and how many the others have."""

    rows: tuple[PhoneRow, ...]
    elsewhere: int


def phone_queue_model(
    board: BoardView, position: str, alive: Collection[str]
) -> PhoneQueueModel | None:
    """Return the calls to phone out, or None unless this is an overflow position."""
    state = board.desk.state
    if not is_overflow(state, position):
        return None
    rows = []
    for record in sorted(queue_of(state, position, alive), key=priority_then_age):
        station = f"Station {record.first_due}" if record.first_due else ""
        row = PhoneRow(
            label=record.label,
            about=f"{record.kind.code} {record.location}",
            station=record.first_due,
            phone=board.desk.board.contact(station).phone if station else "",
            waiting_since=record.waiting_since,
        )
        rows.append(row)
    return PhoneQueueModel(tuple(rows), len(phone_queue(state)) - len(rows))
