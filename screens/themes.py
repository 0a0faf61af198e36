"""The colours of each theme. `app.tcss` uses them as variables, such as `$ground`."""

NO_COLOUR = "no-colour"
SIXTEEN_COLOURS = "16-colour"
DARK = "dark"

_DARK = {
    "ground": "#10141b",  # behind everything
    "raised": "#1b2230",  # behind the header, the input line and the modals
    "chosen": "#233149",  # behind the selected row
    "edge": "#364256",
    "street": "#5b6a83",  # the map's lesser roads
    "faint": "#929eb2",
    "ink": "#d3dae6",
    "bright": "#ffffff",
    "accent": "#6cb6ff",
    "good": "#63cf8b",
    "warn": "#f2bd55",
    "bad": "#ff7d75",
    "moving": "#56d4dd",
    "patient": "#d2a8ff",
    "alarm": "#c4212b",  # behind the letters of an emergency
    "alarm-ink": "#ffffff",
}
_LIGHT = {
    "ground": "#fbfaf7",
    "raised": "#edeae2",
    "chosen": "#d3e3f8",
    "edge": "#b9b6ac",
    "street": "#8f949c",
    "faint": "#5d6470",
    "ink": "#23272e",
    "bright": "#000000",
    "accent": "#0a56b3",
    "good": "#146c35",
    "warn": "#8a5200",
    "bad": "#b81c26",
    "moving": "#006a78",
    "patient": "#7436b8",
    "alarm": "#c4212b",
    "alarm-ink": "#ffffff",
}
_HIGH_CONTRAST = {
    "ground": "#000000",
    "raised": "#000000",
    "chosen": "#00308f",
    "edge": "#ffffff",
    "street": "#a8a8a8",
    "faint": "#e0e0e0",
    "ink": "#ffffff",
    "bright": "#ffffff",
    "accent": "#7fd4ff",
    "good": "#4dff7a",
    "warn": "#ffff00",
    "bad": "#ff9090",
    "moving": "#00ffff",
    "patient": "#ffa6ff",
    "alarm": "#c00000",
    "alarm-ink": "#ffffff",
}
_TERMINALS_OWN = {
    "ground": "ansi_black",
    "raised": "ansi_black",
    "chosen": "ansi_black",
    "edge": "ansi_bright_black",
    "street": "ansi_bright_black",
    "faint": "ansi_white",
    "ink": "ansi_bright_white",
    "bright": "ansi_bright_white",
    "accent": "ansi_bright_cyan",
    "good": "ansi_bright_green",
    "warn": "ansi_bright_yellow",
    "bad": "ansi_bright_red",
    "moving": "ansi_bright_cyan",
    "patient": "ansi_bright_magenta",
    "alarm": "ansi_red",
    "alarm-ink": "ansi_bright_white",
}

THEME_COLOURS = {
    DARK: _DARK,
    "light": _LIGHT,
    "high-contrast": _HIGH_CONTRAST,
    SIXTEEN_COLOURS: _TERMINALS_OWN,
    NO_COLOUR: dict.fromkeys(_DARK, "ansi_default"),
}
THEMES = tuple(THEME_COLOURS)
