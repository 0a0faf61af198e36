"""Finds a table in a center's folder, and its headings within the file."""

import re
import unicodedata
from pathlib import Path

from console.center.findings import Findings, quoted
from console.center.layouts import Layout, heading_key
from console.center.rows import Row, Table
from console.sheets.grid import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, Grid, Unreadable, grids
from console.text import clean, nearest, spoken_list, squeeze

HEADING_ROWS = 60  # how far down the headings may be
MAX_CELL_LENGTH = 4000

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_HYPHENS = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(\d[\w-]*)""")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_TOTAL = re.compile(r"(?:grand )?totals?(?: [a-z]+)?:?[\d\s.,]*(?:units|rows)?", re.IGNORECASE)
_WORD = re.compile(r"[^\W_]")  # a row with none is blank, or a ruled line
_NOTHING = frozenset(["-", "--", "n/a", "null", "none"])


def files_of(layout: Layout, files: list[Path]) -> list[Path]:
    """`runcards.csv`, but also `Run Cards.XLSX`. Not an editor's lock file or a hidden one."""
    return [
        path
        for path in files
        if path.suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES)
        and not path.name.startswith(("~", "."))
        and squeeze(path.name.partition(".")[0]) == layout.name
        and all(s.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES) for s in path.suffixes)
    ]


def read_table(layout: Layout, files: list[Path], findings: Findings) -> Table:
    """The table, with no rows if it is absent. A blank template gives way to a filled file."""
    tables = [_read_file(layout, path, findings) for path in files_of(layout, files)]
    filled = [table for table in tables if table.rows or table.broken]
    if len(filled) > 1:
        names = spoken_list(table.file for table in filled)
        findings.problem(names, "each holds the same table. Keep one, and move the other away.")
        return Table(filled[0].file, findings, broken=True)
    return next(iter(filled or tables), Table(f"{layout.name}.csv", findings))


def _read_file(layout: Layout, path: Path, findings: Findings) -> Table:
    table = Table(path.name, findings)
    try:
        if found := _find_headings(layout, grids(path)):
            grid, at = found
            rows = grid.rows()
            table.headings = [_tidy(cell) for cell in rows[at]]
            _match_columns(layout, table, at + 1)
            if not table.broken:
                _take_rows(layout, table, grid, rows, at + 1)
        else:
            findings.warn(path.name, "has nothing in it. If it should, save it again.")
    except Unreadable as error:
        findings.problem(path.name, str(error))
        table.broken = True
    return table


def _find_headings(layout: Layout, ways: list[Grid]) -> tuple[Grid, int] | None:
    """The reading and the row that name the most columns. None for a file with nothing in it."""
    ways = [grid for grid in ways if squeeze(grid.sheet) == layout.name] or ways
    found, first_text = [], ""
    for grid in ways:
        scores = []
        for at, row in enumerate(grid.rows(HEADING_ROWS)):
            cells = [_tidy(cell) for cell in row[:200]]
            if any(cells) and not _is_remark(cells):
                first_text = first_text or ", ".join(filter(None, cells))
                columns = {layout.column(cell)[0] for cell in cells if cell} - {""}
                width = sum(map(bool, cells)) if columns else 0
                scores.append(((not _missing(layout, columns), len(columns), width > 1), -at))
        if scores and (best := max(scores))[0][1]:
            found.append((best[0], grid, -best[1]))
    if not first_text:
        return None
    if not found:
        needed = spoken_list(need.replace("|", " or ") for need in layout.required)
        raise Unreadable(
            f"has no row of headings (it starts {quoted(first_text)}). Add one that names {needed}."
        )
    score, grid, at = max(found, key=lambda way: way[0])
    rivals = [way[1].sheet for way in found if way[0] == score]
    if grid.sheet and score[0] and len(rivals) > 1:
        raise Unreadable(
            f"has the same table on the sheets {spoken_list(rivals)}. "
            f"Name the one to use '{layout.name}'."
        )
    return grid, at


