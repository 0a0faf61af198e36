"""Entering a call in the caller's words: the type that they name, and what is kept of them."""

from functools import cache
from types import SimpleNamespace

import pytest

from console.center import load_center
from console.procedures.read_aloud import dispatch_words
from console.reports.privacy import WITHHELD, without_callers
from fixtures import TEMPLATES, sample_center
from tests.support import Shift, write_center

SAMPLES = ("lancaster", "cumberland", "westmoreland", "winchester")


@cache
def sample(name):
    return load_center(sample_center(name))


@pytest.fixture
def shift():
    return Shift(sample("lancaster"))


def read_aloud(shift):
    return dispatch_words(shift.desk.board, shift.incident(), [], shift.clock.now)


@pytest.mark.parametrize(
    "line",
    [
        "new unresponsive not breathing 730 river rd",
        "new unresponsive, not breathing, 730 river rd",
        "new fall elderly male no pulse 730 river rd",
        "new unconscious not breathing harlow towers",
        "new lift assist not breathing 12 oak st",
    ],
)
def test_the_worst_type_named_before_the_place_is_taken_and_said(shift, line):
    result = shift.do(line)
    assert shift.incident().kind.code == "ARREST"
    assert shift.incident().place.box
    assert "Took ARREST, which is worse than" in result.message


@pytest.mark.parametrize(
    ("line", "typed", "offered"),
    [
        ("new fall 12 oak st 78 yof hip pain not alert", "FALL", "ALS"),
        ("new ems 12 oak st not alert not breathing", "EMS", "ARREST"),
        ("new ems 12 oak st note=cpr in progress", "EMS", "ARREST"),
        ("new crash main & oak, one entrapped", "CRASH", "RESCUE"),
        ("new alarm 12 oak st now a kitchen fire", "ALARM", "STRUCT"),
    ],
)
def test_a_worse_type_in_the_remark_is_offered(shift, line, typed, offered):
    result = shift.do(line)
    assert shift.incident().kind.code == typed
    assert f"`type #1 {offered}` changes it" in result.message
    assert result.suggestion == f"type #1 {offered}"


@pytest.mark.parametrize(
    "line",
    [
        "new fall 12 oak st no chest pain or sob",
        "new fall 12 oak st denies any chest pain",
        "new fall 12 oak st hx of stroke",
        "new fall 12 oak st in the barn",
        "new crash main & oak, no entrapment",
        "new arrest unconscious 12 oak st",
    ],
)
def test_words_that_are_denied_or_milder_change_nothing(shift, line):
    assert "changes it" not in shift.do(line).message
    assert shift.incident().kind.code == line.split()[1].upper()


def test_a_change_that_would_lose_the_fire_is_named_and_not_offered(shift):
    result = shift.do("new car fire cpr 12 oak st")
    assert shift.incident().kind.code == "VEHFIRE"
    assert "may mean Cardiac arrest" in result.message
    assert not result.suggestion


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("new chest pain harlow towers apt 7b", "chest pain"),
        ("new chimney fire 12 oak st", "chimney fire"),
        ("new 12 oak st diff breathing", "diff breathing"),
        ("overdose 12 oak st", "overdose"),
        ("new box=50 choking 12 oak st", "choking"),
    ],
)
def test_the_complaint_is_kept(shift, line, complaint):
    assert complaint in shift.do(line).message
    assert [note.text for note in shift.incident().notes] == [complaint]
    assert f"Reported: {complaint}." in read_aloud(shift)
    assert shift.incident().location in str(shift.do(f"find {complaint}").page)


def test_the_complaint_outlasts_a_new_address_but_not_a_strike(shift):
    shift.do("new stroke 12 oak st 80 yom", "addr 40 oak st")
    assert "Reported: stroke." in read_aloud(shift)
    shift.do("strike 1")
    assert "Reported" not in read_aloud(shift)


