"""Runs a simulation against the wall clock: pause, speed and jump."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf

from console.desk.desk import Desk
from console.desk.director import Control, Heard
from console.desk.result import Result
from console.errors import Refused
from console.exercise.clock import JUMP_SPEED
from console.exercise.simulation import Simulation
from console.model.actor import Actor
from console.pages.page import Page
from console.procedures.phrases import minutes_and_seconds
from console.text import clean

WallClock = Callable[[], float]
# Given the text after a control's word, returns a message or a page, or raises `Refused`.
ControlHandler = Callable[[str], str | Page]

REAL_TIME = 1
TOP_SPEED = 60
SPEEDS = (REAL_TIME, 5, 15, TOP_SPEED)
MOST_SPEED_DIGITS = 9
LONGEST_FRAME_S = 5  # a laptop that slept has not used up the trainee's time
LONGEST_JUMP_S = 3600
MOST_HEARD_ROWS = 500
PACE_CONTROLS = (
    Control("pause", "Stop every clock, or start them again", "f9"),
    Control("speed", "The next speed; `speed 30` sets any from 1 to 60", "f10"),
    Control("jump", "Skip to the next thing that is heard or prompted", "f11"),
    Control("heard", "All that has been said on the radio and the phone, newest first"),
)


@dataclass(frozen=True, slots=True)
class _NewsSoFar:
    """What has asked for the trainee's attention. A jump ends when it changes."""

    heard_count: int
    prompts_sounded: dict[int, float]  # when each open prompt last sounded


class SimulationPlayback:
    """The part of a `Director` that the demo and an exercise share.

    It may be used from any thread, but from only one at a time.
    """

    def __init__(
        self, simulation: Simulation, wall: WallClock = time.monotonic, *, end: float = inf
    ) -> None:
        self.simulation = simulation
        self.speed = REAL_TIME
        self.paused = False
        self._wall = wall
        self._end = end
        self._last_frame: float | None = None  # on the wall clock

    @property
    def actor(self) -> Actor:
        """Who the person at the keyboard is."""
        return self.simulation.desk.trainee

    @property
    def controls(self) -> Sequence[Control]:
        """The commands that steer the simulation."""
        return PACE_CONTROLS

    @property
    def positions(self) -> frozenset[str]:
        """No other position has a person at it."""
        return frozenset()

    @property
    def desk(self) -> Desk:
        """The simulated desk."""
        return self.simulation.desk

    @property
    def heard(self) -> Sequence[Heard]:
        """All that has been heard so far, oldest first."""
        return self.simulation.headset.heard

    @property
    def hides_prompts(self) -> bool:
        """Whether this is a test, in which no prompt or timer shows."""
        return self.simulation.prompts_hidden

    @property
    def pace(self) -> str:
        """How the clock is running, in words for the banner."""
        return "PAUSED (F9 goes on)" if self.paused else f"{self.speed}x"

    def is_over(self) -> bool:
        """Return whether there is nothing more to play. By default there always is."""
        return False

    def advance(self) -> Result | None:
        """Move the simulation on by the real time since the last call, times the speed."""
        previous_frame = self._last_frame
        self._last_frame = self._wall()
        if previous_frame is not None and not self.paused:
            frame_s = min(LONGEST_FRAME_S, self._last_frame - previous_frame)
            until = self.simulation.now + frame_s * self._speed_now
            self.simulation.run_to(min(self._end, until))
        return None

    @property
    def _speed_now(self) -> int:
        return self.speed

    def command(self, line: str) -> Result | None:
        """Carry out one of `controls`, or return None if the line is the desk's."""
        return self._carry_out(line, self._handlers())

    def _carry_out(self, line: str, handlers: dict[str, ControlHandler]) -> Result | None:
        line = clean(line).strip()
        word, _, rest = line.partition(" ")
        handler = handlers.get(word.casefold())
        if handler is None:
            return None
        try:
            outcome = handler(rest.strip())
        except Refused as refusal:
            return Result.refusal(line, refusal, self.simulation.now)
        now = self.simulation.now
        if isinstance(outcome, Page):
            return Result(line, ok=True, message=outcome.title, at=now, page=outcome)
        return Result(line, ok=True, message=outcome, at=now)

    def _handlers(self) -> dict[str, ControlHandler]:
        """Return the handler of each of `controls`, by its word."""
        return {
            "pause": lambda _: self._toggle_pause(),
            "speed": self._change_speed,
            "jump": lambda _: self._jump(),
            "heard": lambda _: heard_page(self.heard, self.desk),
        }

    def _toggle_pause(self) -> str:
        self.paused = not self.paused
        return "Paused: every clock is stopped." if self.paused else "The clocks are running."

    def _change_speed(self, text: str) -> str:
        if text:
            self.speed = _read_speed(text)
        else:
            faster = [speed for speed in SPEEDS if speed > self.speed]
            self.speed = min(faster, default=REAL_TIME)
        self.simulation.set_speed(self.speed)
        return f"The clock runs at {self.speed}x."

    def _jump(self) -> str:
        simulation = self.simulation
        began = simulation.now
        limit = min(self._end, began + LONGEST_JUMP_S)
        old_news = self._news()
        simulation.set_speed(JUMP_SPEED)
        while simulation.now < limit and self._news() == old_news and not self.is_over():
            simulation.run_past_next_event(limit)
        simulation.set_speed(self.speed)
        skipped = minutes_and_seconds(simulation.now - began)
        return f"Jumped {skipped}, to {self.desk.board.clock(simulation.now)}."

    def _news(self) -> _NewsSoFar:
        sounded = {prompt.id: prompt.sounded for prompt in self.desk.prompts()}
        return _NewsSoFar(len(self.simulation.headset.heard), sounded)


def heard_page(said: Sequence[Heard], desk: Desk) -> Page:
    """Return the page that lists what has been heard, newest first."""
    newest_first = reversed(said[-MOST_HEARD_ROWS:])
    page = Page("EXERCISE: radio and phone")
    page.add("", [(desk.board.clock(heard.at), heard.source, heard.text) for heard in newest_first])
    return page


def _read_speed(text: str) -> int:
    """Return the speed in `15` or `15x`, or refuse the text."""
    digits = text.casefold().rstrip("x\N{MULTIPLICATION SIGN}")
    is_number = digits.isascii() and digits.isdecimal() and len(digits) <= MOST_SPEED_DIGITS
    if not is_number or not REAL_TIME <= int(digits) <= TOP_SPEED:
        raise Refused("A speed is a whole number from 1 to 60.", "speed 15")
    return int(digits)
