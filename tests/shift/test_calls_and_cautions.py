"""Linked calls, lists of calls, and cautions added at the desk."""

import re
from zoneinfo import ZoneInfo

import pytest

from console.desk.json_lines import board_json
from console.procedures.premises_cautions import hazards_at
from console.reports.archive import Archive
from console.reports.incident_report import incident_page
from tests.support import Shift

DOG = "dog in the  yard @1200 anyway"


@pytest.fixture
def shift():
    shift = Shift()
    shift.do("10:00 new ALARM 12 N Oak St box=50", "new TREE 9 Mill Rd box=53")
    return shift


def links(shift):
    return [each["linked"] for each in board_json(shift.desk)["incidents"]]


def test_linked_calls_show_each_other_and_stay_open(shift):
    shift.do("link #1 and #2")
    assert links(shift) == [[2], [1]]
    assert len(shift.desk.state.open_incidents()) == 2
    assert "#2 Tree down at 9 Mill Rd, pending" in shift.do("show #1").page.as_text()
    archive = Archive(shift.desk.store, "Test", ZoneInfo("UTC"))
    report = incident_page(archive, archive.record(2)).as_text()
    assert re.search(r"Linked with +2026-000001", report)
    for line in ("link #2 #1", "link #1 #1", "link #1 #9", "link #1"):
        shift.refused(line)
    shift.do("unlink #2 from #1")
    assert links(shift) == [[], []]
    shift.refused("unlink #1 #2")
    shift.do("undo")
    assert links(shift) == [[2], [1]]


def test_a_merge_moves_the_links(shift):
    shift.do("new TREE 9 Mill Rd box=53", "link #1 #2", "link #2 #3", "merge #2 #3")
    assert links(shift) == [[3], [], [1]]
    shift.do("undo")
    assert links(shift) == [[2], [1, 3], [2]]


@pytest.mark.parametrize(
    ("words", "numbers"),
    [
        ("", "4 3"),
        ("today", "4 3"),
        ("yesterday", "2 1"),
        ("2026-06-10", "2 1"),
        ("6/10 closed", "1"),
        ("open", "4 2"),
        ("closed", "3 1"),
        ("2019-01-01", ""),
    ],
)
def test_calls_are_listed_from_history_too(shift, words, numbers):
    shift.do("close #1 unfounded", "00:00 new EMS 1 Elm St", "close #3 refused")
    shift.do("09:00 new EMS 2 Ash St")
    assert 1 not in shift.desk.state.records
    text = shift.do(f"calls {words}").page.as_text()
    assert re.findall(r"^#(\d+)", text, re.M) == numbers.split()


@pytest.mark.parametrize("words", ["02-30", "9999-01-01", "oak", "open closed", "today 06-01"])
def test_a_bad_day_is_refused(shift, words):
    shift.refused(f"calls {words}")


def test_a_caution_is_a_hazard_at_once_and_is_read_aloud(shift):
    shift.do("new EMS 12 north oak street box=50", "disp #3 A56-1")
    result = shift.do(f"caution #1 {DOG}")
    assert "TELL Ambulance 56-1" in result.message
    assert [each["hazards"] for each in board_json(shift.desk)["incidents"]] == [[DOG], [], [DOG]]
    assert f"Caution: {DOG}." in shift.do("disp #1").read_aloud


@pytest.mark.parametrize(
    ("typed", "hazards"),
    [
        ("12 north oak street box=50", ["dog"]),
        ("12 N. OAK ST apt 4", ["dog"]),
        ("12 oak", ["dog"]),
        ("behind 12 n oak st, caller is outside", ["dog"]),
        ("10-14 n oak st", ["12 N Oak St: dog"]),
        ("12 n oak st box=55", ["12 N Oak St, box 50: dog"]),
        ("14 n oak st", []),
        ("12 s oak st", []),
        ("12 n oak ave", []),
        ("n oak st", []),
    ],
)
def test_a_later_call_gets_it_however_the_address_is_typed(shift, beside, typed, hazards):
    shift.do("caution #1 dog", "close #1 unfounded", "15:00 wait")
    restarted = beside(shift, "desk 2", restart=True)
    result = restarted.do(f"new EMS {typed}")
    assert list(restarted.incident(3).place.hazards) == hazards
    assert ("HAZARD" in result.message) == bool(hazards)


def test_it_follows_a_correction_a_reopening_and_a_form(shift):
    shift.do("close #1 unfounded", "caution #1 dog", "reopen #1", "addr #2 12 n oak st box=50")
    assert [shift.incident(number).place.hazards for number in (1, 2)] == [("dog",)] * 2
    shift.do("addr #2 9 Mill Rd")
    assert not shift.incident(2).place.hazards
    place = shift.desk.center.places.locate("12 north oak")
    assert hazards_at(shift.desk.state, place, shift.clock.now) == ("dog",)


@pytest.mark.parametrize("option", ["for=2h", "until=12:00"])
def test_it_expires(shift, option):
    shift.do(f"caution #1 {option} floor is up", "11:59 new EMS 12 n oak st")
    shift.do("12:00 new EMS 12 n oak st")
    assert shift.incident(3).place.hazards == ("floor is up",)
    assert not shift.incident(4).place.hazards


@pytest.mark.parametrize("option", ["for=0d", "for=soon", "until=2020-01-01", "for=1d until=07-01"])
def test_a_bad_expiry_is_refused(shift, option):
    shift.refused(f"caution #1 dog {option}")


def test_it_is_listed_removed_and_undone(shift):
    shift.do("caution #1 dog until=07-01", "caution #1 lockbox code #1234")
    shift.refused("caution #1 DOG")
    listed = shift.do("cautions dog").page.as_text()
    assert re.search(r"1 +12 N Oak St +2026-06-10 AB +2026-07-02 00:00 +dog$", listed)
    shift.do("uncaution 1", "new EMS 12 n oak st")
    for number in (1, 3):
        assert shift.incident(number).place.hazards == ("lockbox code #1234",)
    shift.refused("uncaution 1")
    shift.do("undo", "undo")
    assert "dog" in shift.incident().place.hazards
    shift.do("undo", "undo")
    assert not shift.incident().place.hazards
    assert "Nothing to show" in shift.do("cautions").page.as_text()
