"""Reads a center's folder whole. Either all of it passes, or every problem is listed."""

from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path

from console.center.aliases import read_codes, read_type_aliases
from console.center.areas import read_areas
from console.center.contacts import read_contacts
from console.center.id_register import IdRegister
from console.center.incident_types import (
    read_incident_types,
    respell_incident_types,
    unit_types_asked_for,
)
from console.center.loaded_center import SETTINGS_FILE, Center, means_to_transmit
from console.center.low_levels import read_low_levels
from console.center.map_files import read_map_source
from console.center.pagers import PAGERS, read_pagers, warn_of_unpaged_units
from console.center.read_back import describe_tables
from console.center.run_cards import read_run_cards
from console.center.settings import read_center_settings
from console.center.settled_readings import (
    COLUMNS,
    UNIT_TYPES,
    read_settled_columns,
    read_unit_type_meanings,
)
from console.center.sound_tables import PRONUNCIATIONS, TONES, read_pronunciations, read_tone_table
from console.center.stations import read_stations
from console.center.street_cache import StreetCache
from console.center.streets import read_places
from console.center.tables import CenterTables, read_table, read_tables, warn_of_unread_files
from console.center.unit_names import UnitFinder
from console.center.unit_types import UnitTypeSpellings, fillable_types
from console.center.units import read_units, written_type
from console.center.unread_columns import warn_of_unread_places
from console.center.warning_checks import warn_of_likely_mistakes
from console.errors import FileProblems
from console.geo.gazetteer import Gazetteer
from console.geo.stored.source import MapSource
from console.model.roster import Area, IncidentType, Roster, Unit
from console.procedures.profile import Profile
from console.sheets.findings import FileFindings, shortened_list
from console.sheets.table import SheetTable
from console.text import clean


def load_center(
    folder: Path, *, from_another_workstation: bool = False, home: Path | None = None
) -> Center:
    """Return the center that a folder describes. Raises `FileProblems` with all that is wrong.

    Files `from_another_workstation` may set up links that are not installed on this one. Their
    imported map is looked for in `home`, which is the center's folder here, if it has one.
    """
    files = _list_files(folder)
    load = partial(_load, folder, files, from_another_workstation, home)
    try:
        return load(main_sheet_only=[])
    except FileProblems as refusal:
        # A workbook's lesser sheet may be an old copy or a scrap, which must not close the desk.
        problems = refusal.problems
        workbooks = [path for path in files if _faults_a_sheet_of(path, problems)]
        if not workbooks:
            raise
        try:
            center = load(main_sheet_only=workbooks)
        except FileProblems:
            raise refusal from None
    left_out = [
        f"{path.name}: only its fullest sheet is read, until what follows is mended."
        for path in workbooks
    ]
    return replace(center, warnings=(*left_out, *problems, *center.warnings))


def _faults_a_sheet_of(workbook: Path, problems: Iterable[str]) -> bool:
    return any(problem.startswith(f"{workbook.name}, sheet ") for problem in problems)


