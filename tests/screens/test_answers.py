"""An answer goes to the question that was on this screen, in the words that people use."""

from contextlib import asynccontextmanager

import pytest

from tests.screens.rig import Room

CREWS = ("a56-1", "a56-3", "a37-1")


@asynccontextmanager
async def status_checks(count=2, **options):
    """So many crews are each alone on a call, and their checks have fallen due in that order."""
    async with Room() as room:
        console = await room.open(**options)
        for minute, unit in enumerate(CREWS[:count]):
            room.at(f"16:4{minute}")
            await console.do(f"new ems {minute + 1}00 main st", f"disp {unit}", f"o {unit}")
        room.at("17:03")
        yield room, console


def still_due(console):
    return [prompt.units[0] for prompt in console.desk.prompts() if prompt.kind == "ems-check"]


@pytest.mark.parametrize("screen_has_caught_up", [True, False])
async def test_two_desks_answering_one_check_mark_nobody_else(screen_has_caught_up):
    async with status_checks() as (room, first):
        second = await room.open(room.desk("desk 2", "CD"))
        assert second.modal == "ems-check"
        await first.do("1")
        room.clock.now += 0.6
        if screen_has_caught_up:
            assert not second.modal
            second.sees("AB at desk 1 has answered")
        await second.type("1\n")
        assert still_due(second) == ["A56-3"] and second.line == "1"
        second.sees("✗ AB at desk 1 has answered EMS status check on #1")
        await second.type("\n")
        assert still_due(second) == ["A56-3"]
        await second.type("<ctrl+u>")
        room.at("17:03:03")
        assert second.modal == "ems-check"


async def test_two_desks_log_one_missed_call_once():
    async with status_checks(1) as (room, first):
        second = await room.open(room.desk("desk 2", "CD"))
        await second.type("2")
        await first.do("2")
        await second.type("\n")
        assert len(second.desk.record(1).moments["no-answer"]) == 1
        second.sees("AB at desk 1 has answered")


async def test_a_label_meant_for_a_prompt_that_has_gone_is_no_command():
    async with Room() as room:
        console = await room.open()
        await console.do("new alarm 40 elm st")
        room.at("16:41")
        await console.type("Dispatch")
        room.desk("desk 2", "CD").submit("disp #1 e50-1")
        room.at()
        await console.type("\n")
        assert list(console.desk.record(1).units) == ["E50-1"] and console.line == "Dispatch"


async def test_the_snooze_key_never_silences_the_next_prompt():
    async with status_checks() as (room, console):
        room.desk("desk 2", "CD").submit("ok a56-1")
        room.at()
        await console.type("<f7>")
        assert [prompt.held_until for prompt in console.desk.prompts()] == [None]


@pytest.mark.parametrize(
    ("words", "fact"),
    [
        *((words, "ok") for words in ("They are OK", "affirmative", "10-4", "copy", "ok")),
        *((words, "no-answer") for words in ("No answer", "negative", "no contact")),
        ("answer ems-check status=They are OK", "ok"),
        ("answer ems-check status=negative", "no-answer"),
        ("ok, and no more checks", "waived"),
        ("ok no more checks", "waived"),
    ],
)
async def test_a_prompt_takes_its_labels_and_radio_english(words, fact):
    async with status_checks(1) as (_, console):
        await console.do(words)
        assert console.desk.record(1).units["A56-1"].holds(fact)


@pytest.mark.parametrize("words", ["10-4", "affirmative", "negative"])
async def test_radio_english_never_decides_an_emergency_button(words):
    async with Room() as room:
        console = await room.open()
        await console.do("button e50-1")
        await console.type(f"{words}\n")
        assert console.line == words and console.desk.prompts()[0].current.key == "call"


async def test_copy_is_nobody_to_phone_and_a_comment_can_be_an_answer():
    async with Room() as room:
        console = await room.open()
        await console.do("new struct 123 lyndon ave", "disp e50-1 e53-1", "o e50-1", "r e53-1")
        await console.do("cmd e50-1")
        room.at("17:00")
        await console.type("copy\n")
        console.sees("'copy' is nobody to phone")
        await console.do("<ctrl+u>negative", "e53-1 os", "Engine 53-1 needs relief soon")
        record = console.desk.record(1)
        assert list(record.tasks) == ["resources"] and record.units["E53-1"].status == "on-scene"
        console.sees("✓ resources: Engine 53-1 needs relief soon")


@pytest.mark.parametrize("size", [(80, 24), (200, 50)])
async def test_prompts_of_one_kind_are_one_list(size):
    async with status_checks(3, size=size) as (_, console):
        console.sees("EMS status check · 3 due", "▶ A56-1 #1 EMS 100 Main", "A37-1 #3 EMS 300 Main")
        await console.type("<down>")
        console.sees("▶ A56-3 #2", "Say “Ambulance 56-3 from")
        await console.do("1")
        assert still_due(console) == ["A56-1", "A37-1"]
        await console.type("<escape>")
        assert not console.modal
        await console.do("<f3>1", "1")
        assert not still_due(console)


async def test_a_long_list_counts_what_it_cannot_show():
    async with Room() as room:
        console = await room.open(size=(80, 24))
        for house in range(12):
            await console.do(f"new alarm {house + 1}00 main st")
        await console.do("new arrest 40 elm st")
        room.at("16:41:30")
        console.sees("Not dispatched · 13 due", "▶ #13 ARREST 40 Elm Street", " below")
        await console.do("y")
        assert console.desk.record(13).units
        await console.type("<up>")
        console.sees("▶ #12 ALARM", " above")


@pytest.mark.parametrize("size", [(80, 24), (200, 50)])
async def test_a_one_line_step_gets_a_small_modal(size):
    async with Room() as room:
        console = await room.open(size=size)
        await console.do("remind 1 call the chief")
        room.at("16:41")
        console.sees("call the chief")
        assert console.app.desk_screen.prompt_modal.region.height <= 6
