"""Reads a small map that is kept as GeoJSON, with Toneout's own names for its properties.

Each feature has a `layer`: `streets`, `points`, `boxes`, `stations`, `hydrants` or `miles`. The
other properties of each are in docs/maps.md.
"""

import json
from collections.abc import Mapping
from typing import Any

from console.geo.features import (
    AddressPoint,
    BoxShape,
    Layer,
    MapContents,
    Marker,
    MileMarker,
    OneWay,
    RoadClass,
    Segment,
    Side,
)
from console.geo.points import Point
from console.geo.stored.columns import UnreadableMap
from console.text import clean

_KM_IN_A_MILE = 1.609344
_MOST_SPEED_MPH = 150
_MOST_MILE = 9999
_MOST_HOUSE_NUMBER = 9_999_999
_LEAST_POINTS_IN_A_LINE = 2
_SHAPES = {Layer.STREETS: "LineString", Layer.BOXES: "Polygon"}
_PROPERTIES = {
    Layer.STREETS: "name aliases left right left_box right_box box town class one_way mph",
    Layer.POINTS: "street number suffix town box",
    Layer.BOXES: "box",
    Layer.STATIONS: "id note",
    Layer.HYDRANTS: "id note",
    Layer.MILES: "street mile box",
}

Properties = Mapping[str, Any]


def read_plain_map(content: bytes) -> MapContents:
    """Return what a map.geojson holds. Raises `UnreadableMap` at the first fault."""
    try:
        features = list(json.loads(content)["features"])
    except (ValueError, LookupError, TypeError) as error:
        raise UnreadableMap(clean(f"it is not a GeoJSON collection ({error}).")) from None
    layers: dict[str, list[Any]] = {layer: [] for layer in Layer}
    for number, feature in enumerate(features, start=1):
        try:
            layer = Layer(feature["properties"]["layer"])
            layers[layer].append(_read_feature(layer, feature["properties"], feature["geometry"]))
        except KeyError as error:
            raise UnreadableMap(
                clean(f"feature {number} lacks or misspells {error}. ")
                + "A file from a GIS office is for `toneout map import`, under another name."
            ) from None
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise UnreadableMap(clean(f"feature {number}: {error}.")) from None
    return MapContents(**layers)


def _read_feature(layer: Layer, properties: Properties, geometry: Properties) -> object:
    if unknown := properties.keys() - {"layer", *_PROPERTIES[layer].split()}:
        raise ValueError(f"{layer} have no property '{min(unknown)}'")
    shape = _SHAPES.get(layer, "Point")
    if geometry["type"] != shape:
        raise ValueError(f"each of the {layer} must be a {shape}")
    coordinates = geometry["coordinates"]
    if layer is Layer.STREETS:
        return _segment(properties, _line(coordinates))
    if layer is Layer.BOXES:
        rings = [_line([*ring, ring[0]] if ring[0] != ring[-1] else ring) for ring in coordinates]
        return BoxShape(clean(str(properties["box"])), (rings[0], *rings[1:]))
    if layer is Layer.POINTS:
        return AddressPoint(
            street=clean(properties["street"]),
            number=_whole_number(properties["number"], _MOST_HOUSE_NUMBER),
            point=_point(coordinates),
            suffix=_text(properties, "suffix"),
            town=_text(properties, "town"),
            box=_text(properties, "box"),
        )
    if layer is Layer.MILES:
        mile = float(properties["mile"])
        if not 0 <= mile <= _MOST_MILE:
            raise ValueError(f"mile {mile:g} should be from 0 to {_MOST_MILE}")
        road = clean(properties["street"])
        return MileMarker(round(mile, 3), road, _point(coordinates), box=_text(properties, "box"))
    return Marker(_text(properties, "id"), _point(coordinates), _text(properties, "note"))


def _segment(properties: Properties, shape: tuple[Point, ...]) -> Segment:
    mph = _whole_number(properties.get("mph", 0), _MOST_SPEED_MPH)
    aliases = properties.get("aliases") or []
    return Segment(
        name=_text(properties, "name"),
        shape=shape,
        left=_side(properties, "left"),
        right=_side(properties, "right"),
        road_class=RoadClass[properties.get("class", "local").upper()],
        one_way=OneWay[properties.get("one_way", "both").upper()],
        speed_kmh=round(mph * _KM_IN_A_MILE),
        aliases=tuple(map(clean, [aliases] if isinstance(aliases, str) else aliases)),
    )


def _side(properties: Properties, which: str) -> Side:
    box = _text(properties, f"{which}_box") or _text(properties, "box")
    side = Side(box=box, town=_text(properties, "town"))
    if properties.get(which) is None:
        return side
    first, last = (_whole_number(number, _MOST_HOUSE_NUMBER) for number in properties[which])
    return side._replace(first=first, last=last)


def _whole_number(value: object, most: int) -> int:
    if not isinstance(value, int) or not 0 <= value <= most:
        raise ValueError(f"{value!r} should be a whole number, no more than {most}")
    return value


def _text(properties: Properties, name: str) -> str:
    value = properties.get(name)
    return "" if value is None else clean(str(value))


def _line(coordinates: list[list[float]]) -> tuple[Point, ...]:
    if len(coordinates) < _LEAST_POINTS_IN_A_LINE:
        raise ValueError("a line needs two points")
    return tuple(map(_point, coordinates))


def _point(coordinates: list[float]) -> Point:
    point = Point(lat=float(coordinates[1]), lon=float(coordinates[0]))
    if not point.is_on_earth:
        raise ValueError(f"{coordinates} should be a longitude and a latitude, in degrees")
    return point
