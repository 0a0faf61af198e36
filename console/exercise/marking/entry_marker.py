"""Marks the trainee's entries against what was heard."""

from dataclasses import replace
from itertools import count, groupby

from console.desk.desk import Desk
from console.errors import Refused
from console.exercise.cast import CastNotReady, ScenarioCast
from console.exercise.clock import ExerciseClock
from console.exercise.exercise_desk import is_by_trainee
from console.exercise.marking.call_register import CallRegister
from console.exercise.marking.calls import is_emergency, is_serious
from console.exercise.marking.claims import CORRECTION_WINDOW_S, BatchClaims, LooseEnds
from console.exercise.marking.duties import EntryDuty
from console.exercise.marking.effects import Effect, EffectKind, Rehearsal, effects_of, rehearse
from console.exercise.marking.entered_words import said_of_call, wanted_words
from console.exercise.marking.entry_judge import judge_entries
from console.exercise.marking.journal import Journal
from console.exercise.marking.particulars import particulars_of
from console.exercise.marking.response import units_due
from console.exercise.scenario import Expectation, Inject
from console.exercise.score_sheet import ItemVerdict
from console.exercise.story import StoryState
from console.exercise.wording.wanted import WantedWords
from console.model import events as ev
from console.model.events import Entry

RETRY_FOR_S = 600  # a line that the desk would refuse may become possible


