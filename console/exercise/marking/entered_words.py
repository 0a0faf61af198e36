"""Judges the free words of an entry: a comment, an outcome, a hazard or a reason."""

from collections.abc import Iterable
from dataclasses import replace

from console.exercise.marking.findings import Finding
from console.exercise.score_sheet import ItemVerdict
from console.exercise.wording.judge import WordingVerdict, judge_wording
from console.exercise.wording.wanted import WantedWords
from console.language.command import Command
from console.model import events as ev
from console.model.events import Entry
from console.model.facts import Fact
from console.model.marks import AlarmStruck, TextOrdered, UnitsMarked
from console.model.record import Record
from console.model.shift_events import (
    CrewMessageLogged,
    DeskMessageSent,
    HazardNoted,
    ShiftNoted,
)
from console.procedures.board import Board

MOST_QUOTED = 80
# The verbs whose words are the point of the entry, and those whose words only give a reason.
_TELLING_VERBS = ("note", "mark", "resolve", "caution", "tell", "log")
_ENDING_VERBS = ("secure", "reenter", "release", "cancel", "close")
_EXPLAINING_VERBS = ("mayday", "unsafe", "evac", "par", "sector", "oos", "notify", *_ENDING_VERBS)
NO_FACTS = "none"  # in the place of a list: nothing is owed, and what is written must be true


def said_of_call(board: Board, record: Record | None, said: str) -> WantedWords:
    """Return what any words about a call are judged against, where no fact is owed."""
    aliases = [
        (key, contact.name)
        for key, contact in board.contacts().items()
        if contact.name in said and key.casefold() not in said.casefold()
    ]
    if record is None:
        return WantedWords(said=said, aliases=tuple(aliases))
    units = [assignment.unit for assignment in record.assignments]
    aliases += [(unit.id, unit.name) for unit in units]
    names = ", ".join([record.location, record.place.name, record.kind.name])
    return WantedWords(said=said, background=names, aliases=tuple(aliases))


def owing(of_call: WantedWords, model: str, facts: str) -> WantedWords:
    """Return what words are judged against if they owe some facts or, with none, the model's."""
    if facts.casefold() == NO_FACTS:
        return replace(of_call, model=model)
    owed = WantedWords.listed(facts, "") if facts else WantedWords.derived(model, "")
    return replace(of_call, model=model, facts=owed.facts, is_derived=owed.is_derived)


def wanted_words(command: Command, facts: str, of_call: WantedWords) -> WantedWords | None:
    """Return what the words of an entry for this command are judged against, if it has any."""
    if command.verb in _EXPLAINING_VERBS:
        of_call = replace(of_call, is_outcome=command.verb in _ENDING_VERBS)
        return owing(of_call, command.text, facts or NO_FACTS)
    model = command.text if command.verb in _TELLING_VERBS else command.options.get("note", "")
    return owing(of_call, model, facts) if model or facts else None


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
        case TextOrdered(text=words) | ev.NoticePosted(text=words):
            return words
        case UnitsMarked() | AlarmStruck() | ev.Marked(name=Fact.REMINDER):
            return ""  # the desk's own detail, or the dispatcher's own memo
        case ev.TalkgroupSet(use=words):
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
