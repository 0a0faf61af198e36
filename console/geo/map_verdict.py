"""Adds what the map says of a place to what the tables say. The tables win where they speak."""

from collections.abc import Mapping
from dataclasses import replace

from console.geo.name_index import either
from console.geo.pin import NO_BOX, Pin
from console.geo.points import Point, meters_between
from console.geo.street_map import Reading
from console.model.address import Address
from console.model.roster import Place

_FROM_TABLES = "box from the center's tables"
_SAME_PLACE_M = 300
_FROM_MAP = "box from the map"


def with_pin(place: Place, reading: Reading, pin: Pin, town_by_box: Mapping[str, str]) -> Place:
    """Return a place with its point, and with the map's box if it had none.

    `town_by_box` has every box of the center's areas table.
    """
    if not pin.is_on_map:
        is_silent = not place.box and not reading.stretches
        return replace(place, warning=pin.doubt) if is_silent and pin.doubt else place
    if place.box:
        place = _keeping_box(place, reading, pin, town_by_box)
    elif reading.stretches and not _settles(pin, reading):
        return place  # the tables' own doubt stands
    else:
        place = _taking_box(place, reading, pin, town_by_box)
    return replace(place, lat=pin.lat, lon=pin.lon)


def with_surroundings(place: Place, pin: Pin) -> Place:
    """Return a place with the cross streets and hydrants of its pin, if it took the pin's point."""
    if place.lat is None:
        return place
    crossing, hydrants = pin.surroundings()
    return replace(place, cross_streets=place.cross_streets or crossing, hydrants=hydrants)


def with_coordinates(place: Place, pin: Pin, town_by_box: Mapping[str, str]) -> Place:
    """Return a place at the coordinates that were typed for it, which settle any doubt of where.

    An address that has a point keeps it, with a warning if the coordinates are somewhere else.
    """
    if pin.point is None:
        return replace(place, warning=f"{place.warning} {pin.doubt}".strip())
    is_estimate = place.parsed.offset is not None
    if place.lat is not None and place.lon is not None and not is_estimate:
        if meters_between(Point(place.lat, place.lon), pin.point) <= _SAME_PLACE_M:
            return place
        elsewhere = f"The coordinates {pin.lat}, {pin.lon} are not at that address."
        return replace(place, warning=f"{place.warning} {elsewhere}".strip())
    is_box_guessed = is_estimate or place.found_by == _FROM_MAP
    settled = replace(place, warning="", box="" if is_box_guessed else place.box)
    pinned = with_pin(settled, Reading(Address(place_name=place.address)), pin, town_by_box)
    return with_surroundings(pinned, pin)


def box_label(box: str, town_by_box: Mapping[str, str]) -> str:
    """Return a box as a warning names it."""
    if box == NO_BOX:
        return "no box on the map"
    town = town_by_box.get(box)
    return f"box {box} ({town})" if town else f"box {box}"


def _settles(pin: Pin, reading: Reading) -> bool:
    """Return whether the map can say which of the tables' boxes it is, or at least where it is.

    Two rows that claim one house number may be two towns, of which the map has only one.
    """
    house = reading.address.house
    is_one_number = house is not None and len(house.numbers) == 1 and not reading.address.is_facing
    if is_one_number or pin.point is None:
        return False
    return house is None or set(pin.boxes) in (set(), {NO_BOX}, reading.boxes)


def _keeping_box(place: Place, reading: Reading, pin: Pin, town_by_box: Mapping[str, str]) -> Place:
    is_street_only = reading.address.is_street_only
    found_by = ", ".join(filter(None, [pin.method if pin.point else "", _FROM_TABLES]))
    warnings = [place.warning, "" if is_street_only else pin.doubt]
    mapped = [box for box in pin.boxes if box != NO_BOX]
    if pin.point and mapped and place.box not in mapped:
        label = either([box_label(box, town_by_box) for box in mapped])
        found_by += f" (the map has {label})"
        towns = {town_by_box.get(box) for box in mapped}
        if all(towns) and town_by_box.get(place.box) not in {*towns, "", None}:
            warnings.append(f"Check the point: the map has it in {label}.")
    return replace(place, found_by=found_by, warning=" ".join(filter(None, warnings)))


def _taking_box(place: Place, reading: Reading, pin: Pin, town_by_box: Mapping[str, str]) -> Place:
    site = reading.address.site
    boxes = pin.boxes
    if reading.stretches and not (boxes and reading.boxes.issuperset(boxes)):
        return replace(place, found_by=pin.method)  # with the tables' own doubt of its box
    box = boxes[0] if len(boxes) == 1 else ""
    warnings = [pin.doubt]
    if len(boxes) > 1 and pin.point and not reading.address.offset:
        options = either([box_label(one, town_by_box) for one in boxes])
        warnings.append(f"{site} could be in {options}.")
    if boxes == (NO_BOX,) and pin.point:
        warnings.append(f"{site} is outside every box on the map.")
    if box and town_by_box and box not in town_by_box:
        warnings.append(f"The map's box {box} is not in the areas table.")
    found_by = pin.method or (_FROM_MAP if box else "")
    return replace(place, box=box, found_by=found_by, warning=" ".join(filter(None, warnings)))
