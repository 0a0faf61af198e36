"""A profile's clocks, conditions and steps as sentences."""

from collections.abc import Iterable
from functools import partial

from console.model.facts import MOMENTS, TESTED_BY
from console.model.roster import Service
from console.procedures.profile import Profile, Rule, Step
from console.procedures.profile_enums import AnchorPick, AnswerKind, RuleScope
from console.procedures.templates import with_blanks
from console.procedures.vocabulary import MEETS, in_words
from console.text import counted

HOUR_S = 3600
SAID_IN_HOURS_FROM_S = 2 * HOUR_S

_ANSWERED_WITH = {
    AnswerKind.TEXT: "typed",
    AnswerKind.NUMBER: "a number",
    AnswerKind.CONTACTS: "whom to call",
    AnswerKind.YES_NO: "yes or no",
}
_TAKE_A_UNIT_STATUS = ("status", "any-status")


def length(seconds: float) -> str:
    """Return a length of time in words: `8 minutes`, `12 hours`, `1 minute 30 seconds`."""
    if seconds >= SAID_IN_HOURS_FROM_S and seconds % HOUR_S == 0:
        return counted(int(seconds) // HOUR_S, "hour")
    minutes, rest = divmod(int(seconds), 60)
    parts = []
    if minutes:
        parts.append(counted(minutes, "minute"))
    if rest:
        parts.append(counted(rest, "second"))
    return " ".join(parts) or "no time"


def clauses(profile: Profile, conditions: Iterable[str]) -> list[str]:
    """Return each condition as a clause that can follow `if`."""
    return [in_words(condition, partial(_value_in_words, profile)) for condition in conditions]


def sentence(profile: Profile, conditions: Iterable[str]) -> str:
    """Return the conditions as one clause that can follow `if`."""
    return "; and ".join(clauses(profile, conditions))


def _value_in_words(profile: Profile, word: str, value: str) -> str:
    """Return what follows a word's colon as the profile labels it."""
    if word in TESTED_BY:
        label = MOMENTS.get(value) or profile.facts[value].label
        return f'"{label}"'
    if word == MEETS:
        return profile.definitions[value].label
    if word == "mode" and value in profile.modes:
        return profile.modes[value].label
    if word == "sent-after-answer":
        return f'"{profile.rules[value].title}"'
    if word == "task" and value in profile.contacts:
        return f"the {profile.contacts[value].name}"
    if word in _TAKE_A_UNIT_STATUS:
        return value.replace("-", " ")
    return "EMS" if value == Service.EMS else value


def timing(profile: Profile, rule: Rule) -> str:
    """Return when a rule falls due, such as `8 minutes after each unit's dispatch`."""
    if rule.daily:
        return f"Every day at {rule.daily}"
    when = f"{length(rule.after)} after" if rule.after else "At"
    said = f"{when} {_which_moment(rule)} {_any_of(profile, rule.anchor)}"
    if rule.every:
        said += f", then every {length(rule.every)}"
    if rule.restart_on:
        again_after = length(rule.restart_after or rule.after)
        said += f", and {again_after} after each {_any_of(profile, rule.restart_on)}"
    for delay in rule.delays.values():
        if delay.after != rule.after:
            said += f"; {length(delay.after)} if {sentence(profile, delay.when)}"
    return said


def _which_moment(rule: Rule) -> str:
    if rule.per == RuleScope.UNIT:
        return "each unit's latest" if rule.pick == AnchorPick.LAST else "each unit's"
    if rule.pick == AnchorPick.FIRST:
        return "the first" if rule.after else "the"
    if rule.pick == AnchorPick.LAST:
        return "the latest" if rule.after else "each new"
    return "each"


def _any_of(profile: Profile, facts: Iterable[str]) -> str:
    nouns = [MOMENTS.get(fact) or f'report of "{profile.facts[fact].label}"' for fact in facts]
    return " or ".join(nouns)


def as_asked(rule: Rule, parent: str = "") -> list[Step]:
    """Return a rule's steps, each with its follow-ups straight after it."""
    steps = []
    for key, step in rule.steps.items():
        follows, _, _ = step.follows.partition("=")
        if step.enabled and follows == parent:
            steps.append(step)
            steps += as_asked(rule, key)
    return steps


def question(profile: Profile, rule: Rule, step: Step) -> str:
    """Return a step as it reads on paper: when it is asked, what it asks, and its answers."""
    said = step.ask
    if when := _when_asked(profile, rule, step):
        said = f"{when[0].upper()}{when[1:]}: {said}"
    if answers := _answers(step):
        said += f" ({answers})"
    return with_blanks(said, profile.radio_name)


def _when_asked(profile: Profile, rule: Rule, step: Step) -> str:
    limits = []
    if step.round:
        limits.append(f"at mark {step.round}")
    parent, _, answer = step.follows.partition("=")
    if parent:
        chosen = rule.steps[parent].options.get(answer)
        label = chosen.label if chosen and chosen.label else answer.capitalize()
        limits.append(f'after "{label}"')
    if step.when:
        limits.append(f"if {sentence(profile, step.when)}")
    return ", ".join(limits)


def _answers(step: Step) -> str:
    if step.takes != AnswerKind.CHOICE:
        return _ANSWERED_WITH.get(step.takes, "")
    return " / ".join(option.label or value.capitalize() for value, option in step.options.items())
