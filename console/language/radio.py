"""Reads a line that is in the radio's words, or that starts with a unit."""

import re
from dataclasses import replace

from console.errors import Refused
from console.language.arguments import read_arguments
from console.language.clauses import read_clauses
from console.language.command import Command
from console.language.hospital_names import likely_hospital
from console.language.lexicon import Lexicon
from console.language.mentions import MOST_WORDS_SEARCHED, take_call_number
from console.language.parties import Message, PartyKind, read_message, units_party
from console.language.phrases import KEY_WORDS
from console.language.phrases.fragments import NOT_COMING
from console.language.slots import TO_THE_LANDING_ZONE
from console.language.spelling import is_sure_slip, slip_of
from console.language.suggestions import mistyped_unit, unknown_unit
from console.language.verbs import VERBS, verb_of
from console.language.words import (
    PAUSES,
    after_words,
    first_word,
    first_words,
    quoted,
    replacing,
    without_pause,
)
from console.model.roster import Service
from console.model.statuses import AT_SCENE, ON_THE_WAY, WITH_PATIENT, UnitStatus
from console.model.transport import LANDING_ZONE

MOST_WORDS_BEFORE_UNITS = 4
MOST_WORDS_RESPELLED = 8

_GLUED_COMMA = re.compile(r",(?=[^\W\d])")
_TEN_CODE = re.compile(r"10-(?!4\b)\d{1,3}\b")
_STATED_TIME = re.compile(r",? (?:at )?(\d{1,2}:\d\d)$")
_LEAVING_FOR = re.compile(
    r"(?:(?:is|are) )?(?:transporting|en[ -]?route)\b(?! to the (?!hosp))(?: to)?", re.I
)
_BOUND_FOR = re.compile(
    r"(?:(?:is|are) )?(?:(?:transporting|en[ -]?route|going|headed|heading|diverting) )?to "
    r"(?P<place>[a-z' ]+?)(?P<figures>,? (?:with|w/|x|pri|priority|class|mileage|\d)\b.*)?$",
    re.I,
)
_POLICE_SAY = re.compile(
    r"(?:per )?(?P<who>(?:\w+ )?(?:pd|police|psp)),? (?:(?:says?|advis\w+|report\w*)(?: that)? )?",
    re.I,
)
_QUESTION = re.compile(r"(?:is|are|ha(?:s|ve)|we|i|just|still|and|also|going)\b", re.I)
_CALLING_OFF = re.compile(
    r"(?:is |says )?(?:cancel(?:s|l?ing)?|releas(?:e|es|ing)) the \w+(?: alarm)?$", re.I
)
_NOT_COMING = re.compile(rf"(?:(?:is |has )?(?:{NOT_COMING}|replace(?: them| it)?)[,.]? *)+", re.I)
_TOLD_TO_CANCEL = re.compile(r"(?:you can )?cancel", re.I)
_ASKED_FOR = re.compile(r"(?:show|mark|put|place|called|status check(?: on)?) ", re.I)
# The typed verbs that may follow a unit, beyond those that have a phrase.
_MAY_FOLLOW_A_UNIT = ("cover", "activity", "standin", "swap", "move", "disp", "identify")
_NOT_A_STATUS = (
    (
        re.compile(r"(?:respond|route).* (?:momentarily|shortly)$", re.I),
        "is not a response. Enter it when the unit says responding.",
    ),
    (
        re.compile(r"^(?:is |are )?(?:back )?(?:off[ -]the[ -]air|in quarters)$", re.I),
        "is not a status. If the unit is free, it is available.",
    ),
)


def read_radio(line: str, lexicon: Lexicon, *, or_comment: bool = True) -> Command | None:
    """Return the command that a radio message means, or None if the line is not one.

    Words after a unit that are no known phrase are a comment on its call, if `or_comment`. Raises
    `Refused` if they are nearly a status, since then neither reading is safe.
    """
    heading = Command("", by_radio=True)
    spoken = " ".join(_GLUED_COMMA.sub(", ", line).split()).rstrip(".!")
    spoken = take_call_number(spoken, heading, lexicon, strict=True)
    message = read_message(spoken, lexicon)
    commands = _understood(message, lexicon)
    if not commands and or_comment:
        _query_misspelling(message, line, lexicon)
        if message.subject or message.called:
            _query_doubts(message, line, lexicon)
            commands = [_comment(message)]
    if not commands:
        return None
    for command in commands:
        command.incident = heading.incident if command.incident is None else command.incident
        command.implied += heading.implied
        command.mentioned |= heading.mentioned
    _query_arrival_with_patient(commands[0], lexicon)
    return replace(commands[0], then=tuple(commands[1:]))


