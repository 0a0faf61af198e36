"""Turns a run's duties, and the entries that nothing called for, into its score sheet."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from console.exercise.cast import ScenarioCast
from console.exercise.marking.acts import Gravity
from console.exercise.marking.duties import (
    ROUTINE_POINTS,
    SAFETY_POINTS,
    Duty,
    EntryDuty,
    PromptDuty,
)
from console.exercise.marking.findings import Finding
from console.exercise.marking.near_misses import near_miss, went_on_another_call
from console.exercise.marking.skills import skill_of_duty, skill_of_line
from console.exercise.marking.uncalled import UncalledEntry
from console.exercise.score_sheet import (
    LATE_SHARE,
    NEVER_REACHED,
    ItemVerdict,
    OwedItem,
    ScoredItem,
    ScoredItemKind,
    ScoreSheet,
)
from console.exercise.simulation import Simulation
from console.procedures.phrases import minutes_and_seconds

TOO_LATE_FACTOR = 4  # times the time allowed, beyond which a vital item is as bad as missed
UNCALLED_SOURCE = "Only what is heard or prompted is entered"
_WORST_FIRST = (
    ItemVerdict.HARMFUL,
    ItemVerdict.SLIP,
    ItemVerdict.MISSED,
    ItemVerdict.FAULTY,
    ItemVerdict.FOR_TRAINER,
    ItemVerdict.LATE,
)
_POINTS_BY_GRAVITY = {
    Gravity.JUDGEMENT: 0,
    Gravity.SLIP: ROUTINE_POINTS,
    Gravity.HARM: SAFETY_POINTS,
}


def score_run(simulation: Simulation, *, finished: bool) -> ScoreSheet:
    """Return the score so far. In a finished run, what the story never reached is missed too."""
    sheet = ScoreSheet(list(simulation.final_marks))
    for duty in simulation.duties():
        findings = _findings_of(duty, simulation, finished=finished)
        if findings is not None:
            sheet.marks.append(_scored_item(duty, findings, simulation))
        elif duty.is_owed and not duty.house:
            sheet.pending += 1
            sheet.owed.append(OwedItem(duty.at, duty.what))
    sheet.marks += [_uncalled_item(each, simulation) for each in simulation.uncalled.standing()]
    sheet.marks.sort(key=lambda item: item.at)
    if finished:
        sheet.marks += _items_never_reached(simulation)
    return sheet


def final_items(duties: Iterable[Duty], simulation: Simulation) -> Iterator[ScoredItem]:
    """Yield the item of each duty that counts, as it would stand if the run ended now."""
    for duty in duties:
        findings = _findings_of(duty, simulation, finished=True)
        if findings is not None:
            yield _scored_item(duty, findings, simulation)


def expected_of(duty: Duty, cast: ScenarioCast) -> str:
    """Return what the trainee should enter for a duty, for people to read."""
    if isinstance(duty, PromptDuty):
        steps = [
            f"{key}={duty.told[key]}" if key in duty.told else key for key in duty.prompt.step_keys
        ]
        return ", ".join(steps) or "acknowledge"
    line = duty.line or cast.preview(duty.expectation.command, duty.call, spoken=False)
    return f"not {line}" if duty.is_forbidden else line


def _findings_of(duty: Duty, simulation: Simulation, *, finished: bool) -> list[Finding] | None:
    """Return all that is wrong with a duty, or nothing if it does not count or there is time."""
    clock = simulation.clock
    if isinstance(duty, EntryDuty) and duty.is_forbidden:
        slip = Finding(ItemVerdict.SLIP, f"Should not have entered `{duty.typed}`")
        return None if duty.done is None else [slip]
    if duty.moot or (isinstance(duty, EntryDuty) and duty.expectation.optional):
        return duty.findings or None
    if duty.is_open:
        # In the end skipped time counts too, so that nobody gains by running out the clock.
        waited_s = clock.now - duty.at if finished else clock.waited_s(duty.at)
        if not duty.is_owed or (waited_s <= duty.allowed_s and not duty.findings):
            return None
    if duty.begun is None:
        journal = simulation.entry_marker.journal
        is_misplaced = isinstance(duty, EntryDuty) and went_on_another_call(duty, journal)
        verdict = ItemVerdict.HARMFUL if is_misplaced else ItemVerdict.MISSED
        return [Finding(verdict, _how_missed(duty, simulation))]
    findings = [*_lateness(duty, clock.waited_s(duty.at, duty.begun)), *duty.findings]
    if isinstance(duty, PromptDuty):
        findings += simulation.prompt_marker.omissions(duty, finished=finished)
    return findings


def _how_missed(duty: Duty, simulation: Simulation) -> str:
    if isinstance(duty, PromptDuty):
        return "Never answered"
    expected = expected_of(duty, simulation.cast)
    journal = simulation.entry_marker.journal
    if attempt := near_miss(duty, journal, simulation.moves, simulation.desk.board):
        return attempt
    return f"Never entered `{expected}`"


def _lateness(duty: Duty, delay_s: float) -> Iterator[Finding]:
    if delay_s <= duty.allowed_s:
        return
    took = minutes_and_seconds(delay_s)
    allowed = minutes_and_seconds(duty.allowed_s)
    fault = f"late: {took}, with {allowed} allowed"
    if (duty.safety or duty.is_vital) and delay_s > TOO_LATE_FACTOR * duty.allowed_s:
        yield Finding.harmful(f"far too {fault}")
    else:
        yield Finding(ItemVerdict.LATE, fault, cost=0)


def _share_earned(duty: Duty, findings: list[Finding], verdict: ItemVerdict) -> float:
    """A prompt's points are shared among its steps. Anything that is late earns half."""
    if verdict not in (ItemVerdict.ON_TIME, ItemVerdict.LATE, ItemVerdict.FAULTY):
        return 0
    parts = duty.step_count if isinstance(duty, PromptDuty) else 1
    share = max(0.0, 1 - sum(finding.cost for finding in findings) / parts)
    is_late = any(finding.verdict is ItemVerdict.LATE for finding in findings)
    return share * LATE_SHARE if is_late else share


