"""The view model of the timers pane."""

from dataclasses import dataclass
from datetime import tzinfo

from console.model.priority import MINOR_PRIORITY
from console.procedures.prompts import PromptView, Timer
from screens.session.alerts import subject_words
from screens.session.board_view import BoardView

# A prompt's title often says what has gone wrong, which is not so while its timer still runs.
_CHECK_OF_KIND = {
    "undispatched": "Dispatch check",
    "response-check": "Turnout check",
    "replace": "Response check",
    "no-arrival": "Arrival check",
    "straggler": "Arrival check",
    "no-command": "Command check",
    "long-transport": "Transport check",
    "primary-search": "All clear check",
    "par": "PAR",
}


@dataclass(frozen=True, slots=True)
class TimerRow:
    """A check that has yet to fall due."""

    about: str
    due: float


@dataclass(frozen=True, slots=True)
class TimersModel:
    """What is due, most urgent first, and then what will be: soonest first, minor calls last."""

    prompts: tuple[PromptView, ...]
    timers: tuple[TimerRow, ...]
    is_hidden: bool  # from a trainee who is being tested
    zone: tzinfo


def timers_model(board: BoardView) -> TimersModel:
    """Return the timers pane."""
    minor = {record.id for record in board.incidents if record.priority >= MINOR_PRIORITY}
    timers = sorted(board.timers, key=lambda timer: timer.record in minor)
    rows = tuple(map(_timer_row, timers))
    return TimersModel(tuple(board.prompts), rows, board.hides_prompts, board.desk.center.zone)


def _timer_row(timer: Timer) -> TimerRow:
    check = _CHECK_OF_KIND.get(timer.kind, timer.title)
    return TimerRow(subject_words(timer.incident, timer.units, check), timer.due)
