"""Each trainee's own part in a run, so that a team is scored apart as well as together."""

from dataclasses import dataclass

from console.exercise.inject_arguments import is_new_call
from console.exercise.moves import ExerciseMove, ExerciseMoveKind
from console.exercise.review.rulings import (
    ReviewedItem,
    RunResult,
    result_of,
    reviewed_items,
    sheet_of,
)
from console.exercise.saved_run import SavedRun
from console.exercise.scenario import Voice
from console.exercise.score_sheet import ItemVerdict, ScoredItem, ScoreSheet
from console.exercise.seats import Seat, SeatRole
from console.language.verbs import verb_of

_SENDING_GROUP = "Sending"


@dataclass(frozen=True, slots=True)
class TraineeShare:
    """The items of a run that were one trainee's. A lone trainee has them all."""

    run: SavedRun
    seat: Seat
    items: list[ReviewedItem]

    @property
    def name(self) -> str:
        """The trainee's name, for a table."""
        return self.seat.name or "(no name)"

    @property
    def sheet(self) -> ScoreSheet:
        """Their score sheet, with the trainer's rulings in it."""
        return sheet_of(self.items)

    @property
    def result(self) -> RunResult:
        """Whether they passed."""
        return result_of(self.run, self.sheet)

    @property
    def say_agains(self) -> int:
        """How often they asked for something to be repeated."""
        again = [move for move in self.run.moves if move.kind is ExerciseMoveKind.AGAIN]
        return sum(self._made(move) for move in again)

    def _made(self, move: ExerciseMove) -> bool:
        return move.actor is None or move.actor.position == self.seat.position


def shares_of(run: SavedRun) -> list[TraineeShare]:
    """Return each trainee's part in a run."""
    items = reviewed_items(run)
    if not run.team:
        return [TraineeShare(run, seat, items) for seat in run.trainees]
    return [
        TraineeShare(
            run, seat, [each for each in items if seat in answerable_for(each.marked, run)]
        )
        for seat in run.trainees
    ]


def answerable_for(item: ScoredItem, run: SavedRun) -> list[Seat]:
    """Return who an item counts for: whoever entered it, or else whoever's job it was.

    What the story never reached counts only for the team, since nobody heard it. A dispatch
    that was late for want of its call is the call taker's.
    """
    call_takers = [seat for seat in run.trainees if seat.role is SeatRole.CALL_TAKER]
    if call_takers and _was_held_up(item, run):
        return call_takers
    if authors := [seat for seat in run.trainees if seat.position == item.entered_by]:
        return authors
    if not item.was_reached:
        return []
    role = SeatRole.CALL_TAKER if _is_call_takers(item, run) else SeatRole.RADIO
    return [seat for seat in run.trainees if seat.role is role] or run.trainees


def _was_held_up(item: ScoredItem, run: SavedRun) -> bool:
    """Return whether an entry was late mostly because its call took so long to be entered."""
    if item.verdict is not ItemVerdict.LATE or item.finished is None or not item.inject_line:
        return False
    if is_new_call(item.expected):
        return False
    halfway = (item.at + item.finished) / 2
    return any(
        is_new_call(other.expected) and (other.finished or 0) > halfway
        for other in run.sheet.marks
        if other.inject_line == item.inject_line
    )


def _is_call_takers(item: ScoredItem, run: SavedRun) -> bool:
    """What comes by phone is the call taker's, but for sending units to a call that is entered."""
    by_phone = [heard for heard in run.heard if heard.source == Voice.PHONE]
    if item.is_prompt or not any(
        heard.at == item.at and heard.text in item.what for heard in by_phone
    ):
        return False
    verb = verb_of(item.expected)
    is_sending = verb is not None and (verb.group == _SENDING_GROUP or verb.name == "prealert")
    was_entered = "<call>" not in item.expected
    return not (is_sending and was_entered)
