"""What a scenario says. docs/trainer.md explains the file that it is read from."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, time
from enum import StrEnum
from hashlib import sha256
from math import inf

from console.errors import FileProblems
from console.text import clean

HELD = inf  # the length of a stay that only the scenario ends
DONE = "done"  # a trigger's word for "once the trainee has done all that the inject expects"
MISSED = "missed"  # for "once something that it expects is wrong or late"
PLAYED = "played"
ASKED = "asked"  # a condition's word for "its caller has been asked about a topic"
MAYDAY_IS_OVER = "out | over | well | clear"  # the fact that the end of a Mayday must hold
WHOLE_FILE = 0  # the line number of a problem that belongs to no one line
MOST_PROBLEMS = 50
VERSION_DIGITS = 8


class Voice(StrEnum):
    """Where the trainee hears something from. The values are stored in saved runs."""

    RADIO = "radio"
    PHONE = "phone"
    COACH = "coach"


class InjectActionKind(StrEnum):
    """What an inject can do. Each value is a key of the scenario file."""

    RADIO = "radio"
    PHONE = "phone"
    COACH = "coach"
    CALLER = "caller"  # what the caller will answer, if asked
    PARTNER = "partner"  # the simulated second position enters a command
    ANSWERS = "answers"  # sets what Command and the crews will answer to a checklist
    SILENT = "silent"  # units stop answering the radio
    SPEAKS = "speaks"  # they answer it again

    @property
    def voice(self) -> Voice | None:
        """Where the action is heard from, if it is heard at all."""
        return Voice.__members__.get(self.name)


class TripLeg(StrEnum):
    """A part of a unit's trip whose length a scenario can set. Each value is a key of the file."""

    TURNOUT = "turnout"
    TRAVEL = "travel"
    STAY = "stay"


@dataclass(frozen=True, slots=True)
class UnitLeg:
    """A leg of one unit's trip or, with no unit, of every other unit's on the call."""

    leg: TripLeg
    unit: str = ""  # its ID, as `squeeze` gives it


@dataclass(frozen=True, slots=True)
class InjectTrigger:
    """When an inject plays: `delay_s` after the start, or after its subject's moment."""

    delay_s: float = 0
    subject: str = ""  # an inject, a call or a unit
    moment: str = ""  # a fact, `DONE`, or nothing for an inject that has been heard
    on_key: bool = False  # it waits for the trainer
    text: str = ""  # as written

    @property
    def follows_inject(self) -> bool:
        """Whether its subject is another inject, and not a call or a unit."""
        return bool(self.subject) and self.moment in ("", DONE, MISSED)


@dataclass(frozen=True, slots=True)
class InjectCondition:
    """An `if:` or an `unless:`. It is tested when its inject is due."""

    subject: str  # an inject, a call or a unit
    moment: str
    topic: str = ""  # after `ASKED`
    is_negated: bool = False
    line: int = 0

    @property
    def is_about_inject(self) -> bool:
        """Whether its subject is another inject, and not a call or a unit."""
        return self.moment in (PLAYED, DONE, MISSED, ASKED)

    @property
    def text(self) -> str:
        """The condition in words, such as `unless house asked people`."""
        key = "unless" if self.is_negated else "if"
        return f"{key} {self.subject} {self.moment} {self.topic}".strip()


@dataclass(slots=True)
class Expectation:
    """A command whose effect the trainee must bring about or, if forbidden, must not."""

    command: str
    line: int = 0
    forbidden: bool = False
    within_s: float | None = None
    source: str = ""
    safety: bool | None = None  # none: as the verb suggests
    optional: bool = False  # it may be entered, and need not be
    facts: str = ""  # that its words must hold, such as `person, upstairs | attic`
    fair_types: tuple[str, ...] = ()  # the codes of other incident types that are as good


@dataclass(frozen=True, slots=True)
class InjectAction:
    """One thing that an inject does. Its text may hold `{fields}`."""

    kind: InjectActionKind
    text: str
    line: int = 0

    @property
    def is_traffic(self) -> bool:
        """Whether it comes over the radio or the phone."""
        return self.kind in (InjectActionKind.RADIO, InjectActionKind.PHONE)


@dataclass(slots=True)
class Inject:
    """One event of the story: what sets it off, what happens, and what the trainee then owes."""

    trigger: InjectTrigger
    line: int = 0
    name: str = ""
    call: str = ""  # the scenario's name for the incident that it is about
    hint: str = ""  # for the trainer's eyes
    actions: list[InjectAction] = field(default_factory=list)
    expectations: list[Expectation] = field(default_factory=list)
    leg_lengths_s: dict[UnitLeg, float] = field(default_factory=dict)
    conditions: list[InjectCondition] = field(default_factory=list)
    objectives: tuple[str, ...] = ()  # the names of those that it tests

    @property
    def summary(self) -> str:
        """What it is about: the first words heard, or else its first action, or else its name."""
        for action in self.actions:
            if action.is_traffic:
                return action.text
        if self.actions:
            first = self.actions[0]
            return f"{first.kind}: {first.text}"
        return self.name

    @property
    def templates(self) -> list[str]:
        """The text of each action and each expectation, with its fields unfilled."""
        action_texts = [action.text for action in self.actions]
        commands = [expectation.command for expectation in self.expectations]
        return action_texts + commands


@dataclass(slots=True)
class Scenario:
    """A whole scenario file: its heading and its injects."""

    name: str
    text: str = ""  # the file as read, which a saved run keeps
    title: str = ""
    center: str = ""  # a sample center's name, or a folder
    overlays: tuple[str, ...] = ()
    day: date = date(2026, 6, 10)
    start: time = time(14)
    length_s: float = 3600
    brief: list[str] = field(default_factory=list)
    local_brief: list[str] = field(default_factory=list)  # that part which tells of procedures
    objectives: dict[str, str] = field(default_factory=dict)  # what is to be shown, by name
    pass_mark: int | None = None
    injects: list[Inject] = field(default_factory=list)
    heading_lines: dict[str, int] = field(default_factory=dict)  # the line of each heading key

    @property
    def version(self) -> str:
        """A digest that changes with the file's wording, and not with how its lines end."""
        wording = " ".join(self.text.split())
        return sha256(wording.encode()).hexdigest()[:VERSION_DIGITS]


@dataclass(frozen=True, slots=True, order=True)
class ScenarioProblem:
    """Something wrong with a scenario, and the line of the file where it is."""

    line: int
    text: str

    def located_in(self, origin: str) -> str:
        """Return the problem as it is shown, after the file's name and the line."""
        if self.line == WHOLE_FILE:
            return clean(f"{origin}: {self.text}")
        return clean(f"{origin}, line {self.line}: {self.text}")


def raise_problems(origin: str, problems: Iterable[ScenarioProblem]) -> None:
    """Raise `FileProblems` with the problems in the order of the file, if there are any."""
    lines = [problem.located_in(origin) for problem in sorted(set(problems))]
    left_out = len(lines) - MOST_PROBLEMS
    if left_out > 0:
        lines[MOST_PROBLEMS:] = [f"{origin}: and {left_out} more."]
    if lines:
        raise FileProblems(lines)
