"""The words that a profile's conditions are made of, and how a condition is written.

A condition is `name`, `name:value` or `name>=number`, with an optional `not`. `a | b` holds if
either does, and a list holds if all do. This module needs no board, so a profile can be checked by
itself. Each word has a function in `predicates`, which tests it against a board.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from console.model.roster import ROLES, SERVICES, TYPE_FLAGS
from console.model.statuses import ON_AN_INCIDENT, CommandStyle, IncidentStatus
from console.text import did_you_mean

NEVER = "never"  # the condition that turns a rule off
MEETS = "meets"  # the word that tests one of the profile's own definitions

ValueNamer = Callable[[str, str], str]  # given a word and its value, returns the value in words

_TERM = re.compile(r"(not +)?([a-z-]+)(?::(.+)|>= *(\d{1,4}))?")
_EITHER_WORDING = re.compile(r"\[(.*?)\|(.*?)\]")
_INCIDENT_STATUSES = tuple(IncidentStatus)
_COMMAND_STYLES = (CommandStyle.NUMBER, CommandStyle.RADIO, CommandStyle.PLACE)


class WordArgument(StrEnum):
    """What follows a word in a condition."""

    NOTHING = ""
    VALUE = "value"
    COUNT = "count"


_WRITTEN_AS = {
    WordArgument.NOTHING: "",
    WordArgument.VALUE: ":VALUE",
    WordArgument.COUNT: ">=NUMBER",
}


@dataclass(frozen=True)
class Word:
    """What one word of a condition means, and what may follow it."""

    meaning: str  # `[is|is not]` gives the words for the condition and for its opposite
    takes: WordArgument = WordArgument.NOTHING
    values: tuple[str, ...] = ()  # none: any value is allowed


class Term(NamedTuple):
    """One alternative of a condition, such as `not status:staged`."""

    negated: bool
    word: str
    value: str  # a count is given as its digits


WORDS: dict[str, Word] = {
    # About the incident
    "never": Word("[never|always]"),
    "meets": Word("it [is|is not] {}", WordArgument.VALUE),
    "incident": Word("it [is|is not] on a call"),
    "flag": Word("the type [is|is not] flagged {}", WordArgument.VALUE, TYPE_FLAGS),
    "ever": Word("the type [is or was|was never] flagged {}", WordArgument.VALUE, TYPE_FLAGS),
    "type": Word("the type [is|is not] {}", WordArgument.VALUE),
    "service": Word("the call [is|is not] for {}", WordArgument.VALUE, SERVICES),
    "in": Word("the call [is|is not] in {}", WordArgument.VALUE),
    "call": Word("the call [is|is not] {}", WordArgument.VALUE, _INCIDENT_STATUSES),
    "is": Word("{} [is|is not] marked", WordArgument.VALUE),
    "had": Word("{} [has|has not] been logged", WordArgument.VALUE),
    "crew-had": Word("{} [has|has not] been logged for a fire or EMS unit", WordArgument.VALUE),
    "again": Word("{} [has|has not] been logged twice", WordArgument.VALUE),
    "since": Word("{} [has|has not] followed", WordArgument.VALUE),
    "detail": Word("it [concerns|does not concern] {}", WordArgument.VALUE),
    "vacated": Word("its last unit [was|was not] taken away"),
    "reopened": Word("it [was|was not] reopened and left with nobody"),
    "priority": Word("its priority number is [{} or more|below {}]", WordArgument.COUNT),
    "owed": Word("it is owed [a|no] unit"),
    "queued": Word("it [is|is not] queued for a unit"),
    "alarm": Word("the alarm level is [{} or more|below {}]", WordArgument.COUNT),
    "units": Word("[{} or more|fewer than {}] units are on it", WordArgument.COUNT),
    "apparatus": Word("[{} or more|fewer than {}] fire apparatus are on it", WordArgument.COUNT),
    "apparatus-sent": Word(
        "[{} or more|fewer than {}] of the agency's fire apparatus were sent", WordArgument.COUNT
    ),
    "companies": Word("[{} or more|fewer than {}] fire companies are on it", WordArgument.COUNT),
    "agencies": Word("[{} or more|fewer than {}] agencies are on it", WordArgument.COUNT),
    "agency-sent": Word("[a|no] unit of the agency was sent"),
    "toned": Word("[{} or more|fewer than {}] units are in the tone-out", WordArgument.COUNT),
    "toned-own": Word("[one|none] of our own units is in the tone-out"),
    "adds-engine": Word("the tone-out adds [an|no] engine"),
    "engines": Word("[{} or more|fewer than {}] engines are on it", WordArgument.COUNT),
    "any-status": Word("[some|no] unit is {}", WordArgument.VALUE, ON_AN_INCIDENT),
    "any-role": Word("[some|no] {} unit is on it", WordArgument.VALUE, ROLES),
    "any-service": Word("[some|no] {} unit is on it", WordArgument.VALUE, SERVICES),
    "any-type": Word("[some|no] {} is on it", WordArgument.VALUE),
    "any-mutual-aid": Word("[a|no] mutual aid unit was sent"),
    "any-own": Word("[one|none] of our own units is on it"),
    "anyone-responded": Word("[some|no] fire or EMS unit on it has responded"),
    "anyone-on-the-way": Word("[some|no] unit that was sent before then is still on its way"),
    "anyone-arrived": Word("[some|no] apparatus or officer has arrived"),
    "has-command": Word("[someone|nobody] has command"),
    "commander-left": Word("the unit in command [has|has not] cleared"),
    "named-by": Word("its command [is|is not] named by {}", WordArgument.VALUE, _COMMAND_STYLES),
    "has-talkgroup": Word("it has [a|no] talkgroup"),
    "talkgroup": Word("it [uses|does not use] {}", WordArgument.VALUE),
    "unmonitored": Word("the talkgroup [is not|is] monitored"),
    "patch-fits": Word("its patch [names|does not name] its talkgroup"),
    "transfer-list": Word("its box has [a|no] transfer list"),
    "plan": Word("its talkgroup plan [is|is not] {}", WordArgument.VALUE),
    "sector": Word("it has [a|no] {} sector", WordArgument.VALUE),
    "task": Word("{} [is|is not] on its call list", WordArgument.VALUE),
    "emergency": Word("it has [an|no] open emergency"),
    "uncleared": Word("that emergency [is not yet|is] cleared"),
    "night": Word("it is [night|day]"),
    "ems-standing-by": Word("[an|no] EMS unit is at the scene or on its way"),
    "on-channel": Word("the radio [is|is not] on {}", WordArgument.VALUE),
    # About the unit in question
    "has-unit": Word("the unit [is|is not] known"),
    "status": Word("the unit [is|is not] {}", WordArgument.VALUE, ON_AN_INCIDENT),
    "role": Word("the unit's role [is|is not] {}", WordArgument.VALUE, ROLES),
    "unit-service": Word("the unit's service [is|is not] {}", WordArgument.VALUE, SERVICES),
    "unit-type": Word("the unit's type [is|is not] {}", WordArgument.VALUE),
    "unit-is": Word("{} [is|is not] marked for the unit", WordArgument.VALUE),
    "mutual-aid": Word("the unit [is|is not] mutual aid"),
    "self-dispatched": Word("the unit [was not|was] sent by the center"),
    "staffed": Word("the unit [has|has not] given its staffing"),
    "in-command": Word("the unit [has|does not have] command"),
    "arrived-first": Word("the unit [was|was not] first to arrive"),
    "other-officer": Word("[another|no other] officer is {}", WordArgument.VALUE, ON_AN_INCIDENT),
    "company-responded": Word("[another|no other] unit of its company responded in time"),
    "sent-before": Word("the unit [was|was not] sent before {}", WordArgument.VALUE),
    "sent-after-answer": Word(
        "the unit [was|was not] sent after {} was answered", WordArgument.VALUE
    ),
    "first-of-station": Word("the unit [is|is not] the first sent from its station"),
    "first-due": Word("the unit [is|is not] from the first-due station"),
    "municipal": Word("the unit [has|does not have] the municipal chief's number"),
    "company-has": Word("the unit's company has [its own|no] {}", WordArgument.VALUE),
    "alone": Word("[no|a] fire or police unit is on scene"),
    "failed-calls": Word(
        "the unit has missed [{} or more|fewer than {}] calls", WordArgument.COUNT
    ),
    # About the rest of the board
    "mode": Word("the center [is|is not] in {} mode", WordArgument.VALUE),
    "next-in-stack": Word("it [is|is not] next in the stack, with a home unit free"),
    "station-covered": Word("the unit's station [is|is not] covered"),
    "station-emptied": Word("it has left [a|no] station with neither engine nor cover"),
    "still-covering": Word("the unit is [still|no longer] covering"),
    "station-activated": Word("its station [has|has not] been activated in this mode"),
    "talkgroup-free": Word("[a|no] talkgroup is free for it"),
    "talkgroup-shared": Word("[another|no other] incident is on its talkgroup"),
    "any-call": Word("[some|no] call is {}", WordArgument.VALUE, _INCIDENT_STATUSES),
    "any-untracked": Word("[some|no] call is with its station, or has units that do not report"),
    "any-listed": Word("the utility list has [some|no] unsent items"),
}


@cache
def terms(condition: str) -> tuple[Term, ...]:
    """Return the alternatives in a condition. Raises `ValueError` if it is wrongly written."""
    return tuple(_read_term(text.strip()) for text in condition.split("|"))


def _read_term(text: str) -> Term:
    match = _TERM.fullmatch(text)
    if not match:
        raise ValueError(f"'{text}' should be `name`, `name:value` or `name>=number`")
    negated, name, value, count = match.groups()
    if name not in WORDS:
        raise ValueError(f"'{name}' is not a condition.{did_you_mean(name, WORDS)}")
    word = WORDS[name]
    given = WordArgument.NOTHING
    if value:
        given = WordArgument.VALUE
    elif count:
        given = WordArgument.COUNT
    if given != word.takes:
        raise ValueError(f"write this condition as `{name}{_WRITTEN_AS[word.takes]}`")
    if word.values and value not in word.values:
        raise ValueError(f"'{value}' does not fit `{name}`.{did_you_mean(value, word.values)}")
    return Term(negated=bool(negated), word=name, value=value or count or "")


def check_condition(condition: str) -> str:
    """Return the condition unchanged, or raise a `ValueError` that says what is wrong with it."""
    terms(condition)
    return condition


def in_words(condition: str, name_value: ValueNamer) -> str:
    """Return a condition as a chief would read it: `the unit is staged, or on scene`.

    What its alternatives begin with is said once.
    """
    first, *others = terms(condition)
    phrases = [_phrase(first, name_value)]
    opening = phrases[0].removesuffix(name_value(first.word, first.value))
    for term in others:
        phrase = _phrase(term, name_value)
        if term.word == first.word and term.negated == first.negated:
            phrase = phrase.removeprefix(opening)
        phrases.append(phrase)
    return ", or ".join(phrases)


def _phrase(term: Term, name_value: ValueNamer) -> str:
    side = r"\2" if term.negated else r"\1"
    meaning = _EITHER_WORDING.sub(side, WORDS[term.word].meaning)
    return meaning.replace("{}", name_value(term.word, term.value))
