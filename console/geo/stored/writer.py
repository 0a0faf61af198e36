"""Packs a map's contents into the columns that `StoredMap` reads."""

from collections import Counter
from collections.abc import Iterable, Sequence

from console.geo.features import (
    AddressPoint,
    BoxShape,
    Layer,
    MapContents,
    Marker,
    MileMarker,
    RoadClass,
    Segment,
    Side,
)
from console.geo.points import Bounds, Point, length_of
from console.geo.stored.columns import ColumnWriter
from console.geo.stored.grid import add_grid
from console.geo.stored.name_keys import add_name_keys, spelling_mark
from console.geo.stored.reader import NO_NUMBER, PARTS_OF_A_MILE, UNITS_IN_A_DEGREE
from console.geo.stored.route_columns import add_route_columns
from console.geo.stored.tier_columns import tier_grids


def pack_map(contents: MapContents) -> bytes:
    """Return the file that holds a map. Segments meet where their ends are the same point."""
    return _MapPacker(contents).pack()


def in_units(point: Point) -> tuple[int, int]:
    """Return a point as it is stored, which is to about a centimeter."""
    return round(point.lat * UNITS_IN_A_DEGREE), round(point.lon * UNITS_IN_A_DEGREE)


class _MapPacker:
    def __init__(self, contents: MapContents) -> None:
        self._contents = contents
        self._columns = ColumnWriter()
        self._cell_sizes: dict[str, float] = {}
        self._extents: list[Bounds] = []
        self._labels = {"": 0}  # every text but a street's name, with its number
        names = {segment.name for segment in contents.streets}
        names |= {point.street for point in contents.points}
        names |= {alias for segment in contents.streets for alias in segment.aliases}
        names |= {marker.road for marker in contents.miles}
        self._names = {name: number for number, name in enumerate(sorted(names))}

    def pack(self) -> bytes:
        contents = self._contents
        self._add_segments(sorted(contents.streets, key=lambda segment: segment.name))
        self._add_address_points(sorted(contents.points))
        self._add_boxes(contents.boxes)
        self._add_markers(Layer.STATIONS, contents.stations)
        self._add_markers(Layer.HYDRANTS, contents.hydrants)
        self._add_mile_markers(sorted(contents.miles))
        self._columns.add_texts("names", self._names)
        add_name_keys(self._columns, self._names)
        towns = {side.town for one in contents.streets for side in (one.left, one.right)}
        towns |= {point.town for point in contents.points}
        self._columns.add_texts("labels", self._labels)
        corners = [Point(one.south, one.west) for one in self._extents]
        corners += [Point(one.north, one.east) for one in self._extents]
        facts = {
            "counts": {layer: len(getattr(contents, layer)) for layer in Layer},
            "bounds": Bounds.of(corners) if corners else None,
            "cells": self._cell_sizes,
            "towns": sorted(towns - {""}),
            "roads_with_miles": sorted({marker.road for marker in contents.miles}),
            "spelling": spelling_mark(),
        }
        return self._columns.content(facts)

    def _add_segments(self, segments: list[Segment]) -> None:
        add = self._columns.add
        add("streets.name", "I", (self._names[one.name] for one in segments))
        add("streets.class", "B", (one.road_class for one in segments))
        add("streets.one_way", "B", (one.one_way for one in segments))
        add("streets.speed", "B", (one.speed_kmh for one in segments))
        add("streets.length", "f", (length_of(one.shape) for one in segments))
        self._add_lines("streets", [one.shape for one in segments])
        self._add_sides("streets.left", [one.left for one in segments])
        self._add_sides("streets.right", [one.right for one in segments])
        self._add_aliases(segments)
        self._add_nodes(segments)
        for road_class in RoadClass:
            of_class = (
                (number, Bounds.of(segment.shape))
                for number, segment in enumerate(segments)
                if segment.road_class == road_class
            )
            self._add_grid(f"streets.grid{road_class}", list(of_class))
        for name, of_tier in tier_grids(segments):
            self._add_grid(name, of_tier)

    def _add_sides(self, name: str, sides: list[Side]) -> None:
        add = self._columns.add
        add(f"{name}.first", "i", (NO_NUMBER if one.first is None else one.first for one in sides))
        add(f"{name}.last", "i", (NO_NUMBER if one.last is None else one.last for one in sides))
        add(f"{name}.mixed", "B", (one.is_mixed for one in sides))
        add(f"{name}.rough", "B", (one.is_rough for one in sides))
        self._add_labels(f"{name}.box", (one.box for one in sides))
        self._add_labels(f"{name}.town", (one.town for one in sides))
        self._add_labels(f"{name}.prefix", (one.prefix for one in sides))

    def _add_aliases(self, segments: list[Segment]) -> None:
        """Pair each second name with its segment, in the order of each."""
        pairs = [
            (self._names[alias], number)
            for number, segment in enumerate(segments)
            for alias in segment.aliases
        ]
        for order, ordered in (("by_segment", pairs), ("by_name", sorted(pairs))):
            self._columns.add(f"aliases.{order}.name", "I", (name for name, _ in ordered))
            self._columns.add(f"aliases.{order}.segment", "I", (number for _, number in ordered))

    def _add_nodes(self, segments: list[Segment]) -> None:
        """Number the segments' ends, and list the segments that end at each."""
        nodes: dict[tuple[int, int], int] = {}
        starts = [nodes.setdefault(in_units(one.shape[0]), len(nodes)) for one in segments]
        ends = [nodes.setdefault(in_units(one.shape[-1]), len(nodes)) for one in segments]
        self._columns.add("streets.start", "I", starts)
        self._columns.add("streets.end", "I", ends)
        self._columns.add("nodes.lat", "i", (lat for lat, _ in nodes))
        self._columns.add("nodes.lon", "i", (lon for _, lon in nodes))
        meetings = sorted((node, one) for side in (starts, ends) for one, node in enumerate(side))
        counts = Counter(node for node, _ in meetings)
        self._columns.add_starts("nodes.starts", (counts[node] for node in range(len(nodes))))
        self._columns.add("nodes.segment", "I", (segment for _, segment in meetings))
        ends_by_segment = list(zip(starts, ends, strict=True))
        add_route_columns(self._columns, segments, ends_by_segment, list(nodes))

    def _add_address_points(self, points: list[AddressPoint]) -> None:
        self._columns.add("points.name", "I", (self._names[one.street] for one in points))
        self._columns.add("points.number", "i", (one.number for one in points))
        self._add_labels("points.suffix", (one.suffix for one in points))
        self._add_labels("points.town", (one.town for one in points))
        self._add_labels("points.box", (one.box for one in points))
        self._add_labels("points.prefix", (one.prefix for one in points))
        self._add_spots(Layer.POINTS, [one.point for one in points])

    def _add_mile_markers(self, markers: list[MileMarker]) -> None:
        self._columns.add("miles.mile", "I", (round(one.mile * PARTS_OF_A_MILE) for one in markers))
        self._columns.add("miles.name", "I", (self._names[one.road] for one in markers))
        self._add_labels("miles.travel", (one.travel for one in markers))
        self._add_labels("miles.box", (one.box for one in markers))
        self._add_coordinates(Layer.MILES, [one.point for one in markers])

    def _add_boxes(self, boxes: Sequence[BoxShape]) -> None:
        self._add_labels("boxes.box", (shape.box for shape in boxes))
        self._columns.add_starts("boxes.starts", (len(shape.rings) for shape in boxes))
        self._add_lines("rings", [ring for shape in boxes for ring in shape.rings])
        extents = [Bounds.of(shape.rings[0]) for shape in boxes]
        self._columns.add("boxes.bounds", "d", (edge for bounds in extents for edge in bounds))
        self._add_grid("boxes.grid", list(enumerate(extents)))

    def _add_markers(self, layer: Layer, markers: Sequence[Marker]) -> None:
        self._add_labels(f"{layer}.id", (marker.id for marker in markers))
        self._add_labels(f"{layer}.note", (marker.note for marker in markers))
        self._add_spots(layer, [marker.point for marker in markers])

    def _add_spots(self, layer: Layer, points: list[Point]) -> None:
        self._add_coordinates(layer, points)
        extents = [Bounds(one.lat, one.lon, one.lat, one.lon) for one in points]
        self._add_grid(f"{layer}.grid", list(enumerate(extents)))

    def _add_lines(self, name: str, lines: list[tuple[Point, ...]]) -> None:
        self._columns.add_starts(f"{name}.starts", map(len, lines))
        self._add_coordinates(name, [point for line in lines for point in line])

    def _add_coordinates(self, name: str, points: list[Point]) -> None:
        self._columns.add(f"{name}.lat", "i", (round(lat * UNITS_IN_A_DEGREE) for lat, _ in points))
        self._columns.add(f"{name}.lon", "i", (round(lon * UNITS_IN_A_DEGREE) for _, lon in points))
        if points:
            self._extents.append(Bounds.of(points))

    def _add_labels(self, name: str, texts: Iterable[str]) -> None:
        numbers = [self._labels.setdefault(text, len(self._labels)) for text in texts]
        self._columns.add(name, "I", numbers)

    def _add_grid(self, name: str, features: list[tuple[int, Bounds]]) -> None:
        self._cell_sizes[name] = add_grid(self._columns, name, features)
