"""What center.toml settles about the tables: which column is which, and what a unit type means."""

from collections.abc import Mapping
from typing import Any

from console.center.layouts import LAYOUTS
from console.center.loaded_center import SETTINGS_FILE
from console.sheets.findings import FileFindings, quoted
from console.text import clean, did_you_mean

COLUMNS = "columns"
UNIT_TYPES = "unit_types"


def read_settled_columns(
    section: Mapping[str, Any], findings: FileFindings
) -> dict[str, dict[str, str]]:
    """Return, by table and by column, the heading that `[columns]` gives. Empty means none."""
    layouts = {layout.name: layout for layout in LAYOUTS if layout.can_be_settled}
    settled: dict[str, dict[str, str]] = {}
    for name, headings in section.items():
        where = f"{SETTINGS_FILE}, {COLUMNS}.{name}"
        if name not in layouts or not isinstance(headings, dict):
            example = f'Under [{COLUMNS}.units], write lines such as type = "Description".'
            findings.problem(where, f"is not a table.{did_you_mean(name, layouts)} {example}")
            continue
        for column, heading in headings.items():
            if column not in layouts[name].columns:
                hint = did_you_mean(column, layouts[name].columns)
                order = "The column's name goes first, and your heading after the = sign."
                findings.problem(where, f"{quoted(column)} is not a column.{hint} {order}")
            elif isinstance(heading, str):
                settled.setdefault(name, {})[column] = heading.strip()
            else:
                findings.problem(where, f'{column} should be a heading in quotation marks, or "".')
    return settled


def read_unit_type_meanings(section: Mapping[str, Any], findings: FileFindings) -> dict[str, str]:
    """Return the type that each of the center's own words stands for, from `[unit_types]`."""
    meanings = {}
    for word, unit_type in section.items():
        if isinstance(unit_type, str) and unit_type.strip():
            meanings[clean(word).strip()] = clean(unit_type).strip()
        else:
            where = f"{SETTINGS_FILE}, {UNIT_TYPES}.{quoted(word)}"
            findings.problem(where, 'should be a unit type, as in Wagon = "Engine".')
    return meanings
