"""The words that name a call's type: keeping them, finding them in a remark, and asking of them."""

import re
from dataclasses import dataclass

from console.errors import Refused
from console.language.lexicon import Lexicon, Names, name_at, only_start
from console.language.spelling import slip_of
from console.language.unit_names import LONGEST_NAME_WORDS
from console.language.words import PAUSES, first_words, quoted, replacing
from console.model.roster import IncidentType, Roster
from console.text import WORD, words_of

MOST_TYPES_OFFERED = 5
MOST_WORDS_SEARCHED = 100  # of a remark, which can hold thousands
MOST_DENIAL_CHARS = 80

_LEADING_OPTIONS = re.compile(r"(?:\w+=\S* +)*")
_DENIAL = re.compile(
    r"(?:\b(?:no|not|non|never|denie[sd]|denying|without|w/o|neg|negative|hx|history|h/o)|n'?t)"
    r"(?:[ -](?:an?|any|known|reported|apparent|signs?|of|for|longer|having|have|in|one|is))*"
    r"(?: \w+(?: \w+)? n?or)?[ -]$",
    re.I,
)
_DENIAL_AFTER = re.compile(r" (?:is )?(?:not (?:needed|required)|ruled out|denied)\b", re.I)
_LITTLE_WORDS = frozenset({"a", "at", "for", "in", "of", "on", "the", "to", "with", "not", "no"})


@dataclass(frozen=True, slots=True)
class TypeMention:
    """Some words of a text that are a type's name or alias."""

    kind: IncidentType
    words: str
    end: int  # where in the text they end


def types_mentioned(text: str, roster: Roster) -> list[TypeMention]:
    """Return the types that a text names, in order, leaving out those that it denies.

    A code does not count, since `barn` or `water` in a remark is seldom a kind of call.
    """
    codes = roster.type_by_words
    if roster.first_type_words.isdisjoint(words_of(text)):
        return []
    words = list(WORD.finditer(text))[:MOST_WORDS_SEARCHED]
    mentions = []
    passed = 0
    for place, first in enumerate(words):
        if first.start() < passed:
            continue
        for last in reversed(words[place : place + LONGEST_NAME_WORDS]):
            phrase = text[first.start() : last.end()]
            code = codes.get(words_of(phrase))
            if code is None or any(pause in phrase for pause in PAUSES):
                continue
            passed = last.end()
            if not ends_in_denial(text[: first.start()]) and not _DENIAL_AFTER.match(text, passed):
                mentions.append(TypeMention(roster.types[code], phrase, passed))
            break
    return mentions


def ends_in_denial(text: str) -> bool:
    """Return whether a text denies what comes next, as `no ` and `denies any ` do."""
    return bool(_DENIAL.search(text[-MOST_DENIAL_CHARS:]))


def read_complaint(text: str, line: str, lexicon: Lexicon) -> str:
    """Return the words that name the type after `new`, if they say more than its code and name.

    Raises `Refused`, with the likely types, if the text starts with no type at all.
    """
    words = first_words(_LEADING_OPTIONS.sub("", text, count=1))
    names = lexicon.names("TYPE")
    roster = lexicon.board.roster
    found = name_at(words, names)
    if found is None:
        is_for_the_verb_table = not words or words[0].casefold() == "to" or "=" in words[0]
        if is_for_the_verb_table or only_start(words[0], roster.types):
            return ""
        raise _unknown_type(words, line, names, roster)
    kind = roster.types[found[0]]
    typed = " ".join(words[: found[1]]).strip(PAUSES)
    own_words = words_of(f"{kind.code} {kind.name}")
    is_code = "".join(words_of(typed)) == "".join(words_of(kind.code))
    if is_code or set(words_of(typed)) <= set(own_words):
        return ""
    return typed


def _unknown_type(words: list[str], line: str, names: Names, roster: Roster) -> Refused:
    """Return the refusal of words that name no type. Only a misspelling is corrected."""
    before_number = []
    for word in words[:LONGEST_NAME_WORDS]:
        if word[0].isdigit():
            break
        before_number.append(word.strip(PAUSES))
    for count in range(len(before_number), 0, -1):
        typed = " ".join(before_number[:count])
        if meant := slip_of(typed, roster.types) or slip_of(typed, names):
            question = f"{quoted(typed)} is not a known type. Did you mean {meant}?"
            return Refused(question, replacing(line, typed, meant))
    sentences = [f"{quoted(words[0])} is not a known type."]
    if likely := _likely_types(before_number, names, roster):
        choices = " or ".join(f"{kind.code} ({kind.name})" for kind in likely)
        sentences.append(f"Is it {choices}?")
    sentences.append("`types` lists them all.")
    return Refused(" ".join(sentences))


def _likely_types(typed: list[str], names: Names, roster: Roster) -> list[IncidentType]:
    """Return the types with a name that shares the most words with those typed, worst first."""
    wanted = set(words_of(" ".join(typed))) - _LITTLE_WORDS
    shared: dict[str, int] = {}
    for name, code in names.items():
        own = words_of(name)
        count = sum(1 for word in wanted if word in own or slip_of(word, own))
        shared[code] = max(count, shared.get(code, 0))
    most = max(shared.values(), default=0)
    if not most:
        return []
    likely = [kind for code, kind in roster.types.items() if shared[code] == most]
    likely.sort(key=lambda kind: (wanted.isdisjoint(words_of(kind.name)), kind.usual_priority))
    return likely[:MOST_TYPES_OFFERED]
