"""Typed times of day, turned into instants. All arithmetic is on UTC seconds."""

import re
from datetime import date, datetime, time, timedelta, tzinfo

from console.errors import Refused

_STAMP = re.compile(
    r"(?:(\d{4}-\d\d-\d\d)[T ]+)?(?:(\d{1,2}):(\d\d)(?::(\d\d))?|(\d\d)(\d\d))", re.ASCII | re.I
)


def read_stamp(text: str) -> tuple[date | None, time]:
    """`10:08`, `10:08:30`, `1008` or `2026-11-01 01:50`."""
    match = _STAMP.fullmatch(text)
    try:
        if not match:
            raise ValueError
        day = date.fromisoformat(match[1]) if match[1] else None
        if day and not 1971 <= day.year <= 2999:
            raise ValueError
        return day, time(int(match[2] or match[5]), int(match[3] or match[6]), int(match[4] or 0))
    except ValueError:
        raise Refused(f"'{text}' is not a time. Write it as 14:05 or 14:05:30.") from None


def occurrences(day: date, at: time, zone: tzinfo) -> list[float]:
    """When the clocks show this time: twice on one night in autumn, never on one in spring."""
    instants = {datetime.combine(day, at, zone).replace(fold=fold).timestamp() for fold in (0, 1)}
    return sorted(i for i in instants if datetime.fromtimestamp(i, zone).time() == at)


def on_day(day: date, at: time, zone: tzinfo) -> float:
    found = occurrences(day, at, zone)
    if not found:
        raise Refused(f"There is no {at:%H:%M} on {day}: the clocks go forward past it.")
    return found[0]


def _around(now: float, at: time, zone: tzinfo) -> list[float]:
    today = datetime.fromtimestamp(now, zone).date()
    return [i for days in range(-2, 3) for i in occurrences(today + timedelta(days), at, zone)]


def latest(text: str, now: float, zone: tzinfo) -> float:
    """A late entry's time: its most recent occurrence."""
    day, at = read_stamp(text)
    if day is None:
        return max(instant for instant in _around(now, at, zone) if instant <= now)
    instant = on_day(day, at, zone)
    if instant > now:
        raise Refused(f"{text} is in the future.")
    return instant


def following(text: str, now: float, zone: tzinfo) -> float:
    """A script line's time: its next occurrence, the present one included."""
    day, at = read_stamp(text)
    if day is None:
        return min(instant for instant in _around(now, at, zone) if instant >= now)
    return on_day(day, at, zone)
