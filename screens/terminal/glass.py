"""The one widget. It holds the frame, and sends the terminal only the spans that have changed."""

import os
import sys

from rich.color import ColorSystem
from rich.segment import Segment
from textual.app import App, ComposeResult
from textual.driver import Driver
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from screens.draw.lines import Line, cells
from screens.draw.themes import Theme

_COLOUR_SYSTEMS = {"truecolor": ColorSystem.TRUECOLOR, "256": ColorSystem.EIGHT_BIT}


class Glass(Widget):
    DEFAULT_CSS = "Glass { width: 100%; height: 100%; }"
    ALLOW_SELECT = False

    def __init__(self, theme: str, colours: ColorSystem) -> None:
        super().__init__()
        self.rows: list[Line] = []
        self._theme, self._colours = Theme(theme), colours
        self._codes: dict[str, str] = {}

    def render_line(self, y: int) -> Strip:
        row = self.rows[y] if y < len(self.rows) else []
        return Strip([Segment(text, self._theme.style(roles)) for text, roles in row])

    def render_lines(self, crop: Region) -> list[Strip]:
        """For Textual's own repaints, as after a resize. The theme is final, so no filter runs."""
        blank = self._theme.style("")
        return [self.render_line(y).crop_extend(crop.x, crop.right, blank) for y in crop.line_range]

    def show(self, rows: list[Line], theme: str) -> str:
        """Take a new frame. Gives what to write to the terminal, without waiting for a refresh."""
        before, self.rows = self.rows, rows
        if theme != self._theme.name:
            before, self._theme, self._codes = [], Theme(theme), {}
        if len(before) != len(rows):
            before = [[]] * len(rows)
        changes = [
            self._changes(y, old, new)
            for y, (old, new) in enumerate(zip(before, rows, strict=True))
            if old is not new and old != new
        ]
        return f"{''.join(changes)}\x1b[0m" if changes else ""

    def _changes(self, y: int, old: Line, new: Line) -> str:
        standing, x = set(), 0
        for span in old:
            standing.add((x, span))
            x += cells(span[0])
        out, x, cursor, pen = [], 0, -1, ""
        for span in new:
            text, size = span[0], cells(span[0])
            if (x, span) not in standing:
                if x != cursor:
                    out.append(f"\x1b[{y + 1};{x + 1}H")
                code = self._code(span[1])
                out.append(text if code == pen else code + text)
                # Terminals disagree on the width of some characters: place the next span afresh.
                cursor, pen = x + size if text.isascii() else -1, code
            x += size
        return "".join(out)

    def _code(self, roles: str) -> str:
        if roles not in self._codes:
            styled = self._theme.style(roles).render("\0", color_system=self._colours)
            self._codes[roles] = "\x1b[0m" + styled.partition("\0")[0]
        return self._codes[roles]


class GlassApp(App[None], inherit_bindings=False):
    """An app that is one `Glass`, in the theme that was asked for or that suits the terminal."""

    ENABLE_COMMAND_PALETTE = False
    CSS = "Screen { overflow: hidden; }"

    def __init__(self, theme: str = "") -> None:
        super().__init__(ansi_color=True)
        colours = _COLOUR_SYSTEMS.get(self.console.color_system or "", ColorSystem.STANDARD)
        usual = "16-colour" if colours is ColorSystem.STANDARD else "dark"
        self.look = "no-colour" if os.environ.get("NO_COLOR") else theme or usual
        self.glass = Glass(self.look, colours)

    def get_driver_class(self) -> type[Driver]:
        if sys.platform == "win32":
            return super().get_driver_class()
        from screens.terminal.keyboard import Keyboard

        return Keyboard

    def compose(self) -> ComposeResult:
        yield self.glass
