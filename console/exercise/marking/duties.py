"""What the trainee owes: an entry for something heard, or an answer to a prompt."""

from dataclasses import dataclass, field
from typing import Self

from console.exercise.clock import ExerciseClock
from console.exercise.inject_arguments import is_new_call
from console.exercise.marking.effects import Effect, EffectKind
from console.exercise.marking.findings import Finding
from console.exercise.marking.particulars import Particulars
from console.exercise.scenario import Expectation, Inject
from console.exercise.wording.wanted import WantedWords
from console.language.verbs import verb_of
from console.model.events import Entry, Event
from console.model.roster import IncidentType, Place, Unit
from console.procedures.profile_enums import Urgency
from console.procedures.prompts import PromptView

SAFETY_POINTS = 5
PROCEDURE_POINTS = 3
ROUTINE_POINTS = 1

SAFETY_ENTRY_ALLOWED_S = 45
USUAL_ENTRY_ALLOWED_S = 90
USUAL_PROMPT_ALLOWED_S = 120
PROMPT_ALLOWED_S = {
    Urgency.EMERGENCY: 30,
    Urgency.DANGER: 30,
    Urgency.CREW: 60,
    Urgency.REPLACEMENT: 60,
}
HIDDEN_GRACE_S = 60  # with no timers on screen, the trainee works from the wall clock

SAFETY_URGENCIES = (Urgency.EMERGENCY, Urgency.DANGER, Urgency.CREW)
SAFETY_VERB_GROUP = "Safety"
STATUS_VERB_GROUP = "Status"
ROUTINE_VERB_GROUPS = (STATUS_VERB_GROUP, "Tasks")
USUAL_SOURCE = "What is heard is entered in the log"
HOUSE_SOURCE = "house"  # a scenario marks a house rule by starting its `source:` with this


@dataclass(slots=True, kw_only=True, eq=False)
class BaseDuty:
    """What every duty has: when it arose, what it is worth, and how far the trainee has got."""

    id: str = ""
    inject: Inject | None = None  # that it came from
    at: float
    what: str  # as heard or prompted
    source: str  # the rule behind it
    points: int
    allowed_s: float
    safety: bool = False
    is_vital: bool = False  # never to do it could hurt someone, whatever its points
    house: bool = False  # listed, and never scored
    begun: float | None = None  # the first thing that the trainee did about it
    done: float | None = None
    moot: bool = False  # events overtook it in time, so it does not count
    entered_by: str = ""  # a position
    findings: list[Finding] = field(default_factory=list)

    @property
    def is_met(self) -> bool:
        """Whether it is done, with nothing wrong or in doubt."""
        return self.done is not None and not self.findings

    @property
    def is_open(self) -> bool:
        """Whether it has been neither done nor overtaken."""
        return self.done is None and not self.moot

    @property
    def is_owed(self) -> bool:
        """Whether the trainee has something to do about it now."""
        return self.is_open

    def is_in_time(self, clock: ExerciseClock) -> bool:
        """Return whether the time allowed for it has yet to run out."""
        return clock.waited_s(self.at) <= self.allowed_s

    def begin(self, now: float) -> None:
        """Note that the trainee has responded, unless they had already."""
        if self.begun is None:
            self.begun = now


