"""Finds the segments whose left and right are swapped, by where their address points lie."""

from collections import defaultdict
from collections.abc import Iterator

from console.geo.coordinates import coordinates_text
from console.geo.features import AddressPoint, MapContents, Segment
from console.geo.points import point_along
from console.geo.sides import looks_swapped
from console.model.street import parse_street


def swapped_sides(contents: MapContents) -> Iterator[str]:
    """Yield each segment whose houses stand across the road from where its ranges put them."""
    points: dict[str, dict[int, list[AddressPoint]]] = defaultdict(lambda: defaultdict(list))
    for point in contents.points:
        points[parse_street(point.street).key.whole][point.number].append(point)
    for segment in contents.streets:
        by_number = points.get(parse_street(segment.name).key.whole, {})
        if by_number and looks_swapped(segment, _claimed(segment, by_number)):
            lowest = min([*segment.left.numbers[:1], *segment.right.numbers[:1]])
            where = coordinates_text(point_along(segment.shape, 0.5))
            yield f"{segment.name} from {lowest}, at {where}"


def _claimed(segment: Segment, by_number: dict[int, list[AddressPoint]]) -> list[AddressPoint]:
    points = []
    for side in (segment.left, segment.right):
        fewer = side.numbers if len(side.numbers) < len(by_number) else by_number
        for number in fewer:
            if number in side.numbers:
                points += by_number.get(number, [])
    return points
