"""A desk on a virtual clock, wired to the world that it talks to.

A run is a pure function of scenario, seed and moves. Rewinding and resuming play the moves again.
"""

from collections.abc import Collection, Sequence
from math import inf

from console.center import Center
from console.exercise.cast import ScenarioCast
from console.exercise.clock import INSTANT_S, TIME_DIGITS, ExerciseClock
from console.exercise.crews import FieldReport, SimulatedCrews
from console.exercise.exercise_desk import PARTNER, ExerciseDesk, trainee_actor
from console.exercise.headset import Headset
from console.exercise.hearing.callers import PhoneLines
from console.exercise.inject_player import InjectPlayer
from console.exercise.marking.duties import Duty
from console.exercise.marking.entry_marker import EntryMarker
from console.exercise.marking.prompt_marker import PromptMarker
from console.exercise.marking.uncalled import UncalledWatch
from console.exercise.model_trainee import ModelTrainee
from console.exercise.moves import ExerciseMove, ExerciseMoveKind
from console.exercise.replies import ChecklistResponder
from console.exercise.scenario import Expectation, Inject, Scenario
from console.exercise.score_sheet import ScoredItem
from console.exercise.story import StoryState
from console.log.codec import to_entry
from console.log.memory_store import MemoryStore
from console.model.actor import Actor


