"""Pages and alert sounds, as the tones that make them."""

from collections.abc import Iterable

from console.center.tones import PagerCode
from console.procedures.broadcast_tables import AlertSound
from console.service.audio.programme import Programme, Tone, silence

BETWEEN_PAGES = silence(1.0)
DTMF_ON_S = 0.1
DTMF_OFF = silence(0.1)

_DTMF_ROWS_HZ = {"123A": 697, "456B": 770, "789C": 852, "*0#D": 941}
_DTMF_COLUMNS_HZ = (1209, 1336, 1477, 1633)
_DTMF_HZ = {
    digit: (row_hz, column_hz)
    for row, row_hz in _DTMF_ROWS_HZ.items()
    for digit, column_hz in zip(row, _DTMF_COLUMNS_HZ, strict=True)
}


def pages_in_turn(codes: Iterable[PagerCode]) -> Programme:
    """Return these pages one after another, and each only once."""
    return spaced(map(_page, dict.fromkeys(codes)), BETWEEN_PAGES)


def alert(sound: AlertSound) -> Programme:
    """Return one of a profile's sounds."""
    once = tuple(Tone((hertz,), sound.each_s) for hertz in sound.hertz)
    return spaced([once] * sound.times, silence(sound.gap_s))


def spaced(programmes: Iterable[Programme], gap: Tone) -> Programme:
    """Return the programmes as one, with a gap between any two that are not empty."""
    joined: Programme = ()
    for programme in filter(None, programmes):
        joined += (gap, *programme)
    return joined[1:]


def _page(code: PagerCode) -> Programme:
    tones = tuple(Tone((hertz,), seconds) for hertz, seconds in code.tones)
    digits = spaced([(Tone(_DTMF_HZ[digit], DTMF_ON_S),) for digit in code.dtmf], DTMF_OFF)
    return spaced([tones, digits], BETWEEN_PAGES)
