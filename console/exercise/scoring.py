"""Judges each of a run's duties, to make its score sheet."""

from collections.abc import Iterator
from dataclasses import dataclass

from console.exercise.cast import ScenarioCast
from console.exercise.clock import ExerciseClock
from console.exercise.duties import Duty, EntryDuty, PromptDuty
from console.exercise.inject_player import InjectCue, InjectPlayer
from console.exercise.score_sheet import (
    LATE_SHARE,
    NEVER_REACHED,
    ItemVerdict,
    ScoredItem,
    ScoredItemKind,
    ScoreSheet,
)
from console.exercise.simulation import Simulation
from console.procedures.phrases import minutes_and_seconds


@dataclass(frozen=True, slots=True)
class _Judgement:
    """What a duty came to."""

    verdict: ItemVerdict
    fault: str
    share: float = 0  # of its points, that it earned


def score_run(simulation: Simulation, *, finished: bool) -> ScoreSheet:
    """Return the score so far. In a finished run, what the story never reached is missed too."""
    sheet = ScoreSheet()
    for duty in simulation.duties():
        judgement = _judge(duty, simulation.clock, simulation.cast, finished=finished)
        if judgement:
            sheet.marks.append(_scored_item(duty, judgement, simulation.clock, simulation.cast))
        elif duty.is_owed and not duty.house:
            sheet.pending += 1
    if finished:
        sheet.marks += _items_never_reached(simulation)
    return sheet


def expected_of(duty: Duty, cast: ScenarioCast) -> str:
    """Return what the trainee should enter for a duty, for people to read."""
    if isinstance(duty, PromptDuty):
        steps = [
            f"{key}={duty.told[key]}" if key in duty.told else key for key in duty.prompt.step_keys
        ]
        return ", ".join(steps) or "acknowledge"
    line = duty.line or cast.preview(duty.expectation.command, duty.call, spoken=False)
    return f"not {line}" if duty.is_forbidden else line


def _judge(
    duty: Duty, clock: ExerciseClock, cast: ScenarioCast, *, finished: bool
) -> _Judgement | None:
    """Return what a duty came to, or nothing if it does not count or there is still time."""
    if isinstance(duty, EntryDuty) and duty.is_forbidden:
        if duty.done is None:
            return None
        return _Judgement(ItemVerdict.SLIP, f"Should not have entered `{duty.typed}`")
    if duty.moot:
        return None
    if duty.is_open:
        # In the end skipped time counts too, so that nobody gains by running out the clock.
        waited_s = clock.now - duty.at if finished else clock.waited_s(duty.at)
        if not duty.is_owed or waited_s <= duty.allowed_s:
            return None
    if duty.begun is None:
        return _Judgement(ItemVerdict.MISSED, _how_missed(duty, cast))
    return _judge_response(duty, delay_s=clock.waited_s(duty.at, duty.begun))


def _how_missed(duty: Duty, cast: ScenarioCast) -> str:
    if isinstance(duty, PromptDuty):
        return "Never answered"
    expected = expected_of(duty, cast)
    if duty.typed:
        return f"Entered `{duty.typed}`, not `{expected}`"
    return f"Never entered `{expected}`"


def _judge_response(duty: Duty, delay_s: float) -> _Judgement:
    """Judge a duty that the trainee began: a share off for each bad step, and half if late."""
    faults = list(duty.faults)
    share = 1.0
    if isinstance(duty, PromptDuty):
        unanswered = duty.unanswered_steps if duty.is_open else []
        bad_steps = len(faults) + len(unanswered)
        share = max(0.0, 1 - bad_steps / duty.step_count)
        if unanswered:
            listed = ", ".join(unanswered)
            faults.append(f"left {listed} unanswered")
    is_late = delay_s > duty.allowed_s
    if faults:
        verdict = ItemVerdict.FAULTY
    elif is_late:
        verdict = ItemVerdict.LATE
    else:
        verdict = ItemVerdict.ON_TIME
    if is_late:
        took = minutes_and_seconds(delay_s)
        allowed = minutes_and_seconds(duty.allowed_s)
        faults.insert(0, f"late: {took}, with {allowed} allowed")
        share *= LATE_SHARE
    fault = "; ".join(faults)
    return _Judgement(verdict, fault[:1].upper() + fault[1:], share)


def _items_never_reached(simulation: Simulation) -> Iterator[ScoredItem]:
    """Yield a miss for each thing expected by an inject that the trainee never set off."""
    for cue in simulation.injects.cues:
        if cue.played is not None or _hangs_on_key(cue, simulation.injects):
            continue
        inject = cue.inject
        heard = simulation.cast.preview(inject.summary)
        fault = f"{NEVER_REACHED}: it comes {inject.trigger.text}"
        judgement = _Judgement(ItemVerdict.MISSED, fault)
        for expectation in inject.expectations:
            if not expectation.forbidden:
                duty = EntryDuty.arising(simulation.now, heard, expectation, call=inject.call)
                yield _scored_item(duty, judgement, simulation.clock, simulation.cast)


def _hangs_on_key(cue: InjectCue, injects: InjectPlayer) -> bool:
    """Return whether it, or what it waits for, is an inject that the trainer chose not to play."""
    for _ in injects.cues:  # a longer chain than this is a circle
        trigger = cue.inject.trigger
        if trigger.on_key:
            return True
        earlier = injects.cue_named(trigger.subject)
        if earlier is None or earlier.played is not None:
            return False
        cue = earlier
    return False


def _what_was_done(duty: Duty) -> str:
    if isinstance(duty, EntryDuty):
        return duty.typed
    answers = []
    for key, value in duty.answers.items():
        shown = value or "skipped"
        answers.append(f"{key}={shown}")
    if answers:
        return ", ".join(answers)
    return "" if duty.begun is None else "by command"


def _scored_item(
    duty: Duty, judgement: _Judgement, clock: ExerciseClock, cast: ScenarioCast
) -> ScoredItem:
    points = 0 if duty.house else duty.points
    delay_s = None
    finished = None
    if duty.begun is not None:
        delay_s = round(clock.waited_s(duty.at, duty.begun), 1)
        finished = duty.done
    return ScoredItem(
        at=duty.at,
        kind=ScoredItemKind.PROMPT if isinstance(duty, PromptDuty) else ScoredItemKind.ENTRY,
        what=duty.what,
        expected=expected_of(duty, cast),
        done=_what_was_done(duty),
        verdict=judgement.verdict,
        fault=judgement.fault,
        delay_s=delay_s,
        finished=finished,
        points=points,
        earned=round(points * judgement.share, 2),
        source=duty.source,
        safety=duty.safety,
        house=duty.house,
    )
