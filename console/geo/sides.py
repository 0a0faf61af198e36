"""Checks which side of a segment its houses are on against the address points."""

from collections.abc import Sequence

from console.geo.features import AddressPoint, Segment, Side
from console.geo.points import nearest_on

_MOST_WITNESSES = 8
_CLEAR_OF_THE_LINE_M = 3  # a point that was put on the centerline is on neither side
_FARTHEST_HOUSE_M = 150


def looks_swapped(segment: Segment, points: Sequence[AddressPoint]) -> bool:
    """Return whether most of the points are across the road from the side that has their number."""
    if segment.left.is_rough:
        return False
    across = 0
    along = 0
    for point in points:
        if across + along == _MOST_WITNESSES:
            break
        is_claimed_by_left = _claims(segment.left, point)
        if is_claimed_by_left == _claims(segment.right, point):
            continue
        foothold = nearest_on(segment.shape, point.point)
        if not _CLEAR_OF_THE_LINE_M < foothold.meters_away <= _FARTHEST_HOUSE_M:
            continue
        if foothold.is_left == is_claimed_by_left:
            along += 1
        else:
            across += 1
    return across > along


def _claims(side: Side, point: AddressPoint) -> bool:
    return point.prefix == side.prefix and point.number in side.numbers
