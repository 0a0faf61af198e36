"""Places a call that is given by its distance from somewhere else."""

import math
from collections.abc import Callable
from dataclasses import replace

from console.geo.name_index import either
from console.geo.pin import NO_BOX, Pin
from console.geo.points import METERS_IN_A_DEGREE, Bounds, Point, east_scale
from console.model.distances import Distance
from console.model.roster import Place

_ERROR = 0.2  # of the distance, which is guessed, along a road that bends
_COMPASS = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")


def moved_by(distance: Distance, start: Place, pin_at: Callable[[Point], Pin]) -> Place:
    """Return a place with the point and box that lie at a distance from those that it has.

    It has a box only if all the ground around the estimate is in one.
    """
    if not start.is_found:
        return start
    unplaced = replace(
        start, box="", lat=None, lon=None, cross_streets="", hydrants=(), found_by=""
    )
    if start.lat is None or start.lon is None or not distance.direction:
        doubt = "Its box cannot be told from that distance."
        if start.box:
            doubt += f" It is measured from box {start.box}."
        return replace(unplaced, warning=f"{doubt} {start.warning}".strip())
    point = _point_at(distance, Point(start.lat, start.lon))
    pin = pin_at(point)
    around = Bounds.around(point, distance.meters * _ERROR).corners
    boxes = sorted({*pin.boxes, *(box for corner in around for box in pin_at(corner).boxes)})
    named = [box for box in boxes if box != NO_BOX]
    is_in_one_box = len(named) == 1 and NO_BOX not in pin.boxes
    doubt = "The point is estimated in a straight line"
    if NO_BOX in pin.boxes:
        doubt += ", and is outside every box on the map"
    elif len(named) > 1:
        doubt += f", and could be in box {either(named)}"
    return replace(
        unplaced,
        box=named[0] if is_in_one_box else "",
        lat=pin.lat,
        lon=pin.lon,
        found_by="estimated from the distance given" if pin.point else "",
        warning=f"{doubt}. {pin.doubt or start.warning}".strip(),
    )


def _point_at(distance: Distance, start: Point) -> Point:
    bearing = math.tau * _COMPASS.index(distance.direction) / len(_COMPASS)
    degrees = distance.meters / METERS_IN_A_DEGREE
    north = degrees * math.cos(bearing)
    east = degrees * math.sin(bearing) / east_scale(start.lat)
    return Point(start.lat + north, start.lon + east)
