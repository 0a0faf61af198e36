"""Several units, or several calls, in one line."""

import pytest

from tests.support import Shift


@pytest.fixture
def shift():
    shift = Shift()
    shift.do(*(f"10:00 new TREE {number} Elm St box=50" for number in (10, 20, 30, 40)))
    return shift


def still_open(shift):
    return [record.id for record in shift.desk.state.open_incidents()]


@pytest.mark.parametrize(
    "line",
    [
        "send #1 2 ambulance",
        "send 2 ambulances #1",
        "send #1 two more ambulances",
        "requesting 2 more ambulances #1",
        "e50-1 needs two additional ambulances",
        "county from e50-1, send me another 2 ambulances",
    ],
)
def test_a_count_sends_that_many_in_one_tone_out(shift, line):
    result = shift.do("disp #1 E50-1", line)
    assert list(shift.incident().units) == ["E50-1", "A56-1", "A37-1"]
    assert "Ambulance 56-1 and Ambulance 37-1" in result.read_aloud
    assert "SHORT" not in result.message
    assert result.message.endswith("LOW: no Ambulance of ours is left free.")


def test_what_can_be_sent_is_sent_and_the_rest_is_said_to_be_short(shift):
    result = shift.do("send #1 5 ambulance")
    assert set(shift.incident().units) == {"A56-1", "A37-1", "M56-2"}
    assert result.warns
    assert "2 SHORT of 5" in result.message
    shift.do("undo")
    assert not shift.incident().units


@pytest.mark.parametrize("count", ["0", "56", "100"])
def test_an_unlikely_count_sends_nothing(shift, count):
    shift.refused(f"send #1 {count} ambulance")


@pytest.mark.parametrize(
    ("line", "left", "disposition"),
    [
        ("cancel #1 #2 #4 road crew cleared them", [3], "cancelled: road crew cleared them"),
        ("cancel #1 #2 #4", [3], "cancelled"),
        ("cancel #1, #2 and #4.", [3], "cancelled"),
        ("cancel #1,#2 per command", [3, 4], "cancelled: per command"),
        ("cancel #1 and #2 road crew has them", [3, 4], "cancelled: road crew has them"),
        ("cancel #1 #2: road crew has them", [3, 4], "cancelled: road crew has them"),
        ("cancel #1 #2 duplicate of #3", [3, 4], "cancelled: duplicate of #3"),
        ("cancel #1 duplicate of #2", [2, 3, 4], "cancelled: duplicate of #2"),
        ("cancel #1 because #2 has it", [2, 3, 4], "cancelled: because #2 has it"),
        ("cancel #1 #2's crew has it", [2, 3, 4], "cancelled: #2's crew has it"),
        ("#1 cancel #2 has it", [2, 3, 4], "cancelled: #2 has it"),
        ("close #1 #3 unfounded", [2, 4], "unfounded"),
    ],
)
def test_only_the_numbers_straight_after_the_verb_are_the_list(shift, line, left, disposition):
    shift.do(line)
    assert still_open(shift) == left
    assert shift.incident().disposition == disposition


@pytest.mark.parametrize(
    "line",
    [
        "cancel #1 #2 has it",
        "cancel #1, #2 has it",
        "cancel #1 #2 #3 has them",
        "cancel #1 #2: is the real one",
        "cancel #1 #2 picked up the patient",
        "cancel #1 #2 duplicate",
        "cancel #1 #2 #3 same tree",
        "cancel #1 #2 duplicate of #2",
        "cancel #1 #2 #3 4",
        "cancel #1 #2 #3 but not #4",
        "cancel #1 #2 #3 maybe",
        "cancel #1 and #2 e50-1",
        "cancel #1 and #2 the truck",
        "cancel #1 #1",
        "close #1 #2 is the same call",
        "handoff #1 #2 stays here",
        "disp #1 #2 E53-1",
        "take #1 #2 all",
    ],
)
def test_a_doubtful_list_changes_nothing_and_offers_no_fix(shift, line):
    shift.do("disp #1 E50-1")
    before = shift.desk.state.seq
    assert not shift.refused(line).fix
    assert shift.desk.state.seq == before


def test_one_call_that_cannot_be_done_stops_them_all(shift):
    shift.do("disp #3 E50-1", "cancel #4 by caller")
    assert "because of #3" in shift.refused("close #1 #2 #3 unfounded").message
    assert "because of #4" in shift.refused("close #1 #4 unfounded").message
    assert "no incident #9" in shift.refused("cancel #1 #9").message
    assert still_open(shift) == [1, 2, 3]


def test_one_undo_takes_the_whole_list_back(shift):
    shift.do("disp #2 E50-1", "cancel #1 #2 #3", "undo")
    assert still_open(shift) == [1, 2, 3, 4]
    assert shift.status("E50-1") == "dispatched"


def test_a_console_is_asked_once_about_every_call(shift):
    shift.do("disp #2 E50-1", "onscene E50-1")
    asked = shift.desk.submit("cancel #1 #2 #4", ask_first=True)
    assert asked.needs_confirmation
    assert asked.message.startswith("CANCEL #1 #2 #4: #1 Tree down at 10 Elm St")
    assert "20 Elm St, with Engine 50-1 on scene; #4" in asked.message
    assert still_open(shift) == [1, 2, 3, 4]


def test_each_dispatched_call_gets_its_own_units_and_words(shift):
    result = shift.do("disp #2 #1")
    assert list(shift.incident(2).units) == ["E50-1"]
    assert list(shift.incident(1).units) == ["E50-2"]
    assert result.read_aloud.index("20 Elm") < result.read_aloud.index("10 Elm")


def test_several_are_handed_off_or_taken(shift):
    shift.do("handoff #1 #2 given to station 50")
    other = Shift(store=shift.desk.store, clock=shift.clock, position="desk 2")
    other.do("take #3 #4")
    assert [other.incident(number).status for number in (1, 2)] == ["handed-off"] * 2
    assert [other.incident(number).owner for number in (2, 3, 4)] == ["desk 1", "desk 2", "desk 2"]