class EntryMarker:
    """Keeps the duties to enter something, and judges the entries that are made for each."""

    def __init__(
        self, *, desk: Desk, clock: ExerciseClock, cast: ScenarioCast, story: StoryState
    ) -> None:
        self.duties: list[EntryDuty] = []
        self.journal = Journal()
        self.calls = CallRegister(desk)
        self._desk = desk
        self._clock = clock
        self._cast = cast
        self._story = story
        self._duty_numbers = count(1)
        self._new_entries: list[Entry] = []
        self._loose_ends: list[LooseEnds] = []

    def expect(
        self,
        heard: str,
        expectation: Expectation,
        *,
        call: str = "",
        unit: str = "",
        inject: Inject | None = None,
    ) -> EntryDuty:
        """Open a duty for something that has just been heard, and return it."""
        duty = EntryDuty.arising(self._clock.now, heard, expectation, call=call, unit=unit)
        duty.inject = inject
        duty.id = f"entry-{next(self._duty_numbers)}"
        self.duties.append(duty)
        return duty

    def take_in(self, entry: Entry) -> None:
        """Take in a new entry of the log. It is marked at the next review."""
        self.journal.add(entry)
        self._new_entries.append(entry)

    def take_loose_ends(self) -> list[LooseEnds]:
        """Return, once, whatever in each new command no duty accounts for."""
        loose_ends = self._loose_ends
        self._loose_ends = []
        return loose_ends

    def review(self) -> None:
        """Mark the new entries, and work out what the open duties want as things now stand."""
        entries = self._new_entries
        self._new_entries = []
        for _, batch in groupby(entries, key=lambda entry: entry.batch):
            self._mark(list(batch))
        for duty in self.duties:
            if not duty.is_open:
                continue
            if self._is_overtaken(duty):
                duty.moot = True
            elif self._needs_working_out(duty, has_log_changed=bool(entries)):
                self._work_out(duty)

    def _is_overtaken(self, duty: EntryDuty) -> bool:
        """Return whether the unit that reported left its call before the entry was late."""
        if not duty.unit or self._desk.board.record_of(duty.unit):
            return False
        return duty.is_in_time(self._clock)

    def _needs_working_out(self, duty: EntryDuty, *, has_log_changed: bool) -> bool:
        if duty.refusal:
            return self._clock.now - duty.at <= RETRY_FOR_S
        if duty.units_due is not None:
            return has_log_changed  # the units that are free may have changed
        return not duty.line

    # Marking a command

    def _mark(self, batch: list[Entry]) -> None:
        claims = BatchClaims(batch, self.journal)
        for entry in batch:
            self._follow_calls(entry, claims)
        claims.offer_to([duty for duty in self.duties if self._can_claim(duty)])
        to_judge = claims.claimants
        if any(isinstance(entry.event, ev.Undone | ev.NoteStruck) for entry in batch):
            to_judge = [duty for duty in self.duties if duty.entries]
        for duty in dict.fromkeys(to_judge):
            self._settle(duty)
        unclaimed = list(filter(is_by_trainee, claims.unclaimed()))
        self.journal.unclaimed += unclaimed
        unjudged = list(filter(is_by_trainee, claims.with_unjudged_words()))
        self._loose_ends.append(LooseEnds(unclaimed, unjudged, claims.claimants))

    def _can_claim(self, duty: EntryDuty) -> bool:
        """Return whether a duty is open, lately done, or has words that a comment may deny."""
        if duty.moot or duty.describes_call:
            return False
        if duty.done is None or duty.words:
            return True
        return self._clock.now - duty.done <= CORRECTION_WINDOW_S

    def _follow_calls(self, entry: Entry, claims: BatchClaims) -> None:
        """Give an entry that opens or corrects a call to its duty."""
        event = entry.event
        if not is_by_trainee(entry):
            self.calls.take_as_true(entry)
        elif isinstance(event, ev.CallReceived):
            if duty := self.calls.recognise(event, self.duties):
                self._cast_as(duty, entry.record)
                claims.give(duty, [entry])
        elif duty := self.calls.duty_corrected_by(entry):
            claims.give(duty, [entry])

    def _cast_as(self, opener: EntryDuty, incident: int) -> None:
        """Make an incident the call that a duty opens. An earlier try's entries no longer count."""
        self._cast.identify(opener.call, incident)
        opener.start_afresh()
        opener.incident = incident
        opener.wanted = frozenset([Effect(EffectKind.PLACE_GIVEN, incident)])
        self.calls.follow(opener)
        for duty in self.duties:
            if duty.call and duty.call == opener.call and not duty.opens_call:
                duty.start_afresh()
                self._work_out(duty)

    def _settle(self, duty: EntryDuty) -> None:
        """Note whether a duty is done by the entries that stand, and what is wrong with them."""
        standing = list(filter(self.journal.stands, duty.entries))
        if not _is_done_by(duty, standing):
            duty.begun = None
            duty.done = None
            duty.findings = []
            return
        lacked_facts = any(found.verdict is ItemVerdict.MISSED for found in duty.findings)
        if duty.done is None or lacked_facts:
            duty.begun = self._clock.now
        duty.done = duty.done or self._clock.now
        lines = dict.fromkeys(map(self.journal.line_of, standing))
        duty.typed = "; ".join(lines)
        duty.entered_by = standing[0].position
        if duty.is_forbidden:
            return
        if duty.words:  # the call may not have existed when the duty arose
            names = self.said_of(duty.call, duty.incident)
            duty.words = replace(duty.words, background=names.background, aliases=names.aliases)
        truth = self.calls.truth_of(duty.incident)
        true_kind = truth.kind if truth else None
        said = self._story.said_about(duty.call)
        duty.findings = judge_entries(duty, self._desk, self.journal, true_kind, said)

    def said_of(self, call: str, incident: int) -> WantedWords:
        """Return all that has been said about a call so far, and its names."""
        record = self._desk.record(incident)
        return said_of_call(self._desk.board, record, self._story.said_about(call))

    # Working out what a duty wants

    def _work_out(self, duty: EntryDuty) -> None:
        """Fill in the duty's line and all that it wants, if that can be done yet."""
        try:
            line = self._cast.fill(duty.expectation.command, duty.call)
            rehearsal = rehearse(self._desk, line, self._cast.incident_of(duty.call))
        except CastNotReady:
            return
        except Refused as refusal:
            if duty.line and self._clock.now - duty.at > duty.allowed_s:
                return  # it could have been entered in time, so it stays owed
            duty.line = ""
            duty.wanted = frozenset()
            duty.refusal = str(refusal)
            return
        if duty.refusal and not duty.is_forbidden:
            duty.at = self._clock.now  # it could not be entered until now
        duty.line = line
        duty.refusal = ""
        duty.wanted = rehearsal.effects
        duty.incident = self._cast.incident_of(duty.call) or rehearsal.incident
        if not duty.is_forbidden:
            self._set_standards(duty, rehearsal)

    def _set_standards(self, duty: EntryDuty, rehearsal: Rehearsal) -> None:
        """Note what the entries for a duty will be judged by."""
        command = rehearsal.command
        duty.particulars = particulars_of(rehearsal.entries)
        duty.events_expected = tuple({type(entry.event) for entry in rehearsal.entries})
        of_call = replace(self.said_of(duty.call, duty.incident), heard=duty.what)
        duty.words = wanted_words(command, duty.expectation.facts, of_call)
        if command.verb in ("new", "type", "addr"):
            self._set_description(duty, rehearsal)
        elif command.verb in ("disp", "send") and not command.units:
            self._set_response(duty, rehearsal)

    def _set_description(self, duty: EntryDuty, rehearsal: Rehearsal) -> None:
        for entry in rehearsal.entries:
            if isinstance(entry.event, ev.CallReceived | ev.Retyped):
                duty.kind = entry.event.kind
            if isinstance(entry.event, ev.CallReceived | ev.Readdressed):
                duty.place = entry.event.place
        duty.is_vital = is_emergency(duty.kind) if duty.kind else True
        if duty.opens_call:
            duty.incident = 0  # it has none until the trainee enters it
            duty.wanted = frozenset()
            return
        aspect = EffectKind.TYPE_GIVEN if duty.kind else EffectKind.PLACE_GIVEN
        duty.wanted = frozenset([Effect(aspect, duty.incident)])
        self.calls.follow(duty)

    def _set_response(self, duty: EntryDuty, rehearsal: Rehearsal) -> None:
        events = [entry.event for entry in rehearsal.entries]
        duty.units_due = tuple(event.unit for event in events if isinstance(event, ev.Dispatched))
        record = self._desk.record(duty.incident)
        if record is None:
            return
        truth = self.calls.truth_of(record.id)
        kind = truth.kind if truth else record.kind
        duty.is_vital = is_serious(kind) or (is_emergency(kind) and not record.units)
        if rehearsal.command.verb == "disp" and kind != record.kind:
            is_fair = any(record.kind.code in each.expectation.fair_types for each in self.duties)
            if not is_fair:
                duty.units_due = units_due(self._desk.board, record, kind)


def _is_done_by(duty: EntryDuty, standing: list[Entry]) -> bool:
    """A duty needs all of its effects, while any one of them makes a slip."""
    if duty.is_forbidden or duty.wants_comment:
        return bool(standing)
    shown = {effect for entry in standing for effect in effects_of(entry)}
    return bool(standing) and duty.wanted <= shown
