"""Warnings about a center that loads, but may not do what its supervisor expects."""

from difflib import get_close_matches

from console.center.run_cards import ANY_TYPE, FIRST_ALARM
from console.center.tables import CenterTables
from console.center.unit_types import fillable_types
from console.model.apparatus import usual_types
from console.model.roster import Roster, Service, TypeFlag, Unit, usual_kind
from console.procedures.profile import Profile
from console.sheets.findings import FileFindings
from console.text import spoken_list, squeeze

_MAX_NAMES_LISTED = 10
_CLOSE_TYPE_RATIO = 0.8
# Words in a type's name that call for a flag, without which its safety clocks never start.
_FLAG_HINTS = {
    TypeFlag.STRUCTURE_FIRE: (
        "structurefire",
        "buildingfire",
        "housefire",
        "dwellingfire",
        "barnfire",
    ),
    TypeFlag.RESCUE: ("entrapment", "entrapped"),
    TypeFlag.LIFE_THREAT: ("cardiacarrest",),
    TypeFlag.HAZMAT: ("hazmat", "hazardousmaterial"),
    TypeFlag.BOMB_THREAT: ("bombthreat",),
    TypeFlag.ACTIVE_SHOOTER: ("activeshooter",),
}


def warn_of_likely_mistakes(
    roster: Roster, profile: Profile, tables: CenterTables, findings: FileFindings
) -> None:
    """Add the warnings that show only when the tables and the profile are seen together."""
    _check_crews(roster, tables.units.whole_file, findings)
    _check_unit_types(roster, tables.units.whole_file, findings)
    _check_cards_are_followed(roster, profile, tables.run_cards.whole_file, findings)
    _check_agency(roster, profile, tables.units.whole_file, findings)
    _check_units_are_due(roster, tables.units.whole_file, findings)
    _check_boxes_have_an_order(roster, tables, findings)
    if tables.types.rows:
        _check_type_flags(roster, tables.types.whole_file, findings)
        _check_types_have_a_response(roster, tables.types.whole_file, findings)
    else:
        _check_default_types(roster, profile, findings)
    _check_contacts(roster, profile, tables.contacts.whole_file, findings)


def _check_agency(roster: Roster, profile: Profile, file_name: str, findings: FileFindings) -> None:
    """A mistyped agency would silently turn off the rules that are for its units."""
    units = roster.units.values()
    known = {squeeze(unit.company) for unit in units} | {squeeze(unit.station) for unit in units}
    for name in profile.policy.agency:
        if squeeze(name) not in known:
            fault = f"no unit has the company or station '{name}', which policy.agency names."
            findings.warn(file_name, fault)


def _check_crews(roster: Roster, file_name: str, findings: FileFindings) -> None:
    crews: dict[str, list[Unit]] = {}
    for unit in roster.units.values():
        if unit.crew:
            crews.setdefault(unit.crew, []).append(unit)
    for crew, members in crews.items():
        names = _short_list([unit.id for unit in members])
        stations = {unit.station for unit in members}
        if len(members) == 1:
            findings.warn(file_name, f"only {names} has the crew '{crew}', so it shares with none.")
        elif len(stations) > 1:
            findings.warn(
                file_name,
                f"the crew '{crew}' is shared across stations by {names}: "
                "sending one leaves the others with no crew. It names a crew, not its size.",
            )


def _check_unit_types(roster: Roster, file_name: str, findings: FileFindings) -> None:
    """A unit whose type is `Eng` is never recommended where a response asks for an Engine."""
    needed = {squeeze(unit_type): unit_type for unit_type in _needed_unit_types(roster)}
    example_units = {unit.type: unit.id for unit in roster.units.values()}
    for unit_type, unit_id in example_units.items():
        if squeeze(unit_type) in needed or findings.flooded:
            continue
        if meant := _type_probably_meant(squeeze(unit_type), needed):
            findings.warn(
                file_name,
                f"no response asks for {unit_id}'s type '{unit_type}'. Did you mean {meant}? "
                f'If so, put "{unit_type}" = "{meant}" under [unit_types] in center.toml.',
            )


def _check_cards_are_followed(
    roster: Roster, profile: Profile, file_name: str, findings: FileFindings
) -> None:
    """A first alarm sends the types that its response asks for, and passes over any other."""
    passed_over: dict[str, list[str]] = {}  # by unit type: where a card names such a unit
    for card in roster.cards:
        kinds = [roster.types[card.type]] if card.type in roster.types else roster.types.values()
        if card.alarm != FIRST_ALARM or not all(kind.response for kind in kinds):
            continue
        asked_for = {needed for kind in kinds for _, needed in kind.response}
        for unit in map(roster.units.__getitem__, card.units):
            if fillable_types([unit], profile).keys().isdisjoint(map(squeeze, asked_for)):
                where = f"{unit.id} for {card.type or 'any call'} in box {card.box}"
                passed_over.setdefault(unit.type, []).append(where)
    for unit_type, places in passed_over.items():
        findings.warn(
            file_name,
            f"names {_short_list(places)}, but the response asks for no {unit_type}, so a first "
            "alarm passes it over. Add it to the response in types.csv, or say under [unit_types] "
            "in center.toml which type it is.",
        )


def _needed_unit_types(roster: Roster) -> list[str]:
    needed = []
    for incident_type in roster.types.values():
        needed += [unit_type for _, unit_type in incident_type.response]
    return needed


