"""The grammar in which a profile says when something applies.

A condition is `name`, `name:value` or `name>=number`, with an optional `not`. `a | b` holds if
either does, and a list holds if all do. vocabulary.py has the names.
"""

import re
from collections.abc import Callable
from functools import cache

from console.model.statuses import ON_AN_INCIDENT as STATUSES
from console.procedures.vocabulary import WORDS, Case, Test, failed_calls
from console.text import did_you_mean

__all__ = ["STATUSES", "Case", "check_condition", "failed_calls", "holds", "in_words", "terms"]

_TERM = re.compile(r"(not +)?([a-z-]+)(?::(.+)|>= *(\d{1,4}))?")


@cache
def terms(condition: str) -> tuple[tuple[bool, str, str], ...]:
    """The alternatives in a condition: whether it is negated, its word and its value."""
    found = []
    for text in condition.split("|"):
        match = _TERM.fullmatch(text.strip())
        if not match:
            raise ValueError(f"'{text.strip()}' should be `name`, `name:value` or `name>=number`")
        negated, name, value, count = match.groups()
        if name not in WORDS:
            raise ValueError(f"'{name}' is not a condition.{did_you_mean(name, WORDS)}")
        known = WORDS[name]
        if known.takes != ("value" if value else "count" if count else ""):
            form = {"": "", "value": ":VALUE", "count": ">=NUMBER"}[known.takes]
            raise ValueError(f"write this condition as `{name}{form}`")
        if known.values and value not in known.values:
            raise ValueError(f"'{value}' does not fit `{name}`.{did_you_mean(value, known.values)}")
        found.append((bool(negated), name, value or count or ""))
    return tuple(found)


def check_condition(condition: str) -> str:
    terms(condition)
    return condition


@cache
def _compiled(conditions: tuple[str, ...]) -> list[list[tuple[bool, Test, str, int | None]]]:
    return [
        [
            (negated, WORDS[name].test, value, int(value) if WORDS[name].takes == "count" else None)
            for negated, name, value in terms(condition)
        ]
        for condition in conditions
    ]


def holds(conditions: tuple[str, ...] | None, case: Case) -> bool:
    """Do all the conditions hold? An empty list does, and a missing one does not."""
    if conditions is None:
        return False
    for alternatives in _compiled(conditions):
        for negated, test, value, least in alternatives:
            result = test(case, value)
            if least is not None:
                result = isinstance(result, int) and result >= least
            if bool(result) is not negated:
                break
        else:
            return False
    return True


def in_words(
    conditions: tuple[str, ...], name_of: Callable[[str, str], str] = lambda _, value: value
) -> list[str]:
    """Each condition as a chief would read it. `name_of` puts a word's value into words."""

    def phrase(negated: bool, name: str, value: str) -> str:
        meaning = re.sub(r"\[(.*?)\|(.*?)\]", r"\2" if negated else r"\1", WORDS[name].meaning)
        return meaning.replace("{}", name_of(name, value))

    def either(condition: str) -> str:
        """`the unit is staged, or on scene`: what the alternatives begin with is said once."""
        first, *others = terms(condition)
        stem = phrase(first[0], first[1], first[2]).removesuffix(name_of(*first[1:]))
        said = (phrase(*t).removeprefix(stem if t[:2] == first[:2] else "") for t in others)
        return ", or ".join([phrase(*first), *said])

    return [either(condition) for condition in conditions]
