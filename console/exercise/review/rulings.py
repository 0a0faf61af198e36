"""A run's items as the trainer has ruled on them, and whether the run passes."""

from dataclasses import dataclass, replace
from enum import StrEnum

from console.exercise.judgement import Ruling, RulingKind, SignatureState
from console.exercise.saved_run import SavedRun
from console.exercise.score_sheet import ItemVerdict, ScoredItem, ScoreSheet

_RULED = {
    RulingKind.RIGHT: "Ruled right",
    RulingKind.HALF: "Given half",
    RulingKind.WRONG: "Ruled wrong",
    RulingKind.WAIVE: "Not counted",
    RulingKind.COMMENT: "Comment",
}
_FAILS_OUTRIGHT = (ItemVerdict.MISSED, ItemVerdict.SLIP, ItemVerdict.HARMFUL)


class RunResult(StrEnum):
    """What a run, or one trainee's part in it, comes to."""

    PASSED = "passed"
    FAILED = "failed"
    FOR_TRAINER = "awaits the trainer"
    UNFINISHED = "unfinished"
    UNSCORED = "nothing scored"
    VOID = "void"  # it was changed after it was signed


@dataclass(frozen=True, slots=True)
class ReviewedItem:
    """One item of a run, before and after the trainer's ruling."""

    number: int  # as reports print it and the trainer types it
    marked: ScoredItem  # by the program
    item: ScoredItem  # as it now counts
    ruling: Ruling | None

    @property
    def key(self) -> str:
        """What a ruling on it is stored under."""
        return _key_of(self.number, self.marked)

    @property
    def trainers_words(self) -> str:
        """The ruling and its reason, or nothing if there is none."""
        if self.ruling is None:
            return ""
        return f"{_RULED[self.ruling.kind]}: {self.ruling.comment}".removesuffix(": ")

    @property
    def is_waived(self) -> bool:
        """Whether the trainer has said that it does not count."""
        return self.ruling is not None and self.ruling.kind is RulingKind.WAIVE


def reviewed_items(run: SavedRun) -> list[ReviewedItem]:
    """Return every item of a run, in order."""
    rulings = {ruling.item: ruling for ruling in run.review.rulings}
    reviewed = []
    for number, marked in enumerate(run.sheet.marks, start=1):
        ruling = rulings.get(_key_of(number, marked))
        item = _overruled(marked, ruling.kind) if ruling else marked
        reviewed.append(ReviewedItem(number, marked, item, ruling))
    return reviewed


def sheet_of(items: list[ReviewedItem]) -> ScoreSheet:
    """Return the score sheet of those items that count."""
    return ScoreSheet([each.item for each in items if not each.is_waived])


def ruled_sheet(run: SavedRun) -> ScoreSheet:
    """Return a run's score sheet, with the trainer's rulings in it."""
    return replace(sheet_of(reviewed_items(run)), pending=run.sheet.pending)


def result_of(run: SavedRun, sheet: ScoreSheet) -> RunResult:
    """Return what a sheet of a run comes to. What could hurt someone fails at any pass mark."""
    if run.signature_state is SignatureState.CHANGED:
        return RunResult.VOID
    if not run.finished:
        return RunResult.UNFINISHED
    if sheet.is_capped:
        return RunResult.FAILED
    if any(item.is_for_trainer and not item.house for item in sheet.marks):
        return RunResult.FOR_TRAINER
    if not sheet.possible:
        return RunResult.UNSCORED
    return RunResult.PASSED if sheet.score >= run.pass_mark else RunResult.FAILED


def _key_of(number: int, item: ScoredItem) -> str:
    return item.id or f"{number} {item.at} {item.expected}"  # an earlier release gave no IDs


def _overruled(item: ScoredItem, kind: RulingKind) -> ScoredItem:
    if kind is RulingKind.COMMENT:
        return item
    if kind in (RulingKind.RIGHT, RulingKind.WAIVE):
        points = 0 if item.is_slip or kind is RulingKind.WAIVE else item.points
        return replace(item, verdict=ItemVerdict.ON_TIME, fault="", points=points, earned=points)
    is_programs_fault = item.fault and not item.is_for_trainer
    fault = item.fault if is_programs_fault else f"{_RULED[kind]} by the trainer"
    if kind is RulingKind.HALF:
        verdict = ItemVerdict.SLIP if item.is_slip else ItemVerdict.FAULTY
        return replace(item, verdict=verdict, fault=fault, earned=item.points / 2)
    verdict = item.verdict if item.verdict in _FAILS_OUTRIGHT else ItemVerdict.MISSED
    return replace(item, verdict=verdict, fault=fault, earned=0)
