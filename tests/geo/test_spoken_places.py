"""Places as rural callers give them: by town, by distance, and by a fire number that is spoken."""

from dataclasses import replace

import pytest

from console.center.map_import.dialogue import ImportRefused, Role
from console.geo.drawing.labels import short_name
from console.geo.features import AddressPoint, Layer, MileMarker, Segment, Side
from console.geo.gazetteer import Gazetteer
from console.geo.places import Premises, Stretch
from console.geo.stored.reader import StoredMap
from console.geo.stored.source import MapSource
from console.geo.stored.writer import pack_map
from console.model.address_parser import parse_address
from console.pages.incident_pages import earlier_calls
from console.procedures.duplicates import is_same_place
from console.procedures.read_aloud import announcement_words
from tests.geo import town
from tests.geo.test_finding import meters_off
from tests.geo.test_import import read
from tests.geo.town import at, outline, spot, write_gis
from tests.support import Shift, center_for

MILE = 7.24  # in blocks


def county(premises=()):
    """Its boxes name no municipality, so only the map tells Southby from Fall Creek."""
    highway = (at(0, 0), at(0, -1)), (at(0, -1), at(3, -1)), (at(3, -1), at(20, -1))
    streets = [
        Segment("Spur Rd", highway[0]),
        *(Segment("State Hwy 73", shape) for shape in highway[1:]),
        Segment("Kite Rd", (at(3, 0), at(3, -1))),
        Segment("Heron Rd", (at(0, 3.5), at(1, 3.5)), Side(1201, 1299), Side(1200, 1298)),
    ]
    points = [
        AddressPoint("Quarry Ct", 7, at(1, 0.5), town="Southby"),
        AddressPoint("Quarry Ct", 7, at(1, 20), town="Fall Creek"),
        AddressPoint("Quarry Ct", 9, at(1.2, 0.5), town="Southby"),
        AddressPoint("Heron Rd", 1251, at(0.5, 3.7), prefix="N"),
    ]
    contents = replace(
        town.contents(streets, points),
        boxes=[town.rectangle("S", -20, -20, 30, 10), town.rectangle("N", -20, 10, 30, 30)],
        miles=[MileMarker(4, "STH 73", at(1, -1))],
    )
    packed = pack_map(contents)
    return Gazetteer((), premises, {}, MapSource("", lambda: StoredMap(packed)))


def shift_in_county():
    center = center_for()
    return Shift(replace(center, roster=replace(center.roster, areas={}), places=county()))


def test_the_town_that_chose_the_place_is_told_to_the_crew():
    shift = shift_in_county()
    shift.do("new alarm 7 quarry ct fall creek")
    call = shift.incident()
    words = announcement_words(shift.desk.board, call, [], 0)
    assert "7 Quarry Ct, Fall Creek" in words
    assert "Reported" not in words
    assert (call.address.site, call.address.municipality) == ("7 Quarry Ct", "Fall Creek")
    assert county().locate("9 quarry ct southby").address == "9 Quarry Ct"


def test_one_address_in_two_towns_is_not_one_place():
    shift = shift_in_county()
    for ending in ("southby", "fall creek", "in southby"):
        shift.do(f"new alarm 7 quarry ct {ending}")
    first, second, third = (shift.incident(number) for number in (1, 2, 3))
    assert not is_same_place(first, second)
    assert is_same_place(first, third)
    assert earlier_calls(shift.desk, third) == [first]


@pytest.mark.parametrize("first", ["7 quarry ct apt 2", "7 quarry ct apt 2 southby"])
@pytest.mark.parametrize("answer", ["fall creek", "fall creak"])
def test_a_town_alone_corrects_an_address_and_does_not_replace_it(first, answer):
    shift = shift_in_county()
    shift.do(f"new alarm {first}", f"addr #1 {answer}")
    place = shift.incident().place
    assert (place.address, place.box) == ("7 Quarry Ct Apt 2, Fall Creek", "N")


@pytest.mark.parametrize(
    ("typed", "box", "warning"),
    [
        ("7 quarry ct", "", "on the map: Southby or Fall Creek. Say which."),
        ("7 quarry ct fall", "", "Say which."),
        ("7 quarry ct fall creak", "N", "Took 'fall creak' as Fall Creek."),
        ("7 quarry ct, village of southby", "S", "as Southby."),
        ("9 quarry ct fall creak", "S", "'fall creak' may be Fall Creek"),
        ("9 quarry ct fall creek", "", "The map has it in Southby."),
    ],
)
def test_a_town_that_is_loosely_said_is_not_passed_over(typed, box, warning):
    place = county().locate(typed)
    assert place.box == box
    assert warning in place.warning


