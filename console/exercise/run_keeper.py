"""Keeps a run in its file as it goes on, and serves the trainer's terminal beside it."""

from collections.abc import Callable
from math import inf
from pathlib import Path

from console.desk.result import Result
from console.errors import Refused, ToneoutError
from console.exercise.playback import WallClock
from console.exercise.safe_writing import refuse_to_overwrite
from console.exercise.saved_run import SavedRun, save_run
from console.exercise.trainer_mailbox import OrderOutcome, TrainerMailbox
from console.pages.page import Page

SERVE_TRAINER_EVERY_S = 0.5
SAVE_EVERY_S = 10


class RunKeeper:
    """A full disk is only a `fault` to show, and never ends the exercise."""

    def __init__(self, current_run: Callable[[], SavedRun], wall: WallClock) -> None:
        self.fault = ""  # why the run is not being saved
        self.mailbox: TrainerMailbox | None = None
        self._current_run = current_run
        self._wall = wall
        self._path: Path | None = None
        self._served_at = -inf
        self._saved_at = -inf
        self._moves_saved: int | None = None

    def keep_in(self, path: Path) -> None:
        """Save to this file from now on, and open a mailbox beside it."""
        self._path = path
        self.mailbox = TrainerMailbox(path)
        self.mailbox.clear()  # of orders left by a run that was killed

    def save(self) -> None:
        """Save the run, if it has a file."""
        self._saved_at = self._wall()
        if self._path is None:
            return
        run = self._current_run()
        self._moves_saved = len(run.moves)
        try:
            save_run(run, self._path)
            self.fault = ""
        except OSError as error:
            self.fault = f"NOT SAVED: {error.strerror}"

    def save_if_due(self, move_count: int) -> None:
        """Save the run if it has new moves, or has not been saved for a while."""
        if move_count != self._moves_saved or self._wall() - self._saved_at >= SAVE_EVERY_S:
            self.save()

    def save_as(self, text: str) -> str:
        """Save the run to a new file, or else to its own, and return what to tell."""
        path = Path(text).expanduser() if text else self._path
        if path is None:
            raise Refused("Name a file: save FILE")
        try:
            if path != self._path:
                refuse_to_overwrite(path)
            save_run(self._current_run(), path)
        except OSError as error:
            raise Refused(f"Not saved: {error.strerror}") from None
        except ToneoutError as error:
            raise Refused(f"Not saved: {error}") from None
        return f"Saved. To go on later: toneout exercise --resume {path}"

    def serve_trainer(self, obey: Callable[[str], Result], view: Callable[[], Page]) -> None:
        """Carry out the trainer's orders and renew their view, twice a second."""
        if self.mailbox is None or self._wall() - self._served_at < SERVE_TRAINER_EVERY_S:
            return
        self._served_at = self._wall()
        try:
            for order in self.mailbox.take_orders():
                result = obey(order.line)
                self.mailbox.reply(order, OrderOutcome(result.ok, result.message))
            self.mailbox.show(view())
        except OSError as error:
            self.fault = f"NOT SAVED: {error.strerror}"

    def close(self) -> None:
        """Save the run a last time, and stop serving the trainer's terminal."""
        self.save()
        if self.mailbox:
            self.mailbox.clear()
