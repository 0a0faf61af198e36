"""A run as a file: enough to resume it, print its debrief again, or compare it with others."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from console.desk.director import Heard
from console.desk.timed_script import read_text
from console.errors import FileProblems
from console.exercise.scoring import Sheet
from console.exercise.simulation import Move

FORMAT = 1
MAX_BYTES = 50_000_000


@dataclass(slots=True)
class Attempt:
    """A stretch that was rewound. It is kept, and not scored."""

    began: float
    ended: float
    moves: list[Move]
    sheet: Sheet


@dataclass(slots=True)
class Aside:
    at: float
    text: str


@dataclass(slots=True, kw_only=True)
class Run:
    toneout_exercise: int = FORMAT
    scenario: str
    title: str
    version: str
    text: str  # the scenario's file, so that editing it never breaks a saved run
    center: str  # a sample's name, or a folder's full path
    center_name: str
    profile: str = ""  # if it is not the center's own
    procedures: str
    timezone: str
    seed: int
    trainee: str
    test: bool
    held_on: str  # the real date
    start: float
    at: float  # how far it has come
    finished: bool = False
    moves: list[Move] = field(default_factory=list)
    heard: list[Heard] = field(default_factory=list)
    sheet: Sheet = field(default_factory=Sheet)
    attempts: list[Attempt] = field(default_factory=list)
    asides: list[Aside] = field(default_factory=list)


_RUN = TypeAdapter(Run)


def write_whole(path: Path, data: bytes, *, durable: bool = True) -> None:
    """Replace a file in one step, so that a reader or a crash never meets half of it."""
    if path.exists() and not path.is_file():
        raise OSError(0, "It is not an ordinary file", str(path))
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            if durable:
                os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(path)) from None


def refuse_to_overwrite(path: Path) -> None:
    """A slip of the finger must not replace a database, a scenario or another trainee's run."""
    if path.exists():
        raise FileProblems([f"{path} exists already. Name a new file."])


def save_run(run: Run, path: Path) -> None:
    write_whole(path, _RUN.dump_json(run, exclude_defaults=False))


def load_run(path: Path) -> Run:
    text = read_text(path, MAX_BYTES)
    cure = "`toneout exercise SCENARIO --save FILE` writes one."
    try:
        run = _RUN.validate_json(text)
    except ValidationError:
        what = "is a damaged run." if "toneout_exercise" in text[:100] else "is not a saved run."
        raise FileProblems([f"{path} {what} {cure}"]) from None
    if run.toneout_exercise > FORMAT:
        raise FileProblems([f"{path} was saved by a newer Toneout. Upgrade this one."])
    return run
