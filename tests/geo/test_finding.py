import pytest

from console.geo.features import AddressPoint, MapContents, Segment, Side
from console.geo.gazetteer import Gazetteer
from console.geo.places import Premises, Stretch
from console.geo.points import Point, meters_between
from console.geo.stored import name_keys
from console.geo.stored.reader import StoredMap
from console.geo.stored.source import MapSource
from console.geo.stored.writer import pack_map
from tests.geo import town
from tests.geo.town import at

TOWNS = {"7-01": "Southby", "7-02": "Northby"}
SIDES = (Side(101, 199), Side(100, 198))


def gazetteer(contents=None, streets=(), premises=()):
    packed = pack_map(contents or town.contents())
    return Gazetteer(streets, premises, TOWNS, MapSource("", lambda: StoredMap(packed)))


def meters_off(place, point):
    return meters_between(Point(place.lat, place.lon), point)


@pytest.mark.parametrize(
    ("typed", "point", "box", "found_by"),
    [
        ("120 alder", at(0.8, -0.1), "7-01", "address point"),
        ("120b alder st apt 4 chest pain", at(0.8, -0.1), "7-01", "address point"),
        ("251 birch av", at(1.51, 1.05), "7-02", "estimated from the address range"),
        ("250 birch av", at(1.51, 0.95), "7-01", "estimated from the address range"),
        ("350 05TH ST", at(2.51, 2.95), "7-02", "estimated from the address range"),
        ("200 block of cedar", at(1.5, 2), "7-02", "middle of the block"),
        ("FINCH BL/FIFTH ST", at(2, 3), "7-02", "corner"),
        ("alder between dove and finch", at(1, 0), "7-01", "midway between the corners"),
        (
            "44.0041, -92.9958 in a field",
            at(1.5, 2.05),
            "7-02",
            "coordinates, 40 ft N of N Cedar Rd",
        ),
        ("N44 00.246 W92 59.748", at(1.5, 2.05), "7-02", "coordinates, 40 ft N of N Cedar Rd"),
        (
            "44°00'14.8\"N 92°59'44.9\"W",
            at(1.5, 2.05),
            "7-02",
            "coordinates, 40 ft N of N Cedar Rd",
        ),
    ],
)
def test_a_location_gives_its_point_and_box_and_says_how(typed, point, box, found_by):
    place = gazetteer().locate(typed)
    assert (place.box, place.found_by, place.warning) == (box, found_by, "")
    assert meters_off(place, point) < 5


def test_an_address_gives_its_cross_streets_and_nearest_hydrants():
    place = gazetteer().locate("120 alder st")
    assert place.cross_streets == "Dove Ln / Egret Dr"
    assert place.hydrants == ("H9 160 ft NE", "240 ft W")


@pytest.mark.parametrize(
    ("typed", "has_point", "doubt"),
    [
        ("birch & egret", True, "could be in box 7-01 (Southby) or box 7-02 (Northby)"),
        ("200 block of birch", True, "could be in box 7-01"),
        ("across from 251 birch", True, "could be in box 7-01"),
        ("900 birch", False, "Number 900 is not listed on Birch Ave"),
        ("250 birch, northby", False, "is not listed in Northby"),
        ("dove", False, "Say where on Dove Ln"),
        ("alder & birch", False, "do not meet on the map"),
        ("44.0041, 92.9958", False, "If it means 44.00410, -92.99580, type that"),
        ("-92.9958 44.0041", False, "If it means 44.00410, -92.99580, type that"),
    ],
)
def test_a_doubt_gives_no_box(typed, has_point, doubt):
    place = gazetteer().locate(typed)
    assert doubt in place.warning
    assert (place.box, place.lat is not None) == ("", has_point)


