"""The composited screen as a self-contained SVG, for the manual."""

import re
from html import escape

from rich.color import Color
from rich.style import Style
from rich.terminal_theme import MONOKAI

from screens.widgets.lines import cells

CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 18, 10
_FONTS = "'DejaVu Sans Mono',Menlo,Consolas,monospace"
_WORDS = re.compile(r"\S+( \S+)*")


def _hex(colour: Color | None, foreground: bool) -> str:
    return (colour or Color.default()).get_truecolor(MONOKAI, foreground).hex


def as_svg(rows) -> str:
    """Each run of words is placed and stretched by itself, so that any font lines up."""
    grounds, words = [], []
    ground = _hex(next(iter(rows[-1])).style.bgcolor, False)
    for y, row in enumerate(rows):
        x, top = 0, MARGIN + y * CELL_HEIGHT
        for text, style, _ in row.simplify():
            style = style or Style()
            ink, paper = _hex(style.color, True), _hex(style.bgcolor, False)
            if style.reverse:
                ink, paper = paper, ink
            if paper != ground:
                grounds.append(
                    f'<rect x="{MARGIN + x * CELL_WIDTH}" y="{top}" fill="{paper}" '
                    f'width="{cells(text) * CELL_WIDTH}" height="{CELL_HEIGHT}"/>'
                )
            bold = ' font-weight="bold"' if style.bold else ""
            words += [
                f'<text x="{MARGIN + (x + cells(text[: run.start()])) * CELL_WIDTH}" '
                f'y="{top + 14}" fill="{ink}"{bold} textLength="{cells(run[0]) * CELL_WIDTH}">'
                f"{escape(run[0])}</text>"
                for run in _WORDS.finditer(text)
            ]
            x += cells(text)
    width = rows[0].cell_length * CELL_WIDTH + 2 * MARGIN
    height = len(rows) * CELL_HEIGHT + 2 * MARGIN
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
            f'width="{width}" height="{height}" font-family="{_FONTS}" font-size="15">',
            f'<rect width="{width}" height="{height}" rx="8" fill="{ground}"/>',
            *('<g shape-rendering="crispEdges">', *grounds, "</g>"),
            *(*words, "</svg>\n"),
        ]
    )
