"""What a column's heading means, whoever wrote it."""

import re
from enum import StrEnum


class ColumnMeaning(StrEnum):
    """What a column can hold. The values are the keys of `[columns]` in a map file."""

    INCIDENT = "incident"
    UNIT = "unit"
    UNIT_TYPE = "unit-type"
    UNIT_SERVICE = "unit-service"
    UNIT_ROLE = "unit-role"
    STATION = "station"
    COMPANY = "company"
    TYPE = "type"
    SERVICE = "service"
    FLAGS = "flags"
    LOCATION = "location"
    BOX = "box"
    FIRST_DUE = "first-due"
    HOSPITAL = "hospital"
    DISPOSITION = "disposition"
    DATE = "date"
    RECEIVED = "received"
    DISPATCHED = "dispatched"
    RESPONDING = "responding"
    STAGED = "staged"
    ON_SCENE = "on-scene"
    TRANSPORTING = "transporting"
    AT_HOSPITAL = "at-hospital"
    AVAILABLE = "available"
    CLOSED = "closed"


MEANINGS = tuple(ColumnMeaning)
# What a unit reports between its dispatch and its clearing, in the usual order.
STATUS_MEANINGS = (
    ColumnMeaning.RESPONDING,
    ColumnMeaning.STAGED,
    ColumnMeaning.ON_SCENE,
    ColumnMeaning.TRANSPORTING,
    ColumnMeaning.AT_HOSPITAL,
)
# Every time, in the order that they should happen.
TIME_MEANINGS = (
    ColumnMeaning.RECEIVED,
    ColumnMeaning.DISPATCHED,
    *STATUS_MEANINGS,
    ColumnMeaning.AVAILABLE,
    ColumnMeaning.CLOSED,
)
# What can name the sender of a response, from the most exact to the least.
RESPONDER_MEANINGS = (ColumnMeaning.UNIT, ColumnMeaning.STATION, ColumnMeaning.COMPANY)

# For each meaning, patterns to find among a heading's words, from the surest to the weakest.
_TIME_PATTERNS = {
    ColumnMeaning.RECEIVED: (
        r"(call)?rec(ei|ie)v\w*|rcvd?|recv?d?|toc|time of call|call arriv\w*",
        r"creat\w*|reported|opened|open|psap|answer\w*|origin",
        r"call|called|incident|entry|entered|logged|event",
        r"alarm",
    ),
    ColumnMeaning.DISPATCHED: (
        r"(unit)?dispatch\w*|disp|dsp|mobili[sz]\w*|ord|ordered",
        r"assign\w*|toned?|tones|paged?|alert\w*|notified|sent|allocated",
        r"alarm|alarmed",
    ),
    ColumnMeaning.RESPONDING: (
        r"en ?route|enrt?e?|responding|mobile|mob",
        r"respon\w*|resp|rolling|turn(ed)? ?out|under ?way|wheels"
        r"|(left|leave|out of) (station|quarters)",
        r"depart\w*|out",
    ),
    ColumnMeaning.STAGED: (r"stag(ed?|ing)",),
    ColumnMeaning.ON_SCENE: (
        r"(on|at) ?(scene|location|site|incident)|onscn|in attendance|ia",
        r"arriv\w*|arr|arrvd?|arv|os",
        r"scene|attend\w*",
    ),
    ColumnMeaning.TRANSPORTING: (
        r"transport\w*|trans|convey\w*|to hosp\w*|ls",
        r"(left|depart\w*) scene",
    ),
    ColumnMeaning.AT_HOSPITAL: (r"hosp\w*|destination|dest|facility|ah",),
    ColumnMeaning.AVAILABLE: (
        r"avail\w*|avl|mav|clear\w*|clrd?|in ?service|released?|free",
        r"left|leave|complete\w*|finish\w*|done|back",
        r"return\w*|quarters|end|ended",
    ),
    ColumnMeaning.CLOSED: (r"clos(ed?|ure|ing)|cd", r"return\w*|quarters"),
}
_NEVER_IN_TIME_HEADING = {
    ColumnMeaning.RECEIVED: r"clos\w*|clear\w*|dispatch\w*|end",
    ColumnMeaning.RESPONDING: r"hosp\w*|scene|dest\w*",
    ColumnMeaning.ON_SCENE: r"hosp\w*|dest\w*|facility|left|leave|depart\w*|clear\w*|call",
    ColumnMeaning.TRANSPORTING: r"arriv\w*|complete\w*",
    ColumnMeaning.AT_HOSPITAL: r"to|left|clear\w*|depart\w*",
    ColumnMeaning.AVAILABLE: r"station",
}
_NUMBER = r"(number|num|no|nbr|nr|id|ref|reference|key|#)"
_CALL = r"(incident|inc|call|event|cad|run|case|cfs|job|alarm|ticket|dispatch)"
_UNIT = r"(unit|apparatus|app|resource|vehicle|appliance|rig|truck)"
# The same for columns of text. These match the whole heading, less its filler words.
_TEXT_PATTERNS = {
    ColumnMeaning.INCIDENT: (
        rf"(\w+ )?{_CALL} ?{_NUMBER}|{_CALL}|{_NUMBER} {_CALL}",
        rf"(\w+ )?{_NUMBER}",
    ),
    ColumnMeaning.UNIT: (
        rf"(responding |assigned )?{_UNIT}( ?({_NUMBER}|code))?|(\w+ )?call ?sign|radio name",
        rf"(\w+ )?{_UNIT} ?(name|designator|assigned|dispatched|sent)|units|responder|crew",
    ),
    ColumnMeaning.UNIT_TYPE: (rf"{_UNIT} ?(type|class|kind|category)( \w+)?|type {_UNIT}",),
    ColumnMeaning.UNIT_SERVICE: (rf"{_UNIT} service",),
    ColumnMeaning.UNIT_ROLE: (rf"{_UNIT} role",),
    ColumnMeaning.STATION: (
        rf"({_UNIT} |home |fire |responding |(\w+ )?from )?(station|stn|sta|firehouse|base|house)"
        rf"( ?({_NUMBER}|code|name))?",
    ),
    ColumnMeaning.COMPANY: (
        rf"(fire )?(company|co)( ({_NUMBER}|code|name))?",
        r"(agency|department)( \w+)?",
    ),
    ColumnMeaning.TYPE: (
        rf"(\w+ )?{_CALL} ?(type|nature)( desc\w*| name)?|type( {_CALL})?",
        r"(\w+ )?(nature|problem|complaint)( \w+)?|type (desc\w*|name)",
        rf"({_CALL} )?(desc\w*|category|class\w*|reason|kind)|({_CALL} )?type code",
    ),
    ColumnMeaning.SERVICE: (r"(call )?service|discipline",),
    ColumnMeaning.FLAGS: (r"flags",),
    ColumnMeaning.LOCATION: (
        r"(\w+ )?(address|addr)( \w+)?",
        r"(\w+ )?(location|loc)|street( name)?|place|where|intersection",
    ),
    ColumnMeaning.BOX: (rf"(\w+ )?box( area| {_NUMBER})?",),
    ColumnMeaning.FIRST_DUE: (r"first due( \w+)?|station (area|ground|district)",),
    ColumnMeaning.HOSPITAL: (r"(hospital|destination)( name)?",),
    ColumnMeaning.DISPOSITION: (r"(\w+ )*(disposition|dispo)( \w+)?",),
}
_NEVER_IN_TEXT_HEADING = {
    ColumnMeaning.INCIDENT: rf"{_UNIT}|row|station|box|phone|company|agency",
    ColumnMeaning.LOCATION: r"from|station|mail|ip",
}
_FILLERS = {"dt", "tm", "dttm", "date", "time", "datetime", "timestamp", "ts", "and", "of", "the"}
_DURATION = re.compile(r"\b(sec|secs|seconds|mins?|minutes|duration|elapsed|interval|total|s)\b")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|#")
_JOINED_TIME_SUFFIX = re.compile(r"(?<=[a-z]{3})(datetime|dttm|time|date)\b")  # enroutetime
_JOINED_TIME_PREFIX = re.compile(r"\b(datetime|time|date)(?=[a-z]{3})")  # timeassigned

