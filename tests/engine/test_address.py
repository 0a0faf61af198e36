"""The parts of a stored address, and the duplicates and command names that are read from them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from console.model.address import House, PartKind, Travel
from console.model.record import Record
from console.model.roster import IncidentType, Place
from console.procedures.duplicates import is_same_kind, street_words
from console.procedures.naming import names_command
from tests.support import Shift


def test_a_stored_address_has_its_parts():
    address = Place("12B North King Street Apt 4B, side door", name="King Arms").parsed
    street = address.street
    assert address.house == House(12, "B")
    assert (street.direction_before, street.name, street.street_type) == ("north", "King", "street")
    assert address.part(PartKind.APARTMENT).value == "4B"
    assert address.part(PartKind.APPROACH).value == "side door"
    assert (address.place_name, address.site) == ("King Arms", "12B North King Street")


@pytest.mark.parametrize(
    ("stored", "site"),
    [
        ("12 1/2 Oak Street Rear", "12 1/2 Oak Street"),
        ("12 Oak Street, at mill rd", "12 Oak Street"),
        ("Lyndon Avenue, near the church", "Lyndon Avenue"),
        ("Main Street & Oak Street", "Main Street & Oak Street"),
        ("Route 30 WB MM 14.5", "Route 30 WB MM 14.5"),
        ("9 Lewis and Clark Road Fl 2", "9 Lewis and Clark Road"),
        ("9 Park Place Drive", "9 Park Place Drive"),
        ("100 North Court Street", "100 North Court Street"),
        ("12 Broadway Apt 2 Rear", "12 Broadway"),
        ("12 Mill Road South Fork", "12 Mill Road South Fork"),
        ("Across from 40-42 Birch Street 7th Floor", "40-42 Birch Street"),
        ("4000 Block of MISSION ST", "4000 block of MISSION ST"),
        ("2200 river rd chest pain", "2200 river rd"),
        ("", ""),
    ],
)
def test_the_site_leaves_out_the_building_and_the_remarks(stored, site):
    assert Place(stored).parsed.site == site


def test_a_highway_has_a_direction_and_a_mile():
    address = Place("Route 30 WB MM 14.5").parsed
    assert (address.street.text, address.travel) == ("Route 30", Travel.WESTBOUND)
    assert address.mile == 14.5


def test_premises_with_no_street_are_only_a_name():
    address = Place("Boat Launch and Dam Lot 2", name="Boat Launch and Dam").parsed
    assert (address.street, address.site) == (None, "Boat Launch and Dam")


@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(st.text(alphabet="12 /-&#,.()abst\u00bd\u00b2\u0663\u017f\u0130") | st.text())
def test_any_text_has_parts(text):
    assert isinstance(Place(text).parsed.text, str)


def test_the_words_that_a_notice_is_matched_by():
    assert street_words("40 North Birch Street Apt 2") == {"birch"}
    assert street_words("Route 30 WB MM 12") == {"30"}


@pytest.mark.parametrize(
    ("first", "second", "is_duplicate"),
    [
        ("STRUCT 123 lyndon ave apt 4b", "STRUCT 123 lyndon ave apt 2a", True),
        ("STRUCT 100 north st", "STRUCT 100 North Street", True),
        ("STRUCT 100 oak st", "STRUCT 300 oak", True),
        ("STRUCT 100 oak st", "STRUCT main st & oak st", True),
        ("STRUCT 100 oak st box=50", "STRUCT 900 oak st box=53", False),
        ("STRUCT 100 oak st", "STRUCT 100 oak hill rd", False),
        ("STRUCT main st & elm st", "STRUCT main st & oak st", False),
        ("STRUCT route 9 mm 12", "STRUCT route 30 mm 12", False),
        ("TREE 90 oak st", "ALARM 300 oak st", False),
        ("TREE 90 oak st", "ALARM 90 oak rd", False),
        ("TREE 90 oak st", "ALARM main st & oak st", False),
        ("TREE 90 oak st", "EMS 90a Oak Street apt 2 chest pain", True),
        ("TREE 90 oak st", "ALARM 0 block of oak st", True),
        ("TREE 90 oak st", "ALARM oak st", True),
        ("TREE main st & oak st", "EMS oak and main", True),
        ("TREE route 9 mm 12", "EMS rt 9 eb mm 12.5", True),
        ("TREE route 9 mm 12", "EMS route 9 mm 18", False),
    ],
)
def test_duplicates(first, second, is_duplicate):
    shift = Shift()
    shift.do(f"new {first}")
    assert ("Possible duplicate of #1" in shift.do(f"new {second}").message) == is_duplicate


def test_the_call_at_the_same_place_is_offered_before_a_later_one_down_the_street():
    shift = Shift()
    shift.do("new STRUCT 100 oak st", "new STRUCT 300 oak st")
    assert "Possible duplicate of #1" in shift.do("new STRUCT 100 oak st").message


def test_kinds():
    def call(code, *flags):
        return Record(id=1, kind=IncidentType(code, code, flags=frozenset(flags)))

    assert is_same_kind(call("GAS"), call("GAS"))
    assert is_same_kind(call("STRUCT", "structure-fire"), call("BARN", "structure-fire"))
    assert not is_same_kind(call("GAS", "utility"), call("WIRES", "utility"))
    assert not is_same_kind(call("STRUCT", "life-threat"), call("ARREST", "life-threat"))


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("123 Lyndon Avenue apt 4b", "Lyndon Avenue Command"),
        ("behind 40-42 birch st 2nd floor", "Birch St Command"),
        ("0 block of 3rd st", "3rd St Command"),
        ("birch st between oak st and elm st", "Birch St Command"),
    ],
)
def test_a_command_is_named_for_the_street_alone(typed, name):
    shift = Shift()
    shift.do(f"new STRUCT {typed} box=50", "disp #1 E50-1", "onscene E50-1", "cmd E50-1")
    shift.do("cmdname #1")
    assert shift.incident().command == name


@pytest.mark.parametrize(
    ("spoken", "command", "fits"),
    [
        ("charlotte st command", "Charlotte Street Command", True),
        ("N. King Street Command", "North King St Command", True),
        ("third street command", "03RD ST Command", True),
        ("main and oak command", "Main Street & Oak Street Command", True),
        ("command 50 a", "Command 50A", True),
        ("charlotte ave command", "Charlotte Street Command", False),
        ("command 50", "Command 50A", False),
        ("command", "Charlotte Street Command", False),
        ("", "", False),
    ],
)
def test_spoken_words_name_a_command(spoken, command, fits):
    assert names_command(spoken, command) == fits
