"""Brings a file's coordinates to latitudes and longitudes, and refuses those that cannot be so."""

from statistics import median
from typing import Any

import numpy as np
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from console.center.map_import.dialogue import Dialogue, ImportRefused
from console.center.map_import.table import Line, Shape, ShapeKind, SourceTable, with_values
from console.geo.points import MOST_LATITUDE, MOST_LONGITUDE, Bounds, Point, meters_between
from console.text import clean

_KINDS = {0: ShapeKind.POINTS, 1: ShapeKind.LINES, 2: ShapeKind.POLYGONS}  # by dimensions
_DEGREES = "EPSG:4326"
_BEYOND_A_PROJECTION_M = 150_000
_WIDEST_UNSTATED_DEGREES = 5  # anything wider is a local grid whose numbers happen to be small
_FURTHEST_SOUTH = -60
_STRAY_M = 600_000
_CRS_OPTION = "--crs, as in --crs EPSG:2272"


def projected_table(
    name: str, geometries: Any, columns: dict[str, list[str]], crs: str, dialogue: Dialogue
) -> SourceTable:
    """Return a layer in degrees, without the rows that have no shape or a stray one.

    `geometries` is an array of shapely's, and `crs` is the projection that the file states.
    """
    dimensions = np.where(shapely.is_empty(geometries), -1, shapely.get_dimensions(geometries))
    if not (dimensions >= 0).any():
        raise ImportRefused(f"{name} has no shapes in it.")
    commonest = int(np.bincount(dimensions[dimensions >= 0]).argmax())
    geometries = np.where(dimensions == commonest, geometries, None)
    kind = _KINDS[commonest]
    coordinates = shapely.get_coordinates(geometries)
    in_degrees = _in_degrees(name, coordinates, crs, dialogue)
    geometries = shapely.set_coordinates(shapely.force_2d(geometries), in_degrees)
    table = SourceTable(name, kind, _shapes(geometries, kind), with_values(columns))
    _leave_out_strays(table, dialogue)
    return table


def _in_degrees(name: str, coordinates: Any, stated: str, dialogue: Dialogue) -> Any:
    is_placed = np.isfinite(coordinates).all(axis=1) & (coordinates != 0).any(axis=1)
    if not is_placed.any():
        raise ImportRefused(f"{name} has no coordinates but zeros.")
    crs = _choose_crs(name, coordinates[is_placed], stated, dialogue)
    try:
        transformer = Transformer.from_crs(crs, _DEGREES, always_xy=True)
        lons, lats = transformer.transform(coordinates[:, 0].tolist(), coordinates[:, 1].tolist())
    except ProjError:
        raise ImportRefused(f"{crs.name} cannot be turned into latitudes and longitudes.") from None
    degrees = np.column_stack([lons, lats])
    lon, lat = np.median(degrees[is_placed], axis=0).tolist()
    _check_middle(name, Point(lat, lon), crs)
    code = crs.to_epsg() if crs.is_projected else None  # for --crs, if another file states none
    named = f"{crs.name}, EPSG:{code}" if code else crs.name
    dialogue.say(clean(f"  Projection: {named}, which puts it around {lat:.3f}, {lon:.3f}"))
    is_placed &= np.isfinite(degrees).all(axis=1)
    degrees[~is_placed] = 2 * MOST_LONGITUDE  # off the earth, so that its row is left out
    return degrees


def _choose_crs(name: str, coordinates: Any, stated: str, dialogue: Dialogue) -> CRS:
    x, y = np.median(coordinates, axis=0).tolist()
    low, high = np.percentile(coordinates, [5, 95], axis=0, method="nearest")
    could_be_degrees = abs(x) <= MOST_LONGITUDE and abs(y) <= MOST_LONGITUDE
    if dialogue.crs:
        return _crs_named(dialogue.crs)
    crs = _crs_named(stated) if stated else None
    if crs and (crs.is_projected or crs.is_geographic) and crs.is_geographic == could_be_degrees:
        return crs
    if could_be_degrees and (high - low).max() <= _WIDEST_UNSTATED_DEGREES:
        dialogue.say("  It states no projection that fits, and its numbers look like degrees.")
        return CRS(_DEGREES)
    fault = f"claims {crs.name}" if crs else "states no projection (a shapefile's is its .prj)"
    question = f"{name} {fault}, and has coordinates such as {x:.0f}, {y:.0f}. Which is it in?"
    return _crs_named(dialogue.ask(clean(question), {}, _CRS_OPTION))


