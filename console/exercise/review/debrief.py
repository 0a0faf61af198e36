"""The debrief of one run, as a page."""

from collections.abc import Iterable
from datetime import datetime
from textwrap import shorten
from zoneinfo import ZoneInfo

from console.exercise.judgement import SignatureState
from console.exercise.moves import ExerciseMoveKind
from console.exercise.review.plain_words import done_in_words, miss_in_words, title_of
from console.exercise.review.rulings import (
    ReviewedItem,
    RunResult,
    result_of,
    reviewed_items,
    ruled_sheet,
    sheet_of,
)
from console.exercise.review.shares import answerable_for, shares_of
from console.exercise.review.signing import CHANGED_WARNING, signature_line
from console.exercise.saved_run import RewoundAttempt, SavedRun
from console.exercise.score_sheet import SAFETY_CAP, ScoredItem, ScoredItemKind, ScoreSheet
from console.pages.page import Page, Section
from console.procedures.phrases import minutes_and_seconds
from console.text import counted, spoken_list

MISS_COLUMNS = ("Item", "Time", "Points", "What went wrong")
ITEM_COLUMNS = ("Item", "Time", "Delay", "Verdict", "What was owed")
MOST_TITLE_CHARACTERS = 44

_SOURCE_OF_ANY_ENTRY = "What is heard is entered in the log"  # as stored; it tells nothing
_Rows = list[tuple[str, ...]]
_ITEM_NOUNS = {ScoredItemKind.ENTRY: "an entry", ScoredItemKind.PROMPT: "a prompt"}
_TRAINEE_COLUMNS = ("Trainee", "Score", "Points", "Safety misses", "Say again", "Result")


def local_time(run: SavedRun, at: float) -> datetime:
    """Return an instant of a run in its center's time zone."""
    return datetime.fromtimestamp(at, ZoneInfo(run.timezone))


def time_of_day(run: SavedRun, at: float) -> str:
    """Return an instant of a run as its center's clock showed it, such as `14:02:30`."""
    return f"{local_time(run, at):%H:%M:%S}"


def delay_text(delay_s: float | None) -> str:
    """Return a delay as minutes and seconds, or nothing if there was no response."""
    return "" if delay_s is None else minutes_and_seconds(delay_s)


def is_open_shift(run: SavedRun) -> bool:
    """Return whether a run is practice with no end, which is neither passed nor failed."""
    is_endless = run.shift is not None and run.shift.order.length_s is None
    return is_endless and result_of(run, run.sheet) is RunResult.UNFINISHED


def result_in_words(run: SavedRun) -> str:
    """Return what a run comes to, as it stands beside the score."""
    return "practice" if is_open_shift(run) else result_of(run, ruled_sheet(run))


def has_score(run: SavedRun) -> bool:
    """Return whether a run's points make a score. Leaving early escapes all that was to come."""
    return run.finished or is_open_shift(run)


def score_text(run: SavedRun, sheet: ScoreSheet) -> str:
    """Return the score of a run, or of one trainee's part in it, as it is printed."""
    return str(sheet.score) if has_score(run) else "none"


def score_in_words(run: SavedRun, sheet: ScoreSheet) -> str:
    """Return `Score 86 of 100`, or `No score`."""
    return f"Score {sheet.score} of 100" if has_score(run) else "No score"


