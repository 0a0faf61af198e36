"""Finds the page for a command."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from console.language.command import Command
from console.language.parser import verb_of
from console.pages.page import Page

if TYPE_CHECKING:
    from console.desk.desk import Desk

Writer = Callable[["Desk", Command], Page]


def only_reads(line: str) -> bool:
    verb = verb_of(line)
    return verb is not None and (verb.reads or verb.name in ("wait", "board"))


def page_for(desk: "Desk", command: Command, selected: int | None) -> Page:
    from console.pages import desk_pages, incident_pages, reference_pages

    writers: dict[str, Writer] = {
        **desk_pages.PAGES,
        **incident_pages.PAGES,
        **reference_pages.PAGES,
    }
    if command.incident is None:
        command.incident = selected
    return writers[command.verb](desk, command)
