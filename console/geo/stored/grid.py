"""Finds the features near a rectangle, by filing each under the cells of a grid that it touches."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from console.geo.points import MOST_LATITUDE, MOST_LONGITUDE, Bounds
from console.geo.stored.columns import ColumnReader, ColumnWriter

_BITS = 20  # of a row's or a column's number
_FINEST_CELL_DEGREES = 0.004
_MOST_CELLS_FOR_A_FEATURE = 8  # on average


def add_grid(writer: ColumnWriter, name: str, features: Iterable[tuple[int, Bounds]]) -> float:
    """Add the grid of some features, each given by its number. Return the size of a cell."""
    features = list(features)
    size = _FINEST_CELL_DEGREES
    while _cell_count(features, size) > _MOST_CELLS_FOR_A_FEATURE * len(features):
        size *= 2
    filed = sorted(
        (row << _BITS | column, number)
        for number, bounds in features
        for row in _rows(bounds, size)
        for column in _columns(bounds, size)
    )
    writer.add(f"{name}.cell", "q", (cell for cell, _ in filed))
    writer.add(f"{name}.feature", "I", (number for _, number in filed))
    return size


def features_near(reader: ColumnReader, name: str, bounds: Bounds) -> set[int]:
    """Return the numbers of all the features that meet a rectangle, and of some that are near."""
    cells = reader[f"{name}.cell"]
    features = reader[f"{name}.feature"]
    size = reader.facts["cells"][name]
    rows = _rows(bounds, size)
    columns = _columns(bounds, size)
    found: set[int] = set()
    if not cells or not columns:
        return found
    for row in range(max(rows.start, cells[0] >> _BITS), min(rows.stop, (cells[-1] >> _BITS) + 1)):
        first = bisect_left(cells, row << _BITS | columns[0])
        stop = bisect_right(cells, row << _BITS | columns[-1], first)
        found.update(features[first:stop])
    return found


def _cell_count(features: list[tuple[int, Bounds]], size: float) -> int:
    return sum(len(_rows(bounds, size)) * len(_columns(bounds, size)) for _, bounds in features)


def _rows(bounds: Bounds, size: float) -> range:
    return _span(bounds.south, bounds.north, MOST_LATITUDE, size)


def _columns(bounds: Bounds, size: float) -> range:
    return _span(bounds.west, bounds.east, MOST_LONGITUDE, size)


def _span(low: float, high: float, most: int, size: float) -> range:
    first = (max(low, -most) + most) // size
    last = (min(high, most) + most) // size
    return range(int(first), int(last) + 1)
