"""An exercise on the console: the trainee's brief, the trainer's controls, and the saved run."""

import time
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from console.desk.director import Control
from console.desk.result import Result
from console.errors import Refused, ToneoutError
from console.exercise import staging
from console.exercise.debrief import debrief_page
from console.exercise.link import Link
from console.exercise.playback import PACE_CONTROLS, Playback
from console.exercise.reading import seconds
from console.exercise.saved import Aside, Attempt, Run, refuse_to_overwrite, save_run
from console.exercise.scoring import Sheet, score
from console.exercise.staging import Stage
from console.exercise.trainer_view import brief_page, trainer_page
from console.pages.page import Page
from console.procedures.wording import minutes_and_seconds

USUAL_REWIND_S = 120
SHOW_EVERY_S, SAVE_EVERY_S = 0.5, 10


def new_run(stage: Stage, center: str, profile: str = "") -> Run:
    scenario = stage.scenario
    return Run(
        scenario=scenario.name,
        title=scenario.title,
        version=scenario.version,
        text=scenario.text,
        center=center,
        center_name=stage.center.name,
        profile=profile,
        procedures=stage.center.profile.title,
        timezone=stage.center.zone.key,
        seed=stage.seed,
        trainee=stage.trainee,
        test=stage.hidden,
        held_on=datetime.now(stage.center.zone).date().isoformat(),
        start=stage.start,
        at=stage.start,
    )


