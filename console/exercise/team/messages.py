"""What a guest asks of the host, and what the host answers. Each is one line of JSON."""

from dataclasses import dataclass, field

from console.desk.director import Control, Heard
from console.desk.result import Result
from console.exercise.moves import ExerciseMove
from console.exercise.saved_run import SavedRun
from console.exercise.seats import Seat
from console.log.store import Row


@dataclass(slots=True, kw_only=True)
class SeatRequest:
    """Asks for what is new, and may give one control or one command."""

    code: str
    seat: Seat
    is_joining: bool = False
    is_leaving: bool = False
    voice_warning: str = ""  # why the guest is showing text that should be hidden
    # How far the guest has followed.
    generation: int = -1
    rows_seen: int = 0
    heard_seen: int = 0
    announcements_seen: int = 0
    # What it gives.
    control: str = ""
    move: ExerciseMove | None = None
    ask_first: bool = False
    needs_latest_log: bool = False  # the move is left undone if the log has grown


@dataclass(slots=True, kw_only=True)
class SeatUpdate:
    """All that is new to a guest. After a rewind the `generation` changes, and all is new."""

    refusal: str = ""  # why the guest has no seat; nothing else is then filled in
    seat: Seat | None = None  # given on joining
    run: SavedRun | None = None  # given on joining, to say which center it is played on
    generation: int = 0
    now: float = 0
    banner: str = ""
    controls: list[Control] = field(default_factory=list)
    present: list[Seat] = field(default_factory=list)
    hides_text: bool = False
    rows: list[Row] = field(default_factory=list)
    heard: list[Heard] = field(default_factory=list)
    announcements: int = 0
    announcement: Result | None = None
    result: Result | None = None  # of the control or the move, unless that was left undone
