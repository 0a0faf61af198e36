"""Addresses as callers give them, in an invented town and in the sample centers."""

import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from console.center import Gazetteer, load_center
from console.geo.places import Premises, Stretch
from console.model.roster import Place
from console.model.street import words
from fixtures import sample_center

EXPLOSIVES = ("explosives stored",)
STANDPIPE = ("standpipe in stair B",)
TOWN = Gazetteer(
    [
        Stretch("03RD ST", "1", (1, 999)),
        Stretch("Twenty-First Avenue", "3", (1, 999)),
        Stretch("Alder Street", "1", (1, 99), cross_streets="Birch Street / 3rd St"),
        Stretch("Alder Street", "2", (100, 999), cross_streets="3rd St / North Street"),
        Stretch("Birch Street", "1", (1, 999)),
        Stretch("Cedar Street", "3", (1, 999)),
        Stretch("West Cedar Street", "2", (1, 999)),
        Stretch("North Street", "2", (1, 999)),
        Stretch("Oak Street", "1", (1, 999)),
        Stretch("Oak Hill Road", "3", (1, 999)),
        Stretch("Border Road", "1", (1, 999), side="odd"),
        Stretch("Border Road", "2", (2, 998), side="even"),
        Stretch("Front Royal Pike", "2", (1, 999)),
        Stretch("Broadway", "3", (1, 999)),
        Stretch("River Road", "3", (1, 2999)),
        Stretch("Route 9", "2", miles=(1, 20)),
    ],
    [
        Premises(address="40 Birch Street", hazards=EXPLOSIVES),
        Premises(address="60B Birch Street", hazards=("dog",)),
        Premises("Harlow Towers", "500 Cedar Street", hazards=STANDPIPE),
    ],
    {"1": "Millbrook", "2": "Stonefield", "3": "Harlow"},
)
SAMPLES = ["lancaster", "cumberland", "westmoreland", "winchester"]
seeded = settings(max_examples=300, derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize(
    ("typed", "address", "remark"),
    [
        ("40 birch st chest pain", "40 Birch Street", "chest pain"),
        ("40 birch st. chest pain (67 yom)", "40 Birch Street", "chest pain (67 yom)"),
        ("40 birch st - 67f", "40 Birch Street", "67f"),
        ("40 birch st apt 2 rear", "40 Birch Street Apt 2 Rear", ""),
        ("40 birch st: back door", "40 Birch Street, back door", ""),
        ("40 birch st use the back door pt fell", "40 Birch Street, back door", "pt fell"),
        ("40 birch st on the second floor", "40 Birch Street 2nd Floor", ""),
        ("40 birch st #4", "40 Birch Street Apt 4", ""),
        ("#4 40 birch st", "40 Birch Street Apt 4", ""),
        ("apt 4, 40 birch st", "40 Birch Street Apt 4", ""),
        ("40 birch st chest pain apt 4", "40 Birch Street Apt 4", "chest pain"),
        ("40 birch st fall, apt 4, not alert", "40 Birch Street Apt 4", "fall, not alert"),
        ("40 birch st caller is in apt 4", "40 Birch Street", "caller is in apt 4"),
        ("40 birch st rear ended", "40 Birch Street", "rear ended"),
        ("40 birch st and smoke showing", "40 Birch Street", "and smoke showing"),
        ("40 birch st and alder st", "40 Birch Street, at alder st", ""),
        ("40 birch st harlow towers", "40 Birch Street", "harlow towers"),
        ("40 birch st millbrook shed fire", "40 Birch Street", "shed fire"),
        ("joes diner 40 birch st grease fire", "40 Birch Street", "joes diner, grease fire"),
        ("2 car crash at 40 birch st", "40 Birch Street", "2 car crash"),
        ("40a birch st", "40A Birch Street", ""),
        ("40 a birch st", "40A Birch Street", ""),
        ("40 1/2 birch st", "40 1/2 Birch Street", ""),
        ("40\u00bd birch st", "40 1/2 Birch Street", ""),
        ("in front of 40 birch st", "In front of 40 Birch Street", ""),
        ("across from 40 birch st", "Across from 40 Birch Street", ""),
        ("behind 40 birch, shed fire", "Behind 40 Birch Street", "shed fire"),
    ],
)
def test_the_box_and_the_hazard_survive(typed, address, remark):
    assert TOWN.locate(typed) == Place(address, "1", hazards=EXPLOSIVES, remark=remark)
    again = TOWN.locate(address)
    assert (again.address, again.box, again.hazards) == (address, "1", EXPLOSIVES)


@pytest.mark.parametrize(
    ("typed", "address", "remark"),
    [
        ("harlow towers 7th floor", "500 Cedar Street 7th Floor", ""),
        ("apt 4 harlow towers", "500 Cedar Street Apt 4", ""),
        ("harlow towers apt 4 500 cedar st", "500 Cedar Street Apt 4", ""),
        ("harlow towers 2 people stuck", "500 Cedar Street", "2 people stuck"),
        ("harlow towers and oak tree down", "500 Cedar Street", "and oak tree down"),
        ("pool at harlow towers", "500 Cedar Street", "pool"),
        ("behind harlow towers", "Behind 500 Cedar Street", ""),
        ("500 cedar st west side", "500 Cedar Street, west side", ""),
    ],
)
def test_premises_by_name(typed, address, remark):
    expected = Place(address, "3", "Harlow Towers", hazards=STANDPIPE, remark=remark)
    assert TOWN.locate(typed) == expected


@pytest.mark.parametrize(
    ("typed", "address", "box"),
    [
        ("500 3rd st", "500 03RD ST", "1"),
        ("500 third", "500 03RD ST", "1"),
        ("500 3 st 3rd floor", "500 03RD ST 3rd Floor", "1"),
        ("7 21st ave", "7 Twenty-First Avenue", "3"),
        ("0 block of alder st", "0 block of Alder Street", "1"),
        ("100 blk alder", "100 block of Alder Street", "2"),
        ("route 9 w mm 12", "Route 9 WB MM 12", "2"),
        ("wb rt 9 at the 12 mile marker", "Route 9 WB MM 12", "2"),
        ("mm 12.5 on route 9 eastbound", "Route 9 EB MM 12.5", "2"),
        ("alder between 3rd and north", "Alder Street between 03RD ST and North Street", "2"),
        ("birch btwn alder & cedar st", "Birch Street between Alder Street and Cedar Street", "1"),
        ("corner of birch and alder", "Alder Street & Birch Street", "1"),
        ("birch / alder / 3rd", "03RD ST & Alder Street & Birch Street", "1"),
        ("joes diner on birch st", "Birch Street", "1"),
        ("100 north st north side", "100 North Street, north side", "2"),
        ("12 oak hill", "12 Oak Hill Road", "3"),
        ("12 cedar st west smoke showing", "12 West Cedar Street", "2"),
        ("front royal pike", "Front Royal Pike", "2"),
        ("in front of 9 front royal pike rear", "In front of 9 Front Royal Pike Rear", "2"),
    ],
)
def test_blocks_highways_corners_and_numbered_streets(typed, address, box):
    place = TOWN.locate(typed)
    assert (place.address, place.box, place.warning) == (address, box, "")


def test_a_hazard_next_door_says_where_it_is():
    assert TOWN.locate("38-42 birch st").hazards == ("40 Birch Street: explosives stored",)
    assert TOWN.locate("39-43 birch st").hazards == ()
    assert TOWN.locate("60 birch st").hazards == ("60B Birch Street: dog",)
    assert len(TOWN.locate("0 block of birch st").hazards) == 2
    assert TOWN.locate("500 block of cedar st").name == ""


@pytest.mark.parametrize(
    ("typed", "box", "warning"),
    [
        ("508 oka st", "1", "Took '508 oka st' as 508 Oak Street."),
        ("40 brich st chest pain", "1", "Took '40 brich st' as 40 Birch Street."),
        ("harlow towrs fall", "3", "Took 'harlow towrs' as Harlow Towers at 500 Cedar Street."),
        ("12 river rod", "3", "Took '12 river rod' as 12 River Road."),
        ("birch & oak & river", "1", "River Road is not known to meet the others."),
        ("hwy 9 mm 3", "2", "Took 'hwy 9 MM 3' as Route 9 MM 3."),
        ("12 oak fall", "1", "Took '12 oak' as 12 Oak Street, and 'fall' as a remark."),
        ("12 oak st n", "1", "Took '12 oak st' as 12 Oak Street, and 'n' as a remark."),
    ],
)
def test_a_correction_is_said(typed, box, warning):
    place = TOWN.locate(typed)
    assert (place.box, place.warning) == (box, warning)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("98-102 alder st", ["box 1", "box 2"]),
        ("100 block of border rd", ["box 1", "box 2"]),
        ("across from 101 border rd", ["box 1", "box 2"]),
        ("alder between birch and north", ["box 1", "box 2"]),
        ("harlow towers 40 birch st", ["Harlow Towers", "40 Birch Street"]),
        ("12 oak hall", ["12 Oak Street", "12 Oak Hill Road"]),
        ("12 cedar st w chest pain", ["12 Cedar Street", "12 West Cedar Street"]),
        ("12 cedar st w/ chest pain", ["12 Cedar Street", "12 West Cedar Street"]),
        ("40 birch st harlow", ["not listed in Harlow"]),
        ("birch tree manor", ["Birch Street"]),
        ("40 birch hill rd", []),
        ("40 birch st ext", []),
        ("exit 12 birch st", []),
        ("9 nowhere ln behind 40 birch st", []),
        ("harlow pizza", []),
        ("i-9 mm 3", []),
    ],
)
def test_a_doubt_gives_no_box(typed, said):
    place = TOWN.locate(typed)
    assert place.box == ""
    assert all(option in place.warning for option in said)


