"""Check that every name which one part of a profile uses is defined in another."""

from collections.abc import Collection, Iterable, Iterator

from console.language.verbs import BY_WORD, VERBS
from console.model.facts import MOMENTS, TESTED_BY
from console.model.roster import SERVICES, TYPE_FLAGS
from console.procedures.checklists import choices
from console.procedures.conditions import terms
from console.procedures.profile import Profile, Rule, Step
from console.procedures.wording import fields_in
from console.text import did_you_mean

SCRIPTS = ("pre-alert", "dispatch", "talkgroup", "time")
NEVER_SILENT = ("mayday", "missing", "button", "evacuation")
_NOT_FOR_CHECKLISTS = ("answer", "step", "undo", "wait", "board")
_RUNNABLE = [w for w, v in BY_WORD.items() if not v.reads and v.name not in _NOT_FOR_CHECKLISTS]

Problems = Iterator[str]


def broken_references(profile: Profile) -> Problems:
    check = _Checker(profile)
    for name, rule in profile.rules.items():
        yield from (f"rules.{name}.{problem}" for problem in check.rule(rule))
    for name, plan in profile.talkgroups.items():
        yield from _unknown(f"talkgroups.{name}.use", plan.use, profile.channels)
        others = plan.takes_from + plan.shares_with
        yield from _unknown(f"talkgroups.{name}", others, profile.talkgroups)
        yield from check.conditions(f"talkgroups.{name}.when", plan.when)
        if any(word == "talkgroup-free" for c in plan.when for _, word, _ in terms(c)):
            yield f"talkgroups.{name}.when: a plan cannot test `talkgroup-free`."
    for name, caution in profile.cautions.items():
        yield from _unknown(f"cautions.{name}.verbs", caution.verbs, VERBS)
        yield from check.conditions(f"cautions.{name}.when", caution.when)
    for name, definition in profile.definitions.items():
        yield from check.conditions(f"definitions.{name}.when", definition.when)
        for word in {word for c in definition.when for _, word, _ in terms(c)}:
            if word in ("meets", "talkgroup-free"):
                yield f"definitions.{name}.when: a definition cannot test `{word}`."
    for name, mode in profile.modes.items():
        for key in ("reduces", "stacks", "phones"):
            yield from check.conditions(f"modes.{name}.{key}", getattr(mode, key))
    for name, entry in profile.types.items():
        yield from _unknown(f"types.{name}.flags", entry.flags, TYPE_FLAGS)
    yield from check.conditions("naming.place_when", profile.naming.place_when)
    yield from check.conditions("naming.radio_id_when", profile.naming.radio_id_when)
    policy = profile.policy
    yield from check.conditions("policy.no_apparatus_when", policy.no_apparatus_when)
    for key in ("committed_activities", "recommended_activities"):
        yield from _unknown(f"policy.{key}", getattr(policy, key), profile.activities)
    if policy.day_starts >= policy.night_starts:
        yield "policy.night_starts: it must be later in the day than day_starts."
    yield from _unknown("scripts", profile.scripts, SCRIPTS)
    yield from _unknown("radio_name", profile.radio_name, ("default", *SERVICES))
    for moment in NEVER_SILENT:
        if not any(moment in rule.anchor for rule in profile.in_force.values()):
            yield f"off: no rule is left for '{moment}'. Change its rule, or add another."


class _Checker:
    def __init__(self, profile: Profile) -> None:
        self.facts = [*profile.facts, *(a for f in profile.facts.values() for a in f.aliases)]
        self.moments = {*MOMENTS, *profile.facts}
        self.values: dict[str, Collection[str]] = {
            **dict.fromkeys(TESTED_BY, self.moments),
            "meets": profile.definitions,
            "plan": profile.talkgroups,
            "talkgroup": profile.channels,
            "mode": [*profile.modes, "normal"],
            "sent-after-answer": profile.rules,
        }

    def conditions(self, key: str, conditions: tuple[str, ...] | None) -> Problems:
        for _, word, value in (term for c in conditions or () for term in terms(c)):
            if word in self.values:
                yield from _unknown(key, [value], self.values[word])

    def commands(self, key: str, commands: Iterable[str]) -> Problems:
        for verb, *rest in (command.split() or [""] for command in commands):
            yield from _unknown(key, [verb], _RUNNABLE)
            if verb in ("mark", "unmark"):
                yield from _unknown(key, rest[:1] or [""], self.facts)

    def rule(self, rule: Rule) -> Problems:
        for key in ("anchor", "since", "restart_on"):
            yield from _unknown(key, getattr(rule, key), self.moments)
        yield from _unknown("switch", filter(None, [rule.switch]), self.moments)
        for key in ("when", "skip_while", "countdown_when"):
            yield from self.conditions(key, getattr(rule, key))
        for name, delay in rule.delays.items():
            yield from self.conditions(f"delays.{name}.when", delay.when)
        yield from self.commands("on_raise", rule.on_raise)
        if not rule.anchor:
            yield "anchor: name the moment that starts the rule."
        if rule.skip_while and not rule.every:
            yield "skip_while: only a clock with `every` can skip a mark."
        if rule.daily and rule.anchor != ("routine",):
            yield 'anchor: a daily rule has anchor = "routine".'
        for key, step in rule.steps.items():
            yield from (f"steps.{key}{problem}" for problem in self._step(rule, key, step))

    def _step(self, rule: Rule, key: str, step: Step) -> Problems:
        commands = step.run + tuple(c for option in step.options.values() for c in option.run)
        yield from self.commands(".run", commands)
        yield from self.conditions(".when", step.when)
        for name, value in (f for t in (step.ask, step.say, *commands) for f in fields_in(t)):
            if name in ("answer", "fact"):
                yield from _unknown("", [value], rule.steps if name == "answer" else self.moments)
        if step.follows:
            parent, _, answer = step.follows.partition("=")
            earlier = list(rule.steps)[: list(rule.steps).index(key)]
            yield from _unknown(".follows", [parent], earlier)
            if parent in earlier and choices(rule.steps[parent]):
                yield from _unknown(".follows", [answer], choices(rule.steps[parent]))
        if step.takes == "choice" and not step.options:
            yield ": a choice needs options."
        elif step.takes in ("done", "yes-no", "choice"):
            yield from _unknown("", filter(None, [step.default, *step.options]), choices(step))


def _unknown(key: str, names: Iterable[str], known: Collection[str]) -> Problems:
    for name in names:
        if name not in known:
            yield f"{key}: there is no '{name}'.{did_you_mean(name, sorted(known))}"
