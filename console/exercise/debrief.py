"""The debrief of one run, as a page and as JSON."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from console.exercise.saved_run import RewoundAttempt, SavedRun
from console.exercise.score_sheet import SAFETY_CAP, ScoredItem, ScoredItemKind, ScoreSheet
from console.pages.page import Page
from console.procedures.phrases import minutes_and_seconds
from console.text import counted

_Rows = list[tuple[str, ...]]
_ITEM_NOUNS = {ScoredItemKind.ENTRY: "an entry", ScoredItemKind.PROMPT: "a prompt"}


def local_time(run: SavedRun, at: float) -> datetime:
    """Return an instant of a run in its center's time zone."""
    return datetime.fromtimestamp(at, ZoneInfo(run.timezone))


def time_of_day(run: SavedRun, at: float) -> str:
    """Return an instant of a run as its center's clock showed it, such as `14:02:30`."""
    return f"{local_time(run, at):%H:%M:%S}"


def delay_text(delay_s: float | None) -> str:
    """Return a delay as minutes and seconds, or nothing if there was no response."""
    return "" if delay_s is None else minutes_and_seconds(delay_s)


def how_scored(run: SavedRun) -> str:
    """Return the sentences under the score: the points, and anything that qualifies them."""
    sheet = run.sheet
    sentences = [f"{sheet.earned:g} of {sheet.possible:g} points."]
    if sheet.is_capped and sheet.score == SAFETY_CAP:
        sentences.append(f"A safety item was missed, which holds the score at {SAFETY_CAP}.")
    if not run.finished and sheet.pending:
        owed = counted(sheet.pending, "item")
        sentences.append(f"The exercise is not finished, with {owed} still owed.")
    elif not run.finished:
        sentences.append("The exercise is not finished.")
    return " ".join(sentences)


def particulars(run: SavedRun) -> dict[str, str]:
    """Return who ran what and when, by label. Whatever is not known is left out."""
    held = run.held_on
    if run.test:
        held += ", as a test with prompts hidden"
    refused_moves = [move for move in run.moves if move.refusal]
    refusals = counted(len(refused_moves), "refused line")
    rewinds = counted(len(run.attempts), "rewind")
    labelled = {
        "Trainee": run.trainee,
        "Scenario": f"{run.scenario}, version {run.version}, seed {run.seed}",
        "Procedures": run.procedures,
        "Held": held,
        "Exercise time": f"{time_of_day(run, run.start)} to {time_of_day(run, run.at)}",
        "Median delay": _median_delays(run.sheet),
        "Not scored": f"{refusals}, {rewinds}",
    }
    return {label: text for label, text in labelled.items() if text}


def _median_delays(sheet: ScoreSheet) -> str:
    phrases = []
    for kind, noun in _ITEM_NOUNS.items():
        delay_s = sheet.median_delay_s(kind)
        if delay_s is not None:
            phrases.append(f"{delay_text(delay_s)} to {noun}")
    return ", ".join(phrases)


def debrief_page(run: SavedRun, *, with_timeline: bool = True) -> Page:
    """Return the score, the misses and the particulars. The timeline lists every item."""
    sheet = run.sheet
    page = Page(f"EXERCISE debrief: {run.title}")
    page.add(f"Score {sheet.score} of 100", [(how_scored(run),)])
    page.add("Safety misses", _miss_rows(run, sheet.safety_misses))
    page.add("Other misses", _miss_rows(run, sheet.other_misses))
    page.add("House rules, not scored", _miss_rows(run, sheet.advice))
    for number, attempt in enumerate(run.attempts, start=1):
        stretch = f"{time_of_day(run, attempt.ended)} to {time_of_day(run, attempt.began)}"
        page.add(f"Rewind {number}: {stretch}", _attempt_rows(run, attempt))
    page.add("The run", list(particulars(run).items()))
    if with_timeline:
        page.add("Timeline", _timeline_rows(run), "Time", "Delay", "Verdict", "Expected")
    return page


def _what_went_wrong(item: ScoredItem) -> str:
    if item.what and not item.is_prompt:
        return f"{item.fault}. Heard: {item.what}"
    return f"{item.fault}. {item.what}"


def _miss_rows(run: SavedRun, misses: Iterable[ScoredItem]) -> _Rows:
    rows: _Rows = []
    for item in misses:
        cost = f"-{item.lost:g}" if item.lost else ""
        rows.append((time_of_day(run, item.at), cost, f"{_what_went_wrong(item)} [{item.source}]"))
    return rows


def _attempt_rows(run: SavedRun, attempt: RewoundAttempt) -> _Rows:
    if attempt.sheet.misses:
        return _miss_rows(run, attempt.sheet.misses)
    typed = [move for move in attempt.moves if move.is_typed]
    commands = counted(len(typed), "command")
    return [(f"{commands}, and no misses.",)]


def _timeline_rows(run: SavedRun) -> _Rows:
    rows: _Rows = []
    for item in run.sheet.marks:
        owed = item.what if item.is_prompt else item.expected
        rows.append((time_of_day(run, item.at), delay_text(item.delay_s), item.verdict, owed))
    return rows


def debrief_json(run: SavedRun) -> dict[str, Any]:
    """Return the JSON record that `--json` prints for a run."""
    sheet = run.sheet
    return {
        "type": "debrief",
        "at": local_time(run, run.at).isoformat(timespec="seconds"),
        "scenario": run.scenario,
        "score": sheet.score,
        "misses": [_miss_json(run, item) for item in sheet.misses],
        "house": [_miss_json(run, item) for item in sheet.advice],
        "points": round(sheet.earned, 2),
        "possible": sheet.possible,
        "version": run.version,
        "seed": run.seed,
        "trainee": run.trainee,
        "finished": run.finished,
    }


def _miss_json(run: SavedRun, item: ScoredItem) -> dict[str, Any]:
    return {
        "at": local_time(run, item.at).isoformat(timespec="seconds"),
        "what": _what_went_wrong(item),
        "source": item.source,
        "safety": item.safety,
        "verdict": item.verdict.value,
        "points_lost": round(item.lost, 2),
    }
