"""Each speed target beside its floor, in one run: `make bench`, or for some parts only,

    python -m tests.benchmarks [PART ...]

TONEOUT_BENCH_EXPORT names a week's dispatch export to replay in place of the invented one.
TONEOUT_BENCH_STREETS and TONEOUT_BENCH_STATIONS name that city's GIS files, for `travel`.
TONEOUT_BENCH_FOLDER keeps the ten years of history between runs; building it takes minutes.
TONEOUT_BENCH_INCIDENTS makes that history smaller: a multiple of 2,000, and at least 6,000.
"""

import os
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import (
    audio,
    backlog,
    console,
    crews,
    engine,
    month_report,
    outage,
    places,
    roads,
)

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
    "tones": audio.tone_outs,
    "send": engine.send,
    "crews": crews.crews,
    "history": engine.history,
    "report": month_report.month_report,
    "week": engine.week,
    "replay": engine.replay,
    "locations": places.locations,
    "map-cost": places.map_cost,
    "table-cost": places.table_cost,
    "closest": roads.ranking,
    "travel": roads.travel_times,
}


def main(names):
    if unknown := set(names) - set(PARTS):
        sys.exit(f"No such part: {', '.join(unknown)}. Choose from {', '.join(PARTS)}.")
    print("| Measure | Toneout | Floor | Target | Met |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        # As after an install, every program starts from compiled modules.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = f"{scratch}/compiled"
        os.environ["XDG_CACHE_HOME"] = f"{scratch}/cache"
        for name in names or PARTS:
            (Path(scratch) / name).mkdir()
            for figure in PARTS[name](Path(scratch) / name):
                print(figure, flush=True)


main(sys.argv[1:])
