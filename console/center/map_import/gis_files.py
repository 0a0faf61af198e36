"""Reads shapefiles, GeoJSON, GeoPackages and file geodatabases, zipped or not."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import pyogrio
import pyogrio.raw
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from console.center.map_import.dialogue import Dialogue, ImportRefused
from console.center.map_import.projection import projected_table
from console.center.map_import.table import ShapeKind, SourceTable, tidy_column, with_values
from console.text import clean

_DATASET_SUFFIXES = (".shp", ".gdb", ".gpkg", ".geojson", ".json", ".geojsonl", ".geojsons")
_SHAPEFILE_PARTS = (".dbf", ".shx", ".prj", ".cpg")
_ALIAS_TABLE = re.compile(r"(?:street|road|rcl|line).*alias|^alias", re.IGNORECASE)
_KIND_BY_WORD = {"Point": ShapeKind.POINTS, "Line": ShapeKind.LINES, "Polygon": ShapeKind.POLYGONS}


class FileLayer(NamedTuple):
    """A layer that has shapes, and has not been read yet."""

    dataset: str  # as GDAL names it
    name: str
    kind: ShapeKind | None  # None if the file does not say
    rows: int  # negative if it is not known
    fields: tuple[str, ...]


def list_layers(path: Path) -> list[FileLayer]:
    """Return the layers in a file, a zip archive or a folder."""
    layers = []
    with _explaining(path.name):
        for dataset in _datasets(path):
            for name, drawn_as in pyogrio.list_layers(dataset):
                if drawn_as is None:
                    continue
                kind = next(
                    (kind for word, kind in _KIND_BY_WORD.items() if word in drawn_as), None
                )
                about = pyogrio.read_info(dataset, layer=name)
                fields = tuple(map(str, about["fields"]))
                layers.append(FileLayer(dataset, str(name), kind, about["features"], fields))
    return layers


def read_layer(layer: FileLayer, dialogue: Dialogue) -> SourceTable:
    """Return a layer's shapes, in degrees, and its fields."""
    name = clean(layer.name)
    with _explaining(name):
        try:
            meta, _, shapes, values = pyogrio.raw.read(
                layer.dataset, layer=layer.name, force_2d=True, datetime_as_string=True
            )
        except UnicodeDecodeError:  # a shapefile that is wrong about its own encoding
            meta, _, shapes, values = pyogrio.raw.read(
                layer.dataset, layer=layer.name, force_2d=True, encoding="ISO-8859-1"
            )
    geometries = shapely.from_wkb(shapes, on_invalid="ignore")
    return projected_table(name, geometries, _columns(meta, values), meta["crs"] or "", dialogue)


def alias_tables(layer: FileLayer) -> dict[str, dict[str, list[str]]]:
    """Return the columns of each table of roads' aliases that is in one database with a layer."""
    tables = {}
    with _explaining(clean(layer.name)):
        for name, drawn_as in pyogrio.list_layers(layer.dataset):
            if drawn_as is None and _ALIAS_TABLE.search(name):
                meta, _, _, values = pyogrio.raw.read(
                    layer.dataset, layer=name, datetime_as_string=True
                )
                tables[clean(str(name))] = with_values(_columns(meta, values))
    return {name: columns for name, columns in tables.items() if columns}


def _columns(meta: Any, values: Any) -> dict[str, list[str]]:
    return {
        clean(str(field)): tidy_column(column.tolist())
        for field, column in zip(meta["fields"], values, strict=True)
    }


def _datasets(path: Path) -> list[str]:
    path = path.resolve()
    suffix = path.suffix.lower()
    if suffix in _SHAPEFILE_PARTS:
        return [str(path.with_suffix(".shp"))]
    if suffix in _DATASET_SUFFIXES:
        return [str(path)]
    if path.is_dir():
        return [str(one) for one in sorted(path.iterdir()) if _is_dataset(one.name)]
    if suffix != ".zip":
        raise ImportRefused(
            f"{path.name} is not a kind of file that can be imported. These are: a shapefile, "
            "GeoJSON, a GeoPackage, a file geodatabase, a zip of any of those, a spreadsheet of "
            "points, and OpenStreetMap's .osm and .pbf."
        )
    with zipfile.ZipFile(path) as archive:
        members = [PurePosixPath(name) for name in archive.namelist() if "__MACOSX" not in name]
    inside = {one for member in members for one in (member, *member.parents)}
    return [f"/vsizip/{{{path}}}/{one}" for one in sorted(inside) if _is_dataset(one.name)]


def _is_dataset(name: str) -> bool:
    return name.lower().endswith(_DATASET_SUFFIXES) and not name.startswith(".")


@contextmanager
def _explaining(name: str) -> Iterator[None]:
    """Turn a library's failure into a refusal. Its warnings are of things that do not matter."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (DataSourceError, DataLayerError, zipfile.BadZipFile, ValueError) as error:
        cause = clean(str(error).partition("; It might help")[0][:300])
        raise ImportRefused(f"{name} cannot be read, and may be incomplete: {cause}") from None
