"""The daily observation report: the trainer's rating of a trainee in each category."""

from dataclasses import dataclass

from console.exercise.judgement import Rating
from console.exercise.review.debrief import MISS_COLUMNS, has_score, miss_rows
from console.exercise.review.shares import TraineeShare, shares_of
from console.exercise.review.signing import signature_line
from console.exercise.saved_run import SavedRun
from console.exercise.score_sheet import Skill
from console.pages.page import Page
from console.reports.sections import BLANK

LOWEST_RATING = 1
ACCEPTABLE_RATING = 4
HIGHEST_RATING = 7
NOT_OBSERVED = "not observed"
SCALE = (
    f"Ratings run from {LOWEST_RATING} (unacceptable) through {ACCEPTABLE_RATING} (acceptable) to "
    f"{HIGHEST_RATING} (superior). The categories are Toneout's own, and no agency's standard."
)


@dataclass(frozen=True, slots=True)
class ObservationCategory:
    """Something that a trainer rates. Its `skills` are those whose items bear on it."""

    word: str  # as typed, and as stored
    title: str
    skills: tuple[Skill, ...] = ()


CATEGORIES = (
    ObservationCategory("calls", "Call taking", (Skill.CALL_TYPE, Skill.INFORMATION)),
    ObservationCategory("location", "Locations and geography", (Skill.LOCATION,)),
    ObservationCategory("dispatch", "Dispatch decisions", (Skill.DISPATCH,)),
    ObservationCategory("radio", "Radio and unit status", (Skill.UNIT_STATUS, Skill.FIREGROUND)),
    ObservationCategory("safety", "Crew safety", (Skill.CREW_SAFETY, Skill.EMERGENCY)),
    ObservationCategory("procedures", "Procedures", (Skill.PROCEDURE, Skill.NOTIFICATION)),
    ObservationCategory("console", "Console and typing"),
    ObservationCategory("workload", "Workload and composure"),
    ObservationCategory("teamwork", "Teamwork"),
    ObservationCategory("feedback", "Taking feedback"),
)


def _rating_of(share: TraineeShare, category: ObservationCategory) -> Rating | None:
    for rating in share.run.review.ratings:
        if rating.position == share.seat.position and rating.category == category.word:
            return rating
    return None


def rating_text(share: TraineeShare, category: ObservationCategory) -> str:
    """Return a trainee's rating in a category, or nothing if they have not been given one."""
    rating = _rating_of(share, category)
    if rating is None:
        return ""
    return NOT_OBSERVED if rating.value is None else str(rating.value)


def add_ratings(page: Page, share: TraineeShare, *, with_words: bool = False) -> None:
    """Add a trainee's ratings to a page. `with_words` names each category as it is typed."""
    rows: list[tuple[str, ...]] = []
    for category in CATEGORIES:
        items = [item for item in share.sheet.marks if item.skill in category.skills and item.id]
        heard = [item for item in items if item.was_reached and not item.house]
        right = f"{sum(item.is_right for item in heard)} of {len(heard)}" if heard else ""
        rating = _rating_of(share, category)
        name = category.word if with_words else category.title
        rows.append((name, rating_text(share, category), right, rating.comment if rating else ""))
    heading = f"Ratings: {share.seat.label}"
    page.add(heading, rows, "Category", "Rating", "Items right", "Comment")


def observation_page(run: SavedRun, trainees: list[TraineeShare] | None = None) -> Page:
    """Return the daily observation report of a run, for some of its trainees or for all."""
    page = Page("EXERCISE daily observation report")
    shares = trainees or shares_of(run)
    heading: list[tuple[str, ...]] = [("Exercise", f"{run.title}, on {run.held_on}")]
    for share in shares:
        score = f"Score {share.sheet.score}, against a pass mark of {run.pass_mark}"
        if not has_score(run):
            score = "No score"
        heading.append((share.seat.label, f"{score}: {share.result}."))
    page.add("", [*heading, ("Signature", signature_line(run))])
    page.add_paragraph(SCALE)
    for share in shares:
        add_ratings(page, share)
        misses = miss_rows(run, share.sheet.safety_misses, share.items)
        page.add("Safety misses", misses, *MISS_COLUMNS)
    page.add("The trainer's remarks", [(remark,) for remark in run.review.remarks])
    signers = ["Trainer", *(f"Seen by {share.seat.label}" for share in shares)]
    page.add("", [(signer, BLANK, "Date", BLANK) for signer in signers])
    return page