@pytest.mark.parametrize(
    ("typed", "box", "name", "hazards"),
    [
        ("depot", "S", "Depot", ("fuel",)),
        ("7 quarry ct southby", "S", "Depot", ("fuel",)),
        ("7 quarry ct fall creek", "N", "", ()),
        ("7 quarry ct", "", "", ("fuel",)),
    ],
)
def test_premises_in_one_town_keep_their_hazard_and_settle_no_doubt(typed, box, name, hazards):
    place = county([Premises("Depot", "7 Quarry Ct", "S", hazards=("fuel",))]).locate(typed)
    assert (place.box, place.name, place.hazards) == (box, name, hazards)


@pytest.mark.parametrize(
    ("typed", "point", "box"),
    [
        ("alder & dove 2 miles north", at(0, 2 * MILE), "N"),
        ("2 mi north of alder and dove", at(0, 2 * MILE), "N"),
        ("dove ln two miles north of alder st", at(0, 2 * MILE), "N"),
        ("2 miles north of alder st on dove ln", at(0, 2 * MILE), "N"),
        ("half a mile south of alder & dove", at(0, -MILE / 2), "S"),
        ("alder & dove southby, 1 1/2 miles north", at(0, 1.5 * MILE), ""),
        ("hwy 73 mm 4 a mile west of there", at(-6.19, -1), "S"),
    ],
)
def test_a_distance_moves_the_point_and_is_kept_in_the_address(typed, point, box):
    place = county().locate(typed)
    assert meters_off(place, point) < 20
    assert (place.box, place.remark, place.hydrants) == (box, "", ())
    assert "estimated in a straight line" in place.warning
    assert place.parsed.offset == parse_address(typed).offset is not None


@pytest.mark.parametrize(
    "typed",
    [
        "alder & dove 50 ft north",
        "alder & dove 2 miles north of town",
        "alder & dove, smoke 2 miles north",
        "120 alder st 2 miles north",
    ],
)
def test_a_distance_that_does_not_say_where_the_call_is_moves_nothing(typed):
    place = county().locate(typed)
    assert (place.box, place.warning) == ("S", "")
    assert meters_off(place, at(0, 0)) < 200


def test_a_distance_that_cannot_be_laid_out_gives_no_box():
    tables = Gazetteer([Stretch("Oak St", "1"), Stretch("Elm St", "1")])
    places = [tables.locate("oak & elm 3 miles east"), county().locate("a mile past alder & dove")]
    for place in places:
        assert not place.is_found
        assert "It is measured from box" in place.warning


def test_coordinates_replace_an_estimate():
    place = county().locate("alder & dove 2 miles north 44.0041, -92.9958")
    assert (place.box, place.lat, place.warning) == ("S", 44.0041, "")


@pytest.mark.parametrize(
    "typed", ["n 1251", "N-1251", "north 1251", "fire # N1251", "fire number n 1251 on"]
)
def test_a_fire_number_keeps_its_letter_however_it_is_said(typed):
    place = county().locate(f"{typed} heron rd")
    assert (place.address, place.found_by, place.remark) == ("N1251 Heron Rd", "address point", "")


def test_a_plain_number_is_no_fire_number_but_names_one_that_it_may_be():
    assert county().locate("north 151 birch ave").address == "151 Birch Ave"
    assert "also has N1251" in county().locate("1251 heron rd").warning


def test_a_highway_that_its_markers_spell_otherwise_is_one_road():
    place = county().locate("hwy 73 between spur rd and kite rd")
    assert meters_off(place, at(1.5, -1)) < 5


def test_the_map_keeps_a_highways_capitals():
    assert [short_name(name) for name in ("CTH KK", "OAK ROAD")] == ["CTH KK", "Oak Rd"]


def test_a_field_is_asked_only_of_the_layers_that_have_it(tmp_path):
    path = tmp_path / "county.gpkg"
    house = {"NUMBER": 7, "STREET": "Quarry Ct"}
    write_gis(path, [(spot(at(1, 1)), house)], "GPKG", layer="AddressPts")
    districts = [(outline(shape), {"DIST_ID": shape.box, "DEPT": "A"}) for shape in town.boxes()]
    write_gis(path, districts, "GPKG", layer="FireDistricts")
    features = read(path, fields={Role.BOX: ["dist_id"]})
    assert [shape.box for shape in features[Layer.BOXES]] == ["7-01", "7-02"]
    assert len(features[Layer.POINTS]) == 1
    with pytest.raises(ImportRefused, match="no field DIST_NO"):
        read(path, fields={Role.BOX: ["DIST_NO"]})
