"""The keys that move an open map. None of them types, and each edits a line that has text."""

from console.pages.map_page import MapPage
from screens.session.overlays import Overlays

_PANS = {"left": (-1, 0), "right": (1, 0), "up": (0, 1), "down": (0, -1)}  # east and north


def pan_map(overlays: Overlays, key: str) -> bool:
    """Move the map for an arrow key, or back to its start for Home. Return whether it did."""
    page = _map_on_top(overlays)
    if page and key in _PANS:
        page.view = page.view.panned(*_PANS[key], page.whole)
    elif page and key == "home":
        page.view = page.first_view
    else:
        return False
    return True


def zoom_map(overlays: Overlays, steps: int) -> bool:
    """Bring the map nearer, or with a negative count farther. Return whether one is open."""
    page = _map_on_top(overlays)
    if page:
        page.view = page.view.zoomed(steps, page.whole)
    return page is not None


def _map_on_top(overlays: Overlays) -> MapPage | None:
    page = overlays.page.page if overlays.page and overlays.page_is_on_top else None
    return page if isinstance(page, MapPage) else None
