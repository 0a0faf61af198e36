"""Checks that every name which one part of a profile uses is defined in another."""

from collections.abc import Collection, Iterable, Iterator

from console.language.verbs import BY_WORD, VERBS
from console.model.facts import MOMENTS, TESTED_BY, Fact
from console.model.roster import Service, TypeFlag
from console.procedures.checklists import choices
from console.procedures.profile import Profile, Rule, Step
from console.procedures.profile_enums import AnswerKind
from console.procedures.templates import fields_in
from console.procedures.vocabulary import terms
from console.text import did_you_mean

MARKING_VERBS = ("mark", "unmark")

_READ_ALOUDS = ("pre-alert", "dispatch", "talkgroup", "untracked", "time")
_NEVER_KEPT_BACK = {"mayday", "button", "evac", "signin"}  # for a supervisor
_NEVER_SILENT = (Fact.MAYDAY, Fact.MISSING, Fact.BUTTON, Fact.EVACUATION)
_NOT_FOR_DEFINITIONS = ("meets", "talkgroup-free")
_NOT_FOR_CHECKLISTS = ("answer", "step", "undo", "wait", "board")
_CHECKLIST_VERBS = [
    word
    for word, verb in BY_WORD.items()
    if not verb.reads and verb.name not in _NOT_FOR_CHECKLISTS
]

Problems = Iterator[str]


def broken_references(profile: Profile) -> Problems:
    """Yield a line, starting with its dotted key, for each part that does not fit the rest."""
    checker = _ReferenceChecker(profile)
    for name, rule in profile.rules.items():
        yield from checker.check_rule(f"rules.{name}", rule)
    yield from checker.check_broadcasts()
    yield from checker.check_talkgroups()
    yield from checker.check_cautions()
    yield from _unknown("authority", profile.authority, set(VERBS) - _NEVER_KEPT_BACK)
    yield from checker.check_definitions()
    yield from checker.check_modes()
    for name, entry in profile.types.items():
        yield from _unknown(f"types.{name}.flags", entry.flags, list(TypeFlag))
    yield from checker.check_naming()
    yield from checker.check_policy()
    yield from _unknown("scripts", profile.scripts, _READ_ALOUDS)
    yield from _unknown("radio_name", profile.radio_name, ["default", *Service])
    for fact in _NEVER_SILENT:
        if not any(fact in rule.anchor for rule in profile.in_force.values()):
            yield f"off: no rule is left for '{fact}'. Change its rule, or add another."


