"""Makes boxes, stations and hydrants of a layer, and tells which field holds their IDs."""

import re

from console.center.map_import.address_points import middle_of_shape
from console.center.map_import.dialogue import Dialogue, Role
from console.center.map_import.table import SourceTable, share
from console.geo.features import BoxShape, Marker
from console.geo.known_ids import KnownIds, without_label

_BOOKKEEPING = (
    r"^(?:o?gc?)?fid|^objectid|^oid|^index$|^rowid|^gid$|guid|globalid|uuid|shape|^st(?:area|length)"
    r"|^area$|acre|sq(?:mi|ft|km)|perim|length|date|edit|creat|ur[lin]$|link|^lat|^lon|^[xy]$|zip"
    r"|discrp|phone|pop"
)
# From the plainest name down.
_BOX_HINTS = (r"box", r"beat|es[zn]|respon|firstdue|zone|grid", r"name|label|dist|area")
_STATION_HINTS = (r"^(?:fire)?(?:station|sta|stn)(?:id|no|num|nbr|number)?$", r"station|name|label")
_HYDRANT_HINTS = (r"hyd\w*(?:id|no|num|tag)", r"facilityid|assetid|^(?:id|tag|number|ref|name)$")
_FLOW_HINT = r"gpm|flow(?!date|test)"
_FLOW = re.compile(r"[1-9]\d?[, ]?\d{3}|[1-9]\d{2}")
_STATION_NUMBER = re.compile(
    r"\b(?:station|sta|stn|company|co)\b[\s.#]*(?:no\b[. ]*)?(\d[\w-]*)", re.I
)
_MOST = 0.6
_NEARLY_ALL = 0.9
_FEWEST_POINTS_IN_A_RING = 4


def read_boxes(table: SourceTable, known: KnownIds, dialogue: Dialogue) -> list[BoxShape]:
    """Return a layer's polygons, each under the ID of its box. One with no ID is left out."""
    given = table.given(Role.BOX, dialogue, [1]) or table.given(Role.ID, dialogue, [1])
    name = given[0] if given else _id_field(table, list(table.columns), _BOX_HINTS, known)
    name = name or table.ask_for(Role.BOX, "the box", table.columns, dialogue)
    dialogue.chose("Box", [name], table.sample(name)[0])
    if unnamed := table.columns[name].count(""):
        dialogue.say(f"  Left out, with no box: {unnamed:,}")
    return [
        BoxShape(known.spelling(box), tuple(ring for ring in rings if _is_ring(ring)))
        for box, shape in zip(table.columns[name], table.shapes, strict=True)
        for rings in shape
        if box and _is_ring(rings[0])
    ]


def read_stations(table: SourceTable, known: KnownIds, dialogue: Dialogue) -> list[Marker]:
    """Return a layer's stations, each under the center's own ID for it where that can be told."""
    given = table.given(Role.ID, dialogue, [1])
    name = given[0] if given else _station_field(table, known)
    name = name or table.ask_for(Role.ID, "the station's ID", table.columns, dialogue)
    stations = [
        Marker(station_id(text, known), middle_of_shape(shape), text)
        for text, shape in zip(table.columns[name], table.shapes, strict=True)
    ]
    dialogue.chose("Station", [name], next(station.id for station in stations if station.id))
    return stations


def _station_field(table: SourceTable, known: KnownIds) -> str:
    """Return the field of the stations' IDs, or nothing if that is in doubt.

    The number in a name such as `Hose Company No. 2` need not be the county's for that station.
    """
    distinct = [name for name in table.columns if _is_distinct(table, name)]
    labelled = [
        name for name in distinct if share(table.sample(name), _STATION_NUMBER.search) > _MOST
    ]
    others = [name for name in distinct if name not in labelled]
    bare = _id_field(table, others, _STATION_HINTS, known)
    if not labelled:
        return bare
    named = _id_field(table, labelled, _STATION_HINTS, known)
    if not named and len(labelled) == 1:
        named = labelled[0]
    if not bare or share(table.sample(bare), known.__contains__) <= _MOST:
        return named
    if bare in table.named(_STATION_HINTS[0]):
        return bare
    if not named:
        return ""
    pairs = zip(table.columns[named], table.columns[bare], strict=True)
    agree = all(station_id(one, known) == station_id(other, known) for one, other in pairs)
    return named if agree else ""


