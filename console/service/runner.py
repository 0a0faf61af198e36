"""Keeps a desk running, with or without a screen: timers, heartbeat, links and backups."""

import logging
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING, Self, TypeVar

from console.desk.center_clock import STEP_S
from console.desk.desk import Desk
from console.desk.director import Director
from console.desk.result import Result
from console.model.actor import Actor
from console.service.background import BackgroundService
from console.service.heartbeat import Heartbeat
from console.service.reloading import Reloader
from console.service.worker import Worker

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

T = TypeVar("T")
Listener = Callable[[], None]

CHECK_EVERY_S = 1.0  # behind the scheduler, whose jobs follow a clock that can be set
LISTEN_EVERY_S = 0.08  # SQLite cannot announce another position's commit, so the store is asked
DIRECT_EVERY_S = 0.05  # a simulated desk's clock moves only when its director is called
JUST_AFTER_S = 0.002  # so that rounding never wakes the desk before its deadline
_DEADLINE_JOB = "deadline"

log = logging.getLogger("toneout")


class Runner:
    """Owns the one thread on which a desk and its store are used.

    From other threads, use only `start`, `stop`, `call`, `subscribe` and `attend`. Everything
    else, the desk included, belongs inside a job given to `call`, or inside a listener.

    With a `director` the desk is simulated: the director moves its clock, and nothing beats.
    """

    def __init__(
        self,
        desk: Desk,
        *,
        director: Director | None = None,
        services: Sequence[BackgroundService] = (),
        worker: Worker | None = None,
    ) -> None:
        """`worker` runs the jobs. By default it is a new one, with its own thread."""
        self.director = director
        self.reloader = Reloader(None if director else desk)
        self._desk = desk
        self._services = services
        self._worker = worker or Worker("toneout runner")
        self._heartbeat = Heartbeat(desk)
        self._scheduler: AsyncIOScheduler | None = None
        self._armed_for: float | None = None
        self._listeners: tuple[Listener, ...] = ()
        self._results: list[Result] = []
        self._machine_offset = time.time() - time.monotonic()
        self._fault = ""

    # From any thread

    def start(self) -> None:
        """Start the thread, and return at once."""
        self.call(self.check)
        self._worker.every(CHECK_EVERY_S, self.check)
        if self.director:
            self._worker.every(DIRECT_EVERY_S, self.check)
        else:
            self._worker.every(LISTEN_EVERY_S, self._listen_to_store)
            self.call(lambda: self._guarded(self._start_scheduler))
        self._worker.start()

    def stop(self) -> None:
        """Finish the jobs already given, stop the services, and wait for the thread to end."""
        if self._worker.is_running:
            self._worker.stop(self._shut_down())

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def call(self, job: Callable[[], T]) -> Future[T]:
        """Run a job on the runner's thread, after those already given, and then the listeners."""

        def run_and_announce() -> T:
            try:
                return job()
            finally:
                self._announce()

        return self._worker.call(run_and_announce)

    def subscribe(self, listener: Listener) -> Callable[[], None]:
        """Have a listener called after each job and each change, and at least once a second.

        It is called on the runner's thread. Returns a function that ends the subscription.
        """
        self._listeners = (*self._listeners, listener)

        def unsubscribe() -> None:
            self._listeners = tuple(other for other in self._listeners if other is not listener)

        return unsubscribe

    def attend(self, actor: Actor) -> None:
        """Say that a person can see and hear this position's prompts.

        A console calls it once a second from its own thread, so that a frozen one stops saying so,
        and the other positions take its prompts.
        """
        if self.director is None:
            self._worker.call(lambda: self._guarded(lambda: self._heartbeat.beat(actor)))

    @property
    def is_current_thread(self) -> bool:
        """Whether the caller is on the runner's thread."""
        return self._worker.is_current

    # On the runner's thread

    @property
    def desk(self) -> Desk:
        """The desk. A director may replace it, as when an exercise is rewound."""
        return self.director.desk if self.director else self._desk

    @property
    def alive(self) -> frozenset[str]:
        """The positions that had a console open at the last heartbeat."""
        return self.director.positions if self.director else self._heartbeat.alive

    def banners(self) -> list[str]:
        """Return the lasting warnings from the timers, the clock and the services."""
        lines = [self._fault, *self.desk.timer_faults(), self.desk.clock_warning()]
        lines += [*self.desk.writer.warnings(), self.desk.travel.fault]
        lines += self.desk.center.tolerated_problems
        for service in self._services:
            lines += service.banners()
        return [line for line in lines if line]

    def dismiss_fault(self) -> None:
        """Take down the warning of a fault in the program, until there is another."""
        self._fault = ""

    def take_results(self) -> list[Result]:
        """Return, once, the results that nobody waited for: held work's, or a director's."""
        results = self._results + self.desk.writer.take_news()
        self._results = []
        return results

    def check(self) -> None:
        """Take in what time and the other positions have brought, and tell the listeners."""
        self._guarded(self._follow_machine_clock)
        self._guarded(self._direct)
        self._guarded(self.desk.tick)
        self._announce()

    def _direct(self) -> None:
        if self.director and (result := self.director.advance()):
            self._results.append(result)

    def _listen_to_store(self) -> None:
        revision = self._desk.revision
        self._guarded(self._desk.writer.follow_store)
        if self._desk.revision != revision:
            self.check()

    def _announce(self) -> None:
        self._guarded(self._arm)
        for listener in self._listeners:
            self._guarded(listener)

    def _guarded(self, job: Callable[[], object]) -> None:
        """Run a job whose fault must be shown, and must stop nothing else."""
        try:
            job()
        except Exception as error:
            log.exception("A fault in the runner")
            self._fault = f"The program had a fault ({type(error).__name__}). Check the timers."

    # The scheduler

    def _start_scheduler(self) -> None:
        # Imported here, because the board should be on screen before this has loaded.
        from apscheduler.schedulers.asyncio import AsyncIOScheduler

        never_dropped = {"misfire_grace_time": None, "coalesce": True}
        self._scheduler = AsyncIOScheduler(timezone=UTC, job_defaults=never_dropped)
        self._scheduler.start()
        for service in self._services:
            service.start(self._scheduler)

    def _arm(self) -> None:
        """Have the scheduler wake the desk at its next deadline. It holds no other truth."""
        if self._scheduler is None:
            return
        deadline = self._desk.next_deadline()
        if deadline is not None and deadline != self._armed_for:
            wait = timedelta(seconds=max(0, deadline - self._desk.now()) + JUST_AFTER_S)
            self._scheduler.add_job(
                self._wake,
                "date",
                run_date=datetime.now(UTC) + wait,
                id=_DEADLINE_JOB,
                replace_existing=True,
                max_instances=9,  # the next may fall due before the last is seen to finish
            )
        self._armed_for = deadline

    async def _wake(self) -> None:
        self.check()

    def _follow_machine_clock(self) -> None:
        """The scheduler's jobs go by this machine's clock, so after it is set they all run anew."""
        offset = time.time() - time.monotonic()
        has_jumped = abs(offset - self._machine_offset) >= STEP_S
        self._machine_offset = offset
        if has_jumped and self._scheduler:
            self._armed_for = None
            for job in self._scheduler.get_jobs():
                job.modify(next_run_time=datetime.now(UTC))

    async def _shut_down(self) -> None:
        self._listeners = ()
        for service in self._services:
            await service.stop()
        if self._scheduler:
            self._scheduler.shutdown(wait=False)
            self._scheduler = None
        self._heartbeat.leave()
