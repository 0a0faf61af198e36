"""What people write once for several rows: a sub-heading, or a cell with blanks under it."""

from itertools import groupby, pairwise

from console.sheets.findings import quoted
from console.sheets.headings import TableLayout
from console.sheets.table import SheetTable

_DITTO_MARKS = frozenset(['"', "''", "〃", "ditto", "same", "same as above"])


def apply_subheadings(layout: TableLayout, table: SheetTable, sheet_name: str) -> None:
    """Take the sub-headings out of the rows, and give what each says to the rows below it.

    The name of a sheet counts as the first sub-heading. A grouping column's value holds until
    another is given, and any other only as far as the next sub-heading that follows a row.
    """
    if layout.read_subheading is None or len(table.headings) == 1:
        return
    of_sheet = dict(layout.read_subheading(sheet_name) or {}) if sheet_name else {}
    inherited = of_sheet
    follows_a_row = False
    kept = []
    for row in table.rows:
        text = " ".join(filter(None, row.cells)) if row.is_lone_cell else ""
        said = layout.read_subheading(text) if text and row is not table.rows[-1] else None
        if said is None:
            row.inherited = inherited
            kept.append(row)
        else:
            if follows_a_row:
                groups = {name: inherited[name] for name in layout.grouping if name in inherited}
                inherited = of_sheet | groups
            inherited = inherited | said
            table.subheadings.append(text)
        follows_a_row = said is None
    table.rows = kept
    for column in layout.grouping:
        _warn_of_odd_one_out(table, column)


def _warn_of_odd_one_out(table: SheetTable, column: str) -> None:
    """A blank among rows that each fill in what their sub-heading says may not belong to it."""
    index = table.index_of(column)
    if index is None:
        return
    for said, grouped in groupby(table.rows, key=lambda row: row.inherited.get(column)):
        rows = list(grouped)
        blank = [row for row in rows if not row[index] and row[column]]
        if said and len(blank) == 1 and len(rows) > 1:
            reading = f"is empty, so it is read as {quoted(said)}, from the sub-heading above."
            blank[0].warn(column, f"{reading} Fill it in, or write none.")


def fill_down(layout: TableLayout, table: SheetTable) -> None:
    """Give the blank cells of a grouping column the value above, if that is how it is written."""
    for column in layout.grouping:
        if column not in table.columns:
            continue
        blank_rows = [row for row in table.rows if row.is_blank(column)]
        is_grouped = bool(blank_rows) and _names_each_group_once(table, column)
        _copy_to_dittos(table, column)
        if not is_grouped:
            continue
        if _leads_its_rows(layout, table, column):
            _copy_to_blanks(table, column)
            first = blank_rows[0]
            first.warn(
                column,
                f"is empty, so it is read as the {column} above, {quoted(first[column])}, and so "
                "are the other empty cells. Fill them in, or write none where there is none.",
            )
        else:
            blank_rows[0].warn(
                column,
                f"is empty, and is read as no {column}. If it means the {column} above, fill it "
                "in. If not, write none.",
            )


def _copy_to_dittos(table: SheetTable, column: str) -> None:
    for above, row in pairwise(table.rows):
        if row[column].casefold() in _DITTO_MARKS:
            row.cells[table.columns[column]] = above[column]


def _copy_to_blanks(table: SheetTable, column: str) -> None:
    for above, row in pairwise(table.rows):
        if row.is_blank(column):
            row.inherited = {**row.inherited, column: above[column]}


def _names_each_group_once(table: SheetTable, column: str) -> bool:
    """Somebody who repeats a value from one row to the next means nothing by a blank."""
    if not table.rows[0][column]:
        return False
    return not any(
        row[column] and row[column] == above[column] for above, row in pairwise(table.rows)
    )


def _leads_its_rows(layout: TableLayout, table: SheetTable, column: str) -> bool:
    """A group's name is written to the left of what it groups."""
    required = [name for group in layout.required for name in group if name in table.columns]
    return table.columns[column] <= min(table.columns[name] for name in required)
