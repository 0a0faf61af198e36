"""Reads a scenario file. Either all of it passes, or every problem is listed with its line."""

import re
from datetime import date
from math import inf
from pathlib import Path

from console.desk.timed_script import read_text
from console.errors import FileProblems, Refused
from console.exercise.scenario import HELD, Action, Expectation, Inject, Scenario, Trigger
from console.language.times import read_stamp
from console.text import clean, did_you_mean

MAX_BYTES = 1_000_000
MAX_INJECTS = 2000
LONGEST_S = 24 * 3600
MOST_PROBLEMS = 50
HEADING_KEYS = ("title", "center", "overlays", "date", "start", "length", "brief")
ACTIONS = ("radio", "phone", "coach", "partner", "answers", "silent", "speaks")
PACES = ("turnout", "travel", "stay")
OF_AN_EXPECTATION = ("within", "source", "safety")
INJECT_KEYS = ("name", "call", "trainer", "expect", "never", *ACTIONS, *PACES, *OF_AN_EXPECTATION)
_SPAN = r"\d{1,4}(?::[0-5]\d){1,2}"
_TRIGGER = re.compile(
    rf"at (?P<at>{_SPAN})|(?P<before>{_SPAN}) before|(?P<key>on key)"
    rf"|(?P<delay>{_SPAN}) after (?P<subject>\S+)(?: (?P<moment>\S+))?",
    re.ASCII,
)
_NAME = re.compile(r"[a-z][a-z0-9-]*")
_WORD_PROCESSOR = str.maketrans(
    {"\u00a0": " ", "\ufeff": "", "\u200b": "", "\u2018": "'", "\u2019": "'"}
    | {"\u201c": '"', "\u201d": '"', "\u2011": "-", "\uff1a": ":"}
)


def read_scenario(path: Path) -> Scenario:
    return parse_scenario(read_text(path, MAX_BYTES), path.stem, str(path))


def fail(origin: str, problems: list[tuple[int, str]]) -> None:
    """Raise the problems, if there are any, in the order of the file."""
    lines = [
        clean(f"{origin}, line {number}: {text}" if number else f"{origin}: {text}")
        for number, text in sorted(set(problems))
    ]
    if len(lines) > MOST_PROBLEMS:
        lines[MOST_PROBLEMS:] = [f"{origin}: and {len(lines) - MOST_PROBLEMS} more."]
    if lines:
        raise FileProblems(lines)


def parse_scenario(text: str, name: str, origin: str) -> Scenario:
    scenario, problems = Scenario(clean(name), text), []
    for number, line in _lines(text):
        try:
            _take(scenario, number, line)
        except Refused as refusal:
            problems.append((number, str(refusal)))
    for key in ("title", "center"):
        if key not in scenario.lines:
            problems.append((0, f"`{key}:` is missing. It goes above the first [trigger]."))
    if not 0 < len(scenario.injects) <= MAX_INJECTS:
        cure = "Each starts with a line such as [at 0:30]."
        problems.append((0, f"a scenario has from 1 to {MAX_INJECTS} injects. {cure}"))
    fail(origin, problems)
    named = {inject.name for inject in scenario.injects}
    for inject in scenario.injects:  # the inject that first speaks of a call goes by its name
        if inject.call not in named and not inject.name:
            inject.name = inject.call
        named.add(inject.call)
    return scenario


def _lines(text: str) -> list[tuple[int, str]]:
    """Numbered lines without comments. One with no key, indented further, goes on the last."""
    found: list[tuple[int, str]] = []
    margin = inf
    for number, raw in enumerate(re.split(r"\r\n|\r|\n", text.translate(_WORD_PROCESSOR)), 1):
        line, indent = " ".join(clean(raw).split()), len(raw) - len(raw.lstrip())
        if not line or line.startswith("#"):
            continue
        keyed = line.partition(":")[0].strip().casefold() in (*HEADING_KEYS, *INJECT_KEYS)
        if indent > margin and not keyed and not line.startswith("["):
            found[-1] = found[-1][0], f"{found[-1][1]} {line}"
        else:
            found.append((number, line))
            margin = inf if line.startswith("[") else indent
    return found


