"""What was understood of a center's files, in words, so that a misreading can be seen."""

from collections.abc import Iterable

from console.model.roster import Roster
from console.sheets.headings import heading_key
from console.sheets.table import SheetTable
from console.text import counted

_MOST_LISTED = 40


def describe_tables(tables: Iterable[SheetTable]) -> list[str]:
    """Return lines that say, for each sheet with rows, which columns were used and ignored."""
    lines = []
    for table in tables:
        for sheet in table.each_sheet():
            if sheet.rows:
                lines += _describe_sheet(sheet)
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
    for written, meant in roster.unit_type_aliases.items():
        lines.append(f"The unit type {written} is read as {meant}.")
    hospitals = [contact.name for contact in roster.contacts.values() if contact.role == "hospital"]
    if hospitals:
        lines.append(f"Hospitals: {', '.join(hospitals)}")
    return lines


def _describe_sheet(sheet: SheetTable) -> list[str]:
    uses: dict[int, list[str]] = {index: [use] for index, use in sheet.other_uses.items()}
    for column in sheet.columns:
        for index in sheet.indexes_of(column):
            uses.setdefault(index, []).append(column)
    used = []
    ignored = []
    for index, heading in enumerate(sheet.headings):
        if index in uses:
            used.append(_describe_column(heading or "(no heading)", uses[index]))
        elif heading:
            ignored.append(heading)
    lines = [f"{sheet.file_name}, {counted(len(sheet.rows), 'row')}"]
    for label, items in [("Read", used), ("Ignored", ignored), ("Sub-headings", sheet.subheadings)]:
        if items:
            ending = ", ..." if len(items) > _MOST_LISTED else ""
            lines.append(f"  {label}: {', '.join(items[:_MOST_LISTED])}{ending}")
    return lines


def _describe_column(heading: str, uses: list[str]) -> str:
    if {heading_key(use) for use in uses} == {heading_key(heading)}:
        return heading
    return f"{heading} (as {' and '.join(dict.fromkeys(uses))})"
