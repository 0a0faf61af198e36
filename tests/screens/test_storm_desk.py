"""A storm at the console: the selection, the Mayday's calls, and the list of alerts."""

import pytest

from tests.screens.rig import Room


async def test_a_mayday_lists_a_fire_that_nobody_has_reached_first():
    async with Room() as room:
        console = await room.open(size=(80, 24))
        for number, unit in enumerate(["a56-1", "a37-1", "a82-1"], start=1):
            await console.do(f"new fall {number}00 oak st", f"disp {unit}", f"o {unit}")
        await console.do("new struct 123 lyndon ave", "disp e50-1")
        await console.type("<f8>")
        console.sees("STRUCT 123 Lyndon Avenue: E50-1")
        await console.do("4")
        assert console.desk.record(4).emergencies


async def test_an_action_is_not_taken_for_the_maydays_location():
    async with Room() as room:
        console = await room.open()
        await console.do("new struct 123 lyndon ave", "disp e50-1", "o e50-1", "mayday e50-1")
        await console.do("theme no-colour", "help needed on side C")
        answers = {step.key: step.answer for step in console.session.queue.shown.steps}
        assert answers["location"] == "help needed on side C"


async def test_disp_goes_to_the_worst_call_that_was_picked_under_anothers_prompt():
    async with Room() as room:
        console = await room.open()
        await console.do("new struct 123 lyndon ave", "disp", "r e50-1", "new fall 900 oak st")
        room.at("16:41:05")
        assert console.modal == "undispatched"
        room.desk("desk 2", "CD").submit("new als 40 elm st")
        console.pulse()
        await console.type("<ctrl+up>disp\n")
        assert console.desk.record(3).units and not console.desk.record(2).units


async def test_the_list_of_alerts_has_a_waiting_call_that_was_read():
    async with Room() as room:
        console = await room.open()
        await console.do("new als 40 elm st")
        await console.type("<ctrl+n>")
        console.sees("WAITING")


@pytest.mark.parametrize("width", [80, 90])
async def test_a_row_with_long_needs_still_counts_its_units(width):
    async with Room() as room:
        console = await room.open(size=(width, 24))
        await console.do("new arrest 900 oak st", "disp e50-1", "need medic", "need ambulance")
        row = next(row for row in console.rows if "▶#1" in row)
        assert "+1" in row or "E50-1" in row or "1 unit" in row


async def test_the_form_shows_a_caution_that_was_added_at_the_desk():
    async with Room() as room:
        console = await room.open()
        await console.do("new fall 900 oak st", "caution dog in the yard", "cancel by the caller")
        await console.do("new tree 40 elm st")
        await console.type("<f2>fall\t900 oak st\t")
        console.sees("dog in the yard")


async def test_the_bar_does_not_repeat_the_prompts_that_the_modal_lists():
    async with Room() as room:
        console = await room.open()
        await console.do("new fall 900 oak st", "new alarm 40 elm st")
        room.at("16:41:05")
        assert console.modal == "undispatched" and len(console.session.queue.listed) == 2
        console.lacks("DUE #")


async def test_quitting_names_an_open_emergency():
    async with Room() as room:
        console = await room.open()
        await console.do("new struct 123 lyndon ave", "disp e50-1", "o e50-1")
        await console.type("<f8><ctrl+q>")
        console.sees("AN EMERGENCY IS OPEN: #1.")