@pytest.mark.parametrize(
    ("typed", "address", "remark"),
    [
        ("2200 river rd chest pain", "2200 river rd", "chest pain"),
        ("12 OAK ST CHEST PAIN", "12 OAK ST", "CHEST PAIN"),
        ("12 Oak St. chest pain", "12 Oak St.", "chest pain"),
        ("12 oak st apt 4b fell down", "12 oak st apt 4b", "fell down"),
        ("12 oak st (side door) pt fell", "12 oak st (side door)", "pt fell"),
        ("12 n main st nw smoke", "12 n main st nw", "smoke"),
        ("main st & oak st crash", "main st & oak st", "crash"),
        ("i-81 n mm 44 rollover", "i-81 n mm 44", "rollover"),
        ("40 county road 12 barn fire", "40 county road 12", "barn fire"),
        ("12 cedar crossing ridge rd", "12 cedar crossing ridge rd", ""),
        ("12 broadway chest pain", "12 broadway chest pain", ""),
        ("12 oak st, springfield", "12 oak st, springfield", ""),
        ("12 Oak St, New Holland PA 17557", "12 Oak St, New Holland PA 17557", ""),
        ("Joe's Diner, Main St", "Joe's Diner, Main St", ""),
    ],
)
def test_with_no_streets_a_plain_remark_is_told_apart(typed, address, remark):
    assert Gazetteer().locate(typed) == Place(address, remark=remark)


