"""Reads what was said on the radio as a run of known phrases, and accounts for what is left."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from console.errors import Refused
from console.language.command import Command
from console.language.ems_details import is_only_figures
from console.language.lexicon import Lexicon
from console.language.parties import Message, Party, PartyKind, units_party
from console.language.phrases import FILLER, PHRASES, REPORTING
from console.language.phrases.phrase import Phrase, Sayer, Tail
from console.language.phrases.requests import REQUEST_VERBS
from console.language.qualifiers import agrees, is_hedge, without_reasons, worth_keeping
from console.language.slots import SLOT_READERS
from console.language.verbs import VERBS
from console.language.words import quoted, without_pause
from console.model.roster import UnitRole
from console.model.statuses import AT_SCENE

MOST_CLAUSES = 6
OPEN_ENDED = " ..."  # ends a profile's phrase that any words may follow

_PAUSE_OR_PREPOSITION = re.compile(
    r" *[,.;:!-]| +(?:at|in|on|with|per|from|for|to|and|near|behind|down|by|until|outside"
    r"|hold|holding)\b",
    re.I,
)
_NEXT_IN_A_LIST = re.compile(r"[ ,]*(?P<and>and|&|plus) +| *, *", re.I)
_ENDS_A_REQUEST = re.compile(r"$| *[,.;!&]| +(?:and|plus|for|to|per|please|asap|too)\b", re.I)
# Said to Command or to another unit, any other status is about the work there, not the center's.
_OVERHEARD = ("resp", "onscene", "staged")
# These keep the words that follow them as their own text: a size-up, a reason or a source.
_KEEP_TAIL = ("onscene", "oos", "release", "evac", "unsafe", "secure", "par", "mark", "notify")
_STATUSES_THAT_RELEASE = ("avail", "aoi", "oos", "inservice")
_LOCATIONS = ("at", "returning", "quarters")
_THE_DISPATCHERS_OWN = ("mode", "reached")
# Slots that hold no name, but need the speaker to be a list of units (true), or not to be one.
_ABOUT_THE_SPEAKERS = {"several": True, "for_all": False}
_HEARD_IN_A_SIZE_UP = ("working", "cmd", "passcmd", "unsafe")


@dataclass(frozen=True, slots=True)
class Clause:
    """One phrase that was understood, and all the words that follow it."""

    phrase: Phrase
    command: Command
    subject: Party | None
    words: str  # those that the phrase matched
    rest: str


def read_clauses(message: Message, lexicon: Lexicon) -> list[Command]:
    """Return the commands that a message means, in order. None, if it changes nothing.

    The longest run of phrases is taken whose leftover words cannot change its meaning.
    """
    clauses = _run_of_clauses(message, lexicon)
    if not clauses and message.subject:
        return _after_reasons(message, lexicon)
    while clauses and not _leftover_is_harmless(clauses):
        clauses.pop()
    if not clauses:
        return []
    _keep_tail(clauses[-1])
    commands = [clause.command for clause in clauses]
    if clauses[0].command.verb == "onscene":
        commands += _heard_in_size_up(clauses, message, lexicon)
    return commands


def _after_reasons(message: Message, lexicon: Lexicon) -> list[Command]:
    """Read `refusal signed, available`, in which a usual reason comes before its phrase."""
    reasons, said = without_reasons(REPORTING.sub("", message.said, count=1))
    commands = read_clauses(replace(message, said=said), lexicon) if reasons and said else []
    if commands:
        commands[0].remark = f"{reasons} {commands[0].remark}".strip()
    return commands


def _run_of_clauses(message: Message, lexicon: Lexicon) -> list[Clause]:
    clauses: list[Clause] = []
    if reported := REPORTING.match(message.said):
        about_others = _turned_to(message.said[reported.end() :], message, lexicon)
        message = about_others if about_others.subject != message.subject else message
    while message.said and len(clauses) < MOST_CLAUSES:
        clause = _clause_at(message, lexicon) or _further_request(clauses, lexicon, message)
        if clause is None or _is_an_afterthought(clause, clauses):
            break
        clauses.append(clause)
        message = _turned_to(clause.rest, message, lexicon)
    return clauses


def _further_request(earlier: list[Clause], lexicon: Lexicon, message: Message) -> Clause | None:
    """Read the `and ppl` of `wants ugi and ppl`. Raises `Refused` if that cannot be asked for."""
    if not earlier or earlier[-1].command.verb not in REQUEST_VERBS:
        return None
    last = earlier[-1]
    joiner = _NEXT_IN_A_LIST.match(last.rest)
    if joiner is None:
        return None
    wanted = last.rest[joiner.end() :]
    asking = replace(message, subject=last.subject, said=f"requesting {wanted}")
    clause = _clause_at(asking, lexicon)
    if clause and _ENDS_A_REQUEST.match(clause.rest):
        return clause
    if joiner["and"] and not agrees(wanted):
        raise Refused(
            f"{quoted(wanted)} is no unit, type or contact here, so nothing has changed. "
            "Ask for one thing at a time: `notify` takes any name."
        )
    return None


def _turned_to(rest: str, message: Message, lexicon: Lexicon) -> Message:
    """Return the rest of a message, which may turn to other units."""
    said = without_pause(rest)
    units, about_them = lexicon.take_units(re.sub(r"^and ", "", said, flags=re.I))
    if units:
        return replace(message, subject=units_party(units, lexicon.board), said=about_them)
    return replace(message, said=said)


def _is_an_afterthought(clause: Clause, earlier: list[Clause]) -> bool:
    """Return whether a status comes too late in a unit's words to be one.

    In `on scene, clear`, the last word describes the scene as likely as it frees the unit.
    """
    if earlier and VERBS[clause.command.verb].is_drastic and clause.phrase.sayer is Sayer.ANYONE:
        return len(clause.words.split()) == 1
    if earlier and clause.command.verb in _LOCATIONS:
        return True
    follows_own_words = any(other.subject == clause.subject for other in earlier)
    return follows_own_words and clause.command.verb in (*_STATUSES_THAT_RELEASE, "resp")


def _leftover_is_harmless(clauses: list[Clause]) -> bool:
    last = clauses[-1]
    if agrees(last.rest):
        return True
    if last.command.verb == "athosp" and is_only_figures(last.rest):
        return True
    if is_hedge(last.rest) or any(clause.phrase.tail is Tail.AGREEING for clause in clauses):
        return False
    return last.phrase.tail is Tail.ANY or bool(_PAUSE_OR_PREPOSITION.match(last.rest))


def _keep_tail(clause: Clause) -> None:
    command = clause.command
    tail = worth_keeping(clause.rest)
    if command.verb in _KEEP_TAIL:
        command.text = f"{command.text} {tail}".strip()
    else:
        command.remark = f"{command.remark} {tail}".strip()


def _heard_in_size_up(clauses: list[Clause], message: Message, lexicon: Lexicon) -> list[Command]:
    """Keep an arrival's size-up whole, and return the further commands that stand alone in it."""
    arrival = clauses[0]
    if any(clause.subject != arrival.subject for clause in clauses):
        return []
    arrival.command.text = worth_keeping(arrival.rest)
    if len(clauses) > 1:
        clauses[-1].command.remark = ""
    found = []
    for part in re.split(r"[,;.]| and ", clauses[-1].rest):
        clause = _clause_at(replace(message, said=part.strip()), lexicon)
        if clause and not clause.rest and clause.command.verb in _HEARD_IN_A_SIZE_UP:
            found.append(clause.command)
    return found


