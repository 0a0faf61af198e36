"""Finds the page for a command."""

from console.errors import Refused
from console.language.command import Command
from console.language.verbs import verb_of
from console.pages import (
    call_list,
    desk_pages,
    ems_pages,
    incident_pages,
    reference_pages,
    shift_pages,
    travel_verbs,
    weather_page,
    what_if,
)
from console.pages.page import Page
from console.pages.sources import PageSource

_WRITERS = (
    desk_pages.PAGES
    | ems_pages.PAGES
    | incident_pages.PAGES
    | reference_pages.PAGES
    | weather_page.PAGES
    | what_if.PAGES
    | call_list.PAGES
    | shift_pages.PAGES
    | travel_verbs.PAGES
)
_SCRIPT_VERBS_THAT_READ = ("wait", "board")
_MOST_MENTIONS = 1000  # a search for a call's number also finds the calls that refer to it


def only_reads(line: str) -> bool:
    """Return whether a typed line changes nothing, and so needs no lock on the store."""
    verb = verb_of(line)
    return verb is not None and (verb.reads or verb.name in _SCRIPT_VERBS_THAT_READ)


def page_for(desk: PageSource, command: Command, selected: int | None) -> Page:
    """Return the page that a command asks for. `selected` is meant if it names no incident."""
    if command.permanent_number:
        command.incident = _short_number(desk, command.permanent_number)
    elif command.incident is None:
        command.incident = selected
    return _WRITERS[command.verb](desk, command)


def _short_number(desk: PageSource, typed: str) -> int:
    """Return the short number of the call, open or past, that has this permanent number."""
    year, _, count = typed.partition("-")
    number = f"{year}-{int(count):06}"
    for found in desk.store.search(number, _MOST_MENTIONS):
        record = desk.record(found)
        if record and record.number == number:
            return found
    raise Refused(f"There is no incident {number}.")
