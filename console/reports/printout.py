"""A report's page with its charts, as text, as a PDF, or as one HTML file."""

from dataclasses import dataclass
from pathlib import Path

from console.pages.page import Page, Section
from console.procedures.phrases import minutes_and_seconds
from console.reports.archive import Archive
from console.reports.sections import BAR_CELLS, EXERCISE_WARNING, STRUCK, Chart, KeyFigures
from console.text import clean

_TEMPLATE = Path(__file__).with_suffix(".html")


def duration_text(seconds: float | None) -> str:
    """Return a length of time such as `1:20`, or an empty string if it is unknown."""
    return "" if seconds is None else minutes_and_seconds(seconds)


def share_text(part: int, whole: int) -> str:
    """Return a share such as `75.0%`, or an empty string if it is a share of nothing."""
    return f"{part / whole:.1%}" if whole else ""


@dataclass(frozen=True)
class Printout:
    """A page of a report, with what is printed above it."""

    archive: Archive
    page: Page
    printed_at: float
    remark: str = ""  # ends the byline

    @property
    def byline(self) -> str:
        """The line under the title: the center, the time zone and when it was printed."""
        printed = self.archive.local(self.printed_at)
        sentences = [
            self.archive.center_name,
            f"Times are {self.archive.zone.key}",
            f"Printed {printed:%Y-%m-%d %H:%M}",
            self.remark,
        ]
        return " ".join(f"{sentence}." for sentence in sentences if sentence)

    def as_text(self) -> str:
        """Return the report as plain text, with no control character from the log."""
        title_lines = [clean(self.page.title), clean(self.byline)]
        if self.archive.exercise:
            title_lines.insert(0, EXERCISE_WARNING)
        return Page("\n".join(title_lines), plain_sections(self.page)).as_text() + "\n"

    def as_html(self) -> str:
        """Return the report as one printable page, in which the log's text stays text."""
        from jinja2 import Environment, StrictUndefined  # slow to import, and seldom needed

        environment = Environment(
            autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
        )
        environment.tests["chart"] = lambda section: isinstance(section, Chart)
        environment.tests["figures"] = lambda section: isinstance(section, KeyFigures)
        template = environment.from_string(_TEMPLATE.read_text("utf-8"))
        return template.render(
            page=self.page, byline=self.byline, exercise=self.archive.exercise, struck=STRUCK
        )

    def as_pdf(self) -> bytes:
        """Return the report as a PDF, with its fonts inside it."""
        from console.reports.pdf.document import page_as_pdf  # slow to import, and seldom needed

        return page_as_pdf(self.page, byline=self.byline, exercise=self.archive.exercise)


def plain_sections(page: Page, bar_cells: int = BAR_CELLS) -> list[Section]:
    """Return a report's sections as a terminal can show them, with bars made of letters."""
    return [_as_plain_table(section, bar_cells) for section in page.sections]


def _as_plain_table(section: Section, bar_cells: int) -> Section:
    if isinstance(section, Chart):
        section = section.with_text_bars(bar_cells)
    rows = [tuple(map(clean, cells)) for cells in section.rows]
    return Section(section.heading, section.columns, rows)
