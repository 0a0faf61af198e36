"""Turns the spots that fit a location into one point and its boxes, or else into a doubt."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from console.geo.coordinates import coordinates_text, likely_slips
from console.geo.features import Layer
from console.geo.junctions import cross_streets
from console.geo.known_ids import KnownIds
from console.geo.map_street import MapStreet
from console.geo.mile_spots import mile_spots
from console.geo.name_index import distinct, either
from console.geo.pin import NO_BOX, NO_PIN, Pin, Surroundings
from console.geo.points import Bounds, Point, compass_point, meters_between, middle_of, nearest_on
from console.geo.spots import (
    Method,
    Spot,
    between_spots,
    corner_spots,
    house_spots,
    street_spots,
)
from console.geo.stored.reader import StoredMap
from console.geo.towns import is_same_town
from console.model.address import Address, House
from console.model.street import parse_street
from console.text import spoken_list

_ONE_PLACE_M = 150  # spots that are no further apart than this are pieces of one place
_WIDEST_STREET_M = 400  # a street alone gives a point only if it is no longer
_WIDEST_UNREMARKED_M = 1000
_WIDEST_CORNER_M = 400  # roads that keep meeting over more than this run together
_COORDINATES_ERROR_M = 5  # the best that a phone does
_HYDRANT_REACH_M = 600
_MOST_HYDRANTS = 3
_ROAD_REACH_M = 1000
_BEYOND_THE_MAP_M = 30_000
_FEET_IN_A_METER = 3.28084
_FEET_IN_A_MILE = 5280
_ALONG_A_STREET = (Method.BLOCK, Method.BETWEEN, Method.STREET)

Spellings = tuple[str, ...]  # the map's, of one street


class MapFinder:
    """Finds locations on one map, and names their boxes as the center's tables do."""

    def __init__(self, stored: StoredMap, town_by_box: Mapping[str, str]) -> None:
        self._stored = stored
        self._town_by_box = town_by_box
        self._box_ids = KnownIds(town_by_box)

    def pin(self, address: Address, names: Sequence[Spellings], town: str, stated_box: str) -> Pin:
        """Return where an address is, given the map's names for each street that it mentions.

        Among several places that fit, the `town` typed chooses, and so does a `stated_box`.
        A house or a corner is sought only under its streets' own names: see `by_second_names`.
        """
        is_own_only = address.house or address.is_corner
        make_street = MapStreet if is_own_only else MapStreet.with_second_names
        streets = [make_street(self._stored, spellings) for spellings in names]
        if address.mile is not None:
            spots = mile_spots(self._stored, names[0], address)
        else:
            spots = self._spots(address, streets)
        if spots:
            return self._pin_among(spots, address, streets[0], town, stated_box)
        if address.is_street_only and names[0]:
            return Pin(doubt=f"Say where on {address.site} it is.", is_on_map=True)
        if address.is_corner and all(names):
            typed = spoken_list(street.text for street in address.streets)
            return Pin(doubt=f"{typed} do not meet on the map.")
        if address.house:
            return _with_other_prefix(address, address.house, streets[0])
        return NO_PIN

    def by_second_names(
        self, address: Address, names: Sequence[Spellings], town: str
    ) -> list[tuple[Address, Pin]]:
        """Return each house or corner that an address is by a second name of one of its streets.

        Each is given under its streets' own names.
        """
        streets = [MapStreet.with_second_names(self._stored, spellings) for spellings in names]
        streets = streets[: len(address.streets)]
        is_renamed = address.house or address.is_corner
        if not is_renamed or not any(street.has_second_names for street in streets):
            return []
        by_own_names: dict[tuple[str, ...], list[Spot]] = {}
        for spot in self._spots(address, streets):
            own_names = tuple(self._own_name(street, spot) for street in streets)
            by_own_names.setdefault(own_names, []).append(spot)
        found = []
        for own_names, spots in sorted(by_own_names.items()):
            is_as_typed = all(own in typed for own, typed in zip(own_names, names, strict=False))
            if is_as_typed or len(set(own_names)) < len(own_names) or not all(own_names):
                continue
            first, *others = map(parse_street, own_names)
            renamed = replace(
                address, street=first, cross_streets=tuple(others) or address.cross_streets
            )
            pin = self._pin_among(spots, renamed, streets[0], town, stated_box="")
            if pin.is_on_map:
                found.append((renamed, pin))
        return found

    def _own_name(self, street: MapStreet, spot: Spot) -> str:
        number = street.nearest_segment(spot.point) if spot.segment is None else spot.segment
        return spot.street if number is None else self._stored.name_of(number)

    def _pin_among(
        self, spots: list[Spot], address: Address, street: MapStreet, town: str, stated_box: str
    ) -> Pin:
        places = _gather(spots)
        if town:
            its_towns = distinct(name for place in places for name in self._towns(place))
            places = [place for place in places if self._may_be_in(place, town)]
            if not places:
                doubt = f"{address.site} is not listed in {town}."
                return Pin(doubt=f"{doubt} The map has it in {either(its_towns)}.")
        if stated_box and len(places) > 1:
            places = [place for place in places if stated_box in self._boxes(place)] or places
        return self._pin_of(address, street, places)

    def pin_at(self, point: Point) -> Pin:
        """Return what is at a pair of coordinates. A pair far off the map is a doubt."""
        stored = self._stored
        reach = stored.bounds.widened(_BEYOND_THE_MAP_M) if stored.bounds else None
        if reach and not reach.holds(point):
            doubt = f"{coordinates_text(point)} is far off the map."
            if meant := [slip for slip in likely_slips(point) if reach.holds(slip)]:
                doubt += f" If it means {coordinates_text(meant[0])}, type that."
            return Pin(doubt=doubt)
        spot = Spot(point, Method.COORDINATES, Bounds.around(point, _COORDINATES_ERROR_M).corners)
        method = str(spot.method)
        nearest = stored.nearest_segment(point, _ROAD_REACH_M)
        if nearest:
            segment = stored.segment(nearest[0])
            foothold = nearest[1]
            is_on_road = foothold.meters_away <= _COORDINATES_ERROR_M
            way = "on" if is_on_road else f"{_way_from(foothold.point, point)} of"
            method += f", {way} {segment.name or 'an unnamed road'}"
            if foothold.meters_away <= _ONE_PLACE_M and not stored.count(Layer.BOXES):
                own_side = segment.left if foothold.is_left else segment.right
                sides = (segment.left, segment.right) if is_on_road else (own_side,)
                spot = replace(spot, boxes=tuple(side.box for side in sides))
        crossing = " / ".join(cross_streets(stored, [nearest[0]])) if nearest else ""
        return Pin(
            point=point,
            boxes=self._boxes([spot]),
            method=method,
            surroundings=lambda: Surroundings(crossing, self._hydrants(point)),
            is_on_map=True,
        )

    def _spots(self, address: Address, streets: Sequence[MapStreet]) -> list[Spot]:
        stored = self._stored
        if address.house:
            return house_spots(stored, streets[0], address.house, facing=address.is_facing)
        if not all(street.names for street in streets):
            return []
        if address.is_corner:
            return corner_spots(stored, streets)
        if address.is_between:
            return between_spots(stored, streets[0], streets[1:])
        return street_spots(stored, streets[0])

    def _pin_of(self, address: Address, street: MapStreet, places: list[list[Spot]]) -> Pin:
        spots = [spot for place in places for spot in place]
        method = spots[0].method
        boxes = self._boxes(spots)
        across = Bounds.of(_points_of(spots)).meters_across
        if method is Method.STREET and across > _WIDEST_STREET_M:
            is_in_one_box = len(boxes) == 1 and NO_BOX not in boxes
            doubt = f"Say where on {address.site} it is." if not is_in_one_box else ""
            return Pin(boxes=boxes, method="the whole street", doubt=doubt, is_on_map=True)
        if len(places) > 1:
            labels = self._towns_that_settle(places)
            options = either(labels or [self._describe(one, street, address) for one in places])
            doubt = f"{address.site} is in {len(places)} places on the map: {options}. Say which."
            return Pin(boxes=boxes, doubt=doubt, is_on_map=True, is_in_several_places=True)
        if address.is_corner and across > _WIDEST_CORNER_M:
            doubt = f"{address.site} meet over {_distance_text(across)}. Say where."
            return Pin(boxes=boxes, doubt=doubt, is_on_map=True)
        point = self._middle(spots)
        is_wide = method in _ALONG_A_STREET and across > _WIDEST_UNREMARKED_M
        doubt = f"{address.site} is {_distance_text(across)} long." if is_wide else ""
        if method is Method.NEIGHBORS:
            doubt = f"{address.site} is not on the map, and is put between its neighbors."
        if method is Method.RANGE and address.house:
            doubt = _other_fire_numbers(address.house, street)
        return Pin(
            point=point,
            boxes=boxes,
            method=str(method),
            surroundings=cache(partial(self._surroundings, address, street, spots, point)),
            road_names=self._road_names(spots),
            doubt=doubt,
            is_on_map=True,
        )

    def _road_names(self, spots: list[Spot]) -> tuple[str, ...]:
        names = []
        for number in {spot.segment for spot in spots if spot.segment is not None}:
            if aliases := self._stored.aliases_of(number):
                names += [self._stored.name_of(number), *aliases]
        return distinct(names)

    def _surroundings(
        self, address: Address, street: MapStreet, spots: list[Spot], point: Point
    ) -> Surroundings:
        crossing = "" if address.cross_streets else self._cross_streets(spots, street)
        return Surroundings(crossing, self._hydrants(point))

    def _middle(self, spots: list[Spot]) -> Point:
        """Return the middle of a place. Of a stretch that bends, that is still on the road."""
        middle = middle_of([spot.point for spot in spots])
        numbers = {spot.segment for spot in spots if spot.segment is not None}
        if spots[0].method not in _ALONG_A_STREET or not numbers:
            return middle
        footholds = [nearest_on(self._stored.shape_of(one), middle) for one in sorted(numbers)]
        return min(footholds, key=lambda foothold: foothold.meters_away).point

    def _boxes(self, spots: Iterable[Spot]) -> tuple[str, ...]:
        """Return every box that the spots could be in. The shapes overrule the features' fields."""
        boxes: set[str] = set()
        for spot in spots:
            drawn = {box for point in spot.extent for box in self._stored.boxes_at(point)}
            if not spot.extent or spot.method not in (*_ALONG_A_STREET, Method.CORNER):
                at_point = self._stored.boxes_at(spot.point)
                drawn.update(at_point or ([NO_BOX] if drawn else []))
            boxes |= drawn or set(distinct(spot.boxes)) or {NO_BOX}
        named = sorted({self._box_ids.spelling(box) for box in boxes})
        if named == [NO_BOX] and not self._stored.count(Layer.BOXES):
            return ()
        return tuple(named)

    def _towns(self, place: list[Spot]) -> tuple[str, ...]:
        own = [town for spot in place for town in spot.towns]
        return distinct([*(self._town_by_box.get(box, "") for box in self._boxes(place)), *own])

    def _may_be_in(self, place: list[Spot], town: str) -> bool:
        towns = self._towns(place)
        return not towns or any(is_same_town(town, other) for other in towns)

    def _towns_that_settle(self, places: list[list[Spot]]) -> list[str]:
        """Return a municipality for each place, if each would choose its place alone."""
        towns = [town for place in places for town in self._towns(place)[:1]]
        fitting = [place for town in towns for place in places if self._may_be_in(place, town)]
        return towns if len(fitting) == len(towns) == len(places) else []

    def _cross_streets(self, spots: list[Spot], street: MapStreet) -> str:
        numbers = sorted({spot.segment for spot in spots if spot.segment is not None})
        if not numbers:
            nearest = street.nearest_segment(spots[0].point)
            numbers = [] if nearest is None else [nearest]
        return " / ".join(cross_streets(self._stored, numbers)[:2])

    def _describe(self, place: list[Spot], street: MapStreet, address: Address) -> str:
        """Say enough of one place to tell it from the others, with coordinates to type."""
        clues = list(self._towns(place)[:1])
        if not clues and not address.is_corner and (near := self._cross_streets(place, street)):
            clues.append(f"near {near}")
        return " ".join([*clues, f"({coordinates_text(self._middle(place))})"])

    def _hydrants(self, point: Point) -> tuple[str, ...]:
        described = []
        for hydrant in self._stored.nearest_markers(
            Layer.HYDRANTS, point, _HYDRANT_REACH_M, _MOST_HYDRANTS
        ):
            note = f"({hydrant.note})" if hydrant.note else ""
            parts = [hydrant.id, _way_from(point, hydrant.point), note]
            described.append(" ".join(filter(None, parts)))
        return tuple(described)


