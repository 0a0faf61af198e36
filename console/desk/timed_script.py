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
_LINE = re.compile(r"((?:\d{4}-\d\d-\d\d[T\s]+)?\d{1,2}:\d\d(?::\d\d)?)\s+(\S.*)", re.ASCII | re.S)


@dataclass(slots=True)
class VirtualClock:
    """A clock that moves only when it is told to."""

    now: float = 0

    def __call__(self) -> float:
        return self.now


@dataclass(frozen=True, slots=True)
class Line:
    at: float
    command: str


def read_text(path: Path, limit_bytes: int = MAX_SCRIPT_BYTES) -> str:
    """A text file as an editor saved it."""
    try:
        with path.open("rb") as file:
            data = file.read(limit_bytes + 1)
    except OSError as error:
        raise FileProblems([f"{path}: {error.strerror}."]) from error
    if len(data) > limit_bytes:
        raise FileProblems([f"{path}: the limit is {limit_bytes // 1_000_000} MB."])
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def read_script(text: str, name: str, zone: tzinfo, today: date) -> list[Line]:
    """Every line with its instant, or every problem, before anything is played."""
    lines: list[Line] = []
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
        raise FileProblems(problems[:50])
    return lines


def _timed(raw: str, earlier: list[Line], zone: tzinfo, today: date) -> Line:
    match = _LINE.fullmatch(raw)
    if not match:
        raise Refused("write a time and then a command, such as `10:08 resp E50-1`.")
    stamp = " ".join(match[1].split())
    day, at = times.read_stamp(stamp)
    if not earlier:
        noon = times.on_day(today, time(12), zone)
        first = times.occurrences(day or today, at, zone)
        return Line(first[0] if first else times.following(stamp, noon, zone), match[2])
    instant = times.following(stamp, earlier[-1].at, zone)
    if instant < earlier[-1].at:
        raise Refused(f"{stamp} is earlier than the line before it.")
    if instant - earlier[0].at > MAX_SCRIPT_DAYS * 86400:
        raise Refused(f"a script can span {MAX_SCRIPT_DAYS} days. Check the year of {stamp}.")
    return Line(instant, match[2])


def play(desk: Desk, clock: VirtualClock, lines: list[Line], actor: Actor) -> Iterator[Result]:
    for line in lines:
        clock.now = line.at
        result = desk.submit(line.command, actor)
        actor = result.signed_in or actor
        yield result
