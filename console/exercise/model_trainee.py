"""A dispatcher who does everything right, by typing real commands."""

from typing import TYPE_CHECKING

from console.exercise.duties import Answering, Duty, Entering
from console.exercise.replies import reply_to
from console.procedures.prompts import PromptView

if TYPE_CHECKING:
    from console.exercise.simulation import Simulation

TYPING_S = 2


def model_line(sim: "Simulation", duty: Duty) -> str:
    """The next thing to type for an open duty, if there is one."""
    if isinstance(duty, Entering):
        return "" if duty.expectation.forbidden else duty.line
    assert isinstance(duty, Answering)
    return _step_line(sim, duty.prompt)


def _step_line(sim: "Simulation", prompt: PromptView) -> str:
    if prompt.current is None:
        return f"step {prompt.id}"
    key = prompt.current.key
    return f"step {prompt.id} {key}={reply_to(sim, prompt, key).value or 'skip'}"


class ModelTrainee:
    """Sits in for `--auto perfect`, and at the second position before a scenario starts."""

    def __init__(self, sim: "Simulation") -> None:
        self.sim = sim
        self.plays = self.narrates = False
        self._busy = False
        self._tried: set[tuple[int, str]] = set()

    def review(self) -> None:
        if not self._busy and self._next():
            self._busy = True
            self.sim.later(TYPING_S, self._type)

    def _next(self) -> tuple[int, str, int | None] | None:
        """What it is for, the line, and the call to have selected. Nothing is tried twice."""
        sim, early = self.sim, self.sim.now < self.sim.start
        if not self.plays and not early:
            return None
        for duty in sorted(sim.owed(), key=lambda duty: (not duty.safety, duty.at)):
            line = model_line(sim, duty)
            if line and (id(duty), line) not in self._tried:
                return id(duty), line, sim.selected(getattr(duty, "call", ""))
        for prompt in sim.desk.prompts() if early else ():  # hand over a tidy desk
            if prompt.hushed and (0, line := _step_line(sim, prompt)) not in self._tried:
                return 0, line, None
        return None

    def _type(self) -> None:
        sim, self._busy = self.sim, False
        if found := self._next():
            purpose, line, selected = found
            self._tried.add((purpose, line))
            if sim.now < sim.start:
                sim.as_partner(line, selected)
                return
            if self.narrates:
                sim.hear("coach", f"The model trainee types: {line}")
            sim.desk.submit(line, sim.actor, selected=selected)
