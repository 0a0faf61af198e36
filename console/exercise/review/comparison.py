"""The pages that compare saved runs: side by side, and as the report on a class."""

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import median_low

from console.exercise.review.after_action import MET, NOT_TESTED, PARTLY_MET, objective_outcomes
from console.exercise.review.debrief import delay_text, has_score, score_text
from console.exercise.review.plain_words import title_of
from console.exercise.review.progress import (
    is_weak,
    shares_by_trainee,
    skill_records,
    weak_point_rows,
    weak_points,
)
from console.exercise.review.rulings import RunResult, ruled_sheet
from console.exercise.review.shares import TraineeShare, shares_of
from console.exercise.saved_run import SavedRun
from console.exercise.score_sheet import ScoredItem, ScoredItemKind
from console.language.verbs import verb_of
from console.pages.page import Page
from console.reports.sections import KeyFigures

_Rows = list[tuple[str, ...]]

MOST_MISSED_ITEMS = 6  # of safety, and as many others
MOST_NAMED_WEAK_POINTS = 3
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
_TRAINEE_COLUMNS = ("Trainee", "Runs", "Passed", "First", "Latest", "Safety misses", "Weak points")


def comparison_page(runs: Iterable[SavedRun]) -> Page:
    """Return a table, best score first, for each set of runs that can fairly be compared."""
    page = Page("EXERCISE: runs compared")
    for heading, alike in _by_scenario(runs).items():
        shares = [share for run in alike for share in shares_of(run)]
        shares.sort(key=lambda share: (not has_score(share.run), -share.sheet.score))
        page.add(heading, [_share_row(share) for share in shares], *_COLUMNS)
        page.add("Most often missed", _most_missed_rows(alike))
    return page


def class_page(runs: Sequence[SavedRun]) -> Page:
    """Return the report on a class: each trainee, the class's weak points, and each scenario."""
    by_trainee = shares_by_trainee(runs)
    shares = [share for own in by_trainee.values() for share in own]
    days = sorted(run.held_on for run in runs)
    passed = sum(share.result is RunResult.PASSED for share in shares)
    scores = [share.sheet.score for share in shares if has_score(share.run)]
    figures: _Rows = [
        ("Trainees", str(len(by_trainee)), ""),
        ("Runs", str(len(runs)), f"{days[0]} to {days[-1]}"),
        ("Passed", f"{passed} of {len(shares)}", "each of a team counts"),
        ("Median score", str(median_low(scores)) if scores else "none", ""),
    ]
    page = Page("EXERCISE class report", [KeyFigures("", (), figures)])
    trainee_rows = [_trainee_row(by_trainee[name]) for name in sorted(by_trainee)]
    page.add("Trainees", trainee_rows, *_TRAINEE_COLUMNS)
    weak = filter(is_weak, skill_records(shares))
    page.add("Weak points of the class", weak_point_rows(weak), "Skill", "Missed", "Such as")
    for heading, alike in _by_scenario(runs).items():
        page.add(f"Objectives: {heading}", _objective_rows(alike), "Objective", "Met", "Aim")
        page.add(f"Most often missed: {heading}", _most_missed_rows(alike), "Runs", "Item")
    return page


def _by_scenario(runs: Iterable[SavedRun]) -> dict[str, list[SavedRun]]:
    runs_by_heading: dict[str, list[SavedRun]] = {}
    for run in runs:
        heading = f"{run.scenario}, version {run.version}, {run.procedures}"
        runs_by_heading.setdefault(heading, []).append(run)
    return runs_by_heading


def _share_row(share: TraineeShare) -> tuple[str, ...]:
    run = share.run
    sheet = share.sheet
    remarks = [share.result.value]
    if run.team and has_score(run):
        remarks.append(f"{share.seat.position}, in a team that scored {ruled_sheet(run).score}")
    if run.test:
        remarks.append("test")
    if run.model_played:
        remarks.append("model")
    if run.signature:
        remarks.append("changed after signing" if share.result is RunResult.VOID else "signed")
    return (
        share.name,
        run.held_on,
        str(run.seed),
        score_text(run, sheet),
        str(len(sheet.safety_misses)),
        str(len(sheet.other_misses)),
        delay_text(sheet.median_delay_s(ScoredItemKind.ENTRY)),
        delay_text(sheet.median_delay_s(ScoredItemKind.PROMPT)),
        str(len(run.attempts)),
        ", ".join(remarks),
    )


def _trainee_row(shares: Sequence[TraineeShare]) -> tuple[str, ...]:
    weak = [point.skill.value for point in weak_points(shares)[:MOST_NAMED_WEAK_POINTS]]
    remarks = ", ".join(weak)
    if any(share.result is RunResult.VOID for share in shares):
        remarks = f"A RUN WAS CHANGED AFTER SIGNING. {remarks}"
    return (
        shares[-1].name,
        str(len(shares)),
        str(sum(share.result is RunResult.PASSED for share in shares)),
        score_text(shares[0].run, shares[0].sheet),
        score_text(shares[-1].run, shares[-1].sheet),
        str(sum(len(share.sheet.safety_misses) for share in shares)),
        remarks,
    )


def _objective_rows(runs: Sequence[SavedRun]) -> _Rows:
    verdicts: dict[str, list[str]] = {}  # by objective
    for run in runs:
        for outcome in objective_outcomes(run):
            if outcome.verdict != NOT_TESTED:
                verdicts.setdefault(outcome.name, []).append(outcome.verdict)
    rows: _Rows = []
    for objective in runs[-1].objectives:
        tested = verdicts.get(objective.name, [])
        met = sum(verdict in (MET, PARTLY_MET) for verdict in tested)
        rows.append((objective.name, f"{met} of {len(tested)}", objective.aim))
    return rows


def _most_missed_rows(runs: Sequence[SavedRun]) -> _Rows:
    """Return the items that were missed in the most runs, those of safety first."""
    runs_missing: Counter[tuple[int, str]] = Counter()
    examples: dict[tuple[int, str], str] = {}
    safety = set()
    for run in runs:
        missed = {_identity(item): item for item in ruled_sheet(run).misses if item.was_reached}
        runs_missing.update(missed.keys())
        for identity, item in missed.items():
            examples.setdefault(identity, title_of(item, run.names))
            if item.safety:
                safety.add(identity)
    in_order = [identity for identity, _ in runs_missing.most_common()]
    of_safety = [identity for identity in in_order if identity in safety]
    others = [identity for identity in in_order if identity not in safety]
    rows: _Rows = []
    for identity in of_safety[:MOST_MISSED_ITEMS] + others[:MOST_MISSED_ITEMS]:
        remark = " (safety)" if identity in safety else ""
        rows.append((f"{runs_missing[identity]} of {len(runs)}", examples[identity] + remark))
    return rows


def _identity(item: ScoredItem) -> tuple[int, str]:
    """Return what is the same about an item in any run, whichever units played the parts."""
    if item.is_prompt:
        return 0, item.what.partition(":")[0]
    verb = verb_of(item.expected)
    return item.inject_line, verb.name if verb and item.inject_line else item.expected
