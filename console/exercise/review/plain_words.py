"""Puts commands, and what is said about them, into a dispatcher's words.

It needs only the names that a run has kept, so a debrief reads the same without its center.
"""

import re
from collections.abc import Mapping

from console.exercise.score_sheet import ScoredItem
from console.language.verbs import Verb, verb_of
from console.text import spoken_list

Names = Mapping[str, str]  # of units, types and contacts, by their codes in lower case

# `{units}` and `{call}` are those that the command names, and `{rest}` is its other words.
# A part in brackets is left out if a field in it is empty.
_PHRASES = {
    "new": "a new call: {kind} at {after_kind}",
    "type": "{call} changed to {rest}",
    "pri": "{call} made priority {rest}",
    "addr": "the address of {call} corrected to {rest}",
    "note": "a comment on {call}: {rest}",
    "caller": "another caller on {call}[: {rest}]",
    "prealert": "the pre-alert for {call}",
    "disp": "the dispatch of {call}[, with {units}]",
    "send": "{rest} sent to {call}",
    "need": "{call} still needs {rest}",
    "alarm": "alarm {rest} struck on {call}",
    "move": "{units} moved to {call}",
    "replace": "{units} replaced",
    "release": "{units} released[: {rest}]",
    "cancel": "{call} cancelled[: {rest}]",
    "cover": "{units} sent to cover station {rest}",
    "resp": "{units} responding[ {rest}]",
    "staged": "{units} staged",
    "onscene": "{units} on scene[: {rest}]",
    "atpatient": "{units} at the patient",
    "trans": "{units} transporting to {rest}",
    "athosp": "{units} at the hospital",
    "avail": "{units} available[: {rest}]",
    "aoi": "{units} available on the incident",
    "oos": "{units} out of service[: {rest}]",
    "allavail": "all units available from {call}[, holding {units}]",
    "cmd": "{units} in command[ as {rest}]",
    "working": "a working fire on {call}[ ({rest})]",
    "undercontrol": "{call} under control[ ({rest})]",
    "mark": "{rest} on {call}[, for {units}]",
    "par": "the accountability report on {call}: {rest}",
    "sector": "a sector on {call}: {rest}",
    "ok": "{units} answered, and is OK",
    "noans": "no answer from {units}",
    "mayday": "a Mayday[ from {units}][: {rest}]",
    "button": "an emergency button[ from {units}][ from radio {rest}]",
    "resolve": "the end of the emergency[ for {units}][: {rest}]",
    "evac": "the evacuation of {call}[, {rest}]",
    "unsafe": "the scene of {call} not secure[: {rest}]",
    "secure": "the scene of {call} secure[, {rest}]",
    "notify": "a phone call owed to {rest}",
    "reached": "{rest} reached by phone",
    "tried": "{rest} phoned, and not reached",
    "mode": "a change of mode: {rest}",
}
_OPTIONAL_PART = re.compile(r"\[([^\]]*\{(\w+)\}[^\]]*)\]")
_QUOTED_COMMAND = re.compile(r"`([^`]+)`")
_UNFILLED_FIELD = re.compile(r"<([a-z][a-z-]*?)\d*>")
_STEP_ANSWER = re.compile(r"(?:^|(?<=, ))([a-z][\w-]*)=")
_CALL_NUMBER = re.compile(r"#\d+")
_LOOKS_LIKE_A_UNIT = re.compile(r"[a-z]+\d[\d-]*|<[a-z]+\d*>", re.IGNORECASE)
_FIELD_WORDS = {"first": "the first unit in", "command": "Command", "commander": "Command"}
_CODED_ARGUMENTS = ("TYPE", "CONTACT", "HOSPITAL", "DESTINATION")
_FORBIDDEN = "not "


def in_words(command: str, names: Names) -> str:
    """Return `resp E50-1 with 4` as `Engine 50-1 responding with 4`. Other text is left alone."""
    verb = verb_of(command)
    if verb is None:
        return without_fields(command)
    fields = _fields_of(verb, command.split()[1:], names)
    help_text = verb.help.partition(";")[0].partition(":")[0].lower()
    phrase = _PHRASES.get(verb.name, help_text + "[: {units}][, {named_call}][, {rest}]")
    phrase = _OPTIONAL_PART.sub(lambda part: part[1] if fields[part[2]] else "", phrase)
    return without_fields(phrase.format(**fields).strip())


def _fields_of(verb: Verb, words: list[str], names: Names) -> dict[str, str]:
    """Sort the words after a verb. Calls and units come first, and end at any other word."""
    takes_units = any(argument.name.startswith("UNIT") for argument in verb.arguments)
    calls = []
    units = []
    while words:
        word = words[0]
        if _CALL_NUMBER.fullmatch(word):
            calls.append(f"call {word}")
        elif word == "<call>":
            calls.append("the call")
        elif takes_units and _LOOKS_LIKE_A_UNIT.fullmatch(word):
            units.append(names.get(word.casefold(), word))
        else:
            break
        words = words[1:]
    if words and any(argument.name in _CODED_ARGUMENTS for argument in verb.arguments):
        words = [names.get(words[0].casefold(), words[0]), *words[1:]]
    return {
        "call": spoken_list(calls) or "the call",
        "named_call": spoken_list(calls),
        "units": spoken_list(units),
        "rest": " ".join(words),
        "kind": " ".join(words[:1]),
        "after_kind": " ".join(words[1:]),
    }


def without_fields(text: str) -> str:
    """Return text with `the engine` in the place of `<engine>`, a part that no unit played."""
    return _UNFILLED_FIELD.sub(lambda field: _FIELD_WORDS.get(field[1], f"the {field[1]}"), text)


def _answers_in_words(answers: str) -> str:
    return _STEP_ANSWER.sub(lambda step: f"{step[1].replace('-', ' ')}: ", answers)


def expected_in_words(item: ScoredItem, names: Names) -> str:
    """Return what the trainee should have entered."""
    if item.is_prompt:
        return _answers_in_words(item.expected)
    if item.expected.startswith(_FORBIDDEN):
        return _FORBIDDEN + in_words(item.expected.removeprefix(_FORBIDDEN), names)
    return in_words(item.expected, names)


def done_in_words(item: ScoredItem) -> str:
    """Return a prompt's answers, or an entry exactly as it was typed, since it is the evidence."""
    return _answers_in_words(item.done) if item.is_prompt else item.done


def fault_in_words(item: ScoredItem, names: Names) -> str:
    """Return what was wrong, with each command that it quotes in plain words."""
    fault = _QUOTED_COMMAND.sub(lambda quoted: f'"{in_words(quoted[1], names)}"', item.fault)
    if item.was_reached:
        return fault
    return f'The story never got as far as "{expected_in_words(item, names)}"'


def title_of(item: ScoredItem, names: Names) -> str:
    """Return a short name for an item: a prompt's title, or what was to be entered."""
    if item.is_prompt:
        return item.what.partition(":")[0]
    words = expected_in_words(item, names) or without_fields(item.what)
    return words[:1].upper() + words[1:]


def miss_in_words(item: ScoredItem, names: Names) -> str:
    """Return what was wrong with an item, and what had been heard or prompted."""
    fault = fault_in_words(item, names).removesuffix(".")
    if not item.was_reached or not (item.expected or item.is_prompt):  # nothing was heard
        return f"{fault}."
    heard = "Heard: " if item.what and not item.is_prompt else ""
    return f"{fault}. {heard}{without_fields(item.what)}".strip()
