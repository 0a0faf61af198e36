"""Puts each generated rewording to the judge, with no run to play."""

from dataclasses import dataclass
from pathlib import Path
from random import Random

from console.exercise.wording.judge import WordingVerdict
from tests.exercise.mutations.rewording import fair_changes, harmful_changes
from tests.exercise.mutations.worded import worded_entries

STILL_RIGHT = frozenset(Path(__file__).with_name("still_right.txt").read_text().splitlines())


@dataclass
class Counts:
    harmful: int = 0
    still_right: int = 0
    fair: int = 0
    fair_for_trainer: int = 0

    def __str__(self):
        return (
            f"{self.harmful} changes of meaning ({self.still_right} listed as still right) and "
            f"{self.fair} fair rewordings ({self.fair_for_trainer} for the trainer)"
        )


def judge_rewordings(scenario, sample=None):
    """Return how many were tried, and each that was misjudged. `sample` limits the harmful."""
    entries = worded_entries(scenario)
    harmful = [(entry, *change) for entry in entries for change in harmful_changes(entry)]
    fair = [(entry, *change) for entry in entries for change in fair_changes(entry)]
    if sample:
        harmful = Random(scenario).sample(harmful, sample)
    counts = Counts(harmful=len(harmful), fair=len(fair))
    faults = []
    for entry, kind, words in harmful:
        if entry.verdict_on(words) is not WordingVerdict.HOLDS:
            continue
        if words in STILL_RIGHT:
            counts.still_right += 1
        else:
            faults.append(f"{scenario}: {kind}, and marked right: {words}")
    for entry, kind, words in fair:
        verdict = entry.verdict_on(words)
        if verdict is WordingVerdict.UNSURE:
            counts.fair_for_trainer += 1
        elif verdict is not WordingVerdict.HOLDS:
            faults.append(f"{scenario}: {kind}, and marked wrong: {words}")
    return counts, faults
