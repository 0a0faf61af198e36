"""Reads a file into features: chooses its layers, and tells what each one holds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from console.center.map_import import named_features
from console.center.map_import.address_points import (
    each_building_once,
    number_fields,
    read_address_points,
)
from console.center.map_import.centerlines import read_centerlines
from console.center.map_import.dialogue import Dialogue, ImportRefused, first_few
from console.center.map_import.gis_files import FileLayer, alias_tables, list_layers, read_layer
from console.center.map_import.mile_markers import has_a_mile_field, read_mile_markers
from console.center.map_import.network import divided_at_junctions, with_junctions_drawn
from console.center.map_import.osm_files import read_osm
from console.center.map_import.point_sheets import read_point_sheet
from console.center.map_import.retired_rows import leave_out_retired
from console.center.map_import.second_names import add_alias_table
from console.center.map_import.table import ShapeKind, SourceTable, share
from console.geo.features import Layer
from console.geo.known_ids import KnownIds
from console.sheets.grid import TEXT_SUFFIXES, WORKBOOK_SUFFIXES
from console.text import clean, did_you_mean, spoken_list, squeeze

_OSM_ENDINGS = (".pbf", ".osm", ".osm.gz", ".osm.bz2")
_NAME_HINTS = {
    Layer.MILES: r"mile(?:mark|post|point|stone)|^miles$|(?:distance|location)marker",
    Layer.HYDRANTS: r"hydr(?!o)",
    Layer.STATIONS: r"(?<!pump)(?<!police)(?<!rail)station|firehouse|firehall",
    Layer.POINTS: r"addr(?!feat)|ssap|structure|firenum",
    Layer.STREETS: r"(?<!rail)road|street|(?<!railroad)cent(?:er|re)line|addrfeat|edges|^rcl",
    Layer.BOXES: r"box|fire|response|esz|beat|firstdue",
}
_KINDS = {
    Layer.STREETS: (ShapeKind.LINES,),
    Layer.BOXES: (ShapeKind.POLYGONS,),
    Layer.HYDRANTS: (ShapeKind.POINTS,),
    Layer.MILES: (ShapeKind.POINTS,),
    Layer.POINTS: (ShapeKind.POINTS, ShapeKind.POLYGONS),  # of buildings or parcels
    Layer.STATIONS: (ShapeKind.POINTS, ShapeKind.POLYGONS),
}
_OTHER_LINES = r"rail(?!s)|hydro|river|stream|water|sewer|pipe|contour"
_MOST_STATIONS = 500
_MOST = 0.6

Features = dict[Layer, list[Any]]


class CenterIds(NamedTuple):
    """The IDs in a center's tables, to which a file's are matched."""

    boxes: KnownIds
    stations: KnownIds


def read_file(
    path: Path, wanted: Layer | None, layer_name: str, ids: CenterIds, dialogue: Dialogue
) -> Features:
    """Return what a file holds, or only what is `wanted`. Raises `ImportRefused`."""
    if not path.exists():
        raise ImportRefused(clean(f"{path} does not exist."))
    if path.name.lower().endswith(_OSM_ENDINGS):
        dialogue.say(f"Reading {path.name}, from OpenStreetMap ...")
        features = _read_osm(path, wanted, ids)
    elif path.suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, ".txt"):
        dialogue.say(f"Reading {path.name} ...")
        features = _read_table(read_point_sheet(path, dialogue), path, wanted, ids, dialogue)
    else:
        features = {}
        chosen = _choose_layers(path, wanted, layer_name, dialogue)
        for layer, holds in chosen:
            told = _told_of(layer, [other for other, _ in chosen], dialogue)
            dialogue.say(clean(f"Reading {layer.name} in {path.name} ..."))
            table = read_layer(layer, dialogue)
            if table.kind is ShapeKind.LINES:
                for title, columns in alias_tables(layer).items():
                    add_alias_table(table, title, columns, dialogue)
            features |= _read_table(table, path, holds, ids, told)
    if Layer.POINTS in features:
        features[Layer.POINTS] = each_building_once(features[Layer.POINTS])
    features = {layer: found for layer, found in features.items() if found}
    if not features:
        raise ImportRefused(f"{path.name} has no {wanted or 'features that can be used'}.")
    return features


def _told_of(layer: FileLayer, layers: list[FileLayer], dialogue: Dialogue) -> Dialogue:
    """Return the dialogue for one of several layers, without the fields that are another's."""
    fields = {
        role: names
        for role, names in dialogue.fields.items()
        if _has_fields(layer, names) or not any(_has_fields(other, names) for other in layers)
    }
    return replace(dialogue, fields=fields)


def _has_fields(layer: FileLayer, names: Sequence[str]) -> bool:
    return set(map(str.casefold, names)) <= set(map(str.casefold, layer.fields))


def _read_osm(path: Path, wanted: Layer | None, ids: CenterIds) -> Features:
    contents = read_osm(path)
    stations = [
        station._replace(id=named_features.station_id(station.id, ids.stations))
        for station in contents.stations
    ]
    streets = divided_at_junctions(list(contents.streets))
    contents = replace(contents, streets=streets, stations=stations)
    return {layer: list(getattr(contents, layer)) for layer in Layer if wanted in (None, layer)}


