"""A report's page with its charts, as text or as one HTML file that needs nothing else."""

from dataclasses import dataclass, field
from pathlib import Path

from console.pages.page import Page, Section
from console.procedures.phrases import minutes_and_seconds
from console.reports.archive import Archive
from console.text import clean

BAR_CELLS = 30  # the length of a chart's longest bar, in text
STRUCK = "[struck] "  # starts a cell that HTML shows with a line through it

_TEMPLATE = Path(__file__).with_suffix(".html")


def duration_text(seconds: float | None) -> str:
    """Return a length of time such as `1:20`, or an empty string if it is unknown."""
    return "" if seconds is None else minutes_and_seconds(seconds)


@dataclass(slots=True)
class Chart(Section):
    """A table with a bar for each row."""

    values: list[float] = field(default_factory=list)
    targets: list[float | None] = field(default_factory=list)
    upright: bool = False  # in HTML, the bars stand side by side

    @property
    def full_scale(self) -> float:
        """The value that a bar of full length stands for."""
        targets = [target for target in self.targets if target]
        return max([1, *self.values, *targets])

    def add_bar(self, cells: tuple[str, ...], value: float, target: float | None = None) -> None:
        """Add a row, with the length of its bar and any target to mark on it."""
        self.rows.append(cells)
        self.values.append(value)
        self.targets.append(target)

    def with_text_bars(self) -> Section:
        """Return the chart as a plain table, with each bar drawn in a last column."""
        rows = []
        for cells, value, target in zip(self.rows, self.values, self.targets, strict=True):
            rows.append((*cells, self._text_bar(value, target)))
        return Section(self.heading, (*self.columns, ""), rows)

    def _text_bar(self, value: float, target: float | None) -> str:
        bar = ""
        if value:
            bar = "█" * max(self._cells_for(value), 1)
        if not target:
            return bar
        mark_at = self._cells_for(target)
        return bar[:mark_at].ljust(mark_at) + "|" + bar[mark_at + 1 :]

    def _cells_for(self, value: float) -> int:
        return round(BAR_CELLS * value / self.full_scale)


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
            title_lines.insert(0, "EXERCISE: these are not live records")
        sections = [_as_plain_table(section) for section in self.page.sections]
        return Page("\n".join(title_lines), sections).as_text() + "\n"

    def as_html(self) -> str:
        """Return the report as one printable page, in which the log's text stays text."""
        from jinja2 import Environment, StrictUndefined  # slow to import, and seldom needed

        environment = Environment(
            autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
        )
        environment.tests["chart"] = lambda section: isinstance(section, Chart)
        template = environment.from_string(_TEMPLATE.read_text("utf-8"))
        return template.render(
            page=self.page, byline=self.byline, exercise=self.archive.exercise, struck=STRUCK
        )


def _as_plain_table(section: Section) -> Section:
    if isinstance(section, Chart):
        section = section.with_text_bars()
    rows = [tuple(map(clean, cells)) for cells in section.rows]
    return Section(section.heading, section.columns, rows)
