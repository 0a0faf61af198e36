"""Enters one held command on the board as it is now, leaving out only what no longer fits."""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from console.commands import CommandContext
from console.desk.outage.conflicts import EMERGENCY_EVENTS, Fit
from console.desk.outage.finding import Conflict, Finder
from console.desk.outage.references import Placements, prompt_of, renumbered_data
from console.errors import StoreError
from console.log.codec import to_entry
from console.log.held_command import HeldCommand, HeldEntry
from console.log.replica import Savepoint
from console.model import events as ev
from console.model.actor import Actor
from console.model.events import Entry, Event
from console.model.marks import UnitsMarked
from console.model.provisional import as_printed, is_provisional, is_provisional_call
from console.model.record import Record
from console.model.shift_events import CallLinked
from console.model.state import STANDING

# A wait, a round of marks and a text page each count from when their entry was typed.
_TIMED_FROM_TYPING = (ev.PromptHeld, ev.PromptAnswered, UnitsMarked)
_MOVES = (ev.Dispatched, ev.Cleared)

log = logging.getLogger("toneout")


@dataclass(slots=True)
class Findings:
    """What the dispatcher must be told about one held command."""

    reasons: list[str] = field(default_factory=list)
    units_left_out: set[str] = field(default_factory=set)
    is_partial: bool = False  # some of it was not entered
    is_refused: bool = False  # none of it was, except for an emergency

    def add(self, reason: str) -> None:
        """Keep a reason, unless it is empty or has been given."""
        if reason and reason not in self.reasons:
            self.reasons.append(reason)


