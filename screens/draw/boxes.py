"""Panes and dialogs: lines with a frame round them, and how they are put together."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from screens.draw.lines import Line, cut, fit, spread, tint, width_of


class Area(NamedTuple):
    x: int
    y: int
    width: int
    height: int


@dataclass(slots=True)
class Pane:
    title: str
    lines: list[Line]
    note: Line = field(default_factory=list)  # at the right of the title
    hidden: int = 0  # how many things did not fit
    role: str = "heading"


def framed(pane: Pane, width: int, height: int, closed: bool) -> list[Line]:
    """A pane of exactly this size. On a small screen it has no bottom edge, to save the row."""
    more = [(f"+{pane.hidden} more", "warn strong")] if pane.hidden else []
    note = [*pane.note, *([(" · ", "faint")] if pane.note and more else []), *more]
    rows = [_edge("╭─╮", [(pane.title, pane.role)], note, width, "edge")]
    inside = [*pane.lines, *[[]] * height][: max(0, height - 1 - closed)]
    rows += [[("│ ", "edge"), *fit(line, width - 4), (" │", "edge")] for line in inside]
    return [*rows, _edge("╰─╯", [], [], width, "edge")][:height]


def dialog(
    title: Line, note: Line, lines: list[Line], keys: Line, width: int, tone: str
) -> list[Line]:
    """A box that floats over the board, under a solid bar in the colour of its urgency."""
    edge = f"{tone}-edge"
    bar = tint(spread([("  ", ""), *title], [(" ", ""), *note, ("  ", "")], width), f"{tone}-bar")
    rows = [[("┃ ", edge), *fit(line, width - 4), (" ┃", edge)] for line in lines]
    return [bar, *(tint(row, "raised") for row in (*rows, _edge("┗━┛", keys, [], width, edge)))]


def _edge(glyphs: str, left: Line, right: Line, width: int, role: str) -> Line:
    start, rule, end = tuple(glyphs)
    right = [(" ", ""), *right, (" ", "")] if right and width_of(right) < width - 16 else []
    room = width - 4 - width_of(right)
    left = [(" ", ""), *fit(left, min(width_of(left), room - 2)), (" ", "")] if left else []
    middle = (rule * (room - width_of(left)), role)
    return fit([(start + rule, role), *left, middle, *right, (rule + end, role)], width)


def lay_over(rows: list[Line], box: Sequence[Line], x: int, y: int) -> None:
    for at, line in enumerate(box, y):
        if 0 <= at < len(rows):
            under = rows[at]
            rows[at] = [*cut(under, 0, x), *line, *cut(under, x + width_of(line), 10_000)]
