"""Finds the file that holds each of a center's tables, and points out files that are not read."""

from dataclasses import dataclass
from pathlib import Path

from console.center import layouts
from console.sheets.findings import FileFindings
from console.sheets.grid import TEXT_SUFFIXES, WORKBOOK_SUFFIXES
from console.sheets.headings import TableLayout
from console.sheets.table import SheetTable
from console.sheets.table_reader import read_table_file
from console.text import spoken_list, squeeze

_READABLE_SUFFIXES = TEXT_SUFFIXES + WORKBOOK_SUFFIXES
_SPREADSHEET_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".numbers")
_LOCK_OR_HIDDEN_PREFIXES = ("~", ".")
_TABLE_MEANT_BY = {
    "boxes": layouts.AREAS,
    "incidenttypes": layouts.TYPES,
    "calltypes": layouts.TYPES,
    "hospitals": layouts.CONTACTS,
    "agencies": layouts.STATIONS,
}


@dataclass(frozen=True)
class CenterTables:
    """The tables of a center's folder. One that has no file has no rows."""

    units: SheetTable
    types: SheetTable
    areas: SheetTable
    run_cards: SheetTable
    streets: SheetTable
    premises: SheetTable
    contacts: SheetTable
    stations: SheetTable


def read_tables(files: list[Path], findings: FileFindings) -> CenterTables:
    """Read every table from among a folder's files."""
    return CenterTables(
        units=_read_table(layouts.UNITS, files, findings),
        types=_read_table(layouts.TYPES, files, findings),
        areas=_read_table(layouts.AREAS, files, findings),
        run_cards=_read_table(layouts.RUN_CARDS, files, findings),
        streets=_read_table(layouts.STREETS, files, findings),
        premises=_read_table(layouts.PREMISES, files, findings),
        contacts=_read_table(layouts.CONTACTS, files, findings),
        stations=_read_table(layouts.STATIONS, files, findings),
    )


def files_of(layout: TableLayout, files: list[Path]) -> list[Path]:
    """Return the files that are named for a table: `runcards.csv`, but also `Run Cards.XLSX`."""
    return [path for path in files if _is_named_for(layout, path)]


def warn_of_unread_files(files: list[Path], findings: FileFindings) -> None:
    """Point out a table saved under a name that is not read, such as `Run cards 2024.xlsx`."""
    for path in files:
        if path.suffix.lower() not in _SPREADSHEET_SUFFIXES:
            continue
        if path.name.startswith(_LOCK_OR_HIDDEN_PREFIXES):
            continue
        if any(_is_named_for(layout, path) for layout in layouts.LAYOUTS):
            continue
        if meant := _table_meant_by(path):
            cure = f"Its rows belong in {meant.name}.csv or {meant.name}.xlsx."
            findings.warn(path.name, f"is not read. {cure}")


def _read_table(layout: TableLayout, files: list[Path], findings: FileFindings) -> SheetTable:
    """Read one table. A blank template gives way to a file that is filled in."""
    tables = [read_table_file(layout, path, findings) for path in files_of(layout, files)]
    filled = [table for table in tables if table.rows or table.broken]
    if len(filled) > 1:
        names = spoken_list(table.file_name for table in filled)
        findings.problem(names, "each holds the same table. Keep one, and move the other away.")
        return SheetTable(filled[0].file_name, findings, broken=True)
    if filled:
        return filled[0]
    if tables:
        return tables[0]
    return SheetTable(f"{layout.name}.csv", findings)


def _is_named_for(layout: TableLayout, path: Path) -> bool:
    if path.name.startswith(_LOCK_OR_HIDDEN_PREFIXES) or not path.suffix:
        return False
    if any(suffix.lower() not in _READABLE_SUFFIXES for suffix in path.suffixes):
        return False
    stem = path.name.partition(".")[0]
    return squeeze(stem) == layout.name


def _table_meant_by(path: Path) -> TableLayout | None:
    stem = squeeze(path.stem)
    if stem in _TABLE_MEANT_BY:
        return _TABLE_MEANT_BY[stem]
    for layout in layouts.LAYOUTS:
        singular = layout.name.removesuffix("s")
        if stem.startswith(singular):
            return layout
    return None
