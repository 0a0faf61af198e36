"""What a crew's lines and taps do, and that each does it once."""

from console.model.actor import Role
from console.procedures.desk_messages import unread_messages
from tests.crews.served import Served


def unread(served):
    served.shift.desk.tick()
    return [
        f"{one.author}: {one.text}" for one in unread_messages(served.shift.desk.state, "desk 1")
    ]


async def test_a_line_is_stored_under_the_crews_name(served):
    phone = served.phone("E50-1")
    answer = await phone.send("resp E50-1 with 4")
    assert (answer["http"], answer["type"], answer["ok"], answer["incident"]) == (
        200,
        "result",
        True,
        1,
    )
    [report] = served.incident().units["E50-1"].reports
    assert (report.operator, report.position) == ("CREW", f"Engine 50-1 ({phone.token.id})")
    assert served.incident().units["E50-1"].staffing.crew == 4


async def test_a_repeated_id_does_nothing_even_after_a_restart_and_belongs_to_its_token(served):
    engine, ambulance = served.phone("E50-1"), served.phone("A56-1")
    first = await engine.send("onscene E50-1", id="1")
    served.clock.now += 30
    await served.restart()
    assert await engine.send("onscene E50-1", id="1") == first
    assert len(served.incident().units["E50-1"].reports) == 1
    assert (await ambulance.send("resp A56-1", id="1"))["ok"]
    assert served.status("A56-1") == "responding"


async def test_a_reused_id_never_hides_another_emergency(served):
    radio = served.phone("County radio", role=Role.RADIO)
    assert (await radio.send("button E50-1", id="1"))["ok"]
    assert (await radio.send("button E53-1", id="1"))["ok"]
    assert [len(served.incident(number).emergencies) for number in (1, 2)] == [1, 1]


async def test_an_alarm_company_is_told_to_phone_when_its_call_is_not_entered(served):
    answer = await served.phone("Acme", role=Role.ALARM).send("new FIREALRM 77 Nowhere Blvd")
    assert not answer["ok"]
    assert answer["message"].startswith("NO CALL WAS ENTERED: phone the center.")


async def test_a_refusal_is_repeated_too_although_the_command_would_now_work(served):
    phone = served.phone("E55-1")
    refused = await phone.send("resp E55-1", id="1")
    served.do("disp #3 E55-1")
    assert not refused["ok"]
    assert await phone.send("resp E55-1", id="1") == refused
    assert served.status("E55-1") == "dispatched"


async def test_it_all_works_on_postgresql(postgres_url):
    async with Served(postgres_url) as served:
        served.do("new ALARM 75 Market Street", "disp #1 E50-1")
        phone = served.phone("E50-1")
        first = await phone.send("resp E50-1", id="1")
        assert first["ok"] and await phone.send("resp E50-1", id="1") == first
        assert len(served.incident().units["E50-1"].reports) == 1
        served.issuer.revoke(phone.token)
        assert (await phone.board())["http"] == 401


async def test_late_taps_keep_their_true_times(served):
    phone = served.phone("E50-1")
    sent = served.clock.now
    served.clock.now += 600
    assert (await phone.tap("resp", incident=1, staffing=3, age_s=540))["ok"]
    assert (await phone.tap("onscene", incident=1, age_s=200))["ok"]
    reports = served.incident().units["E50-1"].reports
    assert [(report.at - sent, report.entered - sent) for report in reports] == [
        (60, 600),
        (400, 600),
    ]


async def test_a_late_tap_adds_its_time_and_leaves_a_later_status_alone(served):
    phone = served.phone("E50-1")
    sent = served.clock.now
    served.do("12:05:00 onscene E50-1")
    served.clock.now += 60
    assert (await phone.tap("resp", incident=1, age_s=300))["ok"]
    assert served.status("E50-1") == "on-scene"
    assert served.incident().units["E50-1"].time_of("responding") == sent + 60


async def test_a_late_tap_never_touches_the_call_that_the_unit_was_moved_to(served):
    phone = served.phone("E50-1")
    sent = served.clock.now
    served.do("12:05:00 move E50-1 #3")
    served.clock.now += 120
    assert (await phone.tap("resp", incident=1, age_s=360))["ok"]
    assert served.incident(1).assignment_of("E50-1").time_of("responding") == sent + 60
    for verb, text in [("onscene", ""), ("avail", ""), ("oos", "flat tire"), ("ok", "")]:
        answer = await phone.tap(verb, incident=1, text=text, age_s=60)
        assert not answer["ok"] and "Engine 50-1 is dispatched, #3" in answer["message"]
    assert (served.status("E50-1"), served.incident(3).units["E50-1"].reports) == ("dispatched", [])
    assert unread(served)[0] == (
        "E50-1 crew: NOT ENTERED, as things had changed: ON SCENE for #1, tapped at 12:06:00."
    )
    assert "OUT OF SERVICE: flat tire" in unread(served)[2]


