"""Turns the theme into stylesheet variables, and a span's roles into a style."""

import os
from pathlib import Path
from typing import ClassVar

from rich.console import Console
from rich.style import Style
from textual.screen import Screen

from screens.terminal.terminal_app import TerminalApp
from screens.themes import DARK, NO_COLOUR, SIXTEEN_COLOURS, THEME_COLOURS

ROLES = (
    *["faint", "bright", "accent", "good", "warn", "bad", "moving", "patient", "edge", "street"],
    *["heading", "key", "say", "strong", "struck", "cursor", "chosen"],
    *["alarm-bar", "warn-bar", "accent-bar", "patient-bar"],
)


def theme_for_terminal(wanted: str = "") -> str:
    """Return the theme to start in. NO_COLOR outranks the one that is wanted."""
    if os.environ.get("NO_COLOR"):
        return NO_COLOUR
    colours = Console(force_terminal=True, legacy_windows=False).color_system
    return wanted or (DARK if colours in ("truecolor", "256") else SIXTEEN_COLOURS)


class ThemedScreen(Screen[None], inherit_bindings=False):
    """Looks up the roles for all its widgets, since each lookup of a stylesheet rule is slow."""

    COMPONENT_CLASSES: ClassVar[set[str]] = {f"role--{role}" for role in ROLES}
    ALLOW_SELECT = False
    AUTO_FOCUS = ""

    def style_of(self, roles: str) -> Style:
        """Return the style of these roles, laid over one another from left to right."""
        style = Style()
        for role in roles.split():
            style += self.get_component_rich_style(f"role--{role}", partial=True)
        return style


class ThemedApp(TerminalApp, inherit_bindings=False):
    """An app that is styled by `app.tcss`, in one of the five themes."""

    CSS_PATH = Path(__file__).parents[1] / "app.tcss"

    def __init__(self, theme_name: str) -> None:
        self.theme_name = theme_name  # Textual asks for the variables as it starts
        super().__init__(ansi_color=True)
        self.add_class(f"-colours-{theme_name}", update=False)

    def get_css_variables(self) -> dict[str, str]:
        """Return Textual's variables, with the theme's colours over them."""
        return super().get_css_variables() | THEME_COLOURS[self.theme_name]

    def use_theme(self, theme_name: str) -> None:
        """Change to a theme, unless it is already in use."""
        if theme_name == self.theme_name:
            return
        self.remove_class(f"-colours-{self.theme_name}", update=False)
        self.add_class(f"-colours-{theme_name}", update=False)
        self.theme_name = theme_name
        self.refresh_css(animate=False)
