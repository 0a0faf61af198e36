"""The `[low_units]` table of center.toml: how few free units of a type call for a warning."""

from collections.abc import Mapping

from console.center.loaded_center import SETTINGS_FILE
from console.model.roster import USUAL_LOW_LEVELS, Roster
from console.sheets.findings import FileFindings, quoted
from console.text import did_you_mean, squeeze

SECTION = "low_units"


def read_low_levels(
    table: Mapping[str, object], roster: Roster, findings: FileFindings
) -> dict[str, int]:
    """Return the level of each watched type, by its squeezed name. `false` unwatches a type."""
    unit_types = {squeeze(unit.type): unit.type for unit in roster.units.values()}
    renamed = {squeeze(name): squeeze(meant) for name, meant in roster.unit_type_aliases.items()}
    levels = dict(USUAL_LOW_LEVELS)
    for name, level in table.items():
        key = renamed.get(squeeze(name), squeeze(name))
        where = f"{SETTINGS_FILE}, {SECTION}"
        if unit_types and key not in unit_types and key not in USUAL_LOW_LEVELS:
            hint = did_you_mean(name, unit_types.values())
            findings.problem(where, f"no unit has the type {quoted(name)}.{hint}")
        elif level is False:
            levels.pop(key, None)
        elif type(level) is int and level >= 0:
            levels[key] = level
        else:
            findings.problem(where, f"{quoted(name)} should be a count such as 1, or false.")
    return levels
