"""The whole proof: `python -m tests.exercise.mutations [SCENARIO ...]`.

With `--each N`, each scenario gets every change of wording, and at most N of any other kind.
With `--words`, only the generated rewordings are judged, which takes seconds.
"""

import sys
from argparse import ArgumentParser
from collections import Counter

from screens.cli.exercise_opening import shipped_scenarios
from tests.exercise.mutations.changes import Outcome
from tests.exercise.mutations.proof import misjudged_in_crews_words, misjudgement, model_run
from tests.exercise.mutations.rewording_proof import judge_rewordings

parser = ArgumentParser(description=__doc__)
parser.add_argument("scenarios", nargs="*", default=list(shipped_scenarios()))
parser.add_argument("--each", type=int, default=sys.maxsize, metavar="N")
parser.add_argument("--words", action="store_true")
arguments = parser.parse_args()

misjudged = 0
for scenario in arguments.scenarios:
    counts, faults = judge_rewordings(scenario)
    misjudged += len(faults)
    print(*faults, f"{scenario}: {counts}", sep="\n", flush=True)
    if arguments.words:
        continue
    of_kind = Counter()
    tried = Counter()
    for mutation in model_run(scenario)[2]:
        of_kind[mutation.kind] += 1
        if of_kind[mutation.kind] > arguments.each and "wording" not in mutation.kind:
            continue
        tried[mutation.outcome is Outcome.FREE] += 1
        if fault := misjudgement(scenario, mutation):
            misjudged += 1
            print(fault, flush=True)
    if fault := misjudged_in_crews_words(scenario):
        misjudged += 1
        print(fault)
    print(f"{scenario}: {tried[False]} harmful and {tried[True]} harmless changes", flush=True)
print(f"{misjudged} misjudged")
sys.exit(bool(misjudged))
