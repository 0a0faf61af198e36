"""An exercise on the console: the trainee's brief, the trainer's controls, and the saved run."""

import time
from collections.abc import Callable, Sequence
from pathlib import Path

from console.desk.director import Control, Heard
from console.desk.result import Result
from console.errors import Refused
from console.exercise.clock import TIME_DIGITS
from console.exercise.controls import CONTROLS, control_word, controls_for, why_locked
from console.exercise.director_pages import brief_page, trainer_page
from console.exercise.hearing.earpiece import Earpiece
from console.exercise.hearing.say_again import as_again
from console.exercise.interventions import ask_for_answers, play_inject, say_again, take_crew
from console.exercise.pauses import PauseRecorder
from console.exercise.playback import REAL_TIME, ControlHandler, SimulationPlayback, WallClock
from console.exercise.review.debrief import debrief_page
from console.exercise.run_keeper import RunKeeper
from console.exercise.run_records import keep_attempt, new_run, update_run
from console.exercise.saved_run import SavedRun, TrainerAside
from console.exercise.scenario_file import read_span
from console.exercise.seats import Seat, SeatRole
from console.exercise.staging import StagedScenario
from console.model.actor import Actor
from console.pages.page import Page
from console.procedures.phrases import minutes_and_seconds

__all__ = ["Exercise", "new_run"]

USUAL_REWIND_S = 120
THE_TRAINER = "the trainer"
_TOLD_TO_ALL = ("pause", "rewind", "restart")
_SHOWN_TO_TRAINEE = ("brief", "debrief")  # of the controls sent from the trainer's terminal


