"""What a scenario says. docs/trainer.md explains the file that it is read from."""

from dataclasses import dataclass, field
from datetime import date, time
from math import inf

HELD = inf  # a stay that only the scenario ends


@dataclass(frozen=True, slots=True)
class Trigger:
    """When an inject plays: `delay_s` after the start, or after its subject's moment."""

    delay_s: float = 0
    subject: str = ""  # an inject, a call or a unit
    moment: str = ""  # none: the subject is an inject that has been heard
    on_key: bool = False
    text: str = ""  # as written


@dataclass(slots=True)
class Expectation:
    """A command whose effect the trainee must bring about or, if forbidden, must not."""

    command: str
    line: int = 0
    forbidden: bool = False
    within_s: float | None = None
    source: str = ""
    safety: bool | None = None  # none: as the verb suggests


@dataclass(frozen=True, slots=True)
class Action:
    """One thing that an inject does: `radio`, `phone`, `coach`, `partner`, `silent` and so on."""

    kind: str
    text: str
    line: int = 0


@dataclass(slots=True)
class Inject:
    trigger: Trigger
    line: int = 0
    name: str = ""
    call: str = ""  # the scenario's name for the incident that it is about
    hint: str = ""  # for the trainer's eyes
    actions: list[Action] = field(default_factory=list)
    expectations: list[Expectation] = field(default_factory=list)
    pace_s: dict[str, float] = field(default_factory=dict)  # `turnout`, `travel` and `stay`

    @property
    def summary(self) -> str:
        spoken = (a.text for a in self.actions if a.kind in ("radio", "phone"))
        others = (f"{action.kind}: {action.text}" for action in self.actions)
        return next(spoken, "") or next(others, "") or self.name

    @property
    def templates(self) -> list[str]:
        return [a.text for a in self.actions] + [e.command for e in self.expectations]


@dataclass(slots=True)
class Scenario:
    name: str
    text: str = ""  # the file as read, which a saved run keeps
    title: str = ""
    center: str = ""  # a sample center's name, or a folder
    overlays: tuple[str, ...] = ()
    day: date = date(2026, 6, 10)
    start: time = time(14)
    length_s: float = 3600
    brief: list[str] = field(default_factory=list)
    injects: list[Inject] = field(default_factory=list)
    lines: dict[str, int] = field(default_factory=dict)  # where each heading key stands

    @property
    def version(self) -> str:
        """Changes with the wording of the file, and not with how an editor ends its lines."""
        from hashlib import sha256

        return sha256(" ".join(self.text.split()).encode()).hexdigest()[:8]
