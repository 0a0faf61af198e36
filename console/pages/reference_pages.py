"""Pages to look things up in: contacts, types, the glossary, and the procedures in force."""

from console.language.command import Command
from console.pages.page import Page, Rows, mentions_all
from console.pages.rules_page import rules_page
from console.pages.sources import PageSource, PageWriter


def contacts(desk: PageSource, command: Command) -> Page:
    """Return the contacts that match the command's words, by role and then by name."""
    known = sorted(desk.board.contacts().values(), key=lambda contact: (contact.role, contact.name))
    rows: Rows = [(each.key, each.name, each.phone, each.role, each.note) for each in known]
    page = Page("Contacts")
    page.add("", _matching(command.text, rows), "Type as", "Name", "Number", "Role", "")
    return page


def types(desk: PageSource, command: Command) -> Page:
    """Return the incident types that match the command's words, each with its aliases."""
    roster = desk.board.roster
    rows: Rows = []
    for code, kind in roster.types.items():
        aliases = [alias for alias, meant in roster.type_aliases.items() if meant == code]
        rows.append((code, kind.name, str(kind.usual_priority), ", ".join(aliases)))
    page = Page("Incident types")
    page.add("", _matching(command.text, rows), "Type as", "Name", "Priority", "Also")
    return page


def glossary(desk: PageSource, command: Command) -> Page:
    """Return the profile's terms and facts that match the command's words."""
    profile = desk.board.profile
    terms: Rows = [
        (term, profile.glossary[term]) for term in sorted(profile.glossary, key=str.casefold)
    ]
    facts: Rows = [(name, fact.label) for name, fact in profile.facts.items()]
    page = Page(f"Glossary: {profile.title}")
    page.add("", _matching(command.text, terms))
    page.add("Facts that `mark` records", _matching(command.text, facts))
    return page


def rules(desk: PageSource, command: Command) -> Page:
    """Return the procedures in force, or those that match the command's words."""
    return rules_page(desk.center.name, desk.board.profile, command.text)


def _matching(search: str, rows: Rows) -> Rows:
    return [row for row in rows if mentions_all(search, *row)]


PAGES: dict[str, PageWriter] = {
    "contacts": contacts,
    "types": types,
    "glossary": glossary,
    "rules": rules,
}
