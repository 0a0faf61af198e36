"""Finds the gaps and overlaps in a map, for someone to take back to the GIS office."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise
from typing import Any

import shapely

from console.center.map_import.reading import CenterIds
from console.center.map_import.side_review import swapped_sides
from console.geo.coordinates import coordinates_text
from console.geo.features import BoxShape, Layer, MapContents, RoadClass, Segment
from console.geo.known_ids import KnownIds
from console.geo.points import METERS_IN_A_DEGREE, Point, east_scale, meters_between, point_along

_SMALLEST_AREA_M2 = 200  # anything less is a sliver between two edges that were drawn apart
_SMALLEST_GAP = 100  # house numbers
_ONE_PLACE_M = 150
_SWAPPED_SIDES = (
    "Segments whose address points show left and right to be swapped (if most are, import the "
    "streets again with --field left= and --field right= the other way round)"
)

Findings = dict[str, list[str]]  # under a heading that says what each means for a call


def review(contents: MapContents, changed: set[Layer], ids: CenterIds) -> Findings:
    """Return what is amiss in the layers that have changed, and between them and the others."""
    findings: dict[str, Iterable[str]] = {}
    if Layer.STREETS in changed:
        streets = _by_name(contents.streets)
        findings["Overlaps of house numbers, where a call may get a doubt"] = _overlaps(streets)
        findings["Gaps in house numbers, where a call is not found"] = _gaps(streets)
        findings["Roads that do not join the rest"] = _islands(contents.streets)
    if Layer.POINTS in changed:
        findings["Addresses that are in two places, and get a doubt"] = _twice_placed(contents)
    if changed & {Layer.STREETS, Layer.POINTS}:
        findings[_SWAPPED_SIDES] = swapped_sides(contents)
    if contents.boxes:
        polygons = [_polygon(shape) for shape in contents.boxes]
        boxes = sorted({shape.box for shape in contents.boxes})
        if Layer.BOXES in changed:
            findings["Overlaps of boxes, where a call gets no box"] = _box_overlaps(
                contents.boxes, polygons
            )
            findings["Gaps between boxes, where a call gets no box"] = _box_gaps(polygons)
            findings["Boxes that the center's tables do not have"] = _unknown(boxes, ids.boxes)
            findings["Boxes that have no shape"] = ids.boxes.without(boxes)
        if changed & {Layer.BOXES, Layer.STREETS}:
            findings["Streets that leave every box"] = _outside(contents.streets, polygons)
    if Layer.STATIONS in changed:
        stations = [station.id for station in contents.stations]
        findings["Stations that the center's tables do not have"] = _unknown(stations, ids.stations)
        findings["Stations that have no point"] = ids.stations.without(stations)
        findings["Stations that have two points"] = {
            one for one in stations if stations.count(one) > 1
        }
    listed = {heading: list(dict.fromkeys(lines)) for heading, lines in findings.items()}
    return {heading: lines for heading, lines in listed.items() if lines}


def _unknown(found: list[str], known: KnownIds) -> list[str]:
    return [one or "(no ID)" for one in found if known and one not in known]


def _by_name(segments: Sequence[Segment]) -> dict[str, list[Segment]]:
    streets = defaultdict(list)
    for segment in segments:
        if segment.name and (segment.left.numbers or segment.right.numbers):
            streets[segment.name].append(segment)
    return dict(sorted(streets.items()))


def _where(segment: Segment) -> str:
    return coordinates_text(point_along(segment.shape, 0.5))


def _overlaps(streets: dict[str, list[Segment]]) -> Iterator[str]:
    """Yield the numbers that two segments claim, unless they are in different municipalities."""
    for name, segments in streets.items():
        claims = defaultdict(list)
        for segment in segments:
            for side in (segment.left, segment.right):
                for start in side.numbers[: 2 // side.numbers.step]:
                    claim = (start, side.numbers[-1], segment)
                    claims[side.town, side.prefix, start % 2].append(claim)
        for ranges in claims.values():
            ranges.sort(key=lambda claim: claim[:2])
            _, reached, furthest = ranges[0]
            for low, high, segment in ranges[1:]:
                if low <= reached and {segment.shape[0], segment.shape[-1]} != {
                    furthest.shape[0],
                    furthest.shape[-1],
                }:
                    places = f"{_where(furthest)} and {_where(segment)}"
                    yield f"{low} to {min(high, reached)} {name}, at {places}"
                if high > reached:
                    reached = high
                    furthest = segment


def _gaps(streets: dict[str, list[Segment]]) -> Iterator[str]:
    """Yield each run of a hundred numbers or more that is missing where two segments join."""
    for name, segments in streets.items():
        spans = []
        for segment in segments:
            ends = [
                end for side in (segment.left, segment.right) for end in (side.first, side.last)
            ]
            numbers = [end for end in ends if end is not None]
            spans.append((min(numbers), max(numbers), segment.shape))
        reached = 0
        for (_, high, one), (low, _, other) in pairwise(sorted(spans)):
            reached = max(reached, high)
            joints = {one[0], one[-1]} & {other[0], other[-1]}
            if joints and low - reached > _SMALLEST_GAP:
                yield f"{reached + 1} to {low - 1} {name}, at {coordinates_text(min(joints))}"


def _islands(segments: Sequence[Segment]) -> Iterator[str]:
    roads = [segment for segment in segments if segment.road_class is not RoadClass.PATH]
    leaders: dict[Point, Point] = {}

    def leader_of(end: Point) -> Point:
        while (leader := leaders.setdefault(end, end)) != end:
            leaders[end] = leaders[leader]
            end = leader
        return end

    for road in roads:
        leaders[leader_of(road.shape[0])] = leader_of(road.shape[-1])
    groups = defaultdict(list)
    for road in roads:
        groups[leader_of(road.shape[0])].append(road)
    for group in sorted(groups.values(), key=len, reverse=True)[1:]:
        name = next((road.name for road in group if road.name), "an unnamed road")
        more = f" and {len(group) - 1:,} more" if len(group) > 1 else ""
        yield f"{name}{more}, at {_where(group[0])}"


def _twice_placed(contents: MapContents) -> Iterator[str]:
    places = defaultdict(list)
    for point in contents.points:
        number = f"{point.prefix}{point.number}"
        places[point.street, number, point.suffix, point.town].append(point.point)
    for (street, number, suffix, _), points in sorted(places.items()):
        apart = (pair for pair in combinations(points, 2) if meters_between(*pair) > _ONE_PLACE_M)
        if pair := next(apart, None):
            yield f"{number}{suffix} {street}, at {' and '.join(map(coordinates_text, pair))}"


def _polygon(shape: BoxShape) -> Any:
    return shapely.make_valid(shapely.Polygon(shape.rings[0], shape.rings[1:]))


def _described(area: Any) -> str:
    """Return an area's size and a point in it, or nothing for a sliver."""
    if area.is_empty:
        return ""
    inside = area.representative_point()
    point = Point(inside.x, inside.y)
    size = area.area * METERS_IN_A_DEGREE**2 * east_scale(point.lat)
    return (
        f"{size:,.0f} square meters at {coordinates_text(point)}"
        if size >= _SMALLEST_AREA_M2
        else ""
    )


def _box_overlaps(shapes: Sequence[BoxShape], polygons: list[Any]) -> Iterator[str]:
    for one, other in shapely.STRtree(polygons).query(polygons, "intersects").T.tolist():
        is_new_pair = one < other and shapes[one].box != shapes[other].box
        if is_new_pair and (area := _described(polygons[one].intersection(polygons[other]))):
            yield f"{shapes[one].box} and {shapes[other].box}: {area}"


def _box_gaps(polygons: list[Any]) -> Iterator[str]:
    covered = shapely.union_all(polygons)
    for part in shapely.get_parts(covered):
        for hole in shapely.get_rings(part)[1:]:
            if area := _described(shapely.Polygon(hole).difference(covered)):
                yield area


def _outside(segments: Sequence[Segment], polygons: list[Any]) -> list[str]:
    named = [segment for segment in segments if segment.name]
    if not named:
        return []
    middles = shapely.points([point_along(segment.shape, 0.5) for segment in named])
    inside = set(shapely.STRtree(middles).query(polygons, "intersects")[1].tolist())
    outside = {
        segment.name: segment for number, segment in enumerate(named) if number not in inside
    }
    return [f"{name}, at {_where(segment)}" for name, segment in sorted(outside.items())]
