"""Hands a practice shift's injects to its simulations, an instalment at a time."""

from dataclasses import dataclass, replace

from console.center import Center
from console.exercise.practice.order import ShiftSoFar
from console.exercise.practice.shift import ShiftWriter, heading_of
from console.exercise.scenario import Inject, Scenario
from console.exercise.scenario_file import parse_scenario

SCENARIO_NAME = "practice"


@dataclass(frozen=True, slots=True)
class Instalment:
    """Some calls that follow one another. Their times and lines count from the shift's start."""

    injects: list[Inject]
    last_call_s: float
    calls_so_far: int  # with those of every earlier instalment
    lines_so_far: int


class ShiftSupply:
    """Writes each instalment once, when it is first wanted, so a rewind meets the same calls."""

    def __init__(self, center: Center, shift: ShiftSoFar) -> None:
        self.shift = shift
        self._writer = ShiftWriter(center, shift.order)
        self._heading = heading_of(shift.order)
        self._instalments = [Instalment([], last_call_s=0, calls_so_far=0, lines_so_far=0)]

    def opening(self) -> Scenario:
        """Return the shift's heading and its first instalment, as a scenario."""
        self.instalment(1)
        return self._read(self.shift.instalments[0])

    def instalment(self, number: int) -> Instalment | None:
        """Return an instalment, counted from 1, or nothing if the calls have stopped by then."""
        while len(self._instalments) <= number:
            text = self._next_text()
            if not text:
                return None
            self._instalments.append(self._following(self._instalments[-1], text))
        return self._instalments[number]

    def _next_text(self) -> str:
        """Return the text that was kept, or else new text. The dice are thrown either way."""
        written = self._writer.next_instalment(self._instalments[-1].calls_so_far)
        kept = self.shift.instalments
        position = len(self._instalments) - 1
        if position < len(kept):
            return kept[position]
        if written:
            kept.append(written)
        return written

    def _following(self, earlier: Instalment, text: str) -> Instalment:
        injects = self._read(text).injects
        call_times_s = []
        for inject in injects:
            inject.line += earlier.lines_so_far
            if not inject.trigger.subject:
                call_times_s.append(earlier.last_call_s + inject.trigger.delay_s)
                inject.trigger = replace(inject.trigger, delay_s=call_times_s[-1])
        return Instalment(
            injects,
            last_call_s=max(call_times_s, default=earlier.last_call_s),
            calls_so_far=earlier.calls_so_far + len(call_times_s),
            lines_so_far=earlier.lines_so_far + text.count("\n"),
        )

    def _read(self, text: str) -> Scenario:
        return parse_scenario(self._heading + text, SCENARIO_NAME, "The practice shift")
