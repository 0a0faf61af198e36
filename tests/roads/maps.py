"""Small invented maps, laid out in meters east and north of one point."""

from console.geo.features import MapContents, Segment
from console.geo.points import METERS_IN_A_DEGREE, Point, east_scale
from console.geo.stored.reader import StoredMap
from console.geo.stored.writer import pack_map


def at(east, north):
    return Point(40 + north / METERS_IN_A_DEGREE, -76 + east / METERS_IN_A_DEGREE / east_scale(40))


def road(*corners, name="Test Road", **options):
    """It is driven at 10 m/s, unless it is given a speed."""
    return Segment(name, tuple(at(*corner) for corner in corners), **{"speed_kmh": 36} | options)


def map_of(*streets, **layers):
    return StoredMap(pack_map(MapContents(streets=streets, **layers)))


def grid(side, block=100, options=dict):
    for line in range(side):
        for step in range(side - 1):
            here, on, across = step * block, (step + 1) * block, line * block
            yield road((here, across), (on, across), name=f"Row {line} Street", **options())
            yield road((across, here), (across, on), name=f"Column {line} Avenue", **options())
