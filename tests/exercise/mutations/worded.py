"""Finds every entry in free words that the model trainee makes, and what it is judged against."""

import re
from dataclasses import dataclass, replace
from functools import cache
from unittest.mock import patch

from console.exercise.marking import answers
from console.exercise.wording.judge import judge_wording
from console.exercise.wording.wanted import WantedWords
from screens.cli.exercise_opening import new_exercise

ADDRESS = re.compile(r",?( at| across| It's| We are at)? \d+( [A-Z]\w+)+")


@dataclass(frozen=True)
class WordedEntry:
    scenario: str
    words: str  # that are right
    wanted: WantedWords

    def verdict_on(self, words):
        return judge_wording(words, self.wanted).verdict


def _as_note(message):
    """Return a caller's words, less the address."""
    return ADDRESS.sub("", message.partition(": ")[2]).replace("..", ".").replace("!.", "!")


@cache
def worded_entries(scenario):
    """Return the model's comments, reasons and answers, and each caller's words as a `note=`."""
    wanted_of_steps = []
    judge_free_answer = answers._judge_free_answer

    def noting(desk, record, truth, entered):
        wanted_of_steps.append(truth.wanted_words(desk.board, record))
        return judge_free_answer(desk, record, truth, entered)

    exercise = new_exercise(scenario, None)
    exercise.let_model_play()
    with patch.object(answers, "_judge_free_answer", noting):
        exercise.play_out()
    marker = exercise.simulation.entry_marker
    every_wanted = [duty.words for duty in marker.duties if duty.words] + wanted_of_steps
    found = [WordedEntry(scenario, each.model, each) for each in every_wanted if each.model]
    for duty in marker.duties:
        if duty.opens_call:
            of_call = replace(marker.said_of(duty.call, duty.incident), said=duty.what)
            found.append(WordedEntry(scenario, _as_note(duty.what), of_call))
    return list(dict.fromkeys(found))
