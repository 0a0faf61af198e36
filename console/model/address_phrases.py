"""The set phrases of an address, and where a street's name ends when no table says.

Each function takes the text from some point of a location onward. A head is the start of that
text, up to the end of one of its words.
"""

import re
from functools import lru_cache

from console.model.address import PartKind
from console.model.distances import DISTANCE_FROM, DISTANCE_ONWARD
from console.model.street import DIRECTIONS, HIGHWAY, ORDINALS, STREET_TYPES, full_spelling

MOST_WORDS_IN_A_NAME = 10
_MOST_WORDS_BEFORE_A_TYPE = 4
_MOST_WORDS_BETWEEN_TYPES = 2  # the `Mary` of `Mount St Mary Rd`
_CACHED_TEXTS = 1024

PART_LABELS = {
    "apt": PartKind.APARTMENT,
    "apartment": PartKind.APARTMENT,
    "unit": PartKind.UNIT,
    "suite": PartKind.SUITE,
    "ste": PartKind.SUITE,
    "lot": PartKind.LOT,
    "room": PartKind.ROOM,
    "rm": PartKind.ROOM,
    "floor": PartKind.FLOOR,
    "flr": PartKind.FLOOR,
    "fl": PartKind.FLOOR,
    "building": PartKind.BUILDING,
    "bldg": PartKind.BUILDING,
    "door": PartKind.DOOR,
}

# Words of a sentence, which are seldom in a street's name.
LITTLE_WORDS = frozenset(
    {"a", "across", "for", "from", "in", "into", "is", "of", "off", "on", "the", "to", "with"}
)


def _pattern(source: str) -> re.Pattern[str]:
    return re.compile(source, re.IGNORECASE)


_TYPE = "|".join(STREET_TYPES)
_DIRECTION = "|".join(DIRECTIONS)
_LABEL = "|".join(PART_LABELS)
_SPELLED_ORDINAL = "|".join(ORDINALS).replace(" ", "[ -]")
_NO_TYPE_NEXT = rf"\b(?! (?:{_TYPE})\b)"  # `North Gate Road` is a street, and not a gate
_CLAUSE_ENDS = r"(?=\.?$| ?[,;:()]| - )"
_MILE_WORD = r"(?:mm|mp|mile ?marker|mile ?post)"
_MILE_NUMBER = r"\d{1,4}(?:\.\d{1,3})?"
_RELATION = (
    r"near|behind|beside|opposite|across (?:the (?:street|road) )?from|next (?:door )?to"
    rf"|in (?:front|back) of|(?:in the )?rear of|(?:just )?(?:{_DIRECTION}) of"
)

# What comes before the last digits of a rural fire number: `N1234`, `W123N456`, `28W123`.
FIRE_PREFIX = r"[nsew]\d{1,4} ?[nsew]|[nsew](?=\d\d)|\d{1,2}[nsew](?=\d{3})"
# Such a number is a road's own in `E1200 Rd` or `W30 at Oak`, though not in `N1234 Hwy 12`.
_AFTER_A_ROAD = (
    rf"[&/@]|(?:and|at|{_MILE_WORD})\b"
    rf"|(?!hwy|highway|st (?!and |at )[a-z']+ (?:{_TYPE})\b)(?:{_TYPE})\b"
)
HOUSE = _pattern(
    r"(?:(?P<block>\d{1,7}|unit) ?(?:block|blk)\.?(?: of)?"
    rf"|(?P<prefix>{FIRE_PREFIX})?(?P<number>\d{{1,7}})"
    r"(?: ?(?P<half>\u00bd)|[ -](?P<fraction>[13]/[234])|-?(?P<letter>[a-z])"
    r"|(?P<joint>[-/]| (?:-|to|thru|through|and|&) )(?P<last>\d{1,7}))?"
    rf"),? (?=\S)(?(prefix)(?!{_AFTER_A_ROAD}))"
)
# A fire number as it is spoken: `fire number north 1234 on`.
SPOKEN_FIRE_NUMBER = _pattern(
    r"(?:(?P<label>\bfire ?(?:number|no\.?|#) ?)|(?:\bnumber|#) ?)?"
    r"\b(?:(?P<letter>[nsew])(?:orth|outh|ast|est)?[ -]?|(?(label)|(?!)))"
    r"(?P<number>\d{2,7})(?: on)?(?= \S)"
)
SPACED_LETTER = _pattern(r"(?![nsew])([a-z]) ")
MILE = _pattern(
    rf"(?:, ?)?(?:(?:at|near|@) )?(?:the )?(?:(?:{_MILE_WORD}|mile)\.? ?(?P<after>{_MILE_NUMBER})\b"
    rf"|(?P<before>{_MILE_NUMBER}) mile ?(?:marker|post)\b(?! ?\d))"
)
BOUND = _pattern(r"(?:, ?)?(?=[nsew])(?P<way>[nsew]/?b|(?:north|south|east|west)[ -]?bound)\b")
# Only on a highway is `44mm` a mile marker. Elsewhere it may be a pistol's caliber.
HIGHWAY_MILE = _pattern(
    rf"(?:, ?)?(?:(?:at|near|@) )?(?:the )?(?P<mile>{_MILE_NUMBER}) ?{_MILE_WORD}\b"
)
# The `81` of `81 north at the 44 mile marker` or of `81 nb`, which is no house number.
HIGHWAY_NUMBER = _pattern(
    r"\d{1,4}(?= (?:[nsew]/?b|(?:north|south|east|west)[ -]?bound)\b"
    rf"|(?: (?:north|south|east|west|[nsew]))?,? (?:(?:at|near|@) )?(?:the )?"
    rf"(?:{_MILE_WORD}\.? ?\d|{_MILE_NUMBER} ?{_MILE_WORD}\b))"
)
COMPASS_POINT = _pattern(r"(?P<way>north|south|east|west|[nsew])\b")
CONNECTOR = _pattern(r"[&/@]|(?:and|at)\b")
BETWEEN = _pattern(r"(?:, ?)?(?:between|btwn|btw)\b")

