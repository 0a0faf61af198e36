"""Reads a scenario file. Either all of it passes, or every problem is listed with its line."""

import re
from dataclasses import dataclass
from datetime import date
from math import inf
from pathlib import Path

from console.desk.timed_script import read_text
from console.errors import Refused
from console.exercise.judgement import read_pass_mark
from console.exercise.scenario import (
    ASKED,
    HELD,
    WHOLE_FILE,
    Expectation,
    Inject,
    InjectAction,
    InjectActionKind,
    InjectCondition,
    InjectTrigger,
    Scenario,
    ScenarioProblem,
    TripLeg,
    UnitLeg,
    raise_problems,
)
from console.language.times import read_stamp
from console.text import clean, did_you_mean, squeeze

MAX_BYTES = 1_000_000
MAX_INJECTS = 2000
LONGEST_SPAN_S = 24 * 3600
SHORTEST_SCENARIO_S = 180
MOST_QUOTED = 40  # how many characters of a bad value an error repeats

HEADING_KEYS = (
    "title",
    "center",
    "overlays",
    "date",
    "start",
    "length",
    "brief",
    "objective",
    "pass",
)
_REPEATED_KEYS = ("brief", "objective")
_REQUIRED_KEYS = ("title", "center")
_ACTION_KEYS = tuple(kind.value for kind in InjectActionKind)
_LEG_KEYS = tuple(leg.value for leg in TripLeg)
EXPECTATION_KEYS = ("within", "source", "safety", "facts", "also")
INJECT_KEYS = (
    "name",
    "call",
    "trainer",
    "expect",
    "never",
    "may",
    "objective",
    "if",
    "unless",
    *_ACTION_KEYS,
    *_LEG_KEYS,
    *EXPECTATION_KEYS,
)
_ALL_KEYS = HEADING_KEYS + INJECT_KEYS
# Each is read as its plain key. It marks words that are true only under the story's own procedures.
LOCAL_KEYS = {f"local {key}": key for key in ("brief", "objective", "coach", "trainer")}

_SPAN = r"\d{1,4}(?::[0-5]\d){1,2}"
_TRIGGER = re.compile(
    rf"at (?P<at>{_SPAN})|(?P<before>{_SPAN}) before|(?P<key>on key)"
    rf"|(?P<delay>{_SPAN}) after (?P<subject>\S+)(?: (?P<moment>\S+))?",
    re.ASCII,
)
_NAME = re.compile(r"[a-z][a-z0-9-]*")
_LINE_END = re.compile(r"\r\n|\r|\n")
# What a word processor puts in the place of plain characters.
_PLAIN_CHARACTERS = str.maketrans(
    {
        "\u00a0": " ",
        "\ufeff": "",
        "\u200b": "",
        "\u2018": "'",
        "\u2019": "'",
        "\u201c": '"',
        "\u201d": '"',
        "\u2011": "-",
        "\uff1a": ":",
    }
)


@dataclass(slots=True)
class ScenarioLine:
    """A line of the file, joined with the lines that continue it."""

    number: int
    text: str


def read_scenario(path: Path) -> Scenario:
    """Return the scenario in a file, named after it. Raises `FileProblems`."""
    return parse_scenario(read_text(path, MAX_BYTES), path.stem, str(path))


def parse_scenario(text: str, name: str, origin: str) -> Scenario:
    """Return the scenario in a text. Raises `FileProblems`, which name the file as `origin`."""
    scenario = Scenario(name=clean(name), text=text)
    problems = []
    for line in joined_lines(text):
        try:
            _read_line(scenario, line)
        except Refused as refusal:
            problems.append(ScenarioProblem(line.number, str(refusal)))
    problems += _problems_of_the_whole(scenario)
    raise_problems(origin, problems)
    _name_injects_after_calls(scenario.injects)
    return scenario


def read_span(text: str) -> float:
    """Return the seconds in `2:30` or `1:02:30`, or refuse the text."""
    if not re.fullmatch(_SPAN, text, re.ASCII):
        raise Refused(f"'{text[:MOST_QUOTED]}' is not minutes and seconds. Write it like 2:30.")
    total_s = 0
    for part in text.split(":"):
        total_s = total_s * 60 + int(part)
    if total_s > LONGEST_SPAN_S:
        raise Refused(f"{text} is more than 24 hours, which is the limit.")
    return float(total_s)


