"""The page with the text of recent weather alerts, which any position can read from the log."""

from datetime import timedelta

from console.language.command import Command
from console.log.codec import to_entry
from console.model.events import Marked
from console.model.facts import WEATHER_SOURCE, Fact
from console.pages.page import Page
from console.pages.sources import PageSource, PageWriter

_DAYS_SHOWN = 3
_MOST_ENTRIES_READ = 200


def weather(desk: PageSource, command: Command) -> Page:
    """Return the alerts that raised a notice in the last days, the newest first."""
    page = Page(f"Weather alerts of the last {_DAYS_SHOWN} days")
    since = desk.now() - timedelta(days=_DAYS_SHOWN).total_seconds()
    rows = desk.store.unit_rows(WEATHER_SOURCE, _MOST_ENTRIES_READ)
    entries = [to_entry(row) for row in sorted(rows, key=lambda row: -row.seq) if row.at > since]
    texts = [
        (f"{desk.board.local(entry.at):%a %H:%M}", entry.event.detail)
        for entry in entries
        if isinstance(entry.event, Marked) and entry.event.name == Fact.WEATHER_TEXT
    ]
    for logged, text in texts:
        page.add(logged, [(text,)])
    if not texts:
        page.add("", [("None.",)])
    return page


PAGES: dict[str, PageWriter] = {"weather": weather}