def _clause_at(message: Message, lexicon: Lexicon) -> Clause | None:
    """Return the phrase that the words start with, passing over any fillers before it."""
    phrases = [*PHRASES, *_profile_phrases(lexicon)]
    phrases = [phrase for phrase in phrases if _may_be_said(phrase, message, lexicon)]
    said = lexicon.spell_out(message.said)
    while said:
        for phrase in phrases:
            if clause := _read_phrase(phrase, replace(message, said=said), lexicon):
                return clause
        if passed := REPORTING.match(said):
            phrases = [phrase for phrase in phrases if phrase.verb not in _STATUSES_THAT_RELEASE]
        elif not (passed := FILLER.match(said)):
            return None
        said = lexicon.spell_out(said[passed.end() :])
    return None


def _profile_phrases(lexicon: Lexicon) -> Iterator[Phrase]:
    for name, fact in lexicon.board.profile.facts.items():
        for heard in sorted(fact.heard, key=len, reverse=True):
            words = re.escape(heard.removesuffix(OPEN_ENDED))
            if heard.endswith(OPEN_ENDED):
                yield Phrase("mark", Sayer.ANYONE, Tail.ANY, f"(?P<detail>{words})", word=name)
            else:
                ended = rf"{words}(?=$|[,.;:!]| per | and )"
                yield Phrase("mark", Sayer.ANYONE, Tail.AFTER_PAUSE, ended, word=name)


