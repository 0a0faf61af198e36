"""A grid of terminal cells. Each holds eight braille dots, or a letter that covers them."""

from collections.abc import Iterable
from enum import IntEnum, auto
from itertools import groupby
from typing import NamedTuple

DOTS_ACROSS = 2
DOTS_DOWN = 4
_EMPTY_BRAILLE = 0x2800
_DOT_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))  # by row, then column

Cell = tuple[int, int]  # its column and its row
Dot = tuple[float, float]  # across and down from the top left corner


class Ink(IntEnum):
    """What a cell shows. Where roads share a cell, it has the ink of the largest."""

    NONE = 0
    STREET = auto()
    MAIN_ROAD = auto()
    FREEWAY = auto()
    STREET_NAME = auto()
    HYDRANT = auto()
    STATION = auto()
    EMPTY_STATION = auto()
    FREE_UNIT = auto()
    BUSY_UNIT = auto()
    CALL = auto()
    WAITING_CALL = auto()
    EMERGENCY = auto()
    CHOSEN_CALL = auto()


class Run(NamedTuple):
    """Some neighbouring cells of one row that have the same ink."""

    text: str
    ink: Ink


class Canvas:
    """Takes lines of dots and words, and gives rows of text."""

    def __init__(self, width: int, height: int) -> None:
        self.width = width
        self.height = height
        self._dots = bytearray(width * height)
        self._inks = [Ink.NONE] * (width * height)
        self._letters: dict[Cell, Run] = {}

    def with_same_dots(self) -> "Canvas":
        """Return a canvas with no words on it, which shares this one's dots."""
        other = Canvas(self.width, self.height)
        other._dots = self._dots
        other._inks = self._inks
        return other

    def draw_line(self, start: Dot, end: Dot, ink: Ink) -> list[Cell]:
        """Draw the part of a straight line that is in view, and return each dot's cell."""
        x, y = start
        across = end[0] - x
        down = end[1] - y
        first_x, last_x = _share_in_view(x, across, self.width * DOTS_ACROSS)
        first_y, last_y = _share_in_view(y, down, self.height * DOTS_DOWN)
        first = max(first_x, first_y)
        last = min(last_x, last_y)
        if first > last:
            return []
        steps = int(max(abs(across), abs(down)) * (last - first)) + 1
        stride = (last - first) / steps
        cells = []
        for step in range(steps + 1):
            share = first + stride * step
            column, dot_column = divmod(int(x + across * share), DOTS_ACROSS)
            row, dot_row = divmod(int(y + down * share), DOTS_DOWN)
            if column < self.width and row < self.height:
                place = row * self.width + column
                self._dots[place] |= _DOT_BITS[dot_row][dot_column]
                if ink > self._inks[place]:
                    self._inks[place] = ink
                cells.append((column, row))
        return cells

    def dots_in(self, cell: Cell) -> int:
        """Return how many dots a cell of the canvas has."""
        return self._dots[cell[1] * self.width + cell[0]].bit_count()

    def holds(self, cell: Cell) -> bool:
        """Return whether a cell is on the canvas."""
        return 0 <= cell[0] < self.width and 0 <= cell[1] < self.height

    def has_room(self, cells: Iterable[Cell]) -> bool:
        """Return whether all these cells are on the canvas, and none has a letter."""
        return all(self.holds(cell) and cell not in self._letters for cell in cells)

    def is_unwritten(self, cells: Iterable[Cell]) -> bool:
        """Return whether none of these cells has a letter. Some may be off the canvas."""
        return self._letters.keys().isdisjoint(cells)

    def write(self, cells: Iterable[Cell], text: str, ink: Ink) -> None:
        """Put one letter of the text in each cell."""
        for cell, letter in zip(cells, text, strict=True):
            self._letters[cell] = Run(letter, ink)

    def rows(self) -> list[list[Run]]:
        """Return the picture, row by row."""
        rows = []
        for row in range(self.height):
            cells = [self._cell(column, row) for column in range(self.width)]
            runs = groupby(cells, key=lambda cell: cell.ink)
            rows.append([Run("".join(cell.text for cell in run), ink) for ink, run in runs])
        return rows

    def _cell(self, column: int, row: int) -> Run:
        if letter := self._letters.get((column, row)):
            return letter
        place = row * self.width + column
        if dots := self._dots[place]:
            return Run(chr(_EMPTY_BRAILLE + dots), self._inks[place])
        return _BLANK


_BLANK = Run(" ", Ink.STREET)  # the commonest ink, so that a row has few runs


def across_from(first: Cell, length: int) -> list[Cell]:
    """Return so many cells of a row, from this one rightward."""
    return [(first[0] + step, first[1]) for step in range(length)]


def _share_in_view(start: float, change: float, size: int) -> tuple[float, float]:
    """Return between which shares of its length a line is within 0 and `size`, on one axis."""
    if not change:
        return (0.0, 1.0) if 0 <= start < size else (1.0, 0.0)
    at_zero = -start / change
    at_size = (size - start) / change
    if change < 0:
        return max(0.0, at_size), min(1.0, at_zero)
    return max(0.0, at_zero), min(1.0, at_size)
