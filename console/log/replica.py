"""A position's copy of the log, folded into live state."""

from collections import OrderedDict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from console.log.codec import to_entry, to_row
from console.log.memory_store import MemoryStore
from console.log.snapshots import restore_snapshot, take_snapshot
from console.log.store import READ_LIMIT, Row, Store
from console.model import events as ev
from console.model.events import Entry
from console.model.fold import build
from console.model.provisional import is_provisional
from console.model.record import Record
from console.model.state import STANDING, StandingFacts, State

SNAPSHOT_EVERY = 1000  # entries
TOKENS_KEPT = 2000


@dataclass(slots=True)
class Savepoint:
    """A point in the state's history to which unsaved entries can be taken back."""

    seq: int
    last_incident: int
    calls_by_year: dict[str, int]
    unsaved: int  # how many entries were unsaved then
    standing: StandingFacts | None = None  # copied just before the first change


class Replica:
    """Keeps the live state in step with the store.

    A new entry is folded in at once, so that the next step of a command sees it. Until the store
    has committed it, it can be taken back.
    """

    def __init__(self, store: Store) -> None:
        snapshot = store.snapshot()
        restored = restore_snapshot(snapshot) if snapshot else None
        self.store = store
        self.state = restored or State()
        self.unsaved: list[Entry] = []  # folded in, and not yet on disk
        self.last_stored: Entry | None = None  # the latest that this replica has read or written
        self.tokens: OrderedDict[str, None] = OrderedDict()  # of the latest stored commands
        self.on_stored: Callable[[Sequence[Row]], None] = lambda rows: None  # given each, in order
        self._rows_being_written: list[Row] = []
        self._savepoints: list[Savepoint] = []
        self._revived: dict[int, int] = {}  # records back from history, and their last entries
        self._snapshot_seq = self.state.seq

    @property
    def stored_seq(self) -> int:
        """The last entry in the state that the store is known to have."""
        return self._savepoints[0].seq if self._savepoints else self.state.seq

    def catch_up(self, limit: int = READ_LIMIT) -> list[Entry]:
        """Fold in up to `limit` entries that others have stored, and return them."""
        rows = self.store.read(self.state.seq, limit)
        entries = [to_entry(row) for row in rows]
        for entry in entries:
            opens_a_record = isinstance(entry.event, ev.CallReceived | ev.RecordOpened)
            if entry.record != STANDING and not opens_a_record:
                self.live(entry.record)
            self.state.apply(entry)
            if isinstance(entry.event, ev.DetailsRemoved):
                self._read_rewritten_facts(entry.event)
            if entry.token:
                self._remember_token(entry.token)
        self._revived = {}
        if rows:
            self.last_stored = entries[-1]
            self.on_stored(rows)
        return entries

    def _read_rewritten_facts(self, removal: ev.DetailsRemoved) -> None:
        """Forget the words that retention has removed, or the next snapshot would store them."""
        for entry in self.state.standing_entries():
            if entry.seq in removal.seals:
                [row] = self.store.read(entry.seq - 1, 1)
                self.state.rewrite_standing(to_entry(row))

    def _remember_token(self, token: str) -> None:
        self.tokens[token] = None
        if len(self.tokens) > TOKENS_KEPT:
            self.tokens.popitem(last=False)

    def record(self, record_id: int) -> Record | None:
        """Return any record: the live one, or else one read from history."""
        if live := self.state.records.get(record_id):
            return live
        if is_provisional(record_id):
            return None
        rows = [row for row in self.store.record_rows(record_id) if row.seq <= self.stored_seq]
        return build(record_id, map(to_entry, rows)) if rows else None

    def live(self, record_id: int) -> Record | None:
        """Return a record that is about to change, bringing it back from history if need be."""
        record = self.record(record_id)
        if record and record_id not in self.state.records:
            self.state.adopt(record)
            self.state.put_in_order()
            self._revived[record_id] = record.entries[-1].seq
        return record

    def _forget_unchanged_history(self) -> None:
        """A record that was only looked at goes back, so that every position holds the same."""
        for record_id, seq in self._revived.items():
            record = self.state.records.get(record_id)
            if record and record.entries[-1].seq == seq:
                self.state.forget(record_id)
        self._revived = {}

    def copy_in_memory(self) -> MemoryStore:
        """Return a store that holds the live state and no history."""
        store = MemoryStore()
        store.save_snapshot(take_snapshot(self.state))
        return store

    def line_of(self, batch: int) -> str:
        """Return the line that was typed to make a batch of entries."""
        for entry in self.unsaved:
            if entry.seq == batch:
                return entry.command
        rows = self.store.read(batch - 1, 1)
        return rows[0].command if rows else ""

    def savepoint(self) -> Savepoint:
        """Return a point that `take_back` can return to."""
        point = Savepoint(
            seq=self.state.seq,
            last_incident=self.state.last_incident,
            calls_by_year=dict(self.state.calls_by_year),
            unsaved=len(self.unsaved),
        )
        self._savepoints.append(point)
        return point

    def add(self, entry: Entry) -> None:
        """Fold in a new entry, which is not yet stored."""
        if entry.record == STANDING:
            for point in self._savepoints:
                if point.standing is None:
                    point.standing = self.state.copy_of_standing()
        self.unsaved.append(entry)
        self.state.apply(entry)

    def take_back(self, point: Savepoint) -> set[int]:
        """Drop every entry added since a savepoint. Returns the records that this changed."""
        state = self.state
        touched = {entry.record for entry in self.unsaved[point.unsaved :]}
        del self.unsaved[point.unsaved :]
        self.release(point)
        for record_id in touched & state.records.keys():
            self._rebuild(record_id, through=point.seq)
        state.seq = point.seq
        state.last_incident = point.last_incident
        state.calls_by_year = point.calls_by_year
        if point.standing is not None:
            state.standing = point.standing
        self._forget_unchanged_history()
        return touched

    def release(self, point: Savepoint) -> None:
        """Give up a savepoint and all later ones, and keep the entries added since."""
        while self._savepoints:
            if self._savepoints.pop() is point:
                return

    def _rebuild(self, record_id: int, *, through: int) -> None:
        entries = self.state.records[record_id].entries
        kept = [entry for entry in entries if entry.seq <= through]
        if kept:
            self.state.adopt(build(record_id, kept))
        else:
            self.state.forget(record_id)

    def write(self) -> None:
        """Hand the unsaved entries to the store. Call it only inside `store.writing()`."""
        self._forget_unchanged_history()
        self._rows_being_written = [to_row(entry) for entry in self.unsaved]
        if not self.unsaved:
            return
        self.store.append(self._rows_being_written)
        if self.state.seq - self._snapshot_seq >= SNAPSHOT_EVERY:
            self.store.save_snapshot(take_snapshot(self.state))
            self._snapshot_seq = self.state.seq

    def hand_over(self) -> list[Entry]:
        """Return the unsaved entries for the caller to keep, in place of `write` and `written`."""
        if self._revived:
            self._forget_unchanged_history()
        entries = self.unsaved
        self.unsaved = []
        self._savepoints = []
        return entries

    def written(self) -> None:
        """Note that the store has committed, so that nothing can now be taken back."""
        if self.unsaved:
            self.last_stored = self.unsaved[-1]
            self.on_stored(self._rows_being_written)
        self.unsaved = []
        self._savepoints = []
