"""Every verb against every role, and all that a token may and may not see."""

import json

import pytest

from console.commands.authorization import authorize
from console.errors import NotAllowed
from console.language.command import Command
from console.language.verbs import VERBS
from console.model.actor import Actor, Role
from tests.crews.served import next_event
from tests.screens.rig import sample
from tests.support import Shift

STATUSES = "resp eta staged onscene atpatient trans athosp avail aoi"
REPORTS = "oos inservice at returning quarters crew ok button mayday chat"
CREWS = {*STATUSES.split(), *REPORTS.split(), "undo"}
ALLOWED = {
    Role.DISPATCHER: set(VERBS),
    Role.SUPERVISOR: set(VERBS),
    Role.VIEWER: {name for name, verb in VERBS.items() if verb.reads} | {"wait", "board"},
    Role.LOCKED: {"mayday", "button", "evac", "identify"},
    Role.CREW: CREWS,
    Role.OFFICER: CREWS,
    Role.STATION: set(),
    Role.RADIO: {"button"},
    Role.ALARM: {"new"},
}
# Of the caller, and of the calls that Engine 50-1 is not on.
NOT_THEIRS = ("Pat Caller", "555-0199", "Quarry", "gate code", "Market", "E53-1", "Engine 53-1")


def allowed_verbs(role, unit):
    board = Shift(sample()).desk.board
    actor = Actor("AB", "somewhere", role, frozenset({"E50-1"}))
    allowed = set()
    for verb in VERBS:
        try:
            authorize(actor, Command(verb, units=(unit,), text=unit), board)
            allowed.add(verb)
        except NotAllowed:
            pass
    return allowed


def assert_tells_nothing(record):
    shown = json.dumps(record | {"command": None})
    assert [secret for secret in NOT_THEIRS if secret in shown] == [], shown


@pytest.mark.parametrize("role", Role)
def test_every_verb_against_every_role(role):
    assert allowed_verbs(role, "E50-1") == ALLOWED[role]
    if role in (Role.CREW, Role.OFFICER):
        assert allowed_verbs(role, "E53-1") == set()


@pytest.mark.parametrize("role", [Role.CREW, Role.OFFICER, Role.STATION, Role.RADIO, Role.ALARM])
async def test_over_http_every_other_verb_is_403_and_stores_nothing(served, role):
    phone = served.phone("E50-1", role=role)
    last_entry = served.shift.desk.store.head()
    for verb in sorted(set(VERBS) - ALLOWED[role]):
        answer = await phone.send(f"{verb} E50-1")
        assert (answer["http"], answer["ok"]) == (403, False), verb
        assert_tells_nothing(answer)
    assert served.shift.desk.store.head() == last_entry


async def test_a_crew_acts_only_for_its_own_unit_on_its_own_call(served):
    phone = served.phone("E50-1")
    last_entry = served.shift.desk.store.head()
    for line in [
        *("resp E53-1", "resp E50-1 E53-1", "engine 53-1 on scene", "chat E53-1 hello"),
        *("resp E50-1 #2", "onscene E50-1 #3", "onscene E50-1 #99", "resp E50-1 #2 @12:00"),
        *("button E53-1", "button 7502", "button", "mayday", "mayday E53-1", "mayday E50-1 #2"),
        *("E50-1 on scene, working fire", "E50-1 on scene, has command", "cancel #1 #2: test"),
        *("resolve E50-1 fine", "answer dispatch #3", "allavail #1", "show #2"),
        *("undo", "undo #1", "undo #2", "undo E50-1", "undo onscene E50-1"),
    ]:
        answer = await phone.send(line)
        assert (answer["http"], served.shift.desk.store.head()) == (403, last_entry), line
        assert_tells_nothing(answer)


async def test_a_tap_is_held_to_the_same_rules(served):
    crew, display = served.phone("E50-1"), served.phone("E50-1", role=Role.STATION)
    assert (await crew.tap("onscene", unit="E53-1", incident=2))["http"] == 403
    assert (await crew.tap("button", unit="e53-1"))["http"] == 403
    assert (await crew.tap("undo", unit="E53-1", text="resp"))["http"] == 403
    assert (await display.tap("undo", text="resp"))["http"] == 403
    assert (await crew.tap("cancel", incident=1))["http"] == 403
    assert (await display.tap("onscene", incident=1))["http"] == 403
    assert not (await crew.tap("onscene", incident=2))["ok"]
    assert (await crew.tap("button", text="E53-1"))["incident"] == 1
    assert not served.incident(2).emergencies
    assert (served.status("E50-1"), served.status("E53-1")) == ("dispatched", "dispatched")


async def test_no_answer_board_or_event_tells_of_the_caller_or_of_another_call(served):
    served.do("link #1 #2", "need #3 Engine", "tell E53-1 use Quarry Road", "notice 90 Market shut")
    phone = served.phone("E50-1")
    async with phone.open("GET", "events") as stream:
        first = await next_event(stream, "board")
        assert [call["location"] for call in first["incidents"]] == ["132 Lyndon Avenue"]
        assert_tells_nothing(first)
        assert_tells_nothing(await phone.board())
        lines = ["onscene E50-1 quarry road", "resp E53-9", "avail E50-1", "onscene E50-1", "huh"]
        for line in lines:
            answer = await phone.send(line)
            assert "fix" not in answer
            assert_tells_nothing(answer)
        served.runner.check()
        while (board := await next_event(stream, "board"))["incidents"]:
            pass
        assert_tells_nothing(board)


async def test_a_radio_system_raises_buttons_and_learns_nothing(served):
    radio = served.phone("County radio", role=Role.RADIO)
    answer = await radio.send("button 7501 on=OPS 2")
    assert (answer["ok"], answer["incident"]) == (True, None)
    assert [one.unit for one in served.incident().emergencies.values()] == ["E50-1"]
    board = await radio.board()
    assert (board["units"], board["incidents"]) == ([], [])


async def test_an_alarm_company_enters_a_pending_call_that_prompts_a_desk(served):
    alarm = served.phone("Acme Alarms", role=Role.ALARM)
    served.do("disp #3")
    answer = await alarm.send("new ALARM 410 Quarry Road caller=Acme note=zone 4")
    assert answer["message"] == "The call is entered, as #4."
    assert (served.incident(4).status, served.incident(4).comments) == ("pending", ["zone 4"])
    served.shift.at("12:03:00")
    assert 4 in [prompt.incident for prompt in served.shift.desk.prompts()]
    assert (await alarm.send("new ALARM 9 Main Street for=23:00"))["http"] == 403


async def test_an_officer_resets_only_their_own_crews(served):
    officer = served.phone("50", role=Role.OFFICER)
    own = served.phone("E50-1")
    others = [
        served.phone("E53-1"),
        served.phone("E50-1", "E53-1"),
        served.phone("E50-2", role=Role.OFFICER),
        served.phone("County radio", role=Role.RADIO),
    ]
    assert [crew["id"] for crew in (await officer.ask("GET", "tokens"))["crews"]] == [own.token.id]
    for other in others:
        assert (await officer.ask("POST", f"tokens/{other.token.id}/reset"))["http"] == 403
    assert (await own.ask("POST", f"tokens/{own.token.id}/reset"))["http"] == 403

    issued = await officer.ask("POST", f"tokens/{own.token.id}/reset")
    assert (await own.board())["http"] == 401
    own.secret = issued["token"]
    assert [unit["unit"] for unit in (await own.board())["units"]] == ["E50-1"]
