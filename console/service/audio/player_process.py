"""A console's handle on a player, which has a process of its own.

There a sound library cannot write on the screen, a voice cannot hold up a key, and a hang can be
ended. Whichever of the two processes dies, the transmitter is unkeyed.
"""

import subprocess
import sys
import threading
import time
from concurrent.futures import Future
from contextlib import suppress
from itertools import count
from math import inf

from console.service.audio.player_messages import (
    REPORTS,
    REQUESTS,
    SETUPS,
    PlayerReport,
    PlayerRequest,
    PlayerSetup,
)
from console.service.audio.programme import Programme

RESTART_EVERY_S = 10
STOPS_WITHIN_S = 3  # a player that is told to stop, and does not, is killed
_PAST_THE_LIMIT_S = 10  # and so is one that overruns its own time limit by this much
_COMMAND = (sys.executable, "-P", "-m", "console.service.audio.player_main")
_ENDED = "The sound player ended unexpectedly."


class PlayerProcess:
    """Plays programmes in the order given. No method waits for sound, and any thread may call."""

    def __init__(self, setup: PlayerSetup) -> None:
        self.setup = setup
        self.standing: PlayerReport | None = None  # the latest word on the device
        self.has_reported = threading.Event()
        self._process: subprocess.Popen[bytes] | None = None
        self._unfinished: dict[int, Future[PlayerReport]] = {}
        self._numbers = count(1)
        self._started_at = -inf
        self._lock = threading.RLock()

    def keep_running(self) -> None:
        """Start the process if it is not running, but only so often. It is cheap to call."""
        if time.monotonic() - self._started_at >= RESTART_EVERY_S:
            self._start()

    def _start(self) -> None:
        with self._lock:
            if self._process:
                return
            self._started_at = time.monotonic()
            try:
                process = subprocess.Popen(
                    _COMMAND,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,  # it must outlive a hang-up, to unkey in good order
                )
            except OSError as error:
                self._note_end(f"The sound player cannot be started: {error.strerror}.")
                return
            self._process = process
            self._send(SETUPS.dump_json(self.setup))
            threading.Thread(target=self._read_reports, args=(process,), daemon=True).start()

    def play(self, programme: Programme) -> Future[PlayerReport]:
        """Queue a programme. The future always gets a report, and never an exception."""
        report: Future[PlayerReport] = Future()
        with self._lock:
            number = next(self._numbers)
            self._unfinished[number] = report
            self._start()
            self._send(REQUESTS.dump_json(PlayerRequest(number=number, programme=programme)))
            limit_s = len(self._unfinished) * self.setup.time_limit_s
            self._kill_unless_done(report, limit_s + _PAST_THE_LIMIT_S)
        return report

    def stop(self) -> None:
        """Stop what is playing, and drop what is queued."""
        with self._lock:
            if not self._unfinished:
                return
            self._send(REQUESTS.dump_json(PlayerRequest(stop=True)))
            if self.standing:  # one that is still loading its voice has keyed nothing
                self._kill_unless_done(self._unfinished[max(self._unfinished)], STOPS_WITHIN_S)

    def close(self) -> None:
        """Stop playing, and wait for the process to end."""
        with self._lock:
            process = self._process
            if process is None or process.stdin is None:
                return
            with suppress(OSError):
                process.stdin.close()
            is_playing = bool(self._unfinished)
        with suppress(subprocess.TimeoutExpired):
            process.wait(STOPS_WITHIN_S if is_playing else 0)
        process.kill()
        process.wait()

    def _send(self, message: bytes) -> None:
        if self._process and self._process.stdin:
            with suppress(OSError, ValueError):  # if it has ended, the reading thread says so
                self._process.stdin.write(message + b"\n")
                self._process.stdin.flush()

    def _kill_unless_done(self, report: Future[PlayerReport], within_s: float) -> None:
        if self._process is None:
            return
        timer = threading.Timer(within_s, self._process.kill)
        timer.daemon = True
        timer.start()
        report.add_done_callback(lambda _: timer.cancel())

    def _read_reports(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdout
        with suppress(OSError, ValueError), process:
            for line in process.stdout:
                self._take(REPORTS.validate_json(line))
        with self._lock:
            self._process = None
            self._note_end(_ENDED)

    def _take(self, report: PlayerReport) -> None:
        with self._lock:
            if waiting := self._unfinished.pop(report.number, None):
                waiting.set_result(report)
                return
            self.standing = report
            self.has_reported.set()

    def _note_end(self, cause: str) -> None:
        for number in [*self._unfinished, 0]:
            self._take(PlayerReport(number=number, failure=cause))
