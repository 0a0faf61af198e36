"""The messages that positions leave for each other, and which of them are still unread."""

from dataclasses import dataclass

from console.model.shift_events import EVERY_POSITION, DeskMessageSent, DeskMessagesRead
from console.model.state import State
from console.text import squeeze

_DAY_S = 24 * 3600
KEEP_READ_S = _DAY_S
KEEP_FOR_ALL_S = 7 * _DAY_S  # nobody can say when every desk has read one


@dataclass(frozen=True, slots=True)
class DeskMessage:
    """A message from one position to another, or from a position or a crew to all the others."""

    id: int
    slot: int
    at: float
    operator: str
    sender: str  # a position
    recipient: str  # a position, or `EVERY_POSITION`
    text: str
    unit: str = ""  # if a crew sent it

    @property
    def author(self) -> str:
        """Who sent it, as `AB at desk 1` or `E50-1 crew`."""
        if self.unit:
            return f"{self.unit} crew"
        return " at ".join(filter(None, [self.operator, self.sender]))

    def is_for(self, position: str) -> bool:
        """Return whether a position is meant to read it."""
        if self.recipient == EVERY_POSITION:
            return position != self.sender
        return squeeze(self.recipient) == squeeze(position)


def recent_messages(state: State) -> list[DeskMessage]:
    """Return the messages that are recent or still unread, oldest first."""
    messages = [
        DeskMessage(
            id=entry.seq,
            slot=sent.slot,
            at=entry.at,
            operator=entry.operator,
            sender=entry.position,
            recipient=sent.position,
            text=sent.text,
            unit=entry.unit,
        )
        for entry, sent in state.all_latest(DeskMessageSent)
    ]
    return sorted(messages, key=lambda message: message.id)


def messages_from(state: State, unit: str) -> list[DeskMessage]:
    """Return the recent messages of one unit's crew, oldest first."""
    return [message for message in recent_messages(state) if message.unit == unit]


def unread_messages(state: State, position: str) -> list[DeskMessage]:
    """Return the messages that a position has yet to read, oldest first."""
    found = state.latest(DeskMessagesRead, position)
    read_through = found[1].through if found else 0
    newer = [message for message in recent_messages(state) if message.id > read_through]
    return [message for message in newer if message.is_for(position)]


def line_to_mark_read(shown: list[DeskMessage]) -> str:
    """Return the command that marks these messages read, and none that has come since."""
    return f"read {max(message.id for message in shown)}"


def readers_of(state: State, message: DeskMessage) -> list[str]:
    """Return the positions that have read a message."""
    return [
        entry.position
        for entry, read in state.all_latest(DeskMessagesRead)
        if read.through >= message.id and message.is_for(entry.position)
    ]


def free_slot(state: State, now: float) -> int:
    """Return a slot that holds nothing still wanted, so that old messages leave the live state."""
    messages = recent_messages(state)
    for message in messages:
        if _is_finished_with(state, message, now):
            return message.slot
    return max((message.slot for message in messages), default=0) + 1


def _is_finished_with(state: State, message: DeskMessage, now: float) -> bool:
    age_s = now - message.at
    if message.recipient == EVERY_POSITION and not message.unit:
        return age_s > KEEP_FOR_ALL_S
    return age_s > KEEP_READ_S and bool(readers_of(state, message))