def _items_never_reached(simulation: Simulation) -> Iterator[ScoredItem]:
    """Yield a miss for each thing expected by an inject that the trainee never set off."""
    for cue in simulation.injects.cues:
        if cue.played is not None or cue.is_excused:
            continue
        inject = cue.inject
        heard = simulation.cast.preview(inject.summary)
        miss = Finding(ItemVerdict.MISSED, f"{NEVER_REACHED}: it comes {inject.trigger.text}")
        for number, expectation in enumerate(inject.expectations, start=1):
            if not expectation.forbidden and not expectation.optional:
                duty = EntryDuty.arising(simulation.now, heard, expectation, call=inject.call)
                duty.id = f"unreached-{cue.number}-{number}"
                duty.inject = inject
                yield _scored_item(duty, [miss], simulation)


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


def _scored_item(duty: Duty, findings: list[Finding], simulation: Simulation) -> ScoredItem:
    # A house rule may be ignored, but a false answer to one is still false.
    is_falsified = any(found.verdict is ItemVerdict.HARMFUL for found in duty.findings)
    is_unscored = duty.house and not is_falsified
    points = 0 if is_unscored else duty.points
    worst = min(findings, key=lambda found: _WORST_FIRST.index(found.verdict), default=None)
    verdict = worst.verdict if worst else ItemVerdict.ON_TIME
    is_advice = is_unscored and verdict is not ItemVerdict.FOR_TRAINER
    is_unmet_and_vital = duty.is_vital and verdict is ItemVerdict.MISSED
    item = ScoredItem(
        at=duty.at,
        kind=ScoredItemKind.PROMPT if isinstance(duty, PromptDuty) else ScoredItemKind.ENTRY,
        what=duty.what,
        expected=expected_of(duty, simulation.cast),
        done=_what_was_done(duty),
        verdict=verdict,
        fault=_as_sentence("; ".join(finding.fault for finding in findings)),
        delay_s=None,
        finished=None,
        points=points,
        earned=round(points * _share_earned(duty, findings, verdict), 2),
        source=duty.source,
        safety=duty.safety or is_unmet_and_vital or verdict is ItemVerdict.HARMFUL,
        house=is_advice,
        id=duty.id,
        skill=worst.skill if worst and worst.skill else skill_of_duty(duty),
        inject=duty.inject.name if duty.inject else "",
        inject_line=duty.inject.line if duty.inject else 0,
        entered_by=duty.entered_by,
    )
    if duty.begun is None:
        return item
    delay_s = round(simulation.clock.waited_s(duty.at, duty.begun), 1)
    return replace(item, delay_s=delay_s, finished=duty.done)


def _uncalled_item(uncalled: UncalledEntry, simulation: Simulation) -> ScoredItem:
    entry = uncalled.entry
    line = simulation.entry_marker.journal.line_of(entry)
    is_judgement = uncalled.gravity is Gravity.JUDGEMENT
    return ScoredItem(
        at=entry.entered,
        kind=ScoredItemKind.ENTRY,
        what="An entry that nothing called for",
        expected="",
        done=line,
        verdict=ItemVerdict.FOR_TRAINER if is_judgement else ItemVerdict.SLIP,
        fault=_as_sentence(uncalled.fault),
        delay_s=None,
        finished=entry.entered,
        points=_POINTS_BY_GRAVITY[uncalled.gravity],
        earned=0,
        source=UNCALLED_SOURCE,
        safety=uncalled.gravity is Gravity.HARM,
        house=False,
        id=f"uncalled-{entry.seq}",
        skill=skill_of_line(line),
        entered_by=entry.position,
    )


def _as_sentence(fault: str) -> str:
    return fault[:1].upper() + fault[1:]
