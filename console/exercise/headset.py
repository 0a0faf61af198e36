"""What reaches the trainee's ears."""

from dataclasses import replace

from console.desk.director import Heard
from console.exercise.clock import ExerciseClock
from console.exercise.scenario import Voice


class Headset:
    """Keeps all that the trainee has heard, oldest first."""

    def __init__(self, clock: ExerciseClock, *, mutes_coach: bool) -> None:
        self.heard: list[Heard] = []
        self._clock = clock
        self._mutes_coach = mutes_coach

    def play(self, voice: Voice, words: str, *, speaker: str = "") -> None:
        """Let the trainee hear something. Nothing is heard before the exercise starts."""
        is_muted = self._mutes_coach and voice is Voice.COACH
        if self._clock.has_started and not is_muted:
            self.heard.append(Heard(self._clock.now, voice, words, speaker))

    def repeat(self, heard: Heard) -> None:
        """Let the trainee hear something again."""
        self.heard.append(replace(heard, at=self._clock.now, is_repeat=True))
