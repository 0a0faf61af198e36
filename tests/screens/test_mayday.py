"""A Mayday is one screen, filled in any order by one position while the others watch."""

from contextlib import asynccontextmanager

import pytest

from tests.screens.rig import Room

LUNAR = ("location", "name", "assignment", "resources")


@asynccontextmanager
async def a_fire(**options):
    async with Room() as room:
        console = await room.open(**options)
        await console.do("new struct 123 lyndon ave", "disp e50-1 e53-1", "o e50-1 e53-1")
        await console.do("cmd e50-1", "new ems 310 main st", "disp a56-1")
        yield room, console


@asynccontextmanager
async def two_fires(**options):
    """#1 and #3 are the fires. The medical call, #2, is selected."""
    async with a_fire(**options) as (room, console):
        await console.do("new struct 40 elm st", "disp e55-1 tk55", "o e55-1 tk55", "#2")
        yield room, console


def answers(console):
    [prompt] = [each for each in console.desk.prompts() if each.kind == "emergency"]
    return {step.key: step.answer for step in prompt.steps if step.answer is not None}


def lunar(console):
    return [answers(console).get(key) for key in LUNAR]


@pytest.mark.parametrize("size", [(80, 24), (120, 35), (200, 50)])
async def test_all_of_lunar_and_the_words_to_say_are_on_one_screen(size):
    async with a_fire(size=size) as (_, console):
        await console.do("mayday e53-1")
        console.sees("L Location", "U Unit Engine 53-1", "N Name", "A Assignment", "R Resources")
        console.sees("did you copy the Mayday?", "hold your traffic")


async def test_words_that_look_like_commands_are_answers():
    async with a_fire() as (_, console):
        await console.do("mayday e53-1")
        words = ["a side 2nd floor", "Mark Smith", "working on the roof", "send RIT"]
        for field, text in zip(LUNAR, words, strict=True):
            await console.type(text)
            console.sees(f"Enter answers: {field.capitalize()}: {text}")
            await console.type("\n")
        assert lunar(console) == words


async def test_a_request_sends_nothing_unless_it_names_the_call():
    async with a_fire() as (_, console):
        await console.do("mayday e53-1", "r")
        await console.type("need a ladder")
        console.sees("no unit is sent")
        await console.do("", "send #1 truck")
        assert lunar(console)[3] == "need a ladder" and len(console.desk.record(1).units) == 3


async def test_whole_commands_still_work():
    async with a_fire() as (_, console):
        await console.do("mayday e53-1")
        await console.type("a56-1 os")
        console.sees("Enter runs a command: Ambulance 56-1 on scene, #2")
        await console.do("", "evac")
        await console.type("nwe arrest 40 elm st\n<f4>")
        assert answers(console) == {} and console.desk.record(3).kind.code == "ARREST"
        assert console.desk.record(1).holds("evacuation")
        await console.do("resolve firefighter is out, per Command")
        assert not console.desk.record(1).emergencies


async def test_fields_are_filled_in_any_order_and_can_be_corrected():
    async with a_fire() as (_, console):
        await console.do("mayday e53-1", "r: air", "name Smith", "a", "search", "n side")
        assert lunar(console) == ["n side", "Smith", "search", "air"]
        await console.do("copy", "l basement", "<up><up><up>Smyth")
        assert lunar(console) == ["basement", "Smyth", "search", "air"]
        assert answers(console)["copied"] == "done"


async def test_tab_enters_a_field_and_moves_on():
    async with a_fire() as (_, console):
        await console.do("mayday e53-1")
        await console.burst("attic\t\tvent\t")
        assert lunar(console) == ["attic", None, "vent", None]


async def test_the_steps_can_still_be_answered_in_their_order():
    async with a_fire() as (_, console):
        await console.do("<f8>e53-1", "y", "y", "attic", "Smith", "vent", "air", "1")
        assert lunar(console) == ["attic", "Smith", "vent", "air"]
        await console.do("2", "out safe, per Command")
        assert not console.desk.record(1).emergencies


async def test_the_typed_forms_fill_the_same_fields():
    async with a_fire() as (_, console):
        await console.do("mayday e53-1")
        prompt = console.desk.prompts()[0].id
        await console.do(f"step {prompt} name=Smith", "answer emergency #1 location=attic")
        console.sees("Location attic", "Name Smith")
        await console.do("over", "found, per Command")
        assert not console.desk.record(1).emergencies


