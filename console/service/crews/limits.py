"""How much the server takes from anyone. Each limit is far above real use."""

import time
from collections.abc import Callable
from typing import NamedTuple

MOST_BODY_BYTES = 8192
MOST_CONNECTIONS = 2000
MOST_STREAMS = 1000
MOST_STREAMS_OF_A_TOKEN = 100
BODY_WAIT_S = 10  # for a request's body, and for a TLS handshake
STRANGER_WAIT_S = 30  # for a connection to show a good token
STALLED_AFTER_S = 15  # for a stream's reader to take what it is sent
IDLE_WAIT_S = 75  # between two requests on one connection


class Rate(NamedTuple):
    """So many at once, and then so many a second."""

    name: str
    burst: int
    per_s: float


REQUESTS = Rate("requests", burst=2000, per_s=20)  # of each token, as are the next three
COMMANDS = Rate("commands", burst=600, per_s=1)
CALLS = Rate("new calls", burst=60, per_s=0.2)
# No other limit counts against an emergency, so no flood of anything else can keep one out.
EMERGENCIES = Rate("emergencies", burst=60, per_s=0.5)
# Of all tokens together. It leaves the store's write lock to the desks nearly all the time.
ALL_COMMANDS = Rate("commands from everyone", burst=1500, per_s=50)


class RateLimiter:
    """A token bucket for each rate and each holder."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._buckets: dict[tuple[Rate, str], tuple[float, float]] = {}  # what was left, and when

    def allows(self, rate: Rate, holder: str = "") -> bool:
        """Count one more use, or return False if that would pass the rate."""
        now = self._clock()
        left, counted_at = self._buckets.get((rate, holder), (rate.burst, now))
        left = min(rate.burst, left + (now - counted_at) * rate.per_s)
        if left < 1:
            return False
        self._buckets[rate, holder] = (left - 1, now)
        return True
