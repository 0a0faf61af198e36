"""Gives each command's entries to the duties that they were made for."""

from collections.abc import Sequence
from dataclasses import dataclass

from console.exercise.marking.duties import EntryDuty
from console.exercise.marking.effects import Effect, EffectKind, are_alike, effects_of
from console.exercise.marking.entered_words import all_words_in, words_in
from console.exercise.marking.journal import Journal
from console.exercise.wording.judge import WordingVerdict, bears_on, judge_wording
from console.model import events as ev
from console.model.events import Entry
from console.model.facts import Fact
from console.model.shift_events import CrewMessageLogged, HazardNoted
from console.model.triage_events import CallScheduled, PrioritySet

CORRECTION_WINDOW_S = 300  # after a duty is done, for which a like entry corrects or adds to it
ONE_RESPONSE_S = 90  # units sent this soon after the first count as sent with it
_COMMENTS = (ev.Noted, HazardNoted, CrewMessageLogged)
_RIDERS = (PrioritySet, CallScheduled, ev.Merged)  # that can come with an entry that is right


@dataclass(frozen=True, slots=True)
class LooseEnds:
    """Whatever in one command no duty accounts for."""

    unclaimed: list[Entry]
    with_unjudged_words: list[Entry]
    claimants: list[EntryDuty]  # that the rest of the command was for


