"""A month's report from ten years of history, beside the time that a console takes to start."""

import subprocess
import time
from datetime import UTC, datetime, timedelta
from statistics import median

from tests.benchmarks import boards
from tests.benchmarks.figures import against
from tests.benchmarks.terminal import TONEOUT, start_ms

TARGETS = ("--targets", "nfpa-1225", "--targets", "nfpa-1710")


def month_report(folder):
    """The whole command, with the month before to compare, against a start on the same log."""
    old = boards.copy_of_history(folder)
    last_month = datetime.now(UTC).replace(day=1) - timedelta(days=3)
    command = [TONEOUT, "report", "period", "--month", f"{last_month:%Y-%m}", "--center", str(old)]

    def report_ms():
        began = time.perf_counter()
        printed = subprocess.run([*command, *TARGETS], check=True, capture_output=True, text=True)
        assert "COMPARED WITH" in printed.stdout, printed.stdout
        return (time.perf_counter() - began) * 1000

    pairs = [(report_ms(), start_ms(old)) for _ in range(8)][1:]
    what = f"A month's report with {boards.HISTORY_INCIDENTS:,} incidents, against the start"
    yield against(what, *map(median, zip(*pairs, strict=True)), 1.25)
