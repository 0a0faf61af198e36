"""Reads an extract of OpenStreetMap: its roads, addresses, stations, hydrants and mileposts."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

import osmium
from osmium.filter import KeyFilter

from console.center.map_import.address_points import points_of
from console.center.map_import.dialogue import ImportRefused
from console.center.map_import.mile_markers import marker_of
from console.center.map_import.road_fields import KM_IN_A_MILE, MOST_SPEED_KMH
from console.center.map_import.second_names import names_besides
from console.center.map_import.table import Line
from console.geo.features import AddressPoint, MapContents, Marker, OneWay, RoadClass, Segment
from console.geo.points import Point, middle_of
from console.text import clean

_HIGHWAYS = {
    RoadClass.FREEWAY: "motorway",
    RoadClass.ARTERIAL: "trunk primary secondary",
    RoadClass.COLLECTOR: "tertiary",
    RoadClass.RAMP: "motorway_link trunk_link primary_link secondary_link tertiary_link",
    RoadClass.LOCAL: "residential unclassified living_street road busway",
    RoadClass.SERVICE: "service track",
    RoadClass.PATH: "pedestrian footway path cycleway steps bridleway",
}
_CLASSES = {word: road_class for road_class, text in _HIGHWAYS.items() for word in text.split()}
_ONE_WAYS = {"yes": OneWay.FORWARD, "1": OneWay.FORWARD, "true": OneWay.FORWARD}
_ONE_WAYS |= {"-1": OneWay.BACKWARD, "reverse": OneWay.BACKWARD, "no": OneWay.BOTH}
_SPEED = re.compile(r"(?P<number>\d{1,3}) ?(?P<mph>mph)?")
_KEYS = ("highway", "addr:housenumber", "amenity", "emergency")
_SECOND_NAMES = ("ref", "alt_name", "old_name", "official_name", "loc_name", "name_1", "name_2")
_STATIONS = ("fire_station", "ambulance_station")

Tags = Mapping[str, str]


def read_osm(path: Path) -> MapContents:
    """Return what an extract holds. Its roads are not yet divided at their junctions."""
    streets: list[Segment] = []
    points: list[AddressPoint] = []
    markers: dict[str, list[Marker]] = defaultdict(list)
    miles = []
    for tags, lines in _things(path):
        if not lines:
            continue
        streets += _segments(tags, lines)
        point = middle_of(list(set(lines[0])))
        for number in tags.get("addr:housenumber", "").replace(",", ";").split(";"):
            town = tags.get("addr:city", "")
            points += points_of(number.strip(), tags.get("addr:street", ""), point, town=town)
        if tags.get("highway") == "milestone":
            road = tags.get("ref", "")
            if ";" not in road:  # or nothing says whose miles they are
                miles.append(marker_of(tags.get("distance", ""), road, point))
        if tags.get("emergency") == "fire_hydrant":
            markers["hydrants"].append(Marker(tags.get("ref", ""), point))
        if tags.get("amenity") in _STATIONS or tags.get("emergency") in _STATIONS:
            name = tags.get("name", "")
            markers["stations"].append(Marker(tags.get("ref", name), point, name))
    read_miles = list(filter(None, miles))
    return MapContents(streets, points, (), markers["stations"], markers["hydrants"], read_miles)


def _things(path: Path) -> Iterator[tuple[Tags, list[Line]]]:
    """Yield each tagged node and way. A way that leaves the extract is in several lines."""
    try:
        processor = osmium.FileProcessor(str(path.resolve())).with_locations()
        for thing in processor.with_filter(KeyFilter(*_KEYS)):
            tags = {tag.k: clean(tag.v) for tag in thing.tags}
            if isinstance(thing, osmium.osm.Node) and thing.location.valid():
                yield tags, [(Point(thing.lat, thing.lon),)]
            elif isinstance(thing, osmium.osm.Way):
                lines: list[list[Point]] = [[]]
                for node in thing.nodes:
                    if node.location.valid():
                        lines[-1].append(Point(node.lat, node.lon))
                    else:
                        lines.append([])
                yield tags, [tuple(line) for line in lines if line]
    except (RuntimeError, osmium.InvalidLocationError) as error:
        raise ImportRefused(clean(f"{path.name} cannot be read: {error}.")) from None


def _segments(tags: Tags, lines: list[Line]) -> list[Segment]:
    road_class = _CLASSES.get(tags.get("highway", ""))
    name = tags.get("name") or tags.get("ref", "").partition(";")[0]
    if road_class is None or tags.get("area") == "yes":
        return []
    if road_class is RoadClass.PATH and not name:  # a sidewalk
        return []
    is_circle = tags.get("junction") in ("roundabout", "circular")
    usual_way = OneWay.FORWARD if is_circle or road_class is RoadClass.FREEWAY else OneWay.BOTH
    one_way = _ONE_WAYS.get(tags.get("oneway", ""), usual_way)
    speed_kmh = 0
    if speed := _SPEED.fullmatch(tags.get("maxspeed", "")):
        speed_kmh = round(int(speed["number"]) * (KM_IN_A_MILE if speed["mph"] else 1))
    speed_kmh = min(speed_kmh, MOST_SPEED_KMH)
    aliases = names_besides(name, (tags.get(key, "") for key in _SECOND_NAMES)) if name else ()
    road = Segment(name, (), road_class=road_class, one_way=one_way, speed_kmh=speed_kmh)
    return [road._replace(shape=line, aliases=aliases) for line in lines if len(set(line)) > 1]
