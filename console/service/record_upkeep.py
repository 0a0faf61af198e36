"""Keeps the tables up to date and applies retention, as a service of the live desk."""

import asyncio
import threading
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING

from console.center import Center
from console.desk.desk import Desk
from console.errors import StoreUnavailable, ToneoutError

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

Pause = Callable[[float], bool]  # told how long a step took, it rests; False means stop

EVERY = timedelta(minutes=1)
RETAIN_EVERY_S = 86_400
RETRY_AFTER_S = 120
REST_FOR_EACH_SECOND_OF_WORK = 4


class RecordUpkeep:
    """Works off the desk's thread, in short steps with rests, so that no key waits for it."""

    def __init__(
        self,
        desk: Desk,
        *,
        keep_tables: Callable[[Pause], None],
        remove_old_details: Callable[[Center, float, Pause], None],
    ) -> None:
        """Both may block, and neither may use the desk's own store."""
        self._desk = desk
        self._keep_tables = keep_tables
        self._remove_old_details = remove_old_details
        self._stopping = threading.Event()
        self._is_working = False
        self._kept_through = 0
        self._next_retention = 0.0
        self._table_fault = ""
        self._retention_fault = ""

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        """Schedule a look each minute. The first is a minute after launch."""
        first = datetime.now(UTC) + EVERY
        seconds = EVERY.total_seconds()
        scheduler.add_job(
            self.run, "interval", seconds=seconds, next_run_time=first, max_instances=2
        )

    async def run(self) -> None:
        """Take any new entries into the tables, and once a day remove what is past retention."""
        desk = self._desk
        if self._is_working or desk.store_fault:
            return
        self._is_working = True
        try:
            if desk.state.seq != self._kept_through:
                await self._update_tables()
            is_due = desk.now() >= self._next_retention
            if is_due and "retention" in desk.center.settings and not desk.clock_warning():
                await self._apply_retention()
        finally:
            self._is_working = False

    def banners(self) -> list[str]:
        """Return why either piece of work last failed."""
        return [fault for fault in (self._table_fault, self._retention_fault) if fault]

    async def stop(self) -> None:
        """Have the work end after its present step."""
        self._stopping.set()

    async def _update_tables(self) -> None:
        last_seq = self._desk.state.seq
        try:
            await asyncio.to_thread(self._keep_tables, self._rest)
        except StoreUnavailable:
            return  # the desk tells of an outage itself, and reports do not need the tables
        except ToneoutError as error:
            self._table_fault = f"The tables for SQL are behind the log. {error}"
        else:
            self._table_fault = ""
            self._kept_through = last_seq

    async def _apply_retention(self) -> None:
        try:
            await asyncio.to_thread(
                self._remove_old_details, self._desk.center, self._desk.now(), self._rest
            )
        except ToneoutError as error:
            self._retention_fault = f"Retention is waiting. {error}"
            self._next_retention = self._desk.now() + RETRY_AFTER_S
        else:
            self._retention_fault = ""
            self._next_retention = self._desk.now() + RETAIN_EVERY_S

    def _rest(self, step_s: float) -> bool:
        return not self._stopping.wait(step_s * REST_FOR_EACH_SECOND_OF_WORK)
