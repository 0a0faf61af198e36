"""The daily backup, as a service of the live desk."""

import asyncio
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING

from pydantic import BaseModel, ConfigDict, Field

from console.errors import ToneoutError

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

FIRST_AFTER = timedelta(minutes=1)  # so that it never slows a relaunch
MOST_KEPT = 3660  # ten years


class BackupSettings(BaseModel):
    """The `[backup]` table of center.toml."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    keep: int = Field(14, ge=0, le=MOST_KEPT)  # 0 turns daily backups off
    folder: str = "backups"  # within the center's folder, unless it is absolute


class DailyBackups:
    """Sees every hour that the day has its backup, and shows a banner if that fails."""

    def __init__(self, make_todays: Callable[[], object]) -> None:
        """`make_todays` may block, and must do nothing once the day has its backup."""
        self._make_todays = make_todays
        self._failure = ""

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        """Schedule the first look for shortly after launch, and one each hour from then on."""
        first_run = datetime.now(UTC) + FIRST_AFTER
        scheduler.add_job(self.run, "interval", hours=1, next_run_time=first_run, id="backup")

    async def run(self) -> None:
        """Make today's backup on another thread, so that the desk never waits for it."""
        try:
            await asyncio.to_thread(self._make_todays)
        except ToneoutError as error:
            self._failure = f"Today's backup failed: {error}"
        else:
            self._failure = ""

    def banners(self) -> list[str]:
        """Return why the latest backup failed, if it did."""
        return [self._failure] if self._failure else []

    async def stop(self) -> None:
        """Do nothing: a backup cut short leaves only a draft, which the next one removes."""
