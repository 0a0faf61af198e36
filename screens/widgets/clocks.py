"""Clocks inside lines, and the narrow widgets that make them cheap to tick."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from textual.strip import Strip
from textual.widget import Widget

from screens.widgets.lines import ClockFace, Span

SOON_S = 60
_ROUNDING_S = 0.001
_MINUTE_S = 60
_HOUR_S = 3600
_DAY_S = 86_400


def span_of_time(seconds: float) -> str:
    """Return a length of time in at most five characters: `4:07`, `59:59`, `1h05`, `3d`."""
    whole = max(0, int(seconds + _ROUNDING_S))
    if whole < _HOUR_S:
        return f"{whole // _MINUTE_S}:{whole % _MINUTE_S:02}"
    if whole < 2 * _DAY_S:
        return f"{whole // _HOUR_S}h{whole % _HOUR_S // _MINUTE_S:02}"
    return f"{whole // _DAY_S}d"


@dataclass(frozen=True, slots=True)
class CountUp:
    """The time since something happened."""

    since: float
    prefix: str = ""

    def read(self, now: float) -> tuple[str, str]:
        """Return the time that has passed, and no roles."""
        return self.prefix + span_of_time(now - self.since), ""


@dataclass(frozen=True, slots=True)
class CountDown:
    """The time until something falls due."""

    until: float
    prefix: str = ""
    usual_roles: str = "good"
    soon_roles: str = "warn strong"

    def read(self, now: float) -> tuple[str, str]:
        """Return the time that is left, and the roles that say whether that is little."""
        left = ceil(self.until - now - _ROUNDING_S)
        roles = self.soon_roles if left <= SOON_S else self.usual_roles
        return self.prefix + span_of_time(left), roles


def clock_span(face: ClockFace, width: int, roles: str = "") -> Span:
    """Return a span in which a clock ticks, against the right of its width."""
    return Span(" " * width, roles, face)


class Slot(NamedTuple):
    """Where clocks stand in a pane's lines."""

    x: int
    width: int


class ClockColumn(Widget):
    """Lies over one column of a pane's clocks, and shows what the pane has there.

    Textual repaints a changed line from its widget's left edge. With this on top, a tick sends the
    terminal only the digits.
    """

    ALLOW_SELECT = False

    def __init__(self, cells_at: Callable[[Slot, int], Strip]) -> None:
        super().__init__()
        self.auto_links = False
        self.slot: Slot | None = None
        self._cells_at = cells_at

    def move_to(self, slot: Slot | None) -> None:
        """Cover this slot, or nothing."""
        self.slot = slot
        self.display = slot is not None
        if slot is not None:
            self.styles.offset = (slot.x, 0)
            self.styles.width = slot.width

    def render_line(self, y: int) -> Strip:
        """Return the pane's cells under this row."""
        return self._cells_at(self.slot, y) if self.slot else Strip.blank(0)
