"""Gives a story's calls a center's own incident types."""

from rapidfuzz import fuzz

from console.center import Center
from console.exercise.marking.calls import DANGERS
from console.exercise.recast.script import Script, ScriptBlock, ScriptLine, replacer
from console.model.priority import HIGHEST_PRIORITY
from console.model.roster import IncidentType, Roster, Service, TypeFlag
from console.text import squeeze

SAME_NAME = 85  # the likeness of two names, out of 100, from which they are taken as one
FAIR_MARGIN = 12  # within which of the best a type is as fair, when none is the same
_WEIGHT_OF_NAME = 80
_WEIGHT_OF_DANGER = 40
_WEIGHT_OF_SERVICE = 30
_WEIGHT_OF_RESPONSE = 10
_WEIGHT_OF_SHARED_WORD = 12
_WEIGHT_OF_FLAG = 5
_WEIGHT_OF_PRIORITY = 3
_WEIGHT_OF_SIZE = 4  # for each unit by which the responses differ
_UNLIKE_BELOW = 60  # names that are no more alike than this share only stray letters


def retype_calls(script: Script, home: Center, center: Center) -> None:
    """Replace each type by the center's nearest. If it has none like it, any near one is fair."""
    phrases = {}
    for block, line in script.lines():
        if line.key == "also":
            kinds = filter(None, map(home.roster.types.get, line.value.upper().split()))
            line.value = " ".join(_ranked(kind, center.roster)[0][1].code for kind in kinds)
        elif old := type_in(line, home):
            new = _retype(block, line, old, center.roster)
            phrases[f"new {old.code}"] = f"new {new.code}"
            phrases[f"type {{call}} {old.code}"] = f"type {{call}} {new.code}"
            if line.verb == "new" and block.call:
                _keep_priority_a_rise(script, block.call, old, new)
    script.reword(replacer(phrases))


def _keep_priority_a_rise(script: Script, call: str, old: IncidentType, new: IncidentType) -> None:
    """Where the story raises a call's priority, ask for one above that of its new type."""
    for block in script.about(call):
        asked = [line.value.split()[-1] for line in block.lines if line.verb == "pri"]
        if not asked or not asked[0].isdecimal():
            continue
        is_no_longer_a_rise = new.usual_priority <= int(asked[0]) < old.usual_priority
        if is_no_longer_a_rise and new.usual_priority > HIGHEST_PRIORITY:
            higher = new.usual_priority - 1
            openings = ("priority", "pri {call}")
            block.reword(replacer({f"{each} {asked[0]}": f"{each} {higher}" for each in openings}))


def type_in(line: ScriptLine, center: Center) -> IncidentType | None:
    """Return the type of a center's that a line gives to a call, if it gives one."""
    if line.verb not in ("new", "type"):
        return None
    words = [word for word in line.value.upper().split()[1:] if not word.startswith(("{", "#"))]
    return center.roster.types.get(words[0]) if words else None


def _retype(
    block: ScriptBlock, line: ScriptLine, old: IncidentType, roster: Roster
) -> IncidentType:
    ranked = _ranked(old, roster)
    best_fit, new = ranked[0]
    others = [kind.code for fit, kind in ranked[1:] if best_fit - fit <= FAIR_MARGIN]
    if old.flags & DANGERS and not new.flags & DANGERS and old.service == Service.EMS:
        others = [kind.code for _, kind in ranked[1:] if kind.service == old.service]
    if others and line.key == "expect" and _name_likeness(old, new, roster) < SAME_NAME:
        block.insert_after(line, ScriptLine("also", " ".join(others)))
    if TypeFlag.PRE_ALERT not in new.flags:
        for other in block.lines:
            if other.verb == "prealert" and other.key == "expect":
                other.key = "may"
    return new


def _ranked(old: IncidentType, roster: Roster) -> list[tuple[float, IncidentType]]:
    fits = [(_fit(old, kind, roster), kind) for kind in roster.types.values()]
    return sorted(fits, key=lambda pair: -pair[0])


def _fit(old: IncidentType, new: IncidentType, roster: Roster) -> float:
    """Return a weight that is greater the better one type can stand for another."""
    likeness = _name_likeness(old, new, roster)
    fit = _WEIGHT_OF_NAME * max(0, likeness - _UNLIKE_BELOW) / (100 - _UNLIKE_BELOW)
    if old.flags & DANGERS == new.flags & DANGERS:
        fit += _WEIGHT_OF_DANGER
    if old.service == new.service:
        fit += _WEIGHT_OF_SERVICE
    if old.response[:1] and new.response[:1] and old.response[0][1] == new.response[0][1]:
        fit += _WEIGHT_OF_RESPONSE
    if set(old.name.casefold().split()) & set(new.name.casefold().split()):
        fit += _WEIGHT_OF_SHARED_WORD
    fit -= _WEIGHT_OF_SIZE * abs(_size_of(old) - _size_of(new))
    fit -= _WEIGHT_OF_FLAG * len(old.flags ^ new.flags)
    return fit - _WEIGHT_OF_PRIORITY * abs(old.usual_priority - new.usual_priority)


def _size_of(kind: IncidentType) -> int:
    return sum(count for count, _ in kind.response)


def _name_likeness(old: IncidentType, new: IncidentType, roster: Roster) -> float:
    aliases = [alias for alias, code in roster.type_aliases.items() if code == new.code]
    their_words = {squeeze(word) for word in (new.code, new.name, *aliases)}
    if their_words & {squeeze(old.code), squeeze(old.name)}:
        return 100
    return fuzz.token_sort_ratio(old.name.casefold(), new.name.casefold())
