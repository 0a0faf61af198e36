"""A dispatcher who does everything right, by typing real commands."""

from typing import TYPE_CHECKING

from console.exercise.duties import Answering, Duty, Entering
from console.exercise.replies import reply_to

if TYPE_CHECKING:
    from console.exercise.simulation import Simulation

TYPING_S = 2


def model_line(sim: "Simulation", duty: Duty) -> str:
    """The next thing to type for an open duty, if there is one."""
    if isinstance(duty, Entering):
        return "" if duty.expectation.forbidden else duty.line
    assert isinstance(duty, Answering)
    prompt = duty.prompt
    if prompt.current is None:
        return f"step {prompt.id}"
    key = prompt.current.key
    return f"step {prompt.id} {key}={reply_to(sim, prompt, key).value or 'skip'}"


class ModelTrainee:
    """Sits in for `--auto perfect`, and at the second position before a scenario starts."""

    def __init__(self, sim: "Simulation") -> None:
        self.sim = sim
        self.plays = False
        self._busy = False
        self._tried: set[tuple[int, str]] = set()

    def review(self) -> None:
        if not self._busy and self._next():
            self._busy = True
            self.sim.later(TYPING_S, self._type)

    def _next(self) -> tuple[Duty, str] | None:
        sim = self.sim
        if not self.plays and sim.now >= sim.start:
            return None
        for duty in sorted(sim.owed(), key=lambda duty: (not duty.safety, duty.at)):
            line = model_line(sim, duty)
            if line and (id(duty), line) not in self._tried:
                return duty, line
        return None

    def _type(self) -> None:
        sim, self._busy = self.sim, False
        if found := self._next():
            duty, line = found
            self._tried.add((id(duty), line))
            selected = sim.selected(duty.call) if isinstance(duty, Entering) else None
            if sim.now < sim.start:
                sim.as_partner(line, selected)
            else:
                sim.desk.submit(line, selected)
