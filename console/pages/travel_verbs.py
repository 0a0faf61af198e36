"""The verbs that use a map. Their pages are loaded only when one is first asked for."""

from console.language.command import Command
from console.pages import desk_pages
from console.pages.page import Page
from console.pages.sources import PageSource, PageWriter


def _map(desk: PageSource, command: Command) -> Page:
    from console.pages.travel_pages import map_page

    return map_page(desk, command)


def _closest(desk: PageSource, command: Command) -> Page:
    from console.pages.travel_pages import closest_page

    return closest_page(desk, command)


def _coverage(desk: PageSource, command: Command) -> Page:
    """Return the empty stations, and with a map, the streets that are beyond reach."""
    page = desk_pages.coverage(desk, command)
    if navigator := desk.navigator:
        from console.pages.reach_page import USUAL_REACH_MINUTES, with_reach

        return with_reach(page, navigator, desk.board, command.number or USUAL_REACH_MINUTES)
    return page


PAGES: dict[str, PageWriter] = {"map": _map, "closest": _closest, "coverage": _coverage}
