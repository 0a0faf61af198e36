"""The [screen] and [keys] tables of center.toml."""

from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import BaseModel, ConfigDict, Field

from console.center import Center
from console.errors import FileProblems
from console.service.backups import BackupSettings
from console.text import clean, did_you_mean
from screens.session.actions import ACTIONS, key_name
from screens.themes import THEMES

# The rest edit the line, belong to an exercise (F9 to F12), or are lost in terminals.
FREE_KEYS = (
    *(f"f{number}" for number in range(1, 9)),
    *(f"ctrl+{letter}" for letter in "fglnopqrtvx"),
    "pageup",
    "pagedown",
    "insert",
    "escape",
    "ctrl+up",
    "ctrl+down",
    *(f"shift+{arrow}" for arrow in ("up", "down", "left", "right")),
)
_GO_AHEAD_KEYS = ("ctrl+g", "ctrl+x", "ctrl+l", "ctrl+n", *FREE_KEYS)  # the first that is free


class _ScreenTable(BaseModel):
    model_config = ConfigDict(extra="forbid")
    theme: str = ""
    lock_after_minutes: float = Field(0, ge=0, allow_inf_nan=False)


@dataclass(frozen=True, slots=True)
class ScreenSettings:
    """A center's choice of theme and keys."""

    theme: str  # empty for the one that suits the terminal
    actions: Mapping[str, str]  # each key's action
    lock_after_s: float = 0  # without a key; 0 is never

    @property
    def go_ahead_key(self) -> str:
        """The key that confirms a drastic line. It is no action, as no typed word may do that."""
        return next(key for key in _GO_AHEAD_KEYS if key not in self.actions)

    def bound_key(self, action: str) -> str:
        """Return the name of the action's key, or nothing if it has none."""
        return next((key_name(key) for key, name in self.actions.items() if name == action), "")

    def key_for(self, action: str) -> str:
        """Return the key to name on screen for an action, or else the word to type."""
        return self.bound_key(action) or action


class Preferences:
    """The settings in force at this console, and the theme that it shows now."""

    def __init__(self, settings: ScreenSettings, theme: str) -> None:
        self.settings = settings
        self.theme = theme

    def adopt(self, settings: ScreenSettings) -> None:
        """Put new settings in force. The theme stays unless they name one."""
        self.settings = settings
        self.theme = settings.theme or self.theme


def read_settings(center: Center) -> ScreenSettings:
    """Return the center's screen settings. Raises `FileProblems`, naming every mistake."""
    table = center.section("screen", _ScreenTable)
    theme = table.theme
    problems = []
    if 0 < table.lock_after_minutes < 1:
        problems.append("screen.lock_after_minutes: give at least 1, or 0 for never.")
    if theme and theme not in THEMES:
        problems.append(f"screen.theme: '{theme}' is not a theme.{did_you_mean(theme, THEMES)}")
    actions: dict[str, str] = {}
    for name, key in _keys_by_action(center, problems).items():
        if key and actions.setdefault(key, name) != name:
            problems.append(
                f'keys: {actions[key]} and {name} both have {key}. Give one another key, or "".'
            )
    if problems:
        raise FileProblems(clean(f"center.toml: {problem}") for problem in problems)
    return ScreenSettings(theme, actions, table.lock_after_minutes * 60)


def check_sections(center: Center) -> None:
    """Raise `FileProblems` if a console could not run with the center's tables."""
    read_settings(center)
    center.section("backup", BackupSettings)
    if "crews" in center.settings:
        from console.service.crews.settings import CrewSettings

        center.section("crews", CrewSettings)


def _keys_by_action(center: Center, problems: list[str]) -> dict[str, str]:
    keys = {action.name: action.key for action in ACTIONS.values()}
    chosen = center.settings.get("keys", {})
    taken = {str(value).casefold() for value in chosen.values()}
    for action in ACTIONS.values():
        if action.gives_way and action.key in taken:
            keys[action.name] = ""
    for name, value in chosen.items():
        key = str(value).casefold()
        if name not in ACTIONS:
            problems.append(f"keys.{name} is not an action.{did_you_mean(name, ACTIONS)}")
        elif key not in FREE_KEYS and (key or name == "mayday"):
            problems.append(
                f"keys.{name}: '{key}' cannot be used. Choose from {', '.join(FREE_KEYS)}."
            )
        else:
            keys[name] = key
    return keys
