"""The daily backup, as a service of the live desk, and what is said when it goes wrong."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta, tzinfo
from typing import TYPE_CHECKING, NamedTuple

from pydantic import BaseModel, ConfigDict, Field, field_validator

from console.errors import StoreError, ToneoutError
from console.log.upkeep import BackupReport

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

FIRST_AFTER = timedelta(minutes=1)  # so that it never slows a relaunch
READ_REPORTS_EVERY_S = 10
STALE_AFTER_S = 36 * 3600
STILL_TRYING_S = 2 * 3600  # a machine that has been silent for longer has no console open
MOST_KEPT = 3660  # ten years

FIRST_PLACE = "folder"
SECOND_PLACE = "second_folder"
_BACKUP_NAMES = {FIRST_PLACE: "backup", SECOND_PLACE: "second backup"}


class BackupSettings(BaseModel):
    """The `[backup]` table of center.toml."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    keep: int = Field(14, ge=0, le=MOST_KEPT)  # 0 turns daily backups off
    folder: str = "backups"  # within the center's folder, unless it is absolute
    second_folder: str = ""  # on another disk or machine, and already there

    @field_validator("second_folder")
    @classmethod
    def _check_is_a_path(cls, folder: str) -> str:
        if "://" in folder:
            raise ValueError(r"give a folder's path, such as '/mnt/nas' or '\\nas\backups'")
        return folder

    def places(self) -> dict[str, str]:
        """Return each folder that gets a daily backup, by the key that names it."""
        if not self.keep:
            return {}
        if not self.second_folder.strip():
            return {FIRST_PLACE: self.folder}
        return {FIRST_PLACE: self.folder, SECOND_PLACE: self.second_folder}


class BackupTrouble(NamedTuple):
    """A daily backup that has failed, or that is overdue."""

    text: str
    has_failed: bool


def backup_troubles(
    settings: BackupSettings,
    reports: Sequence[BackupReport],
    *,
    now: float,
    expected_since: float,
    zone: tzinfo,
) -> list[BackupTrouble]:
    """Return what is wrong with the daily backups, from what the center's machines report.

    A place that has never had a backup is measured from `expected_since`.
    """
    troubles = []
    for setting in settings.places():
        name = _BACKUP_NAMES[setting]
        on_place = [report for report in reports if report.setting == setting]
        last_try = max((report.tried for report in on_place), default=0)
        for report in on_place:
            if report.failure and last_try - report.tried < STILL_TRYING_S:
                text = f"The daily {name} failed on {report.machine}: {report.failure}"
                troubles.append(BackupTrouble(text, has_failed=True))
        newest = max((report.made for report in on_place), default=0) or expected_since
        if now - newest > STALE_AFTER_S:
            since = datetime.fromtimestamp(newest, zone)
            text = f"The daily {name} is stale: none has been made since {since:%d %b %H:%M}."
            troubles.append(BackupTrouble(text, has_failed=False))
    return troubles


class DailyBackups:
    """Sees every hour that the day has its backup, and shows any machine's trouble with them."""

    def __init__(
        self,
        make_todays: Callable[[], object] | None,
        read_troubles: Callable[[], Sequence[BackupTrouble]] = tuple,
    ) -> None:
        """`make_todays` may block, and must do nothing once the day has its backup.

        A display that only reads has none. `read_troubles` is called on the runner's thread.
        """
        self._make_todays = make_todays
        self._read_troubles = read_troubles
        self._failure = ""
        self._troubles: Sequence[BackupTrouble] = ()
        self._is_about_to_try = make_todays is not None

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        """Schedule the first backup for shortly after launch, and a look each hour from then on."""
        now = datetime.now(UTC)
        scheduler.add_job(self.look, "interval", seconds=READ_REPORTS_EVERY_S, next_run_time=now)
        scheduler.add_job(self.run, "interval", hours=1, next_run_time=now + FIRST_AFTER)

    async def run(self) -> None:
        """Make today's backup on another thread, so that the desk never waits for it."""
        if self._make_todays is None:
            return
        try:
            await asyncio.to_thread(self._make_todays)
        except ToneoutError as error:
            self._failure = str(error)
        else:
            self._failure = ""
        self._is_about_to_try = False
        await self.look()

    async def look(self) -> None:
        """Read how the backups are going. Without the store, what was last known stands."""
        with suppress(StoreError):
            self._troubles = self._read_troubles()

    def banners(self) -> list[str]:
        """Return the troubles. A desk that has just opened mends a stale backup without a word."""
        lines = [
            trouble.text
            for trouble in self._troubles
            if trouble.has_failed or not self._is_about_to_try
        ]
        if self._failure and not any(line.endswith(self._failure) for line in lines):
            lines.append(f"Today's backup failed: {self._failure}")
        return lines

    async def stop(self) -> None:
        """Do nothing: a backup cut short leaves only a draft, which the next one removes."""
