"""Turns what a command has just done to the board in memory into a command that can be held."""

from console.commands import CommandContext
from console.desk.outage.references import kind_of, prompt_of, renumbered_data, renumbered_key
from console.errors import Refused
from console.log.codec import to_row
from console.log.held_command import EntryName, HeldCommand, HeldEntry
from console.model import events as ev
from console.model.events import Entry
from console.model.provisional import BEFORE_PROVISIONAL_ENTRIES, is_provisional
from console.model.shift_events import DeskMessageSent


class Capture:
    """Make it before the command is decided, and finish it before the prompts are settled."""

    def __init__(self, context: CommandContext) -> None:
        self._context = context
        self._state = context.replica.state
        self._unsaved = context.replica.unsaved
        self._first = len(self._unsaved)
        self._incident_of = dict(self._state.incident_of)
        self._open = {record.id for record in self._state.records.values() if record.closed is None}
        self._names: dict[int, EntryName] = {}

    def finish(self, *, origin: str, origins_seen: tuple[str, ...]) -> HeldCommand:
        """Return the command as it is held. Raises `Refused` if it needs the store."""
        context = self._context
        made = self._unsaved[self._first :]
        for entry in made:
            _refuse_if_it_needs_the_store(entry.event)
        entries = tuple(self._held_entry(entry) for entry in made)
        return HeldCommand(
            token=context.token,
            origin=origin,
            origins_seen=origins_seen,
            base=context.replica.stored_seq,
            typed=context.now,
            line=context.line,
            verb=context.verb,
            entries=entries,
            names=self._names,
        )

    def _held_entry(self, entry: Entry) -> HeldEntry:
        row = to_row(entry)._replace(words="", command="", token="")
        record = self._state.records.get(entry.record)
        prompt = record.prompts.get(prompt_of(entry.event) or 0) if record else None
        keys = tuple(prompt.keys) if prompt else ()
        unit_was_on = self._incident_of.get(entry.unit)
        unit_ends_on = self._state.incident_of.get(entry.unit)
        for record_id in (entry.record, unit_was_on, unit_ends_on):
            self._name(record_id or 0)
        renumbered_data(row.data, self._name)
        for key in keys:
            renumbered_key(key, self._name)
        return HeldEntry(
            row=row,
            record_opened=record.entries[0].at if record else 0,
            record_was_open=entry.record in self._open,
            unit_was_on=unit_was_on,
            unit_ends_on=unit_ends_on,
            prompt_keys=keys,
        )

    def _name(self, number: int) -> int:
        """Keep a name for the record or the entry with this number, if that is provisional."""
        if not is_provisional(number) or number in self._names:
            return number
        if record := self._state.records.get(number):
            entry = record.entries[0]
        elif BEFORE_PROVISIONAL_ENTRIES < number <= self._state.seq:
            entry = self._unsaved[number - BEFORE_PROVISIONAL_ENTRIES - 1]
        else:
            return number  # it is only a large number
        start = entry.batch - BEFORE_PROVISIONAL_ENTRIES - 1
        earlier = self._unsaved[start : start + entry.seq - entry.batch]
        kind = kind_of(entry)
        alike = [other for other in earlier if kind_of(other) == kind and other.unit == entry.unit]
        self._names[int(number)] = EntryName(
            token=self._unsaved[start].token,
            kind=kind,
            unit=entry.unit,
            nth=len(alike),
            record=entry.record,
            at=entry.at,
        )
        self._name(entry.record)
        return number


def _refuse_if_it_needs_the_store(event: ev.Event) -> None:
    """A merge or an undo rewrites a call from all that is known, and here not all may be."""
    if isinstance(event, DeskMessageSent):
        raise Refused("No message can reach another position while the store is lost. Tell them.")
    if isinstance(event, ev.ClockStepped):
        raise Refused("Times cannot be moved while the store is lost.")
    if isinstance(event, ev.Merged):
        raise Refused(
            "Calls cannot be merged while the store is lost, since another position may be "
            "working either one. Add a note, and merge them when the store is back."
        )
    if isinstance(event, ev.Undone) and not is_provisional(event.batch):
        raise Refused(
            "What is already stored cannot be undone while the store is lost. "
            "Enter the correction itself."
        )