def _choose_layers(
    path: Path, wanted: Layer | None, layer_name: str, dialogue: Dialogue
) -> list[tuple[FileLayer, Layer | None]]:
    """Return the layers to read, each with what it holds if that is known."""
    every = list_layers(path)
    layers = [layer for layer in every if layer.rows]
    if layer_name:
        layers = [layer for layer in layers if layer.name.casefold() == layer_name.casefold()]
        if not layers:
            hint = did_you_mean(layer_name, [layer.name for layer in every if layer.rows])
            raise ImportRefused(f"{path.name} has no layer {layer_name} with rows in it.{hint}")
    if not layers:
        fault = "its layers are all empty" if every else "it has no layer of shapes"
        raise ImportRefused(f"{path.name} has no rows to import: {fault}.")
    if len(layers) == 1 and (len(every) == 1 or layer_name):
        return [(layers[0], wanted)]
    chosen: list[tuple[FileLayer, Layer | None]] = []
    for holds in [wanted] if wanted else Layer:
        fitting = [layer for layer in layers if layer.kind in (None, *_KINDS[holds])]
        named = [layer for layer in fitting if _named_for(layer.name, layer.kind) is holds]
        if holds is Layer.MILES:  # other markers are of trails and call boxes
            named = [layer for layer in named if has_a_mile_field(layer.fields)]
        candidates = named or (fitting if wanted else [])
        if len(candidates) > 1:
            candidates = [_ask_which(path, str(holds), candidates, dialogue)]
        chosen += [(layer, holds) for layer in candidates]
    chosen = chosen or [(_ask_which(path, str(wanted or "map"), layers, dialogue), wanted)]
    if passed := [layer.name for layer in layers if layer not in dict(chosen)]:
        dialogue.say(clean(f"Not read: {spoken_list(passed)}. --layer NAME reads one."))
    return chosen


def _ask_which(path: Path, what: str, layers: list[FileLayer], dialogue: Dialogue) -> FileLayer:
    choices = {layer.name: f"{layer.rows:,} {layer.kind or 'shapes'}" for layer in layers}
    name = dialogue.ask(f"Which layer of {path.name} holds the {what}?", choices, "--layer NAME")
    return next(layer for layer in layers if layer.name == name)


def _named_for(name: str, kind: ShapeKind | None) -> Layer | None:
    """Return what a layer's name says that it holds, if it is drawn as such things usually are."""
    for layer, hint in _NAME_HINTS.items():
        if kind in (None, _KINDS[layer][0]) and re.search(hint, squeeze(name)):
            return layer
    return None


def _read_table(
    table: SourceTable, path: Path, holds: Layer | None, ids: CenterIds, dialogue: Dialogue
) -> Features:
    holds = holds or _tell_layer(table, path, dialogue)
    if table.kind not in _KINDS[holds]:
        raise ImportRefused(f"{table.name} holds {table.kind}, which cannot be {holds}.")
    dialogue.say(f"  {len(table.shapes):,} {table.kind}, read as {holds}")
    dialogue = replace(dialogue, used=set())
    leave_out_retired(table, holds, dialogue)
    features = _read_features(table, holds, ids, dialogue)
    if unused := [name for name in table.columns if name not in dialogue.used]:
        dialogue.say(clean(f"  Fields not used: {first_few(unused)}"))
    if holds is Layer.STREETS:
        dialogue.say("Joining the roads ...")
        features = divided_at_junctions(with_junctions_drawn(features))
    return {holds: features}


def _read_features(
    table: SourceTable, holds: Layer, ids: CenterIds, dialogue: Dialogue
) -> list[Any]:
    match holds:
        case Layer.STREETS:
            return read_centerlines(table, dialogue)
        case Layer.POINTS:
            return read_address_points(table, dialogue)
        case Layer.BOXES:
            return named_features.read_boxes(table, ids.boxes, dialogue)
        case Layer.STATIONS:
            return named_features.read_stations(table, ids.stations, dialogue)
        case Layer.HYDRANTS:
            return named_features.read_hydrants(table, dialogue)
        case Layer.MILES:
            return read_mile_markers(table, dialogue)


def _tell_layer(table: SourceTable, path: Path, dialogue: Dialogue) -> Layer:
    """Return what a layer holds, by its shapes, its name and its fields. It asks if in doubt."""
    is_other = re.search(_OTHER_LINES, squeeze(table.name)) and not table.named("addr|left|hn$")
    if table.kind is ShapeKind.LINES and not is_other:
        return Layer.STREETS
    if table.kind is ShapeKind.POLYGONS and not number_fields(table):
        return Layer.BOXES
    if table.kind is ShapeKind.POINTS:
        named = _named_for(table.name, table.kind) or _named_for(path.stem, table.kind)
        if layer := named or _points_by_fields(table):
            return layer
    fitting = [layer for layer, kinds in _KINDS.items() if table.kind in kinds]
    choices = {str(layer): "addresses" if layer is Layer.POINTS else "" for layer in fitting}
    return Layer(dialogue.ask(f"What are the {table.kind} in {table.name}?", choices, "--as"))


def _points_by_fields(table: SourceTable) -> Layer | None:
    def most_say(pattern: str) -> bool:
        search = re.compile(pattern, re.IGNORECASE).search
        return any(share(values, search) > _MOST for values in table.columns.values())

    if table.named(r"hydr(?!o)|^hyd|gpm") or most_say(r"hydrant"):
        return None if number_fields(table) and not most_say("hydrant") else Layer.HYDRANTS
    is_few = len(table.shapes) <= _MOST_STATIONS
    if is_few and (
        table.named(r"station|^st[an](?:id|no|num)")
        or most_say(r"\b(?:station|fire ?(?:house|hall|co))")
    ):
        return Layer.STATIONS
    if number_fields(table):
        return Layer.POINTS
    return Layer.MILES if has_a_mile_field(table.columns) else None
