"""Check that every name which one part of a profile uses is defined in another."""

from collections.abc import Iterable, Iterator

from console.language.verbs import VERBS
from console.procedures.checklists import choices
from console.procedures.conditions import terms
from console.procedures.moments import MOMENTS
from console.procedures.profile import Profile, Rule
from console.text import did_you_mean


def broken_references(profile: Profile) -> Iterator[str]:
    moments = [*MOMENTS, *profile.facts]
    for name, rule in profile.rules.items():
        yield from (f"rules.{name}.{problem}" for problem in _in_rule(rule, moments))
    for name, plan in profile.talkgroups.items():
        yield from _unknown(f"talkgroups.{name}.use", plan.use, profile.channels)
        others = plan.takes_from + plan.shares_with
        yield from _unknown(f"talkgroups.{name}", others, profile.talkgroups)
    for name, caution in profile.cautions.items():
        yield from _unknown(f"cautions.{name}.verbs", caution.verbs, VERBS)


def _in_rule(rule: Rule, moments: list[str]) -> Iterator[str]:
    yield from _unknown("anchor", rule.anchor, moments)
    yield from _unknown("since", rule.since, moments)
    yield from _unknown("restart_on", rule.restart_on, moments)
    yield from _unknown("switch", filter(None, [rule.switch]), moments)
    yield from _unknown("when", _facts_tested(rule.when + rule.skip_while), moments)
    yield from _unknown("on_raise", _verbs(rule.on_raise), VERBS)
    if rule.skip_while and not rule.every:
        yield "skip_while: only a clock with `every` can skip a mark."
    for key, step in rule.steps.items():
        commands = step.run + tuple(c for option in step.options.values() for c in option.run)
        yield from _unknown(f"steps.{key}.run", _verbs(commands), VERBS)
        yield from _unknown(f"steps.{key}.when", _facts_tested(step.when), moments)
        if step.follows:
            yield from _unknown(f"steps.{key}.follows", [step.follows.split("=")[0]], rule.steps)
        if step.takes == "choice" and not step.options:
            yield f"steps.{key}: a choice needs options."
        elif step.takes in ("done", "yes-no", "choice"):
            named = filter(None, [step.default, *step.options])
            yield from _unknown(f"steps.{key}", named, choices(step))


def _facts_tested(conditions: tuple[str, ...]) -> list[str]:
    words = ("is", "had", "since", "unit-is", "sent-before")
    return [value for c in conditions for _, word, value in terms(c) if word in words]


def _verbs(commands: tuple[str, ...]) -> list[str]:
    return [command.partition(" ")[0] for command in commands]


def _unknown(key: str, names: Iterable[str], known: Iterable[str]) -> Iterator[str]:
    for name in names:
        if name not in known:
            yield f"{key}: there is no '{name}'.{did_you_mean(name, known)}"
