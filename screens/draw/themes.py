"""A theme gives each role a style. A span's roles are laid over one another, left to right."""

from typing import NamedTuple

from rich.style import Style


class Colours(NamedTuple):
    ground: str
    raised: str
    chosen: str
    edge: str
    faint: str
    text: str
    bright: str
    accent: str
    good: str
    warn: str
    bad: str
    moving: str
    patient: str
    alarm: str  # behind white letters


# fmt: off
_COLOURS = {
    "dark": Colours(
        "#10141b", "#1b2230", "#233149", "#364256", "#929eb2", "#d3dae6", "#ffffff",
        "#6cb6ff", "#63cf8b", "#f2bd55", "#ff7d75", "#56d4dd", "#d2a8ff", "#c4212b",
    ),
    "light": Colours(
        "#fbfaf7", "#edeae2", "#d3e3f8", "#b9b6ac", "#5d6470", "#23272e", "#000000",
        "#0a56b3", "#146c35", "#8a5200", "#b81c26", "#006a78", "#7436b8", "#c4212b",
    ),
    "high-contrast": Colours(
        "#000000", "#000000", "#00308f", "#ffffff", "#e0e0e0", "#ffffff", "#ffffff",
        "#7fd4ff", "#4dff7a", "#ffff00", "#ff9090", "#00ffff", "#ffa6ff", "#c00000",
    ),
    "16-colour": Colours(
        "black", "black", "black", "bright_black", "white", "bright_white", "bright_white",
        "bright_cyan", "bright_green", "bright_yellow", "bright_red", "bright_cyan",
        "bright_magenta", "red",
    ),
}
# fmt: on
THEMES = (*_COLOURS, "no-colour")
_TONES = ("alarm", "warn", "accent", "patient")


def _coloured(c: Colours) -> dict[str, str]:
    named = c.alarm == "red"  # the terminal's own colours, so no tint is sure to be legible
    white = "bright_white" if named else "#ffffff"
    roles = {name: getattr(c, name) for name in c._fields}
    roles |= {f"{tone}-bar": f"bold {c.ground} on {roles[tone]}" for tone in _TONES}
    roles |= {f"{tone}-edge": roles[tone] for tone in _TONES}
    return roles | {
        "": f"{c.text} on {c.ground}",
        "raised": f"on {c.raised}",
        "chosen": "bold underline" if named else f"on {c.chosen}",
        "heading": f"bold {c.accent}",
        "key": f"bold {c.accent}",
        "say": f"bold {c.moving}",
        "alarm-bar": f"bold {white} on {c.alarm}",
    }


_PLAIN = {
    **dict.fromkeys(("heading", "key", "say", "warn", "bad", "bright"), "bold"),
    **{f"{tone}-bar": "bold reverse" for tone in _TONES},
    "chosen": "reverse",
    "edge": "dim",
}
_ALWAYS = {"strong": "bold", "struck": "strike", "cursor": "reverse"}


class Theme:
    def __init__(self, name: str) -> None:
        self.name = name
        self._roles = (_coloured(_COLOURS[name]) if name in _COLOURS else _PLAIN) | _ALWAYS
        self._styles: dict[str, Style] = {}

    def style(self, roles: str) -> Style:
        if roles not in self._styles:
            words = " ".join(self._roles.get(role, "") for role in ("", *roles.split()))
            self._styles[roles] = Style.parse(words.strip() or "none")
        return self._styles[roles]
