"""What dispatchers' words mean, as `vocabulary.toml` lists it."""

import re
import tomllib
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from importlib.resources import files
from unicodedata import normalize

Phrase = tuple[str, ...]  # its words, each cut to its stem

_CONTRACTED_NOT = re.compile(
    r"\b(?:(ca|wo)n'?t|(is|are|was|were|do|does|did|has|have|could)n'?t|(can)not)\b"
)
_CLOCK_TIME = re.compile(r"\b\d{1,2}:\d\d(?::\d\d)?\b")
_WORD_OR_MARK = re.compile(
    r"w/o\b|a&o|\d+(?:-\d+)+|[a-z]+\d+-\d+|[^\W_]+|\.(?!\d)| - |[^\w\s\"#*./=@\[\]`\u201c\u201d-]"
)
_TITLE_WITH_STOP = re.compile(r"\b(lt|capt|sgt|fl|flr|apt|div|poss|approx|bldg|dr|st|n)\.")
_SHORTEST_STEM = 3
COMMA = ","
FULL_STOP = "."
COLON = ":"
QUESTION_MARK = "?"
STOPS = frozenset([COMMA, FULL_STOP, COLON, QUESTION_MARK])
_MARK_READ_AS = {
    **dict.fromkeys([" - ", "(", ")", "|", "\u2013", "\u2014"], COMMA),
    **dict.fromkeys(";!", FULL_STOP),
    **dict.fromkeys("&+", "and"),
}


class WordRole(Enum):
    """What a listed phrase does in a sentence."""

    FILLER = auto()
    HEDGE = auto()
    NEGATOR = auto()
    BREAK = auto()
    JOINING = auto()
    PRESENT = auto()
    PAST = auto()
    TELLING = auto()
    TOLD = auto()
    LINK = auto()
    PRONOUN = auto()
    WANTING = auto()
    HAVING = auto()
    MEANING = auto()
    DENIAL = auto()


_PLAIN_ROLES = {  # by the key of their list
    "hedges": WordRole.HEDGE,
    "negators": WordRole.NEGATOR,
    "breaks": WordRole.BREAK,
    "joining": WordRole.JOINING,
    "present": WordRole.PRESENT,
    "past": WordRole.PAST,
    "telling": WordRole.TELLING,
    "told": WordRole.TOLD,
    "wanting": WordRole.WANTING,
    "having": WordRole.HAVING,
}
_ROLES_WITH_MEANING = {  # by the key of their table
    "meanings": WordRole.MEANING,
    "denials": WordRole.DENIAL,
    "links": WordRole.LINK,
    "pronouns": WordRole.PRONOUN,
}


@dataclass(frozen=True, slots=True)
class Sense:
    """A listed phrase's role and, if it has one, its meaning."""

    role: WordRole
    meaning: str = ""


@dataclass(frozen=True, slots=True)
class Vocabulary:
    """The whole file, ready to be looked up."""

    senses: dict[Phrase, Sense]
    spellings: frozenset[str]  # every word of every phrase, as written
    implied: dict[str, frozenset[str]]
    readings: dict[str, frozenset[str]]
    short_forms: dict[str, list[str]]
    rivals: dict[str, frozenset[str]]
    reversals: frozenset[str]
    grave: frozenset[str]
    settings: frozenset[str]
    street_types: frozenset[str]
    states: frozenset[str]
    modifiers: frozenset[str]
    events: frozenset[str]
    civilians: frozenset[str]
    civilian_names: frozenset[str]
    armed_names: frozenset[str]
    guesses: frozenset[str]
    longest_phrase: int


def words_of(text: str) -> list[str]:
    """Return a text's words in lower case, and its stops. An unusual sign counts as a word."""
    plain = normalize("NFKC", text).casefold().replace("\u2019", "'")
    plain = _CLOCK_TIME.sub(" ", plain)
    plain = _TITLE_WITH_STOP.sub(r"\1 ", plain)
    plain = _CONTRACTED_NOT.sub("do not", plain)
    plain = plain.replace("'s", "").replace("'", "")
    plain = plain.replace("\n", FULL_STOP + " ")
    return [_MARK_READ_AS.get(word, word) for word in _WORD_OR_MARK.findall(plain)]


def stem_of(word: str) -> str:
    """Return what the forms of a word share: `shouts`, `shouted` and `shouting` give the same."""
    if not word.isalpha():
        return word
    for ending in ("ing", "ed", "s"):
        stem = word.removesuffix(ending)
        if stem != word and len(stem) >= _SHORTEST_STEM and not word.endswith("ss"):
            word = stem
            break
    return word.removesuffix("e") if len(word) > _SHORTEST_STEM + 1 else word


@cache
def vocabulary() -> Vocabulary:
    """Return the vocabulary, which is read once."""
    table = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))
    written: dict[str, Sense] = {}  # a later entry takes the place of an earlier one
    for phrase in _listed(table["fillers"]):
        written[phrase] = Sense(WordRole.FILLER)
    for phrase in _listed(table["reversals"]):
        written[phrase] = Sense(WordRole.MEANING, phrase)
    for key, role in _ROLES_WITH_MEANING.items():
        for meaning, phrases in table[key].items():
            written.setdefault(meaning, Sense(WordRole.MEANING, meaning))
            written.update(dict.fromkeys(_listed(phrases), Sense(role, meaning)))
    for key, role in _PLAIN_ROLES.items():
        written.update(dict.fromkeys(_listed(table[key]), Sense(role)))

    as_written = {tuple(words_of(phrase)): sense for phrase, sense in written.items()}
    as_stems = {tuple(map(stem_of, words)): sense for words, sense in as_written.items()}
    return Vocabulary(
        senses=as_stems | as_written,
        spellings=frozenset(word for words in as_written for word in words),
        implied={key: frozenset(_listed(wider)) for key, wider in table["implies"].items()},
        readings={key: frozenset(_listed(fair)) for key, fair in table["readings"].items()},
        short_forms={key: _listed(words) for key, words in table["short_forms"].items()},
        rivals=_rivals_by_meaning([_listed(group) for group in table["rivals"].values()]),
        reversals=frozenset(_listed(table["reversals"])),
        grave=frozenset(_listed(table["grave"])),
        settings=frozenset(_listed(table["settings"])),
        street_types=frozenset(_listed(table["street_types"])),
        states=frozenset(_listed(table["states"])),
        modifiers=frozenset(_listed(table["modifiers"])),
        events=frozenset(_listed(table["events"])),
        civilians=frozenset(_listed(table["civilians"])),
        civilian_names=frozenset(_listed(table["civilian_names"])),
        armed_names=frozenset(_listed(table["armed_names"])),
        guesses=frozenset(_listed(table["guesses"])),
        longest_phrase=max(map(len, as_written)),
    )


def _listed(text: str) -> list[str]:
    return [" ".join(phrase.split()) for phrase in text.split(",") if phrase.strip()]


def _rivals_by_meaning(groups: list[list[str]]) -> dict[str, frozenset[str]]:
    rivals: dict[str, frozenset[str]] = {}
    for group in groups:
        for meaning in group:
            others = frozenset(group) - {meaning}
            rivals[meaning] = rivals.get(meaning, frozenset()) | others
    return rivals
