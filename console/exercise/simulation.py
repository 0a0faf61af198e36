"""A desk on a virtual clock, and the world that it talks to.

A run is a pure function of scenario, seed and moves. Rewinding and resuming play the moves again.
"""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count
from math import inf

from console.center import Center
from console.desk.desk import Desk
from console.desk.director import Heard
from console.desk.result import Result
from console.desk.timed_script import VirtualClock
from console.exercise.answers import Answers
from console.exercise.cast import Cast
from console.exercise.crews import Crews
from console.exercise.duties import Duty, Entering
from console.exercise.entries import Entries
from console.exercise.injects import Injects
from console.exercise.model_trainee import ModelTrainee
from console.exercise.scenario import Expectation, Scenario
from console.language.command import Command
from console.log.codec import to_entry
from console.log.memory_store import MemoryStore
from console.model.actor import Actor
from console.model.events import Entry

POSITION = "exercise"
PARTNER = Actor("D2", "desk 2")


@dataclass(slots=True)
class Move:
    """One thing that came from outside the simulation."""

    at: float
    kind: str  # "typed" by the trainee, or the trainer's "inject", "ask" or "pace"
    text: str
    selected: int | None = None
    begun: float | None = None
    command: Command | None = None  # given through a prompt, and not as a line
    refusal: str = ""


class ExerciseDesk(Desk):
    """An ordinary desk that tells the simulation of each command, and marks every page."""

    moved: Callable[[Move, Actor], None]

    def submit(
        self, line: str, actor: Actor, *, selected: int | None = None, begun: float | None = None
    ) -> Result:
        result = super().submit(line, actor, selected=selected, begun=begun)
        return self._told(result, Move(self.now(), "typed", line, selected, begun), actor)

    def perform(self, command: Command, actor: Actor, *, selected: int | None = None) -> Result:
        move = Move(self.now(), "typed", command.line, selected, command=replace(command))
        return self._told(super().perform(command, actor, selected=selected), move, actor)

    def _told(self, result: Result, move: Move, actor: Actor) -> Result:
        if result.page:
            result.page.title = f"EXERCISE: {result.page.title}"
        else:
            self.moved(
                replace(move, refusal="" if result.ok else result.message),
                result.signed_in or actor,
            )
        return result


class Simulation:
    def __init__(
        self,
        scenario: Scenario,
        center: Center,
        start: float,
        seed: int,
        *,
        trainee: str = "",
        hidden: bool = False,
        assisted: bool = False,
    ) -> None:
        self.scenario, self.start, self.seed, self.hidden = scenario, start, seed, hidden
        self.assisted = assisted  # the second position enters what the crews say
        earliest_s = min((i.trigger.delay_s for i in scenario.injects), default=0)
        self.clock, self.store = VirtualClock(start + min(0, earliest_s)), MemoryStore()
        # Without its settings the center has no pager or feed that anything could reach.
        center = replace(center, settings={}, folder=None)
        initials = "".join(word[0] for word in trainee.split()) if " " in trainee else trainee[:2]
        self.desk = ExerciseDesk(center, self.store, self.clock)
        self.actor = Actor.at(POSITION, operator=initials[:2] or "ME")
        self.desk.moved = self._moved
        self.heard: list[Heard] = []
        self.moves: list[Move] = []
        self.answers_given: dict[tuple[str, str], str] = {}  # by call and step
        self.last_line = ""
        self._agenda: list[tuple[float, int, Callable[[], None]]] = []
        self._order, self._read = count(), 0
        self._paces: list[tuple[float, float]] = [(-inf, 1)]
        self.cast = Cast(self.desk, {inject.call for inject in scenario.injects} - {""})
        self.crews, self.entries, self.answers = Crews(self), Entries(self), Answers(self)
        self.injects, self.model = Injects(self), ModelTrainee(self)

    @property
    def now(self) -> float:
        return self.clock.now

    def later(self, delay_s: float, happen: Callable[[], None]) -> float:
        at = round(self.now + max(0, round(delay_s)), 3)
        heapq.heappush(self._agenda, (at, next(self._order), happen))
        return at

    def next_event(self) -> float:
        return min(self._agenda[0][0] if self._agenda else inf, self.desk.next_deadline() or inf)

    def run_to(self, until: float) -> None:
        """Play all that falls due, each thing at its own time, so that speed changes nothing."""
        until = round(until, 3)
        while (at := round(self.next_event(), 3)) <= until:
            self.clock.now = max(self.now, at)
            self.desk.tick()
            self.settle()
            if self._agenda and self._agenda[0][0] <= self.now:
                heapq.heappop(self._agenda)[2]()
                self.settle()
            elif self.next_event() <= self.now + 0.0005:
                self.clock.now = round(self.now + 0.001, 3)  # the deadline was rounded down
        self.clock.now = max(self.now, until)

    def settle(self) -> None:
        """Let the world see what is new in the log."""
        for row in self.store.rows[self._read :]:
            entry = to_entry(row)
            self.last_line = entry.command or self.last_line
            for listener in (self.entries, self.answers, self.crews):
                listener.note(entry)
        self._read = len(self.store.rows)
        for reviewer in (self.entries, self.answers, self.injects, self.model):
            reviewer.review()

    def _moved(self, move: Move, actor: Actor) -> None:
        if actor.position == POSITION:
            self.actor = actor
            self.moves.append(move)
            self.settle()

    # What the world can do

    def hear(self, source: str, text: str) -> None:
        if self.now >= self.start and not (self.hidden and source == "coach"):
            self.heard.append(Heard(self.now, source, text))

    def report(self, words: str, line: str, unit: str = "", source: str = "radio") -> None:
        """A crew or a contact says something that belongs in the log."""
        self.hear(source, words)
        if self.assisted or self.now < self.start:
            self.as_partner(line)
        else:
            self.entries.expect(words, Expectation(line), unit=unit)

    def as_partner(self, line: str, selected: int | None = None) -> Result:
        return self.desk.submit(line, PARTNER, selected=selected)

    def selected(self, call: str) -> int | None:
        record = self.cast.record(call)
        return record.id if record else None

    # What the trainee owes

    def typed(self, entry: Entry) -> bool:
        return entry.position == POSITION

    def duties(self) -> list[Duty]:
        return sorted([*self.entries.duties, *self.answers.duties], key=lambda duty: duty.at)

    def owed(self) -> Iterator[Duty]:
        for duty in (*self.entries.duties, *self.answers.duties):
            passive = isinstance(duty, Entering) and (duty.expectation.forbidden or duty.refusal)
            if duty.open and not passive:
                yield duty

    def set_pace(self, speed: float) -> None:
        """Note the clock's speed, `inf` in a jump, so that skipped time counts against nobody."""
        if speed != self._paces[-1][1]:
            self._paces.append((self.now, speed))
            self.moves.append(Move(self.now, "pace", str(speed)))

    def waited_s(self, since: float, until: float | None = None) -> float:
        """How long that stretch lasted for the person at the desk."""
        until = self.now if until is None else until
        ends = [at for at, _ in self._paces[1:]] + [inf]
        return sum(
            max(0.0, min(end, until) - max(begin, since)) / speed
            for (begin, speed), end in zip(self._paces, ends, strict=True)
        )
