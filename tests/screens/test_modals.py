"""A prompt never steals typing, typing never answers one, and none is lost."""

from contextlib import asynccontextmanager

import pytest

from tests.screens.rig import Room, sample

EVERYONE = "e50-1 e53-1 e55-1 tk53 r50 a37-1 c50"


@asynccontextmanager
async def a_fire(store=None, **options):
    """Its 20-minute checklist falls due at 17:00."""
    async with Room(store=store) as room:
        console = await room.open(**options)
        await console.do("new struct 123 lyndon ave", "disp", f"o {EVERYONE}", "cmd c50")
        yield room, console


def answers(console):
    [prompt] = [p for p in console.desk.prompts() if p.kind == "duration"]
    return [step.answer for step in prompt.steps if step.answer is not None]


@pytest.mark.parametrize("size", [(80, 24), (120, 35), (200, 50)])
async def test_it_opens_by_itself_with_all_that_the_step_needs(size):
    async with a_fire(size=size) as (room, console):
        room.at("17:00:07")
        assert console.heard() == ["timer"]
        console.sees("20-minute notification", "Step 1 of 3", "+0:07", "Say “Command 50 from")
        console.sees("4 PPL 800-582-1106", "Source: LCWC manual")
        await console.type("4,5")
        console.sees("Enter answers: PPL, UGI")


async def test_it_waits_as_a_banner_while_a_line_is_being_typed():
    async with a_fire() as (room, console):
        await console.type("note wat")
        room.at("17:00")
        assert console.heard() == ["timer"] and not console.modal
        console.sees("DUE #1 20-minute notification")
        await console.do("er on the fire")
        assert console.modal == "duration"
        assert console.desk.record(1).comments[-1] == "water on the fire"


async def test_a_line_begun_earlier_is_never_an_answer():
    async with a_fire() as (room, console):
        await console.type("ppl")
        room.at("17:00")
        await console.type("<f3>")
        console.sees("Not an answer: The line was begun before")
        await console.type("\n")
        assert answers(console) == [] and console.line == "ppl"
        await console.burst("<ctrl+u>n\nn\n")  # the second n came before its question
        assert answers(console) == ["no"] and console.line == "n"


async def test_a_step_answered_elsewhere_does_not_take_this_line():
    async with a_fire() as (room, console):
        other = await room.open(room.desk("desk 2", "CD"))
        room.at("17:00")
        assert other.heard() == [] and not other.modal
        await console.type("ugi")
        await other.do("<f3>ppl")
        room.at()
        await console.type("\n")
        assert answers(console) == ["PPL"] and console.line == "ugi"


async def test_commands_and_a_bare_enter_are_never_answers():
    async with a_fire() as (room, console):
        room.at("17:00")
        await console.do("n", "", "", "Rescue 50 is available")
        await console.type("avail e55-1")
        console.sees("Enter runs a command: #1 · Engine 55-1")
        await console.type("\ncancel")
        console.sees("To answer with these words, start with =")
        await console.type("\n")
        assert answers(console) == ["no"]
        await console.do("<home>=<end> the tanker")
        assert answers(console) == ["no", "cancel the tanker"]


async def test_a_wrong_answer_is_kept_and_an_option_may_be_a_verb():
    async with Room() as room:
        console = await room.open()
        await console.do("new ems 1 oak st", "disp a56-1", "o a56-1")
        room.at("17:00")
        await console.type("9\n")
        assert console.line == "9" and console.modal == "ems-check"
        await console.do("<backspace>ok")
        assert not console.desk.prompts()


async def test_a_parked_prompt_keeps_its_answers_and_returns():
    async with a_fire() as (room, console):
        room.at("17:00")
        await console.type("ppl\n<escape>")
        room.at("17:00:59")
        assert console.heard() == ["timer"] and not console.modal
        console.sees("DUE #1 20-minute notification +0:59")
        room.at("17:01:00")
        assert console.heard() == ["timer"]
        console.sees("Step 2 of 3", "✓ utilities: PPL")


async def test_snoozing_is_logged_and_is_not_for_emergencies():
    async with a_fire() as (room, console):
        room.at("17:00")
        await console.type("<f7>")
        console.heard()
        room.at("17:01:59")
        assert console.heard() == [] and not console.modal
        console.sees("notification held 0:01", "held for 2:00")
        room.at("17:02")
        assert console.modal == "duration"
        await console.type("<f8><f7>")
        console.sees("cannot be snoozed")


async def test_prompts_queue_by_urgency_and_two_escapes_park_them_all():
    async with a_fire() as (room, console):
        await console.do("working", "new ems 1 oak st", "disp a56-1", "o a56-1")
        room.at("17:00")
        order = []
        for _ in range(4):
            order.append(console.modal)
            await console.type("<f3>")
        assert order == ["ems-check", "duration", "transfer", "ems-check"]
        await console.type("<escape><escape>")
        assert not console.modal and len(console.desk.prompts()) == 3


async def test_an_emergency_from_elsewhere_waits_for_the_line_then_takes_over():
    async with a_fire() as (room, console):
        room.at("17:00")
        await console.type("pp")
        room.desk("desk 2").submit("mayday e50-1")
        assert console.heard()[-1] == "emergency" and console.modal == "duration"
        console.sees("MAYDAY +0:00 E50-1 · #1 123 Lyndon Avenue OPS 2")
        await console.do("l")
        assert console.modal == "emergency"
        await console.do("resolve out safe, per Command", "n")
        console.sees("✓ utilities: PPL")


@pytest.mark.parametrize("keys", ["", "<f1>", "<f2>ems", "<ctrl+p>x", "<ctrl+q>", "find oak\n"])
async def test_one_key_stores_a_mayday_from_anywhere(keys):
    async with a_fire() as (room, console):
        await console.type("note half" if keys[:1] in "<" else "")
        await console.type(keys)
        typed = console.line
        await console.type("<f8>" * 5)  # held down
        assert [row.type for row in room.store.rows].count("emergency-raised") == 1
        assert console.modal == "emergency" and console.line == typed
        assert [draft.summary for draft in console.session.overlays.call_drafts] == ["ems"] * (
            "ems" in keys
        )


@pytest.mark.parametrize("keys", ["a<f8>", "mayday\n"])
async def test_a_mayday_does_not_wait_for_a_sign_in(keys):
    async with Room() as room:
        console = await room.open(room.desk(operator=""), sign_in=True)
        await console.type(keys)
        assert console.modal == "emergency"
        console.sees("not signed in")


async def test_a_page_makes_way_and_leaves_the_emergency_in_sight():
    async with a_fire(size=(80, 24)) as (_, console):
        await console.do("mayday e50-1", "contacts police")
        console.sees("717-555-0101", "MAYDAY +0:00 E50-1")
        await console.type("<escape>")
        assert console.modal == "emergency"


async def test_the_open_microphone_counts_down():
    async with Room(sample("cumberland")) as room:
        console = await room.open(size=(80, 24))
        await console.do("button a173")
        room.at("16:40:03")
        console.sees("OPEN MIC", "for 7 s")
        room.at("16:40:10")
        console.lacks("OPEN MIC")
