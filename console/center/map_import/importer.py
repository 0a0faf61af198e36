"""Puts a file's features on a center's map, all at once or not at all."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median
from typing import Any

from console.center.loaded_center import Center
from console.center.map_changes import MapSources, imported_map
from console.center.map_import.dialogue import Dialogue, ImportRefused
from console.center.map_import.reading import CenterIds, Features, read_file
from console.center.map_import.review import Findings, review
from console.geo.coordinates import coordinates_text
from console.geo.features import Layer, MapContents
from console.geo.known_ids import KnownIds
from console.geo.points import Bounds, Point

_BEYOND_THE_REST_M = 50_000


@dataclass(frozen=True)
class MapImport:
    """A center's map as it will be, which nothing has been changed for yet."""

    contents: MapContents
    sources: MapSources
    counts: Mapping[Layer, int]  # of the features just read
    findings: Findings


def prepare_import(
    center: Center,
    path: Path,
    dialogue: Dialogue,
    *,
    wanted: Layer | None = None,
    layer_name: str = "",
    adding: bool = False,
) -> MapImport:
    """Read a file, and return the map with its layers in place of those before, or added to them.

    Raises `ImportRefused`.
    """
    assert center.folder
    ids = _center_ids(center)
    features = read_file(path, wanted, layer_name, ids, dialogue)
    contents, earlier_sources = imported_map(center.folder)
    sources = dict(earlier_sources)
    if wanted is None and len(features) > 1 and not adding:
        _spare_other_files(features, sources, path, dialogue)
    kept = contents if adding else replace(contents, **{str(layer): () for layer in features})
    _check_near(features, kept, path)
    for layer, found in features.items():
        earlier = list(sources.get(layer, ())) if adding else []
        if path.name in earlier:
            raise ImportRefused(f"The map already has the {layer} of {path.name}. Leave out --add.")
        if layer in sources and not adding:
            count = len(getattr(contents, layer))
            dialogue.say(f"These replace the {count:,} {layer} from {', '.join(sources[layer])}.")
        sources[layer] = [*earlier, path.name]
        contents = replace(contents, **{str(layer): [*getattr(kept, layer), *found]})
    dialogue.say("Looking for gaps and overlaps ...")
    counts = {layer: len(found) for layer, found in features.items()}
    return MapImport(contents, sources, counts, review(contents, set(features), ids))


def _center_ids(center: Center) -> CenterIds:
    roster = center.roster
    stations = {unit.station for unit in roster.units.values()}
    stations |= {station for area in roster.areas.values() for station in area.stations}
    return CenterIds(KnownIds(roster.areas), KnownIds(stations - {""}))


def _spare_other_files(
    features: Features, sources: MapSources, path: Path, dialogue: Dialogue
) -> None:
    """A file of many layers does not displace, unasked, a layer that came from another file."""
    taken = [layer for layer in features if set(sources.get(layer, ())) - {path.name}]
    if len(taken) == len(features):
        return
    for layer in taken:
        del features[layer]
        dialogue.say(
            f"The {layer} from {', '.join(sources[layer])} stay. --as {layer} replaces them."
        )


def _check_near(features: Features, kept: MapContents, path: Path) -> None:
    """Refuse features that lie far from the rest of the map, as a wrong projection leaves them."""
    others = [point for layer in Layer for point in _some_points(layer, getattr(kept, layer))]
    if not others:
        return
    rest = Bounds.of(others)
    for layer, found in features.items():
        points = _some_points(layer, found)
        if not rest.widened(_BEYOND_THE_REST_M).meets(Bounds.of(points)):
            middle = Point(median(lat for lat, _ in points), median(lon for _, lon in points))
            raise ImportRefused(
                f"The {layer} in {path.name} lie around {coordinates_text(middle)}, and the rest "
                f"of the map around {coordinates_text(rest.middle)}. If the projection is wrong, "
                "name it with --crs. To map another place, first use `toneout map remove all`."
            )


def _some_points(layer: Layer, features: Sequence[Any]) -> list[Point]:
    sample = MapContents(**{str(layer): features[:: len(features) // 1000 + 1]})
    points = [segment.shape[0] for segment in sample.streets]
    points += [point for shape in sample.boxes for point in shape.rings[0]]
    points += [address.point for address in sample.points]
    points += [marker.point for marker in sample.miles]
    return points + [marker.point for marker in [*sample.stations, *sample.hydrants]]
