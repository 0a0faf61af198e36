"""Reads a center's folder whole. Either all of it passes, or every problem is listed."""

from dataclasses import replace
from pathlib import Path

from console.center import layouts
from console.center.areas import read_areas
from console.center.center import SETTINGS_FILE, Center
from console.center.checks import check_center, check_file_names
from console.center.contacts import read_contacts, read_stations
from console.center.findings import Findings, listed
from console.center.incident_types import can_be_filled, read_types, respelled
from console.center.references import Known
from console.center.rows import Table
from console.center.runcards import read_cards
from console.center.settings import read_settings
from console.center.streets import read_places
from console.center.tables import read_table
from console.center.unit_names import UnitFinder, UnitTypes
from console.center.units import read_units
from console.errors import FileProblems
from console.geo.gazetteer import Gazetteer
from console.model.roster import Area, Roster
from console.procedures.profile import Profile
from console.text import clean


def load_center(folder: Path) -> Center:
    findings, files = Findings(), _files(folder)
    path = next((file for file in files if file.name.lower() == SETTINGS_FILE), None)
    if path is None:
        cure = "`toneout init DIR --profile NAME` writes one, or name another folder with --center."
        if misnamed := [f.name for f in files if f.name.lower().startswith(f"{SETTINGS_FILE}.t")]:
            cure = f"Rename {misnamed[0]}."
        raise FileProblems([clean(f"{folder} has no {SETTINGS_FILE}. {cure}")])
    settings = read_settings(path, findings)
    tables = {layout.name: read_table(layout, files, findings) for layout in layouts.LAYOUTS}
    roster, places = _read_tables(tables, settings.profile)
    findings.raise_problems()
    assert settings.zone and settings.profile  # or there was a problem
    check_file_names(files, findings)
    check_center(roster, settings.profile, tables, findings)
    return Center(
        settings.name,
        settings.zone,
        settings.profile,
        roster,
        places,
        folder,
        settings.sections,
        tuple(listed(findings.warnings)),
    )


def _files(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except FileNotFoundError:
        what = "does not exist. `toneout init DIR --profile NAME` sets up a center."
    except NotADirectoryError:
        what = f"is a file. Name the folder that holds {SETTINGS_FILE}."
    except OSError as error:
        what = f"cannot be read ({error.strerror}). Check its name and its permissions."
    raise FileProblems([clean(f"{folder} {what}")])


def _read_tables(tables: dict[str, Table], profile: Profile | None) -> tuple[Roster, Gazetteer]:
    known, boxes = Known("station"), Known("box")
    stations, station_contacts = read_stations(tables["stations"], known)
    beneath = [*(profile.default_contacts().values() if profile else ()), *station_contacts]
    contacts = read_contacts(tables["contacts"], beneath)

    table = tables["units"]
    if not table.rows and not table.broken:
        what = "lists no units" if table.headings else "is missing or empty"
        table.findings.problem(
            table.file,
            f"{what}. Under the headings unit,name,type,station add a row for each unit, "
            "such as E1,Engine 1,Engine,1",
        )
    spellings = UnitTypes(row["type"] for row in table.rows)
    units = read_units(table, spellings, known, stations)
    finder = UnitFinder(units.values(), table.file, complete=bool(units))

    if tables["types"].rows:
        kinds = read_types(tables["types"], spellings, can_be_filled(units.values(), profile))
    else:
        own = profile.default_types() if profile and not tables["types"].broken else ()
        kinds = respelled(own, spellings)

    areas = read_areas(tables["areas"], boxes, known, stations, finder, contacts, profile)
    boxes.home = tables["areas"].file if areas else ""
    cards, transfers = read_cards(tables["runcards"], boxes, finder, kinds or None)
    towns = {box: area.municipality for box, area in areas.items()}
    places = read_places(tables["streets"], tables["premises"], boxes, towns)
    for box in boxes.all():  # with no areas table, the other tables name the boxes
        area = areas.setdefault(box, Area(box))
        if more := transfers.get(box):
            areas[box] = replace(area, transfers=tuple(dict.fromkeys([*area.transfers, *more])))
    return Roster(units, kinds, areas, cards, contacts), places
