"""Roads that go by a letter or a number, and towns that are written or said after an address."""

import pytest

from console.geo.features import AddressPoint, Segment, Side
from console.geo.gazetteer import Gazetteer
from console.geo.places import Premises, Stretch
from console.geo.stored.reader import StoredMap
from console.geo.stored.source import MapSource
from console.geo.stored.writer import pack_map
from tests.geo import town
from tests.geo.test_finding import meters_off
from tests.geo.test_spoken_places import county
from tests.geo.town import at

ROADS = [
    *("CTH K", "CTH KK", "CTH B", "CTH A", "CTH AA", "Co Rd 12", "Co Rd 12A", "Co Rd 21"),
    *("Co Rd 21 1/2", "State Hwy 73", "State Hwy 73 Business", "Penn St", "3rd St", "53rd St"),
]
PLACES = Gazetteer([Stretch(road, road) for road in ROADS], (), dict.fromkeys(ROADS, "Southby"))


@pytest.mark.parametrize(
    ("typed", "road", "remark"),
    [
        ("county k k", "CTH KK", ""),
        ("county k k chest pain", "CTH KK", "chest pain"),
        ("county double k", "CTH KK", ""),
        ("county a a", "CTH AA", ""),
        ("county 21 1/2", "Co Rd 21 1/2", ""),
        ("county 12 a", "Co Rd 12A", ""),
        ("hwy 73 business", "State Hwy 73 Business", ""),
        ("county 21 2 cars", "Co Rd 21", "2 cars"),
        ("highway k", "CTH K", ""),
        ("hwy kk car blocking road", "CTH KK", "car blocking road"),
        ("county trunk k", "CTH K", ""),
        ("kk", "CTH KK", ""),
        ("wis 73", "State Hwy 73", ""),
    ],
)
def test_a_road_is_taken_by_its_whole_name_and_that_is_said(typed, road, remark):
    place = PLACES.locate(f"40 {typed}")
    assert (place.box, place.remark) == (road, remark)
    assert f"as 40 {road}" in place.warning


@pytest.mark.parametrize(
    "typed",
    ["county 12 a man is down", "cth a a man is down", "hwy 73 business on fire", "penn 73 male"],
)
def test_a_word_that_could_end_the_name_or_start_the_remark_is_a_doubt(typed):
    place = PLACES.locate(f"40 {typed}")
    assert not place.box
    assert "Say which." in place.warning


@pytest.mark.parametrize(
    "typed",
    ["county 12 1/2", "co rd 12 1/2", "county b b", "co rd 1 2 cars", "wis 12", "kk hill rd"],
)
def test_a_road_that_is_not_listed_is_not_taken_for_one_that_is(typed):
    assert not PLACES.locate(f"40 {typed}").box


def test_a_house_number_does_not_join_a_numbered_street():
    assert PLACES.locate("5 3rd st").address == "5 3rd St"


@pytest.mark.parametrize(
    ("remark", "name"),
    [
        (", marshfield", "marshfield"),
        (" in north plainville", "north plainville"),
        (", town of spencer, chest pain", "town of spencer"),
        (", wausau, wi 54401", "wausau"),
        *((f", {words}", "") for words in ("seizure", "cornfield", "needs transport", "downtown")),
        (", southby, wi 54401", ""),
    ],
)
def test_a_remark_that_looks_like_an_unlisted_town_is_warned_of(remark, name):
    place = PLACES.locate(f"40 penn st{remark}")
    assert place.box == "Penn St"
    assert place.warning.partition(" is not a listed municipality")[0] == (name and f"'{name}'")


@pytest.mark.parametrize("ending", [" Southby", ", Southby", " in Southby", ", Southby, MN 55000"])
@pytest.mark.parametrize(
    ("typed", "box", "name", "hazards"),
    [
        ("depot", "S", "Depot", ("fuel",)),
        ("7 quarry ct southby", "S", "Depot", ("fuel",)),
        ("7 quarry ct fall creek", "N", "", ()),
        ("7 quarry ct", "", "", ("fuel",)),
    ],
)
def test_a_town_in_the_address_of_premises_says_where_they_are(ending, typed, box, name, hazards):
    place = county([Premises("Depot", f"7 Quarry Ct{ending}", hazards=("fuel",))]).locate(typed)
    assert (place.box, place.name, place.hazards) == (box, name, hazards)


@pytest.mark.parametrize("typed", ["depot", "9 quarry ct", "9 quarry ct southby"])
def test_premises_that_give_their_postal_town_keep_their_hazard(typed):
    place = county([Premises("Depot", "9 Quarry Ct, Fall Creek", hazards=("fuel",))]).locate(typed)
    assert (place.box, place.hazards) == ("S", ("fuel",))


def test_a_town_in_the_address_of_premises_chooses_among_the_tables_rows():
    depot = Premises("Depot", "40 Oak St Northby", hazards=("fuel",))
    streets = [Stretch("Oak St", "1"), Stretch("Oak St", "2")]
    places = Gazetteer(streets, [depot], {"1": "Southby", "2": "Northby"})
    assert (places.locate("depot").box, places.boxes_of(depot)) == ("2", {"2"})
    assert places.locate("40 oak st northby").hazards == ("fuel",)
    assert places.locate("40 oak st southby").hazards == ()


def heron_road(house_at):
    """A road whose ranges are plain numbers, and whose one house is N1211."""
    road = Segment("Heron Rd", (at(0, 3.5), at(1, 3.5)), Side(1201, 1299), Side(1200, 1298))
    packed = pack_map(town.contents([road], [AddressPoint("Heron Rd", 1211, house_at, prefix="N")]))
    return Gazetteer((), (), {}, MapSource("", lambda: StoredMap(packed)))


@pytest.mark.parametrize("typed", ["N1251", "n 1251", "fire # N1251", "# N1251", "N1251 on"])
def test_a_new_fire_number_is_estimated_where_the_ranges_only_omit_its_letter(typed):
    place = heron_road(at(0.1, 3.6)).locate(f"{typed} heron rd")
    assert (place.address, place.found_by) == ("N1251 Heron Rd", "estimated from the address range")
    assert meters_off(place, at(0.51, 3.55)) < 10


def test_a_fire_number_that_no_neighbor_bears_out_is_not_estimated():
    assert not heron_road(at(0.1, 3.6)).locate("S1251 heron rd").is_found
    assert not heron_road(at(9, 3.6)).locate("N1251 heron rd").is_found


def test_a_fire_number_that_is_not_listed_is_no_apartment():
    place = heron_road(at(0.1, 3.6)).locate("fire # W9001 heron rd")
    assert place.warning == "Number W9001 is not listed on Heron Rd."
