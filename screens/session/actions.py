"""The one table of the console's own actions. Keys, footer, help, palette and reference read it."""

import re
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Action:
    """Something that the console does itself, by a key or by a typed word."""

    name: str  # the typed command, and its name in the [keys] table
    key: str
    label: str  # in the footer; none: it is not there
    help: str
    usage: str = ""
    bare: bool = False  # the desk has a command of this name, which takes any line with more on it
    gives_way: bool = False  # it does without its key if a center has given that to another action
    only_with: str = ""  # a pattern for the rest of the line. Any other line is left to the desk.

    @property
    def synopsis(self) -> str:
        """The action as it is typed, with its arguments."""
        return f"{self.name} {self.usage}".strip()


_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
CALL_TO_REPORT = r"#[\d-]+|\d{1,3}"  # four digits alone are a year
MONTH_NAME = "|".join([*_MONTH_NAMES, *(name[:3] for name in _MONTH_NAMES)])
_RECENT = r"last|(last|this) +(month|year)|today|yesterday"
_WHEN = rf"({_RECENT}|({MONTH_NAME})( +\d{{4}})?|\d{{4}}(-\d+){{0,2}})"
INITIALS_TO_REVIEW = rf"(?!({MONTH_NAME}|of|on|at|is)\b)[a-z]{{2,3}}"  # `report mk` is a review
_KIND_OF_REPORT = rf"misses|review( +\S+)?|{INITIALS_TO_REVIEW}"
_TABLE = (
    Action("help", "f1", "Help", "How to work the desk, or all about one command", "[WORD]"),
    Action("form", "f2", "New call", "Enter a call in a form; again, go to a second draft"),
    Action("prompts", "f3", "Prompts", "Open the most urgent prompt; again, the next one"),
    Action("accept", "f4", "", "Run the correction or the next step that is offered"),
    Action("prealert", "f5", "Pre-alert", "Pre-alert the call that is waiting for it", bare=True),
    Action("read", "f6", "Read", "Read a new call, a comment or a message, the worst first"),
    Action("snooze", "f7", "", "Silence the open prompt for a short while", bare=True),
    Action("mayday", "f8", "MAYDAY", "Raise a Mayday and log it, from anywhere", bare=True),
    Action("stoptones", "ctrl+x", "", "Stop the transmitter, and all that waits", gives_way=True),
    Action("above", "pageup", "", "Select the incident above, or turn a page back"),
    Action("below", "pagedown", "", "Select the incident below, or turn a page on"),
    Action("select", "", "", "Select an incident. Its number alone does too: #12", "#N"),
    Action("worst", "ctrl+up", "", "Select the worst call that is waiting", gives_way=True),
    Action(
        "queue", "ctrl+l", "Queue", "Show only the calls, or go back", bare=True, gives_way=True
    ),
    Action("alerts", "ctrl+n", "", "List every alert, the worst first", gives_way=True),
    Action("focus", "shift+right", "", "Choose a pane to scroll: the next, or by name", "[PANE]"),
    Action("scrollup", "shift+up", "", "Scroll the chosen pane, or the open page, up"),
    Action("scrolldown", "shift+down", "", "Scroll the chosen pane, or the open page, down"),
    Action("back", "escape", "", "Park the prompt (twice: all), or close what is open"),
    Action("palette", "ctrl+p", "Find", "Find any action or command"),
    Action("units", "ctrl+t", "", "List every unit with its status"),
    Action("print", "ctrl+o", "", "Save the open page, or else the board, to print", "[FILE]"),
    Action(
        "report",
        "",
        "",
        "Open this month's report, another period's, a call's, or a review",
        "[WHEN|#N|misses|review AB]",
        only_with=rf"({CALL_TO_REPORT})( +release)?|{_WHEN}|({_KIND_OF_REPORT})( +{_WHEN})?|",
    ),
    Action("theme", "", "", "Change the colours: the next theme, or one by name", "[NAME]"),
    Action("bell", "", "", "Test the four bells"),
    Action(
        "reload",
        "",
        "",
        "Show what changed in the center's files; then apply it",
        "[apply [anyway]]",
    ),
    Action("lock", "ctrl+f", "", "Lock the console, if the center has accounts", gives_way=True),
    Action("quit", "ctrl+q", "Quit", "Leave the console, after asking"),
)
ACTIONS = {action.name: action for action in _TABLE}

EDITING = (
    ("Enter", "Do what the line under the input says"),
    ("Tab, Shift+Tab", "Complete a command, unit, type or place; again, the next choice"),
    ("Up, Down", "Earlier lines; on an open page, in a form or in a list of prompts, move"),
    ("Left, Right", "Move by a letter, or with Ctrl by a word"),
    ("Home, End", "Go to the start or the end; so do Ctrl+A and Ctrl+E"),
    ("Ctrl+W, Ctrl+K", "Cut the word before the cursor, or all after it"),
    ("Ctrl+U, Ctrl+Y", "Cut the whole line; put back what was cut"),
)
_CALL_ALONE = re.compile(r"#[Tt]?\d+")  # with a letter, a call that is not yet stored
_NAMES = {"pageup": "PgUp", "pagedown": "PgDn", "escape": "Esc"}


def key_name(key: str) -> str:
    """Return a key's name as it is printed on the keyboard."""
    return _NAMES.get(key) or key.title()


def typed_action(line: str) -> tuple[Action, str] | None:
    """Return the action that a line names, if it names one, and the rest of the line."""
    word, _, rest = line.strip().partition(" ")
    if _CALL_ALONE.fullmatch(word) and not rest:
        return ACTIONS["select"], word
    action = ACTIONS.get("help" if word == "?" else word.casefold())
    if action is None or (rest and not action.usage):
        return None
    if action.only_with and not re.fullmatch(action.only_with, rest.strip().casefold()):
        return None
    return action, rest.strip()


def reads_as_speech(line: str) -> bool:
    """Return whether a line that starts with an action's name is more likely something heard.

    `help needed` and `focus on side C` are. `theme no-colour` is not.
    """
    found = typed_action(line)
    if found is None or "#" in line:
        return False
    action, rest = found
    most_words = 0 if action.name == "help" else len(action.usage.split())
    return len(rest.split()) > most_words
