"""The debrief as a page and as JSON, and the table that compares runs."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from console.exercise.saved import Run
from console.exercise.scoring import SAFETY_CAP, Mark
from console.pages.page import Page
from console.procedures.wording import minutes_and_seconds
from console.text import counted


def local(run: Run, at: float) -> datetime:
    return datetime.fromtimestamp(at, ZoneInfo(run.timezone))


def clock(run: Run, at: float) -> str:
    return f"{local(run, at):%H:%M:%S}"


def span(seconds: float | None) -> str:
    return "" if seconds is None else minutes_and_seconds(seconds)


def what_went_wrong(mark: Mark) -> str:
    return f"{mark.fault}. {'Heard: ' if mark.kind == 'entry' and mark.what else ''}{mark.what}"


def how_scored(run: Run) -> str:
    sheet = run.sheet
    words = f"{sheet.earned:g} of {sheet.possible:g} points."
    if sheet.capped and sheet.score == SAFETY_CAP:
        words += f" A safety item was missed, which holds the score at {SAFETY_CAP}."
    owed = f", with {counted(sheet.pending, 'item')} still owed" if sheet.pending else ""
    return words if run.finished else f"{words} The exercise is not finished{owed}."


def particulars(run: Run) -> list[tuple[str, ...]]:
    sheet, refused = run.sheet, sum(bool(move.refusal) for move in run.moves)
    delays = [
        (sheet.median_delay_s(kind), to)
        for kind, to in (("entry", "an entry"), ("prompt", "a prompt"))
    ]
    rows = [
        ("Trainee", run.trainee),
        ("Scenario", f"{run.scenario}, version {run.version}, seed {run.seed}"),
        ("Procedures", run.procedures),
        ("Held", f"{run.held_on}{', as a test with prompts hidden' if run.test else ''}"),
        ("Exercise time", f"{clock(run, run.start)} to {clock(run, run.at)}"),
        ("Median delay", ", ".join(f"{span(s)} to {to}" for s, to in delays if s is not None)),
        (
            "Not scored",
            f"{counted(refused, 'refused line')}, {counted(len(run.attempts), 'rewind')}",
        ),
    ]
    return [row for row in rows if row[1]]


def debrief_page(run: Run, *, timeline: bool = True) -> Page:
    sheet = run.sheet
    page = Page(f"EXERCISE debrief: {run.title}")
    page.add(f"Score {sheet.score} of 100", [(how_scored(run),)])

    def rows(marks: list[Mark]) -> list[tuple[str, ...]]:
        return [
            (
                clock(run, m.at),
                f"-{m.lost:g}" if m.lost else "",
                f"{what_went_wrong(m)} [{m.source}]",
            )
            for m in marks
        ]

    page.add("Safety misses", rows([mark for mark in sheet.misses if mark.safety]))
    page.add("Other misses", rows([mark for mark in sheet.misses if not mark.safety]))
    page.add("House rules, not scored", rows(sheet.advice))
    for number, attempt in enumerate(run.attempts, 1):
        heading = f"Rewind {number}: {clock(run, attempt.ended)} to {clock(run, attempt.began)}"
        typed = counted(sum(move.kind == "typed" for move in attempt.moves), "command")
        page.add(heading, rows(attempt.sheet.misses) or [(f"{typed}, and no misses.",)])
    page.add("The run", particulars(run))
    steps: list[tuple[str, ...]] = [
        (clock(run, m.at), span(m.delay_s), m.verdict, m.expected if m.kind == "entry" else m.what)
        for m in sheet.marks
    ]
    page.add("Timeline", steps if timeline else [], "Time", "Delay", "Verdict", "Expected")
    return page


def _miss_json(run: Run, mark: Mark) -> dict[str, Any]:
    return {
        "at": local(run, mark.at).isoformat(timespec="seconds"),
        "what": what_went_wrong(mark),
        "source": mark.source,
        "safety": mark.safety,
        "verdict": mark.verdict,
        "points_lost": round(mark.lost, 2),
    }


def debrief_json(run: Run) -> dict[str, Any]:
    sheet = run.sheet
    return {
        "type": "debrief",
        "at": local(run, run.at).isoformat(timespec="seconds"),
        "scenario": run.scenario,
        "score": sheet.score,
        "misses": [_miss_json(run, mark) for mark in sheet.misses],
        "house": [_miss_json(run, mark) for mark in sheet.advice],
        "points": round(sheet.earned, 2),
        "possible": sheet.possible,
        "version": run.version,
        "seed": run.seed,
        "trainee": run.trainee,
        "finished": run.finished,
    }


def comparison(runs: Sequence[Run]) -> Page:
    page = Page("EXERCISE: runs compared")
    for name in dict.fromkeys((run.scenario, run.version, run.procedures) for run in runs):
        alike = [run for run in runs if (run.scenario, run.version, run.procedures) == name]
        alike.sort(key=lambda run: -run.sheet.score)
        page.add(
            f"{name[0]}, version {name[1]}, {name[2]}",
            [_compared(run) for run in alike],
            *("Trainee", "Held", "Seed", "Score", "Safety misses", "Other misses"),
            *("Entry delay", "Prompt delay", "Rewinds", "Remarks"),
        )
        by_source: dict[str, set[int]] = {}
        for number, run in enumerate(alike):
            for mark in run.sheet.misses:
                by_source.setdefault(mark.source, set()).add(number)
        common = sorted(by_source.items(), key=lambda item: -len(item[1]))[:5]
        page.add("Most often missed", [(f"{len(who)} of {len(alike)}", s) for s, who in common])
    return page


def _compared(run: Run) -> tuple[str, ...]:
    sheet = run.sheet
    safety = sum(mark.safety for mark in sheet.misses)
    remarks = ["test"] * run.test + ["unfinished"] * (not run.finished)
    return (
        *(run.trainee or "(no name)", run.held_on),
        *map(str, (run.seed, sheet.score, safety, len(sheet.misses) - safety)),
        *(span(sheet.median_delay_s("entry")), span(sheet.median_delay_s("prompt"))),
        *(str(len(run.attempts)), ", ".join(remarks)),
    )
