"""How the injects so far have told the simulated world to behave."""

from dataclasses import dataclass, field

from console.exercise.scenario import UnitLeg

ANY_CALL = ""  # in the place of a call's name, for answers that hold on every call


@dataclass(slots=True)
class StoryState:
    """Written by injects, and read by the crews and the markers. Calls go by scenario name."""

    silent_units: set[str] = field(default_factory=set)
    played_units: set[str] = field(default_factory=set)  # by a person, on the crew page
    # By unit and status: when a crew would have reported what the log already showed.
    unsaid_reports: dict[tuple[str, str], list[float]] = field(default_factory=dict)
    _said: dict[str, list[str]] = field(default_factory=dict)
    _answers: dict[str, dict[str, str]] = field(default_factory=dict)
    _leg_lengths_s: dict[str, dict[UnitLeg, float]] = field(default_factory=dict)

    def note_said(self, call: str, words: str) -> None:
        """Keep something that was said about a call, or that will be if the trainee asks."""
        self._said.setdefault(call, []).append(words)

    def said_about(self, call: str) -> str:
        """Return all that has been said about a call, one message to a line."""
        return "\n".join(self._said.get(call, []))

    def set_answers(self, call: str, answers: dict[str, str]) -> None:
        """Set what will be answered on a call, by step: `adults`, or `RULE.adults`."""
        self._answers.setdefault(call, {}).update(answers)

    def answer(self, call: str, step_name: str) -> str:
        """Return the answer that was set for a step on a call, or nothing."""
        return self._answers.get(call, {}).get(step_name, "")

    def set_leg_lengths(self, call: str, lengths_s: dict[UnitLeg, float]) -> None:
        """Set how long the units on a call take over some legs of their trips."""
        self._leg_lengths_s.setdefault(call, {}).update(lengths_s)

    def leg_length_s(self, call: str, leg: UnitLeg) -> float | None:
        """Return the length that was set for a leg on a call, if one was."""
        return self._leg_lengths_s.get(call, {}).get(leg)