async def test_another_desks_typing_never_becomes_lunar():
    async with a_fire() as (room, first):
        second = await room.open(room.desk("desk 2", "CD"))
        await first.do("mayday e53-1")
        second.sees("AB at desk 1 is working this")
        await second.type("nwe arrest 40 elm st\n<f4>a56-1 os\n")
        await second.type("pt is 67 yom not breathing\n")
        assert answers(second) == {}
        await second.do("<home>note ")
        assert second.desk.record(3).comments == ["pt is 67 yom not breathing"]
        assert second.desk.board.status_of("A56-1").status == "on-scene"
        await first.do("attic")
        second.sees("Location attic")


async def test_one_key_takes_it_and_the_first_desk_then_watches():
    async with a_fire() as (room, first):
        second = await room.open(room.desk("desk 2", "CD"))
        await first.do("mayday e53-1")
        await first.type("attic")
        room.at()
        await second.do("<ctrl+g>")
        await first.type("\n")
        first.sees("CD at desk 2 has taken MAYDAY on #1", "> attic")
        await second.do("basement")
        assert lunar(second)[0] == "basement"


@pytest.mark.parametrize("line", ["mayday e53-1", "mayday", "button 9999"])
async def test_one_from_a_script_goes_to_the_first_desk_to_take_it(line):
    async with two_fires() as (room, first):
        second = await room.open(room.desk("desk 2", "CD"))
        assert room.desk("send", "").submit(line).ok
        for console in (first, second):
            console.sees("NOBODY IS WORKING THIS")
        await second.type("<ctrl+g>")
        await first.type("<ctrl+g>")
        first.sees("CD at desk 2 has just taken it", "CD at desk 2 is working this")
        second.lacks("WORKING THIS", "is working this")


async def test_a_watching_desk_still_gets_its_own_prompts():
    async with a_fire() as (room, first):
        second = await room.open(room.desk("desk 2", "CD"))
        await second.do("new alarm 40 elm st")
        await first.do("mayday e53-1")
        assert second.modal == "emergency"
        room.at("16:41")
        assert second.modal == "undispatched" and first.modal == "emergency"


@pytest.mark.parametrize("size", [(80, 24), (200, 50)])
@pytest.mark.parametrize("choice", ["3", "#3", "tk55", "Truck 55"])
async def test_with_two_fires_both_are_offered_and_the_chosen_one_is_evacuated(choice, size):
    async with two_fires(size=size) as (_, console):
        await console.type("<f8>")
        console.sees(
            "1 STRUCT 123 Lyndon Avenue: E50-1 E53-1", "3 STRUCT 40 Elm Street: E55-1 TK55"
        )
        console.sees("L Location", "R Resources")
        await console.do("attic", "y", choice, "evac per command")
        evacuated = [
            each.id for each in console.desk.state.open_incidents() if each.holds("evacuation")
        ]
        assert evacuated == [3] and console.desk.record(3).emergencies
        assert lunar(console)[0] == "attic" and answers(console)["copied"] == "done"


async def test_no_fire_is_evacuated_on_a_guess():
    async with two_fires() as (_, console):
        await console.type("#1\n<f8>evac per command\n")
        console.sees("Which call:")
        await console.type("<f4>")
        assert not any(each.holds("evacuation") for each in console.desk.state.open_incidents())


async def test_an_ending_is_announced_by_the_hint_and_can_be_taken_back():
    async with a_fire() as (_, console):
        await console.do("mayday e53-1", "over")
        await console.type("out safe")
        console.sees("ENDS THE EMERGENCY: out safe")
        await console.type("<ctrl+u>continuing\nstill searching\n")
        assert console.desk.record(1).emergencies


@pytest.mark.parametrize("height", [8, 10, 12])
async def test_little_room_still_holds_the_fires_lunar_and_the_words_to_say(height):
    async with two_fires() as (_, console):
        await console.type("<f8>")
        modal = console.app.desk_screen.prompt_modal
        lines = modal.draw(modal.model, 76, height).lines
        text = " ".join(span.text for line in lines for span in line)
        assert len(lines) <= height
        for words in (
            "E53-1",
            "TK55",
            "Location",
            "Resources",
            "did you copy",
            "hold your traffic",
        ):
            assert words in text
