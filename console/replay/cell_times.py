"""Reads the date or the time in one cell, however it is spelled."""

import re
from datetime import date
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

MINUTE_S = 60
HOUR_S = 3600
DAY_S = 86_400
EPOCH_DAY = date(1970, 1, 1).toordinal()
IMPOSSIBLE_DAY = 0  # stands for a date that does not exist, such as the 13th month

_LONGEST_CELL_CHARS = 60
_MINUTES_AN_HOUR = 60
_NOON_HOUR = 12
_PLAUSIBLE_YEARS = range(1971, 2200)
_DATE_PART_COUNT = 3
_SHORT_YEAR_DIGITS = 2
_FULL_YEAR_DIGITS = 4

# A bare number is told by how many digits it has before any decimal point.
_EPOCH_SECONDS_DIGITS = (9, 10)
_EPOCH_MILLISECONDS_DIGITS = 13
_PACKED_DATE_DIGITS = 8  # 20260613
_PACKED_CLOCK_DIGITS = (4, 6)  # 1259 or 125930
_PACKED_DATE_AND_CLOCK_DIGITS = (12, 14)
_WORKBOOK_DAY_DIGITS = 5  # a spreadsheet counts days, with the time as a fraction
_WORKBOOK_EPOCH_DAY = date(1899, 12, 30).toordinal()
_EARLIEST_WORKBOOK_DAY = 26_000
_LATEST_WORKBOOK_DAY = 80_000

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_JOINING_WORDS = ("t", "at")
_ZONE_HOURS = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "bst": 1,
    "cet": 1,
    "cest": 2,
    "edt": -4,
    "est": -5,
    "cdt": -5,
    "cst": -6,
    "mdt": -6,
    "mst": -7,
    "pdt": -7,
    "pst": -8,
}
_ZONE_NAMES = "|".join(_ZONE_HOURS)
_CLOCK = re.compile(
    r"(?<!\d)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,:](?P<fraction>\d{1,9}))?)?"
    r"(?: ?(?P<half>[ap])\.?(?:m\.?|\b))?"
    rf"(?: ?(?P<zone>{_ZONE_NAMES})\b)?"
    r"(?: ?(?P<sign>[+-])(?P<offset_hours>\d\d):?(?P<offset_minutes>\d\d)?)?",
    re.ASCII | re.IGNORECASE,
)
_CLOCK_WITHOUT_COLONS = re.compile(
    r"(?:^|(?<=[ T]))(\d\d?)[.h]?(\d\d)(?:\.?(\d\d))?(?=Z?$)", re.ASCII
)
_NUMBER_OR_WORD = re.compile(r"(\d{1,8})(?:st|nd|rd|th)?|([a-z]+)", re.ASCII)
_BARE_NUMBER = re.compile(r"\d{1,14}(?:\.\d+)?", re.ASCII)
_PLACEHOLDER = re.compile(
    r"0+$|(?:0000|0001|1753|1899|1900|1970)-|[\d/.-]{3,6}[/.-](?:1899|1900)\b"
)


class DateOrder(StrEnum):
    """Whether 03/04/2026 is the third of April or the fourth of March."""

    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


class CellDate(NamedTuple):
    """A date read in both orders. Each is an ordinal, or `IMPOSSIBLE_DAY`."""

    day_first: int
    month_first: int


class CellTime(NamedTuple):
    """What one cell says: a date, a time of day, or both."""

    date: CellDate | None
    seconds: float | None  # since midnight
    offset_s: int | None = None  # from UTC, if the cell gives one


def is_placeholder(text: str) -> bool:
    """Return whether this is how a database writes "never", such as 1900-01-01."""
    return bool(_PLACEHOLDER.match(text))


def read_cell_time(text: str, *, bare_numbers: bool = False) -> CellTime | None:
    """Return the date or time that the text spells, or None if it spells neither.

    A number such as 125930 is read only with `bare_numbers`, since it could be anything.
    """
    if len(text) > _LONGEST_CELL_CHARS:
        return None
    if clock := _CLOCK.search(text):
        rest = text[: clock.start()] + " " + text[clock.end() :]
        return _read_clock_and_date(clock, rest)
    if _BARE_NUMBER.fullmatch(text):
        return _read_bare_number(text) if bare_numbers else None
    if cell_date := _read_date(text):
        return CellTime(cell_date, seconds=None)
    respelled = _CLOCK_WITHOUT_COLONS.sub(_with_colons, text)
    if respelled == text:
        return None
    return read_cell_time(respelled)


def _with_colons(clock: re.Match[str]) -> str:
    return ":".join(clock.groups(default="00"))


def _read_clock_and_date(clock: re.Match[str], rest: str) -> CellTime | None:
    """Read a cell that has a time of day. The rest of it must be a date, or blank."""
    seconds = _seconds_since_midnight(clock)
    if seconds is None:
        return None
    cell_date = _read_date(rest)
    if cell_date is None and rest.strip():
        return None
    return CellTime(cell_date, seconds, _offset_s(clock))


