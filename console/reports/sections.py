"""The kinds of section and cell that a printed report has, beyond tables and paragraphs."""

from dataclasses import dataclass, field

from console.pages.page import Section

BAR_CELLS = 30  # the length of a chart's longest bar, in text
STRUCK = "[struck] "  # starts a cell that is shown with a line through it
TICK_BOX = "[ ]"  # a cell to tick with a pen
BLANK = "_" * 24  # a cell to write in
MISSED = "MISSED"  # a cell that stands out
EXERCISE_WARNING = "EXERCISE: these are not live records"


@dataclass(slots=True)
class KeyFigures(Section):
    """A few numbers to be seen first. Each row is a name, a value and a remark."""


@dataclass(slots=True)
class NewSheet(Section):
    """A section that begins a sheet of paper, as a form does."""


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

    def with_text_bars(self, bar_cells: int = BAR_CELLS) -> Section:
        """Return the chart as a plain table, with each bar drawn in a last column."""
        rows = []
        for cells, value, target in zip(self.rows, self.values, self.targets, strict=True):
            rows.append((*cells, self._text_bar(value, target, bar_cells)))
        return Section(self.heading, (*self.columns, ""), rows)

    def _text_bar(self, value: float, target: float | None, bar_cells: int) -> str:
        bar = ""
        if value:
            bar = "█" * max(round(bar_cells * value / self.full_scale), 1)
        if not target:
            return bar
        mark_at = round(bar_cells * target / self.full_scale)
        return bar[:mark_at].ljust(mark_at) + "|" + bar[mark_at + 1 :]
