"""Keeps count of when an exercise's clock was stopped, by whom, and what was entered meanwhile."""

from dataclasses import dataclass

from console.exercise.playback import WallClock
from console.exercise.saved_run import RunPause
from console.exercise.simulation import Simulation


@dataclass(frozen=True, slots=True)
class _OpenPause:
    pause: RunPause
    began_on_wall: float
    moves_before: int


class PauseRecorder:
    """Adds each pause to a run's list as it begins, and keeps it up to date until it ends."""

    def __init__(self, pauses: list[RunPause], wall: WallClock) -> None:
        self._pauses = pauses
        self._wall = wall
        self._open: _OpenPause | None = None

    def begin(self, simulation: Simulation, by: str) -> None:
        """Note that someone has stopped the clock, unless it is stopped already."""
        if self._open is None:
            pause = RunPause(simulation.now, by)
            self._pauses.append(pause)
            self._open = _OpenPause(pause, self._wall(), len(simulation.moves))

    def update(self, simulation: Simulation) -> None:
        """Bring the length of any open pause up to date, and its count of commands."""
        if self._open:
            pause = self._open.pause
            pause.length_s = round(self._wall() - self._open.began_on_wall)
            typed = [move for move in simulation.moves[self._open.moves_before :] if move.is_typed]
            pause.commands = max(pause.commands, len(typed))

    def end(self, simulation: Simulation) -> None:
        """Note that the clock is running again."""
        self.update(simulation)
        self._open = None
