"""A line or a key acts on the call that was in view, and a drastic one takes a second key."""

from contextlib import asynccontextmanager

import pytest

from screens.session.hint import HintTone
from screens.session.proposal import is_safe_to_offer
from screens.session.settings import ScreenSettings
from tests.screens.rig import Room


@asynccontextmanager
async def a_fire_and_a_patient(**options):
    """Crews are at #1, a fire. #2, a medical call, is selected."""
    async with Room() as room:
        console = await room.open(**options)
        await console.do("new struct 123 lyndon ave", "disp e50-1 e53-1", "o e50-1 e53-1")
        await console.do("new ems 310 main st", "disp a56-1")
        yield room, console


def stored(room):
    return [row.command for row in room.store.rows if row.command]


async def test_a_command_never_moves_the_selection():
    async with a_fire_and_a_patient() as (_, console):
        await console.do("note #1 rear door", "mayday e50-1", "resolve out, per Command", "n")
        await console.do("note awake")
        assert console.session.selection.number == 2
        assert console.desk.record(2).comments == ["awake"]


async def test_a_line_is_for_the_call_that_was_selected_when_it_was_begun():
    async with a_fire_and_a_patient() as (_, console):
        await console.type("note awake<pageup><pagedown><pagedown><pageup><pageup>")
        await console.type("<pagedown>" * (console.session.selection.number == 2))
        assert console.session.selection.number == 1
        console.sees("#2 EMS 310 Main Street > note awake")
        await console.type("\n")
        assert console.desk.record(2).comments == ["awake"]


@pytest.mark.parametrize("size", [(80, 24), (200, 50)])
async def test_the_line_its_preview_and_its_echo_name_the_call(size):
    async with a_fire_and_a_patient(size=size) as (_, console):
        console.sees("#2 EMS 310 Main Street >")
        await console.type("avail e53-1")
        console.sees("#1 STRUCT 123 Lyndon Avenue > avail e53-1", "Enter: #1 · Engine 53-1 is")
        await console.type("\n")
        console.sees("✓ #1 · Engine 53-1 is available")
        await console.type("cancel false alarm")
        console.sees("Enter: #2 is cancelled")


async def test_what_a_prompt_calls_for_goes_to_its_call():
    async with a_fire_and_a_patient() as (room, console):
        await console.do("new alarm 40 elm st", "#2")
        room.at("16:41")
        assert console.modal == "undispatched"
        console.sees("#3 ALARM 40 Elm Street >")
        await console.do("disp")
        assert console.desk.record(3).units and list(console.desk.record(2).units) == ["A56-1"]


async def test_a_prompt_that_opens_later_does_not_take_the_line():
    async with a_fire_and_a_patient() as (room, console):
        await console.do("new alarm 40 elm st", "#2")
        await console.type("disp a56-3")
        room.at("16:41")
        await console.do("<f3>")
        assert "A56-3" in console.desk.record(2).units


async def test_a_call_just_entered_gets_its_own_dispatch():
    async with a_fire_and_a_patient() as (room, console):
        await console.do("new alarm 40 elm st")
        room.at("16:41")
        await console.do("new arrest 500 market st", "disp")
        assert console.desk.record(4).units and not console.desk.record(3).units


@pytest.mark.parametrize("line", ["new ems 1 nowhere lane", "a56-1 delayed by train"])
async def test_a_warning_has_no_green_tick(line):
    async with a_fire_and_a_patient() as (_, console):
        await console.type(line)
        assert console.session.hint.tone == HintTone.WARN
        await console.type("\n")
        echo = console.text_of(console.app.desk_screen.echo_bar)
        assert echo.startswith(" ! ") and "✓" not in echo


@pytest.mark.parametrize("size", [(80, 24), (200, 50)])
async def test_a_drastic_line_takes_a_second_and_different_key(size):
    async with a_fire_and_a_patient(size=size) as (room, console):
        await console.type("cancel #1 false alarm")
        console.sees("Enter asks first: CANCEL #1")
        await console.type("\n\n\n")
        console.sees("? CANCEL #1, Structure fire at 123 Lyndon Avenue", "Ctrl+G does it")
        assert console.desk.record(1).units
        await console.type("<ctrl+g>")
        assert console.desk.record(1).closed and console.line == ""
        assert stored(room)[-1] == "cancel #1 false alarm"


