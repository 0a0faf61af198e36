"""Finds the page for a command."""

from console.language.command import Command
from console.language.parser import verb_of
from console.pages import desk_pages, incident_pages, reference_pages, what_if
from console.pages.page import Page
from console.pages.sources import PageSource

_WRITERS = desk_pages.PAGES | incident_pages.PAGES | reference_pages.PAGES | what_if.PAGES
_SCRIPT_VERBS_THAT_READ = ("wait", "board")


def only_reads(line: str) -> bool:
    """Return whether a typed line changes nothing, and so needs no lock on the store."""
    verb = verb_of(line)
    return verb is not None and (verb.reads or verb.name in _SCRIPT_VERBS_THAT_READ)


def page_for(desk: PageSource, command: Command, selected: int | None) -> Page:
    """Return the page that a command asks for. `selected` is meant if it names no incident."""
    if command.incident is None:
        command.incident = selected
    return _WRITERS[command.verb](desk, command)
