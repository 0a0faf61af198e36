"""Chooses which column holds what, by its heading and by the values under it.

A center's tables and another system's exports are both read this way. Each lists what its
columns might mean as claims, and the cheapest claims win.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Generic, NamedTuple, TypeVar

# A heading's rank says how well it names a meaning. The ranks between the first two are for a
# meaning's other names, the likeliest first.
OWN_NAME = 0
PART_OF_HEADING = 30  # as `Box` is of `Fire Box`
NOT_NAMED = 60

MOST_VALUES = 0.8  # the share of a column's values that speaks for them all

Meaning = TypeVar("Meaning", bound=str)


class Fit(Enum):
    """What a column's values say of one meaning."""

    SUPPORTS = auto()
    NEUTRAL = auto()
    DOUBTFUL = auto()  # it serves only if no other column does
    EXCLUDES = auto()


ContentTest = Callable[[Sequence[str]], Fit]  # given some of a column's values, none of them empty

_COST_OF_FIT = {Fit.SUPPORTS: -15, Fit.NEUTRAL: 0, Fit.DOUBTFUL: 100}


class ColumnClaim(NamedTuple, Generic[Meaning]):
    """A meaning that a column may have."""

    column: int
    meaning: Meaning
    rank: float
    fit: Fit = Fit.NEUTRAL

    @property
    def is_named(self) -> bool:
        """Whether the whole heading is a name of the meaning."""
        return self.rank < PART_OF_HEADING

    @property
    def is_possible(self) -> bool:
        """Whether there is evidence enough. The less a heading says, the more its values must."""
        if self.rank >= NOT_NAMED:
            return self.fit is Fit.SUPPORTS
        if self.rank >= PART_OF_HEADING:
            return self.fit in (Fit.SUPPORTS, Fit.NEUTRAL)
        return self.fit is not Fit.EXCLUDES

    @property
    def cost(self) -> float:
        """How unlikely a possible claim is."""
        return self.rank + _COST_OF_FIT[self.fit]


@dataclass
class ColumnChoice(Generic[Meaning]):
    """The claim that won each meaning, and the columns left unused that could have had it."""

    winners: dict[Meaning, ColumnClaim[Meaning]] = field(default_factory=dict)
    rivals: list[ColumnClaim[Meaning]] = field(default_factory=list)


def choose_columns(
    claims: Iterable[ColumnClaim[Meaning]], *, taken: Collection[int] = ()
) -> ColumnChoice[Meaning]:
    """Give each meaning its likeliest column, and no column two meanings. Leave out `taken`."""
    possible = [claim for claim in claims if claim.is_possible]
    possible.sort(key=lambda claim: (claim.cost, claim.column))
    choice = ColumnChoice[Meaning]()
    used = set(taken)
    for claim in possible:
        if claim.column not in used and claim.meaning not in choice.winners:
            choice.winners[claim.meaning] = claim
            used.add(claim.column)
    for claim in possible:
        if claim.column not in used and claim.meaning in choice.winners:
            choice.rivals.append(claim)
    return choice


def mostly(values: Sequence[str], test: Callable[[str], object]) -> bool:
    """Return whether there are values, and nearly all of them pass a test."""
    passed = sum(1 for value in values if test(value))
    return passed > 0 and passed >= MOST_VALUES * len(values)


def supported_by(test: Callable[[str], object], *, otherwise: Fit = Fit.NEUTRAL) -> ContentTest:
    """Return a content test that supports a column if nearly all of its values pass `test`."""

    def judge(values: Sequence[str]) -> Fit:
        if not values:
            return Fit.NEUTRAL
        return Fit.SUPPORTS if mostly(values, test) else otherwise

    return judge


def any_values(values: Sequence[str]) -> Fit:
    """Judge a column whose values could be anything, so that its heading alone decides."""
    return Fit.NEUTRAL
