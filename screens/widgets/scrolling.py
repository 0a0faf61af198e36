"""A window on more lines than fit."""

from typing import NamedTuple

from screens.session.pane_focus import ScrollRequest
from screens.widgets.lines import Line

THE_END = 10**9


class Window(NamedTuple):
    """The lines that are in view, and how many are not."""

    lines: list[Line]
    above: int
    below: int


class Scroller:
    """Keeps requests until the next drawing, when the height and the number of lines are known."""

    def __init__(self, top: int = 0) -> None:
        self._top = top
        self._requests: list[ScrollRequest] = []

    def request(self, request: ScrollRequest) -> None:
        """Scroll at the next drawing."""
        self._requests.append(request)

    def window(self, lines: list[Line], height: int) -> Window:
        """Carry out the requests, and return what is then in view."""
        lowest = max(0, len(lines) - height)
        screenful = max(1, height - 1)
        top = min(self._top, lowest)
        for request in self._requests:
            top = min(max(top + request.rows + request.screenfuls * screenful, 0), lowest)
        self._requests = []
        self._top = top
        return Window(lines[top : top + height], above=top, below=lowest - top)
