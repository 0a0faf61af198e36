"""Refusals of mistyped words, with a corrected line where accepting it unread can do no harm.

A suggestion is never more drastic, and never less urgent, than what was typed. Where the nearest
word would be, the refusal names it, and leaves the dispatcher to type it.
"""

import re
from collections.abc import Iterable

from console.errors import Refused
from console.language.lexicon import Lexicon, name_at
from console.language.mentions import units_in
from console.language.spelling import is_sure_slip, slip_of
from console.language.unit_names import LIKE_A_UNIT
from console.language.verbs import BY_WORD, Verb
from console.language.words import MOST_QUOTED_CHARS, PAUSES, first_words, quoted, replacing
from console.model.street import STREET_TYPES
from console.text import did_you_mean

# A line with one of these may be an alarm, so a mere comment is never offered for it.
_URGENT = re.compile(r"evac|may ?day|trapped|collapse|missing|shots|gun|not breathing|cpr", re.I)
_NOT_SLIPS = ("per",)
_UNIT_TYPE_AND_NUMBER = re.compile(r"[^\W\d]{3,} \d[\d-]*[,.;:]?(?: |$)")


def has_street(text: str) -> bool:
    """Return whether a text has a house number, and soon after it a word such as `St` or `Road`."""
    words = [word.strip(PAUSES) for word in text.casefold().split()]
    numbered = [place for place, word in enumerate(words) if word[:1].isdigit()]
    nearby = (word for place in numbered for word in words[place + 2 : place + 5])
    return any(word in STREET_TYPES or word in STREET_TYPES.values() for word in nearby)


def mistyped_unit(text: str, lexicon: Lexicon) -> str:
    """Return the words at the start of a text that look like a unit's name, if any do."""
    words = first_words(text)
    if words and LIKE_A_UNIT.fullmatch(words[0]):
        return words[0].rstrip(PAUSES)
    if not _UNIT_TYPE_AND_NUMBER.match(text):
        return ""
    kinds = {unit.name.split()[0] for unit in lexicon.board.fleet.units.values() if unit.name}
    is_a_kind = words[0].casefold() in map(str.casefold, kinds) or slip_of(words[0], kinds)
    return " ".join(words[:2]).rstrip(PAUSES) if is_a_kind else ""


def unknown_unit(text: str, line: str, lexicon: Lexicon, *, may_guess: bool) -> Refused:
    """Return the refusal of a text that should have started with a unit."""
    typed = mistyped_unit(text, lexicon)
    if not typed and not text[:1].isdigit():
        return Refused(f"{quoted(first_words(text)[0])} is not a unit. Name the unit first.")
    typed = typed or first_words(text)[0][:MOST_QUOTED_CHARS]
    return lexicon.unknown_unit(typed, line if may_guess else "")


def unknown_name(typed: str, what: str, known: Iterable[str], verb: Verb, line: str) -> Refused:
    """Return the refusal of a type, fact, choice or the like that the center does not have."""
    choices = list(known)
    opening = f"{quoted(typed)} is not a known {what}."
    meant = slip_of(typed, choices)
    if not meant:
        containing = [choice for choice in choices if typed.casefold() in choice.casefold()]
        hint = did_you_mean("", containing if len(containing) > 1 else choices)
        return Refused(opening + hint)
    may_guess = is_sure_slip(typed, meant) or not (verb.is_drastic or verb.name == "par")
    fix = replacing(line, typed, meant) if may_guess else ""
    return Refused(f"{opening} Did you mean {meant}?", fix)


def unknown_verb(line: str, lexicon: Lexicon) -> Refused:
    """Return the refusal of a line that is neither a command nor a radio message."""
    words = first_words(line)
    typed = words[0].rstrip(PAUSES) or words[0]
    if call_type := name_at(words, lexicon.names("TYPE")):
        fix = f"new {line}" if len(words) > call_type[1] else ""
        return Refused("To enter a call, start with `new`, then its type and its place.", fix)
    opening = f"{quoted(typed)} is not a command."
    meant = slip_of(typed, BY_WORD) or _with_letters_swapped(typed)
    if not meant:
        is_prose = len(words) > 1 and not has_street(line) and not units_in(line, lexicon)
        fix = f"note {line}" if is_prose and not _URGENT.search(line) else ""
        return Refused(f"{opening} Start a comment with `note` or with a unit. F1 is help.", fix)
    verb = BY_WORD[meant]
    may_guess = is_sure_slip(typed, meant) or not verb.is_drastic
    fix = replacing(line, typed, verb.name) if may_guess else ""
    return Refused(f"{opening} Did you mean {verb.name}?", fix)


def _with_letters_swapped(typed: str) -> str:
    """Return the verb whose letters these are, which even a short word leaves no doubt about."""
    if typed.casefold() in _NOT_SLIPS:
        return ""
    letters = sorted(typed.casefold())
    found = [word for word in BY_WORD if word[0] == typed[0].lower() and sorted(word) == letters]
    return found[0] if len(found) == 1 else ""
