"""Finds the spots on a map that a house number, a block, a corner or a street could be."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import combinations

from console.geo.features import AddressPoint, Segment, Side
from console.geo.junctions import crossings, shared_nodes
from console.geo.map_street import MapStreet
from console.geo.points import Bounds, Point, meters_between, middle_of, nearest_on, point_along
from console.geo.sides import looks_swapped
from console.geo.stored.reader import StoredMap
from console.model.address import House

SETBACK_M = 12  # from the middle of a road to where its houses are taken to be
_CLEAR_OF_THE_CORNER_M = 15
_ESTIMATE_ERROR = 0.25  # of a segment's length: houses are not evenly spread over their range
_SAME_ADDRESS_M = 500  # a range further than this from the address point is another place
_MOST_NEIGHBORS_APART_M = 150
_MOST_NUMBERS_TO_A_NEIGHBOR = 40
_MOST_NUMBERS_TO_A_RURAL_NEIGHBOR = 1500
_MOST_SEGMENTS_OF_A_STREET = 40
_MOST_SPOTS = 200


class Method(StrEnum):
    """How a spot was found, as it is said."""

    ADDRESS_POINT = "address point"
    RANGE = "estimated from the address range"
    NEIGHBORS = "estimated from its neighbors"
    BLOCK = "middle of the block"
    CORNER = "corner"
    CROSSING = "where the roads cross, which may be a bridge"
    BETWEEN = "midway between the corners"
    STREET = "middle of the street"
    MILE_MARKER = "mile marker"
    BETWEEN_MARKERS = "estimated between mile markers"
    COORDINATES = "coordinates"


@dataclass(frozen=True, slots=True)
class Spot:
    """One place on the map that fits, or one piece of such a place."""

    point: Point
    method: Method
    extent: tuple[Point, ...] = ()  # other points where it may really be, which decide its box
    boxes: tuple[str, ...] = ()  # what the feature's own fields say
    towns: tuple[str, ...] = ()
    segment: int | None = None  # that it lies along
    street: str = ""  # of its address points, if it is from any


def house_spots(stored: StoredMap, street: MapStreet, house: House, *, facing: bool) -> list[Spot]:
    """Return where a number is. With `facing`, the call may be on either side of the road."""
    numbers = house.numbers
    ranged = _range_spots(stored, street, house, facing=facing)
    points = street.address_points(numbers, house.prefix)
    if house.is_block:
        return ranged or [_point_spot(point, Method.BLOCK) for point in points[:_MOST_SPOTS]]
    points = _with_suffix(points, house.suffix)[:_MOST_SPOTS]
    if not points:
        ranged = ranged or _fire_number_spots(stored, street, house, facing=facing)
        return ranged or _between_neighbors(street, house)
    spots = [_address_spot(stored, street, point) for point in points]
    if facing:
        spots = [_with_far_side(stored, street, spot) for spot in spots]
    return spots + [spot for spot in ranged if _is_far_from(stored, spot, points)]


def corner_spots(stored: StoredMap, streets: Sequence[MapStreet]) -> list[Spot]:
    """Return where streets meet. Of three, that is wherever any two do, if not all three."""
    numbers = [street.segments() for street in streets]
    nodes = shared_nodes(stored, numbers)
    if not nodes:
        pairs = combinations(numbers, 2)
        nodes = [node for pair in pairs for node in shared_nodes(stored, pair)]
    if nodes:
        return [
            _junction_spot(stored, stored.node_point(node), stored.segments_at(node), Method.CORNER)
            for node in nodes[:_MOST_SPOTS]
        ]
    return [
        _junction_spot(stored, point, segments, Method.CROSSING)
        for one, other in combinations(numbers, 2)
        for point, segments in crossings(stored, one, other)
    ]


def between_spots(stored: StoredMap, street: MapStreet, ends: Sequence[MapStreet]) -> list[Spot]:
    """Return the pieces of a street that lie between its corners with two others."""
    first, second = (corner_spots(stored, [street, end]) for end in ends)
    pairs = [(one.point, other.point) for one in first for other in second]
    if not pairs:
        return []
    shortest = min(meters_between(*pair) for pair in pairs)
    on_street = set(street.segments())
    spots = []
    for pair in pairs:
        reach = meters_between(*pair) / 2
        if reach > shortest:  # the corners are in different towns
            continue
        middle = middle_of(pair)
        for number in on_street.intersection(stored.segments_in(Bounds.around(middle, reach))):
            spot = _segment_spot(stored.segment(number), Method.BETWEEN)
            if meters_between(spot.point, middle) <= reach:
                spots.append(spot)
    return sorted(set(spots), key=lambda spot: spot.point)[:_MOST_SPOTS]


def street_spots(stored: StoredMap, street: MapStreet) -> list[Spot]:
    """Return every piece of a street, or none if it is too long to be one place."""
    numbers = street.segments()
    if len(numbers) > _MOST_SEGMENTS_OF_A_STREET:
        return []
    return [_segment_spot(stored.segment(number), Method.STREET) for number in numbers]


def _range_spots(stored: StoredMap, street: MapStreet, house: House, *, facing: bool) -> list[Spot]:
    wanted = house.numbers
    if house.is_block and len(wanted) > 1:
        wanted = wanted[1:]  # many ranges end on the hundred: 2 to 100
    spots = []
    for number in street.segments_with_numbers(wanted)[:_MOST_SPOTS]:
        segment = stored.segment(number)
        is_either_side = facing or looks_swapped(segment, _points_near(street, house))
        for side, leftward in ((segment.left, SETBACK_M), (segment.right, -SETBACK_M)):
            held = [one for one in wanted if one in side.numbers]
            if held and side.prefix == house.prefix:
                spot = _side_spot(segment, side, leftward, held, is_block=house.is_block)
                spots.append(_with_far_side(stored, street, spot) if is_either_side else spot)
    return spots


def _fire_number_spots(
    stored: StoredMap, street: MapStreet, house: House, *, facing: bool
) -> list[Spot]:
    """Place a fire number by a range of plain numbers, where the ranges just omit the letters.

    The nearest house shows that they do: it has those letters, and lies by its own number's range.
    """
    if not house.prefix:
        return []
    reach = _MOST_NUMBERS_TO_A_RURAL_NEIGHBOR
    numbers = range(max(house.number - reach, 0), house.number + reach + 1)
    spots = []
    for spot in _range_spots(stored, street, replace(house, prefix=""), facing=facing):
        neighbor = street.nearest_house(spot.point, numbers)
        if neighbor is None or neighbor.prefix != house.prefix:
            continue
        its_ranges = _range_spots(stored, street, House(neighbor.number), facing=False)
        if not all(_is_far_from(stored, one, [neighbor]) for one in its_ranges):
            spots.append(spot)
    return spots


def _points_near(street: MapStreet, house: House) -> list[AddressPoint]:
    """Return the address points whose numbers are close to a house's, on both sides."""
    reach = _MOST_NUMBERS_TO_A_NEIGHBOR
    numbers = range(house.number - reach, house.number + reach + 1)
    return street.address_points(numbers, house.prefix)


