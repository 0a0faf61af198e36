"""Reads a list of calls after a verb, as in `cancel #9 #10 #12 storm has passed`.

Only the numbers that come straight after the verb are the list. The last of them could instead
begin the reason, as in `cancel #1 #2 has it`, and wherever that may be so the desk asks.
"""

import re
from dataclasses import dataclass

from console.errors import Refused
from console.language.qualifiers import agrees
from console.language.words import without_pause

TAKE_A_LIST = ("cancel", "close", "disp", "handoff", "take")
_TAKE_A_REASON = ("cancel", "close", "handoff")
_A_PAIR = 2

_NUMBER = re.compile(r"# ?(\d{1,9})\b", re.ASCII)
_LIST = re.compile(
    r"# ?\d{1,9}(?:(?:,? +(?:and|&) +|, *| +)# ?\d{1,9}(?=$|[ ,.:;]))+", re.ASCII | re.I
)
_JOINED = re.compile(r"and|&", re.I)
_MORE_OF_THE_LIST = re.compile(
    r"[#&+]|\d+(?:$|[ ,])|(?:and|or|but|not|except|also|plus|to|thru|through|into|instead)\b", re.I
)
_SAYS_MORE_OF_A_CALL = re.compile(
    r"(?:(?:already|still|now|only) )?(?:ha[sd]|is|was|will|can|got|gets|took|takes|covers|handles"
    r"|stays|stands|remains|replaces|supersedes|says|needs|isn'?t|wasn'?t|came|comes"
    r"|(?:\w+ed|\w+ing) (?:it|this|that))\b",
    re.I,
)
_COMPARES_TWO_CALLS = re.compile(r"(?:an? |the )?(?:same|dup|dupe|duplicate)\b", re.I)
_REASON_FOR_SEVERAL = re.compile(
    r"(?:both|all|are|were|duplicates|dup(?:e|licate)? of|same as|by|per|no|nothing|because"
    r"|false|unfounded|test|entered in error|storm|caller|(?:handled|cleared|removed|taken) by"
    r"|(?:given|passed|phoned|referred) to)\b",
    re.I,
)


@dataclass(frozen=True, slots=True)
class CallList:
    """Two or more calls that one command is for, and the words that follow them."""

    numbers: tuple[int, ...]
    rest: str


def call_list_at(verb: str, text: str) -> CallList | None:
    """Return the list that a verb's words start with, if any. Raises `Refused` if in doubt."""
    listed = _LIST.match(text) if verb in TAKE_A_LIST else None
    if listed is None:
        return None
    numbers = tuple(int(number) for number in _NUMBER.findall(listed[0]))
    after = text[listed.end() :]
    calls = CallList(numbers, without_pause(after))
    if len(set(numbers)) < len(numbers):
        raise Refused("A call is listed twice, so nothing has changed. Check the numbers.")
    if calls.rest and verb not in _TAKE_A_REASON:
        raise Refused(f"With several calls, `{verb}` takes nothing else. Nothing has changed.")
    is_plainly_a_list = len(numbers) > _A_PAIR or bool(_JOINED.search(listed[0]))
    if _is_in_doubt(calls, is_plainly_a_list=is_plainly_a_list, has_colon=after.startswith(":")):
        raise _which_calls(verb, numbers)
    return calls


def _is_in_doubt(calls: CallList, *, is_plainly_a_list: bool, has_colon: bool) -> bool:
    """Return whether the words after a list could make it longer or shorter than it looks."""
    reason = calls.rest
    cited = {int(number) for number in _NUMBER.findall(reason)}
    if cited & set(calls.numbers) or _SAYS_MORE_OF_A_CALL.match(reason):
        return True
    if has_colon or agrees(reason):
        return False
    if _MORE_OF_THE_LIST.match(reason):
        return True
    if _COMPARES_TWO_CALLS.match(reason) and not cited:
        return True
    return not (is_plainly_a_list or _REASON_FOR_SEVERAL.match(reason))


def _which_calls(verb: str, numbers: tuple[int, ...]) -> Refused:
    labels = [f"#{number}" for number in numbers]
    every = " ".join(labels)
    all_but_last = " ".join(labels[:-1])
    return Refused(
        f"Which calls: {every}, or only {all_but_last}? Nothing has changed. "
        f"For all, type `{verb} {every}: REASON`, with a reason that is about them all. "
        f"Otherwise type `{verb} {all_but_last} because {labels[-1]} ...`."
    )
