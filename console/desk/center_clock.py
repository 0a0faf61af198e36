"""The center's one clock, which runs on steadily when its source is set."""

import time
from collections.abc import Callable
from math import inf

from console.errors import StoreError

STEP_S = 5  # a smaller change of the source is drift, and is simply followed
ASK_SERVER_EVERY_S = 3

_BOOT_CLOCK = getattr(time, "CLOCK_BOOTTIME", None)

Reading = Callable[[], float]


def elapsed_s() -> float:
    """Return the reading of a clock that nobody can set. Where it can, it counts sleep too."""
    if _BOOT_CLOCK is None:
        return time.monotonic()
    return time.clock_gettime(_BOOT_CLOCK)


class MachineTime:
    """This machine's own clock. It is the center's when every position is on this machine."""

    name = "This machine's clock"
    is_a_guess = False  # whether it stands in for a clock that has not yet been heard from

    def __init__(self, wall: Reading = time.time) -> None:
        self._wall = wall

    def __call__(self) -> float:
        return self._wall()

    def refresh(self, *, at_once: bool = False) -> None:
        """Do nothing, since each reading is fresh."""


class ServerTime(MachineTime):
    """The database server's clock, asked now and then and carried on in between.

    The workstation's own clock is used only until the server first answers, and to notice a sleep.
    Until then, `last_lead_s` is added to it: how far the server was ahead when last heard from.
    """

    name = "The database server's clock"

    def __init__(
        self,
        ask_server: Reading,
        wall: Reading = time.time,
        elapsed: Reading = elapsed_s,
        *,
        counts_sleep: bool = _BOOT_CLOCK is not None,
        last_lead_s: float = 0,
    ) -> None:
        super().__init__(wall)
        self.is_a_guess = True
        self.on_answer: Callable[[float], None] = lambda lead_s: None
        self._ask_server = ask_server
        self._elapsed = elapsed
        self._counts_sleep = counts_sleep
        self._wall_offset = wall() - elapsed()
        self._offset = self._wall_offset + last_lead_s
        self._asked_at = -inf

    def __call__(self) -> float:
        return self._elapsed() + self._offset

    def refresh(self, *, at_once: bool = False) -> None:
        """Ask the server, if it is time to. Without an answer, the last one is carried on."""
        before = self._elapsed()
        wall_offset = self._wall() - before
        jumped_s = wall_offset - self._wall_offset
        self._wall_offset = wall_offset
        may_have_slept = jumped_s >= STEP_S and not self._counts_sleep
        is_time_to_ask = before - self._asked_at >= ASK_SERVER_EVERY_S
        if not (is_time_to_ask or may_have_slept or at_once):
            return
        try:
            answer = self._ask_server()
        except StoreError:
            if may_have_slept:
                self._offset += jumped_s
        else:
            halfway = (before + self._elapsed()) / 2
            self._offset = answer - halfway
            self.is_a_guess = False
            self.on_answer(self._offset - wall_offset)
        self._asked_at = self._elapsed()


class CenterClock:
    """Elapsed time, set from a source. It follows the source only when it is told to.

    A `ClockKeeper` does that, after allowing for any jump. Any thread may read it.
    """

    def __init__(
        self,
        source: MachineTime | None = None,
        elapsed: Reading = elapsed_s,
        *,
        counts_sleep: bool = _BOOT_CLOCK is not None,
    ) -> None:
        """`counts_sleep` says whether `elapsed` goes on while the machine sleeps."""
        self.source = source or MachineTime()
        self.counts_sleep = counts_sleep
        self._elapsed = elapsed
        self._offset = self.source() - elapsed()

    def __call__(self) -> float:
        return self._elapsed() + self._offset

    def set_to(self, now: float) -> None:
        """Run on from this time."""
        self._offset = now - self._elapsed()
