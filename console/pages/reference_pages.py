"""Pages to look things up in: contacts, the glossary, and the procedures in force."""

from typing import TYPE_CHECKING

from console.language.command import Command
from console.pages.page import Page
from console.pages.rules_page import rules_page

if TYPE_CHECKING:
    from console.desk.desk import Desk

Rows = list[tuple[str, ...]]


def _holds(text: str, *cells: str) -> bool:
    searched = " ".join(cells).casefold()
    return all(word in searched for word in text.casefold().split())


def contacts(desk: "Desk", command: Command) -> Page:
    known = sorted(desk.board.contacts().values(), key=lambda contact: (contact.role, contact.name))
    rows: Rows = [(c.key, c.name, c.phone, c.role, c.note) for c in known]
    page = Page("Contacts")
    page.add(
        "", [r for r in rows if _holds(command.text, *r)], "Type as", "Name", "Number", "Role", ""
    )
    return page


def glossary(desk: "Desk", command: Command) -> Page:
    profile = desk.board.profile
    page = Page(f"Glossary: {profile.title}")
    words = sorted(profile.glossary.items(), key=lambda entry: entry[0].casefold())
    page.add("", [entry for entry in words if _holds(command.text, *entry)])
    facts: Rows = [(key, fact.label) for key, fact in profile.facts.items()]
    page.add("Facts that `mark` records", [row for row in facts if _holds(command.text, *row)])
    return page


def rules(desk: "Desk", command: Command) -> Page:
    return rules_page(desk.center.name, desk.board.profile, command.text)


PAGES = {"contacts": contacts, "glossary": glossary, "rules": rules}
