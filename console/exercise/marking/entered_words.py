"""Judges the free words of an entry: a comment, an outcome, a hazard or a reason."""

from collections.abc import Iterable

from console.exercise.marking.findings import Finding
from console.exercise.score_sheet import ItemVerdict
from console.exercise.wording.judge import WantedWords, WordingVerdict, judge_wording
from console.language.command import Command
from console.model import events as ev
from console.model.events import Entry
from console.model.record import Record
from console.model.shift_events import (
    CrewMessageLogged,
    DeskMessageSent,
    HazardNoted,
    ShiftNoted,
)
from console.procedures.board import Board
from console.text import squeeze

MOST_QUOTED = 80
# The verbs whose words are the point of the entry, and those whose words only give a reason.
_TELLING_VERBS = ("note", "mark", "resolve", "caution", "tell", "log")
_EXPLAINING_VERBS = ("mayday", "unsafe", "par", "sector", "oos", "notify", "release", "cancel")
NO_FACTS = "none"  # in the place of a list: any words will do that contradict nothing


def wanted_words(command: Command, facts: str, said: str, background: str) -> WantedWords | None:
    """Return what the words of an entry for this command are judged against, if any are."""
    model = command.options.get("note", "")
    if command.verb in _TELLING_VERBS + _EXPLAINING_VERBS:
        model = command.text
    if facts.casefold() == NO_FACTS:
        return WantedWords((), f"{said}. {model}", background)
    if facts:
        return WantedWords.listed(facts, f"{said}. {model}", background)
    if command.verb in _EXPLAINING_VERBS:
        return WantedWords((), f"{said}. {model}", background)
    if not model:
        return None
    return WantedWords.derived(model, said, background)


def background_of(board: Board, record: Record | None, said: str) -> str:
    """Return the names that anyone may add to an entry about a call.

    Which hospital it is can be the very point, so only those that were spoken of are among them.
    """
    names = []
    for key, contact in board.contacts().items():
        if contact.role != "hospital" or squeeze(contact.name) in squeeze(said):
            names += [contact.name, key]
    if record:
        names += [record.label, record.location, record.place.name, record.command]
        for assignment in record.assignments:
            names += [assignment.unit.id, assignment.unit.name]
    return ", ".join(names)


def words_in(entry: Entry) -> str:
    """Return the free words of an entry, or nothing."""
    match entry.event:
        case ev.Noted(text=words) | HazardNoted(text=words) | ShiftNoted(text=words):
            return words
        case CrewMessageLogged(text=words) | DeskMessageSent(text=words):
            return words
        case ev.EmergencyCleared(outcome=words) | ev.SectorSet(report=words):
            return words
        case ev.Cleared(reason=words) | ev.Closed(disposition=words):
            return words
        case ev.Marked(detail=words) | ev.EmergencyRaised(detail=words):
            return words
        case ev.TaskSet(detail=words) | ev.UnitSet(detail=words):
            return words
    return ""


def all_words_in(entries: Iterable[Entry]) -> str:
    """Return the words of several entries as one text, each once."""
    return ". ".join(dict.fromkeys(filter(None, map(words_in, entries))))


def quoted(words: str) -> str:
    """Return a trainee's words as a fault repeats them."""
    if not words:
        return "the entry"
    shown = words if len(words) <= MOST_QUOTED else f"{words[:MOST_QUOTED]}..."
    return f'"{shown}"'


def judge_words(entered: str, wanted: WantedWords, *, is_safety: bool = False) -> list[Finding]:
    """Return what is wrong with some words. To leave a fact out is to miss the item."""
    judgement = judge_wording(entered, wanted)
    fault = f"{quoted(entered)} {judgement.reason}"
    match judgement.verdict:
        case WordingVerdict.UNSURE:
            return [Finding.for_trainer(fault)]
        case WordingVerdict.LACKS:
            return [Finding(ItemVerdict.MISSED, fault)]
        case WordingVerdict.CONTRADICTS:
            could_hurt = is_safety or bool(wanted.facts)
            return [Finding.harmful(fault) if could_hurt else Finding.faulty(fault)]
    return []