def _may_be_said(phrase: Phrase, message: Message, lexicon: Lexicon) -> bool:
    subject = message.subject
    if subject and subject.kind is PartyKind.CENTER:
        return False
    if message.called and message.called.kind is not PartyKind.CENTER and not phrase.is_urgent:
        is_own_status = subject is not None and subject.kind is PartyKind.UNITS
        return is_own_status and phrase.verb in _OVERHEARD
    if phrase.verb in _THE_DISPATCHERS_OWN:
        return subject is None
    if subject is None:
        return phrase.sayer not in (Sayer.UNIT, Sayer.CREW)
    if subject.kind is PartyKind.COMMAND:
        has_a_status = phrase.sayer is Sayer.UNIT and bool(subject.units)
        return has_a_status or phrase.sayer not in (Sayer.UNIT, Sayer.CREW)
    if subject.kind is PartyKind.SECTOR:
        return phrase.sayer is Sayer.ANYONE and not VERBS[phrase.verb].is_drastic
    return _unit_may_say(phrase, subject.units[0], lexicon)


def _unit_may_say(phrase: Phrase, unit: str, lexicon: Lexicon) -> bool:
    if phrase.sayer not in (Sayer.SCENE, Sayer.COMMAND):
        return True
    record = lexicon.board.record_of(unit)
    if record is None:
        return False
    assignment = record.units[unit]
    leads = record.commander == unit or assignment.unit.role == UnitRole.OFFICER
    return leads or (phrase.sayer is Sayer.SCENE and assignment.status in AT_SCENE)


def _read_phrase(phrase: Phrase, message: Message, lexicon: Lexicon) -> Clause | None:
    match = phrase.match(message.said)
    if match is None:
        return None
    command = _command_for(phrase, message)
    rest = message.said[match.end() :]
    for slot, words in match.groupdict().items():
        left_over = "" if words is None else _read_slot(slot, words, command, lexicon)
        if left_over is None or (left_over.strip() and match.end(slot) < match.end()):
            return None
        if left_over.strip(" ,"):
            rest = f" {left_over.strip()}{rest}"
    return Clause(phrase, command, message.subject, match[0], rest)


def _read_slot(slot: str, words: str, command: Command, lexicon: Lexicon) -> str | None:
    """Return the words that a slot leaves over, or None if it does not fit."""
    if slot in _ABOUT_THE_SPEAKERS:
        is_a_list = len(command.speakers) > 1
        return "" if is_a_list == _ABOUT_THE_SPEAKERS[slot] else None
    return SLOT_READERS[slot.removesuffix("_too")](words, command, lexicon)


def _command_for(phrase: Phrase, message: Message) -> Command:
    """Return a phrase's command, with all that its speaker gives it."""
    subject = message.subject
    command = Command(phrase.verb, word=phrase.word, by_radio=True, implied=message.implied)
    command.speakers = subject.units if subject else ()
    if phrase.sayer in (Sayer.UNIT, Sayer.CREW):
        command.units = command.speakers
    elif phrase.verb == "mark" and subject and subject.kind is PartyKind.UNITS:
        command.units = subject.units[:1]
    if phrase.verb == "button":  # it takes a unit or a radio, as words
        command.text = "".join(command.units[:1])
    if phrase.verb == "move":  # its units are on the call that they are to leave
        command.implied = ()
    return command
