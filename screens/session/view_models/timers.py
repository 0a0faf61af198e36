"""The view model of the timers pane."""

from dataclasses import dataclass
from datetime import tzinfo

from console.procedures.prompts import PromptView, Timer
from screens.session.board_view import BoardView


@dataclass(frozen=True, slots=True)
class TimersModel:
    """What is due, most urgent first, and then what will fall due, soonest first."""

    prompts: tuple[PromptView, ...]
    timers: tuple[Timer, ...]
    is_hidden: bool  # from a trainee who is being tested
    zone: tzinfo


def timers_model(board: BoardView) -> TimersModel:
    """Return the timers pane."""
    zone = board.desk.center.zone
    return TimersModel(tuple(board.prompts), tuple(board.timers), board.hides_prompts, zone)
