"""Reads the runs in another system's export, so that a new center can fit its travel times."""

from pathlib import Path
from typing import NamedTuple

from console.center import Center
from console.errors import Refused
from console.geo.known_ids import KnownIds
from console.model.roster import Place, TypeFlag
from console.replay.column_mapping import ColumnMapping
from console.replay.headings import ColumnMeaning
from console.replay.implied_roster import build_roster, type_code
from console.replay.map_file import MapFile
from console.replay.plan import read_export
from console.replay.unit_runs import assign_units
from console.text import spoken_list
from console.travel.history import MOST_CALLS, PastRun

_NEEDED = (ColumnMeaning.LOCATION, ColumnMeaning.RESPONDING, ColumnMeaning.ON_SCENE)


class ExportedRuns(NamedTuple):
    """The responses to an export's latest calls, and how its columns were read."""

    runs: list[PastRun]
    mapping: ColumnMapping


def read_past_runs(path: Path, center: Center, map_file: MapFile) -> ExportedRuns:
    """Return an export's runs, each by the center's unit of that ID.

    Raises `FileProblems` if it cannot be read, and `Refused` if it lacks a column that is needed.
    """
    _, mapping, source = read_export(path, center.zone, map_file)
    if missing := [str(meaning) for meaning in _NEEDED if meaning not in mapping.columns]:
        raise Refused(
            f"No column of {path.name} was read as {spoken_list(missing)}. "
            "If it has one, name it in a --map file. Nothing has changed."
        )
    cleared = assign_units(source)
    types = build_roster(source, map_file).types
    unit_ids = KnownIds(center.roster.units)
    runs = []
    for call in sorted(source.calls, key=lambda call: call.rows[0].first_time)[-MOST_CALLS:]:
        is_no_emergency = TypeFlag.NON_EMERGENCY in types[type_code(call)].flags
        runs += [
            PastRun(
                unit_id=row.unit,
                unit=center.roster.units.get(unit_ids.spelling(row.unit)),
                place=Place(call.text(ColumnMeaning.LOCATION)),
                dispatched=row.dispatched,
                left=row.times.get(ColumnMeaning.RESPONDING),
                arrived=row.times.get(ColumnMeaning.ON_SCENE),
                cleared=cleared[row],
                was_unhurried=is_no_emergency or ColumnMeaning.STAGED in row.times,
            )
            for row in call.responses
        ]
    return ExportedRuns(runs, mapping)