def test_a_long_remark_keeps_the_box():
    remark = ", ".join(["the caller says a great deal"] * 100)
    place = TOWN.locate(f"40 birch st {remark}")
    assert place == Place("40 Birch Street", "1", hazards=EXPLOSIVES, remark=remark)


def addresses_of(places):
    """A house on each stretch, with and without its type, each mile marker and all premises."""
    found = [text for site in places.premises for text in (site.name, site.address) if text]
    for stretch in places.streets:
        if stretch.numbers:
            found.append(f"{stretch.numbers[1]} {stretch.street}")
            found.append(found[-1].rsplit(" ", 1)[0])
        elif stretch.miles:
            found.append(f"{stretch.street} mm {stretch.miles[0]:g}")
        else:
            found.append(stretch.street)
    return [text.lower() for text in found if places.locate(text).box]


@pytest.fixture(scope="module", params=["town", *SAMPLES])
def center(request):
    is_town = request.param == "town"
    places = TOWN if is_town else load_center(sample_center(request.param)).places
    return places, addresses_of(places)


REMARKS = (
    "chest pain not breathing smoke showing from the a in on at and with & / @ - , ; : ( ) . # "
    "apt unit floor room door rear front back side basement garage near behind by between of "
    "2 12 40 500 67f 4b 1/2 10:30 2nd mm mile block caller pt's \u00e9lan \u706b !"
)
NAMES = "st rd lane ext north w e oak birch main route river market harlow towers third"
plain_words = st.lists(st.sampled_from(REMARKS.split()), max_size=8)
any_words = st.lists(st.sampled_from(f"{REMARKS} {NAMES}".split()), max_size=8)


def assert_unmoved(places, address, added):
    is_ordinal = address.endswith(("03rd", "twenty-first"))
    assume(not (is_ordinal and added.startswith("floor")))  # `999 3rd floor` names no street
    before = places.locate(address)
    after = places.locate(f"{address} {added}")
    assert after.box == before.box
    assert set(after.hazards) >= set(before.hazards)


@seeded
@given(data=st.data(), added=plain_words)
def test_added_words_never_change_the_box_or_drop_a_hazard(center, data, added):
    places, addresses = center
    assert_unmoved(places, data.draw(st.sampled_from(addresses)), " ".join(added))


@seeded
@given(data=st.data(), added=any_words)
def test_once_a_remark_has_begun_even_names_change_nothing(center, data, added):
    """Only the words straight after a house's address can be more of it, or be its town."""
    places, addresses = center
    houses = [address for address in addresses if address[0].isdigit()]
    remark = " ".join(word for word in added if word != "harlow")
    assert_unmoved(places, data.draw(st.sampled_from(houses)), f"pt is {remark}")


@seeded
@given(data=st.data(), added=any_words)
def test_a_box_that_added_words_change_is_the_box_of_a_street_that_they_name(center, data, added):
    places, addresses = center
    address = data.draw(st.sampled_from([text for text in addresses if text[0].isdigit()]))
    before = places.locate(address)
    after = places.locate(" ".join([address, *added]))
    if after.box not in ("", before.box):
        assert after.parsed.street != before.parsed.street
        assert added[0] in NAMES.split()


# Words that the center's spelling of an address says in another way.
RESPELLED = set(words("at in on and the of use between apt mile mm harlow"))


@seeded
@given(data=st.data(), before=plain_words, added=any_words, has_streets=st.booleans())
def test_no_word_is_lost(center, data, before, added, has_streets):
    places, addresses = center
    typed = " ".join([*before[:2], data.draw(st.sampled_from(addresses)), *added])
    place = (places if has_streets else Gazetteer()).locate(typed)
    kept = " ".join([place.address, place.name, place.remark, place.warning])
    kept = re.sub(r"\b([NSEW])B\b", r"\1", kept)
    assert set(words(typed)) - RESPELLED <= set(words(kept))
