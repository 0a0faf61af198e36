"""Takes the secret addresses out of the table of pagers, and puts a workstation's own back in."""

import csv
import io
import re
from collections import Counter

from console.center.pagers import PAGERS
from console.center.secret_marks import (
    LEFT_OUT,
    Secrets,
    mark_for,
    name_in_mark,
    secret_name,
)
from console.center.versions.packed_file import PackedFile
from console.sheets.grid import Grid, grids_of
from console.text import squeeze

Rows = list[list[str]]

_SECRET_HEADINGS = ("address", "url", "topic", "token", "key", "password")
_EMAIL_ADDRESSES = re.compile(r"(?:[^\s@:/]+@[^\s@:/]+\s*)+")
_CELLS_THAT_NAME_A_ROW = 2  # whom it is for, and its kind


def pack_pagers(name: str, content: bytes) -> PackedFile:
    """Return the table with a mark for each address that is not an email's.

    A workbook becomes CSV, since its other sheets and its history may hold addresses too.
    Raises `UnreadableFile`.
    """
    grid = _fullest_grid(content)
    rows = grid.rows()
    marked = []
    secrets = {}
    times_named: Counter[str] = Counter()
    packed_rows = [list(row) for row in rows]
    for packed_row, columns in zip(packed_rows, _secret_columns(rows), strict=True):
        is_remark = bool(packed_row) and packed_row[0].startswith("# ")
        row_name = _name_of_row(packed_row, columns)
        for column in columns:
            cell = packed_row[column].strip()
            if is_remark:
                packed_row[column] = LEFT_OUT if column else f"# {LEFT_OUT}"
                continue
            times_named[row_name] += 1
            secret = f"{row_name}.{times_named[row_name]}"
            packed_row[column] = mark_for(secret)
            marked.append(secret)
            if not name_in_mark(cell):
                secrets[secret] = cell
    if grid.sheet:
        return PackedFile(f"{name}.csv", _as_csv(packed_rows), marked, secrets)
    if not marked and packed_rows == rows:
        return PackedFile(name, content)
    return PackedFile(name, _as_csv(packed_rows), marked, secrets)


def fill_pagers(content: bytes, secrets: Secrets) -> bytes:
    """Return a packed table with the secrets in it. One that is lacking keeps its mark."""
    rows = _fullest_grid(content).rows()
    return _as_csv([[secrets.get(name_in_mark(cell), cell) for cell in row] for row in rows])


def _fullest_grid(content: bytes) -> Grid:
    def count_cells(grid: Grid) -> int:
        return sum(bool(cell) for row in grid.rows() for cell in row)

    return max(grids_of(content), key=count_cells, default=Grid(sheet="empty", cells=[]))


def _secret_columns(rows: Rows) -> list[list[int]]:
    """Return, for each row, the columns in which it has a secret."""
    secret_headings: dict[int, str] = {}  # by column
    found = []
    for row in rows:
        columns = []
        for column, cell in enumerate(row):
            if column not in secret_headings and (heading := _secret_heading(cell)):
                secret_headings[column] = heading
            elif _is_secret(cell, secret_headings.get(column, "")):
                columns.append(column)
        found.append(columns)
    return found


def _secret_heading(cell: str) -> str:
    """Return the secret column that a cell heads, in any spelling that the table accepts."""
    match = PAGERS.match(cell)
    heading = match.column if match else squeeze(cell)
    return heading if heading in _SECRET_HEADINGS and "://" not in cell else ""


def _is_secret(cell: str, heading: str) -> bool:
    if "://" in cell or name_in_mark(cell):
        return True
    if heading == "address" and _EMAIL_ADDRESSES.fullmatch(cell.strip()):
        return False
    return bool(heading and squeeze(cell)) and _secret_heading(cell) != heading


def _name_of_row(row: list[str], secret_columns: list[int]) -> str:
    open_cells = [cell for column, cell in enumerate(row) if column not in secret_columns]
    naming_cells = [squeeze(cell) for cell in open_cells[:_CELLS_THAT_NAME_A_ROW]]
    return secret_name("paging", *naming_cells)


def _as_csv(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()
