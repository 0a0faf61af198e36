"""Draws a section as a table, with a bar beside each row if it is a chart."""

import re

from console.pages.page import Section
from console.reports.pdf.paper import BLUE, GREY, HAIRLINE, INK, MARGIN, ORANGE, Lettering, Paper
from console.reports.sections import BLANK, MISSED, STRUCK, TICK_BOX, Chart

_SIZES = (9, 8.5, 8, 7.5, 7)  # the largest at which the table fits is used
_GAP = 11  # between columns
_PADDING = 2.5  # above and below a row's text
_MOST_ROOMY_ROWS = 60  # a longer table is a listing, and is set closer
_LISTING_SIZES = (7.5, 7)
_LISTING_PADDING = 1
_WRITING_ROOM = 12  # added above a row that is filled in with a pen
_NARROWEST_WRAPPED = 120  # a smaller type is better than a wrapped column narrower than this
_NARROWEST_BARS = 90
_BAR_HEIGHT = 8
_BOX_SIDE = 8
_NUMBER = re.compile(r"[-+]?[\d,.:]+%?|not set|never|")


class TableDrawer:
    """Fits one section's columns to the sheet, and draws its rows over as many as it takes."""

    def __init__(self, paper: Paper, section: Section) -> None:
        self._paper = paper
        self._chart = section if isinstance(section, Chart) else None
        column_count = max(map(len, [section.columns, *section.rows]))
        self._headings = [paper.printable(name) for name in section.columns]
        self._rows = [
            [paper.printable(cell) for cell in row] + [""] * (column_count - len(row))
            for row in section.rows
        ]
        self._columns = list(zip(*self._rows, strict=True))
        self._is_numeric = [self._holds_numbers(index) for index in range(len(self._columns))]
        is_listing = len(self._rows) > _MOST_ROOMY_ROWS and not self._chart
        self._padding = _LISTING_PADDING if is_listing else _PADDING
        self._size, self._widths = self._fit(_LISTING_SIZES if is_listing else _SIZES)

    @property
    def height(self) -> float:
        """About how tall the table is."""
        line_height = Lettering(self._size).line_height
        height = line_height + 2 * self._padding if self._headings else 0
        for row in self._rows:
            height += self._height_of(row, self._lines_of(row))
        return height

    def draw(self) -> None:
        """Draw the table. Its headings are repeated on each sheet."""
        self._draw_headings()
        for index, row in enumerate(self._rows):
            lines = self._lines_of(row)
            if self._paper.make_room(self._height_of(row, lines)):
                self._draw_headings()
            if self._chart:
                self._draw_bar(self._chart, index)
            self._draw_row(row, lines)

    def _holds_numbers(self, index: int) -> bool:
        """Return whether a column is set flush right. The first names its row, so it is not."""
        cells = self._columns[index]
        is_measure = bool(self._headings) and index > 0
        return is_measure and any(cells) and all(map(_NUMBER.fullmatch, cells))

    def _fit(self, sizes: tuple[float, ...]) -> tuple[float, list[float]]:
        """Return the size of type, and each column's width. The widest columns wrap."""
        room = self._paper.epw - _GAP * (len(self._columns) - 1)
        if self._chart:
            room -= _NARROWEST_BARS + _GAP
        widths_at_size_1 = [self._natural_width(index) for index in range(len(self._columns))]
        for size in sizes:
            natural = [width * size + 1 for width in widths_at_size_1]
            limit = _widest_allowed(natural, room)
            if limit >= _NARROWEST_WRAPPED or limit >= max(natural, default=0):
                break
        widths = [min(width, limit) for width in natural]
        if not self._chart:
            self._share_out(room - sum(widths), widths)
        return size, widths

    def _natural_width(self, index: int) -> float:
        texts = set(self._columns[index])
        widths = [self._paper.width_of(text, Lettering(1, bold=text == MISSED)) for text in texts]
        if self._headings:  # a heading may take two lines
            heading = self._headings[index] if index < len(self._headings) else ""
            halves = _in_two_halves(heading) if self._is_numeric[index] else [heading]
            widths += [self._paper.width_of(half, Lettering(0.9, bold=True)) for half in halves]
        return max(widths)

    def _share_out(self, spare: float, widths: list[float]) -> None:
        """Widen the table to the margins: its blanks, its figures, or else its words."""
        blanks = [index for index, cells in enumerate(self._columns) if BLANK in cells]
        figures = [index for index, is_numeric in enumerate(self._is_numeric) if is_numeric]
        every_column = list(range(len(widths)))
        is_mostly_figures = 2 * len(figures) > len(widths)
        others = every_column if figures else every_column[-1:]
        widened = blanks or (figures if is_mostly_figures else others)
        for index in widened:
            widths[index] += spare / len(widened)

    def _lettering(self, index: int, cell: str) -> Lettering:
        if cell == MISSED:
            return Lettering(self._size, ORANGE, bold=True)
        is_label = index == 0 and not self._headings
        return Lettering(self._size, GREY if is_label or cell.startswith(STRUCK) else INK)

    def _lines_of(self, row: list[str]) -> list[list[str]]:
        return [
            self._paper.wrapped(cell, self._widths[index], self._lettering(index, cell))
            for index, cell in enumerate(row)
        ]

    def _height_of(self, row: list[str], lines: list[list[str]]) -> float:
        text_height = max(map(len, lines)) * Lettering(self._size).line_height
        return text_height + 2 * self._padding + (_WRITING_ROOM if BLANK in row else 0)

    def _left_of(self, index: int) -> float:
        left = MARGIN + sum(self._widths[:index]) + _GAP * index
        follows_a_figure = index > 0 and self._is_numeric[index - 1]
        is_words = index < len(self._widths) and not self._is_numeric[index]
        return left + _GAP / 2 if follows_a_figure and is_words else left

    def _put(self, text: str, index: int, top: float, lettering: Lettering) -> None:
        x = self._left_of(index)
        if self._is_numeric[index]:
            x += self._widths[index] - self._paper.width_of(text, lettering)
        self._paper.put(text, x, top, lettering)

    def _draw_headings(self) -> None:
        if not self._headings or not self._rows:
            return
        paper = self._paper
        lettering = Lettering(self._size * 0.9, GREY, bold=True)
        headings = [
            paper.wrapped(heading, width, lettering)
            for heading, width in zip(self._headings, self._widths, strict=False)
        ]
        bottom = paper.y + self._padding + max(map(len, headings)) * lettering.line_height
        for index, lines in enumerate(headings):
            for from_bottom, line in enumerate(reversed(lines), start=1):
                self._put(line, index, bottom - from_bottom * lettering.line_height, lettering)
        paper.y = bottom + self._padding
        paper.rule(GREY, 0.5)

    def _draw_row(self, row: list[str], lines: list[list[str]]) -> None:
        """Draw a row line by line, so that one which is taller than a sheet loses nothing."""
        paper = self._paper
        line_height = Lettering(self._size).line_height
        paper.y += self._padding + (_WRITING_ROOM if BLANK in row else 0)
        for line_number in range(max(map(len, lines))):
            paper.make_room(line_height)
            for index, cell_lines in enumerate(lines):
                if line_number < len(cell_lines):
                    self._draw_cell_line(index, row[index], cell_lines[line_number])
            paper.y += line_height
        paper.y += self._padding
        if BLANK not in row:
            paper.rule(HAIRLINE, 0.4)

    def _draw_cell_line(self, index: int, cell: str, line: str) -> None:
        paper = self._paper
        lettering = self._lettering(index, cell)
        left = self._left_of(index)
        if cell == TICK_BOX:
            paper.set_draw_color(*GREY)
            paper.rect(left + 2, paper.y + 2, _BOX_SIDE, _BOX_SIDE)
        elif cell == BLANK:
            paper.block(left, paper.y + lettering.line_height, self._widths[index], 0.5, GREY)
        else:
            self._put(line, index, paper.y, lettering)
        if cell.startswith(STRUCK):
            middle = paper.y + lettering.line_height * 0.56
            paper.block(left, middle, paper.width_of(line, lettering), 0.4, GREY)

    def _draw_bar(self, chart: Chart, index: int) -> None:
        paper = self._paper
        left = self._left_of(len(self._widths))
        points_for_one = (paper.w - MARGIN - left) / chart.full_scale
        top = paper.y + self._padding + 2
        value = chart.values[index]
        target = chart.targets[index]
        if value:
            colour = ORANGE if target and value > target else BLUE
            paper.block(left, top, max(value * points_for_one, 0.6), _BAR_HEIGHT, colour)
        if target:
            paper.block(left + target * points_for_one - 1, top - 2, 1.2, _BAR_HEIGHT + 4, INK)


def _widest_allowed(widths: list[float], room: float) -> float:
    """Return the greatest width to which the widest columns can be cut, so that all fit."""
    remaining = sorted(widths)
    while remaining and remaining[0] * len(remaining) <= room:
        room -= remaining.pop(0)
    return room / len(remaining) if remaining else max(widths, default=0)


def _in_two_halves(heading: str) -> list[str]:
    """Return a heading broken at the space that is nearest to its middle, if it has one."""
    spaces = [index for index, letter in enumerate(heading) if letter == " "]
    if not spaces:
        return [heading]
    at = min(spaces, key=lambda index: abs(2 * index - len(heading)))
    return [heading[:at], heading[at + 1 :]]