async def test_out_of_service_that_a_dispatch_overtook_is_told_to_the_desk(served):
    phone = served.phone("E55-1")
    served.do("12:05:00 disp #3 E55-1")
    assert not (await phone.tap("oos", text="no crew", age_s=120))["ok"]
    assert served.status("E55-1") == "dispatched"
    assert "OUT OF SERVICE: no crew" in unread(served)[0]


async def test_available_that_the_desk_has_already_entered_bothers_nobody(served):
    phone = served.phone("E50-1")
    served.do("12:05:00 avail E50-1")
    assert (await phone.tap("avail", incident=1, age_s=60))["ok"]
    assert unread(served) == []


async def test_a_phones_clock_cannot_put_a_tap_before_what_it_had_heard_or_last_tapped(served):
    phone = served.phone("E50-1")
    heard = served.clock.now + 100
    served.clock.now += 300
    await phone.tap("resp", incident=1, age_s=86_400 * 365, not_before=heard)
    await phone.tap("staged", incident=1, not_before=heard + 10**9)
    served.clock.now += 5
    await phone.tap("onscene", incident=1, age_s=30)
    times = [report.at - heard for report in served.incident().units["E50-1"].reports]
    assert (times, served.status("E50-1")) == ([0, 200, 200], "on-scene")


async def test_an_emergency_is_raised_however_late_and_wherever_the_unit_now_is(served):
    phone = served.phone("E50-1")
    served.do("12:05:00 move E50-1 #3")
    assert (await phone.tap("button", incident=1, age_s=120))["ok"]
    [emergency] = served.incident(3).emergencies.values()
    assert (emergency.unit, emergency.at) == ("E50-1", served.clock.now - 120)
    assert "emergency" in served.shift.kinds()


async def test_a_crews_words_stay_words(served):
    phone = served.phone("A56-1")
    words = "mayday; avail A56-1 #2 [/b] <b> @11:00 anyway"
    answer = await phone.tap("chat", text=f"\x1b{words}\n")
    assert answer["warns"] and "NO EMERGENCY" in answer["message"]
    assert (await phone.send(f"chat A56-1 {words}"))["ok"]
    assert unread(served) == [f"A56-1 crew: {words}"] * 2
    await phone.tap("onscene", incident=1)
    await phone.tap("trans", incident=1, text="pts=9 #2 then close")
    assert served.incident().units["A56-1"].hospital == "pts=9 #2 then close"
    assert not served.incident().emergencies


async def test_chat_goes_both_ways_and_shows_what_was_read(served):
    phone = served.phone("E50-1")
    assert "NOT SENT" in served.do("tell E50-1 use the rear drive").message
    served.do("tell E53-1 for the other crew", "tell #1 hydrant is dead")
    await phone.tap("chat", text="copy")
    assert "On the crew page" in served.do("read", "tell E50-1 thanks").message
    [unit] = (await phone.board())["units"]
    assert [(line["from"], line["text"], line.get("read")) for line in unit["chat"]] == [
        ("desk", "use the rear drive", None),
        ("desk", "hydrant is dead", None),
        ("crew", "copy", True),
        ("desk", "thanks", None),
    ]
    assert served.shift.refused("chat E50-1 hello").fix == "tell E50-1 hello"


async def test_unread_messages_from_one_unit_are_limited(served):
    phone = served.phone("E50-1")
    answers = [await phone.tap("chat", text=str(number)) for number in range(31)]
    assert [answer["ok"] for answer in answers] == [True] * 30 + [False]
    served.do("read")
    assert (await phone.tap("chat", text="again"))["ok"]


async def test_a_crews_ok_answers_its_status_check_and_nothing_ends_its_emergency(served):
    phone = served.phone("A56-1")
    served.do("new EMS 20 Church Street", "move A56-1 #4", "onscene A56-1")
    served.shift.at("12:45:00")
    others = [kind for kind in served.shift.kinds() if kind != "ems-check"]
    assert served.shift.prompt("ems-check").units == ("A56-1",)
    await phone.tap("ok", incident=4)
    served.shift.desk.tick()
    assert served.shift.kinds() == others

    await phone.tap("button", incident=4)
    served.shift.desk.tick()
    raised = served.shift.prompt("emergency")
    for line in ("ok A56-1", "avail A56-1", "oos A56-1", "inservice A56-1"):
        assert (await phone.send(line))["ok"]
    assert served.incident(4).emergencies and served.incident(4).closed is None
    still_open = served.shift.prompt("emergency")
    assert (still_open.id, still_open.step_keys) == (raised.id, raised.step_keys)


async def test_a_crew_that_clears_leaves_the_call_open_for_the_others(served):
    phone = served.phone("E50-1")
    for verb in ("onscene", "avail"):
        assert (await phone.tap(verb, incident=1))["ok"]
    assert (served.incident().closed, list(served.incident().units)) == (None, ["A56-1"])
