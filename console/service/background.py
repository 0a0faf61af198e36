"""What the runner asks of the background work that it runs."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler


class BackgroundService(Protocol):
    """Background work for a live desk, such as backups or paging.

    Every method is called on the runner's thread. Jobs must be `async`, and must never block,
    since the desk's commands wait behind them.
    """

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        """Add the service's jobs to the scheduler, which is already running."""

    def banners(self) -> Sequence[str]:
        """Return the lines to keep on screen for now: an alert, a stale feed, a failed backup."""

    async def stop(self) -> None:
        """Finish or give up what is under way."""


class ServicePlan(NamedTuple):
    """A service that a center asks for. It is made anew only when `made_from` changes."""

    made_from: object  # the settings that it depends on
    make: Callable[[], BackgroundService]
