"""What the trainee owes: an entry for something heard, or an answer to a prompt."""

from dataclasses import dataclass, field

from console.exercise.effects import Effect
from console.exercise.scenario import Expectation
from console.language.parser import verb_of
from console.procedures.prompts import PromptView

SAFETY_POINTS, PROCEDURE_POINTS, ROUTINE_POINTS = 5, 3, 1
SAFETY_URGENCIES = ("emergency", "danger", "crew")
HIDDEN_GRACE_S = 60  # with no timers on screen, the trainee works from the wall clock
LOGGED = "What is heard is entered in the log"
_PROMPT_ALLOWANCE_S = {"emergency": 30, "danger": 30, "crew": 60, "replacement": 60}


@dataclass(slots=True, kw_only=True)
class Duty:
    at: float
    what: str
    source: str
    points: int
    allowed_s: float
    safety: bool = False
    house: bool = False  # listed, and never scored
    begun: float | None = None  # the first thing that the trainee did about it
    done: float | None = None
    moot: bool = False  # events overtook it in time, so it does not count
    faults: list[str] = field(default_factory=list)

    @property
    def open(self) -> bool:
        return self.done is None and not self.moot


@dataclass(slots=True, kw_only=True)
class Entering(Duty):
    expectation: Expectation
    call: str = ""
    unit: str = ""  # a crew's own report lapses if the unit is taken off the call
    line: str = ""  # the command, once its fields can be filled
    wanted: frozenset[Effect] = frozenset()
    refusal: str = ""  # why the desk would not take the line, if so
    typed: str = ""


@dataclass(slots=True, kw_only=True)
class Answering(Duty):
    prompt: PromptView  # as last seen
    sounded: float
    told: dict[str, str] = field(default_factory=dict)  # by step: what the radio said
    answers: dict[str, str] = field(default_factory=dict)
    asked: int = 1  # how many steps its points are shared among


def is_house(source: str) -> bool:
    return source.casefold().startswith("house")


def entering(at: float, heard: str, expectation: Expectation, call: str, unit: str) -> Entering:
    verb = verb_of(expectation.command)
    group = verb.group if verb else "Status"  # the radio's own words are statuses
    safety = group == "Safety" if expectation.safety is None else expectation.safety
    points = ROUTINE_POINTS if group in ("Status", "Tasks") else PROCEDURE_POINTS
    return Entering(
        at=at,
        what=heard,
        source=expectation.source or LOGGED,
        points=SAFETY_POINTS if safety else points,
        allowed_s=expectation.within_s or (45 if safety else 90),
        safety=safety,
        house=is_house(expectation.source),
        expectation=expectation,
        call=call,
        unit=unit,
    )


def answering(at: float, prompt: PromptView, hidden: bool) -> Answering:
    safety = prompt.urgency in SAFETY_URGENCIES
    return Answering(
        at=at,
        what=f"{prompt.title}: {prompt.text}",
        source=prompt.source,
        points=SAFETY_POINTS if safety else PROCEDURE_POINTS,
        allowed_s=_PROMPT_ALLOWANCE_S.get(prompt.urgency, 120) + HIDDEN_GRACE_S * hidden,
        safety=safety,
        house=prompt.house,
        prompt=prompt,
        sounded=prompt.sounded,
    )
