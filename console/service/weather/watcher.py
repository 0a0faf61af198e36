"""Weather alerts for the county: a banner at each position, and one notice for them all."""

import asyncio
import logging
import re
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from console.center import Center
from console.commands import CommandContext
from console.desk.desk import Desk
from console.errors import StoreError
from console.model.facts import Fact
from console.model.record import Record
from console.service.http_client import HttpError, HttpReply, http_request
from console.service.links import LinkTasks
from console.service.weather.alerts import WeatherAlert, read_alerts, severity_rank
from console.service.weather.notices import (
    describe_span,
    log_alert,
    outdated_notices,
    unlogged_alerts,
)
from console.service.weather.settings import WeatherSettings
from console.text import counted

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

FIRST_RETRY_S = 5  # as the service asks, and then twice as long each time
LONGEST_WAIT_S = 300
STALE_AFTER_POLLS = 5
STALE_AT_LATEST_S = 2 * LONGEST_WAIT_S
MOST_NAMED = 3  # alerts in the banner

_TABLE = "weather"
_MOST_DOUBLINGS = 10
_MAX_AGE = re.compile(r"\bmax-age=(\d{1,9})")

log = logging.getLogger("toneout")


class WeatherLink:
    """Polls the National Weather Service, and logs each alert that no position has logged."""

    def __init__(self, desk: Desk, position: str) -> None:
        self.settings = desk.center.section(_TABLE, WeatherSettings)
        self.tasks = LinkTasks()
        self._desk = desk
        self._is_polling = False
        self._asked_at = desk.now()
        self._wait_s = 0.0  # from then until the next poll
        # From the last good reply.
        self._heard_at: float | None = None
        self._alerts: list[WeatherAlert] = []
        self._unreadable = 0
        # Since the last good reply.
        self._failures = 0
        self._last_failure = ""

    @classmethod
    def check(cls, center: Center) -> None:
        """Raise `FileProblems` if the `[weather]` table is wrong."""
        center.section(_TABLE, WeatherSettings)

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        """Poll at once, and from then on look often whether the next poll is due."""
        now = datetime.now(UTC)
        scheduler.add_job(self.run_due, "interval", seconds=FIRST_RETRY_S, next_run_time=now)

    async def stop(self) -> None:
        """Cut off a poll that is under way."""
        await self.tasks.cancel()

    def banners(self) -> list[str]:
        """Return the alerts in force, and whatever is wrong with the feed."""
        lines = []
        if alerts := self._in_force():
            lines.append(self._alerts_banner(alerts))
        if self._unreadable:
            unreadable = counted(self._unreadable, "alert")
            lines.append(f"WEATHER: {unreadable} could not be read")
        if failure_banner := self._failure_banner():
            lines.append(failure_banner)
        return lines

    async def run_due(self) -> None:
        """Start a poll if it is time, and return without waiting for it."""
        waited_s = self._desk.now() - self._asked_at  # below 0 if the clock was set back
        if self._is_polling or 0 <= waited_s < self._wait_s:
            return
        self._is_polling = True
        self.tasks.spawn(self._poll())

    # Asking the service

    async def _poll(self) -> None:
        self._asked_at = self._desk.now()
        self._wait_s = self.settings.every_s
        try:
            reply = await self._request_alerts()
            self._alerts, self._unreadable = await asyncio.to_thread(read_alerts, reply.body)
        except HttpError as error:
            self._note_failure(error)
        else:
            self._note_success(reply)
            self._log_changes()
        finally:
            self._is_polling = False

    async def _request_alerts(self) -> HttpReply:
        settings = self.settings
        return await http_request(
            "GET",
            settings.url.rstrip("/") + "/alerts/active",
            timeout_s=settings.timeout_s,
            params={"zone": settings.county},
            headers={
                "User-Agent": f"Toneout ({settings.contact})",
                "Accept": "application/geo+json",
            },
        )

    def _note_failure(self, error: HttpError) -> None:
        if str(error) != self._last_failure:
            log.warning("No weather alerts: %s", error)
        back_off_s = FIRST_RETRY_S * 2 ** min(self._failures, _MOST_DOUBLINGS)
        wait_s = max(back_off_s, error.retry_after_s)
        self._wait_s = min(wait_s, LONGEST_WAIT_S)
        self._failures += 1
        self._last_failure = str(error)

    def _note_success(self, reply: HttpReply) -> None:
        self._heard_at = self._desk.now()
        self._failures = 0
        self._last_failure = ""
        if max_age := _MAX_AGE.search(reply.headers.get("cache-control", "")):
            fresh_for_s = min(int(max_age[1]), LONGEST_WAIT_S)
            self._wait_s = max(self.settings.every_s, fresh_for_s)

    def _in_force(self) -> list[WeatherAlert]:
        now = self._desk.now()
        return [alert for alert in self._alerts if alert.lapses is None or alert.lapses > now]

    # The banners

    def _alerts_banner(self, alerts: list[WeatherAlert]) -> str:
        now = self._desk.now()
        parts = [describe_span(self._desk.board, alert, now) for alert in alerts[:MOST_NAMED]]
        unnamed = len(alerts) - MOST_NAMED
        if unnamed > 0:
            parts.append(f"+{unnamed} more")
        return "WEATHER: " + "; ".join(parts)

    def _failure_banner(self) -> str:
        """Return a warning if the feed has never answered, or has now failed for long."""
        if not self._last_failure:
            return ""
        if self._heard_at is None:
            return f"NO WEATHER FEED: {self._last_failure}"
        stale_after_s = min(STALE_AFTER_POLLS * self.settings.every_s, STALE_AT_LATEST_S)
        if self._desk.now() - self._heard_at < stale_after_s:
            return ""
        heard = self._desk.board.local(self._heard_at)
        return f"WEATHER FEED STALE since {heard:%H:%M}: {self._last_failure}"

    # The log

    def _log_changes(self) -> None:
        """Log the alerts that are new or over. If the store is away, the next poll does it."""
        if self._desk.read_only:
            return
        try:
            if self._unlogged_alerts() or self._outdated_notices():
                self._desk.act("weather alerts", self._write_changes)
        except StoreError as error:
            log.warning("Weather alerts are not yet recorded: %s", error)

    def _write_changes(self, context: CommandContext) -> None:
        """Decide again under the write lock, since another position may have been first."""
        for record in self._outdated_notices():
            context.mark(record, Fact.WEATHER, "cancelled or ended", on=False)
        for alert, is_news in self._unlogged_alerts():
            log_alert(context, alert, is_news=is_news)

    def _unlogged_alerts(self) -> list[tuple[WeatherAlert, bool]]:
        least_rank = severity_rank(self.settings.notice_from)
        grave = [alert for alert in self._in_force() if alert.rank <= least_rank]
        return unlogged_alerts(self._desk, grave)

    def _outdated_notices(self) -> list[Record]:
        """Return the notices that are still open for alerts that are over."""
        if self._unreadable:  # any of those messages may be an alert that still stands
            return []
        # A notice about as new as this reply is left alone: its writer may have known more.
        known_until = self._asked_at - self.settings.every_s
        return outdated_notices(self._desk, self._in_force(), known_until)