def seconds(text: str) -> float:
    if not re.fullmatch(_SPAN, text, re.ASCII):
        raise Refused(f"'{text[:40]}' is not minutes and seconds. Write it like 2:30.")
    total = sum(int(part) * 60**power for power, part in enumerate(reversed(text.split(":"))))
    if total > LONGEST_S:
        raise Refused(f"{text} is more than 24 hours, which is the limit.")
    return float(total)


def _trigger(line: str) -> Trigger:
    text = line.removeprefix("[").removesuffix("]").strip().casefold()
    match = _TRIGGER.fullmatch(text)
    if not match or not line.endswith("]"):
        raise Refused(
            "write a trigger as [at 2:30], [10:00 before], [0:45 after NAME], "
            "[0:45 after CALL arrived] or [on key]."
        )
    if match["before"]:
        return Trigger(-seconds(match["before"]), text=text)
    delay_s = seconds(match["at"] or match["delay"] or "0:00")
    return Trigger(delay_s, match["subject"] or "", match["moment"] or "", bool(match["key"]), text)


def _take(scenario: Scenario, number: int, line: str) -> None:
    if line.startswith("["):
        scenario.injects.append(Inject(Trigger(), number))  # a bad trigger still opens an inject
        scenario.injects[-1].trigger = _trigger(line)
        return
    key, colon, value = (part.strip() for part in line.partition(":"))
    key, keys = key.casefold(), INJECT_KEYS if scenario.injects else HEADING_KEYS
    if not colon:
        raise Refused("write a key, a colon and its text. Indent a line to continue the last.")
    if key not in keys:
        hint = did_you_mean(key, keys)
        if key in (*HEADING_KEYS, *INJECT_KEYS):
            hint = f" It goes {'above the first' if scenario.injects else 'under a'} [trigger]."
        raise Refused(f"'{key[:40]}' is not a key here.{hint}")
    if not value:
        raise Refused(f"`{key}:` has nothing after it.")
    if scenario.injects:
        _of_inject(scenario.injects[-1], number, key, value)
    else:
        _of_heading(scenario, number, key, value)


def _of_heading(scenario: Scenario, number: int, key: str, value: str) -> None:
    if key in scenario.lines and key != "brief":
        raise Refused(f"`{key}:` is already on line {scenario.lines[key]}.")
    scenario.lines[key] = number
    if key == "brief":
        scenario.brief.append(value)
    elif key == "overlays":
        scenario.overlays = tuple(value.replace(",", " ").split())
    elif key == "start":
        day, scenario.start = read_stamp(value)
        scenario.day = day or scenario.day
    elif key == "date":
        scenario.day = _day(value)
    elif key == "length":
        scenario.length_s = seconds(value)
        if scenario.length_s < 180:
            raise Refused(f"{value} is under three minutes. For 90 minutes, write 90:00.")
    else:
        setattr(scenario, key, value)


def _day(value: str) -> date:
    try:
        day, _ = read_stamp(f"{value} 12:00")
    except Refused:
        day = None
    if day is None:
        raise Refused(f"'{value[:40]}' is not a date. Write it like 2026-06-10.")
    return day


def _of_inject(inject: Inject, number: int, key: str, value: str) -> None:
    if key in ACTIONS:
        inject.actions.append(Action(key, value, number))
    elif key in ("expect", "never"):
        inject.expectations.append(Expectation(value, number, forbidden=key == "never"))
    elif key in PACES:
        held = key == "stay" and value.casefold() == "held"
        inject.pace_s[key] = HELD if held else seconds(value)
    elif key == "trainer":
        inject.hint = f"{inject.hint} {value}".strip()
    elif key in OF_AN_EXPECTATION:
        if not inject.expectations:
            raise Refused(f"`{key}:` belongs under an `expect:` or a `never:` line.")
        _of_expectation(inject.expectations[-1], key, value)
    elif getattr(inject, key):
        raise Refused(f"an inject has one `{key}:`. Is a [trigger] missing above?")
    elif not _NAME.fullmatch(value.casefold()):
        raise Refused(f"a {key} is one word of letters, digits and hyphens, such as house-fire.")
    else:
        setattr(inject, key, value.casefold())


def _of_expectation(expectation: Expectation, key: str, value: str) -> None:
    if key == "within":
        expectation.within_s = seconds(value)
    elif key == "source":
        expectation.source = value
    elif value.casefold() in ("yes", "no"):
        expectation.safety = value.casefold() == "yes"
    else:
        raise Refused("`safety:` is yes or no.")
