"""APScheduler wakes the desk at each deadline and runs the periodic jobs. It holds no truth."""

import logging
import time
from collections.abc import Callable, Sequence
from datetime import UTC, datetime

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from console.commands import CommandContext
from console.desk.desk import Desk
from console.desk.director import Service
from console.errors import StoreError
from console.log.store import Presence

BEAT_EVERY_S = 3
GONE_AFTER_S = 10
STEP_S = 5  # a smaller change of the clock is left alone
log = logging.getLogger("toneout")


def elapsed_s() -> float:
    """A clock that nobody can set. Where it can, it goes on while the machine sleeps."""
    boot = getattr(time, "CLOCK_BOOTTIME", None)
    return time.monotonic() if boot is None else time.clock_gettime(boot)


class SteadyClock:
    """The machine's clock, except that a jump is held back until the desk has allowed for it."""

    def __init__(
        self, wall: Callable[[], float] = time.time, elapsed: Callable[[], float] = elapsed_s
    ) -> None:
        self._wall, self._elapsed = wall, elapsed
        self._offset = wall() - elapsed()

    def __call__(self) -> float:
        elapsed = self._elapsed()
        if abs((offset := self._wall() - elapsed) - self._offset) < STEP_S:
            self._offset = offset
        return elapsed + self._offset

    def take_step(self) -> float:
        """Follow the machine's clock again. Gives how far it had jumped, or 0."""
        by_s = self._wall() - self._elapsed() - self._offset
        if abs(by_s) < STEP_S:
            return 0
        self._offset += by_s
        return by_s


class Pacemaker:
    """Calls `pulse` when a timer falls due. The console's own once-a-second `pulse` is the
    second line of defence, since a scheduler's jobs follow the wall clock."""

    def __init__(
        self,
        desk: Desk,
        pulse: Callable[[], None],
        services: Sequence[Service] = (),
        *,
        shares_clock: bool = True,
    ) -> None:
        self.desk, self.services, self._pulse = desk, services, pulse
        self.shares_clock = shares_clock  # every position reads this machine's clock
        self.alive: set[str] = {desk.position}
        self.clock_warning = ""
        self._armed: float | None = None
        self._beaten = float("-inf")
        defaults = {"misfire_grace_time": None, "coalesce": True}
        self.scheduler = AsyncIOScheduler(timezone=UTC, job_defaults=defaults)
        desk.check_clock = self._follow_clock

    def start(self) -> None:
        """Call from inside the running event loop."""
        self._log_gap()
        self.scheduler.start()
        for service in self.services:
            service.start(self.scheduler)
        self.beat()
        self.arm()

    def _log_gap(self) -> None:
        """If no console was watching the timers, say so in the log of each incident."""
        desk = self.desk
        try:
            last = max((presence.seen for presence in desk.store.positions()), default=None)
        except StoreError:
            return  # the desk's own next call will say so
        if last is None or desk.now() - last < GONE_AFTER_S or desk.read_only:
            return

        def note(context: CommandContext) -> None:
            for record in desk.state.open_incidents():
                context.mark(record, "unattended", f"since {desk.board.local(last):%d %b %H:%M:%S}")

        desk.act("no console was running", note)

    async def stop(self) -> None:
        for service in self.services:
            await service.stop()
        if self.scheduler.running:
            self.scheduler.shutdown(wait=False)
        self._beat(Presence(self.desk.position, self.desk.operator, self.desk.now() - GONE_AFTER_S))

    def arm(self) -> None:
        """Set the alarm for the next deadline. Cheap when that has not changed."""
        deadline = self.desk.next_deadline()
        if deadline is not None and deadline != self._armed:
            when = datetime.fromtimestamp(deadline + 0.002, UTC)
            # The next deadline may fall before the scheduler has seen the last job finish.
            self.scheduler.add_job(
                self._wake, "date", run_date=when, id="due", replace_existing=True, max_instances=9
            )
        self._armed = deadline

    async def _wake(self) -> None:
        self._armed = None
        self._pulse()

    def beat(self) -> None:
        """Now and then, say that this position is alive. Call it once a second from the console's
        own timer, so that a frozen console stops saying so."""
        now = elapsed_s()
        if now - self._beaten >= BEAT_EVERY_S:
            self._beaten = now
            self._beat(Presence(self.desk.position, self.desk.operator, self.desk.now()))

    def _follow_clock(self) -> None:
        clock = self.desk.clock
        if not isinstance(clock, SteadyClock) or not (by_s := clock.take_step()):
            return
        log.warning("The clock was changed by %+.0f s", by_s)
        if self.shares_clock:
            self.desk.clock_stepped(by_s)
        else:
            self.clock_warning = f"This machine's clock jumped {by_s:+.0f} s. Check the timers."
        for job in self.scheduler.get_jobs():
            if job.id != "due":
                job.modify(next_run_time=datetime.now(UTC))

    def _beat(self, presence: Presence) -> None:
        desk, self.alive = self.desk, {self.desk.position}
        if desk.store_fault:
            return
        try:
            if not desk.read_only:
                desk.store.beat(presence)
            seen = desk.store.positions()
        except StoreError as error:
            log.warning("No heartbeat: %s", error)
            return
        self.alive |= {p.position for p in seen if abs(desk.now() - p.seen) < GONE_AFTER_S}

    def banners(self) -> list[str]:
        lines = [*self.desk.schedule.faults.values(), self.clock_warning]
        lines += [line for service in self.services for line in service.banners()]
        return [line for line in lines if line]
