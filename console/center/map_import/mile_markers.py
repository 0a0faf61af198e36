"""Makes mile markers of a layer of points, each of which has a road and a mile."""

import re
from collections.abc import Iterable

from console.center.map_import import area_fields
from console.center.map_import.address_points import middle_of_shape
from console.center.map_import.dialogue import Dialogue, ImportRefused, Role
from console.center.map_import.second_names import road_name
from console.center.map_import.table import SourceTable, share
from console.geo.features import MileMarker
from console.geo.points import Point
from console.model.street import HIGHWAY
from console.text import squeeze

# From the plainest name down.
MILE_HINT = r"^[ld]mvalue$|^(?:mile(?:s|age|post|marker|point|pt)?|mm|mp)(?:no|num|number|value)?$"
_MILE_HINTS = (MILE_HINT, r"mile|marker|refpost|^(?:measure|distance)$")
_ROAD_HINTS = (
    r"^[ld]mrte$|^(?:route|rte?|hwy|highway|road|rd|street|st)(?:name|label)?$",
    r"(?:route|rte?|hwy|highway)(?:no|num|nbr|number)$",
    r"route|rte|hwy|highway|road|street",
)
_SYSTEM_HINT = r"^(?:route|rte?|hwy|highway)(?:type?|sys|system|prefix)$"
_TRAVEL_HINT = r"^(?:dir|direction|bound|travel)$|dirtravel|traveldir|(?:route|rte)dir"
_MILE = re.compile(
    r"(?:(?:mm|mp|mile(?: ?marker| ?post)?)\.? ?)?(?P<mile>\d{1,4}(?:[.,]\d+)?)(?: ?(?:mi|km))?",
    re.IGNORECASE,
)
_TRAVEL = re.compile(
    r"(?:[nsew](?:[./]?b)?|(?:north|south|east|west)(?:[ -]?bound)?)\.?", re.IGNORECASE
)
_PLACES_OF_A_MILE = 3
_MOST = 0.7


def read_mile_markers(table: SourceTable, dialogue: Dialogue) -> list[MileMarker]:
    """Return a layer's markers, and say how its fields were read."""
    numeric = [name for name in table.columns if share(table.sample(name), _MILE.fullmatch) > _MOST]
    [mile_field] = table.given(Role.MILE, dialogue, [1]) or [
        _one_named(table, _MILE_HINTS, numeric)
        or table.ask_for(Role.MILE, "the mile", numeric, dialogue)
    ]
    road_fields = table.given(Role.STREET, dialogue) or _road_fields(table, mile_field, dialogue)
    ways = [
        name
        for name in table.named(_TRAVEL_HINT)
        if share(table.sample(name), _TRAVEL.fullmatch) > _MOST and name not in road_fields
    ]
    boxes, _ = area_fields.boxes(table, dialogue)
    markers = []
    for row, shape in enumerate(table.shapes):
        road = " ".join(filter(None, (table.columns[name][row] for name in road_fields)))
        travel = table.columns[ways[0]][row] if ways else ""
        found = marker_of(table.columns[mile_field][row], road, middle_of_shape(shape), travel)
        if found:
            markers.append(found._replace(box=boxes[row]))
    if not markers:
        raise ImportRefused(f"No row of {table.name} has both a road and a mile.")
    dialogue.chose("Road", road_fields, markers[0].road)
    dialogue.chose("Mile", [mile_field], f"{markers[0].mile:g}")
    dialogue.chose("Direction of travel", ways[:1])
    if unread := len(table.shapes) - len(markers):
        dialogue.say(f"  Left out, with no road or no mile: {unread:,}")
    return markers


def marker_of(mile: str, road: str, point: Point, travel: str = "") -> MileMarker | None:
    """Return a marker, if it can be read. The `N` of `I-81 N` is its direction of travel."""
    highway, _, last_word = road.rpartition(" ")
    if _TRAVEL.fullmatch(last_word) and HIGHWAY.fullmatch(road_name(highway)):
        road = highway
        travel = last_word
    found = _MILE.fullmatch(mile)
    name = road_name(road)
    if found is None or not name:
        return None
    number = round(float(found["mile"].replace(",", ".")), _PLACES_OF_A_MILE)
    bound = f"{travel[0].upper()}B" if _TRAVEL.fullmatch(travel) else ""
    return MileMarker(number, name, point, bound)


def has_a_mile_field(fields: Iterable[str]) -> bool:
    """Return whether any of some fields is plainly named for a mile."""
    return any(re.search(MILE_HINT, squeeze(name)) for name in fields)


def _road_fields(table: SourceTable, mile_field: str, dialogue: Dialogue) -> list[str]:
    """Return the field of the road, after that of its system if it holds only the number."""
    systems = table.named(_SYSTEM_HINT)
    others = [mile_field, *systems, *table.named(f"{_TRAVEL_HINT}|id$")]
    fitting = [name for name in table.columns if name not in others]
    road = _one_named(table, _ROAD_HINTS, fitting)
    road = road or table.ask_for(Role.STREET, "the road", fitting, dialogue)
    for system in systems:
        rows = zip(table.columns[system], table.columns[road], strict=True)
        if share([" ".join(parts) for parts in rows], HIGHWAY.fullmatch) > _MOST:
            return [system, road]
    return [road]


def _one_named(table: SourceTable, hints: Iterable[str], fitting: list[str]) -> str:
    """Return the field that has the plainest name, or nothing if two are as plain."""
    for hint in hints:
        if named := [name for name in table.named(hint) if name in fitting]:
            return named[0] if len(named) == 1 else ""
    return ""
