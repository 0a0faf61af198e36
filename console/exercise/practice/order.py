"""What a practice shift is to be like, and what a saved run keeps of it."""

from dataclasses import dataclass, field

from console.exercise.score_sheet import Skill


@dataclass(frozen=True, slots=True)
class ShiftOrder:
    """What a practice shift is to be like. The same order always gives the same calls."""

    seed: int
    calls_an_hour: float
    length_s: float | None = None  # for which calls keep coming; with none, they never stop
    weak_points: tuple[Skill, ...] = ()


@dataclass(slots=True)
class ShiftSoFar:
    """A shift that is written as it is played.

    A run keeps the text of each instalment, so it resumes even if the center or a later release
    would now draw other calls.
    """

    order: ShiftOrder
    instalments: list[str] = field(default_factory=list)