def _type_probably_meant(key: str, needed: dict[str, str]) -> str | None:
    """Return a needed type that ends this one or starts with it, or else one spelled much alike."""
    for needed_key, unit_type in needed.items():
        is_kin = usual_kind(key) == usual_kind(needed_key) and not usual_types(key)
        if is_kin and key.endswith(needed_key):
            return unit_type
        if needed_key.startswith(key) and " " not in unit_type:
            return unit_type
        if is_kin and key.startswith(needed_key):  # as `Engine (reserve)` does
            return unit_type
    if close := get_close_matches(key, needed, n=1, cutoff=_CLOSE_TYPE_RATIO):
        return needed[close[0]]
    return None


def _check_units_are_due(roster: Roster, file_name: str, findings: FileFindings) -> None:
    """A fire or EMS unit that no box calls for is recommended only as a last resort."""
    due_stations = {station for area in roster.areas.values() for station in area.stations}
    on_a_card = {unit_id for card in roster.cards for unit_id in card.units}
    crews = [unit for unit in roster.units.values() if unit.service != Service.POLICE]
    never_due = [
        unit.id
        for unit in crews
        if unit.station not in due_stations and unit.id not in on_a_card and not unit.mutual_aid
    ]
    if due_stations and never_due:
        names = _short_list(never_due)
        findings.warn(
            file_name, f"no station order or run card includes {names}. Check the station."
        )


def _check_boxes_have_an_order(
    roster: Roster, tables: CenterTables, findings: FileFindings
) -> None:
    with_a_card = {card.box for card in roster.cards if card.alarm == FIRST_ALARM}
    without_a_card = [area for area in roster.areas.values() if area.box not in with_a_card]
    with_nothing = [area.box for area in without_a_card if not area.stations]
    with_stations_only = [area.box for area in without_a_card if area.stations]
    if with_nothing:
        findings.warn(
            tables.areas.whole_file,
            f"no run card and no station order for box {_short_list(with_nothing)}. Add either.",
        )
    if with_a_card and with_stations_only:
        findings.warn(
            tables.run_cards.whole_file,
            f"no run card for box {_short_list(with_stations_only)}, so the station order applies.",
        )


def _check_type_flags(roster: Roster, file_name: str, findings: FileFindings) -> None:
    unflagged = [entry for entry in roster.types.values() if not entry.flags]
    for entry in unflagged:
        for flag, hints in _FLAG_HINTS.items():
            if any(hint in squeeze(entry.name) for hint in hints):
                findings.warn(
                    file_name, f"{entry.code} ({entry.name}) has no safety flags. Add {flag}?"
                )
    if len(unflagged) == len(roster.types):
        findings.warn(file_name, "no type has flags, so the rules that depend on them never apply.")


def _check_types_have_a_response(roster: Roster, file_name: str, findings: FileFindings) -> None:
    with_a_card = {card.type for card in roster.cards}
    if ANY_TYPE in with_a_card:
        return
    with_nothing = [
        incident_type.code
        for incident_type in roster.types.values()
        if not incident_type.response and incident_type.code not in with_a_card
    ]
    if with_nothing:
        codes = _short_list(with_nothing)
        findings.warn(
            file_name, f"no response and no run card for {codes}: one engine or ambulance goes."
        )


def _check_default_types(roster: Roster, profile: Profile, findings: FileFindings) -> None:
    fillable = fillable_types(roster.units.values(), profile)
    needed = sorted(set(_needed_unit_types(roster)))
    missing = [unit_type for unit_type in needed if squeeze(unit_type) not in fillable]
    if missing:
        findings.warn(
            "types.csv",
            f"the profile's incident types apply, and they ask for {_short_list(missing)}, "
            "which no unit has as its type. List your own types, or change the units' types.",
        )


def _check_contacts(
    roster: Roster, profile: Profile, file_name: str, findings: FileFindings
) -> None:
    """A checklist that says to phone somebody needs a number to show."""
    reachable = set()
    for contact in roster.contacts.values():
        if contact.phone:
            reachable.add(contact.key)
            reachable.add(contact.role)
    for name, titles in _rule_titles_by_contact(profile).items():
        if name in reachable:
            continue
        rules = _short_list(sorted(titles))
        findings.warn(
            file_name,
            f"no phone number for {name}, which is needed by {rules}. "
            f"Add a row with the {_row_to_add(roster, name)}.",
        )


def _rule_titles_by_contact(profile: Profile) -> dict[str, set[str]]:
    """Return each key or role that a checklist says to phone, with the rules' quoted titles."""
    titles: dict[str, set[str]] = {}
    for rule in profile.rules.values():
        if not rule.enabled or "never" in rule.when:
            continue
        for step in rule.steps.values():
            for name in step.contacts:
                titles.setdefault(name, set()).add(f"'{rule.title}'")
    return titles


def _row_to_add(roster: Roster, name: str) -> str:
    if name in roster.contacts:
        return f"key {name}"
    for contact in roster.contacts.values():
        if contact.role == name:
            return f"key {contact.key}"
    return f"key or role {name}"


def _short_list(names: list[str]) -> str:
    hidden = len(names) - _MAX_NAMES_LISTED
    if hidden > 0:
        names = [*names[:_MAX_NAMES_LISTED], f"{hidden} more"]
    return spoken_list(names)
