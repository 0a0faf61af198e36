"""Shows a replay on the console, at a speed that the watcher sets."""

import time
from collections.abc import Callable, Sequence
from enum import StrEnum

from console.desk.desk import Desk
from console.desk.director import Control, Heard
from console.desk.result import Result
from console.desk.schedule import PromptChange
from console.model.actor import Actor, Role
from console.replay.player import Player
from console.replay.summary import summary_page
from console.reports.prompt_outcomes import REPLAY_POSITION

SPEEDS = (1, 5, 20, 60, 300, 1200, 6000)
STARTING_SPEED = 60
MOST_STEPS_A_FRAME = 60  # so that keys are never kept waiting
_LONGEST_FRAME_S = 1  # a stalled terminal must not skip the show


class ReplayControl(StrEnum):
    """The commands that the watcher can give the replay itself."""

    PAUSE = "pause"
    SLOWER = "slower"
    FASTER = "faster"
    SKIP = "skip"
    SUMMARY = "summary"


_CONTROLS = (
    Control(ReplayControl.PAUSE, "Pause the replay, or go on", "f9"),
    Control(ReplayControl.SLOWER, "Play more slowly", "f10"),
    Control(ReplayControl.FASTER, "Play faster", "f11"),
    Control(ReplayControl.SKIP, "Skip to the next prompt, and pause", "f12"),
    Control(ReplayControl.SUMMARY, "The figures so far"),
)


class ReplayDirector:
    """The `Director` of a replay that is being watched.

    The watcher is a viewer, who can look anything up and change nothing, since an answer would
    change the figures. Their desk follows the player's log as a wall display does, so the console
    opens no modal for its prompts.
    """

    controls: Sequence[Control] = _CONTROLS
    heard: Sequence[Heard] = ()
    hides_prompts = False
    positions: frozenset[str] = frozenset()
    actor = Actor.at(REPLAY_POSITION, role=Role.VIEWER)

    def __init__(self, player: Player, real_clock: Callable[[], float] = time.monotonic) -> None:
        self.desk = Desk(player.plan.center, player.store, player.clock, read_only=True)
        self._player = player
        self._real_clock = real_clock
        self._last_frame_at = real_clock()
        self._speed_index = SPEEDS.index(STARTING_SPEED)
        self._paused = False
        self._skipping = False

    @property
    def banner(self) -> str:
        """The line that is always on screen: the day, the progress and the pace."""
        day = self.desk.board.local(self._player.clock.now)
        percent = self._player.percent_played
        return f"EXERCISE  replay of {day:%a %Y-%m-%d}  {percent}%  {self._pace()}"

    def advance(self) -> Result | None:
        """Play what the real time since the last call stands for. At the end, give the summary."""
        player = self._player
        real_now = self._real_clock()
        frame_s = min(real_now - self._last_frame_at, _LONGEST_FRAME_S)
        self._last_frame_at = real_now
        if player.finished or (self._paused and not self._skipping):
            return None
        self._play_until(player.clock.now + frame_s * SPEEDS[self._speed_index])
        self.desk.tick()
        return self._summary() if player.finished else None

    def command(self, line: str) -> Result | None:
        """Carry out one of the replay's controls, or return None if the line is the desk's."""
        match line.strip().lower():
            case ReplayControl.PAUSE:
                self._paused = self._skipping or not self._paused
                self._skipping = False
            case ReplayControl.SLOWER:
                self._speed_index = max(self._speed_index - 1, 0)
            case ReplayControl.FASTER:
                self._speed_index = min(self._speed_index + 1, len(SPEEDS) - 1)
            case ReplayControl.SKIP:
                self._skipping = True
            case ReplayControl.SUMMARY:
                return self._summary()
            case _:
                return None
        return Result(line, ok=True, message=self.banner, at=self.desk.now())

    def observe(self, result: Result) -> None:
        """Do nothing, since nothing that the watcher does is scored."""

    def _pace(self) -> str:
        if self._player.finished:
            return "ENDED"
        if self._skipping:
            return "SKIPPING"
        if self._paused:
            return "PAUSED"
        return f"{SPEEDS[self._speed_index]}x"

    def _play_until(self, until: float) -> None:
        """Play steps and raise prompts in order. A skip runs on past `until` to the next prompt."""
        player = self._player
        for _ in range(MOST_STEPS_A_FRAME):
            if player.finished:
                return
            deadline = player.desk.next_deadline() or player.next_at
            if min(deadline, player.next_at) > until and not self._skipping:
                player.clock.now = until
                return
            if deadline < player.next_at:
                player.clock.now = max(deadline, player.clock.now)
                changes = player.desk.tick()
            else:
                changes = player.play_step()
            if self._skipping and self._left_a_prompt_open(changes):
                self._skipping = False
                self._paused = True
                return

    def _left_a_prompt_open(self, changes: list[PromptChange]) -> bool:
        raised = {change.id for change in changes if change.prompt}
        if not raised:
            return False
        return any(prompt.id in raised for prompt in self._player.desk.prompts())

    def _summary(self) -> Result:
        page = summary_page(self._player)
        return Result(
            ReplayControl.SUMMARY,
            ok=True,
            message=page.title,
            at=self.desk.now(),
            verb=ReplayControl.SUMMARY,
            page=page,
        )
