"""A run as a file: enough to resume it, print its debrief again, or compare it with others.

The file is JSON, and every value in it is read by its field's name. A field that the file lacks
takes its default, and one that this version does not know is passed over. So any stored class,
a move's `Command` included, can gain a field that has a default.
"""

from dataclasses import dataclass, field
from pathlib import Path

from pydantic import ConfigDict, TypeAdapter, ValidationError, with_config

from console.desk.director import Heard
from console.desk.timed_script import read_text
from console.errors import FileProblems
from console.exercise.moves import ExerciseMove
from console.exercise.safe_writing import write_whole
from console.exercise.score_sheet import ScoreSheet

FORMAT = 1
MAX_BYTES = 50_000_000
_FORMAT_KEY = "toneout_exercise"
_FORMAT_KEY_WITHIN = 100  # characters from the start of the file


@dataclass(slots=True)
class RewoundAttempt:
    """A stretch that was rewound. It is kept, and not scored."""

    began: float
    ended: float
    moves: list[ExerciseMove]
    sheet: ScoreSheet


@dataclass(slots=True)
class TrainerAside:
    """A trainer's private note."""

    at: float
    text: str


@with_config(ConfigDict(extra="ignore"))  # this holds for the classes inside it too
@dataclass(slots=True, kw_only=True)
class SavedRun:
    """All that is kept of one trainee's go at one scenario."""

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
    test: bool  # whether prompts, timers and the coach were hidden
    held_on: str  # the real date
    start: float
    at: float  # how far it has come
    finished: bool = False
    moves: list[ExerciseMove] = field(default_factory=list)
    heard: list[Heard] = field(default_factory=list)
    sheet: ScoreSheet = field(default_factory=ScoreSheet)
    attempts: list[RewoundAttempt] = field(default_factory=list)
    asides: list[TrainerAside] = field(default_factory=list)


@dataclass(slots=True)
class _RunFormat:
    """The one field that every format has. It is read first, as the rest may be beyond us."""

    toneout_exercise: int = FORMAT


_RUN_JSON = TypeAdapter(SavedRun)
_FORMAT_JSON = TypeAdapter(_RunFormat)


def save_run(run: SavedRun, path: Path) -> None:
    """Write a run to a file, in the place of whatever the file held."""
    write_whole(path, _RUN_JSON.dump_json(run))


def load_run(path: Path) -> SavedRun:
    """Return the run in a file. Raises `FileProblems` if it holds none that can be read."""
    text = read_text(path, MAX_BYTES)
    try:
        if _FORMAT_JSON.validate_json(text).toneout_exercise > FORMAT:
            raise FileProblems([f"{path} was saved by a newer Toneout. Upgrade this one."])
        return _RUN_JSON.validate_json(text)
    except ValidationError:
        was_a_run = _FORMAT_KEY in text[:_FORMAT_KEY_WITHIN]
        problem = "is a damaged run." if was_a_run else "is not a saved run."
        cure = "`toneout exercise SCENARIO --save FILE` writes one."
        raise FileProblems([f"{path} {problem} {cure}"]) from None
