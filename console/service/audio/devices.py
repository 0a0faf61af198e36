"""The hardware: a sound card's output, and the serial port whose RTS line keys a transmitter.

Only a player's own process uses these, since a sound library writes to the terminal and can hang.
"""

import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import miniaudio
import serial

from console.service.audio.player import PERIOD_S, PERIODS, Feed
from console.service.audio.programme import AudioError
from console.service.audio.samples import SAMPLE_RATE
from console.service.audio.settings import DEFAULT_DEVICE, NULL_DEVICE
from console.text import spoken_list

# Left to itself, miniaudio falls back on a device that plays to nowhere and reports success.
_REAL_BACKENDS = [each for each in miniaudio.Backend if each.name not in ("NULL", "CUSTOM")]


class _DeviceList(miniaudio.Devices):  # type: ignore[misc]
    def _get_info(self, *_: object) -> dict[str, Any]:
        """Leave out each device's formats: asking is slow, and fails if any device is busy."""
        return {}


def output_devices() -> list[dict[str, Any]]:
    """Return the `name` and the `id` of each of this machine's outputs."""
    try:
        devices: list[dict[str, Any]] = _DeviceList(_REAL_BACKENDS).get_playbacks()
    except miniaudio.MiniaudioError:
        return []
    return devices


def matching(wanted: str, names: list[str]) -> list[str]:
    """Return the names that are the one wanted, or else those that hold it, in any letter case."""
    exact = [name for name in names if name.casefold() == wanted.casefold()]
    return exact or [name for name in names if wanted.casefold() in name.casefold()]


class SoundCard:
    """One output, found afresh for each sound, so that it can be unplugged and put back."""

    def __init__(self, name: str, *, never: str = "") -> None:
        """`never` names a device that this must not turn out to be: the transmitter's."""
        self._name = name
        self._never = never

    def confirm(self) -> None:
        """Raise `AudioError` unless the device is there."""
        self._find()

    @contextmanager
    def opened(self, feed: Feed) -> Iterator[Callable[[], None]]:
        """Open the device, and give the function that starts it, on a thread of its own."""
        backends = [miniaudio.Backend.NULL] if self._name == NULL_DEVICE else _REAL_BACKENDS
        generator = _as_generator(feed)
        next(generator)
        try:
            with miniaudio.PlaybackDevice(
                nchannels=1,
                sample_rate=SAMPLE_RATE,
                buffersize_msec=round(PERIOD_S * 1000),
                callback_periods=PERIODS,
                device_id=self._find(),
                backends=backends,
                app_name="Toneout",
            ) as device:
                yield partial(device.start, generator)
        except miniaudio.MiniaudioError as error:
            cause = error.args[0]
            raise AudioError(f"The sound device '{self._name}' cannot play: {cause}.") from None

    def _find(self) -> object:
        if self._name == NULL_DEVICE:
            return None
        devices = output_devices()
        if not devices:
            raise AudioError("This machine has no sound device.")
        if self._name == DEFAULT_DEVICE:
            return None
        names = [device["name"] for device in devices]
        found = matching(self._name, names)
        if not found:
            raise AudioError(f"There is no sound device '{self._name}'.")
        if len(found) > 1:
            raise AudioError(
                f"'{self._name}' could be {spoken_list(found)}. Give more of its name."
            )
        if self._never and found[0] in matching(self._never, names):
            raise AudioError(f"'{found[0]}' is the transmitter's device.")
        return devices[names.index(found[0])]["id"]


def _as_generator(feed: Feed) -> Generator[bytes, int, None]:
    count = yield b""
    while True:
        count = yield feed(count).tobytes()


class RtsLine:
    """Keys a transmitter. The port stays open, since opening one can raise RTS for an instant."""

    def __init__(self, port_name: str) -> None:
        self._port_name = port_name
        self._port: serial.Serial | None = None

    def set_keyed(self, keyed: bool) -> None:
        """Raise or drop the line. After an `AudioError` the port is closed, which drops it too."""
        try:
            self._port = self._port or self._open()
            self._port.rts = keyed
        except (OSError, ValueError) as error:
            self.close()
            cause = getattr(error, "strerror", None) or error
            raise AudioError(f"The keying port {self._port_name} failed: {cause}.") from None

    def close(self) -> None:
        """Let the port go."""
        if self._port:
            with suppress(OSError):
                self._port.close()
        self._port = None

    def _open(self) -> serial.Serial:
        port = serial.Serial(exclusive=True)
        port.port = self._port_name
        port.rts = False
        port.dtr = False
        port.open()
        if sys.platform != "win32":
            _drop_lines_on_close(port.fileno())
        return port


def _drop_lines_on_close(descriptor: int) -> None:
    """Have the system unkey the transmitter even if this process is killed outright."""
    import termios

    control_flags = 2
    try:
        attributes = termios.tcgetattr(descriptor)
        attributes[control_flags] |= termios.HUPCL
        termios.tcsetattr(descriptor, termios.TCSANOW, attributes)
    except termios.error as error:
        raise OSError(*error.args) from None
