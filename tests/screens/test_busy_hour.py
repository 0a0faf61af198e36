"""A busy hour at two positions, typed key by key. Desk 1 has the fire radio, desk 2 the phones."""

from tests.screens.rig import Room

SIZE = (200, 50)


async def test_a_busy_hour(tmp_path):
    async with Room() as room:
        fire = await room.open(room.desk("desk 1", "AB"), SIZE, drafts=tmp_path / "1.json")
        phones = await room.open(room.desk("desk 2", "CD"), SIZE)
        await quiet_start(room, fire, phones)
        await the_fire_comes_in(room, fire, phones)
        await on_the_way(room, fire, phones)
        await at_work(room, fire, phones)
        await the_mayday(room, fire, phones)
        await the_storm(room, fire, phones)
        await a_dead_terminal_and_the_relief(room, fire, phones, tmp_path / "1.json")


async def quiet_start(room, fire, phones):
    await phones.do("oos tk53 repairs", "oos e53-2 pump test", "new ems 310 main st", "disp a56-1")
    await phones.do("resp a56-1")
    room.at("16:48")
    await phones.do("onscene a56-1")
    fire.heard(), phones.heard()
    room.at("17:00")
    fire.sees(
        "17:00:00", "A56-1 ON SCENE   #1   12:00", "TK53  OUT repairs", "A56-1 EMS status check"
    )
    fire.sees("17:08")
    assert fire.heard() == phones.heard() == []


async def the_fire_comes_in(room, fire, phones):
    room.at("17:02:10")
    await phones.type("new str")
    room.at("17:02:18")
    await phones.do("uct 123 lyndon ave phone=717-555-0177")
    assert phones.desk.board.clock(phones.desk.record(2).received) == "17:02:10"
    assert (fire.heard(), phones.heard()) == (["priority-call"], [])
    fire.sees(
        "PRIORITY 1", "box 50", "Church Street / Mill Road", "oxygen in use", "send E50-1 E53-1"
    )

    room.at("17:02:35")
    await fire.type("<f5>")
    fire.sees("READ ALOUD", fire.session.feedback.read_aloud, "for Truck 53, out of service")
    assert "123 Lyndon Avenue" in fire.session.feedback.read_aloud
    await fire.type("di")
    await phones.do("note smoke from the second floor")
    fire.sees("smoke from the second floor", "#2 STRUCT 123 Lyndon Avenue > di\n")

    room.at("17:03:00")
    await fire.do("sp")
    assert (
        "Truck 55" in fire.session.feedback.read_aloud
        and "OPS 2" in fire.session.feedback.read_aloud
    )
    fire.sees("READ ALOUD", "BR50  NO CREW")

    room.at("17:03:30")
    await phones.do("new struct lyndon phone=717-555-0178 note=A man is upstairs")
    phones.sees("Possible duplicate of #2", "Type `merge #3 #2` to join them")
    phones.lacks("F4  merge")
    await phones.do("merge #3 #2")
    assert phones.session.selection.number == 2
    room.at("17:04:30")
    fire.sees("717-555-0177", "717-555-0178", "UNREAD  #2 CD A man is upstairs")
    await fire.type("<f6>")
    fire.lacks("UNREAD")


async def on_the_way(room, fire, phones):
    room.at("17:05")
    await fire.do("resp c50 a37-1", "RESP e501 4")
    fire.sees("✓ #2 · Engine 50-1")
    room.at("17:06")
    await fire.do("resp e55-1 3", "undo", "resp e53-1 3")
    [deadline] = [t for t in fire.desk.timers() if t.kind == "replace" and "E55-1" in t.units]
    assert fire.desk.board.clock(deadline.due) == "17:11:00"
    fire.sees("struck: E55-1 responding", "E53-1 responding")

    room.at("17:07:50")
    phones.heard()
    await phones.type("note caller is out")
    room.at("17:08")
    assert phones.heard() == ["timer"] and not phones.modal
    phones.sees(
        "DUE  #1 A56-1 EMS status check", "#2 STRUCT 123 Lyndon Avenue > note caller is out"
    )
    room.at("17:08:30")
    await phones.do("side")
    assert phones.modal == "ems-check"
    await phones.do("ok a56-1")
    assert not phones.modal
    [check] = [t for t in phones.desk.timers() if t.kind == "ems-check" and t.incident == 1]
    assert phones.desk.board.clock(check.due) == "17:28:30"


async def at_work(room, fire, phones):
    room.at("17:09")
    await fire.do("onscene c50", "working", "addr 132 lyndon ave", "cmd c50")
    fire.sees("Command 50", "solar panels on the roof", "the correct address is 132 Lyndon Avenue")
    await fire.do("y")
    assert fire.desk.store.search("123 lyndon", 5)

    room.at("17:11")
    assert fire.modal == "replace"
    fire.sees("Engine 55-1 and Truck 55: no response in 8:00", "Engine 27-1", "Truck 61")
    await fire.do("y")
    assert {"E27-1", "TK61"} <= set(fire.desk.record(2).units)
    await fire.do("r e27-1 tk61", "o e50-1 a37-1")

    room.at("17:14")
    fire.sees("Rescue 50: no response in 11:00", "4  Not needed, per Command")
    await fire.do("4")
    fire.sees("not needed, per Command")
    assert not fire.modal

    room.at("17:16")
    await fire.do("new alarm willow valley lakes", "disp")
    [sent] = fire.desk.record(4).units
    assert fire.desk.record(4).location == "300 Willow Valley Drive"
    await fire.do(f"resp {sent}", f"onscene {sent}")
    assert fire.modal == "rename-command"
    fire.sees("Lyndon Avenue Command")
    await fire.do("y")

    room.at("17:19")
    await fire.do("o e27-1 tk61", "#2", "onscene e53-1 @17:12")
    fire.sees("17:12:00 AB E53-1 on scene (late entry, 17:19:00)")
    room.at("17:21")
    await fire.do("onscene tn49 #2", "addunit tn70 Tanker", "onscene tn70 #2")
    assert fire.desk.record(2).units["TN49"].self_dispatched
    fire.sees("TN70  ON SCENE")