@pytest.mark.parametrize("keys", ["<f4>", "<escape>", "<pagedown>", "<left>", "y\n", "<f1>"])
async def test_any_other_key_drops_the_question_and_keeps_the_line(keys):
    async with a_fire_and_a_patient() as (_, console):
        await console.type(f"allavail #1\n{keys}<ctrl+g>")
        assert len(console.desk.record(1).units) == 2
        console.sees("allavail #1")
        console.lacks("Ctrl+G does it")


async def test_typing_on_past_the_question_loses_neither_line():
    async with a_fire_and_a_patient() as (room, console):
        await console.burst("allavail #1\nr a56-1\n")
        assert stored(room)[-1] == "r a56-1" and console.desk.record(1).units
        console.sees("allavail #1 (Not confirmed")


async def test_the_second_key_counts_only_once_the_question_was_painted():
    async with a_fire_and_a_patient() as (_, console):
        await console.burst("allavail #1\n<ctrl+g>")
        assert console.desk.record(1).units
        console.sees("Ctrl+G does it")


async def test_it_is_asked_afresh_if_the_call_has_changed():
    async with a_fire_and_a_patient() as (room, console):
        await console.type("allavail #1\n")
        assert room.desk("desk 2").submit("onscene tk55 #1").ok
        await console.type("<ctrl+g>")
        console.sees("Truck 55 on scene", "since you were asked")
        assert len(console.desk.record(1).units) == 3
        room.at("16:40:05")
        await console.type("<ctrl+g>")
        assert not console.desk.record(1).units and console.line == ""


async def test_an_offer_is_for_the_call_that_it_was_made_on():
    async with a_fire_and_a_patient() as (_, console):
        await console.type("noet awake\n<pageup><pageup>")
        await console.type("<pagedown>" * (console.session.selection.number == 2) + "<f4>")
        assert console.desk.record(2).comments == ["awake"]


@pytest.mark.parametrize("reason", ["changed", "old", "edited"])
async def test_a_stale_offer_is_never_run(reason):
    async with a_fire_and_a_patient() as (room, console):
        await console.type("onscen a56-1\n")
        if reason == "changed":
            room.desk("desk 2").submit("note #2 stage for police")
        room.at("16:43" if reason == "old" else "")
        await console.type("<backspace>2<f4>" if reason == "edited" else "<f4>")
        console.sees("Nothing is on offer")
        assert console.desk.board.status_of("A56-1").status == "dispatched"


async def test_an_offer_is_never_more_drastic_than_the_line():
    async with a_fire_and_a_patient() as (room, console):
        assert not is_safe_to_offer(console.desk, "merge #2 #1", "new ems 1 oak st")
        assert is_safe_to_offer(console.desk, "avail e50-1 @3:00 anyway", "a e50-1 @3:00")
        await console.type("new struct 123 lyndon ave\n<f4>")
        assert not any(line.startswith("merge") for line in stored(room))


async def test_help_lists_the_facts_that_mark_takes():
    async with Room() as room:
        console = await room.open(size=(200, 50))
        await console.do("help mark")
        console.sees("The facts that `mark` records", "mark complex")


def test_the_second_key_is_never_one_that_a_center_has_given_to_an_action():
    assert ScreenSettings("", {"ctrl+g": "mayday"}).go_ahead_key == "ctrl+x"


async def test_a_unit_with_no_crew_is_replaced_only_by_the_typed_word():
    async with Room() as room:
        console = await room.open()
        await console.do("new struct 123 lyndon ave", "disp")
        await console.type("e53-1 no crew\n")
        console.sees("type `replace E53-1`")
        await console.type("<f4>")
        assert "E53-1" in console.desk.record(1).units
