"""APScheduler wakes the desk at each deadline and runs the periodic jobs. It holds no truth."""

import logging
from collections.abc import Callable, Sequence
from datetime import UTC, datetime

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from console.commands import CommandContext
from console.desk.desk import Desk
from console.errors import StoreError
from console.log.store import Presence
from console.model.actor import Actor
from console.service.background import Service
from console.service.heartbeat import BEAT_EVERY_S, GONE_AFTER_S
from console.service.steady_clock import SteadyClock, elapsed_s

log = logging.getLogger("toneout")


class Pacemaker:
    """Calls `pulse` when a timer falls due. The console's own once-a-second `pulse` is the
    second line of defence, since a scheduler's jobs follow the wall clock."""

    def __init__(
        self,
        desk: Desk,
        actor: Actor,
        pulse: Callable[[], None],
        services: Sequence[Service] = (),
        *,
        shares_clock: bool = True,
    ) -> None:
        self.desk, self.services, self._pulse = desk, services, pulse
        self.actor = actor
        self.shares_clock = shares_clock  # every position reads this machine's clock
        self.alive: set[str] = {actor.position}
        self.clock_warning = ""
        self._armed: float | None = None
        self._beaten = float("-inf")
        defaults = {"misfire_grace_time": None, "coalesce": True}
        self.scheduler = AsyncIOScheduler(timezone=UTC, job_defaults=defaults)
        desk.writer.check_clock = self._follow_clock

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
        self._beat(
            Presence(self.actor.position, self.actor.operator, self.desk.now() - GONE_AFTER_S)
        )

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
            self._beat(Presence(self.actor.position, self.actor.operator, self.desk.now()))

    def _follow_clock(self) -> None:
        clock = self.desk.clock
        if not isinstance(clock, SteadyClock) or not (by_s := clock.take_step()):
            return
        log.warning("The clock was changed by %+.0f s", by_s)
        if self.shares_clock:
            self.desk.writer.allow_for_clock_step(by_s)
        else:
            self.clock_warning = f"This machine's clock jumped {by_s:+.0f} s. Check the timers."
        for job in self.scheduler.get_jobs():
            if job.id != "due":
                job.modify(next_run_time=datetime.now(UTC))

    def _beat(self, presence: Presence) -> None:
        desk, self.alive = self.desk, {self.actor.position}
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
        lines = [*self.desk.timer_faults(), self.clock_warning]
        lines += [line for service in self.services for line in service.banners()]
        return [line for line in lines if line]