class Exercise(Playback):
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
        self,
        stage: Stage,
        run: Run,
        wall: Callable[[], float] = time.monotonic,
    ) -> None:
        super().__init__(stage.play(run.moves, run.at), wall)
        self.stage, self.run, self.end = stage, run, stage.end
        self.path: Path | None = None
        self.link: Link | None = None
        self.fault = ""  # why the run is not being saved
        self.sim.set_pace(self.speed)
        self.paused = self._briefing = True
        self._shown = self._saved = float("-inf")
        self._moves_saved = -1

    @property
    def banner(self) -> str:
        elapsed = minutes_and_seconds(self.sim.now - self.stage.start)
        kind = "EXERCISE (test)" if self.run.test else "EXERCISE"
        return "  ".join(filter(None, [kind, self.fault, self.pace, elapsed, self.run.title]))

    @property
    def pace(self) -> str:
        if self.run.finished:
            return "OVER: type debrief"
        return "F9 STARTS" if self.paused and self.sim.now == self.stage.start else super().pace

    def keep_in(self, path: Path) -> None:
        """Save to this file after every command, and serve a trainer's terminal beside it."""
        self.path, self.link = path, Link(path)
        self.link.close()  # orders left by a run that was killed

    def let_model_play(self, narrates: bool = False) -> None:
        self.sim.model.plays, self.sim.model.narrates = True, narrates
        self.sim.settle()

    def advance(self) -> Result | None:
        if not self.run.finished:
            super().advance()
        shown = self._take_orders()
        if self._briefing:
            self._briefing, shown = False, self.command("brief")
        elif not self.run.finished and self.over():
            self.run.finished = True
            shown = self.command("debrief")
        if len(self.sim.moves) != self._moves_saved or self.wall() - self._saved >= SAVE_EVERY_S:
            self.keep()
        return shown

    def observe(self, result: Result) -> None:
        self.keep()

    def command(self, line: str) -> Result | None:
        result = super().command(line)
        if result:
            self.keep()
        return result

    def up_to_date(self) -> Run:
        run, sim = self.run, self.sim
        run.at, run.moves, run.heard = sim.now, sim.moves, sim.heard
        run.sheet = score(sim, whole=run.finished)
        return run

    def play_out(self) -> Run:
        self.stage.play_out(self.sim)
        self.run.finished = True
        return self.up_to_date()

    def keep(self) -> None:
        """Save the run. A full disk is a line in the banner, and never ends the exercise."""
        self._saved, self._moves_saved = self.wall(), len(self.sim.moves)
        try:
            if self.path:
                save_run(self.up_to_date(), self.path)
            self.fault = ""
        except OSError as error:
            self.fault = f"NOT SAVED: {error.strerror}"

    def close(self) -> None:
        self.keep()
        if self.link:
            self.link.close()

    def _take_orders(self) -> Result | None:
        """Serve the second terminal. Only the debrief goes from there to the trainee's screen."""
        if self.link is None or self.wall() - self._shown < SHOW_EVERY_S:
            return None
        self._shown, shown = self.wall(), None
        try:
            for order, line in self.link.orders():
                words = ", ".join(control.command for control in self.controls)
                result = self.command(line) or Result(line, False, f"Type one of: {words}.", 0)
                self.link.reply(order, result.ok, result.message)
                shown = result if line.strip().casefold() in ("brief", "debrief") else shown
            self.link.show(self.do_trainer(""))
        except OSError as error:
            self.fault = f"NOT SAVED: {error.strerror}"
        return shown

    def do_trainer(self, _: str) -> Page:
        return trainer_page(self.sim, self.run, self.pace)

    def do_brief(self, _: str) -> Page:
        return brief_page(self.stage.scenario, self.run, self.controls)

    def do_debrief(self, _: str) -> Page:
        self.paused = True
        return debrief_page(self.up_to_date())

    def _refuse_if_over(self) -> None:
        if self.run.finished:
            raise Refused("The exercise is over. `rewind` goes back into it.", "rewind")

    def do_pause(self, _: str) -> str:
        self._refuse_if_over()
        return super().do_pause("")

    def do_jump(self, _: str) -> str:
        self._refuse_if_over()
        if self.run.test:  # stopping at a hidden prompt would give it away
            raise Refused("A test has no jumps. `speed 5` passes the time.", "speed 5")
        return super().do_jump("")

    def over(self) -> bool:
        return self.stage.is_over(self.sim)

    def do_inject(self, text: str) -> str:
        self._refuse_if_over()
        return staging.inject(self.sim, text)

    def do_ask(self, text: str) -> str:
        return staging.ask(self.sim, text)

    def do_aside(self, text: str) -> str:
        if not text:
            raise Refused("Add the note: aside TEXT")
        self.run.asides.append(Aside(self.sim.now, text))
        return "Noted, for the trainer only."

    def do_save(self, text: str) -> str:
        path = Path(text).expanduser() if text else self.path
        if path is None:
            raise Refused("Name a file: save FILE")
        try:
            if path != self.path:
                refuse_to_overwrite(path)
            save_run(self.up_to_date(), path)
        except (OSError, ToneoutError) as error:
            raise Refused(f"Not saved: {getattr(error, 'strerror', error)}") from None
        return f"Saved. To go on later: toneout exercise --resume {path}"

    def do_restart(self, _: str) -> str:
        return self._go_back(self.stage.start)

    def do_rewind(self, text: str) -> str:
        typed = f"{text}:00" if text.isdecimal() else text
        back_s = seconds(typed) if text else USUAL_REWIND_S
        return self._go_back(max(self.stage.start, round(self.sim.now - back_s, 3)))

    def _go_back(self, to: float) -> str:
        sim = self.sim
        kept = [move for move in sim.moves if move.at < to]
        if dropped := [move for move in sim.moves[len(kept) :] if move.kind != "pace"]:
            marks = [m for m in score(sim, whole=False).marks if (m.finished or m.at) >= to]
            self.run.attempts.append(Attempt(to, sim.now, dropped, Sheet(marks)))
        self.sim = self.stage.play(kept, to)
        self.sim.set_pace(self.speed)
        if sim.model.plays:
            self.let_model_play(sim.model.narrates)
        self.paused, self.run.finished = True, False
        return f"Back at {self.desk.board.clock(to)}, and paused. The first attempt is kept."
