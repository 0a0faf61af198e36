"""Reads one row of the source by its mapping: text by meaning, and times as instants."""

import re
from collections import Counter
from typing import NamedTuple
from zoneinfo import ZoneInfo

from console.replay.cell_times import (
    DAY_S,
    IMPOSSIBLE_DAY,
    CellDate,
    CellTime,
    DateOrder,
    is_placeholder,
    read_cell_time,
)
from console.replay.column_mapping import ColumnMapping
from console.replay.headings import TIME_MEANINGS, ColumnMeaning, is_in_utc
from console.replay.source_table import SourceTable, tidy_cell
from console.replay.zone_calendar import WallTime, ZoneCalendar
from console.sheets.findings import quoted

LONGEST_CALL_S = 30 * DAY_S
MAX_TEXT_CHARS = 200

_CELLS_SEARCHED_FOR_DATE_ORDER = 100
_DATE_WITH_YEAR_LAST = re.compile(r"(?<![\d/.-])\d\d?([/.-])\d\d?\1\d\d")
_MONTH_FIRST_ZONES = ("America/", "US/")
_DATED_MEANINGS = (*TIME_MEANINGS, ColumnMeaning.DATE)


class RowTimes(NamedTuple):
    """A row's instants, and what is wrong with each of its times that could not be used."""

    instants: dict[ColumnMeaning, float]  # in the order that they should happen
    faults: dict[ColumnMeaning, str]


class RowReader:
    """Reads the rows of one table. Each distinct cell is worked out only once.

    Making one settles the mapping's date order, since that takes all of the table's dates.
    """

    def __init__(self, table: SourceTable, mapping: ColumnMapping, zone: ZoneInfo) -> None:
        self._mapping = mapping
        self._calendar = ZoneCalendar(zone)
        columns = mapping.columns
        self._text_columns = {
            meaning: column for meaning, column in columns.items() if meaning not in _DATED_MEANINGS
        }
        self._time_columns = {
            meaning: columns[meaning] for meaning in TIME_MEANINGS if meaning in columns
        }
        self._utc_columns = {
            column for column in self._time_columns.values() if is_in_utc(mapping.headings[column])
        }
        self._text_by_cell: dict[str, str] = {}
        dated_cells = _dated_cells(table, mapping)
        self._time_by_cell = {
            cell: read_cell_time(tidy_cell(cell), bare_numbers=True) for cell in set(dated_cells)
        }
        if mapping.date_order is None:
            self._settle_date_order(dated_cells, zone)
        self._month_first = mapping.date_order is DateOrder.MONTH_FIRST
        self._instant_by_cell = self._sure_instants()

    def texts(self, cells: list[str]) -> dict[ColumnMeaning, str]:
        """Return the row's text by meaning, each on one line and cut to a safe length."""
        texts = {}
        for meaning, column in self._text_columns.items():
            if column >= len(cells):
                continue
            cell = cells[column]
            if cell not in self._text_by_cell:
                one_line = " ".join(tidy_cell(cell).split())
                self._text_by_cell[cell] = one_line[:MAX_TEXT_CHARS]
            texts[meaning] = self._text_by_cell[cell]
        return texts

    def times(self, cells: list[str]) -> RowTimes:
        """Return the row's times as instants, and the faults of those that are left out."""
        row_times = self._plain_times(cells) or self._placed_times(cells)
        _drop_distant_times(row_times)
        return row_times

    def _sure_instants(self) -> dict[str, float]:
        """Return the instant of each cell that needs neither its row nor its column to place it."""
        if self._mapping.lengths or self._utc_columns:
            return {}
        instants = {}
        for cell, time in self._time_by_cell.items():
            if time and (day := self._day_of(time)):
                instant = self._calendar.only_instant(day, time.seconds or 0, time.offset_s)
                if instant is not None:
                    instants[cell] = instant
        return instants

    def _plain_times(self, cells: list[str]) -> RowTimes | None:
        """Return the row's times if every one of them is sure, as nearly all are in most files."""
        instants = {}
        for meaning, column in self._time_columns.items():
            if column < len(cells) and (cell := cells[column]):
                if cell not in self._instant_by_cell:
                    return None
                instants[meaning] = self._instant_by_cell[cell]
        return RowTimes(instants, {})

    def _placed_times(self, cells: list[str]) -> RowTimes:
        """Return the row's times, each placed by the row's date and by the times before it."""
        wall_times, faults = self._wall_times(cells)
        lengths = {
            meaning: wall_times.pop(meaning).seconds
            for meaning in self._mapping.lengths
            if meaning in wall_times
        }
        if not wall_times:
            return RowTimes({}, faults)
        first_day = self._first_day(cells, wall_times)
        if not first_day:
            faults.setdefault(ColumnMeaning.DISPATCHED, "it has no date that can be read")
            return RowTimes({}, faults)
        placed = self._calendar.instants(list(wall_times.values()), first_day)
        instants = dict(zip(wall_times, placed, strict=True))
        return RowTimes(_with_lengths(instants, lengths) if lengths else instants, faults)

    def _wall_times(
        self, cells: list[str]
    ) -> tuple[dict[ColumnMeaning, WallTime], dict[ColumnMeaning, str]]:
        wall_times = {}
        faults = {}
        for meaning, column in self._time_columns.items():
            if column >= len(cells) or not cells[column]:
                continue
            cell_time = self._time_by_cell[cells[column]]
            day = self._day_of(cell_time)
            if day is None:
                day = self._day_in(cells, self._mapping.date_columns.get(meaning))
            if cell_time and day != IMPOSSIBLE_DAY:
                offset_s = cell_time.offset_s
                if offset_s is None and column in self._utc_columns:
                    offset_s = 0
                wall_times[meaning] = WallTime(day, cell_time.seconds or 0, offset_s)
                continue
            text = tidy_cell(cells[column])
            if text and not is_placeholder(text):
                heading = self._mapping.headings[column]
                faults[meaning] = f"{quoted(text)} under '{heading}' is no time"
        return wall_times, faults

    def _first_day(self, cells: list[str], wall_times: dict[ColumnMeaning, WallTime]) -> int | None:
        """Return the day in the row's date column, or else that of its first time with a date."""
        if day := self._day_in(cells, self._mapping.columns.get(ColumnMeaning.DATE)):
            return day
        for wall_time in wall_times.values():
            if wall_time.day:
                return wall_time.day
        return None

    def _day_in(self, cells: list[str], column: int | None) -> int | None:
        if column is None or column >= len(cells):
            return None
        return self._day_of(self._time_by_cell[cells[column]])

    def _day_of(self, cell_time: CellTime | None) -> int | None:
        if cell_time is None or cell_time.date is None:
            return None
        return cell_time.date.month_first if self._month_first else cell_time.date.day_first

    def _settle_date_order(self, dated_cells: list[str], zone: ZoneInfo) -> None:
        """Take the order that makes more of the dates possible, or else guess and say so."""
        mapping = self._mapping
        dates = Counter(time.date for time in self._time_by_cell.values() if time and time.date)
        if order := _order_with_fewer_impossible(dates):
            mapping.date_order = order
        elif any(date.day_first != date.month_first for date in dates):
            mapping.date_order = _order_with_shorter_span(dates) or _usual_order(zone)
            mapping.doubts.append(
                f"Day and month cannot be told apart. The dates are read {mapping.date_order}."
            )
        elif any(map(_DATE_WITH_YEAR_LAST.search, dated_cells[:_CELLS_SEARCHED_FOR_DATE_ORDER])):
            mapping.doubts.append("Day and month cannot be told apart. Here they read the same.")