class BatchClaims:
    """The entries of one command, as duties claim them."""

    def __init__(self, batch: Sequence[Entry], journal: Journal) -> None:
        self.claimants: list[EntryDuty] = []
        self._batch = batch
        self._journal = journal
        self._now = batch[0].entered
        self._effects = {entry.seq: set(effects_of(entry)) for entry in batch}
        self._claimed: list[Entry] = []
        self._taken: set[Effect] = set()
        self._is_merge = any(isinstance(entry.event, ev.Merged) for entry in batch)

    def offer_to(self, duties: Sequence[EntryDuty]) -> None:
        """Offer the command to the open duties, oldest first, and then to those lately done."""
        for duty in duties:
            if duty.is_open and not duty.wants_comment:
                self._offer(duty)
        for duty in reversed(duties):
            if duty not in self.claimants and self._takes_corrections(duty):
                self._offer(duty)
        worded = [duty for duty in duties if duty.words and duty.words.facts]
        for comment in self._comments():
            self._offer_comment(
                comment, [each for each in worded if each.incident == comment.record]
            )
        self._offer_bare_comment(duties)

    def give(self, duty: EntryDuty, entries: Sequence[Entry]) -> None:
        """Note that some of the command's entries were made for a duty."""
        duty.entries += self._batch
        duty.worded += entries
        if not duty.wants_comment and duty.words:
            duty.worded += self._comments()
            self._claimed += self._comments()
        self._claimed += entries
        self.claimants.append(duty)

    def _takes_corrections(self, duty: EntryDuty) -> bool:
        if duty.done is None or duty.wants_comment or duty.describes_call:
            return False
        window_s = CORRECTION_WINDOW_S if duty.units_due is None else ONE_RESPONSE_S
        clears_unit = any(effect.kind is EffectKind.UNIT_CLEARED for effect in duty.wanted)
        return not clears_unit and self._now - duty.done <= window_s

    def _offer(self, duty: EntryDuty) -> None:
        if duty.is_forbidden and self._now > duty.at + duty.allowed_s:
            return
        wanted = duty.wanted
        if duty.done is not None or duty.units_due is not None:
            wanted -= self._taken
        matching = [entry for entry in self._batch if self._is_for(entry, wanted)]
        if matching:
            self.give(duty, matching)
            self._taken |= duty.wanted

    def _is_for(self, entry: Entry, wanted: frozenset[Effect]) -> bool:
        if isinstance(entry.event, ev.EmergencyNamed):
            return any(effect.kind is EffectKind.EMERGENCY_RAISED for effect in wanted)
        return not wanted.isdisjoint(self._effects[entry.seq])

    # Comments go to a duty by what they say.

    def _comments(self) -> list[Entry]:
        """Return the comments in the dispatcher's own words."""
        comments = [entry for entry in self._batch if isinstance(entry.event, _COMMENTS)]
        if self._is_merge:
            return comments[1:]  # the desk's own report of the merge comes first
        return [entry for entry in comments if self._journal.was_typed(words_in(entry), entry)]

    def _offer_comment(self, comment: Entry, duties: Sequence[EntryDuty]) -> None:
        words = words_in(comment)
        verdicts = {
            duty: judge_wording(words, duty.words).verdict
            for duty in duties
            if duty.words and bears_on(words, duty.words) and comment not in duty.worded
        }
        met = [duty for duty, verdict in verdicts.items() if verdict is WordingVerdict.HOLDS]
        takers = [duty for duty in met if duty.is_open]
        if not takers:
            takers = [duty for duty in verdicts if self._wants_more(duty, verdicts[duty])]
        for duty in takers:
            duty.worded.append(comment)
            self._claimed.append(comment)
            self.claimants.append(duty)
            if duty.wants_comment and (self._is_purpose(comment) or _is_complete(duty)):
                duty.entries.append(comment)

    def _wants_more(self, duty: EntryDuty, verdict: WordingVerdict) -> bool:
        if duty.done is None or verdict is WordingVerdict.CONTRADICTS:
            return True
        return bool(duty.findings) and self._now - duty.done <= CORRECTION_WINDOW_S

    def _is_purpose(self, comment: Entry) -> bool:
        return self._is_merge or comment.seq == comment.batch

    def _offer_bare_comment(self, duties: Sequence[EntryDuty]) -> None:
        """Give a comment that speaks of no known fact to the oldest duty that awaits one."""
        if self.claimants:
            return
        for duty in duties:
            if duty.is_open and duty.wants_comment and self._is_any_for(duty.wanted):
                self.give(duty, self._comments())
                return

    def _is_any_for(self, wanted: frozenset[Effect]) -> bool:
        return any(self._is_for(entry, wanted) for entry in self._batch)

    # What is left

    def unclaimed(self) -> list[Entry]:
        """Return the entries that need a cause and have none, without what only follows them."""
        effective = [entry for entry in self._batch if self._effects[entry.seq]]
        if not effective or isinstance(effective[0].event, ev.StepAnswered):
            return []  # an answer is judged against what the trainee was told
        leading = self._claimed or effective[:1]
        comments = [] if self._is_merge else self._comments()
        return [
            entry
            for entry in self._batch
            if entry not in self._claimed
            and (entry in comments or (entry in effective and self._stands_alone(entry, leading)))
        ]

    def with_unjudged_words(self) -> list[Entry]:
        """Return the entries that hold typed words which no duty will judge."""
        if any(isinstance(entry.event, ev.StepAnswered) for entry in self._batch):
            return []  # an answer is judged against what the trainee was told
        judged = {words_in(entry) for duty in self.claimants if duty.words for entry in duty.worded}
        return [
            entry
            for entry in self._batch
            if words_in(entry) not in judged and self._journal.typed_part(words_in(entry), entry)
        ]

    def _stands_alone(self, entry: Entry, leading: Sequence[Entry]) -> bool:
        """Return whether an entry is the command's own doing, and no mere consequence."""
        event = entry.event
        if isinstance(event, _COMMENTS):
            return False
        if any(are_alike(event, lead.event) for lead in leading):
            return True
        if isinstance(event, _RIDERS):
            was_expected = any(isinstance(event, duty.events_expected) for duty in self.claimants)
            return not was_expected and (not self._is_merge or isinstance(event, ev.Merged))
        if self._claimed:
            return False
        if isinstance(event, ev.Cleared):
            return not any(isinstance(other.event, ev.Dispatched) for other in self._batch)
        is_evacuation = isinstance(event, ev.Marked) and event.name == Fact.EVACUATION
        return is_evacuation or isinstance(event, ev.EmergencyRaised | ev.ModeSet)


def _is_complete(duty: EntryDuty) -> bool:
    """Return whether the words given for a duty so far leave none of its facts out."""
    if duty.words is None:
        return True
    return judge_wording(all_words_in(duty.worded), duty.words).verdict is not WordingVerdict.LACKS