def _problems_of_the_whole(scenario: Scenario) -> list[ScenarioProblem]:
    texts = [
        f"`{key}:` is missing. It goes above the first [trigger]."
        for key in _REQUIRED_KEYS
        if key not in scenario.heading_lines
    ]
    if not 0 < len(scenario.injects) <= MAX_INJECTS:
        cure = "Each starts with a line such as [at 0:30]."
        texts.append(f"a scenario has from 1 to {MAX_INJECTS} injects. {cure}")
    return [ScenarioProblem(WHOLE_FILE, text) for text in texts]


def _name_injects_after_calls(injects: list[Inject]) -> None:
    """Give the inject that first speaks of a call that call's name, unless it has its own."""
    taken = {inject.name for inject in injects}
    for inject in injects:
        if inject.call not in taken and not inject.name:
            inject.name = inject.call
        taken.add(inject.call)


def joined_lines(text: str) -> list[ScenarioLine]:
    """Return the lines without comments. One with no key, indented further, continues the last."""
    lines: list[ScenarioLine] = []
    margin = inf
    raw_lines = _LINE_END.split(text.translate(_PLAIN_CHARACTERS))
    for number, raw in enumerate(raw_lines, start=1):
        words = " ".join(clean(raw).split())
        if not words or words.startswith("#"):
            continue
        indent = len(raw) - len(raw.lstrip())
        is_trigger = words.startswith("[")
        if indent > margin and not _has_key(words) and not is_trigger:
            lines[-1].text += f" {words}"
        else:
            lines.append(ScenarioLine(number, words))
            margin = inf if is_trigger else indent
    return lines


def _has_key(words: str) -> bool:
    """Return whether a line starts with a key. `Caller: Help!` is only more of what is heard."""
    key = _plain_key(words.partition(":")[0])
    return "=" in words if key == InjectActionKind.CALLER else key in _ALL_KEYS


def _plain_key(written: str) -> str:
    key = written.strip().casefold()
    return LOCAL_KEYS.get(key, key)


def _read_line(scenario: Scenario, line: ScenarioLine) -> None:
    if line.text.startswith("["):
        inject = Inject(InjectTrigger(), line.number)
        scenario.injects.append(inject)  # first, so that a bad trigger still opens an inject
        inject.trigger = read_trigger(line.text)
        return
    written_key, colon, value = line.text.partition(":")
    if not colon:
        raise Refused("write a key, a colon and its text. Indent a line to continue the last.")
    key = _plain_key(written_key)
    value = value.strip()
    _check_key(key, in_inject=bool(scenario.injects))
    if not value:
        raise Refused(f"`{key}:` has nothing after it.")
    if scenario.injects:
        _read_inject_key(scenario.injects[-1], line.number, key, value)
    else:
        _read_heading_key(scenario, line.number, key, value)
    if key == "brief" and written_key.strip().casefold() in LOCAL_KEYS:
        scenario.local_brief.append(value)


def _check_key(key: str, *, in_inject: bool) -> None:
    allowed = INJECT_KEYS if in_inject else HEADING_KEYS
    if key in allowed:
        return
    if key in HEADING_KEYS:
        hint = " It goes above the first [trigger]."
    elif key in INJECT_KEYS:
        hint = " It goes under a [trigger]."
    else:
        hint = did_you_mean(key, allowed)
    raise Refused(f"'{key[:MOST_QUOTED]}' is not a key here.{hint}")


def read_trigger(line: str) -> InjectTrigger:
    """Return the trigger in a line such as `[at 2:30]`, or refuse the line."""
    text = line.removeprefix("[").removesuffix("]").strip().casefold()
    match = _TRIGGER.fullmatch(text)
    if not match or not line.endswith("]"):
        raise Refused(
            "write a trigger as [at 2:30], [10:00 before], [0:45 after NAME], "
            "[0:45 after CALL arrived] or [on key]."
        )
    if match["key"]:
        return InjectTrigger(on_key=True, text=text)
    if match["before"]:
        return InjectTrigger(delay_s=-read_span(match["before"]), text=text)
    if match["at"]:
        return InjectTrigger(delay_s=read_span(match["at"]), text=text)
    return InjectTrigger(
        delay_s=read_span(match["delay"]),
        subject=match["subject"],
        moment=match["moment"] or "",
        text=text,
    )


def _read_heading_key(scenario: Scenario, number: int, key: str, value: str) -> None:
    if key in scenario.heading_lines and key not in _REPEATED_KEYS:
        raise Refused(f"`{key}:` is already on line {scenario.heading_lines[key]}.")
    scenario.heading_lines[key] = number
    if key == "title":
        scenario.title = value
    elif key == "center":
        scenario.center = value
    elif key == "brief":
        scenario.brief.append(value)
    elif key == "objective":
        _read_objective(scenario, value)
    elif key == "pass":
        scenario.pass_mark = read_pass_mark(value)
    elif key == "overlays":
        scenario.overlays = tuple(value.replace(",", " ").split())
    else:
        _read_time_key(scenario, key, value)


