"""Compares two columns of times by their times of day, before either has a meaning or a date."""

from collections.abc import Iterator
from statistics import median

from console.replay.cell_times import DAY_S, HOUR_S, read_cell_time
from console.replay.source_table import NumberedRow, SourceTable

_LONGEST_USUAL_CALL_S = 3 * HOUR_S
_HALF_DAY_S = DAY_S / 2
_ROWS_COMPARED = 300


def holds_lengths(table: SourceTable, dispatched: int, column: int) -> bool:
    """Return whether a column's values are short as lengths, and far too late as times of day."""
    pairs = list(_times_of_day(table, dispatched, column))
    if not pairs:
        return False
    usual_length_s = median(value for _, value in pairs)
    usual_distance_s = median(abs(_lag_s(start, value)) for start, value in pairs)
    return usual_length_s < _LONGEST_USUAL_CALL_S < usual_distance_s


def usual_lag_s(table: SourceTable, reference: int, column: int) -> float | None:
    """Return how long a column's time usually follows the reference's, within half a day."""
    lags = [_lag_s(start, end) for start, end in _times_of_day(table, reference, column)]
    return median(lags) if lags else None


def _lag_s(start: float, end: float) -> float:
    """Go the shorter way round the clock, so that 00:01 follows 23:59."""
    return (end - start + _HALF_DAY_S) % DAY_S - _HALF_DAY_S


def _times_of_day(table: SourceTable, first: int, second: int) -> Iterator[tuple[float, float]]:
    """Yield the two columns' seconds since midnight, from each early row that has both."""
    for row in table.rows[:_ROWS_COMPARED]:
        start = _time_of_day(row, first)
        end = _time_of_day(row, second)
        if start is not None and end is not None:
            yield start, end


def _time_of_day(row: NumberedRow, column: int) -> float | None:
    cell_time = read_cell_time(row.text(column), bare_numbers=True)
    return cell_time.seconds if cell_time else None