def _seconds_since_midnight(clock: re.Match[str]) -> float | None:
    hour = int(clock["hour"])
    minute = int(clock["minute"])
    second = int(clock["second"] or 0)
    if minute >= _MINUTES_AN_HOUR or second >= MINUTE_S:
        return None
    half = clock["half"]
    if half and hour <= _NOON_HOUR:
        hour %= _NOON_HOUR
        if half in "pP":
            hour += _NOON_HOUR
    seconds: float = hour * HOUR_S + minute * MINUTE_S + second
    if fraction := clock["fraction"]:
        seconds += float(f".{fraction}")
    return seconds if seconds <= DAY_S else None


def _offset_s(clock: re.Match[str]) -> int | None:
    if sign := clock["sign"]:
        hours = int(clock["offset_hours"])
        minutes = int(clock["offset_minutes"] or 0)
        size_s = hours * HOUR_S + minutes * MINUTE_S
        return -size_s if sign == "-" else size_s
    if zone := clock["zone"]:
        return _ZONE_HOURS[zone.lower()] * HOUR_S
    return None


def _read_bare_number(text: str) -> CellTime | None:
    whole_part, point, _ = text.partition(".")
    digits = len(whole_part)
    if digits in _EPOCH_SECONDS_DIGITS:
        return _from_epoch_seconds(float(text))
    if digits == _EPOCH_MILLISECONDS_DIGITS:
        return _from_epoch_seconds(float(text) / 1000)
    if digits == _PACKED_DATE_DIGITS:
        cell_date = _read_date(text)
        return CellTime(cell_date, seconds=None) if cell_date else None
    if point:
        return _from_workbook_days(float(text)) if digits == _WORKBOOK_DAY_DIGITS else None
    if digits in _PACKED_CLOCK_DIGITS:
        return _read_packed("", text)
    if digits in _PACKED_DATE_AND_CLOCK_DIGITS:
        return _read_packed(text[:_PACKED_DATE_DIGITS], text[_PACKED_DATE_DIGITS:])
    return None


def _from_epoch_seconds(since_1970: float) -> CellTime:
    days, seconds = divmod(since_1970, DAY_S)
    day = EPOCH_DAY + int(days)
    return CellTime(CellDate(day, day), seconds, offset_s=0)


def _from_workbook_days(days: float) -> CellTime | None:
    if not _EARLIEST_WORKBOOK_DAY < days < _LATEST_WORKBOOK_DAY:
        return None
    day = _WORKBOOK_EPOCH_DAY + int(days)
    return CellTime(CellDate(day, day), seconds=round(days % 1 * DAY_S))


def _read_packed(date_digits: str, clock_digits: str) -> CellTime | None:
    hour = clock_digits[:2]
    minute = clock_digits[2:4]
    second = clock_digits[4:] or "00"
    return read_cell_time(f"{date_digits} {hour}:{minute}:{second}")


@lru_cache(maxsize=8192)
def _read_date(text: str) -> CellDate | None:
    numbers = _date_numbers(text)
    if len(numbers) != _DATE_PART_COUNT:
        return None
    first, second, third = map(int, numbers)
    if len(numbers[0]) == _FULL_YEAR_DIGITS:
        day = _ordinal(year=first, month=second, day=third)
        cell_date = CellDate(day, day)
    else:
        year = _full_year(numbers[-1])
        cell_date = CellDate(
            day_first=_ordinal(year, month=second, day=first),
            month_first=_ordinal(year, month=first, day=second),
        )
    return cell_date if any(cell_date) else None


def _date_numbers(text: str) -> list[str]:
    """Return a date's numbers as written, or year first if it names its month."""
    numbers: list[str] = []
    words: list[str] = []
    for number, word in _NUMBER_OR_WORD.findall(text.lower()):
        if number:
            numbers.append(number)
        elif word not in _JOINING_WORDS and not word.startswith(_WEEKDAYS):
            words.append(word[:3])
    match words, numbers:
        case [], [packed] if len(packed) == _PACKED_DATE_DIGITS:
            return _unpacked(packed)
        case [], _:
            return numbers
        case [month_name], [first, second] if month_name in _MONTHS:
            month = str(_MONTHS.index(month_name) + 1)
            if len(first) == _FULL_YEAR_DIGITS:
                return [str(int(first)), month, second]
            return [str(_full_year(second)), month, first]
    return []


def _unpacked(digits: str) -> list[str]:
    """Divide 20260613, or 06132026 as NFIRS writes it, into its three numbers."""
    if int(digits[:4]) in _PLAUSIBLE_YEARS:
        return [digits[:4], digits[4:6], digits[6:]]
    return [digits[:2], digits[2:4], digits[4:]]


def _full_year(digits: str) -> int:
    year = int(digits)
    if len(digits) != _SHORT_YEAR_DIGITS:
        return year
    if 1900 + year in _PLAUSIBLE_YEARS:
        return 1900 + year
    return 2000 + year


def _ordinal(year: int, month: int, day: int) -> int:
    if year not in _PLAUSIBLE_YEARS:
        return IMPOSSIBLE_DAY
    try:
        return date(year, month, day).toordinal()
    except ValueError:
        return IMPOSSIBLE_DAY
