import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from console.center import Gazetteer, load_center
from console.model.roster import Place
from fixtures import sample_center


@pytest.fixture(scope="module")
def places():
    return load_center(sample_center("lancaster")).places


def test_an_address_brings_box_cross_streets_and_hazards(places):
    place = places.locate("123 lyndon ave")
    assert (place.address, place.box, place.warning) == ("123 Lyndon Avenue", "50", "")
    assert place.cross_streets == "Church Street / Mill Road"
    assert place.hazards == ("oxygen in use",)


@pytest.mark.parametrize(
    ("typed", "address", "box"),
    [
        ("123 LYNDON", "123 Lyndon Avenue", "50"),
        ("lyndon", "Lyndon Avenue", "50"),
        ("799 Main St.", "799 Main Street", "50"),
        ("800 main street", "800 Main Street", "53"),
        ("800 block of main st", "800 block of Main Street", "53"),
        ("101 boundary rd", "101 Boundary Road", "53"),
        ("102 boundary rd", "102 Boundary Road", "55"),
        ("12b oak st", "12B Oak Street", "50"),
        ("12 1/2 oak st", "12 1/2 Oak Street", "50"),
        ("12 oak st apt 4b", "12 Oak Street Apt 4B", "50"),
        ("12 oak st, #4", "12 Oak Street Apt 4", "50"),
        ("12 oak rear", "12 Oak Street Rear", "50"),
        ("12 oak st, by the church", "12 Oak Street, by the church", "50"),
        ("lyndon near the church", "Lyndon Avenue, near the church", "50"),
        ("12 oak st (side door)", "12 Oak Street, side door", "50"),
        ("12 oak st & mill rd", "12 Oak Street, at mill rd", "50"),
        ("900 main st stonefield", "900 Main Street", "53"),
        ("10 n king st", "10 North King Street", "55"),
        ("10 cedarrun rd", "10 Cedar Run Road", "49"),
        ("main & oak", "Main Street & Oak Street", "50"),
        ("oak st and main st", "Main Street & Oak Street", "50"),
        ("maple/main", "Main Street & Maple Avenue", "53"),
        ("boundary rd at market st", "Boundary Road & Market Street", "55"),
        ("rt 30 mm 12", "Route 30 MM 12", "50"),
        ("mile marker 14.5 US 30 westbound", "Route 30 WB MM 14.5", "27"),
        ("willow valley lakes", "300 Willow Valley Drive", "50"),
        ("willow valley lakes room 12", "300 Willow Valley Drive Room 12", "50"),
        ("ech", "10 Hospital Drive", "27"),
        ("the riverside boat launch", "Riverside Boat Launch", "61"),
    ],
)
def test_known_locations(places, typed, address, box):
    place = places.locate(typed)
    assert (place.address, place.box, place.warning) == (address, box, "")
    again = places.locate(place.address)
    assert (again.address, again.box) == (address, box)


def test_a_place_and_its_address_are_the_same(places):
    place = places.locate("Willow Valley Lakes")
    assert place == places.locate("300 willow valley dr")
    assert (place.name, place.hazards[0]) == ("Willow Valley Lakes", "retirement community")


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("123 lyndn ave", "123 Lyndon Avenue"),
        ("123 lydnon", "123 Lyndon Avenue"),
        ("123 lyndon avnue", "123 Lyndon Avenue"),
        ("123 lyndon st", "123 Lyndon Avenue"),
        ("mian & oak", "Main Street & Oak Street"),
        ("wilow valey lakes", "300 Willow Valley Drive"),
        ("millbrook general in millbrook", "700 Main Street"),
        ("mm 12", "Route 30 MM 12"),
        ("lyndon ave & new rd", "Lyndon Avenue & new rd"),
    ],
)
def test_a_stretch_of_the_imagination_is_said(places, typed, address):
    place = places.locate(typed)
    assert (place.address, place.box) == (address, "50")
    assert address in place.warning or "'new rd' is not a listed street" in place.warning


@pytest.mark.parametrize(
    ("typed", "options"),
    [
        ("10 king st", ["10 North King Street", "10 South King Street"]),
        ("main st", ["box 50", "box 53"]),
        ("riverside", ["Riverside Medical Center", "Riverside Boat Launch"]),
    ],
)
def test_it_never_chooses_between_two(places, typed, options):
    place = places.locate(typed)
    assert place.box == ""
    assert all(option in place.warning for option in options)


