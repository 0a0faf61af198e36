"""center.toml: the center's name and time zone, and the procedures that it follows."""

import json
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar
from zoneinfo import ZoneInfo, available_timezones

from console.center.center import SETTINGS_FILE
from console.center.findings import Findings, quoted
from console.errors import FileProblems, ToneoutError
from console.procedures.profile import Profile
from console.profiles import OVERRIDE_KEYS, load_profile, overlay_names, profile_names
from console.sheets.grid import Unreadable, decode, read_bytes
from console.text import clean, did_you_mean, nearest

MAX_BYTES = 1_000_000
SECTIONS = ("weather", "paging", "targets", "screen", "keys", "backup")
_OWN_KEYS = ("name", "profile", "timezone", "overlays", "safety_nets")
_US_ZONES = {
    "eastern est edt": "America/New_York",
    "central cst cdt": "America/Chicago",
    "mountain mst mdt": "America/Denver",
    "pacific pst pdt": "America/Los_Angeles",
}
_ZONE_MEANT = {word: zone for names, zone in _US_ZONES.items() for word in names.split()}
T = TypeVar("T")


@dataclass
class Settings:
    """Whatever could not be read is None, and is among the findings."""

    name: str = ""
    zone: ZoneInfo | None = None
    profile: Profile | None = None
    sections: dict[str, Any] = field(default_factory=dict)


def find_zone(name: str) -> ZoneInfo:
    """The zone of that name. `EST` is refused: it would be an hour out all summer."""
    if meant := _ZONE_MEANT.get(name.casefold().partition(" ")[0]):
        raise ToneoutError(f"{quoted(name)} does not name a region's clock. Did you mean {meant}?")
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        zones = sorted(available_timezones())
    city = name.casefold().replace(" ", "_").rpartition("/")[2]
    near = next((zone for zone in zones if zone.casefold().endswith(f"/{city}")), "")
    near = near or nearest(name, zones, cutoff=70)
    cure = f"Did you mean {near}?" if near else "Use a name such as America/New_York."
    raise ToneoutError(f"{quoted(clean(name))} is not a time zone. {cure}")


def local_zone_name() -> str:
    """This computer's time zone, to offer as the center's. Empty if it cannot be told."""
    from tzlocal import get_localzone_name

    try:
        return find_zone(get_localzone_name() or "").key
    except (ToneoutError, LookupError, ValueError, OSError):
        return ""


def read_settings(path: Path, findings: Findings) -> Settings:
    if (data := _parse(path, findings)) is None:
        return Settings()

    def take(key: str, kind: type[T], example: str, default: T | None = None) -> T | None:
        value = data.get(key, default)
        if isinstance(value, kind) and (not isinstance(value, str) or value.strip()):
            return value
        fault = "is missing" if value in (None, "") else "has the wrong kind of value"
        findings.problem(f"{SETTINGS_FILE}, {key}", f"{fault}. Write it like {key} = {example}")
        return None

    valid = (*_OWN_KEYS, *SECTIONS, *OVERRIDE_KEYS)
    for key in data:
        if key not in valid:
            where = f"{SETTINGS_FILE}, {key[:60]}"
            findings.problem(where, f"is not a setting.{did_you_mean(key, valid)}")
    settings = Settings(
        clean(take("name", str, '"Millbrook Dispatch"', path.parent.resolve().name) or "").strip()
    )
    for section in SECTIONS:
        if isinstance(data.get(section), dict):
            settings.sections[section] = data[section]
        elif section in data:
            findings.problem(
                f"{SETTINGS_FILE}, {section}", f"should be a table, headed [{section}]."
            )
    if zone := take("timezone", str, '"America/New_York"'):
        try:
            settings.zone = find_zone(zone.strip())
        except ToneoutError as error:
            findings.problem(f"{SETTINGS_FILE}, timezone", str(error))
    overlays = take("overlays", list, json.dumps(overlay_names()), []) or []
    safety_nets = take("safety_nets", bool, "false", True)
    if profile := take("profile", str, " or ".join(f'"{name}"' for name in profile_names())):
        try:
            settings.profile = load_profile(
                profile.strip(),
                overlays=tuple(str(overlay).strip() for overlay in overlays),
                overrides={key: data[key] for key in OVERRIDE_KEYS if key in data},
                safety_nets=safety_nets is not False,
                origin=SETTINGS_FILE,
                folder=path.parent,
            )
        except FileProblems as error:
            findings.problems += map(clean, error.problems)
    return settings


def _parse(path: Path, findings: Findings) -> dict[str, Any] | None:
    text = ""
    try:
        text = decode(read_bytes(path, MAX_BYTES)).replace("\r\n", "\n").replace("\r", "\n")
        return tomllib.loads(text.replace("\u00a0", " "))  # as pasted from a web page
    except Unreadable as error:
        findings.problem(SETTINGS_FILE, str(error))
    except (ValueError, RecursionError) as error:
        if "\u201c" in text or "\u201d" in text:
            cure = 'Use straight quotation marks ("), not the curly ones of a word processor.'
        elif "\\" in text and ("scape" in str(error) or "hex" in str(error)):
            cure = "Put a path with backslashes in single quotation marks: 'D:\\Backups'"
        else:
            cure = 'Each setting is given once, as key = "text", key = 6 or key = true.'
        findings.problem(SETTINGS_FILE, f"{str(error)[:200]}. {cure}")
    return None
