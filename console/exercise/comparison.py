"""The page that compares saved runs, such as those of one class."""

from collections import Counter
from collections.abc import Iterable, Sequence

from console.exercise.debrief import delay_text
from console.exercise.saved_run import SavedRun
from console.exercise.score_sheet import ScoredItemKind
from console.pages.page import Page

MOST_MISSED_RULES = 5
_COLUMNS = (
    "Trainee",
    "Held",
    "Seed",
    "Score",
    "Safety misses",
    "Other misses",
    "Entry delay",
    "Prompt delay",
    "Rewinds",
    "Remarks",
)


def comparison_page(runs: Iterable[SavedRun]) -> Page:
    """Return a table, best score first, for each set of runs that can fairly be compared."""
    runs_by_heading: dict[str, list[SavedRun]] = {}
    for run in runs:
        heading = f"{run.scenario}, version {run.version}, {run.procedures}"
        runs_by_heading.setdefault(heading, []).append(run)
    page = Page("EXERCISE: runs compared")
    for heading, alike in runs_by_heading.items():
        alike.sort(key=lambda run: -run.sheet.score)
        page.add(heading, [_run_row(run) for run in alike], *_COLUMNS)
        page.add("Most often missed", _most_missed_rows(alike))
    return page


def _run_row(run: SavedRun) -> tuple[str, ...]:
    sheet = run.sheet
    remarks = []
    if run.test:
        remarks.append("test")
    if not run.finished:
        remarks.append("unfinished")
    return (
        run.trainee or "(no name)",
        run.held_on,
        str(run.seed),
        str(sheet.score),
        str(len(sheet.safety_misses)),
        str(len(sheet.other_misses)),
        delay_text(sheet.median_delay_s(ScoredItemKind.ENTRY)),
        delay_text(sheet.median_delay_s(ScoredItemKind.PROMPT)),
        str(len(run.attempts)),
        ", ".join(remarks),
    )


def _most_missed_rows(runs: Sequence[SavedRun]) -> list[tuple[str, ...]]:
    """Return the rules that were missed in the most runs, however often in each."""
    runs_missing: Counter[str] = Counter()
    for run in runs:
        for source in dict.fromkeys(item.source for item in run.sheet.misses):
            runs_missing[source] += 1
    most_missed = runs_missing.most_common(MOST_MISSED_RULES)
    return [(f"{count} of {len(runs)}", source) for source, count in most_missed]
