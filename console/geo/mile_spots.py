"""Finds the spots on a map that a mile marker could be."""

from console.geo.features import MileMarker
from console.geo.map_street import MapStreet
from console.geo.points import meters_between, nearest_on, point_along
from console.geo.spots import Method, Spot
from console.geo.stored.reader import StoredMap
from console.model.address import Address
from console.model.street import HIGHWAY, highway_number, parse_street

_MOST_MILES_APART = 2.0  # two markers with more between them say too little of what lies there
_MOST_METERS_IN_A_MILE = 2000  # markers that are further apart belong to two runs of numbers
_BESIDE_THE_ROAD_M = 100


def mile_spots(stored: StoredMap, names: tuple[str, ...], address: Address) -> list[Spot]:
    """Return the markers that have an address's mile, or else estimates from those on each side.

    `names` are the map's spellings of its road.
    """
    mile = address.mile
    assert mile is not None
    road = MapStreet.with_second_names(stored, names)
    markers = [
        marker
        for marker in stored.mile_markers(mile - _MOST_MILES_APART, mile + _MOST_MILES_APART)
        if marker.road in names or _is_of_same_road(stored, marker, names, road)
    ]
    if address.travel:
        markers = [marker for marker in markers if marker.travel in ("", address.travel)]
    exact = [marker for marker in markers if marker.mile == mile]
    spots = [Spot(marker.point, Method.MILE_MARKER, boxes=(marker.box,)) for marker in exact]
    others = [one for one in markers if not any(_are_in_one_run(one, same) for same in exact)]
    spots += [_between(stored, road, mile, *pair) for pair in _pairs_around(others, mile)]
    return [_with_its_segment(stored, road, spot) for spot in spots]


def _is_of_same_road(
    stored: StoredMap, marker: MileMarker, names: tuple[str, ...], road: MapStreet
) -> bool:
    """Return whether a marker that names its road otherwise stands on this one, and counts for it.

    Two numbered highways may share a pavement, and still each has its own miles.
    """
    numbers = set(filter(None, map(_number_of, names)))
    marked_number = _number_of(marker.road)
    if numbers and marked_number and marked_number not in numbers:
        return False
    segment = road.nearest_segment(marker.point, _BESIDE_THE_ROAD_M)
    if segment is None or road.meters_from(segment, marker.point) > _BESIDE_THE_ROAD_M:
        return False
    its_names = [stored.name_of(segment), *stored.aliases_of(segment)]
    if marked_number:
        return marked_number in map(_number_of, its_names)
    return parse_street(marker.road).key in [parse_street(name).key for name in its_names]


def _number_of(name: str) -> str:
    highway = HIGHWAY.fullmatch(parse_street(name).name)
    return highway_number(highway) if highway else ""


def _are_in_one_run(one: MileMarker, other: MileMarker) -> bool:
    """Return whether two markers are as near as their numbers say, and face the same traffic."""
    most_m = abs(one.mile - other.mile) * _MOST_METERS_IN_A_MILE + _BESIDE_THE_ROAD_M
    is_same_way = one.travel == other.travel or not (one.travel and other.travel)
    return is_same_way and meters_between(one.point, other.point) <= most_m


def _pairs_around(markers: list[MileMarker], mile: float) -> list[tuple[MileMarker, MileMarker]]:
    """Return the nearest marker below a mile and the nearest above, for each run of markers."""
    pairs = [
        (below, above)
        for below in markers
        for above in markers
        if below.mile < mile < above.mile <= below.mile + _MOST_MILES_APART
        and _are_in_one_run(below, above)
    ]
    pairs.sort(key=lambda pair: (pair[1].mile - pair[0].mile, _meters_apart(pair)))
    nearest: list[tuple[MileMarker, MileMarker]] = []
    for below, above in pairs:
        if not any(_are_in_one_run(below, taken) for taken, _ in nearest):
            nearest.append((below, above))
    return nearest


def _meters_apart(pair: tuple[MileMarker, MileMarker]) -> float:
    return meters_between(pair[0].point, pair[1].point)


def _between(
    stored: StoredMap, road: MapStreet, mile: float, below: MileMarker, above: MileMarker
) -> Spot:
    """The road may bend between two markers, so the estimate is moved onto it."""
    fraction = (mile - below.mile) / (above.mile - below.mile)
    point = point_along([below.point, above.point], fraction)
    segment = road.nearest_segment(point)
    if segment is not None:
        point = nearest_on(stored.shape_of(segment), point).point
    extent = (below.point, above.point)
    return Spot(point, Method.BETWEEN_MARKERS, extent, boxes=(below.box, above.box))


def _with_its_segment(stored: StoredMap, road: MapStreet, spot: Spot) -> Spot:
    """A marker that has no box of its own may be in that of either side of its road."""
    number = road.nearest_segment(spot.point, _BESIDE_THE_ROAD_M)
    if number is None:
        return spot
    segment = stored.segment(number)
    sides = (segment.left, segment.right)
    boxes = spot.boxes if all(spot.boxes) else tuple(side.box for side in sides)
    towns = tuple(side.town for side in sides)
    return Spot(spot.point, spot.method, spot.extent, boxes, towns, number)