def _side_spot(
    segment: Segment, side: Side, leftward: float, numbers: list[int], *, is_block: bool
) -> Spot:
    """Estimate where some numbers are along one side of a segment."""
    start, end = sorted([_fraction_of(side, numbers[0]), _fraction_of(side, numbers[-1])])
    error = 0.0 if is_block else _ESTIMATE_ERROR
    fractions = [(start + end) / 2, start - error, end + error]
    if side.first == side.last:
        fractions[1:] = [0.0, 1.0]
    point, *extent = (_beside(segment, fraction, leftward) for fraction in fractions)
    method = Method.BLOCK if is_block else Method.RANGE
    if side.is_rough:
        whole = _segment_spot(segment, method)
        return replace(whole, point=_beside(segment, fractions[0], leftward=0))
    return Spot(point, method, tuple(extent), (side.box,), (side.town,), segment.number)


def _fraction_of(side: Side, number: int) -> float:
    if side.first is None or side.last is None or side.first == side.last:
        return 0.5
    return (number - side.first) / (side.last - side.first)


def _beside(segment: Segment, fraction: float, leftward: float) -> Point:
    """Return a point by the road, clear of the corners, where a box's edge may run."""
    margin = _CLEAR_OF_THE_CORNER_M / max(segment.length_m, 2 * _CLEAR_OF_THE_CORNER_M)
    return point_along(segment.shape, min(max(fraction, margin), 1 - margin), leftward)


