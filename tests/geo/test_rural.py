"""Second names, mile markers and fire numbers, in the invented town: reading and finding them."""

import gzip
from dataclasses import replace
from pathlib import Path

import pytest

from console.center.map_import.dialogue import ImportRefused, Role
from console.geo.features import AddressPoint, Layer, MileMarker, Segment, Side
from console.geo.gazetteer import Gazetteer
from console.geo.places import Premises, Stretch
from console.geo.points import Point
from console.geo.stored.reader import StoredMap
from console.geo.stored.source import MapSource
from console.geo.stored.writer import pack_map
from console.model.address_parser import parse_address
from tests.geo import town
from tests.geo.test_finding import TOWNS, gazetteer, meters_off
from tests.geo.test_import import read, read_rows
from tests.geo.town import at, line, spot, street_rows, write_gis

MILE = 7.2  # in blocks, from west to east


def county():
    """US 30 comes along the first block of Alder Street, and later the last of Cedar Road."""
    routed = {("Alder St", 101), ("N Cedar Rd", 301)}
    streets = [
        one._replace(aliases=("US 30",)) if (one.name, one.left.first) in routed else one
        for one in town.streets()
    ]
    fire_sides = Side(1201, 1299, prefix="N"), Side(1200, 1298, prefix="N")
    streets += [
        Segment("Heron Rd", (at(0, 3.5), at(1, 3.5)), *fire_sides),
        Segment("Ridge Pike", (at(-8, -0.5), at(8, -0.5)), aliases=("PA 283",)),
        Segment("I 283", (at(-8, 3.8), at(8, 3.8))),
    ]
    points = [
        AddressPoint("Alder St", 120, at(0.8, -0.1)),
        AddressPoint("Alder St", 220, at(1.8, -0.1)),
        AddressPoint("Ibis Ln", 456, at(2, 0.5), prefix="W123N"),
        AddressPoint("Ibis Ln", 456, at(2, 2.5), prefix="W125N"),
    ]
    miles = [
        MileMarker(12, "Route 283", at(0, -0.5)),
        MileMarker(12.5, "Route 283", at(MILE / 2, -0.5)),
        MileMarker(13, "Route 283", at(MILE, -0.5)),
        MileMarker(13, "I 283", at(1, 3.8)),
    ]
    return replace(town.contents(), streets=streets, points=points, miles=miles)


@pytest.mark.parametrize(
    ("typed", "address", "point", "box"),
    [
        ("120 route 30", "120 Alder St", at(0.8, -0.1), "7-01"),
        ("351 us 30 apt 2", "351 N Cedar Rd Apt 2", at(2.51, 2.05), "7-02"),
        ("us 30 & gull way", "Gull Way & N Cedar Rd", at(3, 2), "7-02"),
        ("283 mile marker 12", "PA 283 MM 12", at(0, -0.5), "7-01"),
        ("ridge pike mm 12.2", "Ridge Pike MM 12.2", at(MILE / 5, -0.5), "7-01"),
        ("i 283 mm 13", "I 283 MM 13", at(1, 3.8), "7-02"),
        ("n1251 heron rd", "N1251 Heron Rd", at(0.51, 3.55), "7-02"),
        ("W123 N456 ibis chest pain", "W123N456 Ibis Ln", at(2, 0.5), "7-01"),
        ("w125n456 ibis", "W125N456 Ibis Ln", at(2, 2.5), "7-02"),
    ],
)
def test_each_is_found(typed, address, point, box):
    place = gazetteer(county()).locate(typed)
    assert (place.address, place.box) == (address, box)
    assert meters_off(place, point) < 10


@pytest.mark.parametrize(
    ("typed", "doubt"),
    [
        ("220 us 30", "Number 220 is not listed on US 30."),  # Alder Street is not US 30 there
        ("us 30", "Say where on US 30 it is."),
        ("283 mm 13", "could be I 283 MM 13 in Northby or "),
        ("pa 283 mm 14", "Mile 14 is not listed on PA 283."),
        ("i 283 mm 12", "Mile 12 is not listed on I 283."),
        ("1251 heron rd", "If it is N1251, type that."),
        ("w1251 heron rd", "If it is N1251, type that."),
        ("456 ibis ln", "If it is W123N456 or W125N456, type that."),
        ("n120 alder st", "If it is 120, type that."),
    ],
)
def test_a_doubt_is_said_and_nothing_is_chosen(typed, doubt):
    place = gazetteer(county()).locate(typed)
    assert doubt in place.warning
    assert (place.box, place.lat) == ("", None)