def how_scored(run: SavedRun) -> str:
    """Return the sentences under the score: the points, and anything that qualifies them."""
    sheet = ruled_sheet(run)
    so_far = "" if has_score(run) else " so far"
    sentences = [f"{sheet.earned:g} of {sheet.possible:g} points{so_far}."]
    if sheet.is_capped:
        sentences.append("A safety item was missed, which fails the run at any pass mark.")
    if has_score(run) and sheet.is_capped and sheet.score == SAFETY_CAP:
        sentences.append(f"It holds the score at {SAFETY_CAP}.")
    if sheet.for_trainer and not sheet.is_capped:
        waiting = counted(len(sheet.for_trainer), "item")
        sentences.append(f"It is not a pass until the trainer has ruled on {waiting}.")
    if has_score(run) and sheet.score != run.sheet.score:
        sentences.append(f"Before the trainer's rulings, the score was {run.sheet.score}.")
    if is_open_shift(run):
        sentences.append("Practice is scored on what has happened so far.")
        if sheet.pending:
            sentences.append(f"That leaves out {counted(sheet.pending, 'item')} not yet done.")
    elif not run.finished and sheet.pending:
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
    if run.text_hidden:
        held += ", by ear with the text hidden"
    if run.text_shown_to:
        held += f" (but shown to {spoken_list(seat.label for seat in run.text_shown_to)})"
    if run.model_played:
        held += ", with the model trainee at the desk"
    not_scored = [
        counted(sum(bool(move.refusal) and move.is_typed for move in run.moves), "refused line"),
        counted(len(run.attempts), "rewind"),
        counted(len(run.pauses), "pause"),
    ]
    team = ", ".join(seat.label for seat in run.trainees)
    standard = f"the pass mark is {run.pass_mark}"
    if is_open_shift(run):
        standard = "it is neither passed nor failed"
    labelled = {
        "Team" if run.team else "Trainee": team if run.team else run.trainee,
        "Result": f"{result_in_words(run)}; {standard}",
        "Scenario": f"{run.scenario}, version {run.version}, seed {run.seed}",
        "Procedures": run.procedures,
        "Held": held,
        "Exercise time": f"{time_of_day(run, run.start)} to {time_of_day(run, run.at)}",
        "Median delay": _median_delays(run.sheet),
        "Say again": counted(say_agains(run), "time") if say_agains(run) else "",
        "Not scored": ", ".join(not_scored),
        "Signature": signature_line(run),
    }
    return {label: text for label, text in labelled.items() if text}


def say_agains(run: SavedRun) -> int:
    """Return how often anyone asked for something to be repeated."""
    return sum(move.kind is ExerciseMoveKind.AGAIN for move in run.moves)


def _median_delays(sheet: ScoreSheet) -> str:
    phrases = []
    for kind, noun in _ITEM_NOUNS.items():
        delay_s = sheet.median_delay_s(kind)
        if delay_s is not None:
            phrases.append(f"{delay_text(delay_s)} to {noun}")
    return ", ".join(phrases)


def debrief_page(run: SavedRun, *, with_timeline: bool = True, with_notes: bool = False) -> Page:
    """Return the score, the misses and the particulars. The timeline lists every item."""
    sheet = ruled_sheet(run)
    page = Page(f"EXERCISE debrief: {run.title}")
    if run.signature_state is SignatureState.CHANGED:
        page.add(CHANGED_WARNING, [(signature_line(run),)])
    page.add(f"{score_in_words(run, sheet)}: {result_in_words(run)}", [(how_scored(run),)])
    page.sections += findings(run)
    page.add("The run", list(particulars(run).items()))
    if with_notes:
        page.add("Trainer's notes", [(aside.text,) for aside in run.asides])
    if with_timeline:
        page.add("Timeline", item_rows(run, reviewed_items(run)), *ITEM_COLUMNS)
    return page


def findings(run: SavedRun) -> list[Section]:
    """Return the parts of a debrief that say what happened. Any that is empty is left out."""
    items = reviewed_items(run)
    sheet = sheet_of(items)
    for_trainer = [item for item in sheet.marks if item.is_for_trainer and not item.house]
    page = Page("")
    page.add("Each trainee", _trainee_rows(run), *_TRAINEE_COLUMNS)
    for heading, listed in (
        ("Safety misses", sheet.safety_misses),
        ("For the trainer to judge", for_trainer),
        ("Other misses", sheet.other_misses),
        ("House rules, not scored", sheet.advice),
    ):
        page.add(heading, miss_rows(run, listed, items), *MISS_COLUMNS)
    page.add("Still owed, and not yet scored", _owed_rows(run), "Time", "Heard or prompted")
    page.add("Never asked of a caller", _unasked_rows(run), "Time", "About", "They would have said")
    page.add("The trainer's rulings", _ruling_rows(run, items), "Item", "What", "Ruling")
    page.add("The trainer's remarks", _remark_rows(run))
    for number, attempt in enumerate(run.attempts, start=1):
        stretch = f"{time_of_day(run, attempt.ended)} to {time_of_day(run, attempt.began)}"
        page.add(f"Rewind {number}: {stretch}", _attempt_rows(run, attempt))
    if run.test:
        page.add("Pauses", _pause_rows(run), "Time", "Length", "By")
    return page.sections


