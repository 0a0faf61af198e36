"""What a column's heading means, whoever wrote it."""

import re

STATUSES = ("responding", "staged", "on-scene", "transporting", "at-hospital")
TIMES = ("received", "dispatched", *STATUSES, "available", "closed")

# For each meaning, patterns over a heading's words, from the surest to the weakest.
_TIME_WORDS = {
    "received": (
        r"(call)?rec(ei|ie)v\w*|rcvd?|recv?d?|toc|time of call|call arriv\w*",
        r"creat\w*|reported|opened|open|psap|answer\w*|origin",
        r"call|called|incident|entry|entered|logged|event",
        r"alarm",
    ),
    "dispatched": (
        r"(unit)?dispatch\w*|disp|dsp|mobili[sz]\w*|ord|ordered",
        r"assign\w*|toned?|tones|paged?|alert\w*|notified|sent|allocated",
        r"alarm|alarmed",
    ),
    "responding": (
        r"en ?route|enrt?e?|responding|mobile|mob",
        r"respon\w*|resp|rolling|turn(ed)? ?out|under ?way|wheels"
        r"|(left|leave|out of) (station|quarters)",
        r"depart\w*|out",
    ),
    "staged": (r"stag(ed?|ing)",),
    "on-scene": (
        r"(on|at) ?(scene|location|site|incident)|onscn|in attendance|ia",
        r"arriv\w*|arr|arrvd?|arv|os",
        r"scene|attend\w*",
    ),
    "transporting": (r"transport\w*|trans|convey\w*|to hosp\w*|ls", r"(left|depart\w*) scene"),
    "at-hospital": (r"hosp\w*|destination|dest|facility|ah",),
    "available": (
        r"avail\w*|avl|mav|clear\w*|clrd?|in ?service|released?|free",
        r"left|leave|complete\w*|finish\w*|done|back",
        r"return\w*|quarters|end|ended",
    ),
    "closed": (r"clos(ed?|ure|ing)|cd", r"return\w*|quarters"),
}
_NOT_TIME_WORDS = {
    "received": r"clos\w*|clear\w*|dispatch\w*|end",
    "responding": r"hosp\w*|scene|dest\w*",
    "on-scene": r"hosp\w*|dest\w*|facility|left|leave|depart\w*|clear\w*|call",
    "transporting": r"arriv\w*|complete\w*",
    "at-hospital": r"to|left|clear\w*|depart\w*",
    "available": r"station",
}
_NUMBER = r"(number|num|no|nbr|nr|id|ref|reference|key|#)"
_CALL = r"(incident|inc|call|event|cad|run|case|cfs|job|alarm|ticket|dispatch)"
_UNIT = r"(unit|apparatus|app|resource|vehicle|appliance|rig|truck)"
_TEXT_WORDS = {  # these match a whole heading, but for its filler words
    "incident": (
        rf"(\w+ )?{_CALL} ?{_NUMBER}|{_CALL}|{_NUMBER} {_CALL}",
        rf"(\w+ )?{_NUMBER}",
    ),
    "unit": (
        rf"(responding |assigned )?{_UNIT}( ?({_NUMBER}|code))?|(\w+ )?call ?sign|radio name",
        rf"(\w+ )?{_UNIT} ?(name|designator|assigned|dispatched|sent)|units|responder|crew",
    ),
    "unit-type": (rf"{_UNIT} ?(type|class|kind|category)( \w+)?|type {_UNIT}",),
    "unit-service": (rf"{_UNIT} service",),
    "unit-role": (rf"{_UNIT} role",),
    "station": (
        rf"({_UNIT} |home |fire |responding |(\w+ )?from )?(station|stn|sta|firehouse|base|house)"
        rf"( ?({_NUMBER}|code|name))?",
    ),
    "company": (rf"(fire )?(company|co)( ({_NUMBER}|code|name))?", r"(agency|department)( \w+)?"),
    "type": (
        rf"(\w+ )?{_CALL} ?(type|nature)( desc\w*| name)?|type( {_CALL})?",
        r"(\w+ )?(nature|problem|complaint)( \w+)?|type (desc\w*|name)",
        rf"({_CALL} )?(desc\w*|category|class\w*|reason|kind)|({_CALL} )?type code",
    ),
    "service": (r"(call )?service|discipline",),
    "flags": (r"flags",),
    "location": (
        r"(\w+ )?(address|addr)( \w+)?",
        r"(\w+ )?(location|loc)|street( name)?|place|where|intersection",
    ),
    "box": (rf"(\w+ )?box( area| {_NUMBER})?",),
    "first-due": (r"first due( \w+)?|station (area|ground|district)",),
    "hospital": (r"(hospital|destination)( name)?",),
    "disposition": (r"(\w+ )*(disposition|dispo)( \w+)?",),
}
_NOT_TEXT_WORDS = {
    "incident": rf"{_UNIT}|row|station|box|phone|company|agency",
    "location": r"from|station|mail|ip",
}
MEANINGS = (*_TEXT_WORDS, "date", *TIMES)
_FILLERS = {"dt", "tm", "dttm", "date", "time", "datetime", "timestamp", "ts", "and", "of", "the"}
_DURATION = re.compile(r"\b(sec|secs|seconds|mins?|minutes|duration|elapsed|interval|total|s)\b")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|#")


def words_of(heading: str) -> str:
    """`DateAndTimeMobile`, `date_and_time_mobile` and `Date and time: MOBILE` give the same."""
    return " ".join(_WORD.findall(heading)).lower()


def is_duration(heading: str) -> bool:
    return bool(_DURATION.search(words_of(heading)))


def time_meanings(heading: str) -> dict[str, int]:
    """What a column of times may be, each with its rank: 0 is the surest."""
    words = re.sub(r"(?<=[a-z]{3})(datetime|dttm|time|date)\b", "", words_of(heading))
    words = re.sub(r"\b(datetime|time|date)(?=[a-z]{3})", "", words)
    shared = 3 * bool(re.search(r"\b(first|last|1 st)\b", words))  # the call's, not this unit's
    return {
        meaning: ranks[0] + shared
        for meaning, patterns in _TIME_WORDS.items()
        if (ranks := [n for n, p in enumerate(patterns) if re.search(rf"\b({p})\b", words)])
        and not re.search(rf"\b({_NOT_TIME_WORDS.get(meaning, '#never')})\b", words)
    }


def text_meanings(heading: str) -> dict[str, int]:
    words = " ".join(word for word in words_of(heading).split() if word not in _FILLERS)
    return {
        meaning: ranks[0]
        for meaning, patterns in _TEXT_WORDS.items()
        if (ranks := [n for n, pattern in enumerate(patterns) if re.fullmatch(pattern, words)])
        and not re.search(rf"\b({_NOT_TEXT_WORDS.get(meaning, '#never')})\b", words)
    }
