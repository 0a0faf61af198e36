"""A run as a file: enough to resume it, print its debrief again, or compare it with others.

The file is JSON, and every value in it is read by its field's name. A field that the file lacks
takes its default, and one that this version does not know is passed over. So any stored class,
a move's `Command` included, can gain a field that has a default.
"""

import json
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from typing import Annotated

from pydantic import ConfigDict, Field, TypeAdapter, ValidationError, with_config

from console.desk.director import Heard
from console.desk.timed_script import read_text
from console.errors import FileProblems
from console.exercise.judgement import USUAL_PASS_MARK, Signature, SignatureState, TrainerReview
from console.exercise.moves import ExerciseMove
from console.exercise.practice.order import ShiftSoFar
from console.exercise.safe_writing import write_whole
from console.exercise.score_sheet import ScoreSheet
from console.exercise.seats import Seat, SeatRole

FORMAT = 2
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


@dataclass(slots=True)
class RunPause:
    """A time when the clock was stopped."""

    at: float
    by: str
    length_s: int = 0  # in real time
    commands: int = 0  # that were entered meanwhile
    left: bool = False  # the console was closed, for who knows how long


@dataclass(slots=True)
class RunObjective:
    """Something that the scenario sets out to test."""

    name: str
    aim: str
    inject_lines: list[int]  # of the injects that test it


@dataclass(slots=True)
class UnaskedQuestion:
    """Something that a caller knew, and was never asked."""

    at: float
    topic: str
    answer: str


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
    held_at: str = ""  # the real time of day
    start: float
    at: float  # how far it has come
    finished: bool = False
    moves: list[ExerciseMove] = field(default_factory=list)
    heard: list[Heard] = field(default_factory=list)
    sheet: ScoreSheet = field(default_factory=ScoreSheet)
    attempts: list[RewoundAttempt] = field(default_factory=list)
    asides: list[TrainerAside] = field(default_factory=list)
    # Since format 2
    team: list[Seat] = field(default_factory=list)  # empty if one trainee worked alone
    text_hidden: bool = False
    text_shown_to: list[Seat] = field(default_factory=list)  # all the same, as their sound failed
    model_played: bool = False  # the model trainee played some or all of it
    pauses: list[RunPause] = field(default_factory=list)
    objectives: list[RunObjective] = field(default_factory=list)
    unasked: list[UnaskedQuestion] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)  # of units, types and so on, by code
    pass_mark: int = USUAL_PASS_MARK
    review: TrainerReview = field(default_factory=TrainerReview)
    signature: Signature | None = None
    shift: ShiftSoFar | None = None  # of a practice shift, whose `text` is only its opening
    # Worked out on reading, and never stored.
    signature_state: Annotated[SignatureState, Field(exclude=True)] = SignatureState.UNSIGNED

    @property
    def trainees(self) -> list[Seat]:
        """The seats of those who are scored."""
        if not self.team:
            return [Seat(SeatRole.SOLO, self.trainee)]
        return [seat for seat in self.team if seat.is_trainee]

    def note_text_shown_to(self, seat: Seat) -> None:
        """Note that a seat could read what was meant only to be heard."""
        if seat.is_trainee and seat not in self.text_shown_to:
            self.text_shown_to.append(seat)


@dataclass(slots=True)
class _RunFormat:
    """The one field that every format has. It is read first, as the rest may be beyond us."""

    toneout_exercise: int = FORMAT


_RUN_JSON = TypeAdapter(SavedRun)
_FORMAT_JSON = TypeAdapter(_RunFormat)


def save_run(run: SavedRun, path: Path) -> None:
    """Write a run to a file, in the place of whatever the file held."""
    run.toneout_exercise = FORMAT
    write_whole(path, _RUN_JSON.dump_json(run))


def seal_of(run: SavedRun) -> str:
    """Return the digest of a signed run, as `save_run` would store it."""
    run.toneout_exercise = FORMAT
    return _seal_of_json(_RUN_JSON.dump_json(run).decode())


def _seal_of_json(text: str) -> str:
    """The digest is of the file's own values, so fields that later releases add leave it alone."""
    stored = json.loads(text)
    stored["signature"] |= {"seal": "", "proof": ""}
    return sha256(json.dumps(stored, sort_keys=True).encode()).hexdigest()


def load_run(path: Path) -> SavedRun:
    """Return the run in a file. Raises `FileProblems` if it holds none that can be read."""
    text = read_text(path, MAX_BYTES)
    try:
        if _FORMAT_JSON.validate_json(text).toneout_exercise > FORMAT:
            raise FileProblems([f"{path} was saved by a newer Toneout. Upgrade this one."])
        run = _RUN_JSON.validate_json(text)
    except ValidationError:
        was_a_run = _FORMAT_KEY in text[:_FORMAT_KEY_WITHIN]
        problem = "is a damaged run." if was_a_run else "is not a saved run."
        cure = "`toneout exercise SCENARIO --save FILE` writes one."
        raise FileProblems([f"{path} {problem} {cure}"]) from None
    if run.signature is None:
        run.signature_state = SignatureState.UNSIGNED
    elif run.signature.seal == _seal_of_json(text):
        run.signature_state = SignatureState.SEAL_MATCHES
    else:
        run.signature_state = SignatureState.CHANGED
    return run
