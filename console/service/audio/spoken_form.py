"""Text as a dispatcher says it: `418 N Queen St` is `four eighteen North Queen Street`."""

import re
from collections.abc import Mapping

from console.model.street import DIRECTIONS, ORDINALS, STREET_TYPES

_BELOW_TWENTY = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_TENS_FROM_TWENTY = "twenty thirty forty fifty sixty seventy eighty ninety"
_SMALL_NUMBERS = _BELOW_TWENTY.split()
_TENS = dict(enumerate(_TENS_FROM_TWENTY.split(), start=2))
_ORDINAL_WORDS = {written: spoken for spoken, written in ORDINALS.items()}
_PAIR = 2  # digits
_MOST_DIGITS_IN_PAIRS = 4

_SHORT_FORMS = {
    "apt": "apartment", "bldg": "building", "ste": "suite", "rm": "room", "fl": "floor",
    "rt": "Route", "rte": "Route", "mt": "Mount", "ctr": "Center", "twp": "Township",
    "boro": "Borough", "hosp": "Hospital", "blk": "block", "mm": "mile marker", "pt": "patient",
    "yo": "year old", "yom": "year old male", "yof": "year old female", "approx": "about",
    "nb": "northbound", "sb": "southbound", "eb": "eastbound", "wb": "westbound",
    "unk": "unknown", "poss": "possible", "veh": "vehicle", "ops": "ops", "tac": "tack",
    "hazmat": "haz mat",
}  # fmt: skip
_BEFORE_A_NAME = {"st": "Saint", "dr": "Doctor", "ft": "Fort"}
_SPELLED_OUT = frozenset(
    {"als", "bls", "ems", "aed", "afa", "mva", "mvc", "mci", "co", "us", "pa", "va", "er", "eta"}
    | {"ic", "oic", "ecc", "sob", "cva", "od", "ugi", "atv", "suv", "ymca", "micu", "doa", "id"}
)
_LETTERED = frozenset(
    {"apartment", "apt", "building", "bldg", "suite", "ste", "room", "rm", "unit", "lot", "side"}
    | {"avenue", "ave", "box", "floor"}
)
_JOINING_WORDS = frozenset({"and", "at", "to", "of", "on", "near", "is", "for", "from", "in"})
_SIGNS = {"&": " and ", "@": " at ", "#": " number ", "+": " plus ", "%": " percent "}

_TIME = re.compile(r"\b([01]?\d|2[0-3]):([0-5]\d)(?::[0-5]\d)?\b")
_REWRITES = (
    (re.compile(r"(?<=\d),(?=\d{3}\b)"), ""),
    (re.compile(r"(?<=\d) 1/2\b"), " and a half"),
    (re.compile(r"\by/o\b", re.IGNORECASE), "year old"),
    (re.compile(r"\bw/o\b", re.IGNORECASE), "without"),
    (re.compile(r"\bw/", re.IGNORECASE), "with "),
    (re.compile(r"\bI[- ]?(?=\d)"), "Interstate "),
    (re.compile(r"(?<=\d)\.(?=\d)"), " point "),
    (re.compile(r"(?<=\d)-(?=\d)"), " dash "),  # or Engine 50-1 would be heard as Engine 51
    (re.compile(r"(?<=\d)/(?=\d)"), " slash "),
    (re.compile(r"\s*/\s*"), " and "),
    (re.compile(r"\b([NSEW]|St|Dr|Mt|Ft|Apt|Rt|Rte)\.(?= \d)"), r"\1"),
    (re.compile(r"(?<=\d )([NSEW]|St|Mt|Ft)\.(?= [A-Z])"), r"\1"),
    (re.compile(r"\b([NSEW])\.(?= [A-Z]\w+ (?:St|Ave|Rd|Dr)\b)"), r"\1"),
    (re.compile(r"(?<![\w] )\b(St|Dr|Mt|Ft)\.(?= [A-Z])"), r"\1"),
)
_TOKEN = re.compile(r"\d+(?:st|nd|rd|th)\b|\d+|[^\W\d_]+(?:['\u2019][^\W\d_]+)*|[.,:;!?]", re.I)
_TYPES_THAT_END_A_NAME = frozenset(STREET_TYPES.values()) - {"court"}  # as in South Court Street
_COMPOUND_ENDING = re.compile(r"(?<=[a-z]{3})(?:vale|dale|field|gate|view|wood|side|crest|brook)$")
_PUNCTUATION = ".,:;!?"
_SPACE_BEFORE_PUNCTUATION = re.compile(r" (?=[.,:;!?])")
_VOWELS = frozenset("aeiouy")
_STANDS_FOR_A_CORRECTION = (
    "X\u01c2\u01c2"  # reads as a name, so the words around it keep their sense
)


def spoken_form(
    text: str, pronunciations: Mapping[str, str] | None = None, *, said_before: str = ""
) -> str:
    """Return the words for a voice to say.

    `pronunciations` gives a center's own spelling of words or phrases, in any letter case. What
    is also in `said_before` is repeated with care: a number digit by digit, so that 13 is told
    from 30, and a street's name apart from its type, so that the two do not run together.
    """
    corrections = {_in_full(written): said for written, said in (pronunciations or {}).items()}
    longest_first = sorted(corrections, key=len, reverse=True)
    phrases = "|".join(map(_however_shortened, longest_first)) or r"(?!)"
    corrected = re.compile(rf"(?<!\w)(?:{phrases})(?!\w|-\d)", re.IGNORECASE)
    said = [corrections.get(_in_full(found), found) for found in corrected.findall(text)]
    repeated = set(_TOKEN.findall(said_before))
    words = _expanded(corrected.sub(_STANDS_FOR_A_CORRECTION, text), repeated)
    words = [said.pop(0) if said and word == _STANDS_FOR_A_CORRECTION else word for word in words]
    return _SPACE_BEFORE_PUNCTUATION.sub("", " ".join(words))


