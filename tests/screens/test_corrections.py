"""Offers, late entries and undo say truly what they do, and to which call."""

import pytest

from console.desk.json_lines import board_json
from tests.screens.rig import Room
from tests.screens.test_mayday import a_fire, two_fires


async def test_no_call_is_offered_while_the_prompt_and_the_selection_differ():
    async with two_fires() as (_, console):
        await console.do("mayday e53-1", "#2")
        await console.type("e27-1 r\n<f4>")
        assert console.desk.board.record_of("E27-1") is None


async def test_no_call_is_offered_when_the_words_name_another():
    async with two_fires() as (_, console):
        await console.type("<escape>e27-1 on scene elm st\n<f4>")
        assert console.desk.board.record_of("E27-1") is None


@pytest.mark.parametrize(
    ("line", "kept"),
    [("e27-1 r", ""), ("e27-1 on scene elm st", "elm st"), ("resp e27-1 4", "with 4")],
)
async def test_the_only_call_in_question_is_offered_with_all_the_words(line, kept):
    async with two_fires() as (_, console):
        await console.type(f"<escape>#3\n{line}\n<f4>")
        record = console.desk.board.record_of("E27-1")
        assert record.id == 3 and kept in " ".join(note.text for note in record.notes)


async def test_a_late_arrival_warns_that_the_unit_is_still_released():
    async with a_fire() as (room, console):
        await console.do("disp #1 e55-1")
        room.at("16:43")
        await console.do("release e55-1", "e55-1 os @16:42")
        assert console.session.feedback.echo.warns
        console.sees("Engine 55-1 is STILL RELEASED from #1")


@pytest.mark.parametrize("broken", ["submit", "tick"])
async def test_escape_dismisses_a_fault_until_the_next(broken, monkeypatch):
    async with Room() as room:
        console = await room.open()
        for minute in ("16:41", "16:42"):
            with monkeypatch.context() as patch:
                patch.setattr(console.desk, broken, lambda *_, **__: 1 / 0)
                await console.type("notice 2h a road is closed\n<ctrl+u>")
                room.at(minute)
            console.sees("The program had a fault")
            await console.type("<escape>")
            console.lacks("The program had a fault")


async def test_undo_says_which_answer_it_took_back():
    async with a_fire() as (_, console):
        await console.do("mayday e53-1", "over", "undo")
        console.sees("Undone: the answer 'Command says it is over' to 'This stays up until")


async def test_a_duplicate_says_to_type_the_merge_and_the_board_says_where_it_went():
    async with a_fire() as (_, console):
        await console.do("new struct 123 lyndon ave")
        console.sees("Type `merge #3 #1` to join them.")
        await console.do("merge #3 #1")
        calls = board_json(console.desk)["incidents"]
        assert [call["merged_into"] for call in calls] == [None, None, 1]
        assert calls[2]["status"] == "closed"
