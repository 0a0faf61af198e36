"""An exercise's time: what is to happen later, and how fast the clock has run."""

import heapq
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from math import inf

TIME_DIGITS = 3  # times are kept to the millisecond
INSTANT_S = 0.001  # the least step that the clock takes
JUMP_SPEED = inf  # the clock's speed while it skips ahead


@dataclass(frozen=True, slots=True, order=True)
class _Appointment:
    """Something that is to happen. Those at the same time happen in the order of their making."""

    at: float
    order: int
    happen: Callable[[], None] = field(compare=False)


@dataclass(slots=True)
class _SpeedStretch:
    """A stretch of exercise time through which the clock ran at one speed."""

    speed: float
    began: float
    ended: float = inf


class ExerciseClock:
    """A virtual clock with an agenda. Only the simulation moves it."""

    def __init__(self, now: float, start: float) -> None:
        self.now = now
        self.start = start  # when the trainee takes the desk; what comes before is unseen
        self._agenda: list[_Appointment] = []
        self._order = count()
        self._stretches = [_SpeedStretch(speed=1, began=-inf)]

    @property
    def has_started(self) -> bool:
        """Whether the trainee has taken the desk."""
        return self.now >= self.start

    def advance_to(self, at: float) -> None:
        """Move on to a time, unless it has passed."""
        self.now = max(self.now, at)

    def later(self, delay_s: float, happen: Callable[[], None]) -> float:
        """Have something happen after a delay, rounded to the second, and return when it will."""
        whole_delay_s = max(0, round(delay_s))
        at = round(self.now + whole_delay_s, TIME_DIGITS)
        heapq.heappush(self._agenda, _Appointment(at, next(self._order), happen))
        return at

    @property
    def next_appointment(self) -> float:
        """When the next thing on the agenda happens, or infinity if it is empty."""
        return self._agenda[0].at if self._agenda else inf

    def keep_next_appointment(self) -> None:
        """Take the next thing off the agenda, and make it happen."""
        heapq.heappop(self._agenda).happen()

    @property
    def speed(self) -> float:
        """How many seconds of the exercise pass in one of the trainee's."""
        return self._stretches[-1].speed

    def change_speed(self, speed: float) -> None:
        """Note that the clock runs at this speed from now on."""
        self._stretches[-1].ended = self.now
        self._stretches.append(_SpeedStretch(speed=speed, began=self.now))

    def waited_s(self, since: float, until: float | None = None) -> float:
        """Return how long the time since then lasted for the person at the desk.

        Time that was sped up counts for less, and time that was skipped counts for nothing.
        """
        if until is None:
            until = self.now
        total_s = 0.0
        first = bisect_left(self._stretches, since, key=lambda stretch: stretch.ended)
        last = bisect_left(self._stretches, until, key=lambda stretch: stretch.began)
        for stretch in self._stretches[first:last]:
            overlap_s = min(stretch.ended, until) - max(stretch.began, since)
            total_s += max(0.0, overlap_s) / stretch.speed
        return total_s
