"""Dates and times in any spelling, turned into instants."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, tzinfo
from functools import lru_cache
from typing import NamedTuple

from console.language.times import occurrences

DAY_S = 86_400
EARLY_S = 3 * 3600  # a time of day this far behind the one before is a slip; further, the next day
_REPEATED_HOUR_SLIP_S = 600
_EPOCH_DAY = date(1970, 1, 1).toordinal()
_WORKBOOK_EPOCH_DAY = date(1899, 12, 30).toordinal()
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "cest": 2, "edt": -4, "est": -5}
_ZONE_HOURS |= {"cdt": -5, "cst": -6, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8}
_CLOCK = re.compile(
    r"(?<!\d)(\d\d?):(\d\d)(?::(\d\d)(?:[.,:](\d{1,9}))?)?(?: ?([ap])\.?(?:m\.?|\b))?"
    rf"(?: ?({'|'.join(_ZONE_HOURS)})\b)?(?: ?([+-])(\d\d):?(\d\d)?)?",
    re.ASCII | re.IGNORECASE,
)
_LOOSE_CLOCK = re.compile(r"(?:^|(?<=[ T]))(\d\d?)[.h]?(\d\d)(?:\.?(\d\d))?(?=Z?$)", re.ASCII)
_DATE_PARTS = re.compile(r"(\d{1,8})(?:st|nd|rd|th)?|([a-z]+)", re.ASCII)
_NUMBER = re.compile(r"\d{1,14}(?:\.\d+)?", re.ASCII)
_PLACEHOLDER = re.compile(
    r"0+$|(?:0000|0001|1753|1899|1900|1970)-|[\d/.-]{3,6}[/.-](?:1899|1900)\b"
)


class Stamp(NamedTuple):
    days: tuple[int, int] | None  # its ordinal read day first and month first; 0 if impossible
    seconds: float | None  # since midnight
    offset_s: int | None = None


def is_placeholder(text: str) -> bool:
    """Is this how a database writes "never", such as 1900-01-01?"""
    return bool(_PLACEHOLDER.match(text))


def read_stamp(text: str, numbers: bool = False) -> Stamp | None:
    """A date, a time of day, or both. Bare numbers are read only where `numbers` expects them."""
    if len(text) > 60:
        return None
    if match := _CLOCK.search(text):
        return _with_clock(match, text[: match.start()] + " " + text[match.end() :])
    if _NUMBER.fullmatch(text):
        return _from_number(text) if numbers else None
    if days := _days(text):
        return Stamp(days, None)
    spelled = _LOOSE_CLOCK.sub(lambda m: f"{m[1]}:{m[2]}:{m[3] or '00'}", text)
    return read_stamp(spelled) if spelled != text else None


def _with_clock(match: re.Match[str], rest: str) -> Stamp | None:
    hours, minutes, seconds, fraction, half, zone, sign, zone_hours, zone_minutes = match.groups()
    hour, minute, second = int(hours), int(minutes), int(seconds or 0)
    if half and hour <= 12:
        hour = hour % 12 + 12 * (half in "pP")
    since_midnight = hour * 3600 + minute * 60 + second + (float(f".{fraction}") if fraction else 0)
    days = _days(rest)
    if minute > 59 or second > 59 or since_midnight > DAY_S or (not days and rest.strip()):
        return None
    offset_s = _ZONE_HOURS[zone.lower()] * 3600 if zone else None
    if sign:
        offset_s = (int(zone_hours) * 3600 + int(zone_minutes or 0) * 60) * int(f"{sign}1")
    return Stamp(days, since_midnight, offset_s)


def _from_number(text: str) -> Stamp | None:
    digits, value = len(text.partition(".")[0]), float(text)
    if digits in (9, 10, 13):  # seconds or milliseconds since 1970
        day, seconds = divmod(value / 1000 if digits == 13 else value, DAY_S)
        return Stamp((_EPOCH_DAY + int(day),) * 2, seconds, 0)
    if digits == 5 and "." in text and 26_000 < value < 80_000:  # a spreadsheet's count of days
        return Stamp((_WORKBOOK_EPOCH_DAY + int(value),) * 2, round(value % 1 * DAY_S))
    if digits == 8:
        return Stamp(days, None) if (days := _days(text)) else None
    if digits == len(text) and digits in (4, 6, 12, 14):
        day_part, clock = (text[:8], text[8:]) if digits > 8 else ("", text)
        return read_stamp(f"{day_part} {clock[:2]}:{clock[2:4]}:{clock[4:] or '00'}")
    return None


@lru_cache(maxsize=8192)
def _days(text: str) -> tuple[int, int] | None:
    parts = _DATE_PARTS.findall(text.lower())
    numbers = [number for number, _ in parts if number]
    words = [w[:3] for _, w in parts if w and w not in ("t", "at") and w[:3] not in _WEEKDAYS]
    if len(words) == 1 and words[0] in _MONTHS and len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        numbers = [str(_year(year)), str(_MONTHS.index(words.pop()) + 1), day]
    elif len(numbers) == 1 and len(packed := numbers[0]) == 8:
        numbers = [packed[:4], packed[4:6], packed[6:]]
    if words or len(numbers) != 3:
        return None
    first, second, third = map(int, numbers)
    if len(numbers[0]) == 4:
        days = (_ordinal(first, second, third),) * 2
    else:
        full = _year(numbers[2])
        days = (_ordinal(full, second, first), _ordinal(full, first, second))
    return days if any(days) else None


def _year(text: str) -> int:
    return int(text) + (0 if len(text) != 2 else 2000 if int(text) < 71 else 1900)


def _ordinal(year: int, month: int, day: int) -> int:
    try:
        return date(year, month, day).toordinal() if 1971 <= year < 2200 else 0
    except ValueError:
        return 0


class Local(NamedTuple):
    """A time as a wall clock showed it. With no day, it follows the time before it."""

    day: int | None
    seconds: float
    offset_s: int | None


class Calendar:
    """Places a row's times in a zone, over midnight and the changes of the clocks."""

    def __init__(self, zone: tzinfo) -> None:
        self.zone = zone
        self._hours: dict[int, list[float]] = {}

    def instants(self, times: Sequence[Local], day: int) -> list[float]:
        """For times in their proper order, starting on `day`. In the hour that repeats, the
        reading that keeps them in order and closest together is taken."""
        choices, latest = [], None
        for own_day, seconds, offset_s in times:
            wall = ((own_day or day) - _EPOCH_DAY) * DAY_S + seconds
            if own_day is None and latest is not None:
                wall = latest + (wall - latest + EARLY_S) % DAY_S - EARLY_S
            latest = wall if latest is None or wall > latest else latest
            choices.append(self._when(wall) if offset_s is None else [wall - offset_s])
        if sum(map(len, choices)) == len(choices):
            return [round(only, 3) for [only] in choices]
        readings = [_in_order(start, choices[1:]) for start in choices[0]]
        return min(readings, key=lambda found: (found != sorted(found), max(found) - min(found)))

    def _when(self, wall: float) -> list[float]:
        hours, rest = divmod(wall, 3600)
        if not (starts := self._hours.get(hour := int(hours))):
            day, at = date.fromordinal(_EPOCH_DAY + hour // 24), time(hour % 24)
            skipped = [datetime.combine(day, at, self.zone).timestamp()]
            starts = self._hours[hour] = occurrences(day, at, self.zone) or skipped
        return [start + rest for start in starts]


def _in_order(start: float, choices: list[list[float]]) -> list[float]:
    found = [start]
    for options in choices:
        earliest = max(found) - _REPEATED_HOUR_SLIP_S
        found.append(next((at for at in options if at >= earliest), options[-1]))
    return [round(at, 3) for at in found]
