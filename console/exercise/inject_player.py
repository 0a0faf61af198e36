"""Plays a scenario's injects when their time, or what they wait for, has come."""

from collections.abc import Sequence
from functools import partial

from console.desk.desk import Desk
from console.errors import Refused
from console.exercise.branches import StoryFacts
from console.exercise.cast import CastNotReady, ScenarioCast
from console.exercise.clock import ExerciseClock
from console.exercise.exercise_desk import PARTNER
from console.exercise.headset import Headset
from console.exercise.hearing.caller_topics import read_caller_answer
from console.exercise.hearing.callers import Caller, PhoneLines
from console.exercise.inject_arguments import is_new_call, step_values, units_named
from console.exercise.inject_cues import CueDropped, InjectCue
from console.exercise.marking.entry_marker import EntryMarker
from console.exercise.replies import FACTS_SUFFIX
from console.exercise.scenario import (
    MISSED,
    Inject,
    InjectAction,
    InjectActionKind,
    ScenarioProblem,
    Voice,
)
from console.exercise.story import StoryState

WAIT_FOR_CAST_S = 10
_SPOKEN_LATER = (InjectActionKind.ANSWERS, InjectActionKind.CALLER)


class InjectPlayer:
    """Watches each inject's trigger, carries out its actions, and opens its duties."""

    def __init__(
        self,
        *,
        desk: Desk,
        clock: ExerciseClock,
        cast: ScenarioCast,
        story: StoryState,
        headset: Headset,
        phone_lines: PhoneLines,
        entry_marker: EntryMarker,
    ) -> None:
        self.cues: list[InjectCue] = []
        self.waiting: list[InjectCue] = []  # those whose subject has yet to set them off
        self.has_more_to_come = False  # injects that have yet to be added
        self.problems: list[ScenarioProblem] = []  # the actions that could not be carried out
        self.facts = StoryFacts(
            desk=desk, cast=cast, phone_lines=phone_lines, cue_named=self.cue_named
        )
        self._desk = desk
        self._clock = clock
        self._cast = cast
        self._story = story
        self._headset = headset
        self._entry_marker = entry_marker
        self._cue_by_name: dict[str, InjectCue] = {}

    def add(self, inject: Inject) -> InjectCue:
        """Add an inject to the run. One that waits only for its time goes on the agenda."""
        cue = InjectCue(inject, number=len(self.cues) + 1)
        self.cues.append(cue)
        if inject.name:
            self._cue_by_name.setdefault(inject.name, cue)
        trigger = inject.trigger
        if trigger.subject:
            self.waiting.append(cue)
        elif not trigger.on_key:
            self.set_off(cue, self._clock.start + trigger.delay_s - self._clock.now)
        return cue

    def link(self, cues: Sequence[InjectCue]) -> None:
        """Note what each of a story's injects follows, once they have all been added."""
        openers: dict[str, list[InjectCue]] = {}  # by call
        for cue in cues:
            if cue.inject.call and any(map(is_new_call, cue.inject.templates)):
                openers.setdefault(cue.inject.call, []).append(cue)
        for cue in cues:
            trigger = cue.inject.trigger
            if trigger.follows_inject and (earlier := self.cue_named(trigger.subject)):
                cue.follows = [earlier]
            else:
                call = trigger.subject if trigger.subject in openers else cue.inject.call
                of_its_call = openers.get(call, [])
                cue.follows = [] if cue in of_its_call else of_its_call

    def cue_named(self, name: str) -> InjectCue | None:
        """Return the cue of the inject that has this name, if any has."""
        return self._cue_by_name.get(name.casefold())

    def set_off(self, cue: InjectCue, delay_s: float) -> None:
        """Have an inject play after a delay, whatever its trigger, and not at any earlier time."""
        cue.due = self._clock.later(delay_s, partial(self._play, cue))

    def drop(self, cue: InjectCue, why: CueDropped) -> list[InjectCue]:
        """Leave an inject out of the run, with all that needs it. Return those others."""
        cue.dropped = why
        orphans = []
        for other in self.cues:
            if other.is_to_come and other.follows and all(each.dropped for each in other.follows):
                orphans += [other, *self.drop(other, CueDropped.ORPHANED)]
        return orphans

    def restore(self, cue: InjectCue) -> None:
        """Put a dropped inject back in the run, with all that was dropped for want of it."""
        cue.dropped = None
        for other in self.cues:
            if other.dropped is CueDropped.ORPHANED and cue in other.follows:
                self.restore(other)
                if other.due is not None:
                    self.set_off(other, other.due - self._clock.now)

    def forget_dropped(self) -> None:
        """Stop waiting for the injects that a branch has left out. They are never put back."""
        self.waiting = [cue for cue in self.waiting if cue.dropped is not CueDropped.BRANCH]

    @property
    def is_story_told(self) -> bool:
        """Whether anything has played, and nothing is held or has yet to play by itself."""
        if self.has_more_to_come or any(cue.is_held and cue.is_to_come for cue in self.cues):
            return False
        has_begun = any(cue.played is not None for cue in self.cues)
        return has_begun and all(cue.played is not None or cue.is_excused for cue in self.cues)

    def review(self) -> None:
        """Set off each inject whose subject has now done what it waits for."""
        self.waiting = [cue for cue in self.waiting if cue.due is None]
        for cue in self.waiting:
            trigger = cue.inject.trigger
            if cue.dropped:
                continue
            if self.facts.meets(trigger):
                self.set_off(cue, trigger.delay_s + cue.extra_delay_s)
            elif self.facts.rules_out(trigger):
                self.drop(cue, CueDropped.BRANCH)

    def _play(self, cue: InjectCue) -> None:
        inject = cue.inject
        was_put_off = cue.due is not None and cue.due > self._clock.now
        if not cue.is_to_come or cue.is_held or was_put_off:
            return
        if not cue.is_forced and not all(map(self.facts.allows, inject.conditions)):
            self.drop(cue, CueDropped.BRANCH)
            return
        if not self.is_cast_ready(inject):
            self.set_off(cue, WAIT_FOR_CAST_S)
            return
        cue.played = self._clock.now
        self._story.set_leg_lengths(inject.call, inject.leg_lengths_s)
        caller = Caller(self._clock.now, f"caller {cue.number}", inject.name, inject.call)
        traffic = []
        for action in inject.actions:
            try:
                text = self._carry_out(action, caller)
            except (Refused, CastNotReady) as refusal:
                reason = str(refusal) or "Its call has no units yet."
                self.problems.append(ScenarioProblem(action.line, reason))
                continue
            if action.kind is not InjectActionKind.COACH:
                self._story.note_said(inject.call, _told_by(action, text))
            if action.is_traffic:
                traffic.append(text)
        if caller.opening and self._clock.has_started:
            self.facts.phone_lines.callers.append(caller)
        self._open_duties(cue, heard=" ".join(traffic))

    def _open_duties(self, cue: InjectCue, heard: str) -> None:
        inject = cue.inject
        is_branched_on = any(
            cue in other.follows and other.inject.trigger.moment == MISSED for other in self.cues
        )
        for expectation in inject.expectations:
            duty = self._entry_marker.expect(heard, expectation, call=inject.call, inject=inject)
            cue.duties.append(duty)
            if is_branched_on:
                self._clock.later(duty.allowed_s + 1, self.review)

    def is_cast_ready(self, inject: Inject) -> bool:
        """Return whether the inject's fields can be filled, or it opens their call itself."""
        for action in inject.actions:
            if action.kind is InjectActionKind.PARTNER and is_new_call(action.text):
                return True
        try:
            for action in inject.actions:
                self._cast.fill(action.text, inject.call)
        except CastNotReady:
            return False
        return True

    def _carry_out(self, action: InjectAction, caller: Caller) -> str:
        """Carry out one action, and return its text with the fields filled."""
        kind = action.kind
        call = caller.call
        spoken = kind.voice is not None or kind in _SPOKEN_LATER
        text = self._cast.fill(action.text, call, spoken=spoken)
        if kind is InjectActionKind.PHONE:
            self._headset.play(Voice.PHONE, text, speaker=caller.speaker)
            caller.opening = text
        elif kind.voice:
            self._headset.play(kind.voice, text)
        elif kind is InjectActionKind.CALLER:
            caller.answers.append(read_caller_answer(text))
        elif kind is InjectActionKind.PARTNER:
            self._enter_as_partner(text, call)
        elif kind is InjectActionKind.ANSWERS:
            self._story.set_answers(call, step_values(text))
        elif kind is InjectActionKind.SILENT:
            self._story.silent_units.update(units_named(text, self._desk.lexicon))
        elif kind is InjectActionKind.SPEAKS:
            self._story.silent_units.difference_update(units_named(text, self._desk.lexicon))
        return text

    def _enter_as_partner(self, line: str, call: str) -> None:
        result = self._desk.submit(line, PARTNER, selected=self._cast.incident_of(call))
        if not result.ok:
            raise Refused(result.message)
        if result.verb == "new" and result.incident:
            self._cast.identify(call, result.incident)


def _told_by(action: InjectAction, text: str) -> str:
    """Return what an action tells about its call, without the names of steps and topics."""
    if action.kind is InjectActionKind.ANSWERS:
        values = step_values(text)
        return "\n".join(values[name] for name in values if not name.endswith(FACTS_SUFFIX))
    if action.kind is InjectActionKind.CALLER:
        return read_caller_answer(text).words
    return text
