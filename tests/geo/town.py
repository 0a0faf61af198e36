"""An invented town on a grid, and the files that a GIS office might make of it."""

import json

from console.geo.features import AddressPoint, BoxShape, MapContents, Marker, Segment, Side
from console.geo.points import Point

EAST_WEST = ["Alder St", "Birch Ave", "N Cedar Rd", "5th St"]  # from the south
NORTH_SOUTH = ["Dove Ln", "Egret Dr", "Finch Blvd", "Gull Way"]  # from the west
ROLES = "name left_from left_to right_from right_to"


def at(east, north):
    """A point so many blocks from the south-west corner. A block is about 220 m."""
    return Point(round(44 + north * 0.002, 7), round(-93 + east * 0.0028, 7))


def streets():
    """Numbers rise to the east and the north, by a hundred a block, with the odd on the left."""
    segments = []
    for place in range(4):
        for block in range(3):
            low = 100 * (block + 1)
            sides = Side(low + 1, low + 99), Side(low, low + 98)
            segments.append(
                Segment(EAST_WEST[place], (at(block, place), at(block + 1, place)), *sides)
            )
            segments.append(
                Segment(NORTH_SOUTH[place], (at(place, block), at(place, block + 1)), *sides)
            )
    return segments


def rectangle(box, west, south, east, north):
    corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    return BoxShape(box, (tuple(at(*corner) for corner in corners),))


def boxes():
    """The edge runs down the middle of Birch Avenue."""
    return [rectangle("7-01", -1, -1, 4, 1), rectangle("7-02", -1, 1, 4, 4)]


def contents(more_streets=(), points=()):
    return MapContents(
        streets=[*streets(), *more_streets],
        points=[AddressPoint("ALDER STREET", 120, at(0.8, -0.1)), *points],
        boxes=boxes(),
        hydrants=[Marker("H9", at(1, 0)), Marker("", at(0.5, 0.02))],
    )


def write_center(folder):
    folder.mkdir()
    settings = 'name = "Gridley"\nprofile = "lancaster"\ntimezone = "America/Chicago"\n'
    (folder / "center.toml").write_text(settings)
    (folder / "units.csv").write_text("unit,type,station\nE7,engine,07\nE8,engine,08\n")
    areas = "box,municipality,first_due\n7-01,Southby,07\n7-02,Northby,08\n"
    (folder / "areas.csv").write_text(areas)
    return folder


def line(*points):
    return {"type": "LineString", "coordinates": [[lon, lat] for lat, lon in points]}


def spot(point):
    return {"type": "Point", "coordinates": [point.lon, point.lat]}


def outline(shape):
    return {"type": "Polygon", "coordinates": [line(*ring)["coordinates"] for ring in shape.rings]}


def street_rows(fields=ROLES):
    """Each segment, with its name and its four numbers under these names."""
    rows = []
    for one in streets():
        values = [one.name.upper(), *one.left[:2], *one.right[:2]]
        rows.append((line(*one.shape), dict(zip(fields.split(), values, strict=True))))
    return rows


def write_geojson(path, rows):
    features = [
        {"type": "Feature", "geometry": geometry, "properties": fields} for geometry, fields in rows
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def write_gis(path, rows, driver, crs="EPSG:4326", layer=None):
    """Write rows in another format and projection, with every field as text."""
    import numpy as np
    import pyogrio.raw
    import shapely
    from pyproj import Transformer

    project = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    shapes = [shapely.geometry.shape(geometry) for geometry, _ in rows]
    shapes = shapely.transform(shapes, lambda xy: np.array([project(*one) for one in xy.tolist()]))
    names = list(rows[0][1])
    columns = [np.array([str(fields[name]) for _, fields in rows], object) for name in names]
    kind = shapes[0].geom_type
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb(shapes),
        columns,
        names,
        driver=driver,
        layer=layer,
        geometry_type=kind,
        crs=crs,
    )
    return path