def _with_other_prefix(address: Address, house: House, street: MapStreet) -> Pin:
    """`1234` may be short for `N1234`, or may be another house. That is said, and not chosen."""
    prefixes = [prefix for prefix in street.prefixes_of(house) if prefix != house.prefix]
    if not prefixes:
        return NO_PIN
    others = either([replace(house, prefix=prefix).text for prefix in prefixes])
    return Pin(doubt=f"{address.site} is not on the map. If it is {others}, type that.")


def _other_fire_numbers(house: House, street: MapStreet) -> str:
    """Return a warning if a number that was only estimated is on the map with other letters."""
    prefixes = [prefix for prefix in street.prefixes_of(house) if prefix not in ("", house.prefix)]
    if house.is_block or not prefixes:
        return ""
    others = either([replace(house, prefix=prefix).text for prefix in prefixes])
    return f"The map also has {others}. If it is that, type it."


def _gather(spots: list[Spot]) -> list[list[Spot]]:
    """Group the spots into places: those that are near each other, or linked by near ones."""
    places: list[tuple[Bounds, list[Spot]]] = []
    for spot in spots:
        is_stretch = spot.method in _ALONG_A_STREET
        bounds = Bounds.of([spot.point, *spot.extent] if is_stretch else [spot.point])
        members = [spot]
        apart = []
        for other_bounds, others in places:
            if bounds.widened(_ONE_PLACE_M).meets(other_bounds):
                bounds = Bounds.of([*bounds.corners, *other_bounds.corners])
                members = others + members
            else:
                apart.append((other_bounds, others))
        places = [*apart, (bounds, members)]
    return [members for _, members in places]


def _points_of(spots: list[Spot]) -> list[Point]:
    return [point for spot in spots for point in (spot.point, *spot.extent)]


def _way_from(start: Point, end: Point) -> str:
    return f"{_distance_text(meters_between(start, end))} {compass_point(start, end)}"


def _distance_text(meters: float) -> str:
    feet = meters * _FEET_IN_A_METER
    if feet >= _FEET_IN_A_MILE / 2:
        return f"{feet / _FEET_IN_A_MILE:.1f} miles"
    return f"{round(feet, -1):.0f} ft"
