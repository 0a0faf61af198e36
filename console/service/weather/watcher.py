"""Weather alerts for the county: a banner at each position, and one notice for them all."""

import asyncio
import re
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from console.commands import CommandContext
from console.desk.desk import Desk
from console.errors import StoreError
from console.log.codec import to_entry
from console.model import events as ev
from console.model.record import Record
from console.service.http_client import LinkError, Web, WebAddress, log
from console.service.weather.alerts import SEVERITIES, Alert, read_alerts
from console.text import counted

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

FIRST_RETRY_S = 5  # as the service asks
LONGEST_WAIT_S = 300
STALE_AFTER_POLLS = 5
MOST_NAMED = 3
SOURCE = "NWS"  # stands in an entry's unit, by which the store finds past alerts
_REMEMBERED_S = 60 * 86_400  # the service's numbers start again each year
_REMEMBERED = 500


def _county_codes(text: str) -> str:
    codes = text.upper().replace(",", " ").split()
    if not codes or not all(re.fullmatch(r"[A-Z]{2}C\d{3}", code, re.ASCII) for code in codes):
        raise ValueError(
            "write a county code, such as PAC071. A forecast zone (PAZ066) would miss tornado, "
            "thunderstorm and flash flood warnings"
        )
    return ",".join(codes)


def _contact(text: str) -> str:
    if not (text.strip() and text.isascii() and text.isprintable()):
        raise ValueError("give an email address or a web site, in plain letters")
    return text.strip()


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    county: Annotated[str, AfterValidator(_county_codes)]
    contact: Annotated[str, AfterValidator(_contact)]  # the service refuses a caller with none
    url: WebAddress = "https://api.weather.gov"
    every_s: float = Field(60, ge=30, le=900)
    timeout_s: float = Field(15, gt=0, le=120)
    notice_from: Literal["extreme", "severe", "moderate", "minor", "unknown"] = "unknown"


class Link:
    def __init__(self, desk: Desk, settings: Settings, position: str = "") -> None:
        self.desk, self.settings, self.web = desk, settings, Web(settings.timeout_s)
        self._alerts: list[Alert] = []
        self._heard: float | None = None  # the last good reply
        self._asked, self._wait_s = desk.now(), 0.0
        self._fault, self._failures, self._unreadable, self._asking = "", 0, 0, False

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        now = datetime.now(UTC)
        scheduler.add_job(self.pump, "interval", seconds=FIRST_RETRY_S, next_run_time=now)

    async def stop(self) -> None:
        await self.web.close()

    async def pump(self) -> None:
        """Ask the service, if it is time. Returns at once."""
        if not self._asking and not 0 <= self.desk.now() - self._asked < self._wait_s:
            self._asking = True
            self.web.spawn(self._poll())

    async def _poll(self) -> None:
        settings = self.settings
        self._asked, self._wait_s = self.desk.now(), settings.every_s
        try:
            reply = await self.web.request(
                "GET",
                f"{settings.url.rstrip('/')}/alerts/active",
                params={"zone": settings.county},
                headers={
                    "User-Agent": f"Toneout ({settings.contact})",
                    "Accept": "application/geo+json",
                },
            )
            self._alerts, self._unreadable = await asyncio.to_thread(read_alerts, reply.body)
        except LinkError as error:
            if str(error) != self._fault:
                log.warning("No weather alerts: %s", error)
            wait_s = max(FIRST_RETRY_S * 2 ** min(self._failures, 10), error.wait_s)
            self._fault, self._failures = str(error), self._failures + 1
            self._wait_s = min(wait_s, LONGEST_WAIT_S)
        else:
            fresh = re.search(r"\bmax-age=(\d{1,9})", reply.headers.get("cache-control", ""))
            self._heard, self._fault, self._failures = self.desk.now(), "", 0
            self._wait_s = max(settings.every_s, min(int(fresh[1]) if fresh else 0, LONGEST_WAIT_S))
            self._record()
        finally:
            self._asking = False

    def in_force(self) -> list[Alert]:
        now = self.desk.now()
        return [alert for alert in self._alerts if alert.lapses is None or alert.lapses > now]

    def banners(self) -> list[str]:
        alerts, local, lines = self.in_force(), self.desk.board.local, []
        if alerts:
            names = [
                a.event + (f" until {local(a.ends):%a %H:%M}" if a.ends else "") for a in alerts
            ]
            more = f"; +{len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
            lines.append(f"WEATHER: {'; '.join(names[:MOST_NAMED])}{more}")
        if self._unreadable:
            lines.append(f"WEATHER: {counted(self._unreadable, 'alert')} could not be read")
        if self._fault and self._heard is None:
            lines.append(f"NO WEATHER FEED: {self._fault}")
        elif self._fault and self._heard:
            stale_s = min(STALE_AFTER_POLLS * self.settings.every_s, 2 * LONGEST_WAIT_S)
            if self.desk.now() - self._heard >= stale_s:
                lines.append(f"WEATHER FEED STALE since {local(self._heard):%H:%M}: {self._fault}")
        return lines

    def _record(self) -> None:
        """If the store is away, the next poll does it."""
        try:
            if not self.desk.read_only and (self._unrecorded() or self._ended()):
                self.desk.act("weather alerts", self._write)
        except StoreError as error:
            log.warning("Weather alerts are not yet recorded: %s", error)

    def _write(self, context: CommandContext) -> None:
        """Decided again under the write lock, since another position may have been first."""
        for record in self._ended():
            context.mark(record, "weather", "cancelled or ended", on=False)
        for alert, is_update in self._unrecorded():
            record = context.desk_record(f"Weather: {alert.event}")
            context.mark(record, "weather-alert", alert.key, unit=SOURCE)
            if not is_update:
                if alert.storm:
                    context.mark(record, "storm-weather", alert.event)
                context.mark(record, "weather", alert.headline)

    def _unrecorded(self) -> list[tuple[Alert, bool]]:
        least = SEVERITIES.index(self.settings.notice_from)
        alerts = [alert for alert in self.in_force() if alert.rank <= least]
        rows = self.desk.store.unit_rows(SOURCE, _REMEMBERED) if alerts else []
        recent = (to_entry(row).event for row in rows if row.at > self.desk.now() - _REMEMBERED_S)
        known = {event.detail for event in recent if isinstance(event, ev.Marked)}
        return [(a, not known.isdisjoint(a.earlier)) for a in alerts if a.key not in known]

    def _ended(self) -> list[Record]:
        """Notices still open for alerts that are over. One newer than this position's request
        is left alone: the position that wrote it knew more."""
        keys = {key for alert in self.in_force() for key in (alert.key, *alert.earlier)}
        return [
            record
            for record in self.desk.state.records.values()
            if record.closed is None and record.holds("weather") and not self._unreadable
            if (mark := record.first("weather-alert")) and mark.detail not in keys
            if mark.at < self._asked - self.settings.every_s
        ]
