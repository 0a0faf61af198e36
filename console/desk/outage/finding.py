"""Finds, on the board as it is now, the records, entries and prompts that a held command meant."""

from collections.abc import Iterable

from console.desk.outage.references import Placements, kind_of, renumbered_key
from console.errors import StoreError
from console.log.held_command import EntryName, HeldCommand, HeldEntry
from console.log.replica import Replica
from console.model import events as ev
from console.model.events import Entry
from console.model.provisional import is_provisional, is_provisional_call
from console.model.record import Prompt, Record

# Two of these are never the same thing said twice, so neither can stand for the other.
_ONE_OF_A_KIND = (ev.Noted.type, ev.EmergencyRaised.type, ev.CallReceived.type)


class Conflict(Exception):
    """A held command no longer fits the board. With a `unit`, only that unit's part does not."""

    def __init__(self, reason: str, unit: str = "") -> None:
        super().__init__(reason)
        self.unit = unit


class Finder:
    """Looks things up for one command. What cannot be found raises `Conflict`."""

    def __init__(
        self, command: HeldCommand, replica: Replica, placements: Placements, seen: set[int]
    ) -> None:
        """`seen` has the batches of held work that was on the board when the command was typed."""
        self._command = command
        self._replica = replica
        self._placements = placements
        self._seen = seen

    def number(self, number: int) -> int:
        """Return the present number of a record or an entry. A stored one has kept its own."""
        name = self._command.names.get(number)
        if name is None:
            return number
        entry = self._placements.find(name) or self._stand_in(name)
        if entry is None:
            raise Conflict("It follows from something that was not entered.")
        is_a_record = number < 0 or is_provisional_call(number)
        return entry.record if is_a_record else entry.seq

    def batch(self, number: int) -> int:
        """Return the present number of a held command's batch, even if it lost its first entry."""
        made = self._placements.by_token.get(self._command.names[number].token)
        if not made:
            raise Conflict("What it undoes was not entered.")
        return made[0].batch

    def record(self, held: HeldEntry) -> Record:
        """Return the record that an entry was made on. An emergency's work follows a merge."""
        record = self._live(self.number(held.row.record))
        is_held_too = is_provisional(held.row.record)
        if record is None or not (is_held_too or record.entries[0].at == held.record_opened):
            raise Conflict("Its call is not in this log, which may have been restored.")
        return self.after_merges(record) if self._command.is_about_an_emergency else record

    def after_merges(self, record: Record) -> Record:
        """Return the call that a record has been merged into, or else the record itself."""
        while record.merged_into and (kept := self._live(record.merged_into)):
            record = kept
        return record

    def prompt(self, held: HeldEntry, record: Record) -> Prompt:
        """Return the open prompt that asks what the entry answers."""
        keys = {renumbered_key(key, self.number) for key in held.prompt_keys}
        for prompt in record.prompts.values():
            if keys & prompt.keys.keys():
                return prompt
        raise Conflict("Its prompt has been answered elsewhere, or is no longer due.")

    def unseen(self, entries: Iterable[Entry]) -> list[Entry]:
        """Return those of the entries that people made and that the dispatcher had not seen."""
        own = self._placements.batches_of([self._command])
        return [entry for entry in entries if self._is_new(entry) and entry.batch not in own]

    def _live(self, record_id: int) -> Record | None:
        try:
            return self._replica.live(record_id)
        except StoreError:
            if is_provisional(self._replica.state.seq):  # this is only the board in memory
                raise Conflict("Its call has been closed, and is off the board.") from None
            raise

    def _is_new(self, entry: Entry) -> bool:
        is_later = entry.seq > self._command.base
        return is_later and bool(entry.position) and entry.batch not in self._seen

    def _stand_in(self, name: EntryName) -> Entry | None:
        """Return the like entry that a timer or another position made, and nearest in time."""
        is_an_opening = name.kind.startswith(ev.RecordOpened.type)
        if name.token and (is_an_opening or name.kind in _ONE_OF_A_KIND):
            return None
        if is_an_opening:
            entries = [record.entries[0] for record in self._replica.state.records.values()]
        else:
            record = self._live(self.number(name.record))
            entries = record.entries if record else []
        alike = [
            entry
            for entry in entries
            if entry.seq > self._command.base
            and kind_of(entry) == name.kind
            and entry.unit == name.unit
        ]
        return min(alike, key=lambda entry: abs(entry.at - name.at), default=None)
