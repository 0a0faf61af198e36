"""A due order written across the columns: `1st Due`, `Engine 2`, `Second Alarm`."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from console.sheets.headings import heading_words
from console.sheets.table import SheetTable

_DUE_WORDS = ("due", "unit", "station", "company", "apparatus", "agency", "alarm", "in", "out")
_WORDS_AROUND_ALARM = 3  # the word itself, with the one before and the one after


@dataclass(frozen=True, slots=True)
class DueColumn:
    """A column that holds part of a due order."""

    index: int  # in the file
    place: int = 0  # in the due order, if the heading gives one
    alarm: int = 0  # if the heading names one


def due_columns(
    table: SheetTable,
    list_column: str,
    unit_types: Collection[str] = (),
    lists_units: Callable[[int], bool] | None = None,
) -> list[DueColumn]:
    """Return the column called `list_column` and those that continue it, in due order.

    A heading may also name one of the `unit_types`, as `Engine 2` does. One that names an alarm,
    or a place in the order, may say anything else too if `lists_units` holds for its column.
    """
    due_words = set(_DUE_WORDS)
    for unit_type in unit_types:
        due_words.update(heading_words(unit_type))
    width = max((len(row.cells) for row in table.rows), default=0)
    unknown = set(table.unknown_columns())

    columns: list[DueColumn] = []
    for index in range(width):
        heading = table.heading_at(index)
        follows_due_column = bool(columns) and columns[-1].index == index - 1
        if index == table.index_of(list_column):
            columns.append(DueColumn(index))
        elif not heading and follows_due_column:  # one heading spans several columns
            columns.append(replace(columns[-1], index=index))
        elif index in unknown and (
            _is_due_heading(heading, due_words)
            or (lists_units and _names_an_order(heading) and lists_units(index))
        ):
            columns.append(_column_from_heading(index, heading))
    for column in columns:
        table.other_uses[column.index] = _use_of(column, list_column)
    return sorted(columns, key=lambda column: column.place)


def _use_of(column: DueColumn, list_column: str) -> str:
    return f"{list_column} of alarm {column.alarm}" if column.alarm else list_column


def _names_an_order(heading: str) -> bool:
    return not {"alarm", "due"}.isdisjoint(heading_words(heading))


def _is_due_heading(heading: str, due_words: set[str]) -> bool:
    words = heading_words(heading)
    for word in words:
        is_due_word = word in due_words or word.removesuffix("s") in due_words
        if not is_due_word and not word.isdecimal():
            return False
    return bool(words)


def _column_from_heading(index: int, heading: str) -> DueColumn:
    """The number beside the word `alarm` is the alarm, and the first other is the place."""
    words = heading_words(heading)
    numbers = _numbers_among(words)
    alarm = 0
    if "alarm" in words and numbers:
        start = max(words.index("alarm") - 1, 0)
        nearby = _numbers_among(words[start : start + _WORDS_AROUND_ALARM])
        alarm = nearby[0] if nearby else numbers[0]
        numbers.remove(alarm)
    place = numbers[0] if numbers else 0
    return DueColumn(index, place=place, alarm=alarm)


def _numbers_among(words: list[str]) -> list[int]:
    return [int(word) for word in words if word.isdecimal()]
