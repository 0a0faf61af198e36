"""Reads a center's folder whole. Either all of it passes, or every problem is listed."""

from dataclasses import replace
from pathlib import Path

from console.center.aliases import read_codes, read_type_aliases
from console.center.areas import read_areas
from console.center.contacts import read_contacts
from console.center.id_register import IdRegister
from console.center.incident_types import read_incident_types, respell_incident_types
from console.center.loaded_center import SETTINGS_FILE, Center
from console.center.low_levels import read_low_levels
from console.center.run_cards import read_run_cards
from console.center.settings import read_center_settings
from console.center.stations import read_stations
from console.center.streets import read_places
from console.center.tables import CenterTables, read_tables, warn_of_unread_files
from console.center.unit_names import UnitFinder
from console.center.unit_types import UnitTypeSpellings, fillable_types
from console.center.units import read_units
from console.center.warning_checks import warn_of_likely_mistakes
from console.errors import FileProblems
from console.geo.gazetteer import Gazetteer
from console.model.roster import Area, IncidentType, Roster, Unit
from console.procedures.profile import Profile
from console.sheets.findings import FileFindings, shortened_list
from console.sheets.table import SheetTable
from console.text import clean


def load_center(folder: Path, *, from_another_workstation: bool = False) -> Center:
    """Return the center that a folder describes. Raises `FileProblems` with all that is wrong.

    Files `from_another_workstation` may set up links that are not installed on this one.
    """
    findings = FileFindings()
    files = _list_files(folder)
    settings = read_center_settings(
        _find_settings_file(folder, files),
        findings,
        from_another_workstation=from_another_workstation,
    )
    tables = read_tables(files, findings)
    roster, places = _build_roster_and_places(tables, settings.profile)
    roster = replace(roster, codes=read_codes(settings.sections.get("aliases", {}), findings))
    low_units = settings.sections.get("low_units", {})
    roster = replace(roster, low_levels=read_low_levels(low_units, roster.units.values(), findings))
    if findings.problems:
        raise FileProblems(shortened_list([*settings.tolerated_problems, *findings.problems]))
    assert settings.zone and settings.profile  # or there would have been a problem

    warn_of_unread_files(files, findings)
    warn_of_likely_mistakes(roster, settings.profile, tables, findings)
    warnings = shortened_list([*settings.tolerated_problems, *findings.warnings])
    return Center(
        name=settings.name,
        zone=settings.zone,
        profile=settings.profile,
        roster=roster,
        places=places,
        folder=folder,
        settings=settings.sections,
        warnings=tuple(warnings),
        tolerated_problems=settings.tolerated_problems,
    )


def _list_files(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except FileNotFoundError:
        fault = "does not exist. `toneout init DIR --profile NAME` sets up a center."
    except NotADirectoryError:
        fault = f"is a file. Name the folder that holds {SETTINGS_FILE}."
    except OSError as error:
        fault = f"cannot be read ({error.strerror}). Check its name and its permissions."
    raise FileProblems([clean(f"{folder} {fault}")])


def _find_settings_file(folder: Path, files: list[Path]) -> Path:
    for path in files:
        if path.name.lower() == SETTINGS_FILE:
            return path
    cure = "`toneout init DIR --profile NAME` writes one, or name another folder with --center."
    for path in files:
        if path.name.lower().startswith(f"{SETTINGS_FILE}.t"):  # an editor added .txt or .toml
            cure = f"Rename {path.name}."
            break
    raise FileProblems([clean(f"{folder} has no {SETTINGS_FILE}. {cure}")])


def _build_roster_and_places(
    tables: CenterTables, profile: Profile | None
) -> tuple[Roster, Gazetteer]:
    """Read each table after those that it refers to. `profile` is None if it has a problem."""
    stations = read_stations(tables.stations)
    profile_contacts = profile.default_contacts() if profile else {}
    contacts = read_contacts(tables.contacts, [*profile_contacts.values(), *stations.contacts])

    spellings = UnitTypeSpellings(row["type"] for row in tables.units.rows)
    units = read_units(tables.units, spellings, stations)
    finder = UnitFinder(units.values(), tables.units.file_name)
    incident_types = _own_or_default_types(tables.types, spellings, units, profile)

    boxes = IdRegister("box")
    areas = read_areas(
        tables.areas,
        boxes=boxes,
        stations=stations,
        finder=finder,
        contacts=contacts,
        profile=profile,
    )
    if areas:
        boxes.close(tables.areas.file_name)
    cards, transfers = read_run_cards(tables.run_cards, boxes, finder, incident_types)
    towns = {box: area.municipality for box, area in areas.items()}
    places = read_places(tables.streets, tables.premises, boxes, towns)

    roster = Roster(
        units=units,
        types=incident_types,
        areas=_area_for_every_box(boxes, areas, transfers),
        cards=cards,
        contacts=contacts,
        type_aliases=read_type_aliases(tables.types, incident_types, profile),
    )
    return roster, places


def _own_or_default_types(
    table: SheetTable, spellings: UnitTypeSpellings, units: dict[str, Unit], profile: Profile | None
) -> dict[str, IncidentType]:
    """A center that lists no incident types has the profile's."""
    if table.rows:
        return read_incident_types(table, spellings, fillable_types(units.values(), profile))
    if profile is None or table.broken:
        return {}
    return respell_incident_types(profile.default_types(), spellings)


def _area_for_every_box(
    boxes: IdRegister, areas: dict[str, Area], card_transfers: dict[str, list[str]]
) -> dict[str, Area]:
    """Add the run cards' transfer lists. With no areas table, the other tables name the boxes."""
    complete = {}
    for box in boxes.ids():
        area = areas.get(box, Area(box))
        if more_transfers := card_transfers.get(box):
            transfers = dict.fromkeys([*area.transfers, *more_transfers])
            area = replace(area, transfers=tuple(transfers))
        complete[box] = area
    return complete
