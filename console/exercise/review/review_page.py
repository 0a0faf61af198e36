"""The page that a trainer works from in reviewing a run."""

from console.exercise.review.after_action import objective_outcomes, objective_rows
from console.exercise.review.debrief import ITEM_COLUMNS, findings, has_score, item_rows
from console.exercise.review.observation import add_ratings
from console.exercise.review.rulings import result_of, reviewed_items, ruled_sheet
from console.exercise.review.shares import shares_of
from console.exercise.review.signing import signature_line
from console.exercise.saved_run import SavedRun
from console.pages.page import Page

REVIEW_WORDS: list[tuple[str, ...]] = [
    ("right 12 WHY", "Overrule an item; or `half`, `wrong`, `waive`"),
    ("comment 12 TEXT", "Comment on it; `clear 12` takes back either"),
    ("rate radio 5 [TEXT]", "Rate a category from 1 to 7, or `no`"),
    ("plan OBJECTIVE TEXT", "Plan an improvement, with owner= and due="),
    ("remark TEXT, pass 85", "Add a remark; set the pass mark"),
    ("sign NAME", "Sign; `amend WHY` withdraws the signature"),
]


def review_page(run: SavedRun) -> Page:
    """Return all that can be ruled on or rated, with the words that do it."""
    sheet = ruled_sheet(run)
    who = ", ".join(seat.label for seat in run.trainees)
    score = sheet.score if has_score(run) else "no score"
    page = Page(f"EXERCISE review: {score}, {result_of(run, sheet)}. {who}, {run.scenario}")
    page.add_paragraph(f"The pass mark is {run.pass_mark}. {signature_line(run)}")
    page.add("What to type", REVIEW_WORDS)
    page.sections += findings(run)
    objectives = objective_rows(objective_outcomes(run))
    page.add("Objectives", objectives, "Objective", "Verdict", "Points", "Aim")
    plan = run.review.plan
    page.add("Improvement plan", [(act.objective, act.owner, act.due, act.action) for act in plan])
    for share in shares_of(run):
        add_ratings(page, share, with_words=True)
    page.add("Every item", item_rows(run, reviewed_items(run)), *ITEM_COLUMNS)
    return page
