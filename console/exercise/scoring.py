"""Turns a run's duties into marks and a score. docs/trainer.md gives the formula."""

from dataclasses import dataclass, field
from math import floor

from console.exercise.cast import FIELD, NotYet
from console.exercise.duties import Answering, Duty, Entering, entering
from console.exercise.injects import Cue
from console.exercise.simulation import Simulation
from console.procedures.wording import minutes_and_seconds

LATE_SHARE = 0.5
SAFETY_CAP = 69


@dataclass(frozen=True, slots=True)
class Mark:
    """One thing that was owed, and what came of it."""

    at: float
    kind: str  # "entry" or "prompt"
    what: str  # as heard or prompted
    expected: str
    done: str
    verdict: str  # "on time", "late", "faulty", "missed" or "slip"
    fault: str
    delay_s: float | None  # until the first response, in the trainee's own time
    finished: float | None
    points: float  # that could be earned; none for a house rule
    earned: float
    source: str
    safety: bool
    house: bool

    @property
    def lost(self) -> float:
        return self.points - self.earned


@dataclass(slots=True)
class Sheet:
    marks: list[Mark] = field(default_factory=list)
    pending: int = 0  # items that are owed and not yet late, and so have no mark

    @property
    def possible(self) -> float:
        return sum(mark.points for mark in self.marks if mark.verdict != "slip")

    @property
    def earned(self) -> float:
        return max(0.0, self.possible - sum(mark.lost for mark in self.marks))

    @property
    def capped(self) -> bool:
        return any(m.safety and m.verdict in ("missed", "slip") for m in self.misses)

    @property
    def score(self) -> int:
        """Rounded down, so that 100 means that nothing was lost."""
        share = floor(100 * self.earned / self.possible + 1e-9) if self.possible else 0
        return min(share, SAFETY_CAP) if self.capped else share

    @property
    def misses(self) -> list[Mark]:
        found = (mark for mark in self.marks if mark.fault and not mark.house)
        return sorted(found, key=lambda mark: (not mark.safety, mark.at))

    @property
    def advice(self) -> list[Mark]:
        return [mark for mark in self.marks if mark.fault and mark.house]

    def median_delay_s(self, kind: str) -> float | None:
        found = (m for m in self.marks if m.kind == kind and m.verdict != "slip")
        delays = sorted(mark.delay_s for mark in found if mark.delay_s is not None)
        return delays[(len(delays) - 1) // 2] if delays else None


def score(sim: Simulation, *, whole: bool) -> Sheet:
    """The marks so far. In a `whole` run, what was left undone or never set off is missed."""
    marks = [mark for duty in sim.duties() if (mark := _mark(sim, duty, whole))]
    for cue in sim.injects.cues if whole else ():
        inject = cue.inject
        if cue.played is None and not _hangs_on_key(sim, cue):
            for expectation in (e for e in inject.expectations if not e.forbidden):
                duty = entering(sim.now, plain(sim, inject.summary), expectation, inject.call, "")
                fault = f"Never reached: it comes {inject.trigger.text}"
                marks.append(_made(sim, duty, "missed", fault, 0))
    waiting = (duty for duty in sim.owed() if not duty.house and not _mark(sim, duty, whole))
    return Sheet(marks, sum(1 for _ in waiting))


def _hangs_on_key(sim: Simulation, cue: Cue | None) -> bool:
    """Is it, or what it waits for, an inject that the trainer chose not to play?"""
    for _ in sim.injects.cues:
        if cue is None or cue.played is not None or cue.inject.trigger.on_key:
            break
        cue = sim.injects.named(cue.inject.trigger.subject or "?")
    return cue is not None and cue.played is None and cue.inject.trigger.on_key


def plain(sim: Simulation, template: str, call: str = "", spoken: bool = True) -> str:
    """A template for people to read, whether or not its fields can be filled yet."""
    try:
        return sim.cast.peek(template, call, spoken=spoken)
    except NotYet:
        return FIELD.sub(lambda match: f"<{match[1]}>", template)


def _mark(sim: Simulation, duty: Duty, whole: bool) -> Mark | None:
    if isinstance(duty, Entering) and duty.expectation.forbidden:
        slipped = duty.done is not None
        return (
            _made(sim, duty, "slip", f"Should not have entered `{duty.typed}`", 0)
            if slipped
            else None
        )
    unfair = isinstance(duty, Entering) and duty.refusal and duty.open
    waited_s = sim.now - duty.at if whole else sim.waited_s(duty.at)  # no running out the clock
    if duty.moot or unfair or (duty.open and waited_s <= duty.allowed_s):
        return None
    if duty.begun is None:
        return _made(sim, duty, "missed", _missed(sim, duty), 0)
    faults, share = list(duty.faults), 1.0
    if isinstance(duty, Answering):
        left = sim.answers.unanswered(duty) if duty.open else []
        share = max(0.0, 1 - (len(faults) + len(left)) / duty.asked)
        faults += [f"left {', '.join(left)} unanswered"] if left else []
    verdict = "faulty" if faults else "on time"
    if (delay_s := sim.waited_s(duty.at, duty.begun)) > duty.allowed_s:
        took, allowed = minutes_and_seconds(delay_s), minutes_and_seconds(duty.allowed_s)
        faults.insert(0, f"late: {took}, with {allowed} allowed")
        verdict, share = "faulty" if faults[1:] else "late", share * LATE_SHARE
    fault = "; ".join(faults)
    return _made(sim, duty, verdict, fault[:1].upper() + fault[1:], share)


def _missed(sim: Simulation, duty: Duty) -> str:
    if not isinstance(duty, Entering):
        return "Never answered"
    expected = expected_of(sim, duty)
    return (
        f"Entered `{duty.typed}`, not `{expected}`" if duty.typed else f"Never entered `{expected}`"
    )


def expected_of(sim: Simulation, duty: Duty) -> str:
    if isinstance(duty, Answering):
        keys = duty.prompt.step_keys
        told = (f"{key}={duty.told[key]}" if key in duty.told else key for key in keys)
        return ", ".join(told) or "acknowledge"
    assert isinstance(duty, Entering)
    line = duty.line or plain(sim, duty.expectation.command, duty.call, spoken=False)
    return f"not {line}" if duty.expectation.forbidden else line


def _made(sim: Simulation, duty: Duty, verdict: str, fault: str, share: float) -> Mark:
    points = 0 if duty.house else duty.points
    if isinstance(duty, Answering):
        done = ", ".join(f"{key}={value or 'skipped'}" for key, value in duty.answers.items())
        done = done or ("by command" if duty.begun is not None else "")
    else:
        done = getattr(duty, "typed", "")
    return Mark(
        at=duty.at,
        kind="prompt" if isinstance(duty, Answering) else "entry",
        what=duty.what,
        expected=expected_of(sim, duty),
        done=done,
        verdict=verdict,
        fault=fault,
        delay_s=None if duty.begun is None else round(sim.waited_s(duty.at, duty.begun), 1),
        finished=duty.done if duty.begun is not None else None,
        points=points,
        earned=round(points * share, 2),
        source=duty.source,
        safety=duty.safety,
        house=duty.house,
    )
