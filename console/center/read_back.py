"""What was understood of a center's files, in words, so that a misreading can be seen."""

from collections.abc import Iterable
from itertools import groupby

from console.model.roster import Roster
from console.sheets.column_letters import column_letters
from console.sheets.headings import heading_key
from console.sheets.table import SheetTable
from console.text import counted

_MOST_SUBHEADINGS = 40


def describe_tables(tables: Iterable[SheetTable]) -> list[str]:
    """Return lines that say, for each sheet with rows, which columns were used and ignored."""
    lines = []
    for table in tables:
        sheets = [sheet for sheet in table.each_sheet() if sheet.rows]
        for details, alike in groupby(sheets, key=_describe_columns):
            lines += [f"{sheet.file_name}, {counted(len(sheet.rows), 'row')}" for sheet in alike]
            lines += details
    return lines


def describe_roster(roster: Roster) -> list[str]:
    """Return a line for each station, with its units, and for renamed types and hospitals."""
    by_station: dict[str, list[str]] = {}
    for unit in roster.units.values():
        by_station.setdefault(unit.station, []).append(f"{unit.id} ({unit.type})")
    lines = []
    for station, listed in by_station.items():
        name = f"Station {station}" if station else "No station"
        lines.append(f"{name}: {', '.join(listed)}")
    if neighbors := [unit.id for unit in roster.units.values() if unit.mutual_aid]:
        lines.append(f"Mutual aid: {', '.join(neighbors)}")
    if marked := [f"{unit} ({words})" for unit, words in roster.out_of_service.items()]:
        lines.append(f"Out of service, and not recommended: {', '.join(marked)}")
    for written, meant in roster.unit_type_aliases.items():
        lines.append(f"The unit type {written} is read as {meant}.")
    hospitals = [contact.name for contact in roster.contacts.values() if contact.role == "hospital"]
    if hospitals:
        lines.append(f"Hospitals: {', '.join(hospitals)}")
    return lines


def _describe_columns(sheet: SheetTable) -> list[str]:
    uses: dict[int, list[str]] = {index: [use] for index, use in sheet.other_uses.items()}
    for column in sheet.columns:
        for index in sheet.indexes_of(column):
            uses.setdefault(index, []).append(column)
    used = []
    ignored = []
    width = max(len(sheet.headings), *(len(row.cells) for row in sheet.rows))
    for index in range(width):
        heading = sheet.heading_at(index)
        name = heading or f"column {column_letters(index)}"
        if index in uses:
            used.append(_describe_column(name, uses[index]))
        elif heading or any(row[index] for row in sheet.rows):
            ignored.append(name)
    subheadings = sheet.subheadings[:_MOST_SUBHEADINGS]
    if len(sheet.subheadings) > _MOST_SUBHEADINGS:
        subheadings.append("...")
    listed = {"Read": used, "Ignored": ignored, "Sub-headings": subheadings}
    return [f"  {label}: {', '.join(items)}" for label, items in listed.items() if items]


def _describe_column(heading: str, uses: list[str]) -> str:
    if {heading_key(use) for use in uses} == {heading_key(heading)}:
        return heading
    return f"{heading} (as {' and '.join(dict.fromkeys(uses))})"
