"""The middle of the screen: which panes there are at each size, and in which column."""

from enum import StrEnum
from typing import Self

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.geometry import Size
from textual.widget import Widget
from textual.widgets import Static

from screens.widgets.detail_pane import DetailPane
from screens.widgets.incident_board import IncidentBoard
from screens.widgets.list_panes import (
    BriefPane,
    NoticesPane,
    RadioPane,
    TalkgroupsPane,
    TasksPane,
)
from screens.widgets.map_widgets import MapPane
from screens.widgets.phone_queue_pane import PhoneQueuePane
from screens.widgets.timers_pane import TimersPane
from screens.widgets.unit_grid import UnitGrid


class ScreenSize(StrEnum):
    """The layouts. Each value is a CSS class, which the screen has while that layout is in use."""

    TINY = "-tiny"
    SMALL = "-small"
    MEDIUM = "-medium"
    LARGE = "-large"

    @classmethod
    def of(cls, size: Size) -> Self:
        """Return the largest layout that fits a terminal."""
        for layout, least in _BREAKPOINTS.items():
            if size.width >= least.width and size.height >= least.height:
                return cls(layout)
        return cls(cls.TINY)


_SHORT_BELOW = 28
_TALL_FROM = 44
_BREAKPOINTS = {
    ScreenSize.LARGE: Size(170, _SHORT_BELOW),
    ScreenSize.MEDIUM: Size(110, _SHORT_BELOW),
    ScreenSize.SMALL: Size(50, 10),
}


def size_classes(size: Size) -> dict[str, bool]:
    """Return each CSS class that tells of the terminal's size, and whether it applies."""
    classes = {layout.value: layout == ScreenSize.of(size) for layout in ScreenSize}
    return classes | {"-short": size.height < _SHORT_BELOW, "-tall": size.height >= _TALL_FROM}


class PaneArea(Widget):
    """Holds the panes of one layout. Their heights and widths are in the stylesheet."""

    BLANK = True

    def __init__(self, screen_size: ScreenSize, *, is_wall: bool, is_simulated: bool) -> None:
        super().__init__()
        self.screen_size = screen_size
        self._is_wall = is_wall
        self._is_simulated = is_simulated

    def compose(self) -> ComposeResult:
        """Yield the panes, in the order that the focus goes through them."""
        match self.screen_size:
            case ScreenSize.TINY:
                yield Static(" Make the window at least 80 by 24.", id="too-small", markup=False)
            case ScreenSize.SMALL:
                yield from self._small()
            case ScreenSize.MEDIUM:
                yield from self._medium()
            case ScreenSize.LARGE:
                yield from self._large()

    def _small(self) -> ComposeResult:
        yield IncidentBoard()
        yield Horizontal(TimersPane(), *_units(), id="middle-row")
        yield from self._detail()
        yield BriefPane()
        yield from self._radio()

    def _medium(self) -> ComposeResult:
        yield Vertical(IncidentBoard(), *self._detail(), id="main-column")
        yield Vertical(TimersPane(), *self._radio(), *_units(), BriefPane(), id="side-column")

    def _large(self) -> ComposeResult:
        yield Vertical(IncidentBoard(), *self._detail(), MapPane(), id="main-column")
        if self._is_simulated:
            yield Vertical(*_units(), BriefPane(), id="middle-column")
            yield Vertical(TimersPane(), RadioPane(), id="side-column")
        else:
            yield Vertical(*_units(), TalkgroupsPane(), id="middle-column")
            yield Vertical(TimersPane(), TasksPane(), NoticesPane(), id="side-column")

    def _detail(self) -> list[Widget]:
        return [] if self._is_wall else [DetailPane()]

    def _radio(self) -> list[Widget]:
        return [RadioPane()] if self._is_simulated else []


def _units() -> list[Widget]:
    """Return the units, and the pane that takes their place at an overflow position."""
    return [UnitGrid(), PhoneQueuePane()]