NUMBERED_PART = _pattern(
    rf"(?:(?P<label>{_LABEL})(?:\.? ?# ?|\.? (?:no\.? |number )?|\.|(?=\d))|# ?)"
    rf"(?P<value>\d{{1,4}} [a-z]{_CLAUSE_ENDS}|[a-z]{{0,3}}-?\d[\w-]*|[a-z])(?![\w'/])"
)
NAMED_FLOOR = _pattern(
    rf"(?P<level>\d{{1,3}}(?:st|nd|rd|th)|{_SPELLED_ORDINAL}|top|ground)[ -](?:floor|flr|fl)\b"
)
# `4b` alone is an apartment, but `67f` and `45m` are patients.
BARE_APARTMENT = _pattern(rf"(?!\d\d[mf]\b)\d{{1,4}}[a-z]{_CLAUSE_ENDS}")
APPROACH = _pattern(
    rf"(?:front|back|rear|side|main|garage|basement|cellar|kitchen|{_DIRECTION}) "
    rf"(?:door|entrance|gate|porch|yard|stairs|side|wing){_NO_TYPE_NEXT}(?! of\b)"
)
SECTION = _pattern(
    rf"(?:rear|front|upstairs|downstairs|basement|garage){_NO_TYPE_NEXT}(?![ -](?:of|end\w*)\b)"
)

ON_A_ROAD = _pattern(r"on(?= \S)")
BEFORE_A_PART = _pattern(r"(?:in|on|at|use)(?: the)?(?= )")
LEADING_RELATION = _pattern(
    rf"(?:{_RELATION}|(?:front|back|outside) of|outside|by){_NO_TYPE_NEXT}(?= \S)"
)
LEADING_FILLER = _pattern(
    r"(?:(?:the )?(?:corner|intersection) of|at|on|in|of|@|the(?= \d))(?= \S)"
)
LANDMARK = _pattern(rf"(?:{_RELATION}|by the){_NO_TYPE_NEXT} (?:(?! - )[^,;:()])+")
# A word whose number is its own, and no house number.
NUMBERED_THING = _pattern(r"\b(?:exit|pole|box|station|gate|pier|ramp|route|rte?|hwy|highway) $")

CLAUSE_BREAK = _pattern(r"[,;()]|: | - |$")
PUNCTUATION = _pattern(r"(?:[ ,;:()\u2013\u2014]|[-.](?!\d))*")

_WORD = re.compile(r"[^\W_](?:[^\W_]|[\u0300-\u036f]|['\u2019](?=\w))*|&")
_GAP_IN_A_NAME = re.compile(r"['\u2019]?\.? ?|-|(?<=\d)/(?=\d)")
_NUMBERED_PHRASES = (NUMBERED_PART, NAMED_FLOOR)
_PHRASES_AFTER_A_NAME = (
    CONNECTOR,
    BETWEEN,
    MILE,
    BOUND,
    NUMBERED_PART,
    NAMED_FLOOR,
    APPROACH,
    LANDMARK,
    BARE_APARTMENT,
    DISTANCE_FROM,
    DISTANCE_ONWARD,
)
_DIRECTION_OF_SOMETHING_ELSE = _pattern(
    rf"(?:{_DIRECTION})(?:[ -](?:of|bound|end|corner|side|lot)\b|/b\b)"
)


