"""A line does what was meant, or asks."""

import pytest

from console.center import load_center
from tests.language.labelled import ACTOR, UNDERSTOOD, Case, judge
from tests.program import refusal
from tests.support import Shift, center_for, write_center

LINES = """
e55-1 os  =>  onscene E55-1
on scene e55-1  =>  onscene E55-1
55-1 on location with 4  =>  onscene E55-1
eng 55-1 on scene, working fire, two story frame  =>  onscene E55-1 ; working #1
tk53 en-route with two plus one  =>  resp TK53
clear e53-1  =>  avail E53-1
avail e53-1 refused  =>  avail E53-1
e53-1 10-8  =>  avail E53-1
10-8 e53-1  =>  avail E53-1
County, Engine 53-1 is clear from Lyndon Ave  =>  avail E53-1
e55-1 level 1 staging  =>  staged E55-1
a56-1 ok, no further checks  =>  ok A56-1 ; waive A56-1
enroute a56-1 mgh  =>  trans A56-1 MGH
a56-1 transporting 2 patients to millbrook general  =>  trans A56-1 MGH
cancel e55-1 per command  =>  release E55-1
cancel #1 e55-1  =>  release E55-1
command says e55-1 can return  =>  release E55-1
cancel false alarm #3  =>  cancel #3 false alarm
cancel #3 per e27-1  =>  cancel #3 false alarm
cancel #4 duplicate of #2  =>  cancel #4 duplicate
unsafe man with a gun #3  =>  unsafe #3
evac per command #1  =>  evac #1
evac per c50  =>  evac #1
note e27-1 delayed by a train  =>  comment #3
note hydrant #44 is dead  =>  comment #2
Command to Headquarters, evacuate the building  =>  evac #1
Dispatch from Command, all clear  =>  mark #1 all-clear
Lyndon Ave Command, fire under control  =>  undercontrol #1
Command 50 requesting a 2nd alarm  =>  alarm #1 2
Command requests a PAR  =>  par #1 start
Command, all units continue non-emergency  =>  downgrade #1
County from Command 50, recall all units except e50-1 and c50  =>  recall #1 E50-1 C50
LCWC from Command, command is terminated. Units will advise  =>  endcmd #1
e27-1 scene not secure, man with a knife  =>  unsafe #3
Command 50 from Engine 53-1, Mayday Mayday Mayday  =>  mayday E53-1
mayday mayday engine 53-1 trapped on the second floor  =>  mayday E53-1
mayday Third Floor  =>  mayday E53-1
County from Command, we have a mayday  =>  mayday #1
onscene e55-1 mayday  =>  mayday #1
new cpr 40 oak st  =>  new ARREST 40 Oak St
house fire 40 oak st  =>  new STRUCT 40 Oak St
new co alarm 40 oak st  =>  new CO 40 Oak St
new water flow alarm 40 oak st  =>  new ALARM 40 Oak St
new 40 oak st chest pain  =>  new ALS 40 Oak St
e53-1 is clear of the building  =>  comment #1
e53-1 all clear of the building  =>  comment #1
e53-1 a side second floor  =>  comment #1
e53-1 is not available  =>  comment #1
e53-1 available in 10  =>  comment #1
e55-1 on scene in 2 minutes  =>  comment #1
e55-1 arriving shortly  =>  comment #1
e53-1 has par  =>  comment #1
e53-1 reports clear  =>  comment #1
Command from Engine 53-1, we are available  =>  comment #1
Engine 53-1 from Command, clear  =>  comment #1
Third Floor, fire under control  =>  comment #1
a56-1 is enroute to the second floor  =>  comment #2
a56-1 is not ok  =>  comment #2
e53-1 no mayday, a slip of the thumb  =>  comment #1
is e53-1 available  =>  ask
avail e53-1 when the line is picked up  =>  ask
avail e53-1 #2  =>  ask
ok a56-1 but send police  =>  ask
cancel the truck  =>  ask
cancel all but e50-1  =>  recall #1 E50-1
cancel the rest  =>  ask
note patient in room #3  =>  ask
cancel e55-9  =>  ask
cancel e55-1, tk53 can handle it  =>  ask
cancel mayday  =>  ask
cancel 3 false alarm  =>  ask
cancel duplicate of #3  =>  ask
cancel false alarm #9  =>  ask
cancel the alarm on market st  =>  ask
close the road  =>  ask
secure the gas  =>  ask
evac complete  =>  ask
evac  =>  ask
working fire  =>  ask
addr 12 oak st #3  =>  ask
new fire 40 oak st  =>  ask
new alarm 40 oak st name=Doe  =>  ask
Command 99, all units available  =>  ask
e53-1 10-42  =>  ask
a56-1 enroute to the hospital  =>  ask
mayday cleared per command  =>  ask
"""


@pytest.mark.parametrize("labelled", LINES.strip().splitlines())
def test_with_the_fall_selected(shift, labelled):
    line, meaning = labelled.split("  =>  ")
    verdict, result = judge(Case("", shift.desk, 2, line, [meaning]))
    assert verdict == UNDERSTOOD, result.message


def test_other_words_after_a_unit_are_a_comment_and_the_echo_says_so(shift):
    result = shift.do("e55-1 delayed by train")
    assert (result.message, result.warns) == ("Comment 1 on #1. No status changed.", True)
    assert shift.incident().comments == ["Engine 55-1: delayed by train"]


def test_words_after_a_status_are_kept(shift):
    shift.do("e55-1 staging at Oak and Main", "avail a56-1 patient refused")
    assert shift.incident(1).comments == ["Engine 55-1: at Oak and Main"]
    assert shift.incident(2).comments == ["Ambulance 56-1: patient refused"]


