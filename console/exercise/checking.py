"""Checks a scenario's names against its center, and by playing it."""

from collections.abc import Iterator

from console.center import Center
from console.desk.desk import Desk
from console.errors import Refused
from console.exercise.cast import FIELD, OF_THE_CALL, ROLES, role_and_place
from console.exercise.entries import is_new_call
from console.exercise.injects import step_values, units_named
from console.exercise.scenario import Inject, Scenario
from console.exercise.simulation import Simulation
from console.language.parser import parse
from console.log.memory_store import MemoryStore
from console.model.facts import MOMENTS
from console.procedures.checklists import understand
from console.text import did_you_mean

Problem = tuple[int, str]


def problems_in(scenario: Scenario, center: Center, start: float) -> list[Problem]:
    """What can be seen to be wrong without playing it."""
    checker = _Checker(scenario, Desk(center, MemoryStore(), lambda: start))
    return [problem for inject in scenario.injects for problem in checker.problems(inject)]


def problems_in_play(sim: Simulation) -> list[Problem]:
    """What went wrong in a finished run by the model trainee."""
    problems = list(sim.injects.problems)
    for cue in sim.injects.cues:
        if cue.played is None and not cue.inject.trigger.on_key:
            cause = "what it waits for never happens" if cue.due is None else "the run ends first"
            problems.append((cue.inject.line, f"this inject never plays: {cause}."))
        for duty in cue.duties:
            if duty.open and (duty.refusal or not duty.expectation.forbidden):
                why = duty.refusal or "The run ends before it can be typed."
                problems.append((duty.expectation.line, f"this cannot be done. {why}"))
    return problems


class _Checker:
    def __init__(self, scenario: Scenario, desk: Desk) -> None:
        self.scenario, self.desk = scenario, desk
        self.names = [inject.name for inject in scenario.injects if inject.name]
        self.calls = {i.call for i in scenario.injects if any(map(is_new_call, i.templates))} - {""}
        self.adds_units = any(
            t.startswith("addunit") for i in scenario.injects for t in i.templates
        )

    def problems(self, inject: Inject) -> Iterator[Problem]:
        lines = [(inject.line, "trigger", "")]
        lines += [(action.line, action.kind, action.text) for action in inject.actions]
        lines += [(e.line, "expect", e.command) for e in inject.expectations]
        for number, kind, text in lines:
            try:
                self._check(inject, kind, text)
            except Refused as refusal:
                yield number, str(refusal)

    def _check(self, inject: Inject, kind: str, text: str) -> None:
        sample = FIELD.sub(lambda match: self._sample(inject, match[1]), text)
        if kind == "trigger":
            self._check_inject(inject)
            self._check_trigger(inject)
        elif kind == "answers":
            for name, value in step_values(text).items():
                self._check_answer(name, value)
        elif kind in ("silent", "speaks"):
            units_named(sample, self.desk.lexicon)
        elif kind in ("expect", "partner") and not self.adds_units:
            parse(sample, self.desk.lexicon, self.desk.now())

    def _check_inject(self, inject: Inject) -> None:
        if not inject.actions and not inject.expectations and not inject.pace_s:
            raise Refused("this inject does nothing. Give it a `radio:` or a `phone:` line.")
        if self.names.count(inject.name) > 1:
            raise Refused(f"two injects are named {inject.name}.")
        if inject.call and inject.call not in self.calls:
            hint = did_you_mean(inject.call, sorted(self.calls))
            raise Refused(f"no inject opens the call '{inject.call}' with a `new` command.{hint}")
        if inject.pace_s and not inject.call:
            raise Refused("`turnout:`, `travel:` and `stay:` are about a call. Add `call: NAME`.")
        if inject.trigger.on_key and not inject.name:
            raise Refused("an inject that waits for the trainer's key needs a `name:`.")

    def _check_trigger(self, inject: Inject) -> None:
        trigger = inject.trigger
        if trigger.delay_s > self.scenario.length_s:
            raise Refused("this is after the scenario's end. Give a greater `length:`.")
        if trigger.subject and trigger.moment in ("", "done"):
            if trigger.subject not in self.names or trigger.subject == inject.name:
                others = [name for name in self.names if name != inject.name]
                hint = did_you_mean(trigger.subject, others)
                raise Refused(f"no other inject is named '{trigger.subject}'.{hint}")
        elif trigger.subject:
            moments = [*MOMENTS, *self.desk.board.profile.facts]
            if trigger.moment not in moments:
                hint = did_you_mean(trigger.moment, ["done", *moments])
                raise Refused(f"'{trigger.moment}' is not something that happens to a call.{hint}")
            known = trigger.subject in self.calls or self.desk.lexicon.unit_at([trigger.subject])
            if not known:
                hint = did_you_mean(trigger.subject, [*self.calls, *self.desk.board.fleet.units])
                raise Refused(f"'{trigger.subject}' is neither a call nor a unit.{hint}")

    def _sample(self, inject: Inject, field: str) -> str:
        """Something that could stand in a field's place."""
        name, fleet = field.strip().casefold(), self.desk.board.fleet
        role, _ = role_and_place(name)
        if name in self.calls:
            return "#1"
        if name not in ("call", *OF_THE_CALL) and role not in (*ROLES, *fleet.by_type):
            known = ["call", *OF_THE_CALL, *ROLES, *fleet.by_type, *self.calls]
            raise Refused(f"{{{field[:40]}}} is not a field.{did_you_mean(name, known)}")
        if not inject.call and name != "center":
            raise Refused(f"{{{field}}} is about a call. Add `call: NAME` to this inject.")
        first = next(iter(fleet.units.values()))
        if name in OF_THE_CALL:
            return first.station if name == "station" else name
        return "#1" if name == "call" else first.id

    def _check_answer(self, name: str, value: str) -> None:
        rule_name, _, key = name.rpartition(".")
        rules = self.desk.board.profile.rules.items()
        fitting = [rule for n, rule in rules if rule_name in ("", n, rule.kind)]
        if not fitting:
            raise Refused(f"there is no rule {rule_name}.{did_you_mean(rule_name, dict(rules))}")
        steps = [rule.steps[key] for rule in fitting if key in rule.steps]
        if not steps:
            keys = dict.fromkeys(key for rule in fitting for key in rule.steps)
            raise Refused(f"no checklist has a step '{key}'.{did_you_mean(key, keys)}")
        refusals = []
        for step in steps:
            try:
                understand(key, step, value)
            except Refused as refusal:
                refusals.append(refusal)
        if len(refusals) == len(steps):
            raise refusals[0]