def _in_full(phrase: str) -> str:
    """Return a phrase in small letters, with any street type after its first word spelled out."""
    first, *rest = phrase.casefold().split(" ")
    return " ".join([first, *(STREET_TYPES.get(word, word) for word in rest)])


def _however_shortened(phrase: str) -> str:
    """Return a pattern for a phrase, in which `road` also stands for `Rd`."""
    first, *rest = phrase.split(" ")
    patterns = [re.escape(first)]
    for word in rest:
        spellings = [short for short, full in STREET_TYPES.items() if full == word]
        patterns.append(f"(?:{'|'.join(spellings)})" if spellings else re.escape(word))
    return " ".join(patterns)


def number_in_words(digits: str) -> str:
    """Return a number as it is said on the radio: in pairs, or if it is long, digit by digit."""
    is_padded = digits.startswith("0") and len(digits) > 1
    if is_padded or len(digits) > _MOST_DIGITS_IN_PAIRS:
        return _digit_by_digit(digits)
    if len(digits) <= _PAIR:
        return _below_a_hundred(int(digits))
    if digits.endswith("000"):
        return f"{_below_a_hundred(int(digits[0]))} thousand"
    return f"{_below_a_hundred(int(digits[:-_PAIR]))} {_last_pair(digits[-_PAIR:])}"


def _digit_by_digit(digits: str) -> str:
    return " ".join(_SMALL_NUMBERS[int(digit)] for digit in digits)


def _below_a_hundred(number: int) -> str:
    if number < len(_SMALL_NUMBERS):
        return _SMALL_NUMBERS[number]
    tens, ones = divmod(number, 10)
    return f"{_TENS[tens]}-{_SMALL_NUMBERS[ones]}" if ones else _TENS[tens]


def _last_pair(digits: str) -> str:
    if digits == "00":
        return "hundred"
    words = _below_a_hundred(int(digits))
    return f"oh {words}" if digits.startswith("0") else words


def _time_in_words(time: re.Match[str]) -> str:
    hours = number_in_words(time[1].zfill(_PAIR))
    return f"{hours} {_last_pair(time[2])}"


def _expanded(text: str, repeated: set[str]) -> list[str]:
    text = _TIME.sub(_time_in_words, text)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    tokens = _TOKEN.findall(text.translate(str.maketrans(_SIGNS)))
    neighbours = zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False)
    return [
        _token_in_words(token, previous, following, is_repeated=token in repeated)
        for previous, token, following in neighbours
    ]


def _token_in_words(token: str, previous: str, following: str, *, is_repeated: bool) -> str:
    folded = token.casefold()
    if token.isdecimal():
        is_round = token.endswith("00")  # its zeros are easier to miscount than the word hundred
        words = _digit_by_digit(token) if is_repeated and not is_round else number_in_words(token)
        return f"{words}," if following[:1].isdecimal() else words  # 200 5th is not 205th
    if token[0].isdecimal():
        return _ORDINAL_WORDS.get(folded.lstrip("0"), folded)
    if folded in _BEFORE_A_NAME and _starts_a_name(previous, following):
        return _BEFORE_A_NAME[folded]
    if folded == "ft":
        return "feet"
    if folded in DIRECTIONS and _is_a_direction(token, previous, following):
        return DIRECTIONS[folded].capitalize()
    if STREET_TYPES.get(folded, folded) != folded:
        return STREET_TYPES[folded].capitalize()
    if is_repeated and token.istitle() and _ends_a_street(following):
        return _COMPOUND_ENDING.sub(r" \g<0>", _SHORT_FORMS.get(folded, token)) + ","
    return _SHORT_FORMS.get(folded) or _word_or_letters(token)


def _ends_a_street(word: str) -> bool:
    return word.istitle() and STREET_TYPES.get(word.casefold()) in _TYPES_THAT_END_A_NAME


def _starts_a_name(previous: str, following: str) -> bool:
    """Return whether `St` or `Dr` stands before a name, as in `12 St Paul Rd`, and not after."""
    is_name_next = following[:1].isupper() and following.casefold() not in _JOINING_WORDS
    if not is_name_next or following.casefold() in DIRECTIONS.keys() | _LETTERED:
        return False
    is_first_word = previous in _PUNCTUATION or previous.isdecimal()
    return is_first_word or previous.casefold() in _JOINING_WORDS | DIRECTIONS.keys()


def _is_a_direction(token: str, previous: str, following: str) -> bool:
    """Return false for the letter of `Apartment 3 E`, `E Street` or the unit `E50`."""
    if len(token) > 1:
        return True
    if following.isdecimal() or previous.casefold() in _LETTERED - {"avenue", "ave"}:
        return False
    if following.casefold() in STREET_TYPES:
        return False
    is_last = following in _PUNCTUATION
    return previous.casefold() in STREET_TYPES if is_last else previous.casefold() != "avenue"


def _word_or_letters(token: str) -> str:
    if len(token) == 1 or not token.isupper():
        return token
    folded = token.casefold()
    if folded in _SPELLED_OUT or (token.isascii() and _VOWELS.isdisjoint(folded)):
        return "-".join(token)
    return token.capitalize()
