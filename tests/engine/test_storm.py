"""The last units in a storm, and what the relief is told afterwards."""

import pytest

from console.procedures.recommend import recommend
from console.procedures.triage import worst_first
from tests.screens.rig import sample
from tests.support import Shift


@pytest.fixture
def shift():
    return Shift(sample())


def leave_only(shift, *kept):
    board = shift.desk.board
    for unit in list(board.fleet.units):
        if unit not in kept and shift.status(unit) == "available":
            shift.do(f"oos {unit}")


def offers(shift):
    return {p.incident: p.offer for p in shift.desk.prompts() if p.kind == "unfilled"}


@pytest.fixture
def covered(shift):
    """#1 is an arrest with a medic and an engine, and is owed an ambulance."""
    leave_only(shift, "M56-2", "E50-1")
    shift.do("new arrest 100 main st", "disp #1", "00:00:10 wait")
    return shift


def test_an_arrest_with_no_ems_unit_gets_the_last_ambulance(covered):
    covered.do("inservice A56-1", "new arrest 900 oak st")
    assert offers(covered) == {}
    covered.do("disp #2")
    assert list(covered.incident(2).units) == ["A56-1"]


def test_two_freed_units_go_one_to_each_call_that_has_nobody(shift):
    leave_only(shift)
    shift.do("new arrest 100 main st", "disp #1", "new arrest 900 oak st", "disp #2")
    shift.do("inservice M56-2", "inservice A37-1")
    assert offers(shift) == {1: ("M56-2",), 2: ("A37-1",)}


def test_the_last_engine_is_kept_for_an_entrapment_with_nobody(covered):
    covered.do("inservice A56-1", "inservice E53-1")
    covered.do("new rescue 40 elm st", "00:00:20 new arrest 900 oak st")
    echo = covered.do("disp #3").message
    assert "Engine 53-1 is kept for #2" in echo and "NO ENGINE IS FREE" not in echo
    assert list(covered.incident(3).units) == ["A56-1"]
    assert recommend(covered.desk.board, covered.incident(2)).units == ["E53-1"]
    assert offers(covered) == {}


def test_send_takes_a_unit_that_would_at_once_be_offered_to_its_call(covered):
    covered.do("new struct 40 elm st", "inservice E53-1", "disp #2 E53-1", "inservice A56-1")
    assert offers(covered) == {1: ("A56-1",)}
    covered.do("send ambulance #2")
    assert "A56-1" in covered.incident(2).units


@pytest.mark.parametrize("line", ["m82-2 avail", "allavail #1", "cancel #1 by the caller"])
def test_the_echo_says_where_a_freed_unit_is_offered(shift, line):
    leave_only(shift, "M82-2")
    shift.do("new als 100 main st", "disp #1", "new arrest 900 oak st", "disp #2")
    assert "Medic 82-2 is offered to #2, Cardiac arrest." in shift.do(line).message


def test_no_prompt_asks_to_dispatch_nobody(shift):
    leave_only(shift)
    shift.do("new fall 100 main st", "00:02 wait")
    assert shift.prompt("undispatched").current.ask.startswith("There is no unit to send.")


def test_a_fire_in_hand_is_listed_above_minor_calls_that_wait(shift):
    shift.do("new wires 1 oak st", "new alarm 200 elm st", "disp #2", "new struct 400 main st")
    shift.do("disp #3", "new fall 900 oak st")
    assert [record.id for record in worst_first(shift.desk.board)] == [4, 3, 1, 2]


def test_the_handover_leads_with_emergencies_and_has_the_cautions(shift):
    shift.do("new tree 1 oak st", "new struct 400 main st", "disp #2 E50-1 E53-1")
    shift.do("mayday E50-1", "resolve out per command", "mayday E53-1")
    page = shift.do("caution #1 dog in the yard", "handover").page
    emergencies, calls = page.sections[:2]
    assert [(row[0], row[2], row[4]) for row in emergencies.rows] == [
        ("Mayday", "E53-1", "STILL OPEN"),
        ("Mayday", "E50-1", "ended 00:00:00: out per command"),
    ]
    assert [row[0] for row in calls.rows] == ["#2", "#1"]
    assert "dog in the yard" in page.as_text()


def test_a_mayday_is_not_put_on_a_fall_while_a_fire_has_units(shift):
    shift.do("new fall 1 oak st", "disp #1 A56-1", "o A56-1", "new struct 400 main st", "disp #2")
    shift.do("mayday")
    assert shift.prompt("emergency").incident is None


def test_a_bare_disp_is_for_the_waiting_call_under_a_prompt_that_needs_no_unit(shift):
    shift.do("new struct 400 main st", "disp #1 E50-1", "o E50-1", "00:15 new cpr 900 oak st")
    prompts = [prompt for prompt in shift.desk.prompts() if prompt.incident == 1]
    assert prompts
    for prompt in prompts:
        assert shift.desk.preview("disp", selected=2, prompt=prompt.id).incident == 2
        assert not shift.desk.preview("cancel false call", selected=2, prompt=prompt.id).ok