def _read_time_key(scenario: Scenario, key: str, value: str) -> None:
    if key == "start":
        day, scenario.start = read_stamp(value)
        scenario.day = day or scenario.day
    elif key == "date":
        scenario.day = _read_day(value)
    elif key == "length":
        scenario.length_s = _read_length(value)


def _read_objective(scenario: Scenario, value: str) -> None:
    first_word, _, aim = value.partition(" ")
    name = first_word.casefold().removesuffix(":")
    aim = aim.removeprefix("=").strip()
    if not _NAME.fullmatch(name) or not aim:
        raise Refused("write a one-word name and the aim: `objective: mayday Log it at once.`")
    if name in scenario.objectives:
        raise Refused(f"two objectives are named {name}. Start each with a word of its own.")
    scenario.objectives[name] = aim


def _read_condition(number: int, key: str, value: str) -> InjectCondition:
    subject, _, rest = value.casefold().partition(" ")
    moment, _, topic = rest.partition(" ")
    if not moment or bool(topic) != (moment == ASKED):
        raise Refused(
            f"write `{key}: NAME done`, `NAME missed`, `NAME played`, `NAME asked TOPIC` "
            "or `CALL working`."
        )
    return InjectCondition(subject, moment, topic, is_negated=key == "unless", line=number)


def _read_length(value: str) -> float:
    length_s = read_span(value)
    if length_s < SHORTEST_SCENARIO_S:
        raise Refused(f"{value} is under three minutes. For 90 minutes, write 90:00.")
    return length_s


def _read_day(value: str) -> date:
    try:
        day, _ = read_stamp(f"{value} 12:00")
    except Refused:
        day = None
    if day is None:
        raise Refused(f"'{value[:MOST_QUOTED]}' is not a date. Write it like 2026-06-10.")
    return day


def _read_inject_key(inject: Inject, number: int, key: str, value: str) -> None:
    if key in _ACTION_KEYS:
        inject.actions.append(InjectAction(InjectActionKind(key), value, number))
    elif key in ("expect", "never", "may"):
        expectation = Expectation(value, number, forbidden=key == "never", optional=key == "may")
        inject.expectations.append(expectation)
    elif key in EXPECTATION_KEYS:
        _read_expectation_key(inject, key, value)
    elif key in _LEG_KEYS:
        _read_leg(inject, TripLeg(key), value)
    elif key in ("if", "unless"):
        inject.conditions.append(_read_condition(number, key, value))
    elif key == "objective":
        inject.objectives += tuple(value.casefold().replace(",", " ").split())
    elif key == "trainer":
        inject.hint = f"{inject.hint} {value}".strip()
    elif key == "name":
        inject.name = _read_name(key, value, earlier=inject.name)
    elif key == "call":
        inject.call = _read_name(key, value, earlier=inject.call)


def _read_leg(inject: Inject, leg: TripLeg, value: str) -> None:
    """Read `1:10`, or `1:10 for E50-1`."""
    length, _, unit = value.casefold().partition(" for ")
    is_held = leg is TripLeg.STAY and length == "held"
    inject.leg_lengths_s[UnitLeg(leg, squeeze(unit))] = HELD if is_held else read_span(length)


def _read_name(key: str, value: str, *, earlier: str) -> str:
    if earlier:
        raise Refused(f"an inject has one `{key}:`. Is a [trigger] missing above?")
    name = value.casefold()
    if not _NAME.fullmatch(name):
        raise Refused(f"a {key} is one word of letters, digits and hyphens, such as house-fire.")
    return name


def _read_expectation_key(inject: Inject, key: str, value: str) -> None:
    if not inject.expectations:
        raise Refused(f"`{key}:` belongs under an `expect:` or a `never:` line.")
    expectation = inject.expectations[-1]
    if key == "within":
        expectation.within_s = read_span(value)
    elif key == "source":
        expectation.source = value
    elif key == "facts":
        expectation.facts = f"{expectation.facts}, {value}".removeprefix(", ")
    elif key == "also":
        expectation.fair_types += tuple(value.upper().replace(",", " ").split())
    elif value.casefold() in ("yes", "no"):
        expectation.safety = value.casefold() == "yes"
    else:
        raise Refused("`safety:` is yes or no.")
