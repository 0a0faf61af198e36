"""Lays a page of a report out as a PDF: its title, and then each section in turn."""

from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory

from console.pages.page import Page, Section
from console.reports.pdf.paper import BLUE, GREY, MARGIN, NAVY, RED, TINT, Lettering, Paper
from console.reports.pdf.tables import TableDrawer
from console.reports.sections import EXERCISE_WARNING, Chart, KeyFigures, NewSheet
from console.text import clean

_TITLE = Lettering(18, bold=True)
_HEADING = Lettering(11.5, NAVY, bold=True)
_PARAGRAPH = Lettering(9.5)
_NOTE = Lettering(8.5, GREY)
_WARNING = Lettering(11, RED, bold=True)
_FIGURE = Lettering(19, NAVY, bold=True)
_SMALL = Lettering(7, GREY)

_ABOVE_HEADING = 16
_BETWEEN_SECTIONS = 6
_HEADING_HEIGHT = _ABOVE_HEADING + 20
_TALLEST_UNBROKEN = 300  # a section that is no taller is never split between two sheets
_LEAST_AFTER_HEADING = 80
_UPRIGHT_BARS_HEIGHT = 80
_FIGURES_IN_A_ROW = 4
_FIGURE_HEIGHT = 60
_FIGURE_GAP = 8


def page_as_pdf(page: Page, *, byline: str = "", exercise: bool = False) -> bytes:
    """Return any page as a PDF. An exercise is marked as one on every sheet."""
    with TemporaryDirectory(prefix="toneout-fonts-", ignore_cleanup_errors=True) as font_folder:
        paper = Paper(Path(font_folder), page.title, exercise=exercise)
        paper.set_title(clean(page.title))
        paper.set_creator("Toneout")
        paper.set_lang("en")
        if exercise:
            paper.paragraph(EXERCISE_WARNING, _WARNING)
        paper.paragraph(page.title, _TITLE)
        paper.paragraph(byline, _NOTE)
        for section, following in zip_longest(page.sections, page.sections[1:]):
            paper.make_room(_room_wanted(paper, section, following))
            _draw_section(paper, section)
        paper.add_footers()
        return bytes(paper.output())


def _room_wanted(paper: Paper, section: Section, following: Section | None) -> float:
    """Return the room without which a section begins a new sheet, to stay with its sequel."""
    if isinstance(section, NewSheet):
        return paper.h
    if not section.heading or following is None or following.heading:
        return 0
    together = TableDrawer(paper, section).height + TableDrawer(paper, following).height
    return _HEADING_HEIGHT + _BETWEEN_SECTIONS + together if together <= _TALLEST_UNBROKEN else 0


def _draw_section(paper: Paper, section: Section) -> None:
    if isinstance(section, KeyFigures):
        _begin_section(paper, section, _FIGURE_HEIGHT)
        _draw_key_figures(paper, section)
    elif isinstance(section, Chart) and section.upright and section.rows:
        _begin_section(paper, section, _UPRIGHT_BARS_HEIGHT + 3 * _SMALL.line_height)
        _draw_upright_bars(paper, section)
    elif not section.columns and all(len(row) <= 1 for row in section.rows):
        _begin_section(paper, section, 2 * _PARAGRAPH.line_height)
        for row in section.rows:
            paper.paragraph("".join(row), _PARAGRAPH if section.heading else _NOTE)
            paper.y += 2
    else:
        table = TableDrawer(paper, section)
        _begin_section(paper, section, table.height)
        table.draw()


def _begin_section(paper: Paper, section: Section, height: float) -> None:
    """Draw a section's heading, on a new sheet if too little of the section would follow it."""
    needed = height if height <= _TALLEST_UNBROKEN else _LEAST_AFTER_HEADING
    if not section.heading:
        paper.y += _BETWEEN_SECTIONS
        paper.make_room(needed)
        return
    if not paper.make_room(_HEADING_HEIGHT + needed):
        paper.y += _ABOVE_HEADING
    paper.start_section(clean(section.heading))  # for the reader's list of contents
    paper.paragraph(section.heading, _HEADING)
    paper.y += 1
    paper.rule(NAVY, 1.2)
    paper.y += 3


def _draw_key_figures(paper: Paper, figures: KeyFigures) -> None:
    for first in range(0, len(figures.rows), _FIGURES_IN_A_ROW):
        in_this_row = figures.rows[first : first + _FIGURES_IN_A_ROW]
        step = (paper.epw + _FIGURE_GAP) / len(in_this_row)
        paper.y += _FIGURE_GAP / 2
        paper.make_room(_FIGURE_HEIGHT)
        for index, cells in enumerate(in_this_row):
            left = MARGIN + index * step
            paper.block(left, paper.y, step - _FIGURE_GAP, _FIGURE_HEIGHT, TINT)
            top = paper.y + 7
            for cell, lettering in zip(cells, (_NOTE, _FIGURE, _SMALL), strict=False):
                paper.put(paper.printable(cell), left + _FIGURE_GAP, top, lettering)
                top += lettering.line_height
        paper.y += _FIGURE_HEIGHT + _FIGURE_GAP / 2


def _draw_upright_bars(paper: Paper, chart: Chart) -> None:
    step = paper.epw / len(chart.rows)
    floor = paper.y + 4 + _SMALL.line_height + _UPRIGHT_BARS_HEIGHT
    for index, (cells, value) in enumerate(zip(chart.rows, chart.values, strict=True)):
        label, figure, *_ = map(paper.printable, (*cells, ""))
        height = _UPRIGHT_BARS_HEIGHT * value / chart.full_scale
        middle = MARGIN + (index + 0.5) * step
        paper.block(middle - 0.4 * step, floor - height, 0.8 * step, height, BLUE)
        paper.put_centred(figure, middle, floor - height - _SMALL.line_height - 1, _SMALL)
        paper.put_centred(label, middle, floor + 2, _SMALL)
    paper.y = floor
    paper.rule(GREY, 0.5)
    paper.y += 2 + _SMALL.line_height