def miss_rows(run: SavedRun, misses: Iterable[ScoredItem], items: list[ReviewedItem]) -> _Rows:
    """Return a row under `MISS_COLUMNS` for each miss, which is the `item` of one of `items`."""
    by_identity = {id(each.item): each for each in items}
    rows: _Rows = []
    for item in misses:
        cost = f"-{item.lost:g}" if item.lost else ""
        words = miss_in_words(item, run.names)
        if item.is_for_trainer:
            words += f" Typed: {done_in_words(item)}"
        if item.source != _SOURCE_OF_ANY_ENTRY:
            words += f" [{item.source}]"
        if run.team and (seats := answerable_for(by_identity[id(item)].marked, run)):
            words = f"{spoken_list(seat.name or seat.position for seat in seats)}: {words}"
        rows.append((str(by_identity[id(item)].number), time_of_day(run, item.at), cost, words))
    return rows


def item_rows(run: SavedRun, items: Iterable[ReviewedItem]) -> _Rows:
    """Return a row under `ITEM_COLUMNS` for each item, right or wrong."""
    rows: _Rows = []
    for each in items:
        item = each.item
        words = title_of(item, run.names)
        if item.done:
            words += f". Typed: {done_in_words(item)}"
        verdict = "waived" if each.is_waived else item.verdict
        rows.append(
            (str(each.number), time_of_day(run, item.at), delay_text(item.delay_s), verdict, words)
        )
    return rows


def _trainee_rows(run: SavedRun) -> _Rows:
    if not run.team:
        return []
    rows: _Rows = []
    for share in shares_of(run):
        sheet = share.sheet
        points = f"{sheet.earned:g} of {sheet.possible:g}"
        counts = (len(sheet.safety_misses), share.say_agains)
        score = score_text(run, sheet)
        rows.append((share.seat.label, score, points, *map(str, counts), share.result))
    return rows


def _owed_rows(run: SavedRun) -> _Rows:
    """One message can owe several entries, and is listed once."""
    owed = [] if run.finished else sorted(dict.fromkeys(run.sheet.owed), key=lambda item: item.at)
    return [(time_of_day(run, item.at), item.what) for item in owed]


def _unasked_rows(run: SavedRun) -> _Rows:
    return [(time_of_day(run, each.at), each.topic, each.answer) for each in run.unasked]


def _ruling_rows(run: SavedRun, items: list[ReviewedItem]) -> _Rows:
    rows: _Rows = []
    for each in items:
        if each.ruling:
            was = "" if each.item is each.marked else f" (It was marked {each.marked.verdict}.)"
            title = shorten(
                title_of(each.marked, run.names), MOST_TITLE_CHARACTERS, placeholder="…"
            )
            rows.append((str(each.number), title, each.trainers_words + was))
    return rows


def _remark_rows(run: SavedRun) -> _Rows:
    rows: _Rows = [(remark,) for remark in run.review.remarks]
    for earlier in run.review.withdrawn:
        day = earlier.signed_at.partition("T")[0]
        rows.append((f"Amended after {earlier.name} had signed it on {day}: {earlier.reason}",))
    return rows


def _attempt_rows(run: SavedRun, attempt: RewoundAttempt) -> _Rows:
    rows: _Rows = [
        (time_of_day(run, item.at), miss_in_words(item, run.names)) for item in attempt.sheet.misses
    ]
    commands = counted(sum(move.is_typed for move in attempt.moves), "command")
    return rows or [(f"{commands}, and no misses.",)]


def _pause_rows(run: SavedRun) -> _Rows:
    rows: _Rows = []
    for pause in run.pauses:
        words = pause.by
        if pause.commands:
            words += f", with {counted(pause.commands, 'command')} entered meanwhile"
        length = "closed" if pause.left else minutes_and_seconds(pause.length_s)
        rows.append((time_of_day(run, pause.at), length, words))
    return rows
