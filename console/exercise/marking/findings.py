"""One thing that a judge found wrong with an entry, or could not tell."""

from dataclasses import dataclass
from typing import Self

from console.exercise.score_sheet import ItemVerdict, Skill

HALF = 0.5


@dataclass(frozen=True, slots=True)
class Finding:
    """A fault in words that stand alone, and what it costs."""

    verdict: ItemVerdict
    fault: str
    cost: float = 1  # the share of its item's points that is lost
    skill: Skill | None = None  # if it is not the item's own

    @classmethod
    def harmful(cls, fault: str, skill: Skill | None = None) -> Self:
        """Return a fault that could hurt someone."""
        return cls(ItemVerdict.HARMFUL, fault, skill=skill)

    @classmethod
    def faulty(cls, fault: str, cost: float = HALF, skill: Skill | None = None) -> Self:
        """Return a fault that costs some points, and hurts nobody."""
        return cls(ItemVerdict.FAULTY, fault, cost, skill)

    @classmethod
    def for_trainer(cls, doubt: str) -> Self:
        """Return something that only a person can judge."""
        return cls(ItemVerdict.FOR_TRAINER, doubt)