def _load(
    folder: Path,
    files: list[Path],
    from_another_workstation: bool,
    home: Path | None,
    *,
    main_sheet_only: list[Path],
) -> Center:
    findings = FileFindings()
    settings = read_center_settings(
        _find_settings_file(folder, files),
        findings,
        from_another_workstation=from_another_workstation,
    )
    settled_columns = read_settled_columns(settings.sections.get(COLUMNS, {}), findings)
    map_source = read_map_source(files, home or folder, findings)
    map_digest = map_source.digest if map_source else ""
    cache = None if main_sheet_only else StreetCache.for_center(files, settled_columns, map_digest)
    already_checked = cache.found if cache else None
    already_read = cache.table_files if cache and already_checked else []
    unread = [path for path in files if path not in already_read]
    meanings = read_unit_type_meanings(settings.sections.get(UNIT_TYPES, {}), findings)
    with cache.showing_progress() if cache else nullcontext():
        tables = read_tables(unread, findings, settled_columns, main_sheet_only, meanings)
        roster, places = _build_roster_and_places(
            tables, settings.profile, map_source, meanings, cache
        )
    roster = replace(roster, codes=read_codes(settings.sections.get("aliases", {}), findings))
    low_units = settings.sections.get("low_units", {})
    roster = replace(roster, low_levels=read_low_levels(low_units, roster, findings))
    if findings.problems:
        if not tables.units.rows:  # they may be in a file under another name
            warn_of_unread_files(files, FileFindings(warnings=findings.problems))
        raise FileProblems(shortened_list([*settings.tolerated_problems, *findings.problems]))
    assert settings.zone and settings.profile  # or there would have been a problem

    warn_of_unread_files(files, findings)
    warn_of_likely_mistakes(roster, settings.profile, tables, findings)
    pager_findings = FileFindings(warnings=findings.warnings)
    pager_table = read_table(PAGERS, files, pager_findings)
    pagers = read_pagers(pager_table, roster)
    warn_of_unpaged_units(pagers, roster, findings)
    sound_findings = FileFindings(warnings=findings.warnings)
    is_on_the_air = means_to_transmit(settings.sections)
    tone_table = read_table(TONES, files, sound_findings)
    tones = read_tone_table(tone_table, roster, settings.profile, is_used=is_on_the_air)
    pronunciation_table = read_table(PRONUNCIATIONS, files, sound_findings)
    pronunciations = read_pronunciations(pronunciation_table)
    tolerated_problems = (
        *settings.tolerated_problems,
        *pager_findings.problems,
        *sound_findings.problems,
    )
    read_back = describe_tables([*tables, pager_table, tone_table, pronunciation_table])
    read_back += already_checked.read_back if already_checked else []
    warnings = shortened_list([*tolerated_problems, *findings.warnings])
    return Center(
        name=settings.name,
        zone=settings.zone,
        profile=settings.profile,
        roster=roster,
        places=places,
        kept_streets=cache.path if cache and cache.found else None,
        folder=folder,
        settings=settings.sections,
        warnings=tuple(warnings),
        read_back=tuple(read_back),
        tolerated_problems=tolerated_problems,
        pagers=pagers,
        tones=tones,
        pronunciations=pronunciations,
    )


def _list_files(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except FileNotFoundError:
        fault = (
            "does not exist. `toneout init DIR --profile NAME` sets up a center, "
            "and --center DIR names one that is elsewhere."
        )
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
    tables: CenterTables,
    profile: Profile | None,
    map_source: MapSource | None,
    unit_type_meanings: dict[str, str],
    street_cache: StreetCache | None,
) -> tuple[Roster, Gazetteer]:
    """Read each table after those that it refers to. `profile` is None if it has a problem."""
    stations = read_stations(tables.stations)
    profile_contacts = profile.default_contacts() if profile else {}
    contacts = read_contacts(tables.contacts, [*profile_contacts.values(), *stations.contacts])

    spellings = UnitTypeSpellings(
        map(written_type, tables.units.rows),
        asked_for=unit_types_asked_for(tables.types, profile),
        meanings=unit_type_meanings,
    )
    units, out_of_service = read_units(tables.units, spellings, stations)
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
    type_aliases = read_type_aliases(tables.types, incident_types, profile)
    cards, transfers = read_run_cards(tables.run_cards, boxes, finder, incident_types, type_aliases)
    towns = {box: area.municipality for box, area in areas.items()}
    warn_of_unread_places(tables.streets, towns)
    warn_of_unread_places(tables.premises, towns)
    places = read_places(tables.streets, tables.premises, boxes, towns, map_source, street_cache)

    roster = Roster(
        units=units,
        out_of_service=out_of_service,
        types=incident_types,
        areas=_area_for_every_box(boxes, areas, transfers),
        cards=cards,
        contacts=contacts,
        type_aliases=type_aliases,
        unit_type_aliases=spellings.renamed,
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