class _ReferenceChecker:
    """Checks each part of one profile. A `key` is the dotted path that a problem starts with."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._markable = list(profile.facts)
        for definition in profile.facts.values():
            self._markable += definition.aliases
        self._moments = {*MOMENTS, *profile.facts}
        self._values_of_condition: dict[str, Collection[str]] = {
            **dict.fromkeys(TESTED_BY, self._moments),
            "meets": profile.definitions,
            "plan": profile.talkgroups,
            "talkgroup": profile.channels,
            "mode": [*profile.modes, "normal"],
            "sent-after-answer": profile.rules,
        }

    def check_broadcasts(self) -> Problems:
        rules = self._profile.rules
        steps = {f"{name}.{key}": step for name in rules for key, step in rules[name].steps.items()}
        for name, broadcast in self._profile.broadcasts.items():
            yield from _unknown(f"broadcasts.{name}.anchor", [broadcast.anchor], self._moments)
            for part_name, part in broadcast.parts.items():
                key = f"broadcasts.{name}.parts.{part_name}"
                yield from self._check_conditions(f"{key}.when", part.when)
                yield from _unknown(
                    f"{key}.sound", filter(None, [part.sound]), self._profile.sounds
                )
                yield from _unknown(f"{key}.step", filter(None, [part.step]), steps)
                step = steps.get(part.step)
                if part.answers and (step is None or step.takes != AnswerKind.DONE):
                    yield f"{key}.answers: it needs a `step` that is only marked as done."

    def check_talkgroups(self) -> Problems:
        for name, channel in self._profile.channels.items():
            key = f"channels.{name}.takes_buttons"
            yield from self._check_conditions(key, channel.takes_buttons)
        for name, plan in self._profile.talkgroups.items():
            key = f"talkgroups.{name}"
            yield from _unknown(f"{key}.use", plan.use, self._profile.channels)
            yield from _unknown(key, plan.takes_from + plan.shares_with, self._profile.talkgroups)
            yield from self._check_conditions(f"{key}.when", plan.when)
            if "talkgroup-free" in _words_tested(plan.when):
                yield f"{key}.when: a plan cannot test `talkgroup-free`."

    def check_cautions(self) -> Problems:
        for name, caution in self._profile.cautions.items():
            yield from _unknown(f"cautions.{name}.verbs", caution.verbs, VERBS)
            yield from self._check_conditions(f"cautions.{name}.when", caution.when)

    def check_definitions(self) -> Problems:
        for name, definition in self._profile.definitions.items():
            key = f"definitions.{name}.when"
            yield from self._check_conditions(key, definition.when)
            for word in _NOT_FOR_DEFINITIONS:
                if word in _words_tested(definition.when):
                    yield f"{key}: a definition cannot test `{word}`."

    def check_modes(self) -> Problems:
        for name, mode in self._profile.modes.items():
            yield from self._check_conditions(f"modes.{name}.reduces", mode.reduces)
            yield from self._check_conditions(f"modes.{name}.stacks", mode.stacks)
            yield from self._check_conditions(f"modes.{name}.phones", mode.phones)
            yield from self._check_conditions(f"modes.{name}.untracked", mode.untracked)

    def check_naming(self) -> Problems:
        naming = self._profile.naming
        yield from self._check_conditions("naming.place_when", naming.place_when)
        yield from self._check_conditions("naming.radio_id_when", naming.radio_id_when)
        for name, rank in self._profile.chain.items():
            yield from self._check_conditions(f"chain.{name}.when", rank.when)

    def check_policy(self) -> Problems:
        policy = self._profile.policy
        known = self._profile.activities
        yield from self._check_conditions("policy.no_apparatus_when", policy.no_apparatus_when)
        yield from _unknown("policy.committed_activities", policy.committed_activities, known)
        yield from _unknown("policy.recommended_activities", policy.recommended_activities, known)
        if policy.day_starts >= policy.night_starts:
            yield "policy.night_starts: it must be later in the day than day_starts."

    def check_rule(self, key: str, rule: Rule) -> Problems:
        yield from _unknown(f"{key}.anchor", rule.anchor, self._moments)
        yield from _unknown(f"{key}.since", rule.since, self._moments)
        yield from _unknown(f"{key}.restart_on", rule.restart_on, self._moments)
        if rule.switch:
            yield from _unknown(f"{key}.switch", [rule.switch], self._moments)
        yield from self._check_conditions(f"{key}.when", rule.when)
        yield from self._check_conditions(f"{key}.skip_while", rule.skip_while)
        yield from self._check_conditions(f"{key}.countdown_when", rule.countdown_when)
        for name, escalation in rule.escalations.items():
            yield from self._check_conditions(f"{key}.escalations.{name}.when", escalation.when)
        for name, delay in rule.delays.items():
            yield from self._check_conditions(f"{key}.delays.{name}.when", delay.when)
        yield from self._check_commands(f"{key}.on_raise", rule.on_raise)
        if not rule.anchor:
            yield f"{key}.anchor: name the moment that starts the rule."
        if rule.skip_while and not rule.every:
            yield f"{key}.skip_while: only a clock with `every` can skip a mark."
        if rule.daily and rule.anchor != (Fact.ROUTINE,):
            yield f'{key}.anchor: a daily rule has anchor = "{Fact.ROUTINE}".'

        earlier_steps: dict[str, Step] = {}
        for name, step in rule.steps.items():
            yield from self._check_step(f"{key}.steps.{name}", step, rule, earlier_steps)
            earlier_steps[name] = step

    def _check_step(
        self, key: str, step: Step, rule: Rule, earlier_steps: dict[str, Step]
    ) -> Problems:
        commands = list(step.run)
        for option in step.options.values():
            commands += option.run
        yield from self._check_commands(f"{key}.run", commands)
        yield from self._check_conditions(f"{key}.when", step.when)
        for template in [step.ask, step.say, *commands]:
            yield from self._check_template(key, template, rule)
        for template in [step.page.title, step.page.text] if step.page else []:
            yield from self._check_template(f"{key}.page", template, rule)
        if step.follows:
            yield from _check_follow_up(f"{key}.follows", step, earlier_steps)
        yield from _check_answers(key, step)

    def _check_template(self, key: str, template: str, rule: Rule) -> Problems:
        for field, name in fields_in(template):
            if field == "answer":
                yield from _unknown(key, [name], rule.steps)
            elif field == "fact":
                yield from _unknown(key, [name], self._moments)

    def _check_conditions(self, key: str, conditions: tuple[str, ...] | None) -> Problems:
        for condition in conditions or ():
            for _, word, value in terms(condition):
                if word in self._values_of_condition:
                    yield from _unknown(key, [value], self._values_of_condition[word])

    def _check_commands(self, key: str, commands: Iterable[str]) -> Problems:
        for command in commands:
            verb, *arguments = command.split() or [""]
            yield from _unknown(key, [verb], _CHECKLIST_VERBS)
            if verb in MARKING_VERBS:
                fact = arguments[0] if arguments else ""
                yield from _unknown(key, [fact], self._markable)


def _check_follow_up(key: str, step: Step, earlier_steps: dict[str, Step]) -> Problems:
    """A follow-up names an earlier step, and an answer that it can be given."""
    parent, _, answer = step.follows.partition("=")
    if parent not in earlier_steps:
        yield from _unknown(key, [parent], earlier_steps)
    elif answers := choices(earlier_steps[parent]):
        yield from _unknown(key, [answer], answers)


def _check_answers(key: str, step: Step) -> Problems:
    """A step's default and its options are among the answers that it takes."""
    if step.takes == AnswerKind.CHOICE and not step.options:
        yield f"{key}: a choice needs options."
    elif step.takes in (AnswerKind.DONE, AnswerKind.YES_NO, AnswerKind.CHOICE):
        answers = [answer for answer in [step.default, *step.options] if answer]
        yield from _unknown(key, answers, choices(step))


def _words_tested(conditions: tuple[str, ...]) -> set[str]:
    words = set()
    for condition in conditions:
        for _, word, _ in terms(condition):
            words.add(word)
    return words


def _unknown(key: str, names: Iterable[str], known: Collection[str]) -> Problems:
    for name in names:
        if name not in known:
            yield f"{key}: there is no '{name}'.{did_you_mean(name, sorted(known))}"
