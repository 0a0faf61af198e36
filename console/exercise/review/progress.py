"""A trainee's runs over time, and the skills in which they lose most."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from console.errors import FileProblems
from console.exercise.review.debrief import delay_text, has_score, score_text
from console.exercise.review.observation import CATEGORIES, rating_text
from console.exercise.review.plain_words import title_of
from console.exercise.review.shares import TraineeShare, shares_of
from console.exercise.saved_run import SavedRun, load_run
from console.exercise.score_sheet import ScoredItem, ScoredItemKind, Skill
from console.pages.page import Page
from console.reports.sections import Chart
from console.text import counted

RECENT_RUNS = 5  # weak points are judged on these, so that one which has been mended drops out
WEAK_FROM_SHARE = 0.15  # of a skill's points, lost
MOST_EXAMPLES = 2
MOST_BARS = 20
MOST_RATED_RUNS = 6


@dataclass(frozen=True, slots=True)
class WeakPoint:
    """How a trainee, or a class, has done in one skill."""

    skill: Skill
    missed: int  # items
    owed: int
    share_lost: float  # of the points
    safety_misses: int = 0
    examples: tuple[str, ...] = ()  # the items most often missed


def runs_of(name: str, places: Iterable[Path]) -> list[TraineeShare]:
    """Return a trainee's part in each readable run in some files and folders, oldest first."""
    paths: set[Path] = set()
    for place in places:
        found = [place] if place.is_file() else place.glob("*.json")
        paths.update(path.resolve() for path in found)
    runs = []
    for path in sorted(paths):
        with suppress(FileProblems):
            runs.append(load_run(path))
    return shares_by_trainee(runs).get(name_key(name), [])


def name_key(name: str) -> str:
    """Return a name without the case and spacing that differ from one typing to the next."""
    return " ".join(name.casefold().replace(".", " ").split())


def shares_by_trainee(runs: Iterable[SavedRun]) -> dict[str, list[TraineeShare]]:
    """Return each trainee's parts in some runs, oldest first, by `name_key`."""
    by_trainee: dict[str, list[TraineeShare]] = {}
    for run in sorted(runs, key=lambda run: (run.held_on, run.held_at)):
        for share in shares_of(run):
            by_trainee.setdefault(name_key(share.seat.name), []).append(share)
    return by_trainee


def skill_records(shares: Sequence[TraineeShare]) -> list[WeakPoint]:
    """Return the record in each skill that was tested, worst first."""
    tested: dict[Skill, list[tuple[ScoredItem, str]]] = {}  # each item, with its title
    for share in shares:
        for item in share.sheet.marks:
            has_skill = bool(item.id)  # an earlier release stored neither
            if has_skill and item.was_reached and item.points and not item.is_for_trainer:
                tested.setdefault(item.skill, []).append((item, title_of(item, share.run.names)))
    records = [_record_of(skill, items) for skill, items in tested.items()]
    return sorted(records, key=lambda record: (not record.safety_misses, -record.share_lost))


def _record_of(skill: Skill, titled: list[tuple[ScoredItem, str]]) -> WeakPoint:
    items = [item for item, _ in titled]
    missed = Counter(title for item, title in titled if item.lost)
    return WeakPoint(
        skill=skill,
        missed=missed.total(),
        owed=len(items),
        share_lost=sum(item.lost for item in items) / sum(item.points for item in items),
        safety_misses=sum(item.safety for item in items if item.lost),
        examples=tuple(title for title, _ in missed.most_common(MOST_EXAMPLES)),
    )


def is_weak(record: WeakPoint) -> bool:
    """Return whether a skill needs work. One safety miss is enough."""
    return bool(record.safety_misses) or record.share_lost >= WEAK_FROM_SHARE


def weak_points(shares: Sequence[TraineeShare]) -> list[WeakPoint]:
    """Return the skills that need work, worst first, from one trainee's latest runs."""
    return [record for record in skill_records(shares[-RECENT_RUNS:]) if is_weak(record)]


def weak_point_rows(points: Iterable[WeakPoint]) -> list[tuple[str, ...]]:
    """Return each weak point's skill, how much was missed, and examples."""
    rows: list[tuple[str, ...]] = []
    for point in points:
        missed = f"{point.missed} of {point.owed}"
        if point.safety_misses:
            missed += f" ({point.safety_misses} safety)"
        rows.append((point.skill.capitalize(), missed, "; ".join(point.examples)))
    return rows


def progress_page(shares: Sequence[TraineeShare]) -> Page:
    """Return one trainee's progress, from their parts in one or more runs, oldest first."""
    page = Page(f"EXERCISE progress: {shares[-1].name}")
    recent = counted(len(shares[-RECENT_RUNS:]), "run")
    weak_rows = weak_point_rows(weak_points(shares))
    if weak_rows:
        page.add(f"Weak points in the last {recent}", weak_rows, "Skill", "Missed", "Such as")
    else:
        page.add("Weak points", [(f"None in the last {recent}.",)])
    chart = Chart("Scores", ("Run", "Held", "Scenario", "Score"))
    for number, share in list(enumerate(shares, start=1))[-MOST_BARS:]:
        score = score_text(share.run, share.sheet)
        cells = (str(number), share.run.held_on, share.run.scenario, score)
        chart.add_bar(cells, share.sheet.score if has_score(share.run) else 0)
    page.sections.append(chart)
    columns = ("Run", "Seat", "Result", "Safety misses", "Entry delay", "Say again", "Signed by")
    page.add("Runs", [_run_row(number, share) for number, share in enumerate(shares, 1)], *columns)
    page.add("Points earned by skill", _skill_rows(shares), "Skill", "Earlier", "Later", "Trend")
    _add_ratings(page, shares)
    return page


def _run_row(number: int, share: TraineeShare) -> tuple[str, ...]:
    run = share.run
    seat = share.seat.position if run.team else "alone"
    return (
        str(number),
        f"{seat}, test" if run.test else seat,
        share.result,
        str(len(share.sheet.safety_misses)),
        delay_text(share.sheet.median_delay_s(ScoredItemKind.ENTRY)),
        str(share.say_agains),
        run.signature.name if run.signature else "",
    )


def _skill_rows(shares: Sequence[TraineeShare]) -> list[tuple[str, ...]]:
    """Compare the earlier half of the runs with the later half."""
    half = len(shares) // 2
    earlier = {record.skill: _percent(record) for record in skill_records(shares[:half])}
    later = {record.skill: _percent(record) for record in skill_records(shares[half:])}
    rows: list[tuple[str, ...]] = []
    for skill in Skill:
        percents = [f"{part[skill]}%" if skill in part else "" for part in (earlier, later)]
        trend = f"{later[skill] - earlier[skill]:+}" if all(percents) else ""
        if any(percents):
            rows.append((skill.capitalize(), *percents, trend))
    return rows


def _percent(record: WeakPoint) -> int:
    return round(100 * (1 - record.share_lost))


def _add_ratings(page: Page, shares: Sequence[TraineeShare]) -> None:
    numbered = enumerate(shares, start=1)
    rated = [(number, share) for number, share in numbered if share.run.review.ratings]
    rated = rated[-MOST_RATED_RUNS:]
    rows: list[tuple[str, ...]] = []
    for category in CATEGORIES:
        cells = [rating_text(share, category) for _, share in rated]
        if any(cells):
            rows.append((category.title, *cells))
    page.add("The trainer's ratings", rows, "Category", *(f"Run {number}" for number, _ in rated))
