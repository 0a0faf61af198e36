"""Tests what an inject waits for, or depends on, against what has happened in a run."""

from collections.abc import Callable
from dataclasses import dataclass

from console.desk.desk import Desk
from console.exercise.cast import ScenarioCast
from console.exercise.hearing.callers import PhoneLines
from console.exercise.inject_arguments import units_named
from console.exercise.inject_cues import InjectCue
from console.exercise.scenario import ASKED, DONE, MISSED, InjectCondition, InjectTrigger
from console.model.facts import Fact


@dataclass(frozen=True, slots=True, kw_only=True)
class StoryFacts:
    """What has happened so far, as triggers and conditions ask about it."""

    desk: Desk
    cast: ScenarioCast
    phone_lines: PhoneLines
    cue_named: Callable[[str], InjectCue | None]

    def meets(self, trigger: InjectTrigger) -> bool:
        """Return whether what a trigger waits for has happened."""
        if not trigger.follows_inject:
            return self._has_moment(trigger.subject, trigger.moment)
        earlier = self.cue_named(trigger.subject)
        if earlier is None or earlier.played is None:
            return False
        if trigger.moment == MISSED:
            return earlier.is_missed(self.desk.now())
        return earlier.is_done if trigger.moment == DONE else True

    def rules_out(self, trigger: InjectTrigger) -> bool:
        """Return whether a trigger that is not met waits for a miss that can no longer happen."""
        earlier = self.cue_named(trigger.subject) if trigger.moment == MISSED else None
        return earlier is not None and earlier.is_past_missing(self.desk.now())

    def allows(self, condition: InjectCondition) -> bool:
        """Return whether an `if:` or an `unless:` lets its inject play now."""
        return self._is_true(condition) != condition.is_negated

    def _is_true(self, condition: InjectCondition) -> bool:
        if not condition.is_about_inject:
            return self._has_moment(condition.subject, condition.moment)
        if condition.moment == ASKED:
            return self.phone_lines.was_asked(condition.subject, condition.topic)
        earlier = self.cue_named(condition.subject)
        if earlier is None or earlier.played is None:
            return False
        is_well_done = earlier.is_done and not earlier.is_missed(self.desk.now())
        if condition.moment == MISSED:
            return not is_well_done
        return is_well_done if condition.moment == DONE else True

    def _has_moment(self, subject: str, moment: str) -> bool:
        if subject in self.cast.call_names:
            record = self.cast.record_of(subject)
            return record is not None and moment in record.moments
        unit = units_named(subject, self.desk.lexicon)[0]
        for record in self.desk.state.records.values():
            assignment = record.assignment_of(unit)
            if assignment is None:
                continue
            if moment == Fact.DISPATCHED or moment in assignment.moments:
                return True
        return False
