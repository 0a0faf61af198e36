"""An exercise on the console: the trainee's brief, the trainer's controls, and the saved run."""

import time
from datetime import datetime
from math import inf
from pathlib import Path

from console.desk.director import Control
from console.desk.result import Result
from console.errors import Refused, ToneoutError
from console.exercise.clock import TIME_DIGITS
from console.exercise.debrief import debrief_page
from console.exercise.director_pages import brief_page, trainer_page
from console.exercise.interventions import ask_for_answers, play_inject
from console.exercise.moves import ExerciseMove, ExerciseMoveKind
from console.exercise.playback import PACE_CONTROLS, ControlHandler, SimulationPlayback, WallClock
from console.exercise.safe_writing import refuse_to_overwrite
from console.exercise.saved_run import RewoundAttempt, SavedRun, TrainerAside, save_run
from console.exercise.scenario_file import read_span
from console.exercise.score_sheet import ScoreSheet
from console.exercise.scoring import score_run
from console.exercise.staging import StagedScenario
from console.exercise.trainer_mailbox import OrderOutcome, TrainerMailbox
from console.pages.page import Page
from console.procedures.phrases import minutes_and_seconds

USUAL_REWIND_S = 120
SERVE_TRAINER_EVERY_S = 0.5
SAVE_EVERY_S = 10
_SHOWN_TO_TRAINEE = ("brief", "debrief")  # of the controls sent from the trainer's terminal


def new_run(staged: StagedScenario, center: str, profile: str = "") -> SavedRun:
    """Return a run at its start. `center` and `profile` say how to stage it again."""
    scenario = staged.scenario
    return SavedRun(
        scenario=scenario.name,
        title=scenario.title,
        version=scenario.version,
        text=scenario.text,
        center=center,
        center_name=staged.center.name,
        profile=profile,
        procedures=staged.center.profile.title,
        timezone=staged.center.zone.key,
        seed=staged.seed,
        trainee=staged.trainee,
        test=staged.prompts_hidden,
        held_on=datetime.now(staged.center.zone).date().isoformat(),
        start=staged.start,
        at=staged.start,
    )


