"""Plays one programme on a device, with the transmitter keyed for no longer than it lasts."""

import threading
import time
from array import array
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Protocol

from console.service.audio.player_messages import STOPPED
from console.service.audio.programme import AudioError, Programme, silence
from console.service.audio.samples import SAMPLE_RATE, Samples
from console.service.audio.voices import Renderer

# A device takes a period of sound at a time. A short one runs dry when the machine is busy, and a
# gap in a tone can lose the page.
PERIOD_S = 0.2
PERIODS = 2
BUFFER_S = PERIOD_S * PERIODS
TAIL_S = BUFFER_S + PERIOD_S  # of silence, which pushes the last sound out of the buffers
STALLED_AFTER_S = 2  # a device that has taken no samples for this long has gone
CONFIRM_EVERY_S = 2  # since a sound server moves a lost device's sound to another
_LOOK_EVERY_S = 0.01

Feed = Callable[[int], Samples]  # given a count, returns just that many samples


class Output(Protocol):
    """A sound device."""

    def confirm(self) -> None:
        """Raise `AudioError` unless the device is there."""

    def opened(self, feed: Feed) -> AbstractContextManager[Callable[[], None]]:
        """Open the device, and give the function that starts it taking samples."""


class KeyLine(Protocol):
    """What makes a radio transmit."""

    def set_keyed(self, keyed: bool) -> None:
        """Key or unkey the radio, or raise `AudioError`."""


@dataclass(frozen=True, slots=True)
class Outcome:
    """How a programme went. It was played whole only if there is no `failure`."""

    failure: str = ""
    first_sound_at: float | None = None  # by `time.time`, when the device took its first sound
    waited_s: float = 0.0  # of unmeant silence after that, while a voice was not ready


class _Reel:
    """The samples between the thread that makes them and the device that takes them."""

    def __init__(self, clock: Callable[[], float]) -> None:
        self.is_abandoned = False
        self.failure = ""
        self.taken_at: float | None = None
        self.first_sound_at: float | None = None
        self.missed_samples = 0
        self.primed = threading.Event()  # it has enough to fill the device's buffers
        self.ended = threading.Event()
        self._clock = clock
        self._pieces: deque[Samples] = deque()
        self._place = 0  # in the first piece
        self._added_samples = 0
        self._is_complete = False

    def add(self, piece: Samples) -> None:
        """Put more sound on the end."""
        self._pieces.append(piece)
        self._added_samples += len(piece)
        if self._added_samples > TAIL_S * SAMPLE_RATE:
            self.primed.set()

    def complete(self) -> None:
        """Note that no more is coming."""
        self._is_complete = True
        self.primed.set()

    def take(self, count: int) -> Samples:
        """Return the next samples, with silence for any that are not ready."""
        now = self._clock()
        has_run_dry = self.taken_at is not None and now - self.taken_at > BUFFER_S
        if has_run_dry and self.first_sound_at is not None and not self.ended.is_set():
            self.failure = self.failure or "The sound broke up: the computer was too busy."
        self.taken_at = now
        was_complete = self._is_complete
        taken = self._next(count)
        if self.first_sound_at is None and any(taken):
            self.first_sound_at = time.time()
        if was_complete and not self._pieces:
            self.ended.set()
        elif self.first_sound_at is not None:
            self.missed_samples += count - len(taken)
        return taken + array("h", [0]) * (count - len(taken))

    def _next(self, count: int) -> Samples:
        taken = array("h")
        while self._pieces and len(taken) < count:
            part = self._pieces[0][self._place : self._place + count - len(taken)]
            taken += part
            self._place += len(part)
            if self._place >= len(self._pieces[0]):
                self._pieces.popleft()
                self._place = 0
        return taken


@dataclass(kw_only=True)
class Player:
    """A device, its voices, and the line that keys its transmitter if it has one."""

    output: Output
    renderer: Renderer
    key_line: KeyLine | None = None
    lead_in_s: float = 0.0
    time_limit_s: float = 120.0
    clock: Callable[[], float] = time.monotonic

    def confirm(self, *, by_opening: bool) -> None:
        """Raise `AudioError` unless the device and the keying line are there. Nothing is keyed.

        Opening the device is the surer test, but some cards click as they open.
        """
        if self.key_line:
            self.key_line.set_keyed(False)
        if by_opening:
            with self.output.opened(_Reel(self.clock).take):
                pass
        self.output.confirm()

    def play(self, programme: Programme, stop: threading.Event) -> Outcome:
        """Play to the end, or until `stop` is set. The transmitter is unkeyed however it ends."""
        reel = _Reel(self.clock)
        padded = (silence(self.lead_in_s), *programme, silence(TAIL_S))
        threading.Thread(target=self._render, args=(padded, reel), daemon=True).start()
        try:
            with self.output.opened(reel.take) as start:
                self._wait_until_primed(reel, stop)
                with self._keyed():
                    start()
                    self._wait_for_the_end(reel, stop)
            self.output.confirm()
            failure = reel.failure
        except AudioError as error:
            failure = str(error)
        finally:
            reel.is_abandoned = True
        return Outcome(failure, reel.first_sound_at, reel.missed_samples / SAMPLE_RATE)

    @contextmanager
    def _keyed(self) -> Iterator[None]:
        if self.key_line is None:
            yield
            return
        try:
            self.key_line.set_keyed(True)
            yield
        finally:
            self.key_line.set_keyed(False)

    @staticmethod
    def _wait_until_primed(reel: _Reel, stop: threading.Event) -> None:
        while not stop.is_set():
            if reel.primed.wait(_LOOK_EVERY_S):
                return
        raise AudioError(STOPPED)

    def _wait_for_the_end(self, reel: _Reel, stop: threading.Event) -> None:
        started = self.clock()
        confirmed = started
        while not reel.ended.wait(_LOOK_EVERY_S):
            now = self.clock()
            if stop.is_set():
                raise AudioError(STOPPED)
            if now - started > self.time_limit_s:
                raise AudioError(f"It was cut off at the time limit of {self.time_limit_s:g} s.")
            if now - (reel.taken_at or started) > STALLED_AFTER_S:
                raise AudioError("The sound device stopped playing.")
            if now - confirmed > CONFIRM_EVERY_S:
                confirmed = now
                self.output.confirm()

    def _render(self, programme: Programme, reel: _Reel) -> None:
        """Make the samples ahead of the device. If a voice fails, the tones after it still go."""
        for segment in programme:
            try:
                for piece in self.renderer.pieces(segment):
                    if reel.is_abandoned:
                        return
                    reel.add(piece)
            except Exception as error:  # a voice's runtime can raise anything
                cause = error if isinstance(error, AudioError) else f"({type(error).__name__})"
                reel.failure = reel.failure or f"The words were not spoken. {cause}"
        reel.complete()
