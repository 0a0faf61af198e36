"""Finds numbers after a verb that may be calls typed without their `#`: `cancel 12, 14`."""

import re
from dataclasses import dataclass

from console.language.command import Command
from console.language.suggestions import has_street
from console.language.verbs import verb_of
from console.language.words import after_words, first_words, without_pause

MOST_STREET_WORDS = 3

_NUMBER = r"\d{1,9}(?=$|[ &]|[,.:;](?!\d{3}\b)(?<![.:])|[.:](?!\d))"
_JOINER = r"(?:,? +(?:and|&) +| *[,&] *| +)"
_NUMBERS = re.compile(
    rf"(?:#\d{{1,9}}{_JOINER})*(?:(?:calls?|incidents?) )?"
    rf"(?P<bare>{_NUMBER}(?:{_JOINER}#?{_NUMBER})*)",
    re.ASCII | re.I,
)
# After a number, these show that it counts or measures something.
_COUNTED = re.compile(
    r" (?:(?:more|other|large|small|big|young|injured|minor|loose|aggressive) )?"
    r"(?:(?!(?:was|has|his|its|gas|yes|ems|als|bls|needs|says|wants|does|reports)\b)[a-z]+[^\Wsui]s"
    r"|people|men|women|children|personnel|crew|feet|ft|foot|inch|in \d|of|to \d|x|more|adult"
    r"|story|storey|sty|alarm|year|yr|y/?o|month|week|day|hour|hr|minute|min|mile|gallon|gal|lb"
    r"|am|pm|percent|dead|injured|trapped|missing|inside|(?:car|vehicle) (?:crash|accident|mva))\b",
    re.I,
)
_COUNTED_ONCE = re.compile(
    r" (?:patient|pt|victim|person|male|female|man|woman|child|occupant|resident|firefighter|ff"
    r"|car|vehicle|lane|line|dog|room|engine|unit|refusal|pole|block)\b",
    re.I,
)
_NO_PART_OF_A_STREET = frozenset({"is", "on", "in", "the", "at", "across", "blocking", "per", "by"})


@dataclass(frozen=True, slots=True)
class BareNumbers:
    """The numbers that open a command's words, and what follows them."""

    numbers: tuple[int, ...]
    rest: str
    is_quantity: bool  # the next words make it a count, a measure or a house number


def bare_numbers(command: Command) -> BareNumbers | None:
    """Return the numbers that follow a typed verb, or follow the calls named straight after it."""
    verb = verb_of(command.line)
    if command.by_radio or verb is None or verb.name != command.verb:
        return None
    words = after_words(command.line)
    found = _NUMBERS.match(words)
    if found is None:
        return None
    numbers = tuple(int(number) for number in re.findall(r"\d+", found["bare"]))
    after = words[found.end() :]
    is_quantity = len(numbers) == 1 and _is_quantity(numbers[0], after)
    return BareNumbers(numbers, without_pause(after), is_quantity)


def _is_quantity(number: int, after: str) -> bool:
    if _COUNTED.match(after) or (number == 1 and _COUNTED_ONCE.match(after)):
        return True
    street = []
    for word in first_words(after)[:MOST_STREET_WORDS]:
        if word.casefold() in _NO_PART_OF_A_STREET:
            break
        street.append(word)
    return has_street(" ".join([str(number), *street]))