def _understood(message: Message, lexicon: Lexicon) -> list[Command]:
    if message.subject is None:
        return (
            _with_units_last(message, lexicon)
            or read_clauses(message, lexicon)
            or _reported_by_police(message, lexicon)
        )
    return read_clauses(message, lexicon) or _typed_after_units(message, lexicon)


def _with_units_last(message: Message, lexicon: Lexicon) -> list[Command]:
    """Read `on scene r50` as `r50 on scene`, and `show e50-1 available` likewise."""
    said = lexicon.spell_out(message.said)
    words = first_words(said)
    for count in range(1, min(MOST_WORDS_BEFORE_UNITS, len(words) - 1) + 1):
        units, rest = lexicon.take_units(after_words(said, count))
        if not units:
            continue
        if _QUESTION.match(said):
            return []
        phrase = _ASKED_FOR.sub("", " ".join(words[:count]).rstrip(PAUSES) + " ", count=1)
        turned = Message(
            units_party(units, lexicon.board), message.called, f"{phrase}{rest}".strip()
        )
        if first_word(phrase) == "transfer":
            return _typed_after_units(turned, lexicon) or _own_status(turned, phrase, lexicon)
        return _own_status(turned, phrase, lexicon)
    return []


def _own_status(turned: Message, phrase: str, lexicon: Lexicon) -> list[Command]:
    """Return the commands of a message whose units stood after `phrase`, if it is about them."""
    assert turned.subject is not None
    commands = read_clauses(turned, lexicon)
    is_own_status = bool(commands) and commands[0].units == turned.subject.units
    return commands if is_own_status and not _leaves_out(phrase, commands[0]) else []


def _reported_by_police(message: Message, lexicon: Lexicon) -> list[Command]:
    """Read `pd says scene is secure`. Only the scene's safety is theirs to report."""
    source = _POLICE_SAY.match(message.said)
    if source is None:
        return []
    commands = read_clauses(replace(message, said=message.said[source.end() :]), lexicon)
    if [command.verb for command in commands] not in (["secure"], ["unsafe"]):
        return []
    commands[0].text = f"{commands[0].text} per {source['who']}".strip()
    return commands


def _leaves_out(phrase: str, command: Command) -> bool:
    """Return whether words that stood before the unit ended up as a mere remark."""
    last_word = "".join(phrase.split()[-1:])
    kept = f"{command.text} {command.remark}".split()
    return last_word in kept and command.verb not in ("mark", "staged")


def _typed_after_units(message: Message, lexicon: Lexicon) -> list[Command]:
    """Read `e27-1 cover 50` as `cover e27-1 50`."""
    said = lexicon.spell_out(re.sub(r"^(?:is |to |will )", "", message.said, flags=re.I))
    said = re.sub(r"^transfer(?:ring)? to\b", "cover", said, flags=re.I)
    verb = verb_of(said)
    subject = message.subject
    if not (verb and subject and subject.kind is PartyKind.UNITS):
        return []
    if verb.name not in _MAY_FOLLOW_A_UNIT or len(said.split()[0]) == 1:
        return []
    command = Command(verb.name, speakers=subject.units)
    try:
        read_arguments(command, verb, f"{' '.join(subject.units)} {after_words(said)}", lexicon)
    except Refused:
        return []
    return [command]


def _comment(message: Message) -> Command:
    speaker = message.subject or message.called
    assert speaker is not None
    name = speaker.name
    if message.subject and message.called and message.called.kind is not PartyKind.CENTER:
        name = f"{name} to {message.called.name}"
    is_hail = message.subject is None
    return Command(
        "note",
        text=message.said if is_hail else f"{name}: {message.said}",
        by_radio=True,
        speakers=speaker.units,
        implied=message.implied,
    )


def _query_doubts(message: Message, line: str, lexicon: Lexicon) -> None:
    """Refuse words that would be a comment, if they look like a status that went wrong."""
    said = message.said
    if message.subject is None and mistyped_unit(said, lexicon):
        raise unknown_unit(said, line, lexicon, may_guess=False)
    if not said:
        raise Refused("Add what was said: responding, on scene, available, or a comment.")
    if mistyped_unit(said, lexicon) and read_clauses(_past_first_word(message), lexicon):
        raise unknown_unit(said, line, lexicon, may_guess=False)
    if code := _TEN_CODE.match(said):
        raise Refused(f"{code[0]} is not one of this center's codes. Type it in words.")
    for pattern, verdict in _NOT_A_STATUS:
        if pattern.search(said):
            raise Refused(f"{quoted(said)} {verdict}")
    _query_unit_not_coming(message, lexicon)
    _query_time(message, line, lexicon)
    _query_hospital(message, lexicon)
    _query_transport(message, lexicon)
    if _CALLING_OFF.match(said):
        raise Refused("Which unit is called off? Nothing has changed. Type `cancel` and its ID.")


