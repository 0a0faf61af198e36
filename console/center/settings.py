"""center.toml: the center's name and time zone, and the procedures that it follows."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from console.center.loaded_center import SETTINGS_FILE
from console.center.time_zones import find_zone
from console.errors import FileProblems, ToneoutError
from console.plugins import PluginGroup, plugin_names
from console.procedures.profile import Profile
from console.profiles import (
    OVERRIDE_KEYS,
    AssembledProfile,
    assemble_profile,
    overlay_names,
    profile_names,
)
from console.profiles.toml_text import parse_toml
from console.sheets.findings import FileFindings
from console.sheets.grid import UnreadableFile, decode, read_bytes
from console.text import clean, did_you_mean

MAX_BYTES = 1_000_000
# The tables of center.toml. There is also one for each link.
SECTIONS = (
    "audio",
    "crews",
    "targets",
    "screen",
    "keys",
    "backup",
    "retention",
    "neris",
    "aliases",
    "low_units",
    "columns",
    "unit_types",
)
_OWN_LINKS = ("paging", "weather")

_OWN_KEYS = ("name", "profile", "timezone", "overlays", "safety_nets", "database")
_MAX_KEY_SHOWN = 60
_MAX_ERROR_SHOWN = 200
_CURLY_QUOTES = "\u201c\u201d"
_NO_BREAK_SPACE = "\u00a0"  # as pasted from a web page

Value = TypeVar("Value")


@dataclass
class CenterSettings:
    """What center.toml says. Whatever could not be read is None, and is among the findings."""

    name: str = ""
    zone: ZoneInfo | None = None
    profile: Profile | None = None
    sections: dict[str, Any] = field(default_factory=dict)  # left for their features to check
    tolerated_problems: tuple[str, ...] = ()  # what was left out of the profile, and why


def read_center_settings(
    path: Path, findings: FileFindings, *, from_another_workstation: bool = False
) -> CenterSettings:
    """Return as much of center.toml as can be read. What is wrong goes to `findings`.

    A file `from_another_workstation` may have tables for links that are installed only there.
    """
    values = _parse(path, findings)
    if values is None:
        return CenterSettings()
    reader = _SettingsReader(values, path.parent, findings)
    absent_links = reader.set_aside_unknown_tables() if from_another_workstation else {}
    reader.report_unknown_keys()
    reader.check_database()
    settings = CenterSettings(
        name=reader.read_name(), sections=reader.read_sections(), zone=reader.read_zone()
    )
    settings.sections |= absent_links
    if assembled := reader.read_profile():
        settings.profile = assembled.profile
        settings.tolerated_problems = assembled.tolerated_problems
    return settings


class _SettingsReader:
    """Takes each setting from the parsed file, and reports those that are wrong."""

    def __init__(self, values: dict[str, Any], folder: Path, findings: FileFindings) -> None:
        self._values = values
        self._folder = folder
        self._findings = findings

    def report_unknown_keys(self) -> None:
        for key in self._other_keys():
            links = _link_names()
            if key not in links:
                hint = did_you_mean(key, [*_OWN_KEYS, *links, *SECTIONS, *OVERRIDE_KEYS])
                self._problem(key[:_MAX_KEY_SHOWN], f"is not a setting.{hint}")

    def set_aside_unknown_tables(self) -> dict[str, Any]:
        unknown = [key for key in self._other_keys() if key not in _link_names()]
        tables = [key for key in unknown if isinstance(self._values[key], dict)]
        return {key: self._values.pop(key) for key in tables}

    def check_database(self) -> None:
        if self._values.get("database", "") != "":
            self._take("database", str, example='"postgresql://USER@HOST/NAME"')

    def _other_keys(self) -> list[str]:
        """Return the keys that can only be links. Finding the installed links takes a while."""
        return [key for key in self._values if key not in (*_OWN_KEYS, *SECTIONS, *OVERRIDE_KEYS)]

    def read_name(self) -> str:
        folder_name = self._folder.resolve().name
        name = self._take("name", str, example='"Millbrook Dispatch"', default=folder_name)
        return clean(name or "").strip()

    def read_sections(self) -> dict[str, Any]:
        sections = {}
        links = [key for key in self._other_keys() if key in _link_names()]
        for name in (*links, *SECTIONS):
            if isinstance(self._values.get(name), dict):
                sections[name] = self._values[name]
            elif name in self._values:
                self._problem(name, f"should be a table, headed [{name}].")
        return sections

    def read_zone(self) -> ZoneInfo | None:
        name = self._take("timezone", str, example='"America/New_York"')
        if name is None:
            return None
        try:
            return find_zone(name.strip())
        except ToneoutError as error:
            self._problem("timezone", str(error))
            return None

    def read_profile(self) -> AssembledProfile | None:
        overlays = self._take("overlays", list, example=json.dumps(overlay_names()), default=[])
        safety_nets = self._take("safety_nets", bool, example="false", default=True)
        shipped_names = " or ".join(f'"{name}"' for name in profile_names())
        name = self._take("profile", str, example=shipped_names)
        if name is None:
            return None
        try:
            return assemble_profile(
                name.strip(),
                overlays=[str(overlay).strip() for overlay in overlays or []],
                overrides={key: self._values[key] for key in OVERRIDE_KEYS if key in self._values},
                safety_nets=safety_nets is not False,
                origin=SETTINGS_FILE,
                folder=self._folder,
            )
        except FileProblems as error:
            self._findings.problems += [clean(problem) for problem in error.problems]
            return None

    def _take(
        self, key: str, kind: type[Value], *, example: str, default: Value | None = None
    ) -> Value | None:
        """Return a setting of the right kind. Any other is reported, and gives None."""
        value = self._values.get(key, default)
        is_blank = isinstance(value, str) and not value.strip()
        if isinstance(value, kind) and not is_blank:
            return value
        fault = "is missing" if value in (None, "") else "has the wrong kind of value"
        self._problem(key, f"{fault}. Write it like {key} = {example}")
        return None

    def _problem(self, key: str, what: str) -> None:
        self._findings.problem(f"{SETTINGS_FILE}, {key}", what)


def _parse(path: Path, findings: FileFindings) -> dict[str, Any] | None:
    try:
        text = decode(read_bytes(path, MAX_BYTES))
    except UnreadableFile as error:
        findings.problem(SETTINGS_FILE, str(error))
        return None
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace(_NO_BREAK_SPACE, " ")
    try:
        return parse_toml(text)
    except ValueError as error:
        reason = str(error)
        cure = _cure_for_syntax(text, reason)
        findings.problem(SETTINGS_FILE, f"{reason[:_MAX_ERROR_SHOWN]}. {cure}")
        return None


def _cure_for_syntax(text: str, reason: str) -> str:
    if any(mark in text for mark in _CURLY_QUOTES):
        return 'Use straight quotation marks ("), not the curly ones of a word processor.'
    is_bad_escape = "escape" in reason.lower() or "hex" in reason
    if is_bad_escape and "\\" in text:
        return "Put a path with backslashes in single quotation marks: 'D:\\Backups'"
    return 'Each setting is given once, as key = "text", key = 6 or key = true.'


def _link_names() -> list[str]:
    """Ours count even if a broken install has lost them, so that the desk opens and says so."""
    return sorted({*_OWN_LINKS, *plugin_names(PluginGroup.LINKS)})