class Exercise(SimulationPlayback):
    """The `Director` of a scored exercise. It starts paused, wherever its run had got to.

    A control comes from a seat, or with no seat from the trainer, for whom nothing is locked.
    """

    def __init__(
        self, staged: StagedScenario, run: SavedRun, wall: WallClock = time.monotonic
    ) -> None:
        super().__init__(staged.simulate(run.moves, until=run.at), wall, end=staged.end)
        self.staged = staged
        self.run = run
        self.paused = True
        self.seat = Seat(SeatRole.SOLO, run.trainee)  # the one at this terminal
        self.present: list[Seat] = []  # of a team, those who are at their terminals
        self.earpiece = Earpiece(self.seat)
        self.keeper = RunKeeper(self.current_run, wall)
        self.each_frame: list[Callable[[], None]] = []  # serves other terminals and pages
        self.announcements: list[str] = []  # for every seat: a page's control, or a message
        self.notices: list[str] = []  # for the trainer's view and the brief, such as how to join
        self._announced = 0
        self._is_briefed = False
        self._pauses = PauseRecorder(run.pauses, wall)
        self.simulation.desk.is_closed = run.finished
        self.simulation.set_speed(self.speed)
        self.earpiece.start_over(self.simulation.headset.heard, self.present)

    # As a director

    @property
    def actor(self) -> Actor:
        """Who the person at this terminal is."""
        return self.seat.actor if self.run.team else super().actor

    @property
    def controls(self) -> Sequence[Control]:
        """The controls of this terminal."""
        return CONTROLS if self._steerer is None else controls_for(self.seat, self.run)

    @property
    def positions(self) -> frozenset[str]:
        """The positions at which a team's trainees are sitting."""
        return frozenset(seat.position for seat in self.present if seat.is_trainee)

    @property
    def heard(self) -> Sequence[Heard]:
        """What this terminal has heard so far, oldest first."""
        self._listen()
        return self.earpiece.shown

    @property
    def hides_text(self) -> bool:
        """Whether what is spoken is kept off the screen. It is all shown at the end."""
        return self.run.text_hidden and not self.run.finished

    @property
    def banner(self) -> str:
        """The line that is always on screen: what this is, its pace, and how far it has come."""
        return self.banner_for(self.seat, self.earpiece.warning)

    def banner_for(self, seat: Seat, warning: str = "") -> str:
        """Return the banner as a seat sees it."""
        kind = "EXERCISE (test)" if self.run.test else "EXERCISE"
        job = seat.position.upper() if self.run.team else ""
        elapsed = minutes_and_seconds(self.simulation.now - self.staged.start)
        absent = [other.position for other in self.run.trainees if other not in self.present]
        gone = f"GONE: {', '.join(absent)}" if absent and self.run.team else ""
        parts = [kind, job, self.save_fault, gone, self.pace, elapsed, warning, self.run.title]
        return "  ".join(part for part in parts if part)

    @property
    def save_fault(self) -> str:
        """Why the run is not being saved, or nothing."""
        return self.keeper.fault

    @property
    def pace(self) -> str:
        """How the clock is running, or else that the exercise has yet to start or is over."""
        if self.run.finished:
            return "OVER: type debrief"
        return super().pace if self._has_begun or not self.paused else "F9 STARTS"

    def is_over(self) -> bool:
        """Return whether the time is up, or else the story is told and nothing is owed."""
        return self.staged.is_over(self.simulation)

    def advance(self) -> Result | None:
        """Move the clock, serve the others and save. Return the brief or the debrief when due."""
        self._listen()  # first, as the clock's speed depends on what is being spoken
        if not self.run.finished:
            super().advance()
        self.keeper.serve_trainer(self._obey_trainer, self._trainer_page)
        for serve in self.each_frame:
            serve()
        self._listen()
        if not self._is_briefed:
            self._is_briefed = True
            return self.command("brief")
        if not self.run.finished and self.is_over():
            self._pauses.end(self.simulation)
            self.run.finished = True
            self.simulation.desk.is_closed = True
            self.announcements.append("debrief")
        self.keeper.save_if_due(len(self.simulation.moves))
        if self._announced == len(self.announcements):
            return None
        self._announced = len(self.announcements)
        return self.announcement_for(self.seat)

    def observe(self, result: Result) -> None:
        """Save the run after a command. The desk has already told the simulation of it."""
        self.keeper.save()

    def command(self, line: str) -> Result | None:
        """Carry out one of `controls` and save the run, or return None for a line of the desk's."""
        return self.command_from(self._steerer, line)

    def command_from(self, seat: Seat | None, line: str) -> Result | None:
        """Carry out a control for a seat, unless it is locked there, or for the trainer."""
        word = control_word(line)
        if not word:
            return None
        if seat and (reason := why_locked(word, seat, self.run)):
            return Result(line, ok=False, message=reason, at=self.simulation.now)
        was_paused = self.paused
        who = seat.label if seat else THE_TRAINER
        result = self._carry_out(as_again(line), self._handlers() | self._handlers_for(seat))
        if not self.paused:
            self._pauses.end(self.simulation)
        elif not was_paused and self._has_begun and not self.run.finished:
            self._pauses.begin(self.simulation, by=who)
        is_news_to_others = self.run.team or seat != self._steerer
        if result and result.ok and word in _TOLD_TO_ALL and is_news_to_others:
            self.announcements.append(f"From {who}: {result.message}")
        self.keeper.save()
        return result

    def announcement_for(self, seat: Seat) -> Result | None:
        """Return the latest page or message that every seat is to be shown, locked or not."""
        latest = self.announcements[-1]
        if latest not in _SHOWN_TO_TRAINEE:
            return Result("", ok=True, message=latest, at=self.simulation.now)
        return self._carry_out(latest, self._handlers() | self._handlers_for(seat))

    # For whoever opens it

    def keep_in(self, path: Path) -> None:
        """Save to this file after every command, and serve a trainer's terminal beside it."""
        self.keeper.keep_in(path)

    def sit_at(self, seat: Seat) -> None:
        """Make this terminal a seat of a team."""
        self.seat = seat
        self.earpiece.seat = seat
        self.present = [seat]
        self.earpiece.start_over(self.simulation.headset.heard, self.run.team)

    def let_model_play(self, *, narrates: bool = False) -> None:
        """Put the model trainee at the desk. If it `narrates`, the coach says what it types."""
        self.run.model_played = True
        self.simulation.model_trainee.plays = True
        self.simulation.model_trainee.narrates = narrates
        self.simulation.settle()

    def current_run(self) -> SavedRun:
        """Bring the run up to date with the simulation, score it, and return it."""
        self._pauses.update(self.simulation)
        update_run(self.run, self.simulation)
        return self.run

    def play_out(self) -> SavedRun:
        """Play to the end without waiting for the wall clock, and return the finished run."""
        self.staged.play_out(self.simulation)
        self.run.finished = True
        return self.current_run()

    def close(self) -> None:
        """Save the run a last time, and stop serving the trainer's terminal."""
        if self._has_begun and not self.run.finished:
            self._pauses.begin(self.simulation, by=self.seat.label)
            self.run.pauses[-1].left = True
        self.keeper.close()

    @property
    def _speed_now(self) -> int:
        """Speech does not hurry, so neither does the clock while hidden words are being spoken."""
        return REAL_TIME if self.earpiece.unfinished else self.speed

    @property
    def _has_begun(self) -> bool:
        return self.simulation.now > self.staged.start

    @property
    def _steerer(self) -> Seat | None:
        """This terminal's seat. Whoever starts an exercise only to watch it is its trainer."""
        return self.seat if self.seat.is_trainee else None

    def _listen(self) -> None:
        self.earpiece.hides_text = self.hides_text
        self.earpiece.follow(self.simulation.headset.heard, self.present)
        if self.earpiece.warning:
            self.run.note_text_shown_to(self.seat)

    def _obey_trainer(self, line: str) -> Result:
        result = self.command_from(None, line)
        if result is None:
            words = ", ".join(control.command for control in CONTROLS)
            return Result(line, ok=False, message=f"Type one of: {words}.", at=self.simulation.now)
        if line.strip().casefold() in _SHOWN_TO_TRAINEE:
            self.announcements.append(line.strip().casefold())
        return result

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
            "save": self.keeper.save_as,
            "captions": self._switch_captions,
            "debrief": lambda _: self._pause_for_debrief(),
        }

    def _handlers_for(self, seat: Seat | None) -> dict[str, ControlHandler]:
        """Return the handlers that depend on who is asking."""
        reader = seat or self.seat
        return {
            "again": lambda whom: self._say_again(reader, whom),
            "brief": lambda _: brief_page(self.staged.scenario, self.run, reader, self.notices),
        }

    def _trainer_page(self) -> Page:
        return trainer_page(self.simulation, self.run.asides, self.pace, self.notices)

    def _say_again(self, seat: Seat, whom: str) -> str:
        self._refuse_if_finished()
        voices = [voice for voice in ("radio", "phone") if seat.hears(voice, self.present)]
        only_voice = voices[0] if len(voices) == 1 else ""
        actor = seat.actor if self.run.team else None
        unheard = self.earpiece.unfinished[1:] if seat == self.seat else ()
        return say_again(self.simulation, whom, actor, voice=only_voice, unheard=unheard)

    def _switch_captions(self, text: str) -> str:
        if text.casefold() not in ("", "on", "off"):
            raise Refused("Type `captions off` to hide the text, or `captions on` to show it.")
        hides = text.casefold() == "off" if text else not self.run.text_hidden
        if hides and self.earpiece.loudspeaker is None and not self.run.team:
            raise Refused("This exercise has no voices, so its text stays.")
        self.run.text_hidden = hides
        return "The text is hidden." if hides else "The text is shown."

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
        if self.run.review.rulings:
            raise Refused("The trainer has ruled on this run, so it cannot be rewound.")
        abandoned = self.simulation
        kept = [move for move in abandoned.moves if move.at < target]
        keep_attempt(self.run, abandoned, target)
        self.simulation = self.staged.simulate(kept, until=target)
        self.simulation.set_speed(self.speed)
        if played := abandoned.story.played_units - self.simulation.story.played_units:
            take_crew(self.simulation, " ".join(sorted(played)))
        if abandoned.model_trainee.plays:
            self.let_model_play(narrates=abandoned.model_trainee.narrates)
        self.earpiece.start_over(self.simulation.headset.heard, self.present)
        self.paused = True
        self.run.finished = False
        return f"Back at {self.desk.board.clock(target)}, and paused. The first attempt is kept."
