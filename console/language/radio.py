"""The radio's own words, rewritten as typed commands."""

import re

from console.errors import Refused
from console.language.lexicon import Lexicon, name_at
from console.model.statuses import AT_SCENE
from console.text import squeeze

_CREW = r"(?:,? (?P<crew>with \d+(?: ?(?:\+|plus) ?\d+)?))?"
_NUMBERS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]

# What was said after the unit's name, and the command that it means. The first match wins.
_PHRASES = [
    (r"(?P<rest>mayday.*)", "mayday {units} {rest}"),
    (r"all clear", "mark {incident} all-clear"),
    (r"(?:all units (?:are )?available|(?:the )?incident (?:is )?complete)", "allavail {incident}"),
    (r"recall(?:ing)?(?: all units)?", "recall {incident}"),
    (r"(?:(?:the )?fire (?:is )?)?under control", "undercontrol {incident}"),
    (r"(?:we have )?(?:a )?working fire", "working {incident}"),
    (r"(?:command (?:is )?)?terminated|terminating command", "endcmd {incident}"),
    (r"(?:has|have|establishing|assuming|taking) command", "cmd {units}"),
    (r"passing command", "passcmd {incident}"),
    (r"(?:responding|en ?route)" + _CREW, "resp {units} {crew}"),
    (r"(?P<crew>with \d+(?: ?(?:\+|plus) ?\d+)?)", "resp {units} {crew}"),
    (r"transporting(?: (?:one|\d) ?(?:patients?)?)? to (?P<rest>.+)", "trans {units} {rest}"),
    (r"(?:responding|en ?route) to (?P<place>.+?)" + _CREW, "resp {units} {crew}"),
    (r"(?:at|arriving at) (?:the )?hospital", "athosp {units}"),
    (
        r"(?:on location|arriving|on (?:the )?scene)(?:[,.]? (?P<rest>.+))?",
        "onscene {units} {rest}",
    ),
    (r"stag(?:ed|ing)(?: .*)?", "staged {units}"),
    (r"available on (?:the )?(?:incident|scene)", "aoi {units}"),
    (r"available|clear(?: (?:from|of) .+)?", "avail {units}"),
    (r"out of service(?:,? (?P<rest>.+))?", "oos {units} {rest}"),
    (r"(?:back )?in service", "inservice {units}"),
    (r"ok|okay|fine|good", "ok {units}"),
]
_COMPILED = [(re.compile(pattern, re.I), command) for pattern, command in _PHRASES]
_NOT_A_STATUS = [
    (r"momentarily|shortly", "is not a response. Enter it when the unit says responding."),
    (r"off the air|in quarters", "is not a status. If the unit is free, it is available."),
]


def as_command(line: str, lexicon: Lexicon) -> str:
    """The typed command that a radio message means, or nothing if the line is not one."""
    called, words = _without_center(line.rstrip(".!").split(), lexicon)
    units, incident, count = _speakers(words, lexicon)
    said = re.sub(r"^(?:is|are) ", "", " ".join(words[count:]).lstrip(", "), flags=re.I)
    for number, name in enumerate(_NUMBERS, 1):
        said = re.sub(rf"\b(with|plus) {name}\b", rf"\1 {number}", said, flags=re.I)
    for pattern, command in _COMPILED:
        match = pattern.fullmatch(said)
        if match and (units or "{units}" not in command or command.startswith("mayday")):
            parts = {"rest": "", "crew": ""} | {k: v or "" for k, v in match.groupdict().items()}
            if parts.get("place") and _to_hospital(units, parts["place"], lexicon):
                return f"trans {' '.join(units)} {parts['place']}"
            if units and incident is None and "{incident}" in command:
                raise Refused(f"{units[0]} is not on an incident.")
            number_text = f"#{incident}" if incident else ""
            return command.format(units=" ".join(units), incident=number_text, **parts)
    if count:
        for odd, verdict in _NOT_A_STATUS:
            if re.search(odd, said, re.I):
                raise Refused(f"'{said}' {verdict}")
        heard = f"'{said[:40]}' is not a status" if said else "Add what the unit said"
        raise Refused(f"{heard}: responding, on scene, transporting to, available or OK.")
    numbered = len(words) > 2 and words[1][0].isdigit() and words[2].casefold() in ("is", "with")
    if (called and words) or numbered:
        raise lexicon.unknown_unit(" ".join(words[:2])[:40], line)
    return ""


def _without_center(words: list[str], lexicon: Lexicon) -> tuple[bool, list[str]]:
    names = {"County", "Headquarters", "Dispatch", *lexicon.board.profile.radio_name.values()}
    found = name_at(words, {name: name for name in names})
    if not found:
        return False, words
    words = words[found[1] :]
    return True, words[1:] if words and words[0].casefold() == "from" else words


def _speakers(words: list[str], lexicon: Lexicon) -> tuple[list[str], int | None, int]:
    """The units or the command that is speaking, its incident, and how many words name it."""
    state = lexicon.board.state
    for record in state.open_incidents():
        size = len(record.command.split())
        named = size and squeeze(" ".join(words[:size])) == squeeze(record.command)
        if named and record.command_style != "radio":
            return [record.commander] if record.commander else [], record.id, size
    units: list[str] = []
    count = 0
    while count < len(words):
        joined = bool(units) and words[count].casefold() == "and"
        found = lexicon.unit_at(words[count + joined :])
        if not found:
            break
        units.append(found[0])
        count += found[1] + joined
    return units, state.incident_of.get(units[0]) if units else None, count


def _to_hospital(units: list[str], place: str, lexicon: Lexicon) -> bool:
    """`Enroute to` is a transport if it names a hospital, or an EMS unit says it from the scene."""
    assignment = lexicon.board.assignment_of(units[0])
    if assignment is None or assignment.unit.service != "ems":
        return False
    named = name_at(place.split(), lexicon.names("HOSPITAL")) or "hospital" in place.casefold()
    initials = place.isalpha() and place.isupper() and len(place) <= 5
    return bool(named or initials or assignment.status in AT_SCENE)
