"""Whether the words that follow a status or an order leave its meaning alone.

A harmless phrase holds unless a hedge follows it. A drastic one, such as `clear`, holds only if
all that follows is known to agree with it: a source, a usual reason, or a courtesy.
"""

import re

from console.language.words import without_pause

_SMALL_NUMBER = r"(?:\d+|a|a few|a couple(?: of)?|one|two|three|four|five|ten|fifteen|twenty)"
_HEDGE_AT_START = re.compile(
    rf"\?|in (?:about |approx\w* |under )?{_SMALL_NUMBER}"
    r"(?: ?(?:min|sec|mike|moment|bit)\w*|m?\b\W*$)"
    r"|(?:shortly|momentarily|soon|when|once|if|after|as soon as|until|yet|maybe|almost|nearly)\b"
    r"|(?:later|possibly|probably|unconfirmed|negative\W*$|no\W*$|not\W*$)"
    r"|not (?:yet|confirmed|really|needed|required|necessary|there|sure|true|so|anymore)\b"
    r"|(?:at )?\d{1,2}:\d\d\b",
    re.I,
)
_HEDGE_ANYWHERE = re.compile(
    r"\b(?:no,? wait|scratch that|strike that|disregard that|never ?mind|wrong unit|may ?day)\b"
    r"|\b(?:disregard|correction)\W*$",
    re.I,
)
_SOURCE = (
    r"(?:(?:as )?per|by order of|on (?:the )?orders? of) \w[\w-]*(?: (?!but\b|not\b)[\w-]+){0,3}"
)
_COURTESY = r"thanks|thank you|thx|please|pls|over|now|at this time|att|as well|too|10-4|again"
_REASON = (
    r"returning(?: to (?:quarters|station|service))?|rtq|rts|on (?:the )?(?:radio|air)"
    r"|(?:back )?in service|(?:for|ready for) (?:the next |another )?(?:calls?|service)"
    r"|(?:back )?in (?:quarters|qtrs)|available|from (?:the )?(?:scene|call|incident|hospital)"
    r"|(?:(?:pt|patient) )?(?:refus(?:ed|al)(?: (?:care|transport|signed))?|signed (?:off|refusal))"
    r"|(?:signed )?(?:rma|ama)|no (?:patients?|pts?|transport|injuries|fire|hazards?|readings?"
    r"|entrapment|need)(?: found)?|(?:bad|faulty) (?:smoke )?detector|power surge"
    r"|(?:no )?services? (?:not )?(?:needed|required|rendered)|not needed|cancell?ed|recalled"
    r"|false(?: alarm| call)?|(?:nothing|child|subject) found|unfounded|good intent"
    r"|gone on arrival|goa"
    r"|(?:controlled|legal) burn|burnt food|(?:turned|handed) over to \w+|left with (?:the )?\w+"
    r"|(?:on|to) (?:the )?status check"
    r"|lift assist(?: only)?|treat(?:ed)? and released?|(?:accidental|system) (?:alarm|activation)"
)
_AGREEING = re.compile(rf"(?:with (?:a )?|and )?(?:{_SOURCE}|{_COURTESY}|{_REASON})(?![\w-])", re.I)
_OPENING_REASON = re.compile(rf"(?!avail|back|in serv)(?:{_REASON}|can handle)(?![\w-])", re.I)
_ONLY_COURTESY = re.compile(rf"(?:(?:{_COURTESY})\W*)*", re.I)
_NEGATION = re.compile(r"(?:not|no longer|never|isn'?t|cannot|can'?t|don'?t)\b", re.I)


def is_hedge(tail: str) -> bool:
    """Return whether the words put off, question or take back what came before them."""
    return bool(_HEDGE_AT_START.match(without_pause(tail)) or _HEDGE_ANYWHERE.search(tail))


def is_denial(tail: str) -> bool:
    """Return whether the words are a hedge, or start by saying that something is not so."""
    return is_hedge(tail) or bool(_NEGATION.match(without_pause(tail)))


def without_reasons(said: str) -> tuple[str, str]:
    """Return the usual reasons that some words start with, as in `false alarm, available`, and the
    words after them."""
    rest = said
    while reason := _OPENING_REASON.match(rest):
        rest = without_pause(rest[reason.end() :])
    return said[: len(said) - len(rest)].rstrip(" ,"), rest


def agrees(tail: str) -> bool:
    """Return whether every one of the words is a source, a usual reason or a courtesy."""
    if _HEDGE_ANYWHERE.search(tail):
        return False
    rest = without_pause(tail)
    while known := _AGREEING.match(rest):
        rest = without_pause(rest[known.end() :])
    return not rest


def worth_keeping(tail: str) -> str:
    """Return the words as a comment, or nothing if they are only a courtesy."""
    text = without_pause(tail)
    return "" if _ONLY_COURTESY.fullmatch(text) else text