def _crs_named(text: str) -> CRS:
    try:
        return CRS.from_user_input(text.strip())
    except ProjError:
        raise ImportRefused(
            clean(f"'{text[:60]}' is not a known projection. Name one with {_CRS_OPTION}.")
        ) from None


def _check_middle(name: str, middle: Point, crs: CRS) -> None:
    if crs.is_geographic and not _FURTHEST_SOUTH <= middle.lat <= MOST_LATITUDE:
        raise ImportRefused(
            f"{name} has latitudes near {middle.lat:.0f}. Its latitudes and longitudes may be "
            "swapped, or it is in another projection, which --crs names."
        )
    area = crs.area_of_use if crs.is_projected else None
    is_outside = False
    if area and area.west < area.east:
        bounds = Bounds(area.south, area.west, area.north, area.east)
        is_outside = not bounds.widened(_BEYOND_A_PROJECTION_M).holds(middle)
    if is_outside or not middle.is_on_earth:
        raise ImportRefused(
            f"In {crs.name}, {name} would lie outside the area that the projection is for. "
            f"Check its zone, and feet against meters, and name the right one with {_CRS_OPTION}."
        )


def _shapes(geometries: Any, kind: ShapeKind) -> list[Shape]:
    """Return each row's shape as plain points. A row with none has no parts."""
    if kind is ShapeKind.LINES:
        is_in_parts = shapely.get_num_geometries(geometries) > 1
        geometries[is_in_parts] = shapely.line_merge(geometries[is_in_parts], directed=True)
    parts, rows = shapely.get_parts(geometries, return_index=True)
    parts, outer = shapely.get_parts(parts, return_index=True)  # a collection may hold multiples
    shapes: list[list[list[Line]]] = [[] for _ in geometries]
    if kind is ShapeKind.POLYGONS:
        drawn = [_lines(shapely.get_rings(part)) for part in parts]
    else:
        drawn = [[line] if line else [] for line in _lines(parts)]
    for row, part in zip(rows[outer].tolist(), drawn, strict=True):
        if part and (kind is not ShapeKind.LINES or len(part[0]) > 1):
            shapes[row].append(part)
    return list(shapes)


def _lines(geometries: Any) -> list[Line]:
    """Return the points of each, to a centimeter, and none twice in a row."""
    coordinates, owners = shapely.get_coordinates(geometries, return_index=True)
    lines: list[list[Point]] = [[] for _ in geometries]
    for owner, (lon, lat) in zip(owners.tolist(), coordinates.round(7).tolist(), strict=True):
        line = lines[owner]
        if not line or line[-1] != (lat, lon):
            line.append(Point(lat, lon))
    return list(map(tuple, lines))


def _leave_out_strays(table: SourceTable, dialogue: Dialogue) -> None:
    starts = [shape[0][0][0] for shape in table.shapes if shape]
    if not starts:
        raise ImportRefused(f"{table.name} has no shapes in it.")
    middle = Point(median(lat for lat, _ in starts), median(lon for _, lon in starts))
    reach = Bounds.around(middle, _STRAY_M)
    kept = [
        row
        for row, shape in enumerate(table.shapes)
        if shape and all(reach.holds(point) for part in shape for point in part[0])
    ]
    if not kept:
        across = meters_between(min(starts), max(starts)) / 1000
        raise ImportRefused(f"{table.name} is spread over {across:,.0f} km. Cut it to your area.")
    if empty := len(table.shapes) - len(starts):
        dialogue.say(f"  Left out, with no shape or one of another kind: {empty:,}")
    if strays := len(starts) - len(kept):
        dialogue.say(f"  Left out, at 0,0 or far from all the others: {strays:,}")
    if len(kept) < len(table.shapes):
        table.keep_rows(kept)
