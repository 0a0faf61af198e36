"""A report's page with its charts, as text or as one HTML file that needs nothing else."""

from dataclasses import dataclass, field
from pathlib import Path

from console.pages.page import Page, Section
from console.reports.archive import Archive
from console.text import clean

BAR_CELLS = 30
STRUCK = "[struck] "


@dataclass(slots=True)
class Chart(Section):
    """A table with a bar for each row."""

    values: list[float] = field(default_factory=list)
    targets: list[float | None] = field(default_factory=list)
    upright: bool = False  # in HTML, columns side by side

    @property
    def top(self) -> float:
        return max([1, *self.values, *filter(None, self.targets)])

    def with_bars(self) -> Section:
        rows = []
        for place, (row, value) in enumerate(zip(self.rows, self.values, strict=True)):
            cells = ["█"] * max(round(BAR_CELLS * value / self.top), bool(value))
            if self.targets and (target := self.targets[place]):
                at = round(BAR_CELLS * target / self.top)
                cells += " " * (at + 1 - len(cells))
                cells[at] = "|"
            rows.append((*row, "".join(cells)))
        return Section(self.heading, (*self.columns, "") if self.columns else (), rows)


@dataclass(frozen=True)
class Printout:
    archive: Archive
    page: Page
    printed: float
    remark: str = ""

    @property
    def byline(self) -> str:
        archive = self.archive
        printed = f"Printed {archive.local(self.printed):%Y-%m-%d %H:%M}"
        parts = [archive.center_name, f"Times are {archive.zone.key}", printed, self.remark]
        return ". ".join(filter(None, parts)) + "."

    def as_text(self) -> str:
        sections = [s.with_bars() if isinstance(s, Chart) else s for s in self.page.sections]
        plain = [
            Section(s.heading, s.columns, [(*map(clean, r),) for r in s.rows]) for s in sections
        ]
        warning = ["EXERCISE: these are not live records"] * self.archive.exercise
        title = "\n".join([*warning, clean(self.page.title), clean(self.byline)])
        return Page(title, plain).as_text() + "\n"

    def as_html(self) -> str:
        from jinja2 import Environment, StrictUndefined

        pages = Environment(
            autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
        )
        pages.tests["chart"] = lambda section: isinstance(section, Chart)
        template = pages.from_string(Path(__file__).with_suffix(".html").read_text("utf-8"))
        return template.render(
            page=self.page, byline=self.byline, exercise=self.archive.exercise, struck=STRUCK
        )
