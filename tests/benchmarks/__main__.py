"""Each speed target beside its floor, in one run: `make bench`, or for some parts only,

    python -m tests.benchmarks [PART ...]

TONEOUT_BENCH_EXPORT names a week's dispatch export to replay in place of the invented one.
TONEOUT_BENCH_FOLDER keeps the ten years of history between runs; building it takes minutes.
"""

import os
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import backlog, console, engine, outage

PARTS = {
    "echo": console.key_echo,
    "trouble": outage.echo_in_trouble,
    "outage": outage.outage_cost,
    "backlog": backlog.backlog,
    "enter": console.enter_to_repaint,
    "alert": console.due_to_alert,
    "start": console.start,
    "idle": console.idle,
    "positions": console.positions,
    "send": engine.send,
    "history": engine.history,
    "week": engine.week,
    "replay": engine.replay,
}


def main(names):
    if unknown := set(names) - set(PARTS):
        sys.exit(f"No such part: {', '.join(unknown)}. Choose from {', '.join(PARTS)}.")
    print("| Measure | Toneout | Floor | Target | Met |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        # As after an install, every program starts from compiled modules.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = f"{scratch}/compiled"
        for name in names or PARTS:
            (Path(scratch) / name).mkdir()
            for figure in PARTS[name](Path(scratch) / name):
                print(figure, flush=True)


main(sys.argv[1:])
