"""Timed scripts: one command a line, played on a virtual clock."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, time, tzinfo
from pathlib import Path
from unicodedata import normalize

from console.desk.desk import Desk
from console.desk.result import Result
from console.errors import FileProblems, Refused
from console.language import times
from console.model.actor import Actor

MAX_SCRIPT_BYTES = 50_000_000
MAX_SCRIPT_DAYS = 3700
MOST_PROBLEMS = 50
DAY_S = 86_400
MEGABYTE = 1_000_000
NOON = time(12)
_LINE = re.compile(r"((?:\d{4}-\d\d-\d\d[T\s]+)?\d{1,2}:\d\d(?::\d\d)?)\s+(\S.*)", re.ASCII | re.S)


@dataclass(slots=True)
class VirtualClock:
    """A clock that moves only when it is told to."""

    now: float = 0

    def __call__(self) -> float:
        return self.now


@dataclass(frozen=True, slots=True)
class TimedLine:
    """A command, and the instant at which to give it."""

    at: float
    command: str


def read_text(path: Path, limit_bytes: int = MAX_SCRIPT_BYTES) -> str:
    """Return a text file's contents, in whichever encoding an editor saved it."""
    try:
        with path.open("rb") as file:
            data = file.read(limit_bytes + 1)
    except OSError as error:
        raise FileProblems([f"{path}: {error.strerror}."]) from error
    if len(data) > limit_bytes:
        raise FileProblems([f"{path}: the limit is {limit_bytes // MEGABYTE} MB."])
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def read_script(text: str, name: str, zone: tzinfo, today: date) -> list[TimedLine]:
    """Return every line with its instant. Raises `FileProblems` before anything is played."""
    lines: list[TimedLine] = []
    problems = []
    text = normalize("NFC", text).replace("\u00a0", " ")  # as a word processor saves it
    for number, raw in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if not raw.strip() or raw.lstrip().startswith("#"):
            continue
        try:
            lines.append(_timed(raw.strip(), lines, zone, today))
        except Refused as refusal:
            problems.append(f"{name}, line {number}: {refusal}")
    if problems:
        raise FileProblems(problems[:MOST_PROBLEMS])
    return lines


def _timed(raw: str, earlier: list[TimedLine], zone: tzinfo, today: date) -> TimedLine:
    match = _LINE.fullmatch(raw)
    if not match:
        raise Refused("write a time and then a command, such as `10:08 resp E50-1`.")
    stamp = " ".join(match[1].split())
    if not earlier:
        return TimedLine(_first_instant(stamp, zone, today), match[2])
    instant = times.following(stamp, earlier[-1].at, zone)
    if instant < earlier[-1].at:
        raise Refused(f"{stamp} is earlier than the line before it.")
    if instant - earlier[0].at > MAX_SCRIPT_DAYS * DAY_S:
        raise Refused(f"a script can span {MAX_SCRIPT_DAYS} days. Check the year of {stamp}.")
    return TimedLine(instant, match[2])


def _first_instant(stamp: str, zone: tzinfo, today: date) -> float:
    """Return when a script starts: today, unless it says, or tomorrow if today skips that time."""
    day, at = times.read_stamp(stamp)
    if occurrences := times.occurrences(day or today, at, zone):
        return occurrences[0]
    return times.following(stamp, times.on_day(today, NOON, zone), zone)


def play(desk: Desk, clock: VirtualClock, lines: list[TimedLine], actor: Actor) -> Iterator[Result]:
    """Give each line to the desk at its time, and yield its result."""
    for line in lines:
        clock.now = line.at
        result = desk.submit(line.command, actor)
        actor = result.signed_in or actor
        yield result
