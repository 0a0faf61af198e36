"""Plays a scenario's injects when their time, or what they wait for, has come."""

from dataclasses import dataclass, field
from functools import partial

from console.desk.desk import Desk
from console.errors import Refused
from console.exercise.cast import CastNotReady, ScenarioCast
from console.exercise.clock import ExerciseClock
from console.exercise.duties import EntryDuty
from console.exercise.entry_marker import EntryMarker
from console.exercise.exercise_desk import PARTNER
from console.exercise.headset import Headset
from console.exercise.inject_arguments import is_new_call, step_values, units_named
from console.exercise.scenario import (
    DONE,
    Inject,
    InjectAction,
    InjectActionKind,
    InjectTrigger,
    ScenarioProblem,
)
from console.exercise.story import StoryState
from console.model.facts import Fact

WAIT_FOR_CAST_S = 10


@dataclass(slots=True)
class InjectCue:
    """An inject's progress through one run."""

    inject: Inject
    due: float | None = None  # none until its trigger has been met
    played: float | None = None
    duties: list[EntryDuty] = field(default_factory=list)

    @property
    def waits_for_key(self) -> bool:
        """Whether it will play only if the trainer says so."""
        return self.inject.trigger.on_key and self.due is None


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
        entry_marker: EntryMarker,
    ) -> None:
        self.cues: list[InjectCue] = []
        self.problems: list[ScenarioProblem] = []  # the actions that could not be carried out
        self._desk = desk
        self._clock = clock
        self._cast = cast
        self._story = story
        self._headset = headset
        self._entry_marker = entry_marker

    def add(self, inject: Inject) -> None:
        """Add an inject to the run. One that waits only for its time goes on the agenda."""
        cue = InjectCue(inject)
        self.cues.append(cue)
        trigger = inject.trigger
        if not trigger.subject and not trigger.on_key:
            self.set_off(cue, self._clock.start + trigger.delay_s - self._clock.now)

    def cue_named(self, name: str) -> InjectCue | None:
        """Return the cue of the inject that has this name, if any has."""
        if not name:
            return None
        return next((cue for cue in self.cues if cue.inject.name == name.casefold()), None)

    def set_off(self, cue: InjectCue, delay_s: float) -> None:
        """Have an inject play after a delay, whatever its trigger."""
        cue.due = self._clock.later(delay_s, partial(self._play, cue))

    def review(self) -> None:
        """Set off each inject whose subject has now done what it waits for."""
        for cue in self.cues:
            trigger = cue.inject.trigger
            if cue.due is None and trigger.subject and self._is_met(trigger):
                self.set_off(cue, trigger.delay_s)

    def _is_met(self, trigger: InjectTrigger) -> bool:
        if trigger.follows_inject:
            return self._has_inject_happened(trigger)
        if trigger.subject in self._cast.call_names:
            record = self._cast.record_of(trigger.subject)
            return record is not None and trigger.moment in record.moments
        return self._has_happened_to_unit(trigger)

    def _has_inject_happened(self, trigger: InjectTrigger) -> bool:
        earlier = self.cue_named(trigger.subject)
        if earlier is None or earlier.played is None:
            return False
        if trigger.moment == DONE:
            return not any(duty.is_owed for duty in earlier.duties)
        return True

    def _has_happened_to_unit(self, trigger: InjectTrigger) -> bool:
        unit = units_named(trigger.subject, self._desk.lexicon)[0]
        for record in self._desk.state.records.values():
            assignment = record.assignment_of(unit)
            if assignment is None:
                continue
            if trigger.moment == Fact.DISPATCHED or trigger.moment in assignment.moments:
                return True
        return False

    def _play(self, cue: InjectCue) -> None:
        inject = cue.inject
        if cue.played is not None:
            return
        if not self._is_cast_ready(inject):
            self.set_off(cue, WAIT_FOR_CAST_S)
            return
        cue.played = self._clock.now
        self._story.set_leg_lengths(inject.call, inject.leg_lengths_s)
        traffic = []
        for action in inject.actions:
            try:
                text = self._carry_out(action, inject.call)
            except (Refused, CastNotReady) as refusal:
                reason = str(refusal) or "Its call has no units yet."
                self.problems.append(ScenarioProblem(action.line, reason))
                continue
            if action.is_traffic:
                traffic.append(text)
        heard = " ".join(traffic)
        for expectation in inject.expectations:
            cue.duties.append(self._entry_marker.expect(heard, expectation, call=inject.call))

    def _is_cast_ready(self, inject: Inject) -> bool:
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

    def _carry_out(self, action: InjectAction, call: str) -> str:
        """Carry out one action, and return its text with the fields filled."""
        kind = action.kind
        spoken = kind.voice is not None or kind is InjectActionKind.ANSWERS
        text = self._cast.fill(action.text, call, spoken=spoken)
        if kind.voice:
            self._headset.play(kind.voice, text)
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
