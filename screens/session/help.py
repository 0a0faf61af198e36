"""The help page and the desk card, made from the tables that the keys and the parser use."""

from collections.abc import Mapping, Sequence

from console.desk.director import Control
from console.errors import Refused
from console.language.verbs import VERBS
from console.model.roster import Roster, TypeFlag
from console.pages.page import Page
from console.procedures.profile import FactDefinition
from console.text import did_you_mean
from screens.session.actions import ACTIONS, EDITING, key_name
from screens.session.settings import ScreenSettings

Rows = list[tuple[str, ...]]

_FACTS_HEADING = "The facts that `mark` records"


def call_rows(roster: Roster) -> Rows:
    """Return the lines of a whole call, with a unit and a type that this center has."""
    first = next(iter(roster.units.values()))
    unit = first.id.lower()
    kinds = sorted(
        roster.types.values(), key=lambda kind: TypeFlag.STRUCTURE_FIRE not in kind.flags
    )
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


def prompt_rows(settings: ScreenSettings) -> Rows:
    """Return the ways to deal with an open prompt."""
    key = settings.key_for
    return [
        ("y, n or 1, 2, 3", "Then Enter, to answer the step on screen. Or skip"),
        ("any command", "Still works, and is never taken for an answer"),
        ("=a second engine", "Start with = if an answer looks like a command"),
        (key("back"), f"Park it, with its answers kept. It returns; {key('prompts')} opens it now"),
        (
            key_name(settings.go_ahead_key),
            "Take an emergency that you are watching; confirm a drastic line",
        ),
    ]


def action_rows(settings: ScreenSettings) -> Rows:
    """Return each action's key, its typed form, and what it does."""
    return [
        (settings.bound_key(action.name), action.synopsis, action.help)
        for action in ACTIONS.values()
    ]


def verb_rows() -> dict[str, Rows]:
    """Return each of the desk's commands and what it does, by group."""
    groups: dict[str, Rows] = {}
    for verb in VERBS.values():
        also = f" (also {', '.join(verb.aliases)})" if verb.aliases else ""
        groups.setdefault(verb.group, []).append((verb.synopsis, f"{verb.help}{also}"))
    return groups


def fact_rows(facts: Mapping[str, FactDefinition]) -> Rows:
    """Return the line that records each fact, but for those that have a command of their own."""
    rows: Rows = []
    for name, fact in sorted(facts.items()):
        if not fact.verb:
            unit = " UNIT" if fact.per_unit else ""
            rows.append((f"mark {name}{unit}", fact.label))
    return rows


def help_page(
    settings: ScreenSettings,
    roster: Roster,
    controls: Sequence[Control],
    facts: Mapping[str, FactDefinition],
    words: str = "",
) -> Page:
    """Return the whole help, or only its rows that hold `words`."""
    page = Page(f"Help: {words}" if words else "Help")
    opening = (
        "Type what you hear, then press Enter. The line under the input says what Enter will do, "
        f"and Tab finishes a word. {settings.key_for('mayday')} raises a Mayday from anywhere."
    )
    about_commands = (
        "[Brackets] are optional. With no #N, it is the call that the input line shows. "
        "The radio's own words work too: Engine 50-1 is responding with 4."
    )
    page.add("", [(opening,)])
    page.add("A call from start to finish", call_rows(roster))
    page.add("When a timer falls due, a prompt opens", prompt_rows(settings))
    page.add("This exercise", [(key_name(each.key), each.command, each.help) for each in controls])
    page.add("Keys, and the words that do the same", action_rows(settings))
    page.add("Typing", [*EDITING])
    page.add("Commands", [(about_commands,)])
    for group, rows in verb_rows().items():
        page.add(group, rows)
    if words:
        page.add(_FACTS_HEADING, fact_rows(facts))
        _keep_rows_with(page, words)
    return page


def _keep_rows_with(page: Page, words: str) -> None:
    wanted = words.casefold()
    for section in page.sections:
        section.rows = [row for row in section.rows if wanted in " ".join(row).casefold()]
    page.sections = [section for section in page.sections if section.rows]
    if not page.sections:
        raise Refused(f"The help has nothing on '{words[:40]}'.{did_you_mean(words, VERBS)}")
