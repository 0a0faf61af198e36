"""The words for yes, no and "heard you" on the radio, and the choices that they stand for."""

import re
from collections.abc import Collection

AFFIRMATIVES = frozenset({"y", "yes", "yeah", "yep", "affirm", "affirmative", "correct"})
NEGATIVES = frozenset({"n", "no", "none", "nope", "neg", "negative"})
# These say only that a message was heard, so they are never a name or a place.
ACKNOWLEDGEMENTS = frozenset(
    {"10-4", "10 4", "ten four", "ten-four", "copy", "copied", "copy that", "roger", "roger that"}
)
ALL_RIGHT = frozenset({"ok", "okay", "received"})
_NOBODY_ANSWERED = frozenset(
    {"no answer", "no contact", "no reply", "no response", "negative contact", "nothing heard"}
)

# A profile names its own choices. These are the names that plainly mean each reply, best first.
NO_ANSWER_CHOICE = "noans"
_SOMEONE_MISSING_CHOICE = "missing"
_ALL_IS_WELL_CHOICES = ("ok", "contact", "acknowledged")
_HEARD_CHOICES = ("yes", "done", *_ALL_IS_WELL_CHOICES, "told", "called", "sent")
_YES_CHOICES = (*_HEARD_CHOICES, "send", "replace", "release")
_NO_CHOICES = ("no", "none", "wait")

# A yes or a no, with words that only say it again: `yes he does`, `no they don't`, `no thanks`.
_WHO = r"(?:he|she|they|it|we|i|command|chief)"
_DOES = r"(?:do|does|did|is|are|was|has|have|will|would)"
_WANT = r"(?: (?:want|need)(?: (?:it|them|one|any|that|to))?)?"
_POLITELY = r"(?: (?:please|thanks|thank you|sir))?"
_LONG_YES = re.compile(rf"(?:{'|'.join(AFFIRMATIVES)})(?: {_WHO} {_DOES}{_WANT})?{_POLITELY}")
_LONG_NO = re.compile(
    rf"(?:{'|'.join(NEGATIVES)})(?: {_WHO} (?:{_DOES}(?: not|n'?t)|won'?t){_WANT})?{_POLITELY}"
)

_PAUSES = re.compile(r"[\s,.:;!]+")


def as_spoken(text: str) -> str:
    """Return words without the letter case and the punctuation that nobody hears."""
    return _PAUSES.sub(" ", text.casefold()).strip()


def as_label(text: str) -> str:
    """Return the words that tell one choice from another, for which `and` is only a pause."""
    return as_spoken(text).replace(" and ", " ")


def in_short(text: str) -> str:
    """Return the words as spoken, and a whole sentence that is only a yes or a no as that word."""
    words = as_spoken(text)
    if _LONG_YES.fullmatch(words) or _LONG_NO.fullmatch(words):
        return words.split()[0]
    return words


def is_reply(text: str) -> bool:
    """Return whether the text is only a yes, a no or an acknowledgement."""
    words = in_short(text)
    return any(words in kind for kind in (AFFIRMATIVES, NEGATIVES, ACKNOWLEDGEMENTS, ALL_RIGHT))


def choice_replied(text: str, choices: Collection[str]) -> str | None:
    """Return the choice that a reply in radio English stands for, if one plainly does."""
    fitting = [choice for choice in _choices_meant(in_short(text), choices) if choice in choices]
    if _SOMEONE_MISSING_CHOICE in choices:  # neither "yes" nor "copy" accounts for everyone
        fitting = [choice for choice in fitting if choice not in _ALL_IS_WELL_CHOICES]
    return next(iter(fitting), None)


def _choices_meant(words: str, choices: Collection[str]) -> tuple[str, ...]:
    if words in AFFIRMATIVES:
        return _YES_CHOICES
    if words in ACKNOWLEDGEMENTS or words in ALL_RIGHT:
        return _HEARD_CHOICES
    if words in _NOBODY_ANSWERED:
        return (NO_ANSWER_CHOICE,)
    if words not in NEGATIVES:
        return ()
    asks_whether_well = any(choice in choices for choice in _ALL_IS_WELL_CHOICES)
    return (*_NO_CHOICES, NO_ANSWER_CHOICE) if asks_whether_well else _NO_CHOICES
