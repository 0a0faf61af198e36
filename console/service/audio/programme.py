"""What is to be played, as plain data: tones, silences and words, one after another."""

from collections.abc import Iterable
from dataclasses import dataclass

from console.errors import ToneoutError

_SLOW_SPEECH_LETTERS_PER_S = 10


class AudioError(ToneoutError):
    """A sound device, a serial port or a voice cannot be used. The text is for the user."""


@dataclass(frozen=True, slots=True)
class Tone:
    """One pitch, or several at once. With none it is a silence."""

    hertz: tuple[float, ...]
    seconds: float


@dataclass(frozen=True, slots=True)
class Speech:
    """Words for a voice, already in the form that `spoken_form` gives."""

    text: str
    voice: str  # `system`, or a Piper voice's name or file
    radio_noise: float | None = None  # if set, it sounds as by radio, with this much hiss (0 to 1)


Segment = Tone | Speech
Programme = tuple[Segment, ...]


def silence(seconds: float) -> Tone:
    """Return a pause."""
    return Tone((), seconds)


def longest_seconds(programme: Iterable[Segment]) -> float:
    """Return how long a programme lasts if its voice is a slow one."""
    seconds = 0.0
    for segment in programme:
        if isinstance(segment, Tone):
            seconds += segment.seconds
        else:
            seconds += len(segment.text) / _SLOW_SPEECH_LETTERS_PER_S
    return seconds
