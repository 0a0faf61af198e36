"""A small scenario, on a wall clock that the test moves."""

from dataclasses import replace

from console.desk.timed_script import VirtualClock
from console.exercise.director import Exercise, new_run
from console.exercise.scenario_file import parse_scenario
from console.exercise.staging import stage_scenario
from tests.screens.rig import sample

DRILL = """\
title: Drill
center: lancaster
start: 14:00
length: 40:00
brief: Answer the phone.

[at 0:10]
call: fall
phone: I fell at 61 Orchard Lane.
expect: new FALL 61 Orchard Lane
expect: disp {call}
turnout: 1:00
travel: 3:00
stay: 5:00

[1:00 after fall arrived]
name: dog
call: fall
radio: {ambulance}: there is a loose dog here.
trainer: Does it reach the log?
expect: note {call} loose dog
never: avail {ambulance}
source: Local order 7

[on key]
name: trouble
call: fall
radio: The console shows an emergency button from {ambulance}.
answers: button.call=accidental
expect: button {ambulance}
"""


class Table:
    def __init__(self, text=DRILL, briefed=True, **staging):
        scenario, self.wall = parse_scenario(text, "drill", "drill.txt"), VirtualClock(0)
        stage = replace(stage_scenario(scenario, sample(scenario.center), "drill.txt"), **staging)
        self.exercise = Exercise(stage, new_run(stage, scenario.center), self.wall)
        if briefed:
            self.exercise.advance()

    @property
    def elapsed_s(self):
        return self.exercise.simulation.now - self.exercise.staged.start

    @property
    def sheet(self):
        return self.exercise.current_run().sheet

    def wait(self, seconds):
        for _ in range(seconds):
            self.wall.now += 1
            self.exercise.advance()

    def do(self, *lines):
        for line in lines:
            result = self.exercise.command(line) or self.exercise.desk.submit(
                line, self.exercise.actor
            )
            assert result.ok, f"{line}: {result.message}"
        return result

    def take_the_call(self, units=""):
        self.do("jump", "new fall 61 orchard lane", f"disp #1 {units}")

    def heard(self):
        return [heard.text for heard in self.exercise.heard]

    def finish_well(self):
        self.exercise.let_model_play()
        return self.exercise.play_out().sheet