@pytest.mark.parametrize(
    ("line", "fix"),
    [
        ("e55-1 respondng", "e55-1 responding"),
        ("e53-1 avialable", "e53-1 available"),
        ("e55-1 on scene at 10:03", "e55-1 on scene @10:03"),
        ("evac per the chief", "evac #1 per the chief"),
        ("new alarm 40 oak st name=Doe", "new alarm 40 oak st caller=Doe"),
        ("e53-1 clean", ""),
        ("cancer patient upstairs", ""),
        ("avoid e53-1", ""),
        ("avail e53-9", ""),
        ("e53-9 available", ""),
        ("new fire 40 oak st", ""),
        ("close #1", ""),
        ("disp #4 e50-1", ""),
    ],
)
def test_a_fix_is_offered_only_if_it_is_safe_to_accept_unread(shift, line, fix):
    result = shift.desk.submit(line, selected=2)
    assert (result.ok, result.fix) == (False, fix)


def test_a_possible_duplicate_is_never_offered_for_merging(shift):
    result = shift.do("new STRUCT 123 Lyndon Ave")
    assert "Possible duplicate of #1" in result.message
    assert (result.warns, result.suggestion) == (True, "")


def test_a_call_with_no_box_is_a_warning(shift):
    assert shift.do("new ALARM 9 Nowhere Rd").warns
    assert not shift.do("new BRUSH 40 Oak St").warns


def test_what_a_prompt_calls_for_goes_to_its_call_and_anything_else_asks(shift):
    shift.do("new ARREST 40 Oak St", "10:08 wait")
    waiting = next(p for p in shift.desk.prompts() if (p.kind, p.incident) == ("undispatched", 5))
    note = shift.desk.submit("note rear door", selected=2, prompt=waiting.id)
    assert (note.ok, note.fix) == (False, "note #2 rear door")
    assert not shift.desk.submit("cancel false call", selected=2, prompt=waiting.id).ok
    assert shift.desk.submit("disp", selected=2, prompt=waiting.id).incident == 5


def test_under_a_mayday_an_evacuation_is_of_the_maydays_fire(shift):
    shift.do("new STRUCT 40 Oak St", "disp #5 E61-1", "onscene E61-1", "mayday E53-1")
    assert "Which call" in shift.desk.submit("evac per command", selected=5).message
    mayday = shift.prompt("emergency")
    assert shift.desk.submit("evac per command", selected=2, prompt=mayday.id).incident == 1


@pytest.mark.parametrize(
    ("line", "effect"),
    [
        ("cancel #1 false alarm", "CANCEL #1, Structure fire at 123 Lyndon Avenue, with Engine"),
        ("Command 50, all units available", "CLEAR #1, Structure fire"),
        ("recall #3 e27-1", "RELEASE every unit from #3 but Engine 27-1"),
        ("merge #4 #2", "MERGE #4, Tree down"),
    ],
)
def test_a_console_confirms_a_drastic_line_and_a_script_is_not_asked(shift, line, effect):
    stored = len(shift.desk.store.rows)
    asked = shift.desk.submit(line, ask_first=True)
    assert (asked.ok, asked.needs_confirmation, asked.fix) == (False, True, "")
    assert asked.message.startswith(effect)
    assert len(shift.desk.store.rows) == stored
    assert shift.desk.submit(line).ok


def test_a_call_that_nobody_has_reached_is_cancelled_at_once(shift):
    result = shift.desk.submit("cancel #3 false alarm", ACTOR, ask_first=True)
    assert result.message.startswith("#3 is cancelled: false alarm.")


@pytest.mark.parametrize(
    ("line", "unit", "crew"),
    [
        ("resp amb 5-1 2", "AMB5-1", 2),
        ("medic 4-20 r", "M04-20", None),
        ("resp amb 5-12", "AMB5-12", None),
    ],
)
def test_a_units_number_is_read_as_people_say_it(tmp_path, line, unit, crew):
    folder = write_center(tmp_path)
    (folder / "units.csv").write_text(
        "unit,name,type,station\nAMB5-1,Amb 5-1,Ambulance,50\nAMB5-12,Amb 5-12,Ambulance,50\n"
        "M04-20,MEDIC 04-20,Medic,50\nE50-1,Engine 50-1,Engine,50\n"
    )
    for table in ("areas.csv", "types.csv"):
        (folder / table).unlink()
    shift = Shift(load_center(folder))
    shift.do("new EMS 9 Mill Rd", "disp #1 AMB5-1 AMB5-12 M04-20", line)
    responding = [a for a in shift.incident().units.values() if a.status == "responding"]
    assert [(a.unit.id, a.staffing and a.staffing.crew) for a in responding] == [(unit, crew)]


def test_a_centers_own_codes_may_stand_for_any_phrase():
    shift = Shift(
        center_for(settings='[aliases]\n"code 4" = "no further checks"\n"10-97" = "on scene"')
    )
    shift.do("new EMS 9 Mill Rd", "disp #1 A56-1", "10:01 10-97 a56-1", "a56-1 code 4")
    assert shift.incident().units["A56-1"].holds("waived")


@pytest.mark.parametrize(
    ("setting", "cause"),
    [('"10-8" = 8', "should be a command or a phrase"), ('avail = "oos"', "starts with a command")],
)
def test_a_bad_code_is_found_by_check(tmp_path, setting, cause):
    folder = write_center(tmp_path, settings=f"[aliases]\n{setting}")
    assert cause in refusal("check", "--center", folder)
