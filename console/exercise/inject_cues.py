"""An inject's progress through one run, and how the trainee has done with it."""

from dataclasses import dataclass, field
from enum import StrEnum

from console.exercise.marking.duties import EntryDuty
from console.exercise.scenario import Inject


class CueDropped(StrEnum):
    """Why an inject will not play."""

    SKIPPED = "skipped by the trainer"
    BRANCH = "a branch not taken"
    ORPHANED = "what it follows was left out"


@dataclass(slots=True, eq=False)
class InjectCue:
    """An inject's progress through one run."""

    inject: Inject
    number: int  # its place in the scenario, from 1
    due: float | None = None  # none until its trigger has been met
    played: float | None = None
    duties: list[EntryDuty] = field(default_factory=list)
    is_held: bool = False  # by the trainer, until they play it
    is_forced: bool = False  # the trainer has played it, whatever its conditions
    extra_delay_s: float = 0  # by which the trainer slowed it before its trigger was met
    dropped: CueDropped | None = None
    follows: list["InjectCue"] = field(default_factory=list)  # it needs any one of these to play

    @property
    def label(self) -> str:
        """What the trainer calls it: its name, or else its number."""
        return self.inject.name or str(self.number)

    @property
    def waits_for_key(self) -> bool:
        """Whether it will play only if the trainer says so."""
        is_uncalled = self.inject.trigger.on_key and self.due is None
        return self.is_to_come and (self.is_held or is_uncalled)

    @property
    def is_to_come(self) -> bool:
        """Whether it has been neither played nor dropped."""
        return self.played is None and self.dropped is None

    @property
    def is_excused(self) -> bool:
        """Whether it has not played through the trainer's choice or a branch, and costs nothing."""
        return self._is_excused(seen=())

    def _is_excused(self, seen: tuple["InjectCue", ...]) -> bool:
        if self.played is not None or self in seen:
            return False
        if self.dropped or self.waits_for_key:
            return True
        return bool(self.follows) and all(cue._is_excused((*seen, self)) for cue in self.follows)

    @property
    def is_done(self) -> bool:
        """Whether it has played, and the trainee owes nothing more for it."""
        return self.played is not None and not any(duty.is_owed for duty in self.duties)

    def is_missed(self, now: float) -> bool:
        """Return whether something that it expects was wrong, or was not entered in time."""
        return any(_is_missed(duty, now) for duty in self.duties)

    def is_past_missing(self, now: float) -> bool:
        """Return whether all that it expects is done, and all that it forbids is behind."""
        forbidden = [duty for duty in self.duties if duty.is_forbidden]
        return self.is_done and all(now - duty.at > duty.allowed_s for duty in forbidden)


def _is_missed(duty: EntryDuty, now: float) -> bool:
    """The story goes by the exercise's clock, and not by the trainee's own time as a score does."""
    if duty.is_forbidden:
        return duty.done is not None
    if duty.done is not None:
        return not duty.is_met or duty.done - duty.at > duty.allowed_s
    return duty.is_owed and now - duty.at > duty.allowed_s
