"""A replay on the console, at a speed that the watcher sets."""

import time
from collections.abc import Callable, Sequence

from console.desk.desk import Desk
from console.desk.director import Control, Heard
from console.desk.result import Result
from console.model.actor import Actor, Role
from console.replay.player import Player
from console.replay.summary import summary_page

SPEEDS = (1, 5, 20, 60, 300, 1200, 6000)
MOST_STEPS_A_FRAME = 60  # so that keys are never kept waiting
_LONGEST_FRAME_S = 1  # a stalled terminal must not skip the show
_CONTROLS = (
    Control("pause", "Pause the replay, or go on", "f9"),
    Control("slower", "Play more slowly", "f10"),
    Control("faster", "Play faster", "f11"),
    Control("skip", "Skip to the next prompt, and pause", "f12"),
    Control("summary", "The figures so far"),
)


class Watch:
    """A `Director`. The watcher can look anything up, and changes nothing."""

    controls: Sequence[Control] = _CONTROLS
    heard: Sequence[Heard] = ()
    hides_prompts = False

    def __init__(self, player: Player, real_clock: Callable[[], float] = time.monotonic) -> None:
        self._player, self._real_clock = player, real_clock
        self._speed, self._paused, self._skipping = SPEEDS.index(60), False, False
        self._looked = real_clock()
        self.desk.writer.read_only = True  # an answer would change the figures

    @property
    def desk(self) -> Desk:
        return self._player.desk

    @property
    def actor(self) -> Actor:
        return Actor.at("replay", role=Role.VIEWER)

    @property
    def banner(self) -> str:
        player = self._player
        pace = (
            "SKIPPING"
            if self._skipping
            else "PAUSED"
            if self._paused
            else f"{SPEEDS[self._speed]}x"
        )
        done = 100 * player.played // len(player.plan.steps)
        day = f"{self.desk.board.local(player.clock.now):%a %Y-%m-%d}"
        return f"EXERCISE  replay of {day}  {done}%  {'ENDED' if player.finished else pace}"

    def advance(self) -> Result | None:
        player, before = self._player, self._looked
        self._looked = self._real_clock()
        if player.finished or (self._paused and not self._skipping):
            return None
        until = (
            player.clock.now + min(self._looked - before, _LONGEST_FRAME_S) * SPEEDS[self._speed]
        )
        self.desk.writer.read_only = False
        try:
            self._play(until)
        finally:
            self.desk.writer.read_only = True
        return self._summary() if player.finished else None

    def _play(self, until: float) -> None:
        player = self._player
        for _ in range(MOST_STEPS_A_FRAME):
            deadline = self.desk.next_deadline() or player.next_at
            if player.finished:
                return
            if min(deadline, player.next_at) > until and not self._skipping:
                player.clock.now = until
                return
            if deadline < player.next_at:
                player.clock.now = max(deadline, player.clock.now)
                notices = self.desk.tick()
            else:
                notices = player.play_step()
            raised = {notice.id for notice in notices if notice.prompt}
            if self._skipping and raised and any(p.id in raised for p in self.desk.prompts()):
                self._skipping, self._paused = False, True
                return

    def command(self, line: str) -> Result | None:
        match line.strip().lower():
            case "pause":
                self._paused, self._skipping = self._skipping or not self._paused, False
            case "slower":
                self._speed = max(self._speed - 1, 0)
            case "faster":
                self._speed = min(self._speed + 1, len(SPEEDS) - 1)
            case "skip":
                self._skipping = True
            case "summary":
                return self._summary()
            case _:
                return None
        return Result(line, True, self.banner, self.desk.now())

    def observe(self, result: Result) -> None:
        """Nothing that the watcher does is scored."""

    def _summary(self) -> Result:
        page = summary_page(self._player)
        return Result("summary", True, page.title, self.desk.now(), "summary", page=page)
