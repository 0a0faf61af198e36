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
        r"(call)?rec(ei|ie)v\w*|rcvd?|recv?d?|toc|time of call|call arriv\w*|dispatch notified",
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
        r"left|leave|complete\w*|cmplt?|finish\w*|done|back",
        r"return\w*|quarters|end|ended",
    ),
    ColumnMeaning.CLOSED: (r"clos(ed?|ure|ing)|cd", r"return\w*|quarters"),
}
_NEVER_IN_TIME_HEADING = {
    ColumnMeaning.RECEIVED: r"clos\w*|clear\w*|dispatch\w*(?! notified)|end",
    ColumnMeaning.DISPATCHED: r"(?<!by )dispatch notified",  # the center was told, not a unit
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
        rf"({_UNIT} |home |fire |dept |responding |(\w+ )?from )?"
        rf"(station|stn|sta|firehouse|base|house)( ?({_NUMBER}|code|name))?",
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
# Words that suggest a meaning wherever they stand in a heading, and those that then rule it out.
_HINTS = {
    ColumnMeaning.UNIT: (rf"{_UNIT}s?|call ?sign", r"type|class|kind|station|status|first|last"),
    ColumnMeaning.TYPE: (r"nature|complaint|problem|impression", r"priority|by whom|taker"),
    ColumnMeaning.LOCATION: (r"address|addr", r"from|station|mail|ip|caller|patient|hospital"),
}
_FILLERS = {"dt", "tm", "dttm", "date", "time", "datetime", "timestamp", "ts", "and", "of", "the"}
_DURATION = re.compile(r"\b(sec|secs|seconds|mins?|minutes|duration|elapsed|interval|total|s)\b")
_SLASHED_ON_SCENE = re.compile(r"\bo/s\b", re.IGNORECASE)  # its `s` is not for seconds
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|#")
_JOINED_TIME_SUFFIX = re.compile(r"(?<=[a-z]{3})(datetime|dttm|time|date)\b")  # enroutetime
_JOINED_TIME_PREFIX = re.compile(r"\b(datetime|time|date)(?=[a-z]{3})")  # timeassigned

# Exports from patient care reports are headed by NEMSIS element numbers, alone or after a name.
_NEMSIS_ELEMENT = re.compile(r"(?<![a-z])e(times|response|dispatch|scene)[._ ]?(\d\d)(?!\d)")
_NEMSIS_WORDS = {
    "response03": "incident number",
    "response04": "response number",
    "response13": "vehicle name",
    "response14": "call sign",
    "dispatch01": "complaint",
    "scene15": "address",
    "times01": "psap",
    "times02": "received",
    "times03": "dispatched",
    "times04": "acknowledged",
    "times05": "en route",
    "times06": "on scene",
    "times07": "at patient",
    "times09": "transporting",
    "times11": "at destination",
    "times12": "transfer of care",
    "times13": "available",
    "times14": "cancelled",
    "times15": "quarters",
    "times16": "closed",
}
_TIMES_NOT_PLAYED = r"patient|pt|care|acknowledg\w*|ack|cancel\w*|control\w*|cont"

# A heading such as `First arrival` is about the whole call, so it yields to the unit's own.
_WHOLE_CALL = re.compile(r"\b(first|last|1 st)\b")
_WHOLE_CALL_PENALTY = 3


def is_duration(heading: str) -> bool:
    """Return whether the heading names a length of time, such as `Travel (secs)`."""
    return bool(_DURATION.search(_words_of(heading)))


def is_in_utc(heading: str) -> bool:
    """Return whether the heading says that its times are not local, as `dispatch_utc` does."""
    return _mentions(_words_of(heading), r"utc|gmt|zulu")


def names_a_time_not_played(heading: str) -> bool:
    """Return whether the heading names a time that no status stands for, such as `At Patient`."""
    return _mentions(_words_of(heading), _TIMES_NOT_PLAYED)


def is_numbering(heading: str) -> bool:
    """Return whether the heading names a number or an ID, such as `Mutual Aid Incident No`."""
    return bool(re.search(rf"\b{_NUMBER}$", _words_of(heading)))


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


def hinted_meanings(heading: str) -> list[ColumnMeaning]:
    """Return what a column of text may be, going by a word or two of a longer heading."""
    words = _words_of(heading)
    return [
        meaning
        for meaning, (hint, never) in _HINTS.items()
        if _mentions(words, hint) and not _mentions(words, never)
    ]


def names_a_length_from_dispatch(heading: str, meaning: ColumnMeaning) -> bool:
    """Return whether a length under this heading runs from the dispatch to that meaning's time.

    `Time in service` does. `Time on scene` and `Response time` start or end somewhere else.
    """
    if meaning is ColumnMeaning.RESPONDING:
        return _mentions(_words_of(heading), r"turn ?out")
    return meaning in (ColumnMeaning.AVAILABLE, ColumnMeaning.CLOSED)


def _words_of(heading: str) -> str:
    """`DateAndTimeMobile`, `date_and_time_mobile` and `Date and time: MOBILE` give the same."""
    element = _NEMSIS_ELEMENT.search(heading.lower())
    if element and (words := _NEMSIS_WORDS.get(element[1] + element[2])):
        return words
    heading = _SLASHED_ON_SCENE.sub("os", heading)
    return " ".join(_WORD.findall(heading)).lower()


def _mentions(words: str, pattern: str | None) -> bool:
    return pattern is not None and bool(re.search(rf"\b({pattern})\b", words))
