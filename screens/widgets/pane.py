"""The base of the framed panes, which count what does not fit and scroll when they have focus."""

from collections import Counter
from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from textual.geometry import Region
from textual.strip import Strip

from screens.session.pane_focus import ScrollRequest
from screens.widgets.clocks import ClockColumn, Slot
from screens.widgets.lines import Line, Span, cells, joined, shorten, width_of
from screens.widgets.model_widget import Drawing, Model, ModelWidget
from screens.widgets.scrolling import THE_END, Scroller

FEWEST_CLOCKS_FOR_A_COLUMN = 6  # fewer are cheap enough to repaint with their rows
MOST_PINNED_LINES = 3
_SHORTEST_TITLE = 18
_SHORTEST_RULE = 2  # the spaces between the title and the note


class Summary(NamedTuple):
    """The lines that matter most, and how many things they leave out."""

    lines: list[Line]
    hidden: int = 0
    named: tuple[Span, ...] = ()  # hidden things to name in the frame


def whole_items(items: Sequence[list[Line]], height: int) -> Summary:
    """Return whole items while they fit, and the start of the first one in any case."""
    lines: list[Line] = []
    shown = 0
    for item in items:
        if lines and len(lines) + len(item) > height:
            break
        lines += item
        shown += 1
    return Summary(lines, len(items) - shown)


class Pane(ModelWidget[Model]):
    """A subclass writes `all_lines`, and `summary` if the first lines are not the most urgent.

    It draws only in the rows that nothing floats over, so its count of the rest is always true.
    It has the class `-focused` while the scrolling keys move it.
    """

    NAME: ClassVar[str]  # as typed after `focus`
    WHEN_EMPTY: ClassVar[str] = ""
    SCROLLS_FROM_END: ClassVar[bool] = False
    PINS_FIRST_LINES: ClassVar[bool] = False  # they are the worst, so scrolling leaves them be

    def __init__(self) -> None:
        super().__init__()
        self._scroller: Scroller | None = None  # while it has the focus
        self._rows_in_view: int | None = None  # while something floats over the rest
        self._clock_columns: list[ClockColumn] = []
        self._clocks: dict[tuple[Slot, int], Span] | None = None  # found when first needed

    def all_lines(self, model: Model, width: int) -> list[Line]:
        """Return everything that the pane has, for scrolling through."""
        raise NotImplementedError

    def summary(self, model: Model, width: int, height: int) -> Summary:
        """Return what to show while the pane is not being scrolled."""
        lines = self.all_lines(model, width)
        return Summary(lines[:height], max(0, len(lines) - height))

    def heading(self, model: Model) -> Span:
        """Return the title in the frame."""
        return Span(self.LABEL, "heading")

    def notes(self, model: Model, width: int) -> list[Span]:
        """Return any counts for the right of the title."""
        return []

    def more_note(self, model: Model, hidden: int) -> Span:
        """Return the note that counts what does not fit."""
        return Span(f"+{hidden} more", "warn strong")

    def draw(self, model: Model, width: int, height: int) -> Drawing:
        """Return the summary, or with the focus, the window on all the lines."""
        height = min(height, self._rows_in_view or height)
        heading = self.heading(model)
        notes = self.notes(model, width)
        if self._scroller is None:
            lines, hidden, named = self.summary(model, width, height)
            if hidden:
                notes += [*named, self.more_note(model, hidden)]
        else:
            every_line = self.all_lines(model, width)
            pinned = min(MOST_PINNED_LINES, height // 2) if self.PINS_FIRST_LINES else 0
            window = self._scroller.window(every_line[pinned:], height - pinned)
            lines = every_line[:pinned] + window.lines
            heading = Span(f"» {heading.text} ", "accent-bar")
            notes = [Span(f"↑{window.above} ↓{window.below}", "warn strong")]
        return Drawing(lines or [[Span(self.WHEN_EMPTY, "faint")]], self._title(heading, notes))

    def keep_clear_of(self, floating: Sequence[Region]) -> None:
        """Draw only above whichever of these regions of the screen lie over the pane."""
        area = self.content_region
        tops = [region.y for region in floating if region.overlaps(area)]
        rows = max(1, min(tops) - area.y) if tops else None
        if rows != self._rows_in_view:
            self._rows_in_view = rows
            self.redraw()

    def set_focused(self, *, is_focused: bool) -> None:
        """Take the focus, or lose it and go back to the summary."""
        if is_focused == (self._scroller is not None):
            return
        top = THE_END if self.SCROLLS_FROM_END else 0
        self._scroller = Scroller(top) if is_focused else None
        self.redraw()
        self.set_class(is_focused, "-focused")

    def scroll_by(self, request: ScrollRequest) -> None:
        """Scroll, if the pane has the focus."""
        if self._scroller:
            self._scroller.request(request)
            self.redraw()

    def tick(self, now: float) -> None:
        """Repaint the clocks in the lines, and nothing else."""
        super().tick(now)
        clocks = self._find_clocks()
        covered = self._cover_clocks(Counter(slot for slot, _ in clocks))
        uncovered = [Region(slot.x, y, slot.width, 1) for slot, y in clocks if slot not in covered]
        if uncovered:
            self.refresh(*uncovered)
        self._refresh_clock_columns()

    def rows_changed(self, rows: list[int]) -> None:
        """Have these rows repainted, along with the clock columns over them."""
        super().rows_changed(rows)
        self._clocks = None
        self._refresh_clock_columns()

    def _title(self, heading: Span, notes: list[Span]) -> Line:
        """Return the heading at the left and the notes at the right. The first give way."""
        room = self.frame_width - _SHORTEST_RULE
        room_for_notes = room - min(_SHORTEST_TITLE, cells(heading.text))
        while notes and width_of(joined([[note] for note in notes], " · ")) > room_for_notes:
            notes = notes[1:]
        if not notes:
            return shorten([heading], self.frame_width)
        right = joined([[note] for note in notes], " · ")
        left = shorten([heading], room - width_of(right))
        rule = "─" * (room - width_of(left) - width_of(right))
        return [*left, Span(f" {rule} ", "accent" if self._scroller else "edge"), *right]

    def _find_clocks(self) -> dict[tuple[Slot, int], Span]:
        if self._clocks is None:
            self._clocks = {}
            for y, line in enumerate(self.drawing.lines):
                x = 0
                for span in line:
                    if span.clock:
                        self._clocks[Slot(x, len(span.text)), y] = span
                    x += cells(span.text)
        return self._clocks

    def _cover_clocks(self, counts: Counter[Slot]) -> list[Slot]:
        """Lay a column over each slot that has many clocks, and return those slots."""
        slots = sorted(slot for slot in counts if counts[slot] >= FEWEST_CLOCKS_FOR_A_COLUMN)
        while len(self._clock_columns) < len(slots):
            self._clock_columns.append(ClockColumn(self._cells_at))
            self.mount(self._clock_columns[-1])
        for place, column in enumerate(self._clock_columns):
            slot = slots[place] if place < len(slots) else None
            if column.slot != slot:
                column.move_to(slot)
                self.refresh()  # the readings that it uncovers are stale
        return slots

    def _refresh_clock_columns(self) -> None:
        for column in self._clock_columns:
            if column.slot:
                column.refresh()

    def _cells_at(self, slot: Slot, y: int) -> Strip:
        if span := self._find_clocks().get((slot, y)):
            return self.strip_of([span])
        return self.render_line(y).crop(slot.x, slot.x + slot.width)