def test_one_address_in_two_towns_is_a_doubt_until_the_town_is_said():
    twin = Segment("Alder St", (at(0, 3.6), at(1, 3.6)), Side(101, 199), Side(100, 198))
    places = gazetteer(town.contents([twin]))
    for typed in ("151 alder st", "120 alder st", "100 block of alder"):
        place = places.locate(typed)
        assert (place.box, place.lat) == ("", None)
        assert "Southby" in place.warning and "Northby" in place.warning
    assert places.locate("151 alder st in northby").box == "7-02"


def test_an_estimate_near_the_edge_of_a_box_is_a_doubt():
    shapes = [town.rectangle("7-01", -1, -1, 1.5, 4), town.rectangle("7-02", 1.5, -1, 4, 4)]
    places = gazetteer(MapContents(streets=town.streets(), boxes=shapes))
    assert [places.locate(f"{n} alder").box for n in (204, 244, 296)] == ["7-01", "", "7-02"]


def test_roads_that_meet_twice_are_a_doubt_and_a_bridge_says_so():
    loop = [Segment("Heron Loop", (at(0, 3), at(1, 3.5), at(3, 3)))]
    bridge = [Segment("Route 9", (at(0.5, -0.5), at(0.5, 0.5)))]
    places = gazetteer(town.contents(loop + bridge))
    twice = places.locate("heron loop & 5th")
    assert (twice.box, twice.lat) == ("7-02", None)
    assert "2 places" in twice.warning
    assert "bridge" in places.locate("rt 9 & alder").found_by


def test_a_missing_number_goes_between_close_neighbors_and_says_so():
    points = [AddressPoint("Ibis Ct", 2, at(0, 2)), AddressPoint("Ibis Ct", 10, at(0.4, 2))]
    places = gazetteer(MapContents(points=points))
    assert meters_off(places.locate("4 ibis ct"), at(0.1, 2)) < 1
    assert "between its neighbors" in places.locate("4 ibis ct").warning
    assert not places.locate("12 ibis ct").is_found


def test_the_tables_win_where_they_speak_and_the_map_answers_elsewhere():
    places = gazetteer(
        streets=[Stretch("Alder Street", "7-02", (100, 199), aliases=("Old Pike",))],
        premises=[Premises("Mill", "251 Birch", "7-01", hazards=("dust",))],
    )
    listed = places.locate("120 old pike")
    assert (listed.address, listed.box) == ("120 Alder Street", "7-02")
    assert meters_off(listed, at(0.8, -0.1)) < 1
    assert "the map has box 7-01" in listed.found_by
    beyond = places.locate("250 alder st")
    assert (beyond.address, beyond.box, beyond.warning) == ("250 Alder Street", "7-01", "")
    for typed in ("mill", "251 birch ave"):
        mill = places.locate(typed)
        assert (mill.box, mill.hazards) == ("7-01", ("dust",))
        assert meters_off(mill, at(1.51, 1.05)) < 5


def test_the_maps_streets_are_completed_and_slips_are_owned_up_to():
    places = gazetteer()
    assert places.complete("12 ced") == ["12 N Cedar Rd"]
    assert places.locate("251 brich ave").warning == "Took '251 brich ave' as 251 Birch Ave."


def test_a_map_packed_under_other_spelling_rules_is_still_searched(monkeypatch):
    places = gazetteer()
    monkeypatch.setattr(name_keys, "spelling_mark", lambda: 0)
    assert places.locate("251 birch ave").box == "7-02"


def test_coordinates_need_no_map_and_a_grid_address_is_not_coordinates():
    place = Gazetteer().locate("gps 44.0041,-92.9958")
    assert (place.lat, place.lon) == (44.0041, -92.9958)
    assert Gazetteer().locate(place.address) == place
    assert place.parsed.place_name == place.address
    for typed in ("30 n 40 e", "120 20 n 40 10 e st", "route 30 mm 12.5", "12 1/2 oak st"):
        assert Gazetteer().locate(typed).lat is None