def station_id(text: str, known: KnownIds) -> str:
    """Return the `15` of `Oakdale Fire Station #15`, in the center's own spelling."""
    if text not in known and (found := _STATION_NUMBER.search(text)):
        text = found[1]
    return known.spelling(text) if text in known else without_label(text)


def read_hydrants(table: SourceTable, dialogue: Dialogue) -> list[Marker]:
    """Return a layer's hydrants. They need no ID."""
    ids = table.given(Role.ID, dialogue, (0, 1))
    if ids is None:
        hinted = [name for hint in _HYDRANT_HINTS for name in table.named(hint)]
        ids = [name for name in hinted if _is_distinct(table, name)][:1]
    notes = table.given(Role.NOTE, dialogue)
    flows = []
    if notes is None:
        flows = [
            name
            for name in table.named(_FLOW_HINT)
            if share(table.sample(name), _FLOW.fullmatch) > _MOST
        ]
        notes = flows[:1]
    dialogue.chose("Hydrant", ids)
    dialogue.chose("Note", notes)
    hydrants = []
    for row, shape in enumerate(table.shapes):
        note = ", ".join(filter(None, (table.columns[name][row] for name in notes)))
        if flows:
            is_a_flow = _FLOW.fullmatch(note) and note.strip("9")
            note = f"{notes[0]} {note}" if is_a_flow else ""
        hydrant_id = table.columns[ids[0]][row] if ids else ""
        hydrants.append(Marker(hydrant_id, middle_of_shape(shape), note))
    return hydrants


def _id_field(table: SourceTable, names: list[str], hints: tuple[str, ...], known: KnownIds) -> str:
    """Return the one field that holds IDs, or nothing if that is in doubt.

    The center's own IDs count most, and then the field's name. A count of the rows can pass for
    small IDs, so that needs a telling name.
    """
    plainest = table.named(hints[0])
    names = [name for name in names if name not in table.named(_BOOKKEEPING)]
    counts = [name for name in names if _counts_rows(table, name)]
    counts = [name for name in counts if name not in table.named("|".join(hints))]
    names = [name for name in names if name not in counts]
    if len(table.shapes) > 1:
        names = [name for name in names if len(set(table.sample(name))) > 1]
    names = [name for name in names if table.filled(name) > _MOST]
    matching = [name for name in names if share(table.sample(name), known.__contains__) > _MOST]
    if any(name in plainest for name in names) and not set(plainest).intersection(matching):
        matching = [name for name in matching if _is_distinct(table, name)]
    if not matching and any(
        share(table.sample(name), known.__contains__) > _MOST for name in counts
    ):
        return ""
    candidates = matching or names
    for hint in hints:
        if hinted := [name for name in candidates if name in table.named(hint)]:
            candidates = hinted
            break
    else:
        if not matching and len(table.columns) > 1 and known:
            return ""
    readings = {tuple(map(known.spelling, table.columns[name])) for name in candidates}
    return candidates[0] if len(readings) == 1 else ""


def _counts_rows(table: SourceTable, name: str) -> bool:
    values = table.columns[name]
    counts = ([str(start + row) for row in range(len(values))] for start in (0, 1))
    return len(table.columns) > 1 and values in counts


def _is_distinct(table: SourceTable, name: str) -> bool:
    values = table.sample(name)
    return len(set(values)) >= len(values) * _NEARLY_ALL


def _is_ring(ring: tuple[object, ...]) -> bool:
    return len(ring) >= _FEWEST_POINTS_IN_A_RING
