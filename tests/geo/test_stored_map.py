import json
import random

import pytest

from console.geo.features import (
    AddressPoint,
    BoxShape,
    Layer,
    MapContents,
    Marker,
    OneWay,
    RoadClass,
    Segment,
    Side,
)
from console.geo.points import Bounds, Point, meters_between, nearest_on, point_along
from console.geo.stored.columns import UnreadableMap
from console.geo.stored.plain_text import read_plain_map
from console.geo.stored.reader import StoredMap
from console.geo.stored.writer import pack_map

A, B, C = Point(40.0, -76.0), Point(40.0, -75.99), Point(40.01, -75.99)


def square(south, west, size):
    corners = [(0, 0), (0, size), (size, size), (size, 0), (0, 0)]
    return tuple(Point(round(south + up, 6), round(west + over, 6)) for up, over in corners)


CONTENTS = MapContents(
    streets=[
        Segment("Émile Way", (B, C), road_class=RoadClass.ARTERIAL, one_way=OneWay.FORWARD),
        Segment("Ash St", (A, B), Side(1, 99, box="7", town="Elm"), Side(0, 98), speed_kmh=40),
    ],
    points=[AddressPoint("Ash St", 12, Point(39.9999, -75.999), "A")],
    boxes=[BoxShape("7", (square(39.9, -76.1, 0.2), square(40.05, -76.05, 0.01)))],
    stations=[Marker("5", A, "Ash Street")],
    hydrants=[Marker("H1", A), Marker("H2", B)],
)


def test_a_map_gives_back_what_was_packed(tmp_path):
    path = tmp_path / "one.map"
    path.write_bytes(pack_map(CONTENTS))
    stored = StoredMap.open(path)
    ash, emile = stored.contents().streets
    assert ash[:7] == CONTENTS.streets[1][:7]
    assert emile[:7] == CONTENTS.streets[0][:7]
    assert ash.end_node == emile.start_node
    assert list(stored.segments_at(ash.end_node)) == [0, 1]
    assert stored.node_point(ash.end_node) == B
    assert stored.road_graph().lengths_m[1] == pytest.approx(1112, abs=1)
    assert stored.address_points("Ash St", range(12, 13)) == CONTENTS.points
    assert stored.segments_named("Oak St") == range(0)
    assert stored.segments_in(stored.bounds, RoadClass.COLLECTOR) == [1]
    assert stored.nearest_markers(Layer.HYDRANTS, C, 1200, most=2) == [Marker("H2", B)]
    assert stored.boxes_at(A) == ["7"]
    assert stored.boxes_at(Point(40.055, -76.045)) == []  # in the hole


def test_an_empty_map_answers_nothing():
    stored = StoredMap(pack_map(MapContents()))
    assert stored.bounds is None
    assert stored.nearest_segment(A, 500) is None
    assert stored.boxes_at(A) == []


def test_the_grid_finds_what_a_full_search_finds():
    chance = random.Random(1)

    def anywhere():
        return Point(round(chance.uniform(-0.05, 0.05), 6), round(chance.uniform(-0.05, 0.05), 6))

    streets = [Segment(f"{n:03} St", (anywhere(), anywhere())) for n in range(40)]
    stored = StoredMap(pack_map(MapContents(streets=streets)))
    for _ in range(30):
        point = anywhere()
        nearest = min(range(40), key=lambda n: nearest_on(streets[n].shape, point).meters_away)
        assert stored.nearest_segment(point, 20_000)[0] == nearest
    assert len(stored.segments_in(Bounds(-90, -180, 90, 180))) == 40


def test_left_is_north_of_a_line_that_runs_east():
    point = point_along([A, B], 0.25, meters_left=10)
    foothold = nearest_on([A, B], point)
    assert point.lat > A.lat
    assert foothold.is_left
    assert foothold.fraction == pytest.approx(0.25)
    assert meters_between(point, foothold.point) == pytest.approx(10, abs=0.01)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda whole: whole[:-8], "cut short"),
        (lambda whole: b"", "empty"),
        (lambda whole: b"PK" + whole, "not a map"),
        (lambda whole: whole[:12] + b"\x09" + whole[13:], "newer Toneout"),
    ],
)
def test_a_spoiled_file_is_refused(tmp_path, spoil, words):
    path = tmp_path / "one.map"
    path.write_bytes(spoil(pack_map(CONTENTS)))
    with pytest.raises(UnreadableMap, match=words):
        StoredMap.open(path)


def plain(**properties):
    line = {"type": "LineString", "coordinates": [[-76.0, 40.0], [-75.99, 40.0]]}
    feature = {"properties": {"layer": "streets", **properties}, "geometry": line}
    return json.dumps({"features": [feature]}).encode()


def test_a_plain_map_is_read_and_its_faults_are_named():
    [street] = read_plain_map(plain(name="Ash St", left=[1, 99], box="7", mph=25)).streets
    assert street == Segment("Ash St", (A, B), Side(1, 99, box="7"), Side(box="7"), speed_kmh=40)
    with pytest.raises(UnreadableMap, match="feature 1: streets have no property 'lfet'"):
        read_plain_map(plain(lfet=[1, 99]))
