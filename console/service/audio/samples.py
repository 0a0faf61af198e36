"""Sound as 16-bit mono samples: making tones, imitating a radio, and WAV files."""

import math
import random
import wave
from array import array
from collections.abc import Iterable
from typing import BinaryIO, TypeAlias

from console.service.audio.programme import Tone

Samples: TypeAlias = "array[int]"

SAMPLE_RATE = 22050  # Piper's and eSpeak's own
SAMPLE_BYTES = 2
FULL_SCALE = 32767
PEAK = 0.8 * FULL_SCALE
RAMP_SAMPLES = SAMPLE_RATE * 5 // 1000  # a tone swells and dies over 5 ms, so it does not click
RADIO_BAND_HZ = (300, 3000)
_BUTTERWORTH_QS = (0.5412, 1.3066)  # the two halves of a fourth-order filter


def tone_samples(tone: Tone) -> Samples:
    """Return a tone, which starts from silence and returns to it."""
    count = round(tone.seconds * SAMPLE_RATE)
    levels = [0.0] * count
    for hertz in tone.hertz:
        step = math.tau * hertz / SAMPLE_RATE
        height = PEAK / len(tone.hertz)
        levels = [level + height * math.sin(step * index) for index, level in enumerate(levels)]
    ramp = min(RAMP_SAMPLES, count // 2)
    for index in range(ramp):
        gain = _swell(index / ramp)
        levels[index] *= gain
        levels[-1 - index] *= gain
    return array("h", map(round, levels))


def _swell(progress: float) -> float:
    return (1 - math.cos(math.pi * progress)) / 2


def at_peak(levels: Iterable[float]) -> Samples:
    """Return the sound scaled so that it is as high, at its highest, as a tone."""
    listed = list(levels)
    highest = max(map(abs, listed), default=0) or 1
    gain = PEAK / highest
    return array("h", [round(level * gain) for level in listed])


def resampled(samples: Samples, rate: int) -> Samples:
    """Return samples that were made at another rate, at `SAMPLE_RATE`."""
    if rate == SAMPLE_RATE:
        return samples
    converted = array("h")
    for index in range((len(samples) - 1) * SAMPLE_RATE // rate):
        before, remainder = divmod(index * rate, SAMPLE_RATE)
        rise = samples[before + 1] - samples[before]
        converted.append(round(samples[before] + rise * remainder / SAMPLE_RATE))
    return converted


def through_radio(samples: Samples, *, noise: float = 0.0, seed: int = 0) -> Samples:
    """Return the sound as a radio passes it: 300 to 3,000 Hz, with hiss from 0 to 1."""
    hiss = random.Random(seed)
    hiss_height = noise * PEAK
    levels = [sample + hiss.uniform(-hiss_height, hiss_height) for sample in samples]
    lowest_hz, highest_hz = RADIO_BAND_HZ
    for quality in _BUTTERWORTH_QS:
        levels = _filtered(levels, lowest_hz, quality, passes_high=True)
        levels = _filtered(levels, highest_hz, quality, passes_high=False)
    return at_peak(levels)


def _filtered(
    levels: list[float], corner_hz: float, quality: float, *, passes_high: bool
) -> list[float]:
    """Apply one second-order high-pass or low-pass filter."""
    angle = math.tau * corner_hz / SAMPLE_RATE
    cosine = math.cos(angle)
    damping = math.sin(angle) / (2 * quality)
    scale = 1 + damping
    outer = (1 + cosine if passes_high else 1 - cosine) / 2 / scale
    middle = -2 * outer if passes_high else 2 * outer
    first_feedback = -2 * cosine / scale
    second_feedback = (1 - damping) / scale
    first_state = 0.0
    second_state = 0.0
    filtered = []
    for level in levels:
        output = outer * level + first_state
        first_state = middle * level - first_feedback * output + second_state
        second_state = outer * level - second_feedback * output
        filtered.append(output)
    return filtered


def write_wav(file: BinaryIO, samples: Samples) -> None:
    """Write the samples as 16-bit mono PCM."""
    with wave.open(file, "wb") as writer:
        writer.setnchannels(1)
        writer.setsampwidth(SAMPLE_BYTES)
        writer.setframerate(SAMPLE_RATE)
        writer.writeframes(samples.tobytes())


def read_wav(file: BinaryIO) -> Samples:
    """Return the samples of a 16-bit mono file, at `SAMPLE_RATE`. Raises `wave.Error`."""
    with wave.open(file, "rb") as reader:
        if reader.getnchannels() != 1 or reader.getsampwidth() != SAMPLE_BYTES:
            raise wave.Error("it is not 16-bit mono")
        samples = array("h", reader.readframes(reader.getnframes()))
        return resampled(samples, reader.getframerate())
