"""Reads a spreadsheet of points, such as a CSV file from OpenAddresses."""

import csv
import io
import re
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path

import numpy as np
import shapely

from console.center.map_import.dialogue import Dialogue, ImportRefused, Role
from console.center.map_import.projection import projected_table
from console.center.map_import.table import ShapeKind, SourceTable, share, tidy_column, with_values
from console.sheets.grid import WORKBOOK_SUFFIXES, UnreadableFile, decode, read_grids

_BEFORE = r"^(?:point|gps|geo|coord|wgs84)?"
_AFTER = r"(?:coord.*|dd)?$"
_HEADINGS = {
    Role.X: _BEFORE + "(?:x|lon|long|lng|longitude|east|easting)" + _AFTER,
    Role.Y: _BEFORE + "(?:y|lat|latitude|north|northing)" + _AFTER,
}
_MEANINGS = {Role.X: "the longitude, or x", Role.Y: "the latitude, or y"}
_NUMBER = re.compile(r"[-+\u2212]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d{1,2})?")
_AS_PYTHON_WRITES = str.maketrans(",\u2212", ".-")
_WELL_KNOWN_TEXT = re.compile(r"(?:MULTI)?(?:POINT|LINESTRING|POLYGON)[ ZM]*\(", re.IGNORECASE)
_DELIMITERS = ",;\t|"
_ROWS_SEARCHED = 20
_MOST = 0.8


def read_point_sheet(path: Path, dialogue: Dialogue) -> SourceTable:
    """Return a spreadsheet's rows, placed by two columns of coordinates or by one of shapes."""
    raw_columns = _raw_columns(path)
    row_count = max(map(len, raw_columns.values()), default=0)
    columns = with_values({name: tidy_column(cells) for name, cells in raw_columns.items()})
    if not columns:
        raise ImportRefused(f"{path.name} has no rows.")
    table = SourceTable(path.stem, ShapeKind.POINTS, [()] * row_count, columns)
    drawn = [name for name in columns if share(table.sample(name), _WELL_KNOWN_TEXT.match) > _MOST]
    if drawn and Role.X not in dialogue.fields:
        used = drawn[:1]
        geometries = shapely.from_wkt(np.array(raw_columns[used[0]], object), on_invalid="ignore")
    else:
        used = [_coordinate_column(table, role, dialogue) for role in (Role.X, Role.Y)]
        xs, ys = (_numbers(columns[name]) for name in used)
        geometries = np.where(np.isnan(xs + ys), None, shapely.points(np.nan_to_num([xs, ys]).T))
    dialogue.chose("Position", used)
    others = {name: values for name, values in columns.items() if name not in used}
    return projected_table(path.stem, geometries, others, "", dialogue)


def _raw_columns(path: Path) -> dict[str, Sequence[str]]:
    """Return the cells under each heading. A title above the headings is passed over."""
    try:
        rows = _rows(path)
    except UnreadableFile as error:
        raise ImportRefused(f"{path.name}: {error}") from None
    widths = [sum(1 for cell in row if cell.strip()) for row in rows[:_ROWS_SEARCHED]]
    first = next(
        (index for index, width in enumerate(widths) if width >= max(widths) / 2 and width > 1), 0
    )
    headings = tidy_column(rows[first]) if rows else []
    body = [row for row in rows[first + 1 :] if any(row)]
    columns: dict[str, Sequence[str]] = {}
    for index, cells in enumerate(zip_longest(*body, fillvalue="")):
        heading = headings[index] if index < len(headings) else ""
        columns[heading if heading and heading not in columns else f"column{index + 1}"] = cells
    return columns


def _rows(path: Path) -> list[list[str]]:
    """Text is read here, since a county's addresses are more than a center's table may hold."""
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        return max((grid.rows() for grid in read_grids(path)), key=len, default=[])
    text = decode(path.read_bytes())
    opening = text[:100_000].splitlines()[:_ROWS_SEARCHED]
    delimiter = max(_DELIMITERS, key=lambda mark: _steady_count(opening, mark))
    try:
        return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True))
    except csv.Error as error:
        raise UnreadableFile(f"cannot be divided into cells ({error}).") from None


def _steady_count(lines: list[str], mark: str) -> tuple[int, int]:
    """Return how many lines have a delimiter, and how often. Decimal commas miss the headings."""
    return sum(mark in line for line in lines), sum(line.count(mark) for line in lines)


def _coordinate_column(table: SourceTable, role: Role, dialogue: Dialogue) -> str:
    if given := table.given(role, dialogue, counts=[1]):
        return given[0]
    numeric = [
        name for name in table.columns if share(table.sample(name), _NUMBER.fullmatch) > _MOST
    ]
    named = table.named(_HEADINGS[role])
    named = [name for name in named if any(map(_NUMBER.fullmatch, table.sample(name)))]
    in_degrees = [name for name in named if name in table.named("lat|lon|lng")]
    if len(in_degrees or named) == 1:
        return (in_degrees or named)[0]
    return table.ask_for(role, _MEANINGS[role], named or numeric, dialogue)


def _numbers(values: list[str]) -> "np.ndarray":
    return np.array(
        [
            float(text.translate(_AS_PYTHON_WRITES)) if _NUMBER.fullmatch(text) else np.nan
            for text in values
        ]
    )
