"""The [screen] and [keys] tables of center.toml."""

from dataclasses import dataclass

from pydantic import BaseModel, ConfigDict

from console.center import Center
from console.errors import FileProblems
from console.text import clean, did_you_mean
from screens.draw.themes import THEMES
from screens.session.actions import ACTIONS, key_name

# The rest edit the line, belong to an exercise (F9 to F12), or are lost in terminals.
FREE_KEYS = (
    *(f"f{number}" for number in range(1, 9)),
    *(f"ctrl+{letter}" for letter in "fglnopqrtvx"),
    *("pageup", "pagedown", "insert", "escape", "ctrl+up", "ctrl+down"),
)


class _Screen(BaseModel):
    model_config = ConfigDict(extra="forbid")
    theme: str = ""


@dataclass(frozen=True, slots=True)
class Settings:
    theme: str  # none: the one that suits the terminal
    actions: dict[str, str]  # by key

    def key_for(self, action: str) -> str:
        """The key to name on screen, or else the word to type."""
        return next((key_name(k) for k, name in self.actions.items() if name == action), action)


def default_keys() -> dict[str, str]:
    return {action.name: action.key for action in ACTIONS.values()}


def read_settings(center: Center) -> Settings:
    theme, keys, problems = center.section("screen", _Screen).theme, default_keys(), []
    if theme and theme not in THEMES:
        problems.append(f"screen.theme: '{theme}' is not a theme.{did_you_mean(theme, THEMES)}")
    for name, value in center.settings.get("keys", {}).items():
        key = str(value).casefold()
        if name not in ACTIONS:
            problems.append(f"keys.{name} is not an action.{did_you_mean(name, ACTIONS)}")
        elif key not in FREE_KEYS and (key or name == "mayday"):
            problems.append(
                f"keys.{name}: '{key}' cannot be used. Choose from {', '.join(FREE_KEYS)}."
            )
        else:
            keys[name] = key
    actions: dict[str, str] = {}
    for name, key in keys.items():
        if key and actions.setdefault(key, name) != name:
            problems.append(
                f'keys: {actions[key]} and {name} both have {key}. Give one another key, or "".'
            )
    if problems:
        raise FileProblems(clean(f"center.toml: {problem}") for problem in problems)
    return Settings(theme, actions)
