"""Finds the open calls that a center's new map or tables would put somewhere else."""

from collections.abc import Iterable
from typing import NamedTuple

from console.geo.gazetteer import Gazetteer
from console.geo.points import Point, compass_point, meters_between
from console.model.record import Record
from console.model.roster import Place

_SAME_POINT_M = 50
_FEET_IN_A_METER = 3.28084


class MovedCall(NamedTuple):
    """An open call, and how its address would now be placed."""

    label: str
    address: str
    change: str


def moved_calls(calls: Iterable[Record], old: Gazetteer, new: Gazetteer) -> list[MovedCall]:
    """Return the calls whose box or point would change. A box given by hand is no change."""
    moved = []
    for call in calls:
        address = call.place.address
        placed = new.locate(address)
        change = _change(call.place, placed)
        if change and _change(old.locate(address), placed):
            moved.append(MovedCall(call.label, address, change))
    return moved


def _change(before: Place, after: Place) -> str:
    changes = []
    if before.box != after.box:
        changes.append(f"{_box_of(after)}, not {before.box}" if before.box else _box_of(after))
    start = _point_of(before)
    end = _point_of(after)
    if start and end:
        meters = meters_between(start, end)
        if meters > _SAME_POINT_M:
            feet = round(meters * _FEET_IN_A_METER, -1)
            changes.append(f"{feet:,.0f} ft {compass_point(start, end)}")
    elif start or end:
        changes.append("gains a point" if end else "no point")
    return "; ".join(changes)


def _box_of(place: Place) -> str:
    return f"box {place.box}" if place.box else "no box"


def _point_of(place: Place) -> Point | None:
    return None if place.lat is None or place.lon is None else Point(place.lat, place.lon)
