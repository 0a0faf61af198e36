"""Warns where a column that is not read disagrees with the box that an address is given."""

import re
from collections.abc import Iterator, Mapping

from console.center.id_register import without_label
from console.sheets.cells import without_zero_fraction
from console.sheets.damaged_ids import without_zeros
from console.sheets.findings import quoted
from console.sheets.headings import heading_words
from console.sheets.table import SheetRow, SheetTable
from console.text import counted, squeeze

_BOX_OF_ONE_SIDE = re.compile(
    r"(?:(?:fire|box|esn|esz|beat|grid|district|area) ?)+(?:l|r|left|right|odd|even)"
    r"|(?:l|r|left|right|odd|even)(?: (?:fire|box|esn|esz|beat|grid|district|area))+"
)
_TOWN = re.compile(
    r"(?: ?(?:town|township|twp|city|borough|boro|village|municipality|muni|community))+"
    r"(?: name)?(?: (?:l|r|left|right))?"
)


def warn_of_unread_places(table: SheetTable, towns: Mapping[str, str]) -> None:
    """Check a table of streets or premises. `towns` gives the municipality of each box."""
    town_of_box = {without_zeros(box): squeeze(town) for box, town in towns.items()}
    for sheet in table.each_sheet():
        for index in _unread_like(_BOX_OF_ONE_SIDE, sheet):
            _warn_of_other_box(sheet.rows, index)
        for index in _unread_like(_TOWN, sheet):
            _warn_of_other_town(sheet.rows, index, town_of_box)


def _unread_like(heading: re.Pattern[str], sheet: SheetTable) -> Iterator[int]:
    for index in sheet.unknown_columns():
        if heading.fullmatch(" ".join(heading_words(sheet.heading_at(index)))):
            yield index


def _box_key(text: str) -> str:
    return without_zeros(without_label(without_zero_fraction(text)))


def _warn_of_other_box(rows: list[SheetRow], index: int) -> None:
    differing = [row for row in rows if row[index] and _box_key(row[index]) != _box_key(row["box"])]
    cure = "If the sides differ, give each a row of its own, with odd or even under side."
    _warn_once(differing, index, cure)


def _warn_of_other_town(rows: list[SheetRow], index: int, town_of_box: Mapping[str, str]) -> None:
    """`Harlow` agrees with `Harlow Township`."""
    differing = []
    for row in rows:
        written = squeeze(row[index])
        known = town_of_box.get(_box_key(row["box"]), "")
        agrees = bool(known) and (known.startswith(written) or written.startswith(known))
        if written and not agrees:
            differing.append(row)
    cure = "An address takes its town from its box, so give each box a municipality in areas.csv."
    _warn_once(differing, index, cure)


def _warn_once(rows: list[SheetRow], index: int, cure: str) -> None:
    if rows:
        fault = f"this column is not read, and says otherwise in {counted(len(rows), 'row')}"
        rows[0].warn(index, f"{fault}, as here with {quoted(rows[0][index])}. {cure}")
