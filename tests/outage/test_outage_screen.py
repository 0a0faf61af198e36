"""The console while its store is lost, and as it returns."""

from contextlib import asynccontextmanager

import pytest

from tests.screens.rig import Room
from tests.support import FailingStore


@asynccontextmanager
async def an_outage(size=(80, 24)):
    """A fire with a crew on scene, and then a store that has failed unnoticed."""
    async with Room(store=FailingStore()) as room:
        console = await room.open(room.holding_desk(), size)
        await console.do("new STRUCT 123 Lyndon Ave", "disp #1 E50-1", "onscene E50-1")
        await console.type("<escape><escape>")
        console.heard()
        room.store.failing = True
        yield room, console


def store_returns(room):
    room.store.failing = False
    room.clock.now += 2
    room.at()


async def test_a_lost_store_is_said_in_large_letters_and_loses_nothing():
    async with an_outage() as (room, console):
        await console.do("note kept")
        console.sees("█▄ █ ▄▀▀▄ ▀▀█▀▀", "The disk is full.", "NOT LIVE · 1 NOT STORED")
        console.sees("NOT YET STORED: Comment", "NOT YET STORED │")
        room.at("17:00:05")
        assert console.heard() == ["timer"]
        await console.type("<f8>")
        assert (console.heard(), console.modal) == (["emergency"], "emergency")
        await console.type("<ctrl+q>")
        console.sees("2 commands are NOT YET STORED")
        console.lacks("Everything is stored")
        await console.type("n\n")
        room.store.failing = False
        room.at("17:00:30")
        console.lacks("NOT LIVE", "STORED")
        console.sees("● live", "MAYDAY +0:25", "2 held commands stored")
        assert console.desk.record(1).comments.count("kept") == 1


@pytest.mark.parametrize(
    ("keys", "count"),
    [
        ("<f8>", 1),
        ("<f8><escape><f8>", 2),
        ("mayday e50-1\n", 1),
        ("engine 50-1 mayday mayday mayday\n", 1),
        ("button e50-1\n", 1),
    ],
)
async def test_each_way_of_raising_an_emergency_sounds_and_opens_its_checklist(keys, count):
    async with an_outage() as (room, console):
        await console.type(keys)
        assert "emergency" in console.heard()
        assert console.modal == "emergency"
        store_returns(room)
        assert console.modal == "emergency"
        assert len(room.desk().record(1).emergencies) == count


async def test_an_answer_that_is_half_typed_as_the_store_returns_still_answers_its_prompt():
    async with an_outage() as (room, console):
        await console.type("mayday e50-1\nsecond fl")
        store_returns(room)
        await console.type("oor\n")
        events = [entry.event for entry in room.desk().record(1).entries]
        assert [e.value for e in events if e.type == "step-answered"] == ["second floor"]


async def test_the_selection_and_a_half_typed_line_follow_a_call_to_its_real_number():
    async with an_outage((120, 35)) as (room, console):
        await console.do("new FALL 40 Elm St", "#1", "#t1")
        console.sees("#T1 is selected")
        await console.type("note side d")
        console.lacks("80000000")
        room.store.failing = False
        assert room.desk("desk 2", "CD").submit("new EMS 500 Market St").incident == 2
        store_returns(room)
        console.sees("#T1 is now #3")
        await console.do("oor")
        assert console.session.selection.number == 3
        assert room.desk().record(3).comments[-1] == "side door"


async def test_the_center_cannot_be_changed_without_the_store():
    async with an_outage() as (_, console):
        desk = console.desk
        result = desk.keeper.put_in_force(desk.center, desk.actor, replacing=0)
        assert (result.message, desk.held_count) == ("NOT STORED: The disk is full.", 0)


async def test_a_held_dispatch_shows_its_words_to_read_on_the_smallest_screen():
    async with an_outage() as (_, console):
        await console.do("new FALL 40 Elm St", "disp")
        console.sees("READ ALOUD", "NOT LIVE. Work on.")