class Reentry:
    """One held command on its way into the log, or onto a board in memory.

    A unit's entries go in together or not at all, so that a move never leaves it on no call.
    An emergency always goes in.
    """

    def __init__(
        self,
        command: HeldCommand,
        context: CommandContext,
        finder: Finder,
        placements: Placements,
    ) -> None:
        """`context.now` is when the command was typed, or else the log's last entry if later."""
        self.findings = Findings()
        self._command = command
        self._context = context
        self._finder = finder
        self._fit = Fit(context.board, finder)
        self._placements = placements
        self._state = context.replica.state
        self._made: list[Entry] = []
        self._already_moved: dict[str, bool] = {}  # by each unit that has been checked

    def enter(self, take_back: Callable[[Savepoint], None]) -> None:
        """Make the entries, trying again with less after each conflict."""
        findings = self.findings
        while not findings.is_refused:
            point = self._begin()
            try:
                self._enter_what_fits()
            except Conflict as conflict:
                self._note(conflict)
            except StoreError:
                raise
            except Exception as error:  # one command's fault must not hold up the others
                log.exception("A held command could not be entered")
                self._note(Conflict(f"The program had a fault ({type(error).__name__})."))
            else:
                self._context.replica.release(point)
                return
            take_back(point)
        self._context.replica.release(self._begin())
        self._enter_emergencies_alone()

    def with_real_labels(self, text: str) -> str:
        """Return the text with the command's provisional labels as the numbers that they became."""
        for number, name in self._command.names.items():
            opening = self._placements.find(name)
            if opening and is_provisional_call(number):
                text = re.sub(rf"#{as_printed(number)}\b", f"#{opening.record}", text)
        return text

    def _begin(self) -> Savepoint:
        context = self._context
        context.batch = 0
        context.touched = {}
        context.focus = None
        context.token = self._command.token
        context.line = self.with_real_labels(self._command.line)
        self._made = []
        self._already_moved = {}
        self._placements.by_token[context.token] = self._made
        return context.replica.savepoint()

    def _note(self, conflict: Conflict) -> None:
        findings = self.findings
        findings.add(str(conflict))
        findings.is_partial = True
        findings.units_left_out.add(conflict.unit)
        units = {held.row.unit for held in self._command.entries if held.row.unit}
        findings.is_refused = not conflict.unit or units <= findings.units_left_out

    def _enter_what_fits(self) -> None:
        for held in self._command.entries:
            event = to_entry(held.row).event
            if isinstance(event, ev.CallReceived | ev.RecordOpened):
                self._open_record(held, event)
            elif isinstance(event, ev.EmergencyRaised):
                self._raise_emergency(held, event)
            elif self._is_wanted(held, event):
                self._enter_if_it_fits(held, event)
        self._context.board.refresh_fleet()

    def _enter_emergencies_alone(self) -> None:
        for held in self._command.entries:
            if held.row.type == ev.EmergencyRaised.type:
                event = to_entry(held.row).event
                assert isinstance(event, ev.EmergencyRaised)
                self._raise_emergency(held, event)

    def _is_wanted(self, held: HeldEntry, event: Event) -> bool:
        """Return False for what has been left out, and for what the log already has."""
        unit = held.row.unit
        if isinstance(event, ev.RulesAdopted):
            return not self._state.latest(ev.RulesAdopted, event.digest)
        is_an_undo = self._command.entries[0].row.type == ev.Undone.type
        if not unit or is_an_undo or isinstance(event, EMERGENCY_EVENTS):
            return True
        if unit in self.findings.units_left_out:
            return False
        if unit not in self._already_moved:
            self._already_moved[unit] = self._fit.is_already_so(held)
            if not self._already_moved[unit]:
                self._fit.check_unit(held, event, self._record_of(held))
        is_part_of_the_move = isinstance(event, _MOVES) or held.row.record == held.unit_was_on
        return not (self._already_moved[unit] and is_part_of_the_move)

    def _enter_if_it_fits(self, held: HeldEntry, event: Event) -> None:
        record = self._record_of(held)
        entry = self._renumbered(held, event, record)
        if record:
            if record.id not in self._context.touched or self._was_closed_elsewhere(record):
                self.findings.add(self._fit.check_record(held, entry.event, record))
            self._fit.check_event(entry.event, record)
        if contradiction := self._fit.contradiction(entry, record):
            if record is None:
                raise Conflict(contradiction, entry.unit)
            self.findings.add(contradiction)
            self.findings.is_partial = True
            return
        self._emit(held, record.id if record else STANDING, entry.event)
        if record:
            self.findings.add(self._fit.overlap(entry.event, record))

    def _was_closed_elsewhere(self, record: Record) -> bool:
        closings = [entry for entry in self._made if isinstance(entry.event, ev.Closed | ev.Undone)]
        return record.closed is not None and all(entry.record != record.id for entry in closings)

    def _record_of(self, held: HeldEntry) -> Record | None:
        return None if held.row.record == STANDING else self._finder.record(held)

    def _renumbered(self, held: HeldEntry, event: Event, record: Record | None) -> Entry:
        """Return the entry with its references as they are numbered now."""
        if isinstance(event, ev.Undone):
            batch = self._finder.batch(event.batch)
            self._fit.check_undo(batch)
            undone = ev.Undone(batch, self.with_real_labels(event.command))
            return replace(to_entry(held.row), event=undone)
        data = renumbered_data(held.row.data, self._finder.number, self._prompt_id(held, record))
        entry = to_entry(held.row._replace(data=self.with_real_labels(data)))
        if isinstance(entry.event, CallLinked) and entry.event.other in self._state.records:
            entry.event.number = self._state.records[entry.event.other].number
        return entry

    def _prompt_id(self, held: HeldEntry, record: Record | None) -> int:
        """An answer that an emergency brings with it to another record is to no open prompt."""
        if record and held.prompt_keys:
            return self._finder.prompt(held, record).id
        prompt_id = prompt_of(to_entry(held.row).event) or 0
        return 0 if is_provisional(prompt_id) else prompt_id

    def _open_record(self, held: HeldEntry, event: ev.CallReceived | ev.RecordOpened) -> None:
        if isinstance(event, ev.RecordOpened):
            self._emit(held, -(self._state.seq + 1), event)
            return
        record_id = self._state.next_incident()
        label = as_printed(held.row.record)
        is_free = label not in self._state.records and label not in self._state.became
        if is_provisional(record_id) and is_free:
            record_id = label
        year = str(self._context.board.local(held.row.at).year)
        received = replace(event, number=self._state.permanent_number(record_id, year))
        self._emit(held, record_id, received)
        self.findings.add(self._fit.overlap(received, self._state.records[record_id]))

    def _raise_emergency(self, held: HeldEntry, event: ev.EmergencyRaised) -> None:
        """Enter it on its call, opening that again if need be, or else on a record of its own."""
        try:
            record = self._finder.record(held)
        except Conflict as conflict:
            self.findings.add(str(conflict))
            opened = ev.RecordOpened(event.kind.capitalize())
            record = self._state.records[self._emit(held, -(self._state.seq + 1), opened).record]
        was_a_stored_call = record.is_incident and not is_provisional(held.row.record)
        if was_a_stored_call and record.id != held.row.record:
            self.findings.add(f"#{held.row.record} has been merged into {record.label}.")
        if record.closed is not None:
            self.findings.add(f"{record.label} had been closed, and is open again.")
            self._emit(held, record.id, ev.Reopened())
        self._emit(held, record.id, event)

    def _emit(self, held: HeldEntry, record_id: int, event: Event) -> Entry:
        """Add an entry under its own actor, at its true time but never in the future."""
        context = self._context
        row = held.row
        now = context.now
        context.actor = Actor(row.operator, row.position)
        if isinstance(event, _TIMED_FROM_TYPING):
            context.now = min(row.entered, now)
        unit = "" if isinstance(event, ev.RecordOpened | ev.Reopened) else row.unit
        entry = context.emit(record_id, event, unit, at=min(row.at, now))
        context.now = now
        context.at = entry.at
        self._made.append(entry)
        return entry
