"""A run's scored items, and the score that they add up to. docs/trainer.md gives the formula.

These are stored in saved runs, so a field or a value, once released, never changes.
"""

from dataclasses import dataclass, field
from enum import StrEnum
from math import floor
from statistics import median_low

LATE_SHARE = 0.5  # of its points, that a late item earns
SAFETY_CAP = 69  # the highest score with a safety item missed outright
NEVER_REACHED = "Never reached"  # opens the fault of an item whose inject never played
_ROUNDING_SLACK = 1e-9  # so that float error never rounds a whole score down


class ScoredItemKind(StrEnum):
    """What the trainee owed."""

    ENTRY = "entry"
    PROMPT = "prompt"


class ItemVerdict(StrEnum):
    """What came of something that was owed."""

    ON_TIME = "on time"
    LATE = "late"
    FAULTY = "faulty"  # begun, with steps wrong or left out
    MISSED = "missed"
    SLIP = "slip"  # an entry was made that was forbidden, or that nothing called for
    HARMFUL = "harmful"  # it was entered, and so wrongly that it could hurt someone
    FOR_TRAINER = "for the trainer"  # the program cannot tell; it earns nothing until ruled on


class Skill(StrEnum):
    """What an item tests. A trainee's weak points are the skills in which they lose most."""

    LOCATION = "location"  # the address of a call
    CALL_TYPE = "call type"  # its type and its priority
    DISPATCH = "dispatch"  # sending units that can do the job, and no others
    INFORMATION = "information"  # getting what callers and crews say into the log
    UNIT_STATUS = "unit status"
    CREW_SAFETY = "crew safety"  # checks on crews, and scenes that are not secure
    EMERGENCY = "emergency"  # Maydays, emergency buttons and evacuations
    FIREGROUND = "fireground"  # Command's reports and requests
    NOTIFICATION = "notification"  # phone calls to utilities, officers and others
    PROCEDURE = "procedure"  # checklists, modes and whatever else the procedures ask


@dataclass(frozen=True, slots=True)
class ScoredItem:
    """One thing that was owed, and what came of it."""

    at: float
    kind: ScoredItemKind
    what: str  # as heard or prompted
    expected: str
    done: str
    verdict: ItemVerdict
    fault: str  # what was wrong, if anything
    delay_s: float | None  # until the first response, in the trainee's own time
    finished: float | None
    points: float  # that could be earned; none for a house rule
    earned: float
    source: str
    safety: bool
    house: bool
    # The fields below are empty in a run that an earlier release saved.
    id: str = ""  # unique in its run, and the same whenever the same moves are played again
    skill: Skill = Skill.PROCEDURE
    inject: str = ""  # the name of the inject that it came from, if that has a name
    inject_line: int = 0  # the line of that inject's trigger; 0 if it came from no inject
    entered_by: str = ""  # the position that made the entry, if one was made

    @property
    def is_right(self) -> bool:
        """Whether it was done in time, and with nothing wrong."""
        return self.verdict is ItemVerdict.ON_TIME

    @property
    def is_for_trainer(self) -> bool:
        """Whether it waits for the trainer to say if it was right."""
        return self.verdict is ItemVerdict.FOR_TRAINER

    @property
    def lost(self) -> float:
        """The points that it cost."""
        return self.points - self.earned

    @property
    def is_prompt(self) -> bool:
        """Whether it was a prompt to answer, and not something heard to enter."""
        return self.kind is ScoredItemKind.PROMPT

    @property
    def is_slip(self) -> bool:
        """Whether it is a forbidden entry, which costs points and could earn none."""
        return self.verdict is ItemVerdict.SLIP

    @property
    def was_reached(self) -> bool:
        """Whether the story got as far as this item. A saved run tells only by its fault."""
        return not self.fault.startswith(NEVER_REACHED)


@dataclass(frozen=True, slots=True)
class OwedItem:
    """Something that is owed and not yet late, and so has no mark."""

    at: float
    what: str  # as heard or prompted


@dataclass(slots=True)
class ScoreSheet:
    """The scored items of a run, or of part of one."""

    marks: list[ScoredItem] = field(default_factory=list)
    pending: int = 0  # items that are owed and not yet late, and so have no mark
    owed: list[OwedItem] = field(default_factory=list)  # those items; an earlier release kept none

    @property
    def possible(self) -> float:
        """The points that a perfect trainee would have."""
        return sum(item.points for item in self.marks if not item.is_slip)

    @property
    def earned(self) -> float:
        """The points possible, less all that were lost."""
        lost = sum(item.lost for item in self.marks)
        return max(0.0, self.possible - lost)

    @property
    def is_capped(self) -> bool:
        """Whether a safety item was missed outright, or something harmful was entered."""
        outright = (ItemVerdict.MISSED, ItemVerdict.SLIP, ItemVerdict.HARMFUL)
        return any(item.verdict in outright for item in self.safety_misses)

    @property
    def score(self) -> int:
        """The score out of 100. It is rounded down, so that 100 means that nothing was lost."""
        if not self.possible:
            return 0
        percent = floor(100 * self.earned / self.possible + _ROUNDING_SLACK)
        return min(percent, SAFETY_CAP) if self.is_capped else percent

    @property
    def misses(self) -> list[ScoredItem]:
        """The scored items with a fault: those of safety first, and then by time."""
        faulted = [item for item in self.marks if item.fault and not item.house]
        judged = [item for item in faulted if not item.is_for_trainer]
        return sorted(judged, key=lambda item: (not item.safety, item.at))

    @property
    def for_trainer(self) -> list[ScoredItem]:
        """The items that the program could not judge. Until they are ruled on, they earn 0."""
        return [item for item in self.marks if item.is_for_trainer and not item.house]

    @property
    def safety_misses(self) -> list[ScoredItem]:
        """The misses that could have hurt someone."""
        return [item for item in self.misses if item.safety]

    @property
    def other_misses(self) -> list[ScoredItem]:
        """The misses of procedure and routine."""
        return [item for item in self.misses if not item.safety]

    @property
    def advice(self) -> list[ScoredItem]:
        """The house rules that were not followed. They are listed, and cost nothing."""
        return [item for item in self.marks if item.fault and item.house]

    def median_delay_s(self, kind: ScoredItemKind) -> float | None:
        """Return how long the trainee typically took to respond to items of a kind."""
        items = [item for item in self.marks if item.kind is kind and not item.is_slip]
        delays_s = [item.delay_s for item in items if item.delay_s is not None]
        return median_low(delays_s) if delays_s else None