def test_a_second_name_is_said_to_be_one_and_never_displaces_a_streets_own():
    assert "Took '120 us 30' as 120 Alder St" in gazetteer(county()).locate("120 us 30").warning
    renamed = Segment("Kite Rd", (at(0, 3.5), at(1, 3.5)), Side(101, 199), aliases=("Alder St",))
    place = gazetteer(replace(county(), streets=[*town.streets(), renamed])).locate("151 alder st")
    assert (place.address, place.box) == ("151 Alder St", "7-01")
    assert place.warning == "By a second name, it could also be 151 Kite Rd."


@pytest.mark.parametrize("listed", ["120 US 30", "120 Alder St"])
@pytest.mark.parametrize("typed", ["120 us 30", "120 alder", "the mill"])
def test_a_hazard_is_shown_under_either_name_of_its_road(listed, typed):
    place = gazetteer(county(), premises=[Premises("Mill", listed, hazards=("dog",))]).locate(typed)
    assert (place.hazards, place.box) == (("dog",), "7-01")


def test_a_fire_number_is_not_the_plain_number_in_the_tables():
    streets = [Stretch("Oak Rd", "1", (1, 2000)), Stretch("Elm Rd", "2")]
    places = Gazetteer(streets, [Premises(address="N1234 Elm Rd", hazards=("dog",))])
    assert places.locate("n1234 oak rd").box == ""
    assert places.locate("n1234 elm rd").hazards == ("dog",)
    assert (places.locate("w1234 elm rd").box, places.locate("w1234 elm rd").hazards) == ("2", ())


@pytest.mark.parametrize(
    ("text", "house"),
    [
        ("N1234 Hwy 12", "N1234"),
        ("n1234a county road a", "N1234A"),
        ("N1234 St Johns Rd", "N1234"),
        ("28W123 Elm Rd", "28W123"),
        ("E1200 Rd", None),
        ("W123 St and Elm Ave", None),
        ("w30 at oak", None),
        ("N 1234 Rd", None),
    ],
)
def test_a_fire_number_is_told_from_a_roads_own_number(text, house):
    found = parse_address(text).house
    assert (found and found.text) == house


def test_they_are_all_stored():
    stored = StoredMap(pack_map(county())).contents()
    assert sorted(one[:7] for one in stored.streets) == sorted(one[:7] for one in county().streets)
    assert sorted(one.aliases for one in stored.streets)[-3:] == [("PA 283",), *[("US 30",)] * 2]
    assert (stored.points, stored.miles) == (sorted(county().points), sorted(county().miles))


def test_a_map_in_the_first_format_still_opens():
    content = gzip.decompress(Path(__file__).with_name("town-format-1.map.gz").read_bytes())
    assert StoredMap(content).contents() == StoredMap(pack_map(town.contents())).contents()
    places = Gazetteer((), (), TOWNS, MapSource("", lambda: StoredMap(content)))
    assert places.locate("120 alder").box == "7-01"
    assert places.locate("dove ln mm 3").warning == "Mile 3 is not listed on Dove Ln."


@pytest.mark.parametrize(
    ("fields", "aliases"),
    [
        ({"ALIAS": "LINCOLN HWY; US 30"}, ("Lincoln Hwy", "US 30")),
        ({"ALT_PREDIR": "E", "ALT_NAME": "LINCOLN", "ALT_TYPE": "HWY"}, ("E Lincoln Hwy",)),
        (
            {"ALT1_NAME": "ELM", "ALT1_TYPE": "RD", "ALT2_NAME": "FIR", "ALT2_TYPE": "LN"},
            ("Elm Rd", "Fir Ln"),
        ),
        ({"HWY_NUM": "0030", "OLD_NAME": "ALDER STREET"}, ("Route 30",)),
        ({"ROUTE": "4", "ALTITUDE": "310", "OLD_CITY": "Gridley", "ALT_ID": "AB12"}, ()),
    ],
)
def test_fields_of_second_names_are_told(tmp_path, fields, aliases):
    rows = [(shape, values | dict.fromkeys(fields, "")) for shape, values in street_rows()]
    rows[0][1].update(fields)
    first, *others = read_rows(tmp_path, rows)
    assert (first.name, first.aliases) == ("Alder St", aliases)
    assert not any(one.aliases for one in others)
    assert read_rows(tmp_path, rows, fields={Role.ALIAS: []})[0].aliases == ()


