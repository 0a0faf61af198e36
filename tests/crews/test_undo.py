"""A crew takes back a wrong tap: its own last status, briefly, and never behind a desk's back."""

import pytest

from console.commands.crew_undo import CREW_UNDO_WINDOW_S
from console.procedures.desk_messages import unread_messages


def unread(served):
    served.shift.desk.tick()
    return [message.text for message in unread_messages(served.shift.desk.state, "any desk")]


def timers(served):
    served.shift.desk.tick()
    return served.shift.desk.timers()


async def test_a_wrong_arrival_is_taken_back_once_and_its_clock_runs_as_before(served):
    phone = served.phone("E50-1")
    await phone.tap("resp", incident=1, staffing=4)
    before = timers(served)
    served.clock.now += 10
    await phone.tap("onscene", incident=1)
    assert timers(served) != before
    await phone.tap("chat", text="wrong button")
    served.do("note #1 caller is outside", "tell E50-1 really there?")

    answers = [await phone.tap("undo", id="once", incident=1, text="onscene") for _ in range(2)]
    assert answers[0] == answers[1]
    assert answers[0]["message"] == "Taken back. Engine 50-1 is responding, #1."
    assert timers(served) == before
    assert unread(served) == ["wrong button", "TOOK BACK ON SCENE. Now responding on #1."]
    assert "Undone: onscene E50-1" in str(served.shift.do("show #1").page)


@pytest.mark.parametrize(("verb", "text"), [("avail", ""), ("oos", "Mechanical")])
async def test_leaving_a_call_is_taken_back_even_if_that_closed_it(served, verb, text):
    phone = served.phone("E53-1")
    await phone.tap("onscene", incident=2)
    await phone.tap(verb, incident=2, text=text)
    assert served.incident(2).status == "closed"
    assert (await phone.tap("undo", text=verb))["ok"]
    assert (served.status("E53-1"), served.incident(2).closed) == ("on-scene", None)


async def test_both_taps_can_wait_for_a_signal(served):
    phone = served.phone("E50-1")
    served.clock.now += 600
    await phone.tap("onscene", incident=1, age_s=500)
    assert (await phone.tap("undo", text="onscene", age_s=490))["ok"]
    assert (await phone.tap("resp", incident=1, age_s=485))["ok"]
    assert served.status("E50-1") == "responding"


@pytest.mark.parametrize(
    "since",
    ["cmd E50-1", "release A56-1", "#1 working fire", "disp #1 E55-1", "button A56-1", "ok E50-1"],
)
async def test_what_a_desk_has_built_on_stands_and_the_desk_is_told(served, since):
    phone = served.phone("E50-1")
    await phone.tap("onscene", incident=1)
    served.do(since)
    answer = await phone.tap("undo", incident=1, text="onscene")
    assert (answer["ok"], served.status("E50-1")) == (False, "on-scene")
    assert answer["message"].startswith("It stands.")
    assert "since. The desk is told" in answer["message"]
    assert unread(served) == ["WRONG TAP, NOT TAKEN BACK: ON SCENE for #1. Check with the crew."]


async def test_a_unit_that_was_sent_elsewhere_stays_there(served):
    phone = served.phone("E53-1")
    await phone.tap("onscene", incident=2)
    await phone.tap("avail", incident=2)
    served.do("disp #3 E53-1")
    assert not (await phone.tap("undo", text="avail"))["ok"]
    assert (served.incident(2).status, list(served.incident(3).units)) == ("closed", ["E53-1"])


async def test_a_call_that_another_crew_has_since_closed_is_left_as_it_was(served):
    engine, ambulance = served.phone("E50-1"), served.phone("A56-1")
    served.do("onscene E50-1 A56-1", "type #1 ALARM")
    await engine.tap("avail", incident=1)
    await ambulance.tap("avail", incident=1)
    assert not (await engine.tap("undo", text="avail"))["ok"]
    assert (served.incident().status, served.incident().undone) == ("closed", set())
    assert served.status("E50-1") == "available"
    assert unread(served) == ["WRONG TAP, NOT TAKEN BACK: AVAILABLE. Check with the crew."]


async def test_only_a_recent_status_of_its_own_and_the_one_that_is_named(served):
    phone = served.phone("E50-1")
    served.do("resp E50-1")
    assert not (await phone.tap("undo", text="resp"))["ok"]
    await phone.tap("staged", incident=1)
    assert not (await phone.tap("undo", text="onscene"))["ok"]
    assert not (await served.phone("E50-1").tap("undo", text="staged"))["ok"]
    served.clock.now += CREW_UNDO_WINDOW_S + 1
    assert not (await phone.tap("undo", text="staged"))["ok"]
    assert served.status("E50-1") == "staged"


async def test_neither_an_emergency_nor_the_status_before_it(served):
    phone = served.phone("E50-1")
    await phone.tap("onscene", incident=1)
    await phone.tap("button", incident=1)
    for verb in ("button", "mayday", "onscene", ""):
        assert not (await phone.tap("undo", text=verb))["ok"]
    assert (served.status("E50-1"), len(served.incident().emergencies)) == ("on-scene", 1)


@pytest.mark.parametrize(
    ("waited_s", "reason"),
    [(16, "The address has been corrected since."), (121, "stored more than 2 minutes ago.")],
)
async def test_a_refused_take_back_gives_its_true_reason(served, waited_s, reason):
    phone = served.phone("E50-1")
    await phone.tap("onscene", incident=1)
    served.do("addr #1 14 Maple Ave")
    served.clock.now += waited_s
    assert reason in (await phone.tap("undo", incident=1, text="onscene"))["message"]
