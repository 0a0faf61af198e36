"""Answers questions about a packed map. It reads only what is asked for, and any thread may ask."""

import mmap
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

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
from console.geo.points import Bounds, Foothold, Point, is_inside, meters_between, nearest_on
from console.geo.stored.columns import ColumnReader, UnreadableMap
from console.geo.stored.grid import features_near

UNITS_IN_A_DEGREE = 10_000_000
PARTS_OF_A_MILE = 1000
NO_NUMBER = -1
_FIRST_SEARCH_METERS = 100
_BOX_SHAPES_KEPT = 32
_RUNS_KEPT = 256
_ROAD_CLASSES = tuple(RoadClass)
_ONE_WAYS = tuple(OneWay)


class RoadGraph(NamedTuple):
    """Every road, as columns that are not copied. Each has one value for each segment's number."""

    node_count: int
    start_nodes: Sequence[int]
    end_nodes: Sequence[int]
    lengths_m: Sequence[float]
    road_classes: Sequence[int]  # a `RoadClass`
    one_ways: Sequence[int]  # a `OneWay`
    speeds_kmh: Sequence[int]  # 0 where the limit is not known


class StoredMap:
    """A center's streets, address points, boxes, stations, hydrants and mile markers."""

    def __init__(self, content: bytes | mmap.mmap, path: Path | None = None) -> None:
        """Open a map that `pack_map` made, which may be the file at `path`.

        Raises `UnreadableMap`.
        """
        self._content = content
        self._path = path
        self.columns = ColumnReader(content)
        self.names = self.columns.texts("names")  # of the streets, sorted
        self._labels = self.columns.texts("labels")
        self.box_shape = lru_cache(_BOX_SHAPES_KEPT)(self._box_shape)
        self._run_named = lru_cache(_RUNS_KEPT)(self._find_run_named)
        edges = self.columns.facts["bounds"]
        self.bounds = Bounds(*edges) if edges else None  # of everything on it
        self.towns: list[str] = self.columns.facts["towns"]
        self.roads_with_miles: list[str] = self.columns.facts.get("roads_with_miles", [])

    @classmethod
    def open(cls, path: Path) -> "StoredMap":
        """Map a file into memory, which reads none of it. Raises `UnreadableMap`."""
        try:
            with path.open("rb") as file:
                return cls(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ), path)
        except OSError as error:
            raise UnreadableMap(f"{path} cannot be read ({error.strerror}).") from None
        except ValueError:
            raise UnreadableMap(f"{path} is empty.") from None
        except UnreadableMap as error:
            raise UnreadableMap(f"{path} {error}.") from None

    def __reduce__(self) -> tuple[object, ...]:
        """Another process opens the same file, and is sent the content only if there is none."""
        if self._path:
            return StoredMap.open, (self._path,)
        return StoredMap, (bytes(self._content),)

    def count(self, layer: Layer) -> int:
        """Return how many features a layer has."""
        return int(self.columns.facts["counts"].get(layer, 0))

    def contents(self) -> MapContents:
        """Return all that is on it, which takes time and memory."""
        return MapContents(
            streets=[self.segment(number) for number in range(self.count(Layer.STREETS))],
            points=[self._address_point(number) for number in range(self.count(Layer.POINTS))],
            boxes=[self._box_shape(number) for number in range(self.count(Layer.BOXES))],
            stations=self.markers(Layer.STATIONS),
            hydrants=self.markers(Layer.HYDRANTS),
            miles=[self._mile_marker(number) for number in range(self.count(Layer.MILES))],
        )

    def road_graph(self) -> RoadGraph:
        """Return the whole network, at no cost."""
        columns = self.columns
        return RoadGraph(
            node_count=len(columns["nodes.lat"]),
            start_nodes=columns["streets.start"],
            end_nodes=columns["streets.end"],
            lengths_m=columns["streets.length"],
            road_classes=columns["streets.class"],
            one_ways=columns["streets.one_way"],
            speeds_kmh=columns["streets.speed"],
        )

    def node_point(self, node: int) -> Point:
        """Return where a node is."""
        return self._point("nodes", node)

    def segments_at(self, node: int) -> Sequence[int]:
        """Return the numbers of the segments that start or end at a node."""
        starts = self.columns["nodes.starts"]
        return self.columns["nodes.segment"][starts[node] : starts[node + 1]]

    def segment(self, number: int) -> Segment:
        """Return a segment whole. `shape_of` and `name_of` are quicker."""
        columns = self.columns
        return Segment(
            name=self.name_of(number),
            shape=self.shape_of(number),
            left=self._side("streets.left", number),
            right=self._side("streets.right", number),
            road_class=_ROAD_CLASSES[columns["streets.class"][number]],
            one_way=_ONE_WAYS[columns["streets.one_way"][number]],
            speed_kmh=columns["streets.speed"][number],
            aliases=self.aliases_of(number),
            number=number,
            start_node=columns["streets.start"][number],
            end_node=columns["streets.end"][number],
            length_m=columns["streets.length"][number],
        )

    def name_of(self, number: int) -> str:
        """Return the name of a segment's street."""
        return self.names[self.columns["streets.name"][number]]

    def aliases_of(self, number: int) -> tuple[str, ...]:
        """Return a segment's second names."""
        if not self.columns.has("aliases.by_segment.segment"):
            return ()
        numbers = self.columns["aliases.by_segment.segment"]
        run = slice(bisect_left(numbers, number), bisect_right(numbers, number))
        return tuple(self.names[name] for name in self.columns["aliases.by_segment.name"][run])

    def shape_of(self, number: int) -> tuple[Point, ...]:
        """Return a segment's points, from its start to its end."""
        return self._line("streets", number)

    def segments_in(self, bounds: Bounds, smallest: RoadClass = RoadClass.PATH) -> list[int]:
        """Return the numbers of the segments in or near a rectangle, the largest roads first."""
        numbers: list[int] = []
        for road_class in range(smallest + 1):
            numbers += sorted(features_near(self.columns, f"streets.grid{road_class}", bounds))
        return numbers

    def segments_named(self, name: str) -> range:
        """Return the numbers of a street's segments. The name must be one of `names`."""
        return self._run_named("streets.name", name)

    def segments_also_named(self, alias: str) -> Sequence[int]:
        """Return the numbers of the segments that have one of `names` as a second name."""
        if not self.columns.has("aliases.by_name.name"):
            return ()
        run = self._run_named("aliases.by_name.name", alias)
        return self.columns["aliases.by_name.segment"][run.start : run.stop]

    def segments_with_numbers(self, name: str, houses: range) -> list[int]:
        """Return the segments of a street that have a range which overlaps some house numbers."""
        run = self.segments_named(name)
        lowest = houses.start
        highest = houses[-1]
        found = set()
        for side in ("streets.left", "streets.right"):
            firsts = self.columns[f"{side}.first"][run.start : run.stop]
            lasts = self.columns[f"{side}.last"][run.start : run.stop]
            for number, first, last in zip(run, firsts, lasts, strict=True):
                if (first <= highest or last <= highest) and (lowest <= first or lowest <= last):
                    found.add(number)
        return sorted(found)

    def segments_near(
        self, point: Point, meters: float, smallest: RoadClass = RoadClass.PATH
    ) -> list[tuple[int, Foothold]]:
        """Return each segment within reach, nearest first: its number, and its nearest point."""
        numbers = self.segments_in(Bounds.around(point, meters), smallest)
        footholds = [(number, nearest_on(self.shape_of(number), point)) for number in numbers]
        within_reach = [pair for pair in footholds if pair[1].meters_away <= meters]
        return sorted(within_reach, key=lambda pair: pair[1].meters_away)

    def nearest_segment(
        self, point: Point, meters: float, smallest: RoadClass = RoadClass.PATH
    ) -> tuple[int, Foothold] | None:
        """Return the nearest segment's number and its nearest point, if one is within reach."""
        reach = min(_FIRST_SEARCH_METERS, meters)
        while not (near := self.segments_near(point, reach, smallest)) and reach < meters:
            reach = min(reach * 3, meters)
        return near[0] if near else None

    def address_points(self, street: str, numbers: range) -> list[AddressPoint]:
        """Return a street's address points that have any of these house numbers."""
        run = self._run_named("points.name", street)
        houses = self.columns["points.number"]
        first = bisect_left(houses, numbers.start, run.start, run.stop)
        stop = bisect_left(houses, numbers.stop, first, run.stop)
        return [self._address_point(one) for one in range(first, stop) if houses[one] in numbers]

    def address_points_in(self, bounds: Bounds) -> list[AddressPoint]:
        """Return the address points in a rectangle."""
        return [self._address_point(number) for number in self._spots_in(Layer.POINTS, bounds)]

    def mile_markers(self, lowest: float, highest: float) -> list[MileMarker]:
        """Return the markers of every road from one mile to another."""
        if not self.count(Layer.MILES):
            return []
        miles = self.columns["miles.mile"]
        first = bisect_left(miles, lowest * PARTS_OF_A_MILE)
        stop = bisect_right(miles, highest * PARTS_OF_A_MILE)
        return [self._mile_marker(number) for number in range(first, stop)]

    def boxes_in(self, bounds: Bounds) -> list[BoxShape]:
        """Return the shapes of the boxes whose extents meet a rectangle."""
        edges = self.columns["boxes.bounds"]
        return [
            self.box_shape(number)
            for number in sorted(features_near(self.columns, "boxes.grid", bounds))
            if bounds.meets(Bounds(*edges[4 * number : 4 * number + 4]))
        ]

    def boxes_at(self, point: Point) -> list[str]:
        """Return the boxes whose shapes hold a point: none in a gap, and several in an overlap."""
        shapes = self.boxes_in(Bounds.around(point, 0))
        return sorted({shape.box for shape in shapes if is_inside(shape.rings, point)})

    def markers(self, layer: Layer, bounds: Bounds | None = None) -> list[Marker]:
        """Return the stations or the hydrants: all of them, or those in a rectangle."""
        numbers = self._spots_in(layer, bounds) if bounds else range(self.count(layer))
        return [self._marker(layer, number) for number in numbers]

    def nearest_markers(self, layer: Layer, point: Point, meters: float, most: int) -> list[Marker]:
        """Return the nearest stations or hydrants that are within reach, nearest first."""
        reach = min(2 * _FIRST_SEARCH_METERS, meters)
        while len(near := self._spots_within(layer, point, reach)) < most and reach < meters:
            reach = min(reach * 3, meters)
        return [self._marker(layer, number) for number in near[:most]]

    def _spots_within(self, layer: Layer, point: Point, meters: float) -> list[int]:
        numbers = features_near(self.columns, f"{layer}.grid", Bounds.around(point, meters))
        away = sorted((meters_between(point, self._point(layer, one)), one) for one in numbers)
        return [number for distance, number in away if distance <= meters]

    def _find_run_named(self, column: str, name: str) -> range:
        name_number = self.names.position_of(name)
        if name_number == len(self.names) or self.names[name_number] != name:
            return range(0)
        numbers = self.columns[column]
        return range(bisect_left(numbers, name_number), bisect_right(numbers, name_number))

    def _spots_in(self, layer: Layer, bounds: Bounds) -> list[int]:
        near = features_near(self.columns, f"{layer}.grid", bounds)
        return sorted(number for number in near if bounds.holds(self._point(layer, number)))

    def _side(self, name: str, number: int) -> Side:
        first = self.columns[f"{name}.first"][number]
        last = self.columns[f"{name}.last"][number]
        return Side(
            first=None if first == NO_NUMBER else first,
            last=None if last == NO_NUMBER else last,
            is_mixed=bool(self.columns[f"{name}.mixed"][number]),
            box=self._label(f"{name}.box", number),
            town=self._label(f"{name}.town", number),
            is_rough=bool(self.columns[f"{name}.rough"][number]),
            prefix=self._prefix(name, number),
        )

    def _address_point(self, number: int) -> AddressPoint:
        return AddressPoint(
            street=self.names[self.columns["points.name"][number]],
            number=self.columns["points.number"][number],
            point=self._point(Layer.POINTS, number),
            suffix=self._label("points.suffix", number),
            town=self._label("points.town", number),
            box=self._label("points.box", number),
            prefix=self._prefix(Layer.POINTS, number),
        )

    def _prefix(self, name: str, number: int) -> str:
        column = f"{name}.prefix"
        return self._label(column, number) if self.columns.has(column) else ""

    def _mile_marker(self, number: int) -> MileMarker:
        return MileMarker(
            mile=self.columns["miles.mile"][number] / PARTS_OF_A_MILE,
            road=self.names[self.columns["miles.name"][number]],
            point=self._point(Layer.MILES, number),
            travel=self._label("miles.travel", number),
            box=self._label("miles.box", number),
        )

    def _box_shape(self, number: int) -> BoxShape:
        starts = self.columns["boxes.starts"]
        rings = [self._line("rings", ring) for ring in range(starts[number], starts[number + 1])]
        return BoxShape(self._label("boxes.box", number), tuple(rings))

    def _marker(self, layer: Layer, number: int) -> Marker:
        return Marker(
            id=self._label(f"{layer}.id", number),
            point=self._point(layer, number),
            note=self._label(f"{layer}.note", number),
        )

    def _label(self, column: str, number: int) -> str:
        label_number = self.columns[column][number]
        return self._labels[label_number] if label_number else ""

    def _point(self, name: str, number: int) -> Point:
        return Point(
            self.columns[f"{name}.lat"][number] / UNITS_IN_A_DEGREE,
            self.columns[f"{name}.lon"][number] / UNITS_IN_A_DEGREE,
        )

    def _line(self, name: str, number: int) -> tuple[Point, ...]:
        starts = self.columns[f"{name}.starts"]
        run = slice(starts[number], starts[number + 1])
        pairs = zip(self.columns[f"{name}.lat"][run], self.columns[f"{name}.lon"][run], strict=True)
        return tuple(Point(lat / UNITS_IN_A_DEGREE, lon / UNITS_IN_A_DEGREE) for lat, lon in pairs)