def _past_first_word(message: Message) -> Message:
    return replace(message, said=after_words(message.said))


def _query_unit_not_coming(message: Message, lexicon: Lexicon) -> None:
    """Offer to replace a silent unit that has no crew, and ask about one told to cancel."""
    units = message.subject.units if message.subject else ()
    assignment = lexicon.board.assignment_of(units[0]) if len(units) == 1 else None
    if assignment is None:
        return
    unit = assignment.unit
    if assignment.status == UnitStatus.DISPATCHED and _NOT_COMING.fullmatch(message.said):
        line = f"replace {unit.id}"
        raise Refused(f"Nothing has changed. To send the next due instead, type `{line}`.", line)
    if assignment.status in ON_THE_WAY and _TOLD_TO_CANCEL.fullmatch(message.said):
        raise Refused(
            f"Nothing has changed. If {unit.name} is called off, type `cancel {unit.id}`."
        )


def _query_time(message: Message, line: str, lexicon: Lexicon) -> None:
    stated = _STATED_TIME.search(message.said)
    if stated and read_clauses(replace(message, said=message.said[: stated.start()]), lexicon):
        fix = line.replace(stated[0], f" @{stated[1]}")
        raise Refused(f"For the time at which it happened, write @{stated[1]}.", fix)


def _query_misspelling(message: Message, line: str, lexicon: Lexicon) -> None:
    if line.endswith("?"):
        return
    is_bare = message.subject is None and message.called is None
    for word in message.said.split()[:MOST_WORDS_RESPELLED]:
        typed = word.strip(PAUSES)
        meant = slip_of(typed, KEY_WORDS)
        if not meant or meant == typed.casefold():
            continue
        respelled = replace(message, said=replacing(message.said, typed, meant))
        if commands := _understood(
            read_message(respelled.said, lexicon) if is_bare else respelled, lexicon
        ):
            is_drastic = any(VERBS[command.verb].is_drastic for command in commands)
            may_guess = is_sure_slip(typed, meant) or not is_drastic
            raise Refused(
                f"{quoted(typed)} is not a command or a status. Did you mean {meant}? "
                "To keep it as a comment, start the line with `note`.",
                replacing(line, typed, meant) if may_guess else "",
            )


def _query_hospital(message: Message, lexicon: Lexicon) -> None:
    """An ambulance that is going to what may be a hospital, or a town of the same name."""
    bound_for = _BOUND_FOR.match(message.said)
    units = message.subject.units if message.subject else ()
    assignment = lexicon.board.assignment_of(units[0]) if len(units) == 1 else None
    if bound_for is None or assignment is None or assignment.unit.service != Service.EMS:
        return
    hospital = likely_hospital(bound_for["place"], lexicon)
    if TO_THE_LANDING_ZONE.fullmatch(bound_for["place"]):
        hospital = LANDING_ZONE
    if hospital and assignment.status in (*AT_SCENE, *WITH_PATIENT):
        figures = bound_for["figures"] or ""
        raise Refused(
            f"Is {assignment.unit.name} transporting to {hospital}? Nothing has changed.",
            f"trans {units[0]} {hospital}{figures}",
        )


def _query_transport(message: Message, lexicon: Lexicon) -> None:
    """An ambulance that is leaving its scene for a place that is no known hospital."""
    leaving = _LEAVING_FOR.match(message.said)
    unit = message.subject.units[0] if message.subject and message.subject.units else ""
    assignment = lexicon.board.assignment_of(unit)
    if leaving and assignment and assignment.unit.service == Service.EMS:
        place = without_pause(message.said[leaving.end() :])
        if assignment.status in AT_SCENE and len(place.split()) < MOST_WORDS_SEARCHED:
            raise Refused(
                f"If {assignment.unit.name} is transporting, type `trans {unit}` and the hospital."
            )


def _query_arrival_with_patient(command: Command, lexicon: Lexicon) -> None:
    """A unit that is carrying a patient arrives at the hospital, and not at the scene."""
    for unit in command.units if command.verb == "onscene" else ():
        assignment = lexicon.board.assignment_of(unit)
        if assignment and assignment.status in WITH_PATIENT and not command.word:
            raise Refused(
                f"{assignment.unit.name} is {assignment.status.spoken}. Is it at the hospital? "
                f"If it is back at the scene, type `onscene {unit}`.",
                f"athosp {unit}",
            )