@pytest.mark.parametrize(
    "typed",
    [
        "9 Nowhere Ln",
        "9999 main st",
        "10 e king st",
        "route 31 mm 12",
        "rt 30 mm 99",
        "1 Ash St",
        "1 Hill Rd",
        "123 lyndon ave, harlow",
        "",
    ],
)
def test_the_unknown_comes_back_as_typed(places, typed):
    place = places.locate(typed)
    assert (place.address, place.box, place.hazards) == (typed, "", ())


def test_an_empty_gazetteer():
    assert Gazetteer().locate(" 1  Oak\x1b St") == Place("1 Oak St")
    assert Gazetteer().complete("o") == []


def test_one_address_in_two_municipalities(folder):
    places = folder.load(
        streets="street,range,box\nMain St,1-99,50\nMain Street,1 to 99,07-01\n",
        premises="address,box,hazards\n5 Main St,50,dog\n",
    ).places
    assert places.locate("5 main").box == ""
    assert "box 50 (Millbrook) or box 07-01 (Harlow)" in places.locate("5 main").warning
    assert places.locate("5 main, harlow") == Place("5 Main St", "07-01")
    assert places.locate("5 main in millbrook") == Place("5 Main St", "50", hazards=("dog",))


def test_the_number_may_settle_the_suffix_and_that_is_said(folder):
    streets = "street,from,to,box\nOak St,1,99,50\nOak Rd,50,500,07-01\n"
    places = folder.load(streets=streets).places
    assert places.locate("200 oak") == Place(
        "200 Oak Rd", "07-01", warning="Took '200 oak' as 200 Oak Rd."
    )
    assert places.locate("60 oak").box == ""


def test_street_names_that_look_like_something_else(folder):
    names = ["Lewis and Clark Road", "5 Points Road", "North Street", "Park Place Drive"]
    places = folder.load(streets="street,box\n" + "".join(f"{name},50\n" for name in names)).places
    typed = ["9 lewis & clark rd", "9 5 points", "9 north st", "9 park place"]
    assert [places.locate(text) for text in typed] == [Place(f"9 {name}", "50") for name in names]


def test_premises_need_no_streets(folder):
    premises = (
        "name,address,box,hazards\nB & B Lumber,7 Saw Mill Rd,50,\n,9 Elm St Apt 2,50,oxygen\n"
    )
    places = folder.load(premises=premises).places
    assert places.locate("b and b lumber").address == "7 Saw Mill Rd"
    assert places.locate("7 sawmill road").name == "B & B Lumber"
    assert places.locate("9 elm st apt 3").hazards == ("Apt 2: oxygen",)
    assert places.locate("8 saw mill rd").box == ""


def test_mistakes_in_streets_and_premises(folder):
    problems = folder.problems(
        streets="street,from,to,side,box\nA St,9,1,,50\nB St,x,5,left,50\nC St,,,,99\n"
    )
    said = ["runs backwards", "should be a house number", "'left' is not known", "box '99'"]
    assert all(words in problem for words, problem in zip(said, problems, strict=True))
    warnings = folder.warnings(
        areas="box,stations\n1,50\n2,07 56\n",
        streets="street,from,to,box\nA St,1,100,1\nA St,100,200,2\n",
        premises="name,address\nMill,5 B St\n",
    )
    assert "100 A St is also in box 1, on row 2" in warnings
    assert "the streets give '5 B St' no single box" in warnings


@pytest.mark.parametrize(
    ("prefix", "expected"),
    [
        ("123 ly", ["123 Lyndon Avenue"]),
        ("WIL", ["Willow Valley Drive", "Willow Valley Lakes"]),
        ("main st & oa", ["main st & Oak Street"]),
        ("10 n k", ["10 North King Street"]),
        ("king", ["North King Street", "South King Street"]),
        ("mall", ["Eastgate Mall"]),
        ("zz", []),
    ],
)
def test_completion(places, prefix, expected):
    assert places.complete(prefix) == expected
    assert places.complete(prefix, limit=1) == expected[:1]


WORDS = st.sampled_from(["12", "main", "st", "&", "/", "and", "mm", "apt", "#", ",", "n", "harlow"])


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.lists(WORDS | st.text(max_size=4), max_size=7).map(" ".join))
def test_anything_typed_gives_a_place(places, typed):
    place = places.locate(typed)
    assert place.box in {"", *(stretch.box for stretch in places.streets)}
    assert place.address or not typed.isprintable() or not typed.strip()
    assert len(places.complete(typed)) <= 8
