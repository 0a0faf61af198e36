"""A dispatcher who does everything right, by typing real commands."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from console.exercise.cast import ScenarioCast
from console.exercise.clock import ExerciseClock
from console.exercise.exercise_desk import PARTNER, ExerciseDesk
from console.exercise.headset import Headset
from console.exercise.marking.duties import Duty, EntryDuty
from console.exercise.replies import ChecklistResponder
from console.exercise.scenario import Voice
from console.procedures.prompts import PromptView

TYPING_S = 2


@dataclass(frozen=True, slots=True)
class _ModelLine:
    """A line to type, and the duty that it is for, if any."""

    text: str
    duty: Duty | None = None
    offer: tuple[str, ...] = ()  # a prompt is answered again when it has another unit to offer
    selected: int | None = field(default=None, compare=False)


class ModelTrainee:
    """Sits in for `--auto perfect`, and at the second position before a scenario starts."""

    def __init__(
        self,
        *,
        desk: ExerciseDesk,
        clock: ExerciseClock,
        cast: ScenarioCast,
        responder: ChecklistResponder,
        headset: Headset,
        owed: Callable[[], Iterable[Duty]],
    ) -> None:
        self.plays = False  # whether it goes on in the trainee's place after the start
        self.narrates = False  # whether the coach says what it types
        self._desk = desk
        self._clock = clock
        self._cast = cast
        self._responder = responder
        self._headset = headset
        self._owed = owed
        self._is_typing = False
        self._tried: set[_ModelLine] = set()

    def review(self) -> None:
        """Start typing, if there is something to type and its hands are free."""
        if not self._is_typing and self._next_line():
            self._is_typing = True
            self._clock.later(TYPING_S, self._enter_line)

    def _next_line(self) -> _ModelLine | None:
        """Return the most pressing line. None is tried twice."""
        if self._clock.has_started and not self.plays:
            return None
        for line in self._lines_wanted():
            if line.text and line not in self._tried:
                return line
        return None

    def _lines_wanted(self) -> Iterator[_ModelLine]:
        for duty in sorted(self._owed(), key=lambda duty: (not duty.safety, duty.at)):
            if isinstance(duty, EntryDuty):
                yield _ModelLine(duty.line, duty, selected=self._cast.incident_of(duty.call))
            else:
                yield _ModelLine(self._step_command(duty.prompt), duty, duty.prompt.offer)
        if not self._clock.has_started:  # hand over a tidy desk
            for prompt in self._desk.prompts():
                if prompt.hushed:
                    yield _ModelLine(self._step_command(prompt))

    def _step_command(self, prompt: PromptView) -> str:
        if prompt.current is None:
            return f"step {prompt.id}"
        key = prompt.current.key
        value = self._responder.reply_to(prompt, key).value or "skip"
        return f"step {prompt.id} {key}={value}"

    def _enter_line(self) -> None:
        self._is_typing = False
        line = self._next_line()
        if line is None:
            return
        self._tried.add(line)
        if self.narrates:
            self._headset.play(Voice.COACH, f"The model trainee types: {line.text}")
        actor = self._desk.trainee if self._clock.has_started else PARTNER
        self._desk.submit(line.text, actor, selected=line.selected)