@lru_cache(maxsize=_CACHED_TEXTS)
def word_spans(text: str, *, past_punctuation: bool = False) -> tuple[tuple[int, int], ...]:
    """Return where each word that could be part of one name starts and ends."""
    spans: list[tuple[int, int]] = []
    end = 0
    for word in _WORD.finditer(text):
        is_joined = _GAP_IN_A_NAME.fullmatch(text, end, word.start())
        if len(spans) == MOST_WORDS_IN_A_NAME or not (is_joined or past_punctuation):
            break
        spans.append(word.span())
        end = word.end()
    return tuple(spans)


def heads(text: str) -> list[str]:
    """Return each head that could be a street's name, from the shortest to the longest."""
    found = []
    for start, end in word_spans(text):
        if start > 0 and _belongs_to_what_follows(text, start):
            break
        if NAMED_FLOOR.match(text, start):
            break
        found.append(text[:end])
    return found


def _belongs_to_what_follows(text: str, start: int) -> bool:
    """Return whether the word here is the direction of `north side`, `north of` or the like."""
    if not _DIRECTION_OF_SOMETHING_ELSE.match(text, start) and not APPROACH.match(text, start):
        return False
    return text[start:].split()[0].casefold() in DIRECTIONS


def word_after(text: str, head: str) -> str:
    """Return the word that follows a head with no punctuation between, in its full spelling."""
    for start, end in word_spans(text):
        if start >= len(head):
            return full_spelling(text[start:end])
    return ""


@lru_cache(maxsize=_CACHED_TEXTS)
def free_head(text: str) -> str:
    """Return the words that come before any punctuation or set phrase."""
    head = ""
    for start, end in word_spans(text):
        if head and _starts_a_phrase(text, start):
            break
        head = text[:end]
    return head


def _starts_a_phrase(text: str, start: int) -> bool:
    if any(phrase.match(text, start) for phrase in _PHRASES_AFTER_A_NAME):
        return True
    section = SECTION.match(text, start)
    if section is None or full_spelling(text[:start]) in DIRECTIONS:
        return False
    after = text[section.end() :].lstrip()
    is_last = not word_spans(after) or any(part.match(after) for part in _NUMBERED_PHRASES)
    return is_last or full_spelling(text[:start].split()[-1]) in STREET_TYPES


@lru_cache(maxsize=_CACHED_TEXTS)
def complete_head(text: str) -> str:
    """Return the head that ends in a street type or a highway's number, or else nothing."""
    if highway := HIGHWAY.match(text):
        return highway[0]
    head = ""
    words_left = _MOST_WORDS_BEFORE_A_TYPE
    for start, end in word_spans(free_head(text))[1:]:
        word = full_spelling(text[start:end])
        if word in STREET_TYPES:
            head = text[:end]
            words_left = _MOST_WORDS_BETWEEN_TYPES + 1
        elif word in LITTLE_WORDS or _is_house_number(text, start):
            break
        words_left -= 1
        if words_left == 0:
            break
    return head


def _is_house_number(text: str, start: int) -> bool:
    """Return whether a number here has a name after it, unlike the 22 of `Old 22 Road`."""
    house = HOUSE.match(text, start)
    return house is not None and word_after(text[house.end() :], "") not in STREET_TYPES


def with_direction(text: str, head: str) -> str:
    """Return a street's head together with the direction that follows it, if one does."""
    limit = len(free_head(text))
    for longer in heads(text):
        if len(head) < len(longer) <= limit:
            if word_after(text, head) not in DIRECTIONS:
                break
            head = longer
    return head


def plain_street(text: str) -> str:
    """Return the head that names a street, as far as can be told without a table of streets.

    A name ends at its type and direction, though Capitalized words after those continue it.
    A name with no type runs to the next punctuation or set phrase.
    """
    head = complete_head(text)
    if not head:
        return free_head(text)
    directed = with_direction(text, head)
    if HIGHWAY.fullmatch(head) and MILE.match(text[len(directed) :].lstrip()):
        return head  # the direction is that of travel
    rest = free_head(text)[len(directed) :]
    if rest.istitle():
        return directed + rest
    return directed
