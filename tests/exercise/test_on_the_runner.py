"""An exercise that is made on one thread and directed on the runner's."""

from console.exercise.saved_run import load_run
from console.service.runner import Runner
from tests.exercise.table import Table


def test_an_exercise_is_played_rewound_and_saved_off_the_main_thread(tmp_path):
    table = Table()
    table.exercise.keep_in(tmp_path / "run.json")
    with Runner(table.exercise.desk, director=table.exercise) as runner:
        runner.call(table.take_the_call).result()
        runner.call(lambda: table.do("restart")).result()
        assert runner.call(table.finish_well).result().score == 100
        assert runner.call(runner.banners).result() == []
    table.exercise.close()
    saved = load_run(tmp_path / "run.json")
    assert (saved.sheet.score, len(saved.attempts)) == (100, 1)


def test_every_control_that_is_listed_is_carried_out():
    exercise = Table().exercise
    assert all(exercise.command(control.command) for control in exercise.controls)
