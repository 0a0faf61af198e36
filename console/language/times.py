"""Typed times of day, turned into instants. All arithmetic is on UTC seconds."""

import re
from datetime import date, datetime, time, timedelta, tzinfo

from console.errors import Refused

_STAMP = re.compile(
    r"(?:(?P<day>\d{4}-\d\d-\d\d)[T ]+)?"
    r"(?P<hour>\d{1,2}(?=:)|\d\d(?=\d\d$)):?(?P<minute>\d\d)(?::(?P<second>\d\d))?",
    re.ASCII | re.I,
)
_YEARS = range(1971, 3000)
_DAYS_AROUND = range(-2, 3)


def read_stamp(text: str) -> tuple[date | None, time]:
    """Return the date, if any, and time of `10:08`, `10:08:30`, `1008` or `2026-11-01 01:50`."""
    refusal = Refused(f"'{text}' is not a time. Write it as 14:05 or 14:05:30.")
    match = _STAMP.fullmatch(text)
    if not match:
        raise refusal
    try:
        day = date.fromisoformat(match["day"]) if match["day"] else None
        at = time(int(match["hour"]), int(match["minute"]), int(match["second"] or 0))
    except ValueError:
        raise refusal from None
    if day and day.year not in _YEARS:
        raise refusal
    return day, at


def occurrences(day: date, at: time, zone: tzinfo) -> list[float]:
    """Return when the clocks show this time: twice on one autumn night, never on one in spring."""
    local = datetime.combine(day, at, zone)
    instants = sorted({local.replace(fold=fold).timestamp() for fold in (0, 1)})
    return [instant for instant in instants if datetime.fromtimestamp(instant, zone).time() == at]


def on_day(day: date, at: time, zone: tzinfo) -> float:
    """Return the first instant at which the clocks show this time on this day."""
    found = occurrences(day, at, zone)
    if not found:
        raise Refused(f"There is no {at:%H:%M} on {day}: the clocks go forward past it.")
    return found[0]


def _around(now: float, at: time, zone: tzinfo) -> list[float]:
    today = datetime.fromtimestamp(now, zone).date()
    days = [today + timedelta(offset) for offset in _DAYS_AROUND]
    return [instant for day in days for instant in occurrences(day, at, zone)]


def latest(text: str, now: float, zone: tzinfo) -> float:
    """Return the most recent occurrence of a typed time, as for a late entry."""
    day, at = read_stamp(text)
    if day is None:
        return max(instant for instant in _around(now, at, zone) if instant <= now)
    instant = on_day(day, at, zone)
    if instant > now:
        raise Refused(f"{text} is in the future.")
    return instant


def following(text: str, now: float, zone: tzinfo) -> float:
    """Return the next occurrence of a typed time, the present one included."""
    day, at = read_stamp(text)
    if day is None:
        return min(instant for instant in _around(now, at, zone) if instant >= now)
    return on_day(day, at, zone)
