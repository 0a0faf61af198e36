"""What kind of values a column holds, told from a sample of them."""

import re
from enum import Enum, auto

from console.replay.cell_times import CellTime, is_placeholder, read_cell_time
from console.replay.headings import is_duration, text_meanings, time_meanings
from console.replay.source_table import SourceTable

_MOST_VALUES_READ = 100
_LEAST_SHARE_OF_TIMES = 0.6
_MOST_CHANCE_MIDNIGHTS = 3  # any more times that are all midnight are dates
_PACKED_WITH_YEAR_LAST = re.compile(r"[01]\d[0-3]\d(?:19|20)\d{6}(?:\d\d)?")
_DECIMAL = re.compile(r"[^\d]{0,8}-?\d+\.\d{3}")


class ColumnContent(Enum):
    """The kinds of value that a column of the source can hold."""

    DATE_AND_TIME = auto()
    TIME_OF_DAY = auto()
    DATE = auto()
    TEXT = auto()
    DECIMAL = auto()  # coordinates, or numbers written as 269.004
    EMPTY = auto()
    UNUSABLE = auto()  # durations, or nothing but placeholders

    @property
    def has_times(self) -> bool:
        """Whether its values say at what time something happened."""
        return self in (ColumnContent.DATE_AND_TIME, ColumnContent.TIME_OF_DAY)


def column_content(table: SourceTable, column: int) -> ColumnContent:
    """Return what a column holds. Its heading decides where the values could be read two ways."""
    sample = table.sample(column)
    if not sample:
        return ColumnContent.EMPTY
    stride = len(sample) // _MOST_VALUES_READ + 1
    values = [value for value in sample[::stride] if not is_placeholder(value)]
    if not values:
        return ColumnContent.UNUSABLE
    heading = table.headings[column]
    if times := _read_as_times(heading, values):
        return _kind_of_times(heading, times)
    if all(map(_DECIMAL.match, values)):
        return ColumnContent.DECIMAL
    return ColumnContent.TEXT


def _read_as_times(heading: str, values: list[str]) -> list[CellTime]:
    """Return the values that are dates or times, or none if too few of them are."""
    bare_numbers = _numbers_are_times(heading) or _are_packed_alarm_times(heading, values)
    attempts = [read_cell_time(value, bare_numbers=bare_numbers) for value in values]
    times = [time for time in attempts if time]
    if _says_date_or_time(heading) or time_meanings(heading):
        # A column of times may have words in its gaps, such as "cancelled" or "no data".
        values = [value for value in values if any(map(str.isdigit, value))]
    if len(times) < _LEAST_SHARE_OF_TIMES * len(values):
        return []
    return times


def _says_date_or_time(heading: str) -> bool:
    return "date" in heading.lower() or "time" in heading.lower()


def _numbers_are_times(heading: str) -> bool:
    """`Dispatched` may hold 1259 as a time, but `Call` and `Incident No` hold plain numbers."""
    if is_duration(heading):
        return False
    if _says_date_or_time(heading):
        return True
    return bool(time_meanings(heading)) and not text_meanings(heading)


def _are_packed_alarm_times(heading: str, values: list[str]) -> bool:
    """`Alarm` may head a call's number, but NFIRS has its time there, as 031320260958."""
    return heading.casefold() == "alarm" and all(map(_PACKED_WITH_YEAR_LAST.fullmatch, values))


def _kind_of_times(heading: str, times: list[CellTime]) -> ColumnContent:
    if all(time.date and not time.seconds for time in times):
        names_a_time = time_meanings(heading) and "date" not in heading.lower()
        if names_a_time and len(times) <= _MOST_CHANCE_MIDNIGHTS:
            return ColumnContent.DATE_AND_TIME
        return ColumnContent.DATE
    if any(time.date for time in times):
        return ColumnContent.DATE_AND_TIME
    if is_duration(heading):
        return ColumnContent.UNUSABLE
    return ColumnContent.TIME_OF_DAY
