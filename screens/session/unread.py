"""Which of the other positions' calls, comments and messages have not been looked at here."""

from collections.abc import Sequence

from console.desk.desk import Desk
from console.model.priority import HIGHEST_PRIORITY
from console.model.record import Note, Record
from console.model.statuses import IncidentStatus
from console.procedures.desk_messages import DeskMessage, unread_messages


class Unread:
    """One position's unread calls and comments."""

    def __init__(self, desk: Desk, position: str) -> None:
        self.comments: dict[int, list[Note]] = {}  # by incident
        self.calls: list[Record] = []
        self.messages: list[DeskMessage] = []  # the log itself records when these are read
        self.read_through = desk.writer.replica.stored_seq  # all up to this entry has been read
        self.read_since: set[int] = set()  # and so have these later ones
        self._desk = desk
        self._position = position

    def review(self, incidents: Sequence[Record]) -> None:
        """Find what is unread among the open incidents."""
        self.comments = {}
        self.calls = []
        if not self._desk.read_only:
            self.messages = unread_messages(self._desk.state, self._position)
        for record in incidents:
            if notes := [note for note in record.notes if self._is_unread_comment(note)]:
                self.comments[record.id] = notes
            first = record.entries[0]
            if _is_still_new(record) and self._is_news(first.seq, first.position):
                self.calls.append(record)
        if not self.comments and not self.calls and not self._desk.store_fault:
            self.read_through = self._desk.writer.replica.stored_seq
            self.read_since = set()

    def mark_read(self, record: Record, *, comments: bool) -> None:
        """Note that the call has been looked at, and with `comments`, all that was said on it."""
        self.read_since.add(record.entries[0].seq)
        if comments:
            self.read_since.update(note.seq for note in record.notes)

    def _is_unread_comment(self, note: Note) -> bool:
        return self._is_news(note.seq, note.position) and not (note.struck or note.routine)

    def _is_news(self, seq: int, position: str) -> bool:
        if seq <= self.read_through or seq in self.read_since:
            return False
        return position not in ("", self._position) and not self._desk.read_only


def _is_still_new(record: Record) -> bool:
    """Return whether a call is news: it is pending, or is priority 1 and not yet reached."""
    if record.status == IncidentStatus.PENDING:
        return True
    return record.priority == HIGHEST_PRIORITY and bool(record.units) and not record.reached
