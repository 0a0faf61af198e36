"""Checks a scenario's names against its center, and reports what went wrong in playing it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from console.center import Center
from console.desk.desk import Desk
from console.errors import Refused
from console.exercise.cast import CALL_FIELDS, FIELD, ROLE_FIELDS, UnitField
from console.exercise.hearing.caller_topics import read_caller_answer
from console.exercise.inject_arguments import is_new_call, step_values, units_named
from console.exercise.inject_cues import InjectCue
from console.exercise.inject_player import InjectPlayer
from console.exercise.replies import FACTS_SUFFIX
from console.exercise.scenario import (
    ASKED,
    DONE,
    MISSED,
    Inject,
    InjectAction,
    InjectActionKind,
    InjectCondition,
    InjectTrigger,
    Scenario,
    ScenarioProblem,
)
from console.exercise.scenario_file import MOST_QUOTED
from console.exercise.unplayed import why_unplayed
from console.language.parser import parse
from console.log.memory_store import MemoryStore
from console.model.facts import MOMENTS
from console.procedures.checklists import understand
from console.text import did_you_mean

SAMPLE_INCIDENT = "#1"


def problems_on_paper(scenario: Scenario, center: Center, start: float) -> list[ScenarioProblem]:
    """Return what can be seen to be wrong with a scenario without playing it."""
    checker = _ScenarioChecker(scenario, Desk(center, MemoryStore(), lambda: start))
    for inject in scenario.injects:
        checker.check(inject)
    return checker.problems


def problems_in_play(injects: InjectPlayer) -> list[ScenarioProblem]:
    """Return what went wrong with the injects in a finished run by the model trainee."""
    problems = list(injects.problems)
    for cue in injects.cues:
        if cue.played is None and not cue.is_excused:
            cause = why_unplayed(cue, injects)
            problems.append(ScenarioProblem(cue.inject.line, f"this inject never plays: {cause}."))
        problems += _problems_of_cue(cue)
    return problems


def _problems_of_cue(cue: InjectCue) -> Iterable[ScenarioProblem]:
    for duty in cue.duties:
        if duty.is_open and not duty.expectation.optional and (duty.refusal or duty.is_owed):
            why = duty.refusal or "The run ends before it can be typed."
            yield ScenarioProblem(duty.expectation.line, f"this cannot be done. {why}")


class _ScenarioChecker:
    """Tries each line of a scenario on an empty desk, and keeps each line's first problem."""

    def __init__(self, scenario: Scenario, desk: Desk) -> None:
        self.problems: list[ScenarioProblem] = []
        self._desk = desk
        self._length_s = scenario.length_s
        self._inject_names = [inject.name for inject in scenario.injects if inject.name]
        self._scenario = scenario
        self._calls: set[str] = set()  # those that some inject opens
        self._adds_units = False
        for inject in scenario.injects:
            if inject.call and any(map(is_new_call, inject.templates)):
                self._calls.add(inject.call)
            if any(template.startswith("addunit") for template in inject.templates):
                self._adds_units = True

    def check(self, inject: Inject) -> None:
        """Add the problems of one inject to `problems`."""
        with self._checking(inject.line):
            self._check_keys(inject)
            self._check_trigger(inject)
        for condition in inject.conditions:
            with self._checking(condition.line):
                self._check_condition(inject, condition)
        for action in inject.actions:
            with self._checking(action.line):
                self._check_action(inject, action)
        for expectation in inject.expectations:
            with self._checking(expectation.line):
                self._check_command(self._with_samples(inject, expectation.command))
                self._check_fair_types(expectation.fair_types)

    @contextmanager
    def _checking(self, line: int) -> Iterator[None]:
        """Keep a refusal as a problem of this line, and go on."""
        try:
            yield
        except Refused as refusal:
            self.problems.append(ScenarioProblem(line, str(refusal)))

    def _check_keys(self, inject: Inject) -> None:
        if not inject.actions and not inject.expectations and not inject.leg_lengths_s:
            raise Refused("this inject does nothing. Give it a `radio:` or a `phone:` line.")
        if self._inject_names.count(inject.name) > 1:
            raise Refused(f"two injects are named {inject.name}.")
        if inject.call and inject.call not in self._calls:
            hint = did_you_mean(inject.call, sorted(self._calls))
            raise Refused(f"no inject opens the call '{inject.call}' with a `new` command.{hint}")
        if inject.leg_lengths_s and not inject.call:
            raise Refused("`turnout:`, `travel:` and `stay:` are about a call. Add `call: NAME`.")
        for leg in inject.leg_lengths_s:
            if leg.unit and not self._adds_units:
                units_named(leg.unit, self._desk.lexicon)
        if inject.trigger.on_key and not inject.name:
            raise Refused("an inject that waits for the trainer's key needs a `name:`.")
        for name in inject.objectives:
            if name not in self._scenario.objectives:
                hint = did_you_mean(name, self._scenario.objectives)
                raise Refused(f"the heading has no `objective:` named '{name}'.{hint}")

    def _check_trigger(self, inject: Inject) -> None:
        trigger = inject.trigger
        if trigger.delay_s > self._length_s:
            raise Refused("this is after the scenario's end. Give a greater `length:`.")
        if trigger.follows_inject:
            self._other_inject(inject, trigger.subject, trigger.moment)
        elif trigger.subject:
            self._check_subject_and_moment(trigger)

    def _check_condition(self, inject: Inject, condition: InjectCondition) -> None:
        if not condition.is_about_inject:
            self._check_subject_and_moment(condition)
            return
        other = self._other_inject(inject, condition.subject, condition.moment)
        answers = [action for action in other.actions if action.kind is InjectActionKind.CALLER]
        topics = [read_caller_answer(action.text).topic for action in answers]
        if condition.moment == ASKED and condition.topic not in topics:
            hint = did_you_mean(condition.topic, topics)
            raise Refused(f"{other.name} has no `caller: {condition.topic} = ...` line.{hint}")

    def _other_inject(self, inject: Inject, name: str, moment: str) -> Inject:
        """Return the inject that a trigger or a condition names, or refuse the name."""
        others = {other.name: other for other in self._scenario.injects if other is not inject}
        if name not in others:
            hint = did_you_mean(name, others)
            raise Refused(f"no other inject is named '{name}'.{hint}")
        if moment == MISSED and not others[name].expectations:
            raise Refused(f"{name} has no `expect:` or `never:`, so it cannot be missed.")
        return others[name]

    def _check_subject_and_moment(self, trigger: InjectTrigger | InjectCondition) -> None:
        board = self._desk.board
        moments = [*MOMENTS, *board.profile.facts]
        if trigger.moment not in moments:
            hint = did_you_mean(trigger.moment, [DONE, MISSED, *moments])
            raise Refused(f"'{trigger.moment}' is not something that happens to a call.{hint}")
        if trigger.subject not in self._calls and not self._desk.lexicon.unit_at([trigger.subject]):
            hint = did_you_mean(trigger.subject, [*self._calls, *board.fleet.units])
            raise Refused(f"'{trigger.subject}' is neither a call nor a unit.{hint}")

    def _check_action(self, inject: Inject, action: InjectAction) -> None:
        sample = self._with_samples(inject, action.text)
        if action.kind is InjectActionKind.ANSWERS:
            for name, value in step_values(action.text).items():
                self._check_answer(name, value)
        elif action.kind in (InjectActionKind.SILENT, InjectActionKind.SPEAKS):
            units_named(sample, self._desk.lexicon)
        elif action.kind is InjectActionKind.CALLER:
            read_caller_answer(sample)
            if all(other.kind is not InjectActionKind.PHONE for other in inject.actions):
                raise Refused("a `caller:` needs a `phone:` line in the same inject.")
        elif action.kind is InjectActionKind.PARTNER:
            self._check_command(sample)

    def _check_fair_types(self, codes: Iterable[str]) -> None:
        types = self._desk.board.roster.types
        for code in codes:
            if code not in types:
                raise Refused(
                    f"`also:` takes types, and {code} is none.{did_you_mean(code, types)}"
                )

    def _check_command(self, line: str) -> None:
        if not self._adds_units:  # otherwise it may name a unit that the roster lacks as yet
            parse(line, self._desk.lexicon, self._desk.now())

    def _with_samples(self, inject: Inject, template: str) -> str:
        return FIELD.sub(lambda match: self._sample_for(inject, match[1]), template)

    def _sample_for(self, inject: Inject, field: str) -> str:
        """Return something that could stand in a field's place, or refuse the field."""
        fleet = self._desk.board.fleet
        name = field.strip().casefold()
        if name in self._calls:
            return SAMPLE_INCIDENT
        call_fields = ["call", *CALL_FIELDS]
        unit_roles = [*ROLE_FIELDS, *fleet.by_type]
        if name not in call_fields and UnitField.named(name).role not in unit_roles:
            hint = did_you_mean(name, [*call_fields, *unit_roles, *self._calls])
            raise Refused(f"{{{field[:MOST_QUOTED]}}} is not a field.{hint}")
        if not inject.call and name != "center":
            raise Refused(f"{{{field}}} is about a call. Add `call: NAME` to this inject.")
        any_unit = next(iter(fleet.units.values()))
        if name == "call":
            return SAMPLE_INCIDENT
        if name == "station":
            return any_unit.station
        return name if name in CALL_FIELDS else any_unit.id

    def _check_answer(self, name: str, value: str) -> None:
        """Refuse an answer unless at least one step of that name would take it."""
        rule_name, _, key = name.removesuffix(FACTS_SUFFIX).rpartition(".")
        all_rules = self._desk.board.profile.rules
        rules = [
            rule for own_name, rule in all_rules.items() if rule_name in ("", own_name, rule.kind)
        ]
        if not rules:
            raise Refused(f"there is no rule {rule_name}.{did_you_mean(rule_name, all_rules)}")
        steps = [rule.steps[key] for rule in rules if key in rule.steps]
        if not steps:
            known = dict.fromkeys(known_key for rule in rules for known_key in rule.steps)
            raise Refused(f"no checklist has a step '{key}'.{did_you_mean(key, known)}")
        refusals = []
        for step in steps:
            try:
                understand(key, step, value)
            except Refused as refusal:
                refusals.append(refusal)
        if len(refusals) == len(steps):
            raise refusals[0]
