"""The trainer's controls, on the console and from a second terminal."""

from console.exercise.trainer_mailbox import TrainerMailbox
from screens.trainer import TrainerApp
from tests.exercise.table import Table
from tests.screens.compositor import screen_text
from tests.screens.rig import Room


def test_pause_speed_and_jump_move_the_one_clock():
    table = Table()
    table.wait(5)
    assert table.elapsed_s == 0 and "F9 STARTS" in table.exercise.banner
    table.do("pause")
    table.wait(5)
    assert (table.elapsed_s, table.heard()) == (5, [])
    table.do("jump")
    assert (round(table.elapsed_s), table.heard()) == (10, ["I fell at 61 Orchard Lane."])
    table.do("speed 60")
    table.wait(2)
    assert round(table.elapsed_s) == 130
    assert "from 1 to 60" in table.exercise.command("speed 61").message


def test_timers_fall_at_the_same_times_at_any_speed():
    def raised(speed):
        table = Table()
        table.take_the_call()
        table.do(f"speed {speed}", "pause")
        table.wait(900 // speed)
        return [
            (r.at, r.data)
            for r in table.exercise.simulation.store.rows
            if r.type == "prompt-raised"
        ]

    assert raised(1) == raised(60) and len(raised(60)) >= 2


def test_a_rewind_takes_back_the_mistake_and_keeps_the_attempt():
    table = Table()
    table.take_the_call("a56-1")
    table.do("pause")
    table.wait(30)
    table.do("cancel #1 by mistake", "rewind 0:10")
    assert table.exercise.desk.board.status_of("A56-1").status == "dispatched"
    assert table.exercise.paused and round(table.elapsed_s) == 30
    assert table.finish_well().score == 100
    [attempt] = table.exercise.run.attempts
    assert [move.text for move in attempt.moves] == ["cancel #1 by mistake"]
    table.do("restart")
    assert table.elapsed_s == 0 and table.exercise.desk.record(1) is None


def test_injects_on_a_key_and_made_up_are_owed_like_any_other():
    table = Table()
    table.take_the_call("a56-1")
    assert "trouble" in table.do("trainer").page.as_text()
    table.do("inject", "inject mayday E50-1")
    owed = {duty.line for duty in table.exercise.simulation.owed()}
    assert {"button A56-1", "mayday E50-1"} <= owed
    assert not table.exercise.command("inject onscene E99-9").ok
    assert table.finish_well().score == 100


async def test_the_controls_work_under_a_modal_and_every_screen_says_exercise():
    table = Table()
    async with Room() as room:
        console = await room.open(table.exercise.desk, (80, 24), director=table.exercise)
        await console.type("<f9><f11>")
        console.sees("EXERCISE", "I fell at 61 Orchard Lane.")
        await console.type("new fall 61 orchard lane\n<f8>half a wo<f9>")
        assert console.modal == "emergency" and console.line == "half a wo"
        console.sees("EXERCISE", "PAUSED")
        await console.type("<ctrl+u>rewind 0:05\n")
        assert not console.modal and console.desk.record(1) is None
        await console.type("<f12>")
        console.sees("EXERCISE: trainer's view", "Coming")


async def test_no_page_hides_a_call():
    table = Table(briefed=False)
    async with Room() as room:
        console = await room.open(table.exercise.desk, director=table.exercise)
        console.sees("Answer the phone.")
        await console.type("<f9>")
        console.lacks("Answer the phone.")
        await console.type("<f1>")
        table.wait(10)
        console.sees("A call from start to finish", "PHONE I fell at 61 Orchard Lane.")


async def test_a_test_hides_the_prompts_and_refuses_to_jump():
    table = Table(prompts_hidden=True)
    async with Room() as room:
        console = await room.open(table.exercise.desk, director=table.exercise)
        await console.type("<f9>")
        table.wait(10)
        await console.do("new fall 61 orchard lane", "disp")
        table.do("speed 60")
        table.wait(9)
        assert console.desk.prompts() and not console.modal
        await console.type("<f11>")
        console.sees("A test has no jumps")


async def test_a_second_terminal_steers_the_run_and_its_notes_stay_private(tmp_path):
    table, path = Table(), tmp_path / "run.json"
    table.exercise.keep_in(path)
    table.take_the_call("a56-1")
    table.wait(1)
    app = TrainerApp(TrainerMailbox(path))
    async with app.run_test(size=(100, 30)) as pilot:
        await pilot.press("f12", *"aside calm", "enter")
        table.wait(1)
        app.paint()
        screen = screen_text(app)
    assert "button A56-1" in screen and "calm" in screen and "for the trainer only" in screen
    assert "emergency button from Ambulance 56-1" in table.heard()[-1]
    assert "calm" not in table.do("debrief").page.as_text()
    table.exercise.close()
    assert [file.name for file in tmp_path.iterdir()] == ["run.json"]
