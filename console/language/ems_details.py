"""Finds the figures and reasons among a command's free words, and makes them its options.

`to mgh class 1 with 2 patients` then means what `mgh pri=1 pts=2` does, whether it was typed
after a verb or entered in the radio's words. Words that say anything more stay as a comment.
"""

import re
from collections.abc import Callable

from console.errors import Refused
from console.language.command import Command
from console.language.counts import count_of
from console.language.lexicon import Lexicon
from console.language.phrases.fragments import COUNT
from console.language.qualifiers import worth_keeping
from console.language.slots import hospital_at, read_load
from console.language.words import PAUSES
from console.model.transport import LANDING_ZONE

_NOT_A_MEASURE = (
    r"(?![\w/:-]|\.\d| (?:min|sec|hour|hr|year|yr|y/?o|month|week|day|mile(?!age|s \d)))"
)
_PRIORITY = rf"(?:(?:class|priority|pri) ?|p)(?P<pri>[1-5]|one|two|three|four|five){_NOT_A_MEASURE}"
_ODOMETER = (
    r"(?:(?:start(?:ing)?|beginning|end(?:ing)?) )?(?:mileage|odometer|miles) (?:is |of )?"
    r"(?P<miles>\d{1,7}(?:\.\d)?)(?![\w/:-]|\.\d)"
)
_PATIENTS = rf"(?:with |w/ ?|x ?)?(?P<pts>{COUNT}) (?:patients?|pts?)(?: on ?board)?\b(?!=)"
_BARE_COUNT = rf"(?:with |w/ ?|x ?|times )(?P<pts>{COUNT})(?: on ?board)?(?=$|[,;]|\.(?!\d))"
_DETAILS = [
    re.compile(rf"(?<![\w-])(?<!not )(?<!was ){pattern}", re.I)
    for pattern in (_PRIORITY, _ODOMETER, _PATIENTS, _BARE_COUNT)
]
_BARE_READING = re.compile(r"\d{3,7}(?:\.\d)?", re.ASCII)
_LIKE_A_TIME = re.compile(r"(?:[01]?\d|2[0-3])[0-5]\d")
_LONGEST_TRANSPORT_MILES = 100
_BEFORE_THE_HOSPITAL = re.compile(rf"(?P<load>(?:with )?(?:{COUNT})(?: \w+)?) to ", re.I)
_THE_LANDING_ZONE = re.compile(r"(?:the )?(?:lz|landing zone)", re.I)
_ETA = re.compile(
    r"(?<!no )\beta(?:=| (?:is |of )?(?:about )?)(\d{1,3})"
    r"(?: ?(?:m|mins?|minutes?)\b|(?=$|[,;]|\.(?!\d)| (?:per|for|from)\b))",
    re.I,
)
# What a crew says of itself as it clears, which is no reason for clearing.
_NO_REASON = re.compile(
    r"\b(?:returning(?: to \w+)?|rtq|rts|on (?:the )?(?:radio|air)|(?:back )?in service|available"
    r"|(?:ready )?for (?:the next |another )?(?:calls?|service)|from (?:the )?\w+"
    r"|thanks|thank you|thx|now|at this time|with a|with|and)\b[,.]?",
    re.I,
)


def read_ems_details(command: Command, lexicon: Lexicon) -> None:
    """Move what the command's words say of patients, mileage, an ETA or a reason to its options."""
    if read := _READERS.get(command.verb):
        read(command, lexicon)


def _read_transport(command: Command, lexicon: Lexicon) -> None:
    words = command.text.removeprefix("to ")
    if load := _BEFORE_THE_HOSPITAL.match(words):
        read_load(load["load"], command, lexicon)
        words = words[load.end() :]
    words = _without_details(words, command).removeprefix("to ")
    if not words:
        raise Refused("Name the hospital: trans UNIT HOSPITAL [pts=] [pri=] [miles=]")
    rest = ""
    if _THE_LANDING_ZONE.fullmatch(words):
        words = LANDING_ZONE
    elif not words.casefold().startswith("the hospital") and (found := hospital_at(words, lexicon)):
        words, rest = found
    command.text = words
    command.remark = _without_details(f"{rest} {command.remark}", command)


def _read_arrival_at_hospital(command: Command, lexicon: Lexicon) -> None:
    remark = _without_details(command.remark, command)
    found = hospital_at(re.sub(r"^at ", "", remark, flags=re.I), lexicon)
    if found and found[0] in lexicon.names("HOSPITAL").values():
        command.text, remark = found
    command.remark = worth_keeping(remark)
    if _BARE_READING.fullmatch(command.remark) and "miles" not in command.options:
        _query_time_as_mileage(command, lexicon)
        command.options["miles"] = command.remark
        command.remark = ""


def is_only_figures(words: str) -> bool:
    """Return whether the words give nothing but a mileage, a priority or a count of patients."""
    left = _without_details(words, Command(""))
    return not left or bool(_BARE_READING.fullmatch(left))


def _query_time_as_mileage(command: Command, lexicon: Lexicon) -> None:
    """`1130` is the odometer's reading only if the transport began at a reading just below it."""
    figure = command.remark
    if not _LIKE_A_TIME.fullmatch(figure):
        return
    assignment = lexicon.board.assignment_of(command.units[0])
    start = assignment.legs[-1].start_miles if assignment and assignment.legs else None
    if start is None or not 0 <= float(figure) - start <= _LONGEST_TRANSPORT_MILES:
        raise Refused(
            f"Is {figure} the mileage or the time? Write `mileage {figure}` or `@{figure:0>4}`."
        )


def _without_details(words: str, command: Command) -> str:
    """Return what is left of the words. A figure that an option has already given is left too."""
    for pattern in _DETAILS:
        found = pattern.search(words)
        if found is None or found.lastgroup is None or found.lastgroup in command.options:
            continue
        figure = found[found.lastgroup]
        command.options[found.lastgroup] = str(count_of(figure)) if figure.isalpha() else figure
        words = _tidied(words[: found.start()] + " " + words[found.end() :])
    return _tidied(words)


def _tidied(words: str) -> str:
    return " ".join(words.split()).strip(f"{PAUSES} ")


def _read_clearing(command: Command, _: Lexicon) -> None:
    if reason := _tidied(_NO_REASON.sub("", command.remark)):
        command.options.setdefault("reason", reason)


def _read_eta(command: Command, _: Lexicon) -> None:
    """The words are kept, since only an ETA for a unit that is on its way starts a clock."""
    said = _ETA.findall(f"{command.text} {command.remark}".strip())
    if len(said) == 1:
        command.options.setdefault("eta", said[0])


def _read_diversion(command: Command, _: Lexicon) -> None:
    command.text = _tidied(f"{command.text} {command.remark}")
    command.remark = ""


_READERS: dict[str, Callable[[Command, Lexicon], None]] = {
    "trans": _read_transport,
    "athosp": _read_arrival_at_hospital,
    "avail": _read_clearing,
    "resp": _read_eta,
    "reached": _read_eta,
    "divert": _read_diversion,
}