def test_a_nena_database_gives_aliases_prefixes_and_markers(tmp_path):
    import numpy as np
    import pyogrio.raw

    path = tmp_path / "county.gpkg"
    roads = street_rows("St_Name FromAddr_L ToAddr_L FromAddr_R ToAddr_R")
    for number, (_, values) in enumerate(roads):
        prefix = "" if number else "N"
        values |= {"NGUID": f"RCL{number}", "AdNumPre_L": prefix, "AdNumPre_R": prefix}
    write_gis(path, roads, "GPKG", layer="RoadCenterLine")
    house = {"AddNum_Pre": "W123N", "Add_Number": 456, "St_Name": "Ibis", "St_PosTyp": "Lane"}
    write_gis(path, [(spot(at(1, 1)), house)], "GPKG", layer="SiteStructureAddressPoint")
    marker = {"DM_Unit": "miles", "DM_Value": "12.5", "DM_Rte": "I-81 N", "DM_Label": "MM 12.5"}
    write_gis(path, [(spot(at(2, 1)), marker)], "GPKG", layer="DistanceMarkerPoint")
    write_gis(path, [(spot(at(2, 2)), {"LM_Label": "Box 4"})], "GPKG", layer="LocationMarkerPoint")
    alias = {"NGUID": "A1", "RCL_NGUID": "RCL1", "ASt_PreTyp": "Route", "ASt_Name": "30"}
    columns = [np.array([value], object) for value in alias.values()]
    pyogrio.raw.write(str(path), None, columns, list(alias), layer="StreetNameAliasTable")
    features = read(path)
    first, second, *_ = features[Layer.STREETS]
    assert (first.name, first.left, first.aliases) == ("Alder St", Side(101, 199, prefix="N"), ())
    assert (second.left.prefix, second.aliases) == ("", ("Route 30",))
    assert features[Layer.POINTS] == [AddressPoint("Ibis Lane", 456, at(1, 1), prefix="W123N")]
    assert features[Layer.MILES] == [MileMarker(12.5, "I-81", at(2, 1), "NB")]


def test_fire_numbers_are_read_from_ranges_and_from_whole_addresses(tmp_path):
    ends = {"NAME": "HERON RD", "L_FROM": "N1201", "L_TO": "N1299", "R_FROM": "N90", "R_TO": "S10"}
    [road] = read_rows(tmp_path, [(line(at(0, 0), at(1, 0)), ends)])
    assert (road.left, road.right) == (Side(1201, 1299, prefix="N"), Side())
    rows = [(spot(at(0, 0)), {"FULL": f"{number} HERON RD"}) for number in ("N1234", "W1234")]
    points = read_rows(tmp_path, rows, name="addresses")
    assert [(point.prefix, point.number) for point in points] == [("N", 1234), ("W", 1234)]


def test_mile_markers_are_told_by_their_fields_and_a_doubt_is_asked(tmp_path):
    fields = {"RTE_TYPE": "US", "RTE_NUM": 30, "MILEPOST": 4.25, "DIR": "W.B."}
    assert read_rows(tmp_path, [(spot(at(0, 0)), fields)]) == [
        MileMarker(4.25, "US 30", at(0, 0), "WB")
    ]
    unsure = [(spot(at(0, 0)), {"ROUTE": "283", "BEG_MILE": 4, "END_MILE": 5})]
    with pytest.raises(ImportRefused, match="--field mile=FIELD"):
        read_rows(tmp_path, unsure, name="mileposts")
    [marker] = read_rows(tmp_path, unsure, name="mileposts", fields={Role.MILE: ["END_MILE"]})
    assert marker[:2] == (5, "Route 283")


def test_openstreetmap_gives_second_names_and_mileposts(tmp_path):
    def tags(**pairs):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in pairs.items())

    milepost = tags(highway="milestone", ref="US 30", distance="12 mi")
    road = tags(highway="primary", name="Lincoln Highway", ref="US 30;PA 9", old_name="Mill Pike")
    path = tmp_path / "town.osm"
    path.write_text(
        f'<osm version="0.6"><node id="1" lat="44" lon="-93">{milepost}</node>'
        '<node id="2" lat="44" lon="-92.99"/>'
        f'<way id="1"><nd ref="1"/><nd ref="2"/>{road}</way></osm>'
    )
    features = read(path)
    assert features[Layer.STREETS][0].aliases == ("US 30", "PA 9", "Mill Pike")
    assert features[Layer.MILES] == [MileMarker(12, "US 30", Point(44, -93))]
