"""A thread with an event loop of its own, on which jobs run one at a time and in order."""

import asyncio
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import Future
from typing import Any, TypeVar

T = TypeVar("T")


class Worker:
    """Whatever only this thread touches needs no lock. Any thread may call its methods."""

    def __init__(self, name: str) -> None:
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._run, name=name, daemon=True)

    @property
    def is_running(self) -> bool:
        """Whether it has been started, and not yet stopped."""
        return self._thread.is_alive()

    @property
    def is_current(self) -> bool:
        """Whether the caller is running on this worker's thread."""
        return threading.current_thread() is self._thread

    def start(self) -> None:
        """Start the thread. Jobs that were given earlier run first."""
        self._thread.start()

    def call(self, job: Callable[[], T]) -> Future[T]:
        """Run a job after those already given. The future holds what it returns or raises."""
        future: Future[T] = Future()

        def run() -> None:
            try:
                future.set_result(job())
            except Exception as error:
                future.set_exception(error)

        future.set_running_or_notify_cancel()  # a job that was given is never withdrawn
        self._loop.call_soon_threadsafe(run)
        return future

    def every(self, interval_s: float, job: Callable[[], None]) -> None:
        """Repeat a job until the worker stops, timed by a clock that nobody can set."""

        def run() -> None:
            self._loop.call_later(interval_s, run)
            job()

        self._loop.call_soon_threadsafe(self._loop.call_later, interval_s, run)

    def stop(self, last_job: Coroutine[Any, Any, None]) -> None:
        """Finish the jobs already given and then `last_job`, and wait for the thread to end."""
        try:
            asyncio.run_coroutine_threadsafe(last_job, self._loop).result()
        finally:
            self._loop.call_soon_threadsafe(self._loop.stop)
            self._thread.join()

    def _run(self) -> None:
        # Leaving the block cancels unfinished tasks, and waits for those on threads of their own.
        with asyncio.Runner(loop_factory=lambda: self._loop) as event_loop:
            event_loop.get_loop().run_forever()