class Simulation:
    """Builds the parts of one run, moves its clock, and shows each part what is new in the log."""

    def __init__(
        self,
        scenario: Scenario,
        center: Center,
        *,
        start: float,
        seed: int,
        trainee: str = "",
        prompts_hidden: bool = False,
        partner_logs_reports: bool = False,
    ) -> None:
        """With `partner_logs_reports`, the second position enters what the crews say."""
        self.prompts_hidden = prompts_hidden
        self.moves: list[ExerciseMove] = []
        self.final_marks: list[ScoredItem] = []  # of the duties that it has been told to forget
        self._partner_logs_reports = partner_logs_reports
        self._rows_seen = 0

        earliest_s = min((inject.trigger.delay_s for inject in scenario.injects), default=0)
        self.clock = ExerciseClock(now=start + min(0, earliest_s), start=start)
        self.store = MemoryStore()
        self.desk = ExerciseDesk(
            center, self.store, self.clock, trainee=trainee_actor(trainee), on_move=self._take_move
        )
        self.headset = Headset(self.clock, mutes_coach=prompts_hidden)
        self.phone_lines = PhoneLines(self.clock, self.headset)
        self.story = StoryState()
        self.cast = ScenarioCast(self.desk)

        responder = ChecklistResponder(
            desk=self.desk, cast=self.cast, story=self.story, prompts_hidden=prompts_hidden
        )
        self.entry_marker = EntryMarker(
            desk=self.desk, clock=self.clock, cast=self.cast, story=self.story
        )
        self.prompt_marker = PromptMarker(
            desk=self.desk,
            clock=self.clock,
            cast=self.cast,
            story=self.story,
            responder=responder,
            headset=self.headset,
            prompts_hidden=prompts_hidden,
        )
        self.uncalled = UncalledWatch(
            desk=self.desk,
            cast=self.cast,
            story=self.story,
            entry_marker=self.entry_marker,
            verbs_prompted=self.prompt_marker.verbs_prompted,
        )
        self.crews = SimulatedCrews(
            desk=self.desk,
            clock=self.clock,
            cast=self.cast,
            story=self.story,
            seed=seed,
            report=self.report,
        )
        self.injects = InjectPlayer(
            desk=self.desk,
            clock=self.clock,
            cast=self.cast,
            story=self.story,
            headset=self.headset,
            phone_lines=self.phone_lines,
            entry_marker=self.entry_marker,
        )
        self.model_trainee = ModelTrainee(
            desk=self.desk,
            clock=self.clock,
            cast=self.cast,
            responder=responder,
            headset=self.headset,
            owed=self.owed,
        )
        self.add_injects(scenario.injects)

    def add_injects(self, injects: Sequence[Inject]) -> None:
        """Add a story, or a further part of it that names nothing in the earlier parts."""
        self.cast.call_names.update(inject.call for inject in injects if inject.call)
        self.injects.link([self.injects.add(inject) for inject in injects])

    # Time

    @property
    def now(self) -> float:
        """The exercise's time, in seconds since 1970."""
        return self.clock.now

    def next_event(self) -> float:
        """Return when the world or the desk next has something to do, or infinity."""
        return min(self.clock.next_appointment, self.desk.next_deadline() or inf)

    def run_to(self, until: float) -> None:
        """Play all that falls due, each thing at its own time, so that speed changes nothing."""
        until = round(until, TIME_DIGITS)
        while (at := round(self.next_event(), TIME_DIGITS)) <= until:
            self.clock.advance_to(at)
            self.desk.tick()
            self.settle()
            if self.clock.next_appointment <= self.now:
                self.clock.keep_next_appointment()
                self.settle()
            elif self.next_event() <= self.now + INSTANT_S / 2:  # the deadline was rounded down
                self.clock.advance_to(round(self.now + INSTANT_S, TIME_DIGITS))
        self.clock.advance_to(until)

    def run_past_next_event(self, limit: float) -> None:
        """Run to just after the next thing that happens, or to the limit if that is sooner."""
        self.run_to(min(limit, self.next_event() + INSTANT_S))

    def set_speed(self, speed: float) -> None:
        """Note the clock's speed, so that time which is hurried over counts against nobody."""
        if speed != self.clock.speed:
            self.clock.change_speed(speed)
            self.record_move(ExerciseMoveKind.PACE, str(speed))

    # What happens

    def settle(self) -> None:
        """Let each part see what is new in the log, and then act on how things stand."""
        for row in self.store.rows[self._rows_seen :]:
            entry = to_entry(row)
            self.entry_marker.take_in(entry)
            self.prompt_marker.take_in(entry)
            self.crews.take_in(entry)
        self._rows_seen = len(self.store.rows)
        self.entry_marker.review()
        self.uncalled.review()
        self.prompt_marker.review()
        self.injects.review()
        if self.model_trainee.plays:
            self.phone_lines.ask_everything()
        self.model_trainee.review()

    def report(self, report: FieldReport) -> None:
        """Play a report from the field, and leave it to the trainee or the partner to enter."""
        if report.unit in self.story.played_units:
            return  # the person who plays the crew reports for it
        self.headset.play(report.voice, report.words)
        if self._partner_logs_reports or not self.clock.has_started:
            self.desk.submit(report.line, PARTNER)
        else:
            self.entry_marker.expect(report.words, Expectation(report.line), unit=report.unit)

    def record_move(self, kind: ExerciseMoveKind, text: str, actor: Actor | None = None) -> None:
        """Keep a move that did not go through the desk, so that the run can be played again."""
        self.moves.append(ExerciseMove(self.now, kind, text, actor=actor))

    def _take_move(self, move: ExerciseMove) -> None:
        self.moves.append(move)
        self.settle()

    # What the trainee owes

    def duties(self) -> list[Duty]:
        """Return every duty so far, in the order that they arose."""
        return sorted(self._entry_then_prompt_duties(), key=lambda duty: duty.at)

    def owed(self) -> list[Duty]:
        """Return the duties that the trainee has something to do about now."""
        return [duty for duty in self._entry_then_prompt_duties() if duty.is_owed]

    def forget(self, duties: Collection[Duty]) -> None:
        """Stop watching some duties. Nothing that is entered later counts for them."""
        entry_marker = self.entry_marker
        prompt_marker = self.prompt_marker
        entry_marker.duties = [duty for duty in entry_marker.duties if duty not in duties]
        prompt_marker.duties = [duty for duty in prompt_marker.duties if duty not in duties]

    def _entry_then_prompt_duties(self) -> list[Duty]:
        return [*self.entry_marker.duties, *self.prompt_marker.duties]
