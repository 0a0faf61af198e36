"""Which pane the scrolling keys move. The input line takes typing whichever it is."""

from collections.abc import Callable
from dataclasses import dataclass

from console.errors import Refused
from console.text import did_you_mean

FOCUS_LASTS_S = 60  # after that, a forgotten pane shows what is most urgent again


@dataclass(frozen=True, slots=True)
class ScrollRequest:
    """An order to scroll, for the screen, which alone knows how much fits. Down is positive."""

    pane: str | None  # None for the open page
    rows: int = 0
    screenfuls: int = 0


class PaneFocus:
    """The chosen pane, and the scrolling that the screen has still to do."""

    def __init__(self, now: Callable[[], float]) -> None:
        self.pane: str | None = None
        self._now = now
        self._on_screen: tuple[str, ...] = ()
        self._used_at = 0.0
        self._requests: list[ScrollRequest] = []

    def set_panes(self, names: tuple[str, ...]) -> None:
        """Take the names of the panes that are on screen, in their order."""
        self._on_screen = names
        if self.pane not in names:
            self.release()

    def is_on_screen(self, name: str) -> bool:
        """Return whether the screen has a pane of this name."""
        return name in self._on_screen

    def choose(self, name: str = "") -> None:
        """Focus the pane whose name starts so. With no name, the next, and after the last, none."""
        names = self._on_screen
        if name:
            found = next((pane for pane in names if pane.startswith(name.casefold())), None)
            if found is None:
                raise Refused(f"No pane on screen is '{name[:40]}'.{did_you_mean(name, names)}")
            self.pane = found
        else:
            place = names.index(self.pane) + 1 if self.pane in names else 0
            self.pane = names[place] if place < len(names) else None
        self._used_at = self._now()

    def release(self) -> None:
        """Let the pane go back to showing what is most urgent."""
        self.pane = None

    def scroll_pane(self, screenfuls: int) -> None:
        """Scroll the chosen pane, first choosing one if none is."""
        if self.pane is None:
            self.choose()
        if self.pane is not None:
            self._used_at = self._now()
            self._requests.append(ScrollRequest(self.pane, screenfuls=screenfuls))

    def scroll_page(self, *, rows: int = 0, screenfuls: int = 0) -> None:
        """Scroll the open page."""
        self._requests.append(ScrollRequest(None, rows, screenfuls))

    def take_requests(self) -> tuple[ScrollRequest, ...]:
        """Return, once, the scrolling that has been asked for."""
        requests = tuple(self._requests)
        self._requests = []
        return requests

    def expire(self) -> None:
        """Release a pane that has not been scrolled for a while."""
        if abs(self._now() - self._used_at) > FOCUS_LASTS_S:
            self.release()