def _segment_spot(segment: Segment, method: Method) -> Spot:
    sides = (segment.left, segment.right)
    return Spot(
        point=point_along(segment.shape, 0.5),
        method=method,
        extent=tuple(
            _beside(segment, fraction, leftward)
            for fraction in (0.0, 0.5, 1.0)
            for leftward in (SETBACK_M, -SETBACK_M)
        ),
        boxes=tuple(side.box for side in sides),
        towns=tuple(side.town for side in sides),
        segment=segment.number,
    )


def _junction_spot(stored: StoredMap, point: Point, numbers: Iterable[int], method: Method) -> Spot:
    """A box's edge often runs down the middle of a road, so all four corners count."""
    around = Bounds.around(point, SETBACK_M)
    segments = [stored.segment(number) for number in numbers]
    sides = [side for segment in segments for side in (segment.left, segment.right)]
    return Spot(
        point=point,
        method=method,
        extent=around.corners,
        boxes=tuple(side.box for side in sides),
        towns=tuple(side.town for side in sides),
    )


def _point_spot(point: AddressPoint, method: Method) -> Spot:
    return Spot(point.point, method, boxes=(point.box,), towns=(point.town,), street=point.street)


def _address_spot(stored: StoredMap, street: MapStreet, point: AddressPoint) -> Spot:
    """A point that has no box or no municipality of its own takes those of its side of the road."""
    spot = _point_spot(point, Method.ADDRESS_POINT)
    number = street.nearest_segment(point.point)
    if number is None:
        return spot
    segment = stored.segment(number)
    is_left = nearest_on(segment.shape, point.point).is_left
    sides = [side for side in (segment.left, segment.right) if point.number in side.numbers]
    sides.append(segment.left if is_left else segment.right)
    return replace(
        spot,
        boxes=spot.boxes if point.box else tuple(side.box for side in sides),
        towns=spot.towns if point.town else tuple(side.town for side in sides),
        segment=number,
    )


def _with_far_side(stored: StoredMap, street: MapStreet, spot: Spot) -> Spot:
    number = spot.segment
    if number is None:
        number = street.nearest_segment(spot.point)
    if number is None:
        return spot
    segment = stored.segment(number)
    foothold = nearest_on(segment.shape, spot.point)
    far_side = segment.right if foothold.is_left else segment.left
    across = _beside(segment, foothold.fraction, -SETBACK_M if foothold.is_left else SETBACK_M)
    extent = (*spot.extent, across)
    return replace(spot, extent=extent, boxes=(*spot.boxes, far_side.box), segment=number)


def _with_suffix(points: list[AddressPoint], suffix: str) -> list[AddressPoint]:
    """Return the points of just that letter, or else the plain number's, or else all of them.

    Those that are far from every one of the chosen stay, since they are in another town.
    """
    for wanted in (suffix, ""):
        if chosen := [point for point in points if point.suffix == wanted]:
            return chosen + [
                point
                for point in points[:_MOST_SPOTS]
                if all(meters_between(point.point, one.point) > _SAME_ADDRESS_M for one in chosen)
            ]
    return points


def _is_far_from(stored: StoredMap, spot: Spot, points: list[AddressPoint]) -> bool:
    assert spot.segment is not None
    return all(_meters_from(stored, spot.segment, one.point) > _SAME_ADDRESS_M for one in points)


def _meters_from(stored: StoredMap, segment: int, point: Point) -> float:
    return nearest_on(stored.shape_of(segment), point).meters_away


def _between_neighbors(street: MapStreet, house: House) -> list[Spot]:
    """Place a number that the map lacks, if the houses on each side of it are close together."""
    reach = _MOST_NUMBERS_TO_A_NEIGHBOR
    number = house.number
    same_side = range(number - reach, number + reach + 1, 2)
    points = street.address_points(same_side, house.prefix)
    below = max((point.number for point in points if point.number < number), default=None)
    above = min((point.number for point in points if point.number > number), default=None)
    if below is None or above is None:
        return []
    neighbors = [point for point in points if point.number in (below, above)]
    extent = tuple(point.point for point in neighbors)
    if Bounds.of(extent).meters_across > _MOST_NEIGHBORS_APART_M:
        return []
    line = [point.point for point in sorted(neighbors, key=lambda point: point.number)]
    return [
        Spot(
            point=point_along([line[0], line[-1]], (number - below) / (above - below)),
            method=Method.NEIGHBORS,
            extent=extent,
            boxes=tuple(point.box for point in neighbors),
            towns=tuple(point.town for point in neighbors),
            street=neighbors[0].street,
        )
    ]
