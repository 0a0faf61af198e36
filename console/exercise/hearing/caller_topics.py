"""What a caller can be asked about, and which of those things a typed question asks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from console.errors import Refused
from console.language.spelling import is_sure_slip, slip_of

# The words that ask about each usual topic. A scenario can add topics and words of its own.
USUAL_TOPICS = {
    "address": "where, location, loc, street, addr, apartment, apt, cross, intersection",
    "what": "happened, happening, wrong, going on, problem, nature, emergency, see",
    "name": "who is this, who is calling, who are you",
    "callback": "call back, phone, number, calling from",
    "people": "anyone, anybody, everyone, everybody, someone, inside, trapped, occupants, "
    "how many, patients, hurt, injured, injuries",
    "breathing": "breathe, breath, breaths",
    "awake": "conscious, alert, responsive, unconscious, responding",
    "age": "old",
    "weapons": "weapon, gun, guns, knife, armed",
    "hazards": "hazard, danger, dangers, dangerous, safe, chemicals, placard, wires",
}
_FIRST_TOPICS = ("address", "what")
_OPENS_ANY_QUESTION = "what"  # so it names its topic only when it stands alone


@dataclass(frozen=True, slots=True)
class CallerAnswer:
    """Something that a caller knows, and tells only when asked."""

    topic: str
    asked_by: tuple[str, ...]  # words and phrases, any of which asks for it
    words: str


def read_caller_answer(text: str) -> CallerAnswer:
    """Return the answer in `address = 12 Oak Street` or `dog, pet = He bites`, or refuse it."""
    names, equals, words = text.partition("=")
    asked_by = _phrases_in(names)
    if not equals or not asked_by or not words.strip():
        raise Refused("write a caller's answer as `caller: address = It is 12 Oak Street.`")
    topic = asked_by[0]
    asked_by += _phrases_in(USUAL_TOPICS.get(topic, ""))
    return CallerAnswer(topic, tuple(asked_by), words.strip())


def respelled_question(question: str, answers: Sequence[CallerAnswer]) -> str:
    """Return a question with each plain slip in the name of a topic put right."""
    phrases = [*USUAL_TOPICS, *_phrases_in(",".join(USUAL_TOPICS.values()))]
    phrases += [phrase for answer in answers for phrase in answer.asked_by]
    words = []
    for typed in _plain(question).split():
        meant = slip_of(typed, phrases)
        words.append(meant if meant and is_sure_slip(typed, meant) else typed)
    return " ".join(words)


def answers_to(question: str, answers: Sequence[CallerAnswer]) -> list[CallerAnswer]:
    """Return the answers that a question asks for."""
    asked = _plain(question)
    return [answer for answer in answers if _asks_for(asked, answer.asked_by)]


def is_usual_question(question: str) -> bool:
    """Return whether a question asks about any of the usual topics."""
    asked = _plain(question)
    return any(
        _asks_for(asked, [topic, *_phrases_in(words)]) for topic, words in USUAL_TOPICS.items()
    )


def is_first_question(question: str) -> bool:
    """Return whether a question asks where the trouble is, or what it is."""
    asked = _plain(question)
    return any(
        _asks_for(asked, [topic, *_phrases_in(USUAL_TOPICS[topic])]) for topic in _FIRST_TOPICS
    )


def _asks_for(asked: str, phrases: Sequence[str]) -> bool:
    if asked in phrases:
        return True
    return any(f" {phrase} " in f" {asked} " for phrase in phrases if phrase != _OPENS_ANY_QUESTION)


def _phrases_in(text: str) -> list[str]:
    return [phrase for phrase in map(_plain, text.split(",")) if phrase]


def _plain(text: str) -> str:
    return " ".join(re.findall(r"\w+", text.casefold()))
