"""Every shipped scenario, through the command line."""

import pytest

from screens.cli.exercise_opening import shipped_scenarios
from tests.program import attempt, refusal, toneout


def debrief(*words):
    return attempt("exercise", *words, "--json").records[-1]


@pytest.mark.parametrize("name", shipped_scenarios())
def test_a_perfect_trainee_scores_100_and_an_idle_one_is_told_why_not(name):
    perfect, idle = (debrief(name, "--auto", trainee) for trainee in ("perfect", "idle"))
    assert (perfect["score"], perfect["misses"], perfect["finished"]) == (100, [], True)
    assert idle["score"] <= 20 and len(idle["misses"]) >= 5
    assert all(miss["what"] and miss["source"] for miss in idle["misses"])
    safety = [miss["safety"] for miss in idle["misses"]]
    assert safety == sorted(safety, reverse=True)


@pytest.mark.parametrize("name", shipped_scenarios())
def test_every_inject_plays_and_another_seed_is_as_fair(name):
    assert "no problems" in toneout("trainer", "check", name)
    assert debrief(name, "--auto", "perfect", "--seed", "7")["score"] == 100


def test_the_list_names_each_scenario_first():
    names = [line.split()[0] for line in toneout("exercise", "--list").splitlines()]
    assert names[0] == "first-shift" and len(names) >= 8 and set(names) == set(shipped_scenarios())
    assert "Did you mean house-fire?" in refusal("exercise", "hous-fire", "--auto", "idle")


def test_the_same_seed_repeats_exactly(tmp_path):
    def saved(name, seed):
        toneout("exercise", "storm", "--auto=perfect", "--seed", seed, "--save", tmp_path / name)
        return (tmp_path / name).read_text().partition('"start"')[2]  # after seed and real date

    assert saved("a.json", 3) == saved("b.json", 3) != saved("c.json", 4)


def test_an_exercise_never_shares_a_database_with_the_live_desk(tmp_path):
    center, kept = tmp_path / "center", tmp_path / "kept.db"
    toneout("init", center, "--profile", "lancaster", "--sample")
    toneout("send", "new alarm 1 oak st", "--center", center)
    playing = ("exercise", "lone-crew", "--auto", "perfect", "--db")
    assert "live" in refusal(*playing, center / "toneout.db")
    toneout(*playing, kept)
    assert "exercise" in refusal("send", "new alarm 2 oak st", "--center", center, "--db", kept)
    assert "EXERCISE" in toneout("report", "incident", "1", "--center", center, "--db", kept)
