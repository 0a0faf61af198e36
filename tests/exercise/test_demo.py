"""The demo, as a newcomer meets it."""

import pytest

from console.desk.timed_script import VirtualClock
from console.exercise.demo import Demo
from console.profiles import profile_names
from tests.screens.rig import Room, sample

NOON = 1_781_107_200


@pytest.mark.parametrize("hour", range(0, 24, 5))
@pytest.mark.parametrize("profile", profile_names())
async def test_the_coach_is_right_and_a_checklist_comes_within_half_a_minute(profile, hour):
    wall = VirtualClock(0)
    demo = Demo(sample(profile), NOON + hour * 3600, wall=wall)

    def wait(seconds):
        for _ in range(seconds):
            wall.now += 1
            demo.advance()

    async with Room() as room:
        console = await room.open(demo.desk, director=demo)
        wait(3)
        console.sees("EXERCISE", "disp #5")
        await console.do("disp #5")
        wait(27)
        assert {"duration", "work-timer"} & {prompt.kind for prompt in demo.desk.prompts()}
        assert console.modal
        wait(180)
        assert "responding" in demo.desk.record(5).moments
