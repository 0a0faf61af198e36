"""A profile's clocks, conditions and steps as sentences."""

from console.model.facts import MOMENTS, TESTED_BY
from console.procedures.conditions import in_words
from console.procedures.profile import Profile, Rule, Step
from console.procedures.wording import with_blanks
from console.text import counted

_TYPED = {"text": "typed", "number": "a number", "contacts": "whom to call", "yes-no": "yes or no"}


def length(seconds: float) -> str:
    """`8 minutes`, `12 hours`, `1 minute 30 seconds`."""
    if seconds >= 7200 and not seconds % 3600:
        return counted(int(seconds) // 3600, "hour")
    parts = zip(divmod(int(seconds), 60), ("minute", "second"), strict=True)
    return " ".join(counted(count, unit) for count, unit in parts if count) or "no time"


def _moment(profile: Profile, name: str) -> str:
    return MOMENTS.get(name) or f'report of "{profile.facts[name].label}"'


def clauses(profile: Profile, conditions: tuple[str, ...]) -> list[str]:
    def name_of(word: str, value: str) -> str:
        if word in TESTED_BY:
            return f'"{MOMENTS.get(value) or profile.facts[value].label}"'
        if word == "meets":
            return profile.definitions[value].label
        if word == "mode" and value in profile.modes:
            return profile.modes[value].label
        if word == "sent-after-answer":
            return f'"{profile.rules[value].title}"'
        if word == "task" and value in profile.contacts:
            return f"the {profile.contacts[value].name}"
        return "EMS" if value == "ems" else value.replace("-", " ") if "status" in word else value

    return in_words(conditions, name_of)


def sentence(profile: Profile, conditions: tuple[str, ...]) -> str:
    return "; and ".join(clauses(profile, conditions))


def timing(profile: Profile, rule: Rule) -> str:
    if rule.daily:
        return f"Every day at {rule.daily}"
    which = {"each": "each", "last": "the latest", "first": "the first"}[rule.pick]
    if rule.per == "unit":
        which = "each unit's latest" if rule.pick == "last" else "each unit's"
    elif not rule.after and rule.pick != "each":
        which = "the" if rule.pick == "first" else "each new"
    said = f"{length(rule.after)} after" if rule.after else "At"
    said += f" {which} {' or '.join(_moment(profile, name) for name in rule.anchor)}"
    if rule.every:
        said += f", then every {length(rule.every)}"
    if rule.restart_on:
        events = " or ".join(_moment(profile, name) for name in rule.restart_on)
        said += f", and {length(rule.restart_after or rule.after)} after each {events}"
    for delay in rule.delays.values():
        if delay.after != rule.after:
            said += f"; {length(delay.after)} if {sentence(profile, delay.when)}"
    return said


def as_asked(rule: Rule, parent: str = "") -> list[Step]:
    """Each step, with its follow-ups straight after it."""
    return [
        found
        for key, step in rule.steps.items()
        if step.enabled and step.follows.partition("=")[0] == parent
        for found in (step, *as_asked(rule, key))
    ]


def question(profile: Profile, rule: Rule, step: Step) -> str:
    parent, _, answer = step.follows.partition("=")
    only = [f"at mark {step.round}" if step.round else ""]
    if parent:
        chosen = rule.steps[parent].options.get(answer)
        only.append(f'after "{chosen.label if chosen and chosen.label else answer.capitalize()}"')
    if step.when:
        only.append(f"if {sentence(profile, step.when)}")
    prefix = ", ".join(filter(None, only))
    labels = [option.label or value.capitalize() for value, option in step.options.items()]
    answers = " / ".join(labels) if step.takes == "choice" else _TYPED.get(step.takes, "")
    said = f"{prefix[:1].upper()}{prefix[1:]}: " * bool(prefix) + step.ask
    return with_blanks(said + f" ({answers})" * bool(answers), profile.radio_name)
