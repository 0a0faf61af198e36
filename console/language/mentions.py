"""Finds the calls that a line's free words name or refer to."""

import re

from console.language.command import Command
from console.language.lexicon import Lexicon
from console.language.parties import party_at
from console.language.verbs import Verb
from console.language.words import first_word, without_pause
from console.procedures.duplicates import street_words

MOST_WORDS_SEARCHED = 120

_NUMBER = re.compile(r"(?:(?<![\w#])(?P<before>[^\W\d]+)\.? +)?# ?(?P<number>\d{1,9})\b", re.ASCII)
# After these, `#2` numbers a thing. Only at the end of a line may it be a call as well.
_THINGS = frozenset(
    [
        "apt",
        "apartment",
        "unit",
        "room",
        "rm",
        "suite",
        "ste",
        "lot",
        "bed",
        "patient",
        "pt",
        "victim",
        "hydrant",
        "pole",
        "exposure",
        "building",
        "bldg",
        "trailer",
        "tank",
        "pump",
        "elevator",
        "stair",
        "stairwell",
        "zone",
        "box",
        "badge",
        "case",
        "report",
        "ticket",
        "gate",
        "dock",
        "bay",
        "car",
        "vehicle",
        "child",
    ]
)
# After these, `#2` is a call that the line speaks of, and perhaps not the one that it is for.
_REFERRING = frozenset(
    [
        "of",
        "as",
        "to",
        "see",
        "with",
        "from",
        "like",
        "in",
        "into",
        "than",
        "and",
        "or",
        "dup",
        "dupe",
        "duplicate",
        "same",
        "not",
        "is",
        "was",
    ]
)
_POINTING = frozenset({"on", "for", "at", "call", "incident"})
_BARE_NUMBER = re.compile(r"(?:(?:call|incident|inc|number) )?(\d{1,9})\b(?![:/-])", re.I)
_UNMARKED_NUMBER = re.compile(r"\b(?:on|for|call|incident) (\d{1,9})$", re.ASCII | re.I)
_SOURCE_WORDS = ("per", "by", "from")
# The text of these verbs is a name or an address, in which a unit's name is a coincidence.
_TEXT_IS_A_NAME = ("addr", "cmdname", "tg", "patch")


def find_mentions(command: Command, verb: Verb, lexicon: Lexicon) -> None:
    """Fill in the call that a command's free words name, imply or mention, if it named none."""
    if command.incident is not None or not verb.takes_call:
        return
    if verb.name == "addr":  # there `#4` is an apartment, and only may be a call
        command.mentioned |= _open_numbers(command.text, lexicon)
        return
    is_strict = verb.name not in ("note", "caution")
    command.text = take_call_number(command.text, command, lexicon, strict=is_strict)
    for key, value in command.options.items():
        if key != "apt":
            command.options[key] = take_call_number(value, command, lexicon, strict=False)
    if command.incident is None and verb.name not in _TEXT_IS_A_NAME:
        _find_parties(command, lexicon)
        if verb.is_drastic or verb.name == "evac":
            command.mentioned |= calls_described(command.text, lexicon)


def take_call_number(text: str, command: Command, lexicon: Lexicon, *, strict: bool) -> str:
    """Set the command's call from a `#N` in a text. Returns the text, less a number that ends it.

    A number that is no open call is only words. If `strict`, one that ends the text is still meant
    as a call, and so may be one without its `#`.
    """
    unmarked = _UNMARKED_NUMBER.search(text)
    if unmarked and _is_open(int(unmarked[1]), lexicon) and strict:
        command.mentioned |= {int(unmarked[1])}
    named: dict[int, re.Match[str]] = {}
    for match in _NUMBER.finditer(text):
        number = int(match["number"])
        before = (match["before"] or "").casefold()
        is_last = not without_pause(text[match.end() :])
        is_open = _is_open(number, lexicon)
        if not (is_open or (strict and is_last)) or (before in _THINGS and not is_last):
            continue
        is_referred_to = before in _REFERRING and not (before == "to" and command.by_radio)
        if is_referred_to or before in _THINGS:
            command.mentioned |= {number} if is_open else set()
        else:
            named[number] = match
    if len(named) != 1:
        command.implied += tuple(frozenset({number}) for number in named)
        return text
    [(command.incident, match)] = named.items()
    return _without(match, text, anywhere=command.by_radio)


