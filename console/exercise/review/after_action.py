"""The after-action report: how each objective was met, and the plan for improving."""

from dataclasses import dataclass

from console.exercise.review.debrief import (
    MISS_COLUMNS,
    has_score,
    how_scored,
    miss_rows,
    particulars,
)
from console.exercise.review.plain_words import title_of
from console.exercise.review.rulings import ReviewedItem, reviewed_items, ruled_sheet, sheet_of
from console.exercise.saved_run import RunObjective, SavedRun
from console.exercise.score_sheet import ScoreSheet
from console.pages.page import Page
from console.reports.sections import BLANK

MOST_STRENGTHS = 6
MET = "met"
PARTLY_MET = "met, with misses"
NOT_MET = "not met"
NOT_TESTED = "not tested"
FOR_TRAINER = "awaits the trainer"
OTHER_WORK = "other"


@dataclass(frozen=True, slots=True)
class ObjectiveOutcome:
    """One objective of a run, with the items that tested it."""

    name: str
    aim: str
    items: list[ReviewedItem]
    pass_mark: int

    @property
    def sheet(self) -> ScoreSheet:
        """The score sheet of its items."""
        return sheet_of(self.items)

    @property
    def verdict(self) -> str:
        """Whether it was met. It is held to the run's own pass mark."""
        sheet = self.sheet
        if sheet.is_capped:
            return NOT_MET
        if any(item.is_for_trainer for item in sheet.marks):
            return FOR_TRAINER
        if not sheet.possible:
            return NOT_MET if sheet.misses else NOT_TESTED
        if sheet.score < self.pass_mark:
            return NOT_MET
        return PARTLY_MET if sheet.misses else MET


def objective_outcomes(run: SavedRun) -> list[ObjectiveOutcome]:
    """Return each objective's outcome.

    Any other work is listed as one more objective, so that the report leaves nothing out.
    """
    items = [each for each in reviewed_items(run) if not each.item.house]
    outcomes = [
        ObjectiveOutcome(objective.name, objective.aim, _items_of(objective, items), run.pass_mark)
        for objective in run.objectives
    ]
    taken = {each.number for outcome in outcomes for each in outcome.items}
    if others := [each for each in items if each.number not in taken]:
        aim = "The rest of the desk's work." if outcomes else "The desk's work as a whole."
        outcomes.append(ObjectiveOutcome(OTHER_WORK, aim, others, run.pass_mark))
    return outcomes


def _items_of(objective: RunObjective, items: list[ReviewedItem]) -> list[ReviewedItem]:
    """Return the items of its injects, and the prompts that entering those raised.

    An objective that is named after a skill also takes in every item of that skill.
    """
    expected = [each.marked for each in items if each.marked.inject_line in objective.inject_lines]
    entered_at = {item.finished for item in expected}
    return [
        each
        for each in items
        if each.marked in expected
        or (each.marked.is_prompt and each.marked.at in entered_at)
        or each.marked.skill.replace(" ", "-") == objective.name
    ]


def objective_rows(outcomes: list[ObjectiveOutcome]) -> list[tuple[str, ...]]:
    """Return each objective's name, verdict, points and aim."""
    rows: list[tuple[str, ...]] = []
    for outcome in outcomes:
        points = f"{outcome.sheet.earned:g} of {outcome.sheet.possible:g}"
        rows.append((outcome.name, outcome.verdict, points, outcome.aim))
    return rows


def after_action_page(run: SavedRun) -> Page:
    """Return the after-action report of a run, by objective, with its improvement plan."""
    outcomes = objective_outcomes(run)
    page = Page(f"EXERCISE after-action report: {run.title}")
    figure = f"{ruled_sheet(run).score} of 100" if has_score(run) else "None"
    score = ("Score", f"{figure}. {how_scored(run)}")
    page.add("The exercise", [score, *particulars(run).items()])
    page.add("Objectives", objective_rows(outcomes), "Objective", "Verdict", "Points", "Aim")
    for outcome in outcomes:
        _add_objective(page, run, outcome)
    page.add("The trainer's remarks", [(remark,) for remark in run.review.remarks])
    plan = _plan_rows(run, outcomes)
    if plan:
        page.add("Improvement plan", plan, "Objective", "Who", "By when", "Action")
    else:
        page.add("Improvement plan", [("No action is planned.",)])
    return page


def _add_objective(page: Page, run: SavedRun, outcome: ObjectiveOutcome) -> None:
    right = [item for item in outcome.sheet.marks if item.is_right]
    right.sort(key=lambda item: -item.points)
    strengths = list(dict.fromkeys(title_of(item, run.names) for item in right))
    paragraphs = [outcome.aim]
    if strengths:
        left_out = len(strengths) - MOST_STRENGTHS
        more = f"; and {left_out} more" if left_out > 0 else ""
        paragraphs.append(f"Done well: {'; '.join(strengths[:MOST_STRENGTHS])}{more}.")
    for each in outcome.items:
        if each.ruling:
            paragraphs.append(f"Item {each.number}. {each.trainers_words}")
    page.add(f"Objective {outcome.name}: {outcome.verdict}", [(text,) for text in paragraphs])
    page.add("", miss_rows(run, outcome.sheet.misses, outcome.items), *MISS_COLUMNS)


def _plan_rows(run: SavedRun, outcomes: list[ObjectiveOutcome]) -> list[tuple[str, ...]]:
    """Return the trainer's actions, and a row to fill in for each unmet objective without one."""
    plan = run.review.plan
    rows: list[tuple[str, ...]] = [
        (action.objective, action.owner, action.due, action.action) for action in plan
    ]
    planned = {action.objective for action in plan}
    for outcome in outcomes:
        if outcome.verdict == NOT_MET and outcome.name not in planned:
            rows.append((outcome.name, BLANK, BLANK, BLANK))
    return rows
