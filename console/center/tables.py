"""Finds the file that holds each of a center's tables, and points out files that are not read."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from functools import partial
from pathlib import Path

from console.center import layouts
from console.center.box_columns import read_box_columns
from console.center.box_sheets import read_box_sheets
from console.center.column_contents import station_ids
from console.center.service_groups import take_service_subheadings
from console.center.unit_grid import read_unit_grid
from console.sheets.findings import FileFindings
from console.sheets.grid import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, Grid
from console.sheets.headings import TableLayout
from console.sheets.table import SheetTable
from console.sheets.table_reader import ShapeReader, read_table_file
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
_TABLE_WITH_WORD = {
    "apparatus": layouts.UNITS,
    "fleet": layouts.UNITS,
    "phone": layouts.CONTACTS,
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

    def __iter__(self) -> Iterator[SheetTable]:
        return (getattr(self, table.name) for table in fields(self))


def read_tables(
    files: list[Path],
    findings: FileFindings,
    settled: Mapping[str, Mapping[str, str]],
    main_sheet_only: Collection[Path] = (),
    own_unit_types: Collection[str] = (),
) -> CenterTables:
    """Read every table from among a folder's files. `settled` is what `[columns]` says.

    Of the workbooks in `main_sheet_only`, a sheet with fewer known columns is left out.
    """

    def read(layout: TableLayout, other_shape: ShapeReader | None = None) -> SheetTable:
        layout = replace(
            layout,
            settled=settled.get(layout.name, {}),
            skips_lesser_sheets=any(path in main_sheet_only for path in files_of(layout, files)),
        )
        return read_table(layout, files, findings, other_shape)

    units = read(layouts.UNITS, partial(read_unit_grid, own_types=own_unit_types))
    # Of several columns of numbers, the station is the one that the units refer to.
    known_stations = station_ids({row["station"] for row in units.rows})
    station_contents = {**layouts.STATIONS.contents, "station": known_stations}
    types = read(layouts.TYPES)
    take_service_subheadings(types)
    areas = read(layouts.AREAS)
    run_cards = read(layouts.RUN_CARDS, _read_cards_without_a_box_column)
    if run_cards.broken and "type" in run_cards.columns and "box" not in run_cards.columns:
        cure = "If these cards are the same in every box, they are the types table: name it types."
        findings.problem(run_cards.file_name, f"has a row for each kind of call. {cure}")
    return CenterTables(
        units=units,
        types=types,
        areas=areas,
        run_cards=run_cards,
        streets=read(layouts.STREETS),
        premises=read(layouts.PREMISES),
        contacts=read(layouts.CONTACTS),
        stations=read(replace(layouts.STATIONS, contents=station_contents)),
    )


def _read_cards_without_a_box_column(
    layout: TableLayout, grids: list[Grid], file_name: str, findings: FileFindings
) -> SheetTable | None:
    by_column = read_box_columns(layout, grids, file_name, findings)
    return by_column or read_box_sheets(layout, grids, file_name, findings)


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


def read_table(
    layout: TableLayout,
    files: list[Path],
    findings: FileFindings,
    other_shape: ShapeReader | None = None,
) -> SheetTable:
    """Read one table. A blank template gives way to a file that is filled in."""
    paths = files_of(layout, files)
    tables = [read_table_file(layout, path, findings, other_shape) for path in paths]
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
    return next((layout for word, layout in _TABLE_WITH_WORD.items() if word in stem), None)