@pytest.mark.parametrize("words", ["struct", "structure fire", "structure", "cardiac arrest"])
def test_a_code_or_a_name_is_no_complaint(shift, words):
    shift.do(f"new {words} 12 oak st")
    assert not shift.incident().notes


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_knows_the_everyday_words(name):
    shift = Shift(sample(name))
    for words in ("stroke", "seizure", "overdose", "shooting", "cpr", "not alert", "fall"):
        shift.do(f"new {words} 12 oak st")
        assert shift.desk.record(shift.desk.state.last_incident).kind.service == "ems"
    shift.do("new house fire 1 oak st", "new mva 1 oak st", "new lift assist 1 oak st")


def test_an_unknown_type_is_asked_about_with_the_likely_ones(shift):
    result = shift.refused("new fire 12 oak st")
    assert "Is it STRUCT (Structure fire) or BARN (Barn fire) or VEHFIRE" in result.message
    assert "`types` lists them all" in result.message
    assert not result.fix
    assert shift.refused("new vehicle fier 12 oak st").fix == "new Vehicle fire 12 oak st"
    assert "chest pain" in str(shift.do("types als").page)


@pytest.mark.parametrize(
    ("location", "remark"),
    [
        ("I81 nb 44mm", ""),
        ("i-81 north 44 mm", ""),
        ("I81 44mm nb 2 cars", "2 cars"),
        ("81 nb mm 44", ""),
        ("81 north at the 44 mile marker tractor trailer vs car", "tractor trailer vs car"),
        ("81 northbound at the 44 mile marker 2 cars", "2 cars"),
    ],
)
def test_a_highway_as_callers_give_it(location, remark):
    shift = Shift(sample("cumberland"))
    result = shift.do("new crash I81 sb mm 47.5", f"new crash {location}")
    place = shift.incident(2).place
    assert (place.address, place.box, place.remark) == ("Interstate 81 NB MM 44", "152-01", remark)
    assert "duplicate" not in result.message


@pytest.mark.parametrize(
    ("line", "address"),
    [
        ("new tree across road cedar run rd near ridge", "Cedar Run Road"),
        ("new tree on wires cedar run rd", "Cedar Run Road"),
        ("new wires down across the road cedar run rd", "Cedar Run Road"),
        ("new seizure stonefield elementary nurses office", "40 School Lane"),
        ("new shooting lyndon ave 9mm", "Lyndon Avenue"),
    ],
)
def test_words_around_a_place_leave_it_its_box(shift, line, address):
    shift.do(line)
    assert shift.incident().place.address.startswith(address)
    assert shift.incident().place.box


def test_across_the_street_from_stays_part_of_the_address(shift):
    shift.do("new crash across the street from 101 boundary rd")
    assert not shift.incident().place.box
    assert not shift.incident().place.complaint


def test_the_profiles_own_types_know_the_everyday_words(tmp_path):
    folder = write_center(tmp_path, "lancaster", "", False)
    (folder / "types.csv").write_text((TEMPLATES / "types.csv").read_text())
    shift = Shift(load_center(folder))
    shift.do("new stroke 12 oak st")
    assert shift.incident().kind.code == "ALS"


def test_a_callers_name_is_withheld_from_the_complaint(shift):
    shift.do("new stroke Ames not breathing harlow towers caller=Ames")
    archive = SimpleNamespace(public_phones=[])
    censored = without_callers(archive, shift.incident())
    assert censored.place.complaint == f"stroke, {WITHHELD} not breathing"
    assert "Ames" not in censored.notes[0].text


@pytest.mark.parametrize("words", ["fall", "bls"])
def test_a_center_with_no_types_of_its_own_takes_a_minor_medical_call(tmp_path, words):
    (tmp_path / "center.toml").write_text('profile = "lancaster"\ntimezone = "America/New_York"')
    (tmp_path / "units.csv").write_text("unit,type\nA1,Ambulance")
    shift = Shift(load_center(tmp_path))
    shift.do(f"new {words} 3 oak ln")
    assert shift.incident(1).kind.code == "EMS"
