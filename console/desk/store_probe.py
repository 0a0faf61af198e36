"""Finds out when a lost store can be used again, at a cost that an outage does not raise."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from math import inf

RETRY_STORE_S = 2
LONGEST_RETRY_S = 30


class StoreProbe:
    """Runs a check of the store now and then. The check raises `StoreError` until it passes.

    With `in_background` it runs on a thread of its own, so that a silent store stalls nobody. It
    must then use a connection of its own.
    """

    def __init__(self, check: Callable[[], object], *, in_background: bool = False) -> None:
        self._check = check
        self._in_background = in_background
        self._attempt: Future[object] | None = None
        self._failed_at = -inf
        self._wait_s = RETRY_STORE_S

    def has_passed(self, now: float) -> bool:
        """Return whether a check has just passed, starting one if due. Raise if it failed."""
        if self._attempt is None:
            if abs(now - self._failed_at) < self._wait_s:
                return False
            self._attempt = self._start()
        attempt = self._attempt
        if not attempt.done():
            return False
        self._attempt = None
        self._failed_at = now  # until the store has been regained
        attempt.result()
        return True

    def note_failure(self, now: float) -> None:
        """Count the wait for the next check from now."""
        self._failed_at = now

    def slow_down(self) -> None:
        """Wait longer, because the store passed its check and then failed at the real work."""
        self._wait_s = min(self._wait_s * 2, LONGEST_RETRY_S)

    def reset(self) -> None:
        """Be ready for the next outage."""
        self._attempt = None
        self._wait_s = RETRY_STORE_S

    def _start(self) -> Future[object]:
        attempt: Future[object] = Future()

        def run() -> None:
            try:
                attempt.set_result(self._check())
            except Exception as error:
                attempt.set_exception(error)

        if self._in_background:
            threading.Thread(target=run, name="toneout probe", daemon=True).start()
        else:
            run()
        return attempt
