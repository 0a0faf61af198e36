"""Finds the page for a command."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from console.desk.result import Result
from console.language.command import Command
from console.language.parser import verb_of
from console.pages.page import Page

if TYPE_CHECKING:
    from console.desk.desk import Desk

Writer = Callable[["Desk", Command], Page]


def only_reads(line: str) -> bool:
    verb = verb_of(line)
    return verb is not None and (verb.reads or verb.name in ("wait", "board"))


def show(desk: "Desk", command: Command, selected: int | None) -> Result:
    if command.verb == "wait":
        return Result(command.line, True, "Time passes.", desk.now(), "wait")
    from console.pages import desk_pages, incident_pages, reference_pages

    writers: dict[str, Writer] = {
        **desk_pages.PAGES,
        **incident_pages.PAGES,
        **reference_pages.PAGES,
    }
    if command.incident is None:
        command.incident = selected
    page = writers[command.verb](desk, command)
    return Result(command.line, True, page.title, desk.now(), command.verb, page=page)
