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


class BackupSettings(BaseModel):
    """The `[backup]` table of center.toml."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    keep: int = Field(14, ge=0, le=3660)  # 0 turns daily backups off
    folder: str = "backups"  # within the center's folder, unless it is absolute


class DailyBackups:
    def __init__(self, make_todays: Callable[[], object]) -> None:
        self._make_todays = make_todays  # does nothing once the day has one
        self._failure = ""

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        first = datetime.now(UTC) + FIRST_AFTER
        scheduler.add_job(self.run, "interval", hours=1, next_run_time=first, id="backup")

    async def run(self) -> None:
        try:
            await asyncio.to_thread(self._make_todays)
            self._failure = ""
        except ToneoutError as error:
            self._failure = f"Today's backup failed: {error}"

    def banners(self) -> list[str]:
        return [self._failure] if self._failure else []

    async def stop(self) -> None:
        """A backup that is cut short leaves only a draft, which the next one removes."""