class Exercise(SimulationPlayback):
    """The `Director` of a scored exercise. It starts paused, wherever its run had got to."""

    controls = (
        *PACE_CONTROLS,
        Control("trainer", "The trainer's view: what is coming, expected and late", "f12"),
        Control("rewind", "Go back 2:00, or `rewind 5:00`, and try again"),
        Control("restart", "Go back to the start"),
        Control("inject", "Play a named inject, or `inject button E50-1`, `inject radio TEXT`"),
        Control("aside", "A trainer's private note: `aside TEXT`"),
        Control("ask", "Call Command or a crew for their answers: `ask #1`"),
        Control("save", "Say where the run is kept, or `save FILE` for a copy"),
        Control("brief", "The scenario's opening page"),
        Control("debrief", "Pause, and show the score and the misses so far"),
    )

    def __init__(
        self, staged: StagedScenario, run: SavedRun, wall: WallClock = time.monotonic
    ) -> None:
        super().__init__(staged.simulate(run.moves, until=run.at), wall, end=staged.end)
        self.staged = staged
        self.run = run
        self.paused = True
        self.save_fault = ""  # why the run is not being saved
        self._path: Path | None = None
        self._mailbox: TrainerMailbox | None = None
        self._is_briefed = False
        self._trainer_served_at = -inf  # on the wall clock
        self._saved_at = -inf  # on the wall clock
        self._moves_saved: int | None = None
        self.simulation.set_speed(self.speed)

    # As a director

    @property
    def banner(self) -> str:
        """The line that is always on screen: what this is, its pace, and how far it has come."""
        kind = "EXERCISE (test)" if self.run.test else "EXERCISE"
        elapsed = minutes_and_seconds(self.simulation.now - self.staged.start)
        parts = [kind, self.save_fault, self.pace, elapsed, self.run.title]
        return "  ".join(part for part in parts if part)

    @property
    def pace(self) -> str:
        """How the clock is running, or else that the exercise has yet to start or is over."""
        if self.run.finished:
            return "OVER: type debrief"
        if self.paused and self.simulation.now == self.staged.start:
            return "F9 STARTS"
        return super().pace

    def is_over(self) -> bool:
        """Return whether the time is up, or else the story is told and nothing is owed."""
        return self.staged.is_over(self.simulation)

    def advance(self) -> Result | None:
        """Move the clock, serve the trainer and save. Return the brief or the debrief when due."""
        if not self.run.finished:
            super().advance()
        to_show = self._serve_trainer()
        if not self._is_briefed:
            self._is_briefed = True
            to_show = self.command("brief")
        elif not self.run.finished and self.is_over():
            self.run.finished = True
            to_show = self.command("debrief")
        has_new_moves = len(self.simulation.moves) != self._moves_saved
        if has_new_moves or self._wall() - self._saved_at >= SAVE_EVERY_S:
            self._save()
        return to_show

    def observe(self, result: Result) -> None:
        """Save the run after a command. The desk has already told the simulation of it."""
        self._save()

    def command(self, line: str) -> Result | None:
        """Carry out one of `controls` and save the run, or return None for a line of the desk's."""
        result = super().command(line)
        if result:
            self._save()
        return result

    # For whoever opens it

    def keep_in(self, path: Path) -> None:
        """Save to this file after every command, and serve a trainer's terminal beside it."""
        self._path = path
        self._mailbox = TrainerMailbox(path)
        self._mailbox.clear()  # of orders left by a run that was killed

    def let_model_play(self, *, narrates: bool = False) -> None:
        """Put the model trainee at the desk. If it `narrates`, the coach says what it types."""
        self.simulation.model_trainee.plays = True
        self.simulation.model_trainee.narrates = narrates
        self.simulation.settle()

    def current_run(self) -> SavedRun:
        """Bring the run up to date with the simulation, score it, and return it."""
        run = self.run
        run.at = self.simulation.now
        run.moves = self.simulation.moves
        run.heard = self.simulation.headset.heard
        run.sheet = score_run(self.simulation, finished=run.finished)
        return run

    def play_out(self) -> SavedRun:
        """Play to the end without waiting for the wall clock, and return the finished run."""
        self.staged.play_out(self.simulation)
        self.run.finished = True
        return self.current_run()

    def close(self) -> None:
        """Save the run a last time, and stop serving the trainer's terminal."""
        self._save()
        if self._mailbox:
            self._mailbox.clear()

    # The saved run and the trainer's terminal

    def _save(self) -> None:
        """Save the run. A full disk is a line in the banner, and never ends the exercise."""
        self._saved_at = self._wall()
        self._moves_saved = len(self.simulation.moves)
        try:
            if self._path:
                save_run(self.current_run(), self._path)
            self.save_fault = ""
        except OSError as error:
            self.save_fault = f"NOT SAVED: {error.strerror}"

    def _serve_trainer(self) -> Result | None:
        """Carry out the trainer's orders and renew their view. Return any page for the trainee."""
        mailbox = self._mailbox
        if mailbox is None or self._wall() - self._trainer_served_at < SERVE_TRAINER_EVERY_S:
            return None
        self._trainer_served_at = self._wall()
        to_show = None
        try:
            for order in mailbox.take_orders():
                result = self.command(order.line) or self._not_a_control(order.line)
                mailbox.reply(order, OrderOutcome(result.ok, result.message))
                if order.line.strip().casefold() in _SHOWN_TO_TRAINEE:
                    to_show = result
            mailbox.show(self._trainer_page())
        except OSError as error:
            self.save_fault = f"NOT SAVED: {error.strerror}"
        return to_show

    def _not_a_control(self, line: str) -> Result:
        words = ", ".join(control.command for control in self.controls)
        return Result(line, ok=False, message=f"Type one of: {words}.", at=self.simulation.now)

    # The controls

    def _handlers(self) -> dict[str, ControlHandler]:
        return {
            **super()._handlers(),
            "trainer": lambda _: self._trainer_page(),
            "rewind": self._rewind,
            "restart": lambda _: self._go_back_to(self.staged.start),
            "inject": self._inject,
            "aside": self._add_aside,
            "ask": lambda whom: ask_for_answers(self.simulation, whom),
            "save": self._save_as,
            "brief": lambda _: brief_page(self.staged.scenario, self.run, self.controls),
            "debrief": lambda _: self._pause_for_debrief(),
        }

    def _trainer_page(self) -> Page:
        return trainer_page(self.simulation, self.run.asides, self.pace)

    def _pause_for_debrief(self) -> Page:
        self.paused = True
        return debrief_page(self.current_run())

    def _refuse_if_finished(self) -> None:
        if self.run.finished:
            raise Refused("The exercise is over. `rewind` goes back into it.", "rewind")

    def _toggle_pause(self) -> str:
        self._refuse_if_finished()
        return super()._toggle_pause()

    def _jump(self) -> str:
        self._refuse_if_finished()
        if self.run.test:  # stopping at a hidden prompt would give it away
            raise Refused("A test has no jumps. `speed 5` passes the time.", "speed 5")
        return super()._jump()

    def _inject(self, text: str) -> str:
        self._refuse_if_finished()
        return play_inject(self.simulation, text)

    def _add_aside(self, text: str) -> str:
        if not text:
            raise Refused("Add the note: aside TEXT")
        self.run.asides.append(TrainerAside(self.simulation.now, text))
        return "Noted, for the trainer only."

    def _save_as(self, text: str) -> str:
        path = Path(text).expanduser() if text else self._path
        if path is None:
            raise Refused("Name a file: save FILE")
        try:
            if path != self._path:
                refuse_to_overwrite(path)
            save_run(self.current_run(), path)
        except OSError as error:
            raise Refused(f"Not saved: {error.strerror}") from None
        except ToneoutError as error:
            raise Refused(f"Not saved: {error}") from None
        return f"Saved. To go on later: toneout exercise --resume {path}"

    def _rewind(self, text: str) -> str:
        if not text:
            back_s: float = USUAL_REWIND_S
        elif text.isdecimal():  # whole minutes
            back_s = read_span(f"{text}:00")
        else:
            back_s = read_span(text)
        target = round(self.simulation.now - back_s, TIME_DIGITS)
        return self._go_back_to(max(self.staged.start, target))

    def _go_back_to(self, target: float) -> str:
        """Replace the simulation with one that has had only the moves before that time."""
        abandoned = self.simulation
        kept = [move for move in abandoned.moves if move.at < target]
        self._keep_attempt(target, abandoned.moves[len(kept) :])
        self.simulation = self.staged.simulate(kept, until=target)
        self.simulation.set_speed(self.speed)
        if abandoned.model_trainee.plays:
            self.let_model_play(narrates=abandoned.model_trainee.narrates)
        self.paused = True
        self.run.finished = False
        return f"Back at {self.desk.board.clock(target)}, and paused. The first attempt is kept."

    def _keep_attempt(self, began: float, moves: list[ExerciseMove]) -> None:
        """Keep the stretch that is about to be rewound, if anything was done in it."""
        moves = [move for move in moves if move.kind is not ExerciseMoveKind.PACE]
        if not moves:
            return
        sheet = score_run(self.simulation, finished=False)
        items = [item for item in sheet.marks if (item.finished or item.at) >= began]
        attempt = RewoundAttempt(
            began=began, ended=self.simulation.now, moves=moves, sheet=ScoreSheet(items)
        )
        self.run.attempts.append(attempt)
