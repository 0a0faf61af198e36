"""Where a unit is, and who is on it."""

from zoneinfo import ZoneInfo

import pytest

from console.desk.json_lines import board_json
from console.reports.archive import Archive
from console.reports.export_data import exported_incident
from console.reports.privacy import without_callers
from console.reports.table_keeping import TabulatedCall
from tests.support import Shift

ON_SCENE = ("10:00 new ALARM 9 Mill Rd box=50", "disp #1 E50-1", "10:05 onscene E50-1")


def unit_json(shift, unit="E50-1"):
    return next(each for each in board_json(shift.desk)["units"] if each["unit"] == unit)


def where(shift):
    location = unit_json(shift)["location"]
    return location and (location["kind"], location["place"])


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("at e50-1 Route 30 fuel depot", ("at", "Route 30 fuel depot")),
        ("engine 50-1 is at the fuel depot", ("at", "the fuel depot")),
        ("e50-1 at station 55", ("at", "station 55")),
        ("e50-1 at station 50", ("in-quarters", None)),
        ("at e50-1 quarters", ("in-quarters", None)),
        ("county, engine 50-1 is back in quarters", ("in-quarters", None)),
        ("quarters e53-1 e50-1", ("in-quarters", None)),
        ("e50-1 available in quarters", ("in-quarters", None)),
        ("e50-1 returning to quarters", ("returning", None)),
        ("returning e50-1", ("returning", None)),
    ],
)
def test_a_location_leaves_a_unit_available(line, expected):
    shift = Shift()
    shift.do(line)
    assert where(shift) == expected
    assert unit_json(shift)["status"] == "available"
    shift.do("undo")
    assert where(shift) is None


@pytest.mark.parametrize(
    "line",
    ["e50-1 at 12 oak st with a working fire", "e50-1 at a car fire", "e50-1 in quarters shortly"],
)
def test_more_than_a_place_is_not_swallowed_as_one(line):
    Shift().refused(line)


@pytest.mark.parametrize(
    "line", ["e50-1 returning", "e50-1 in quarters", "returning e50-1", "at e50-1 station 50"]
)
@pytest.mark.parametrize("before", [ON_SCENE, ("cover e50-1 55",)])
def test_a_committed_unit_is_never_released_by_a_guess(line, before):
    shift = Shift()
    shift.do(*before)
    refusal = shift.refused(line)
    assert not refusal.fix
    assert shift.status("E50-1") != "available"
    shift.do(refusal.message.split("`")[-2])
    assert shift.status("E50-1") == "available"
    assert where(shift)


def test_words_about_the_work_stay_a_comment():
    shift = Shift()
    shift.do(*ON_SCENE, "e50-1 at the rear door", "e50-1 returning to the second floor")
    assert len(shift.incident().comments) == 2
    assert where(shift) is None


def test_a_location_ends_when_the_unit_moves_on():
    shift = Shift()
    shift.do("09:00 at e50-1 the depot", *ON_SCENE)
    assert where(shift) is None
    shift.do("10:06 at e50-1 the hydrant on Elm")
    assert where(shift) == ("at", "the hydrant on Elm")
    shift.do("10:20 avail e50-1")
    assert where(shift) is None
    shift.do("e50-1 returning")
    assert where(shift) == ("returning", "9 Mill Rd")
    assert "after that time" in shift.refused("at e50-1 the shop @10:10").message
    shift.do("cover e50-1 55", "avail e50-1")
    assert where(shift) is None


@pytest.mark.parametrize(
    ("lines", "last_known"),
    [
        (["09:00 at e50-1 the depot"], "last known at the depot, as of 09:00:00"),
        ([*ON_SCENE, "e50-1 clear and returning"], "returning from 9 Mill Rd, as of 10:05:00"),
        (["at e50-1 the depot", *ON_SCENE[:2]], "between the depot and 9 Mill Rd"),
        (["at e50-1 the depot", *ON_SCENE], "last known 9 Mill Rd"),
        ([*ON_SCENE, "at e50-1 the barn"], "at the barn, as of 10:05:00, on the call at 9 Mill"),
        (["09:00 e50-1 in quarters"], "in quarters at station 50"),
    ],
)
def test_an_emergency_says_where_to_look_and_for_whom(lines, last_known):
    shift = Shift()
    shift.do("crew e50-1 Ames, Ruiz and Okafor", *lines, "button e50-1")
    prompt = shift.prompt("emergency")
    assert last_known in prompt.text
    assert any("On Engine 50-1: Ames, Ruiz, Okafor" in remark for remark in prompt.remarks)


def test_a_crew_is_in_the_history_the_handover_and_after_a_restart(beside):
    shift = Shift()
    shift.do("crew e50-1 Ames, Ruiz", "at e50-1 the depot")
    assert "E50-1 crew: Ames, Ruiz" in shift.do("history e50-1").page.as_text()
    restarted = beside(shift, "desk 2", restart=True)
    assert "at the depot, 00:00  Ames, Ruiz" in restarted.do("handover").page.as_text()
    assert unit_json(restarted)["crew"] == ["Ames", "Ruiz"]
    restarted.do("crew e50-1 none")
    assert unit_json(restarted)["crew"] == []


@pytest.mark.parametrize("line", ["crew e50-1 4", "crew e50-1 is trapped", "crew e50-1 ,"])
def test_news_of_a_crew_is_not_its_names(line):
    Shift().refused(line)


@pytest.mark.parametrize("line", ["crew e50-1 mayday", "at e50-1 second floor mayday mayday"])
def test_a_mayday_is_still_heard(line):
    shift = Shift()
    shift.do(*ON_SCENE, line)
    assert shift.incident().emergencies


def test_names_survive_a_merge_and_are_withheld_with_callers():
    shift = Shift()
    shift.do("crew e50-1 Ames, Ruiz", *ON_SCENE, "crew e50-1 Ames, Okafor")
    shift.do("tell e50-1 Okafor is to ring home", "new ALARM 9 Mill Rd box=50", "merge #1 #2")
    archive = Archive(shift.desk.store, "Test", ZoneInfo("UTC"))
    for record in (archive.record(1), archive.record(2)):
        whole = repr(exported_incident(archive, TabulatedCall.of(record)))
        censored = TabulatedCall.of(without_callers(archive, record))
        withheld = repr(exported_incident(archive, censored))
        for name in ("Ames", "Ruiz", "Okafor"):
            assert name in whole
            assert name not in withheld