@dataclass(slots=True, kw_only=True, eq=False)
class EntryDuty(BaseDuty):
    """A command that the trainee must enter or, if its expectation forbids it, must not."""

    expectation: Expectation
    call: str = ""
    unit: str = ""  # a crew's own report lapses if the unit is taken off the call
    line: str = ""  # the command, once its fields can be filled
    wanted: frozenset[Effect] = frozenset()
    refusal: str = ""  # why the desk would not take the line, if so
    typed: str = ""  # what the trainee entered for it
    incident: int = 0
    entries: list[Entry] = field(default_factory=list)  # of the commands that were given for it
    worded: list[Entry] = field(default_factory=list)  # those whose words are judged
    # What its entries are judged by, as far as each applies.
    kind: IncidentType | None = None
    place: Place | None = None
    units_due: tuple[Unit, ...] | None = None
    words: WantedWords | None = None
    particulars: Particulars = field(default_factory=dict)
    events_expected: tuple[type[Event], ...] = ()

    @classmethod
    def arising(
        cls, at: float, heard: str, expectation: Expectation, *, call: str = "", unit: str = ""
    ) -> Self:
        """Return the duty to meet an expectation, with points and time to suit its verb."""
        verb = verb_of(expectation.command)
        group = verb.group if verb else STATUS_VERB_GROUP  # the radio's own words are statuses
        safety = expectation.safety
        if safety is None:
            safety = group == SAFETY_VERB_GROUP
        if safety:
            points = SAFETY_POINTS
            allowed_s = SAFETY_ENTRY_ALLOWED_S
        else:
            points = ROUTINE_POINTS if group in ROUTINE_VERB_GROUPS else PROCEDURE_POINTS
            allowed_s = USUAL_ENTRY_ALLOWED_S
        return cls(
            at=at,
            what=heard,
            source=expectation.source or USUAL_SOURCE,
            points=points,
            allowed_s=expectation.within_s or allowed_s,
            safety=safety,
            house=expectation.source.casefold().startswith(HOUSE_SOURCE),
            expectation=expectation,
            call=call,
            unit=unit,
        )

    @property
    def is_forbidden(self) -> bool:
        """Whether the duty is to leave the command unentered."""
        return self.expectation.forbidden

    @property
    def is_owed(self) -> bool:
        """Whether there is a command to enter, which the desk would take."""
        is_required = not self.is_forbidden and not self.expectation.optional
        return self.is_open and is_required and not self.refusal

    @property
    def opens_call(self) -> bool:
        """Whether the duty is to enter a new call."""
        return is_new_call(self.expectation.command) and not self.is_forbidden

    @property
    def describes_call(self) -> bool:
        """Whether the duty is to give a call its type, its location or both."""
        return self.kind is not None or self.place is not None

    @property
    def wants_comment(self) -> bool:
        """Whether the duty is only to get some words into a call's log."""
        return {effect.kind for effect in self.wanted} == {EffectKind.COMMENT_ADDED}

    def start_afresh(self) -> None:
        """Forget whatever has been entered for it."""
        self.begun = None
        self.done = None
        self.entries = []
        self.worded = []
        self.findings = []


@dataclass(slots=True, kw_only=True, eq=False)
class PromptDuty(BaseDuty):
    """A prompt that the trainee must answer, from one sounding of it."""

    prompt: PromptView  # as last seen
    told: dict[str, str] = field(default_factory=dict)  # by step: what the radio said
    answers: dict[str, str] = field(default_factory=dict)  # by step: what the trainee entered
    finding_at: dict[str, Finding] = field(default_factory=dict)  # by step
    step_count: int = 1  # how many steps its points are shared among

    @classmethod
    def arising(cls, at: float, prompt: PromptView, *, prompts_hidden: bool) -> Self:
        """Return the duty to answer a prompt, with points and time to suit its urgency."""
        safety = prompt.urgency in SAFETY_URGENCIES
        allowed_s = PROMPT_ALLOWED_S.get(prompt.urgency, USUAL_PROMPT_ALLOWED_S)
        if prompts_hidden:
            allowed_s += HIDDEN_GRACE_S
        return cls(
            at=at,
            what=f"{prompt.title}: {prompt.text}",
            source=prompt.source,
            points=SAFETY_POINTS if safety else PROCEDURE_POINTS,
            allowed_s=allowed_s,
            safety=safety,
            house=prompt.house,
            prompt=prompt,
        )

    @property
    def is_about_safety(self) -> bool:
        """Whether a wrong answer to it could hurt someone, as one to a roll call could."""
        return self.safety or self.prompt.urgency is Urgency.PAR

    @property
    def unanswered_steps(self) -> list[str]:
        """The keys of the steps that have been neither answered nor skipped."""
        return [
            step.key
            for step in self.prompt.steps
            if step.answer is None and step.key not in self.answers
        ]


Duty = EntryDuty | PromptDuty