async def the_mayday(room, fire, phones):
    room.at("17:23:00")
    assert fire.modal == "duration"
    fire.sees("Do you need any utilities?", "4  PPL", "DUE  #2 Transfers")
    await fire.do("4 5")
    phones.sees("#2 PPL", "800-582-1106", "#2 UGI", "800-438-3915")

    room.at("17:23:20")
    fire.heard(), phones.heard()
    await fire.type("<f8>")
    assert room.store.rows[-2].type == "emergency-raised"
    assert fire.heard() == phones.heard() == ["emergency"]
    assert fire.modal == phones.modal == "emergency"
    await fire.do("e50-1")
    fire.sees("copied the Mayday", "On scene: ")
    await fire.do("y")
    fire.sees("hold your traffic")
    await fire.do("y", "second floor, side C", "Firefighter 2", "search", "=a ladder")

    room.at("17:25")
    fire.sees("MAYDAY +1:40")
    await fire.do("evac")
    fire.sees("get out now")
    before = set(fire.desk.record(2).units)
    await fire.do("y", "y", "alarm 2")
    second_alarm = " ".join(set(fire.desk.record(2).units) - before)
    await fire.do(f"resp {second_alarm}")
    assert fire.desk.record(2).talkgroup == "OPS 2" and fire.modal == "emergency"
    await phones.do("take #4")

    room.at("17:28:30")
    phones.sees("EMS status check · #1", "MAYDAY +5:10")
    await phones.do("noans a56-1")
    room.at("17:29:00")
    await phones.do("noans a56-1")
    assert phones.modal == "ems-escalate"
    phones.sees("717-555-0103", "310 Main Street")
    room.at("17:31")
    await phones.do("ok a56-1")
    phones.sees("Stand down the police", "717-555-0101")
    await phones.do("y", f"o {second_alarm}")

    room.at("17:32")
    await fire.do("2", "Firefighter out, per Command", "par ok", "reenter")
    assert fire.modal == "duration"
    fire.sees("✓ utilities: PPL, UGI", "Step 2 of 3")
    await fire.do("n", "y")
    assert fire.modal == "transfer"
    await fire.do("2")
    [mark] = [timer for timer in fire.desk.timers() if timer.kind == "duration"]
    assert fire.desk.board.clock(mark.due) == "17:43:00"


async def the_storm(room, fire, phones):
    await phones.do("new fall 40 elm st", "disp m56-2", "resp m56-2")
    room.at("17:34")
    await phones.do("new arrest 12 oak st")
    await phones.type("<f4>")
    phones.sees("READ ALOUD")
    await phones.do("move m56-2 #6")
    phones.sees("#5 PEND 2:00 FALL")
    await phones.do("disp #5 a89-1", "resp a89-1 m56-2", "o a89-1 m56-2")

    room.at("17:36")
    await fire.do("coverage")
    fire.sees("Stations with no engine", "EMPTY")
    await fire.do("cover e88-1 50", "onscene e88-1")
    await fire.type("<escape>")

    room.at("17:38")
    await phones.do("mode storm", *(f"new tree {n}00 mill road" for n in range(1, 7)))
    await phones.do("new wires 20 church st")
    fire.sees("+1 STORM ALERT", "STACK", "#2 SCENE")
    while phones.modal:
        await phones.type("<escape>")

    room.at("17:43")
    while fire.modal != "duration":
        await fire.type("<f3>")
    await fire.do("y")
    fire.sees("Remind Command to call the State Police directly")
    await fire.do("y", "y", "2", "3", "n", "y")
    comments = " ".join(fire.desk.record(2).comments)
    assert "717-299-7650" in comments and "833-583-3111" in comments and "3 children" in comments

    room.at("17:46")
    await fire.do("avail a82-1")  # the second alarm's ambulance
    await fire.do("trans a37-1 ech", "reached ppl Control room, ETA 18:10")
    assert "standby-ambulance" in [prompt.kind for prompt in fire.desk.prompts()]
    await fire.type("<escape><escape>")
    fire.sees("reached Control room, ETA 18:10")


async def a_dead_terminal_and_the_relief(room, fire, phones, drafts):
    room.at("17:49")
    await fire.do("remind #2 1 ask about the well")
    await fire.type("note half ty")
    timers = fire.desk.timers()[1:]
    room.consoles.remove(fire)
    await fire.pilot.exit(None)
    room.at("17:50")
    assert phones.heard()
    phones.sees("#2 Reminder")
    fire = await room.open(room.desk("desk 1", "AB"), SIZE, drafts=drafts)
    fire.sees("#2 STRUCT 132 Lyndon Avenue > note half ty")
    assert fire.desk.timers() == timers

    room.at("17:53")
    await phones.do("find main")
    phones.sees("found for 'main'", "310 Main Street", "16:48:00", "Timers", "STORM ALERT")

    room.at("17:58")
    await fire.do("ped", "handover")
    fire.sees("handover", "Emergencies")
    await fire.type("<pagedown>")
    fire.sees("18:03:00", "The relief types")
    timers = fire.desk.timers()
    await fire.do("signin ef")
    fire.sees("desk 1 · EF", "relieving AB")
    assert fire.desk.timers() == timers
    assert not fire.app.host.fault and not phones.app.host.fault