def _without(match: re.Match[str], text: str, *, anywhere: bool) -> str:
    after = text[match.end() :]
    if without_pause(after) and not anywhere:
        return text
    is_pointed_at = (match["before"] or "").casefold() in (*_POINTING, "to")
    start = match.start() if is_pointed_at else text.rindex("#", 0, match.end())
    return f"{text[:start].rstrip(' ,')}{after}".strip(" ,")


def _is_open(number: int, lexicon: Lexicon) -> bool:
    record = lexicon.board.state.records.get(number)
    return record is not None and record.closed is None


def _open_numbers(text: str, lexicon: Lexicon) -> set[int]:
    bare = [match for match in _NUMBER.finditer(text) if first_word(match[0]) not in _THINGS]
    numbers = {int(match["number"]) for match in bare}
    return {number for number in numbers if _is_open(number, lexicon)}


def _find_parties(command: Command, lexicon: Lexicon) -> None:
    """A unit or a command that opens the words, or is their source, says which call is meant."""
    words = command.text.split()[:MOST_WORDS_SEARCHED]
    sources = [place + 1 for place, word in enumerate(words) if word.casefold() in _SOURCE_WORDS]
    for start in (0, *sources):
        if _may_start_a_name(words[start:], lexicon):
            party, _ = party_at(" ".join(words[start:]), lexicon)
            is_plain_command = party is not None and party.name == "Command"
            if party and not is_plain_command and not _is_just(words[start:], "command"):
                command.implied += party.calls
    command.mentioned |= calls_of_units_in(command.text, lexicon)


def _is_just(words: list[str], word: str) -> bool:
    """Return whether the words start with this one, and no number after it makes it a name."""
    is_numbered = len(words) > 1 and words[1][0].isdigit()
    return first_word(words[0]) == word and not is_numbered


def _may_start_a_name(words: list[str], lexicon: Lexicon) -> bool:
    names_a_command = any(first_word(word) == "command" for word in words[:4])
    return names_a_command or bool(unit_in_prose_at(words, lexicon))


def unit_in_prose_at(words: list[str], lexicon: Lexicon) -> str:
    """Return the unit that the words start with, if they could not be ordinary words or numbers."""
    found = lexicon.sure_unit_at(words)
    if found is None:
        return ""
    unit, count = found
    name = "".join(words[:count])
    is_distinct = any(map(str.isdigit, name)) and any(map(str.isalpha, name))
    is_an_article = count > 1 and len(words[0]) == 1
    return unit if is_distinct and not is_an_article else ""


def units_in(text: str, lexicon: Lexicon) -> list[str]:
    """Return the units that are named anywhere in free words."""
    words = text.split()[:MOST_WORDS_SEARCHED]
    found = [unit_in_prose_at(words[start:], lexicon) for start in range(len(words))]
    return [unit for unit in dict.fromkeys(found) if unit]


def calls_of_units_in(text: str, lexicon: Lexicon) -> frozenset[int]:
    """Return the calls of the units that are named anywhere in free words."""
    incident_of = lexicon.board.state.incident_of
    return frozenset(incident_of[unit] for unit in units_in(text, lexicon) if unit in incident_of)


def calls_described(text: str, lexicon: Lexicon) -> set[int]:
    """Return the open calls that the words give by a number without its `#`, or by street."""
    found = set()
    numbered = _BARE_NUMBER.match(text)
    if numbered and _is_open(int(numbered[1]), lexicon):
        found.add(int(numbered[1]))
    said = street_words(text)
    for record in lexicon.board.state.open_incidents():
        street = street_words(record.location)
        if street and street <= said:
            found.add(record.id)
    return found