def _missing(layout: Layout, columns: set[str]) -> list[str]:
    return [need for need in layout.required if columns.isdisjoint(need.split("|"))]


def _match_columns(layout: Layout, table: Table, row_number: int) -> None:
    header = Row(table, row_number, table.headings)
    claims: dict[str, list[tuple[int, int]]] = {}
    for at, heading in enumerate(table.headings):
        column, rank = layout.column(heading)
        if column:
            claims.setdefault(column, []).append((rank, at))
    for column, claimants in claims.items():
        (rank, at), *rivals = sorted(claimants)
        table.columns[column] = at
        for rival_rank, rival in rivals:
            if rival_rank == rank and column != layout.spread:
                other = quoted(table.headings[at])
                header.problem(
                    rival, f"means the same as the column {other}. Rename or remove one."
                )
                table.broken = True
    unknown = {at: table.headings[at] for at in table.others() if table.headings[at]}
    absent = [column for column in layout.columns if column not in table.columns]
    for need in _missing(layout, set(table.columns)):
        near = nearest(need.partition("|")[0], unknown.values())
        cure = f"If it is {quoted(near)}, rename that." if near else "Add it."
        where = f"{table.file}, row {row_number}"
        table.findings.problem(where, f"no column is headed {need.replace('|', ' or ')}. {cure}")
        table.broken = True
    for at, heading in unknown.items():
        if not table.broken and (near := nearest(heading_key(heading), absent, cutoff=80)):
            header.warn(at, f"this column is not read. If it means {near}, rename it.")


def _take_rows(layout: Layout, table: Table, grid: Grid, rows: list[list[str]], start: int) -> None:
    width = len(table.headings)
    for number, raw in enumerate(rows[start:], start + 1):
        cells = [_tidy(cell) if cell else "" for cell in raw]
        if not any(map(_WORD.search, cells)) or _is_remark(cells) or cells == table.headings:
            continue
        row = Row(table, number, cells)
        if fault := _fault(row, raw, grid.delimiter):
            row.problem(*fault)
        elif any(cells[width:]) and not _runs_on(layout, table):
            row.problem(
                next(at for at in range(width, len(cells)) if cells[at]),
                "has no heading, so the cells of this row may have slipped. "
                f"Put quotation marks round a cell that contains {grid.delimiter!r}.",
            )
        else:
            table.rows.append(row)
    if table.rows and _TOTAL.fullmatch(" ".join(filter(None, table.rows[-1].cells))):
        table.rows.pop()


def _runs_on(layout: Layout, table: Table) -> bool:
    last = len(table.headings) - 1
    return bool(layout.spread) and (
        last in table.others() or table.columns.get(layout.spread) == last
    )


def _fault(row: Row, raw: list[str], delimiter: str) -> tuple[int, str] | None:
    for at, cell in enumerate(raw):
        if len(cell) < 4:
            continue
        if delimiter and ("\n" in cell or "\r" in cell):
            # A cell may hold several lines, but not what looks like the table's next row.
            marks = max(len(row.table.headings) - 1, 1)
            lines = cell.splitlines()
            later_rows = any(line.count(delimiter) >= marks for line in lines[1:])
            if later_rows or (len(raw) <= marks and delimiter in lines[0]):
                return (
                    at,
                    'a quotation mark (") is not closed, and swallows what follows. Close it.',
                )
        if len(cell) > MAX_CELL_LENGTH:
            return at, f"has more than {MAX_CELL_LENGTH:,} characters. Shorten it."
    return None


def _is_remark(cells: list[str]) -> bool:
    return cells[0].startswith("# ") or (cells[0] == "#" and not any(cells[1:]))


def _tidy(cell: str) -> str:
    if cell.isascii() and cell.isalnum() and len(cell) != 4:  # NONE and NULL have four
        return cell
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_INVISIBLE | _HYPHENS)
    cell = " ".join(clean(_COLOUR_CODE.sub("", cell)).split())
    if match := _KEPT_AS_TEXT.fullmatch(cell):
        return match[1] or match[2] or ""
    return "" if cell.lower() in _NOTHING else cell
