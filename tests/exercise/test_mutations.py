"""A seeded sample of the proof that `python -m tests.exercise.mutations` gives in full."""

from random import Random

import pytest

from tests.exercise.mutations.changes import Outcome
from tests.exercise.mutations.proof import misjudged_in_crews_words, misjudgement, model_run
from tests.exercise.mutations.rewording_proof import judge_rewordings


@pytest.mark.parametrize("outcome", [Outcome.FAILS, Outcome.FREE])
def test_harmful_changes_fail_the_run_and_harmless_ones_cost_nothing(outcome):
    scenario = "house-fire"
    fitting = [each for each in model_run(scenario)[2] if each.outcome is outcome]
    worded = [each for each in fitting if "wording" in each.kind]
    dice = Random(scenario)
    sample = [dice.choice(fitting), dice.choice(worded)]
    assert [misjudgement(scenario, mutation) for mutation in sample] == ["", ""]


def test_no_generated_change_of_meaning_is_right_and_no_fair_one_is_wrong():
    counts, faults = judge_rewordings("house-fire", sample=400)
    assert faults == []
    assert counts.harmful == 400 and counts.fair > 100
    assert counts.fair_for_trainer <= counts.fair // 50


def test_all_that_the_crews_report_can_be_typed_back_as_it_was_said():
    assert misjudged_in_crews_words("house-fire") == ""


def test_a_false_roll_call_fails_the_run_though_only_a_house_rule_asks_for_it():
    [falsified] = [each for each in model_run("barn-fire")[2] if each.kind == "wrong choice"]
    assert misjudgement("barn-fire", falsified) == ""
