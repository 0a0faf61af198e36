"""The machine's clock, guarded against being set while timers are running."""

import time
from collections.abc import Callable

STEP_S = 5  # a smaller change of the clock is left alone


def elapsed_s() -> float:
    """Return the reading of a clock that nobody can set. Where it can, it counts sleep too."""
    boot_clock = getattr(time, "CLOCK_BOOTTIME", None)
    if boot_clock is None:
        return time.monotonic()
    return time.clock_gettime(boot_clock)


class SteadyClock:
    """The machine's clock, except that a jump is held back until the desk has allowed for it."""

    def __init__(
        self, wall: Callable[[], float] = time.time, elapsed: Callable[[], float] = elapsed_s
    ) -> None:
        self._wall = wall
        self._elapsed = elapsed
        self._offset = wall() - elapsed()

    def __call__(self) -> float:
        elapsed = self._elapsed()
        offset = self._wall() - elapsed
        if abs(offset - self._offset) < STEP_S:
            self._offset = offset
        return elapsed + self._offset

    def take_step(self) -> float:
        """Follow the machine's clock again. Returns how far it had jumped, or 0."""
        by_s = self._wall() - self._elapsed() - self._offset
        if abs(by_s) < STEP_S:
            return 0
        self._offset += by_s
        return by_s
