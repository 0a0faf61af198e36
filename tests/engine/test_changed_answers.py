"""A stored answer never changes without the echo saying so."""

import pytest

from tests.support import Shift


@pytest.fixture
def step():
    """Returns a function that answers steps of a fire's second duration mark."""
    shift = Shift()
    shift.do("new STRUCT 12 Oak St box=50", "disp #1 E50-1", "onscene E50-1")
    shift.clock.now += 41 * 60
    shift.desk.tick()
    prompt = shift.prompt("duration")
    return lambda answers: shift.desk.submit(f"step {prompt.id} {answers}")


@pytest.mark.parametrize(
    ("first", "follow_up", "name"),
    [("red-cross", "adults=2", "Red cross"), ("fire-marshal", "remind-command=y", "Fire marshal")],
)
def test_a_follow_up_that_reverses_a_no_says_so(step, first, follow_up, name):
    step(f"{first}=no")
    result = step(follow_up)
    assert result.ok and result.warns
    assert f"CHANGED: {name} was no, and is now yes." in result.message


def test_a_reversal_keeps_the_answers_to_other_steps(step):
    step("fire-marshal=no red-cross=no")
    step("remind-command=y")
    assert "answered already" in step("red-cross=yes").message


def test_answers_that_a_correction_drops_are_named(step):
    step("red-cross=yes adults=2")
    assert "Adults was 2, and is now unanswered." in step("red-cross=no anyway").message


def test_a_contact_is_named_once_and_a_first_answer_is_no_change(step):
    result = step("adults=2 children=1")
    assert (result.message.count("To call: Red Cross"), result.warns) == (1, False)
