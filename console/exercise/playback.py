"""Runs a simulation against the wall clock: pause, speed and jump."""

import time
from collections.abc import Callable, Sequence
from math import inf

from console.desk.desk import Desk
from console.desk.director import Control, Heard
from console.desk.result import Result
from console.errors import Refused
from console.exercise.simulation import Simulation
from console.model.actor import Actor
from console.pages.page import Page
from console.procedures.wording import minutes_and_seconds
from console.text import clean

SPEEDS = (1, 5, 15, 60)
LONGEST_FRAME_S = 5  # a laptop that slept has not used up the trainee's time
LONGEST_JUMP_S = 3600
PACE_CONTROLS = (
    Control("pause", "Stop every clock, or start them again", "f9"),
    Control("speed", "The next speed; `speed 30` sets any from 1 to 60", "f10"),
    Control("jump", "Skip to the next thing that is heard or prompted", "f11"),
    Control("heard", "All that has been said on the radio and the phone, newest first"),
)


class Playback:
    """The part of a `Director` that the demo and an exercise share. A control is a `do_` method."""

    controls: Sequence[Control] = PACE_CONTROLS
    end = inf

    def __init__(self, sim: Simulation, wall: Callable[[], float] = time.monotonic) -> None:
        self.sim, self.wall = sim, wall
        self.speed, self.paused = 1, False
        self._frame: float | None = None

    @property
    def actor(self) -> Actor:
        return self.sim.actor

    @property
    def desk(self) -> Desk:
        return self.sim.desk

    @property
    def heard(self) -> Sequence[Heard]:
        return self.sim.heard

    @property
    def hides_prompts(self) -> bool:
        return self.sim.hidden

    @property
    def pace(self) -> str:
        return "PAUSED (F9 goes on)" if self.paused else f"{self.speed}x"

    def advance(self) -> Result | None:
        before, self._frame = self._frame, self.wall()
        if before is not None and not self.paused:
            passed_s = min(LONGEST_FRAME_S, self._frame - before) * self.speed
            self.sim.run_to(min(self.end, self.sim.now + passed_s))
        return None

    def over(self) -> bool:
        return False

    def observe(self, result: Result) -> None:
        """The desk itself tells the simulation, with more than a result holds."""

    def command(self, line: str) -> Result | None:
        line = clean(line).strip()
        word, _, rest = line.partition(" ")
        if word.casefold() not in (control.command.split()[0] for control in self.controls):
            return None
        try:
            outcome = getattr(self, f"do_{word.casefold()}")(rest.strip())
        except Refused as refusal:
            return Result(line, False, str(refusal), self.sim.now, fix=refusal.fix)
        if isinstance(outcome, Page):
            return Result(line, True, outcome.title, self.sim.now, page=outcome)
        return Result(line, True, outcome, self.sim.now)

    def do_pause(self, _: str) -> str:
        self.paused = not self.paused
        return "Paused: every clock is stopped." if self.paused else "The clocks are running."

    def do_heard(self, _: str) -> Page:
        page, clock = Page("EXERCISE: radio and phone"), self.desk.board.clock
        page.add("", [(clock(h.at), h.source, h.text) for h in reversed(self.heard[-500:])])
        return page

    def do_speed(self, text: str) -> str:
        typed = text.casefold().rstrip("x\u00d7")
        if text and not (typed.isascii() and typed.isdecimal() and 1 <= int(typed[:9]) <= 60):
            raise Refused("A speed is a whole number from 1 to 60.", "speed 15")
        self.speed = int(typed) if text else next((s for s in SPEEDS if s > self.speed), 1)
        self.sim.set_pace(self.speed)
        return f"The clock runs at {self.speed}x."

    def do_jump(self, _: str) -> str:
        sim, began = self.sim, self.sim.now

        def news() -> tuple[int, set[tuple[int, float]]]:
            return len(sim.heard), {(p.id, p.sounded) for p in sim.desk.prompts()}

        before, limit = news(), min(self.end, began + LONGEST_JUMP_S)
        sim.set_pace(inf)
        while sim.now < limit and news() == before and not self.over():
            sim.run_to(min(limit, sim.next_event() + 0.001))
        sim.set_pace(self.speed)
        return f"Jumped {minutes_and_seconds(sim.now - began)}, to {sim.desk.board.clock(sim.now)}."
