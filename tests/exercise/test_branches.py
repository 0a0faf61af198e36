"""Callers who must be asked, branches, and the trainer's hold, skip and slow."""

import pytest

from console.errors import FileProblems
from console.exercise.review.debrief import debrief_page
from console.exercise.scenario_checks import problems_in_play
from console.exercise.scenario_file import parse_scenario
from tests.exercise.story import STORY
from tests.exercise.table import DRILL, Table

NAGGED = "Did you copy about the dog?"


def dispatched():
    table = Table(STORY)
    table.take_the_call("a56-1")
    return table


def replayed(table):
    run = table.exercise.current_run()
    return [heard.text for heard in table.exercise.staged.simulate(run.moves, run.at).headset.heard]


def test_a_caller_gives_only_what_is_asked_and_the_rest_is_in_the_debrief():
    table = Table(STORY)
    assert "No caller is on the line" in table.exercise.command("ask address").message
    table.do("jump", "ask What is the address?", "ask is she breathing", "ask pizza")
    assert table.heard() == [
        "I fell and I cannot get up.",
        "Caller: It is 61 Orchard Lane.",
        "Caller: I don't know.",
        "Caller: I don't understand. What do you need to know?",
    ]
    debrief = debrief_page(table.exercise.play_out()).as_text()
    assert "NEVER ASKED OF A CALLER" in debrief and "He is loose in the yard." in debrief
    assert table.heard()[-1] == "I forgot to tell you about my dog."
    assert replayed(table) == table.heard()


def test_branches_that_are_not_taken_never_play_and_cost_nothing():
    table = dispatched()
    table.do("ask #1 any pets? a dog?", "jump", "note #1 loose dog")
    assert table.exercise.play_out().sheet.score == 100
    assert table.heard()[-1] == "Ambulance 56-1: we know of a loose dog there."
    assert not problems_in_play(table.exercise.simulation.injects)


@pytest.mark.parametrize("lines", [(), ("note #1 pizza",)])
def test_a_branch_plays_when_an_entry_is_missing_or_wrong(lines):
    table = dispatched()
    table.do("jump", *lines, "jump", "jump")
    assert table.heard()[-2:] == [NAGGED, "Never mind."]
    assert table.elapsed_s < 72 and replayed(table) == table.heard()


def test_a_held_inject_waits_and_a_slowed_one_comes_later():
    table = Table(STORY)
    assert "fall is held" in table.do("inject hold").message
    table.do("inject slow dog 0:40", "pause")
    table.wait(20)
    assert table.heard() == [] and "HELD: I fell" in table.do("trainer").page.as_text()
    table.do("inject", "new fall 61 orchard lane", "disp #1 a56-1")
    assert "14:04:30" in table.do("inject slow 5 0:30").message
    table.do("jump")
    assert round(table.elapsed_s) == 20 + 20 + 40 and "loose dog" in table.heard()[-1]
    assert replayed(table) == table.heard()
    assert "is past" in table.exercise.command("inject skip dog").message
    assert "Did you mean nag?" in table.exercise.command("inject hold nagg").message


def test_a_skipped_inject_takes_what_follows_it_and_costs_nothing():
    table = dispatched()
    assert "So is what follows it: nag, 4." in table.do("inject skip dog").message
    assert table.exercise.play_out().sheet.score == 100
    assert not any("loose dog" in words or words == NAGGED for words in table.heard())


@pytest.mark.parametrize(
    ("right", "wrong", "error"),
    [
        ("objective: hazards\n", "objective: hazard\n", "Did you mean hazards?"),
        ("asked dog", "asked cat", "line 35: fall has no `caller: cat = ...` line"),
        ("fall asked dog", "fall", "line 35: write `unless: NAME done`"),
        ("after nag]", "after nag missed]", "nag has no `expect:` or `never:`"),
        ("address = ", "", "line 12: write a caller's answer as"),
        ("pass: 85", "pass: 850", "line 6: A pass mark is a whole number"),
    ],
)
def test_a_mistake_in_the_new_keys_is_named(right, wrong, error):
    with pytest.raises(FileProblems) as raised:
        Table(STORY.replace(right, wrong))
    assert error in str(raised.value)


def test_a_released_scenario_may_continue_a_line_with_the_word_caller():
    text = DRILL.replace("Lane.\n", "Lane.\n  Caller: Hurry!\n", 1)
    [call, *_] = parse_scenario(text, "drill", "drill.txt").injects
    assert call.summary == "I fell at 61 Orchard Lane. Caller: Hurry!"


def test_an_inject_that_never_plays_is_given_its_cause():
    text = DRILL.replace("turnout:", "expect: unsafe {call}\nturnout:").replace("40:00", "8:00")
    table = Table(text)
    table.finish_well()
    [problem] = problems_in_play(table.exercise.simulation.injects)
    assert "crews stage, and do not arrive, while the scene is `unsafe`" in problem.text