def _dated_cells(table: SourceTable, mapping: ColumnMapping) -> list[str]:
    """Return every cell that should hold a date or a time, row by row."""
    columns = set(mapping.date_columns.values())
    for meaning in _DATED_MEANINGS:
        if meaning in mapping.columns:
            columns.add(mapping.columns[meaning])
    dated_cells: list[str] = []
    for _, cells in table.rows:
        dated_cells += [cells[column] for column in columns if column < len(cells)]
    return dated_cells


def _with_lengths(
    instants: dict[ColumnMeaning, float], lengths: dict[ColumnMeaning, float]
) -> dict[ColumnMeaning, float]:
    """Add the times that the row gives as so long after its dispatch."""
    if ColumnMeaning.DISPATCHED not in instants:
        return instants
    dispatched = instants[ColumnMeaning.DISPATCHED]
    together = instants | {meaning: dispatched + length for meaning, length in lengths.items()}
    return {meaning: together[meaning] for meaning in TIME_MEANINGS if meaning in together}


def _drop_distant_times(row_times: RowTimes) -> None:
    """A time that is far from the row's dispatch is a typing slip, and becomes a fault."""
    dispatched = row_times.instants.get(ColumnMeaning.DISPATCHED)
    if not dispatched:
        return
    for meaning, instant in list(row_times.instants.items()):
        if abs(instant - dispatched) > LONGEST_CALL_S:
            del row_times.instants[meaning]
            fault = f"its {meaning} time is over 30 days from its dispatch, and left out"
            row_times.faults[meaning] = fault


def _order_with_fewer_impossible(dates: Counter[CellDate]) -> DateOrder | None:
    return _order_with_less(
        day_first=sum(dates[date] for date in dates if date.day_first == IMPOSSIBLE_DAY),
        month_first=sum(dates[date] for date in dates if date.month_first == IMPOSSIBLE_DAY),
    )


def _order_with_shorter_span(dates: Counter[CellDate]) -> DateOrder | None:
    day_first = [date.day_first for date in dates]
    month_first = [date.month_first for date in dates]
    return _order_with_less(
        day_first=max(day_first) - min(day_first),
        month_first=max(month_first) - min(month_first),
    )


def _order_with_less(*, day_first: int, month_first: int) -> DateOrder | None:
    if day_first == month_first:
        return None
    return DateOrder.DAY_FIRST if day_first < month_first else DateOrder.MONTH_FIRST


def _usual_order(zone: ZoneInfo) -> DateOrder:
    if zone.key.startswith(_MONTH_FIRST_ZONES):
        return DateOrder.MONTH_FIRST
    return DateOrder.DAY_FIRST
