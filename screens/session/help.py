"""The help page and the desk card, made from the tables that the keys and the parser use."""

from collections.abc import Sequence

from console.desk.director import Control
from console.errors import Refused
from console.language.verbs import VERBS
from console.model.roster import Roster
from console.pages.page import Page
from console.text import did_you_mean
from screens.session.actions import ACTIONS, EDITING, key_name
from screens.session.settings import Settings

Rows = list[tuple[str, ...]]


def call_rows(roster: Roster) -> Rows:
    """A whole call, with a unit and a type that this center has."""
    first = next(iter(roster.units.values()))
    unit = first.id.lower()
    kinds = sorted(roster.types.values(), key=lambda kind: "structure-fire" not in kind.flags)
    return [
        (f"new {kinds[0].code.lower()} 123 lyndon ave", "Enter a call: its type, then where it is"),
        ("disp", "Send the recommended units; read the script aloud"),
        (f"resp {unit} 4", f"{first.name} is responding, with a crew of 4"),
        (f"onscene {unit}", "It has arrived. A unit needs no incident number"),
        (f"cmd {unit}", "It has command"),
        ("note smoke from the eaves", "A comment on the selected incident"),
        ("allavail", "Everyone is available, and the call closes"),
        ("undo", "Take back your last command"),
        (f"onscene {unit} @17:12", "A late entry, with its true time"),
    ]


def prompt_rows(settings: Settings) -> Rows:
    key = settings.key_for
    return [
        ("y, n or 1, 2, 3", "Then Enter, to answer the step on screen. Or skip"),
        ("any command", "Still works, and is never taken for an answer"),
        ("=a second engine", "Start with = if an answer looks like a command"),
        (key("back"), f"Park it, with its answers kept. It returns; {key('prompts')} opens it now"),
    ]


def action_rows(settings: Settings) -> Rows:
    keys = {name: key_name(key) for key, name in settings.actions.items()}
    return [(keys.get(a.name, ""), f"{a.name} {a.usage}".strip(), a.help) for a in ACTIONS.values()]


def verb_rows() -> dict[str, Rows]:
    groups: dict[str, Rows] = {}
    for verb in VERBS.values():
        also = f" (also {', '.join(verb.aliases)})" if verb.aliases else ""
        groups.setdefault(verb.group, []).append((verb.synopsis, f"{verb.help}{also}"))
    return groups


def help_page(
    settings: Settings, roster: Roster, controls: Sequence[Control], words: str = ""
) -> Page:
    page, key = Page(f"Help: {words}" if words else "Help"), settings.key_for
    opening = (
        "Type what you hear, then press Enter. The line under the input says what Enter will do, "
        f"and Tab finishes a word. {key('mayday')} raises a Mayday from anywhere."
    )
    page.add("", [(opening,)])
    page.add("A call from start to finish", call_rows(roster))
    page.add("When a timer falls due, a prompt opens", prompt_rows(settings))
    page.add("This exercise", [(key_name(c.key), c.command, c.help) for c in controls])
    page.add("Keys, and the words that do the same", action_rows(settings))
    page.add("Typing", [*EDITING])
    radio = "The radio's own words work too: Engine 50-1 is responding with 4."
    page.add(
        "Commands",
        [(f"[Brackets] are optional. With no #N, it is the selected incident. {radio}",)],
    )
    for group, rows in verb_rows().items():
        page.add(group, rows)
    if words:
        for section in page.sections:
            section.rows = [r for r in section.rows if words.casefold() in " ".join(r).casefold()]
        page.sections = [section for section in page.sections if section.rows]
        if not page.sections:
            raise Refused(f"The help has nothing on '{words[:40]}'.{did_you_mean(words, VERBS)}")
    return page
