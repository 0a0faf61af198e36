"""Tells the outcome of an emergency from words which say that it is still going on."""

import re

from console.errors import Refused
from console.language.words import quoted

_INSISTING = re.compile(r"\s+anyway$", re.I)
_NOT = (
    r"(?:no|not|never|negative|nobody|no one|none|nothing|cannot|unable"
    r"|(?:is|are|was|has|have|ca|could|do|does|did)n'?t)"
)
_BETWEEN = (
    r"(?:yet|been|be|being|to|get|got|gotten|made|make|it|him|her|them|all|everyone|everybody"
    r"|is|are|has|have|quite|fully|on|the|ff|firefighter|crew|radio)"
)
_GOOD_NEWS = (
    r"(?:found|located|out(?! of air)|outside|accounted|over|resolved|cleared|rescued|extricated"
    r"|freed?|removed|recovered|safe|ok|okay|accidental|false alarm)"
)
_HOPED_FOR = (
    rf"(?:{_GOOD_NEWS}|find|locate|reach(?:ed)?|raise|contact|answer(?:ing|ed)?|response|reply"
    r"|word|sign|luck|update|news|change|clear|confirmed|sure|known?|par)"
)
_BAD_NEWS = r"(?:missing|trapped|lost|unaccounted|stuck|pinned|down|inside|out of air)"
_SEARCH = r"(?:searching|looking|trying|ongoing|continuing|in progress|under ?way)"
_DOUBT = r"(?:unknown|unk|unclear|unsure|unconfirmed|pending|awaiting|waiting|stand ?by|tbd)"

_STILL_OPEN = re.compile(
    rf"\?|\byet\b|\b{_NOT}(?: {_BETWEEN})* {_HOPED_FOR}\b"
    rf"|\bstill (?:{_BAD_NEWS}|{_SEARCH}|{_DOUBT}|in|on the|no|not|open|active|working)\b"
    rf"|\b(?:almost|nearly|maybe|possibly|probably|coming|being|(?:may|might|should|will) be)"
    rf" {_GOOD_NEWS}\b"
)
# Trouble that is denied or past, and doubt that is only about a detail, leave nothing open.
_NO_TROUBLE = re.compile(
    rf"\b(?:{_NOT}|no longer|was|were|had been)(?: {_BETWEEN}| firefighters)* {_BAD_NEWS}"
    rf"(?: or {_BAD_NEWS})?\b"
    rf"|\b{_DOUBT} (?:cause|reason|injur\w+|ems|transport)|\b(?:cause|reason|injur\w+) {_DOUBT}"
    r"|\b(?:stand|stood|standing|knocked) down\b"
)
_TROUBLE = re.compile(rf"\b(?:{_BAD_NEWS}|{_SEARCH}|{_DOUBT})\b")
_SETTLED = re.compile(rf"\b{_GOOD_NEWS}\b")


def outcome_in(text: str) -> str:
    """Return the outcome that the words give, without a closing `anyway`.

    Raises `Refused` if they are negated, pending or a question, and do not end in `anyway`.
    """
    outcome = _INSISTING.sub("", text)
    if outcome == text and _is_unsettled(text):
        raise Refused(
            f"The emergency is STILL OPEN: {quoted(text)} does not say that it is over. "
            "Start with `note` to log it, or add `anyway` to end it."
        )
    return outcome


def _is_unsettled(text: str) -> bool:
    """Return whether good news is denied or doubted, or bad news has no good news after it."""
    words = " ".join(text.casefold().replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").split())
    if _STILL_OPEN.search(words):
        return True
    *earlier, after_last_trouble = _TROUBLE.split(_NO_TROUBLE.sub("", words))
    return bool(earlier) and not _SETTLED.search(after_last_trouble)
