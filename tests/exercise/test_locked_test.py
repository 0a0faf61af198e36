"""A test keeps the trainer's controls from the trainee, and records each pause."""

from console.exercise.review.debrief import debrief_page
from console.exercise.trainer_mailbox import TrainerMailbox
from tests.exercise.story import STORY
from tests.exercise.table import Table
from tests.screens.rig import Room


async def test_f12_shows_nothing_in_a_test():
    table = Table(prompts_hidden=True)
    async with Room() as room:
        console = await room.open(table.exercise.desk, director=table.exercise)
        console.lacks("F12")
        await console.type("<f12>")
        console.sees("`trainer` is locked in a test")
        console.lacks("Orchard Lane", "Does it reach the log?")


def test_only_the_trainers_terminal_steers_a_test(tmp_path):
    table = Table(STORY, prompts_hidden=True)
    table.exercise.keep_in(tmp_path / "run.json")
    for line in ("rewind", "restart", "inject skip", "debrief", "aside x", "save x", "captions"):
        assert "locked in a test" in table.exercise.command(line).message
    table.wait(1)
    mailbox = TrainerMailbox(tmp_path / "run.json")
    order = mailbox.send("inject fall")
    table.wait(1)
    assert mailbox.answer_to(order).ok and table.heard() == ["I fell and I cannot get up."]


def test_pauses_are_recorded_with_what_was_entered_in_them():
    table = Table(STORY, prompts_hidden=True, trainee="Trainee A")
    table.do("pause")
    table.wait(12)
    table.do("pause", "new fall 61 orchard lane")
    table.wait(75)
    table.do("pause")
    table.wait(1)
    table.exercise.close()
    debrief = debrief_page(table.exercise.current_run()).as_text()
    assert "14:00:12  1:15    Trainee A, with 1 command entered meanwhile" in debrief
    assert "14:00:13  closed  Trainee A" in debrief and "2 pauses" in debrief


def test_nothing_can_be_entered_once_the_debrief_has_been_shown():
    table = Table(STORY, prompts_hidden=True)
    table.do("speed 60", "pause")
    table.wait(6)
    assert "Never entered" in table.do("debrief").page.as_text()
    late = table.exercise.desk.submit("new fall 61 orchard lane", table.exercise.actor)
    assert "The exercise is over" in late.message and table.sheet.score == 0
    assert table.do("calls").page
