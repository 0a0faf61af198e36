"""Warnings about a center that loads, but may not do what its supervisor expects."""

from difflib import get_close_matches
from pathlib import Path

from console.center.findings import Findings
from console.center.incident_types import can_be_filled
from console.center.layouts import LAYOUTS
from console.center.rows import Table
from console.center.tables import files_of
from console.model.roster import Roster, Unit
from console.procedures.profile import Profile
from console.text import spoken_list, squeeze

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".numbers")
_OTHER_NAMES = {"boxes": "areas", "incidenttypes": "types", "calltypes": "types"}
_OTHER_NAMES |= {"hospitals": "contacts", "agencies": "stations"}
# Words in a type's name that call for a flag, without which its safety clocks never start.
_FLAG_HINTS = {
    "structure-fire": ("structurefire", "buildingfire", "housefire", "dwellingfire", "barnfire"),
    "rescue": ("entrapment", "entrapped"),
    "life-threat": ("cardiacarrest",),
    "hazmat": ("hazmat", "hazardousmaterial"),
    "bomb-threat": ("bombthreat",),
    "active-shooter": ("activeshooter",),
}


def check_file_names(files: list[Path], findings: Findings) -> None:
    """A table saved as `area.csv` or `Run cards 2024.xlsx` would be passed over in silence."""
    read = {path for layout in LAYOUTS for path in files_of(layout, files)}
    for path in files:
        if path in read or path.suffix.lower() not in _TABLE_SUFFIXES or path.name[0] in "~.":
            continue
        stem = squeeze(path.stem)
        starts = (layout.name for layout in LAYOUTS if stem.startswith(layout.name[:-1]))
        if table := _OTHER_NAMES.get(stem) or next(starts, ""):
            findings.warn(
                path.name, f"is not read. Its rows belong in {table}.csv or {table}.xlsx."
            )


def check_center(
    roster: Roster, profile: Profile, tables: dict[str, Table], findings: Findings
) -> None:
    _check_crews(roster, tables["units"].file, findings)
    _check_unit_types(roster, tables["units"].file, findings)
    _check_stations(roster, tables["units"].file, findings)
    _check_areas(roster, tables["areas"].file, tables["runcards"].file, findings)
    if tables["types"].rows:
        _check_types(roster, tables["types"].file, findings)
    else:
        _check_default_types(roster, profile, findings)
    _check_contacts(roster, profile, tables["contacts"].file, findings)


def _check_crews(roster: Roster, file: str, findings: Findings) -> None:
    crews: dict[str, list[Unit]] = {}
    for unit in roster.units.values():
        if unit.crew:
            crews.setdefault(unit.crew, []).append(unit)
    for crew, members in crews.items():
        if len(members) == 1:
            findings.warn(
                file, f"only {members[0].id} has the crew '{crew}', so it shares with none."
            )
        elif len({unit.station for unit in members}) > 1:
            findings.warn(
                file,
                f"the crew '{crew}' is shared across stations by {_some([u.id for u in members])}: "
                "sending one leaves the others with no crew. It names a crew, not its size.",
            )


def _check_unit_types(roster: Roster, file: str, findings: Findings) -> None:
    """A unit whose type is `Eng` is never recommended where a response asks for an Engine."""
    needed = {squeeze(need): need for kind in roster.types.values() for _, need in kind.response}
    for unit_type, unit in {unit.type: unit for unit in roster.units.values()}.items():
        key = squeeze(unit_type)
        if key in needed or findings.flooded:
            continue
        longer = [other for other in needed if other.startswith(key) and " " not in needed[other]]
        if near := longer or get_close_matches(key, needed, n=1, cutoff=0.8):
            meant = needed[near[0]]
            findings.warn(
                file, f"no response asks for {unit.id}'s type '{unit_type}'. Did you mean {meant}?"
            )


def _check_stations(roster: Roster, file: str, findings: Findings) -> None:
    """A unit that no box calls for is recommended only when all others have run out."""
    stations = {station for area in roster.areas.values() for station in area.stations}
    carded = {unit for card in roster.cards for unit in card.units}
    never_due = [
        unit.id
        for unit in roster.units.values()
        if unit.station not in stations and unit.id not in carded and not unit.mutual_aid
    ]
    if stations and never_due:
        findings.warn(
            file, f"no station order or run card includes {_some(never_due)}. Check the station."
        )


def _check_areas(roster: Roster, areas: str, cards: str, findings: Findings) -> None:
    carded = {card.box for card in roster.cards if card.alarm == 1}
    bare = [area for area in roster.areas.values() if area.box not in carded]
    if boxes := [area.box for area in bare if not area.stations]:
        findings.warn(
            areas, f"no run card and no station order for box {_some(boxes)}. Add either."
        )
    if carded and (boxes := [area.box for area in bare if area.stations]):
        findings.warn(cards, f"no run card for box {_some(boxes)}, so the station order applies.")


def _check_types(roster: Roster, file: str, findings: Findings) -> None:
    for kind in roster.types.values():
        for flag, hints in _FLAG_HINTS.items():
            if not kind.flags and any(hint in squeeze(kind.name) for hint in hints):
                findings.warn(file, f"{kind.code} ({kind.name}) has no safety flags. Add {flag}?")
    if not any(kind.flags for kind in roster.types.values()):
        findings.warn(file, "no type has flags, so the rules that depend on them never apply.")
    carded = {card.type for card in roster.cards}
    bare = [k.code for k in roster.types.values() if not k.response and k.code not in carded]
    if bare and "" not in carded:
        findings.warn(
            file, f"no response and no run card for {_some(bare)}: one engine or ambulance goes."
        )


def _check_default_types(roster: Roster, profile: Profile, findings: Findings) -> None:
    needed = {need for kind in roster.types.values() for _, need in kind.response}
    able = can_be_filled(roster.units.values(), profile)
    if missing := sorted(need for need in needed if squeeze(need) not in able):
        findings.warn(
            "types.csv",
            f"the profile's incident types apply, and they ask for {_some(missing)}, "
            "which no unit has as its type. List your own types, or change the units' types.",
        )


def _check_contacts(roster: Roster, profile: Profile, file: str, findings: Findings) -> None:
    """A checklist that says to phone somebody needs a number to show."""
    reachable = {word for c in roster.contacts.values() if c.phone for word in (c.key, c.role)}
    wanted: dict[str, list[str]] = {}
    for rule in profile.rules.values():
        if rule.enabled and "never" not in rule.when:
            for name in (name for step in rule.steps.values() for name in step.contacts):
                wanted.setdefault(name, []).append(f"'{rule.title}'")
    for name, titles in wanted.items():
        if name not in reachable:
            by_role = (c.key for c in roster.contacts.values() if c.role == name)
            key = name if name in roster.contacts else next(by_role, "")
            findings.warn(
                file,
                f"no phone number for {name}, which is needed by {_some(sorted(set(titles)))}. "
                f"Add a row with the {f'key {key}' if key else f'key or role {name}'}.",
            )


def _some(names: list[str]) -> str:
    return spoken_list(names if len(names) <= 10 else [*names[:10], f"{len(names) - 10} more"])
