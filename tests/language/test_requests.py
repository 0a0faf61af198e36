"""What a line asks for is done, or the echo says that it was not."""

import pytest

from tests.language.labelled import OFFERED, UNDERSTOOD, Case, judge

UNDERSTOOD_LINES = """
e50-1 staging bottles on floor 3  =>  comment #1
e50-1 rolling hose  =>  comment #1
e55-1 staged 2 blocks out  =>  staged E55-1
a56-1 status check ok  =>  ok A56-1
command needs another brush truck  =>  send #1 Brush
command wants ugi and ppl  =>  notify #1 ugi ; notify #1 ppl
command wants ugi, ppl and 2 engines  =>  notify #1 ugi ; notify #1 ppl ; send #1 2 Engine
e50-1 requests pd and 2 tows  =>  ask
e50-1 requests a medic, pd is on scene  =>  send #1 Medic
a561 enr riverside med  =>  trans A56-1 RMC
tk53 otw  =>  resp TK53
tk53 assigned roof  =>  sector #1 roof TK53
c50 its a worker  =>  working #1
e50-1 has a worker trapped  =>  comment #1
cancel the 2nd alarm per command  =>  ask
command cancel the 2nd alarm  =>  ask
command under control holding e50-1 rest can clear  =>  undercontrol #1 ; allavail #1 E50-1
command recalling e55-1  =>  release E55-1
e55-1 you can cancel  =>  ask
replace tk53 no crew  =>  replace TK53
transfer e44-1 to station 53  =>  cover E44-1 53
"""
OFFERED_LINES = """
tk53 not responding no crew  =>  replace TK53
tk53 no crew, replace  =>  replace TK53
"""


def verdict_on(shift, labelled):
    line, meaning = labelled.split("  =>  ")
    verdict, _ = judge(Case("", shift.desk, 2, line, [meaning]))
    return verdict


@pytest.mark.parametrize("labelled", UNDERSTOOD_LINES.strip().splitlines())
def test_understood(shift, labelled):
    assert verdict_on(shift, labelled) == UNDERSTOOD


@pytest.mark.parametrize("labelled", OFFERED_LINES.strip().splitlines())
def test_queried_with_the_meaning_on_offer(shift, labelled):
    assert verdict_on(shift, labelled) == OFFERED


def test_cancelling_an_alarm_offers_only_its_own_units_that_are_on_the_way(shift):
    first_alarm = set(shift.incident(1).units)
    shift.do("10:05 alarm #1 2")
    arrived, *coming = [unit for unit in shift.incident(1).units if unit not in first_alarm]
    shift.do(f"onscene {arrived}", "send #1 Tanker")
    result = shift.desk.submit("cancel the 2nd alarm per command", selected=1)
    assert (result.ok, result.fix) == (False, " ".join(["cancel", *coming]))


def test_command_may_end_an_evacuation_and_a_crew_may_not(shift):
    shift.do("evac #1")
    assert shift.do("e53-1 says the evacuation is over").verb == "note"
    assert shift.do("command says evacuation is over crews going back in").verb == "reenter"


def test_a_bare_number_after_reopen_is_offered_as_a_call(shift):
    assert shift.desk.submit("reopen 3").fix == "reopen #3"


@pytest.mark.parametrize(
    ("line", "warning", "offer"),
    [
        ("e27-1 on scene cpr in progress needs medic", "NOT SENT: Medic", "send #3 Medic"),
        ("os e27-1 need 2 more ambulances", "NOT SENT: 2 Ambulance", "send #3 2 Ambulance"),
        ("e50-1 requests pd for traffic and a medic", "NOT SENT: Medic", "send #1 Medic"),
        ("note #2 crew wants pd", "NOT CALLED: police", "notify #2 police"),
        ("a56-1 is not ok", "NO ALARM WAS RAISED", "unsafe #2 crew not ok"),
        ("a56-1 pt is heavy needs help", "NONE IS SENT", ""),
        ("e27-1 on scene cancel the ambulance", "NOT RELEASED: Ambulance", ""),
        ("c50 under control holding e50-1 for overhaul rest can clear", "NO UNIT WAS RELEASED", ""),
    ],
)
def test_a_request_that_is_only_kept_as_words_is_a_warning(shift, line, warning, offer):
    result = shift.do(line)
    assert warning in result.message
    assert (result.warns, result.suggestion) == (True, offer)
    assert not offer or shift.desk.submit(offer).ok


@pytest.mark.parametrize("line", ["e27-1 on scene, needs medic", "note #2 does not need a medic"])
def test_a_request_that_is_met_or_denied_is_no_loose_end(shift, line):
    result = shift.do(line)
    assert "NOT SENT" not in result.message
    assert result.suggestion == ""
