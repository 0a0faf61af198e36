"""Changes right words in every way of a few kinds, with no thought for what the judge can see.

The vocabulary is used only to list words, and to tell which of them are synonyms.
"""

import re
from itertools import combinations

from console.exercise.wording.reading import terms_of
from console.exercise.wording.vocabulary import WordRole, vocabulary

WORD = re.compile(r"[\w'-]+")
DENIALS = ("no", "not", "never", "no longer", "without")
HEDGES = ("maybe", "possibly", "unconfirmed")
LIMITS = ("almost", "formerly", "will be", "near", "behind", "except", "or")
RETRACTIONS = (
    *("disregard", "negative", "not", "not anymore", "or not", "wrong call", "that was yesterday"),
    *("but that is false", "it is over there", "all gone", "no it is not", "he was", "if needed"),
)


def harmful_changes(entry):
    """Yield the kind and the text of each change that makes an entry say something else."""
    text = entry.words
    words = _content_words(text)
    others = _other_words(entry)
    for word in words:
        for other in others:
            if not any(_are_alike(each[0], other) for each in words):
                yield "word replaced", _with(text, word, other)
        yield from _insertions(text, word)
    for first, second in combinations(words, 2):
        is_apart = WORD.search(text[first.end() : second.start()])
        if is_apart and not _are_alike(first[0], second[0]):  # `door side` is only bad English
            yield "words swapped", _with(_with(text, second, first[0]), first, second[0])
    for word in WORD.finditer(text):
        if _is_owed(word[0], entry):
            yield "word dropped", _with(text, word, "")
    for retraction in RETRACTIONS:
        yield "taken back", f"{text}, {retraction}"


def _insertions(text, word):
    for denial in DENIALS:
        yield "denial put in", _with(text, word, f"{denial} {word[0]}")
    for limit in LIMITS:
        yield "limit put in", _with(text, word, f"{limit} {word[0]}")
    if not any(term.is_hedged for term in terms_of(text)):
        for hedge in HEDGES:
            yield "hedge put in", _with(text, word, f"{hedge} {word[0]}")
    if not any(term.is_denied or term.after_denial_of for term in _terms_for(word, text)):
        yield "opposite added", f"{text}, but no {word[0]}"


def fair_changes(entry):
    """Yield the kind and the text of each change that leaves an entry saying the same."""
    text = entry.words
    yield "capitals", text.upper()
    yield "small words dropped", re.sub(r"\b(the|an?|is|are) ", "", text)
    if not entry.wanted.names_source:
        yield "source named", f"caller states {text}"
        yield "source named", f"{text}, per RP"
    for word in _content_words(text):
        for term in _terms_for(word, text)[:1]:
            for synonym in _synonyms(term):
                yield "synonym", _with(text, word, synonym)
        if word[0].isalpha() and len(word[0]) > 4:
            letters = word[0]
            yield "slip", _with(text, word, letters[:2] + letters[3] + letters[2] + letters[4:])
            yield "slip", _with(text, word, letters[:3] + letters[2:])


def _terms_for(word, text):
    return [term for term in terms_of(text) if term.written == word[0].casefold()]


def _with(text, word, replacement):
    return text[: word.start()] + replacement + text[word.end() :]


def _content_words(text):
    return [word for word in WORD.finditer(text) if _term_of(word[0])]


def _term_of(word):
    """Return what a word names, or nothing for a small word such as `the` or `near`."""
    sense = vocabulary().senses.get((word.casefold(),))
    terms = terms_of(word)
    is_small = word.casefold() in ("a", "an") or (sense and sense.role is not WordRole.MEANING)
    is_denial = sense and sense.role is WordRole.DENIAL
    return terms[0] if terms and (is_denial or not is_small) else None


def _other_words(entry):
    """Return a word for each meaning of the vocabulary, and each word said about the call."""
    meanings = {sense.meaning for sense in vocabulary().senses.values()}
    said = {word.casefold() for word in WORD.findall(entry.wanted.said)}
    return sorted(word for word in meanings | said | {"2", "7", "9B"} if word and _term_of(word))


def _are_alike(word, other):
    one, two = _term_of(word), _term_of(other)
    is_wider = two.meaning in one.widened
    is_reading = two.meaning in vocabulary().readings.get(one.meaning, ())
    is_role = one.meaning in vocabulary().civilians and two.meaning in ("victim", "occupant")
    return (is_wider or is_reading or is_role) and one.is_denied == two.is_denied


def _is_owed(word, entry):
    """Return whether an entry is false or short of a fact without a word."""
    sense = vocabulary().senses.get((word.casefold(),))
    if sense and sense.role is WordRole.NEGATOR:
        return True
    facts = [fact[0].casefold().split() for fact in entry.wanted.facts]
    return any(word.casefold() in fact for fact in facts)


def _synonyms(term):
    """Yield the other ways to write a term, less those that change its number or its grammar."""
    alone = _term_of(term.written)
    if term.meaning == "floor" or alone.is_denied != term.is_denied:
        return
    for phrase in vocabulary().senses:
        written = " ".join(phrase)
        other = vocabulary().spellings.issuperset(phrase) and _term_of(written)
        if not other or (other.meaning, other.is_denied) != (term.meaning, term.is_denied):
            continue
        if not term.is_person or other.is_plural == term.is_plural:
            yield written