def twin_towns():
    """Alder Street is in two municipalities, which only the centerlines name."""
    twins = [
        Segment("Alder St", (at(0, y), at(1, y)), *(side._replace(town=name) for side in SIDES))
        for y, name in ((0, "Birch Twp"), (3, "City of Fall"))
    ]
    points = [AddressPoint("Alder St", 151, at(0.5, y + 0.1)) for y in (0, 3)]
    return gazetteer(MapContents(streets=twins, points=points, boxes=town.boxes()))


@pytest.mark.parametrize(
    ("after", "box"),
    [
        (", birch township", "7-01"),
        (" birch", "7-01"),
        (" in fall, chest pain", "7-02"),
        (" fall city", "7-02"),
        (" fall from a ladder", ""),
        (" birch tree down", ""),
    ],
)
def test_a_points_town_is_its_streets_and_may_be_cut_short(after, box):
    assert twin_towns().locate(f"151 alder st{after}").box == box


def test_coordinates_after_an_address_settle_it_and_keep_its_words():
    place = twin_towns().locate("151 alder st apt 2 (44.00620, -92.99860)")
    assert (place.address, place.box, place.warning) == ("151 Alder St Apt 2", "7-02", "")
    elsewhere = gazetteer().locate("120 alder st 44.00620, -92.99860")
    assert elsewhere.box == "7-01"
    assert "are not at that address" in elsewhere.warning


def test_a_point_takes_the_box_of_its_side_of_the_road():
    sides = SIDES[0]._replace(box="7-02"), SIDES[1]._replace(box="7-01")
    street = Segment("Alder St", (at(0, 0), at(1, 0)), *sides)
    points = [AddressPoint("Alder St", 151, at(0.5, 0.1))]
    assert gazetteer(MapContents([street], points)).locate("151 alder").box == "7-02"


def test_an_estimate_whose_neighbors_are_across_the_road_is_a_doubt():
    namesakes = [AddressPoint("Birch Ave", number, at(9, 9)) for number in range(220, 240)]
    points = [*namesakes, AddressPoint("Birch Ave", 241, at(1.4, 0.9))]
    places = gazetteer(town.contents(points=points))
    assert places.locate("241 birch").box == "7-01"
    assert "could be in box 7-01" in places.locate("251 birch").warning


def test_coordinates_on_an_edge_or_outside_every_box_say_so():
    assert "could be in box 7-01" in gazetteer().locate("44.00201, -92.9958").warning
    assert "outside every box" in gazetteer().locate("44.1, -92.9958").warning


def test_a_corner_where_a_street_changes_its_name_is_one_place():
    halves = [
        Segment(f"{way} Ibis Ave", (at(1, 3), at(1.3, y))) for way, y in (("N", 3.5), ("S", 2.5))
    ]
    place = gazetteer(town.contents(halves)).locate("5th & ibis")
    assert place.box == "7-02"
    assert meters_off(place, at(1, 3)) < 1
    assert (
        "do not meet on the map" in gazetteer(town.contents(halves)).locate("alder & ibis").warning
    )


@pytest.mark.parametrize(
    ("typed", "street"),
    [
        ("route 34", "SR 0034"),
        ("pa 34", "SR 0034"),
        ("state highway 21", "STH 21"),
        ("cr 12", "Co Rd 12"),
        ("us hwy 12", "USH 12"),
        ("county road e", "CTH E"),
        ("county ee", "CTH EE"),
        ("hwy 12", None),
        ("sr 12", None),
        ("cth f", None),
    ],
)
def test_a_numbered_road_is_found_by_any_name_of_its_own_system(typed, street):
    names = ["SR 0034", "STH 21", "Co Rd 12", "USH 12", "CTH E", "CTH EE", "CTH A"]
    roads = [Segment(name, (at(0, y), at(1, y)), *SIDES) for y, name in enumerate(names)]
    place = gazetteer(MapContents(roads)).locate(f"151 {typed}")
    assert (place.address if place.lat else None) == (street and f"151 {street}")
