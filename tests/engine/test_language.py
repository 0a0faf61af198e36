from dataclasses import replace

import pytest

from console.commands import HANDLERS
from console.language.verbs import VERBS
from console.model.roster import Unit
from tests.support import Shift, center_for


@pytest.fixture
def shift():
    shift = Shift()
    shift.do("10:00 new RESCUE 9 Mill Rd box=50", "disp #1")
    return shift


def test_every_verb_does_something():
    assert {name for name, verb in VERBS.items() if not verb.reads} - set(HANDLERS) == {
        "wait",
        "board",
    }


@pytest.mark.parametrize(
    "line",
    [
        *("resp E50-1", "RESP e501", "r e501", "resp Engine 50-1", "resp engine 501 4"),
        *("resp r50,e50-1", "resp R50 and E50-1 with 2 plus 1", "resp #1 E50-1", "resp E50-1 #1"),
        *("Engine 50-1 with 6", "county, engine 50-1 is enroute.", "resp\tE50-1  @10:00"),
    ],
)
def test_ways_to_say_responding(shift, line):
    shift.do(line)
    assert shift.status("E50-1") == "responding"


@pytest.mark.parametrize(
    ("line", "cause", "fix"),
    [
        ("rsep E50-1", "'rsep' is not a command", "resp E50-1"),
        ("resp E50-9", "no unit E50-9", "resp E50-1"),
        ("onscene E50-1 R59", "no unit R59", "onscene E50-1 R50"),
        ("new STRUKT 1 High St", "not a known type", "new STRUCT 1 High St"),
        ("new STRUCT", "needs LOCATION", ""),
        ("new STRUCT 1 High St box=5O", "no box 5O", ""),
        ("note #7 hello", "no incident #7", ""),
        ("par #1 begin", "not a known choice", ""),
        ("answer duration #1", "No such duration prompt", ""),
        ("note #1 " + "x" * 4000, "4,000 characters", ""),
    ],
)
def test_a_refusal_names_its_cause_and_the_nearest_choice(shift, line, cause, fix):
    result = shift.refused(line)
    assert cause in result.message
    assert result.fix == fix


def test_two_units_that_read_alike_are_never_guessed_between():
    center = center_for()
    twins = [Unit.plain("E5-11", "Engine", "5"), Unit.plain("E51-1", "Engine", "51")]
    roster = replace(center.roster, units={unit.id: unit for unit in twins})
    shift = Shift(replace(center, roster=roster))
    assert "could be E5-11 or E51-1" in shift.refused("oos e511").message
    shift.do("oos e5-11")
    assert (shift.status("E5-11"), shift.status("E51-1")) == ("out-of-service", "available")


@pytest.mark.parametrize("text", ["meet at  @10:00", "go anyway", "#2 is {location}", "box=5 [/b]"])
def test_a_note_is_kept_as_typed(shift, text):
    shift.do(f"note #1 {text}")
    assert shift.incident().comments == [text]


def test_an_answer_is_words_and_never_a_command(shift):
    shift.do("type #1 STRUCT", "10:20 wait")
    shift.desk.answer(shift.prompt("duration").id, "resources", "#2 {unit} @10:05 anyway")
    assert shift.incident().comments == ["Resources wanted: #2 {unit} @10:05 anyway"]


def test_control_characters_never_reach_the_log(shift):
    shift.do("note #1 a\x1b[31mb\x00c\udcff")
    assert shift.incident().comments == ["a[31mbc\ufffd"]


def test_a_group_total_is_stored_once(shift):
    shift.do("resp E50-1 R50 with 5+1")
    assert shift.incident().comments == ["Engine 50-1, Rescue 50 with 5 plus 1 between them"]


@pytest.mark.parametrize(
    ("line", "first", "hint"),
    [
        ("onsc", "onscene", ""),
        ("resp e5", "E50-1", "UNITS [STAFFING] [#N]"),
        ("disp #1 e5", "E50-2", "[UNITS]"),
        ("new str", "STRUCT", "TYPE LOCATION"),
        ("par #1 m", "missing", "start|ok|missing|stop [TEXT]"),
        ("note #", "#1", "[#N] TEXT"),
    ],
)
def test_completion_offers_the_likeliest_first(shift, line, first, hint):
    completion = shift.desk.complete(line)
    assert (completion.choices[0], completion.hint) == (first, hint)
