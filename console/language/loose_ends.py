"""Finds, in words that are only kept as a comment, something that the dispatcher must still do.

`on scene, cpr in progress needs medic` is an arrival. Nothing is guessed from its other words,
but the request in them must not pass unseen.
"""

import re
from dataclasses import dataclass

from console.language.command import Command
from console.language.counts import count_of
from console.language.lexicon import Lexicon, name_at
from console.language.phrases.fragments import ANOTHER, COUNT, THE_REST
from console.language.phrases.requests import REQUEST_VERBS
from console.language.slots import spoken_names
from console.language.words import first_words

# The verbs whose text is a report in someone's own words.
_REPORTS = ("note", "onscene", "mark", "sector", "unsafe", "evac", "par", "oos", "notify")
_ASKS = r"request(?:s|ing)?|req|need(?:s|ing)?|wants?|would like|asking for|send|start|get"
_HOW_MANY = rf"(?: me| us)? (?P<the>the )?{ANOTHER}(?:(?P<count>{COUNT}) {ANOTHER})?"
_REQUEST = re.compile(rf"\b(?:{_ASKS}){_HOW_MANY}", re.I)
_FURTHER_REQUEST = re.compile(rf"\b(?:{_ASKS}|and|plus){_HOW_MANY}", re.I)
_DENIED = re.compile(r"(?:\b(?:no|not|never|no longer|dont|doesnt)|n't) $", re.I)
_HELP = re.compile(r"(?:some )?(?:help|assist\w*|back ?up|manpower|lift assist|hands)\b", re.I)
_NOT_WELL = re.compile(r"\b(?:not|isn'?t|aren'?t) (?:ok|okay)\b|\bin trouble\b", re.I)
_LETS_UNITS_GO = re.compile(
    rf"\b{THE_REST} (?:can|may) (?:clear|return|go|cancel)\b"
    rf"|\b(?:cancel|recall|release|return)(?:l?ing)? {THE_REST}\b",
    re.I,
)
_CALLS_OFF = re.compile(r"\b(?:cancel|recall|release)(?:l?ing)? (?:the )?", re.I)


@dataclass(frozen=True, slots=True)
class LooseEnd:
    """What was said and not done, with the verb and the words of a line that would do it."""

    warning: str
    verb: str = ""
    words: str = ""
    thing: str = ""  # the unit, type or contact that was named


def loose_ends(line: Command, lexicon: Lexicon) -> list[LooseEnd]:
    """Return what a line's free words call for, and no part of the line does."""
    parts = (line, *line.then)
    done = {part.word for part in parts if part.verb in ("send", "notify")}
    done |= {unit for part in parts if part.verb in ("disp", "release") for unit in part.units}
    found = [end for part in parts for end in _called_for(part, lexicon)]
    return [end for end in dict.fromkeys(found) if end.thing not in done]


def _called_for(command: Command, lexicon: Lexicon) -> list[LooseEnd]:
    report = command.text if command.verb in _REPORTS else ""
    words = f"{report} {command.remark}".strip()
    found = []
    if command.speakers and command.verb != "unsafe" and _NOT_WELL.search(words):
        warning = "NO ALARM WAS RAISED: if the crew is in danger, type `unsafe` or `mayday`."
        found.append(LooseEnd(warning, "unsafe", "crew not ok"))
    asking = _FURTHER_REQUEST if command.verb in REQUEST_VERBS else _REQUEST
    for request in asking.finditer(words):
        is_denied = _DENIED.search(words, 0, request.start())
        if not is_denied and (unmet := _unmet(request, lexicon)):
            found.append(unmet)
    if _LETS_UNITS_GO.search(words):
        found.append(LooseEnd("NO UNIT WAS RELEASED. `allavail` takes the units to hold."))
    for order in _CALLS_OFF.finditer(words):
        called_off = first_words(words[order.end() :])
        unit = lexicon.sure_unit_at(called_off)
        if named := unit or name_at(called_off, spoken_names("UNIT_TYPE", lexicon)):
            warning = f"NOT RELEASED: {named[0]}. `cancel` takes the units that are to go."
            found.append(LooseEnd(warning, thing=named[0]))
    return found


def _unmet(request: re.Match[str], lexicon: Lexicon) -> LooseEnd | None:
    """Return the loose end of a request, if it is for a type of unit, a contact or just help."""
    wanted = request.string[request.end() :]
    words = first_words(wanted)
    if unit := lexicon.sure_unit_at(words):
        if lexicon.board.record_of(unit[0]):
            return None  # it is wanted for some work where it is
        return LooseEnd(f"ASKED FOR, AND NOT SENT: {unit[0]}.", "disp", unit[0], unit[0])
    unit_type = name_at(words, spoken_names("UNIT_TYPE", lexicon))
    if unit_type and unit_type[0].casefold() not in lexicon.names("CONTACT"):
        if request["the"]:  # it may be one that is there already, so no other is offered
            return LooseEnd(f"ASKED FOR, AND NOT SENT: {unit_type[0]}.", thing=unit_type[0])
        count = count_of(request["count"] or "")
        order = f"{count} {unit_type[0]}" if count else unit_type[0]
        return LooseEnd(f"ASKED FOR, AND NOT SENT: {order}.", "send", order, unit_type[0])
    if contact := name_at(words, spoken_names("CONTACT", lexicon)):
        return LooseEnd(
            f"ASKED FOR, AND NOT CALLED: {contact[0]}.", "notify", contact[0], contact[0]
        )
    if _HELP.match(wanted):
        return LooseEnd("HELP WAS ASKED FOR, AND NONE IS SENT. `send` takes a type of unit.")
    return None