# A heading such as `First arrival` is about the whole call, so it yields to the unit's own.
_WHOLE_CALL = re.compile(r"\b(first|last|1 st)\b")
_WHOLE_CALL_PENALTY = 3


def is_duration(heading: str) -> bool:
    """Return whether the heading names a length of time, such as `Travel (secs)`."""
    return bool(_DURATION.search(_words_of(heading)))


def time_meanings(heading: str) -> dict[ColumnMeaning, int]:
    """Return what a column of times with this heading may be, each ranked: 0 is the surest."""
    words = _JOINED_TIME_SUFFIX.sub("", _words_of(heading))
    words = _JOINED_TIME_PREFIX.sub("", words)
    penalty = _WHOLE_CALL_PENALTY if _WHOLE_CALL.search(words) else 0
    ranks = {}
    for meaning, patterns in _TIME_PATTERNS.items():
        matches = [_mentions(words, pattern) for pattern in patterns]
        if any(matches) and not _mentions(words, _NEVER_IN_TIME_HEADING.get(meaning)):
            ranks[meaning] = matches.index(True) + penalty
    return ranks


def text_meanings(heading: str) -> dict[ColumnMeaning, int]:
    """Return what a column of text with this heading may be, each ranked: 0 is the surest."""
    words = " ".join(word for word in _words_of(heading).split() if word not in _FILLERS)
    ranks = {}
    for meaning, patterns in _TEXT_PATTERNS.items():
        matches = [bool(re.fullmatch(pattern, words)) for pattern in patterns]
        if any(matches) and not _mentions(words, _NEVER_IN_TEXT_HEADING.get(meaning)):
            ranks[meaning] = matches.index(True)
    return ranks


def _words_of(heading: str) -> str:
    """`DateAndTimeMobile`, `date_and_time_mobile` and `Date and time: MOBILE` give the same."""
    return " ".join(_WORD.findall(heading)).lower()


def _mentions(words: str, pattern: str | None) -> bool:
    return pattern is not None and bool(re.search(rf"\b({pattern})\b", words))
