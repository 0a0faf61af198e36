"""An exercise's `--transcript` and `--play`: a trainee's commands as a timed script."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import ToneoutError
from console.text import clean

if TYPE_CHECKING:
    from console.desk.timed_script import TimedLine
    from console.exercise.director import Exercise

_EMPTY_OR_TIMED = re.compile(rb"\Z|\d\d:\d\d:\d\d ")

PlayOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Play this timed script as the trainee, unseen.")
]
TranscriptOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write what was typed, as a timed script.")
]


def check_script_options(
    play: Path | None, transcript: Path | None, *, has_other_trainee: bool
) -> None:
    """Find out before the exercise, and not after it, that these options cannot be met."""
    from console.exercise.safe_writing import refuse_to_overwrite

    if play and has_other_trainee:
        raise typer.BadParameter(
            "--play is the trainee, so it takes no --auto, --watch or --resume."
        )
    if transcript is None:
        return
    if not _is_empty_or_a_script(transcript) or (play and play.resolve() == transcript.resolve()):
        refuse_to_overwrite(transcript)
    if not transcript.absolute().parent.is_dir():
        raise ToneoutError(f"{transcript.parent} is not a folder. Make it, or name another.")


def _is_empty_or_a_script(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return bool(_EMPTY_OR_TIMED.match(file.read(len("00:00:00 "))))


def read_lines(director: "Exercise", script: Path | None) -> "list[TimedLine]":
    """Return the lines of a script, or none if no script is named."""
    from console.exercise.transcript import read_transcript

    return read_transcript(script, director.staged) if script else []


def play_lines(director: "Exercise", lines: "Sequence[TimedLine]") -> None:
    """Enter lines as the trainee, and name on standard error each that had no effect."""
    from console.exercise.transcript import play_transcript

    for unplayed in play_transcript(director, lines):
        at = director.desk.board.clock(unplayed.line.at)
        print(clean(f"{at} {unplayed.line.command}: {unplayed.reason}"), file=sys.stderr)


def write_transcript(director: "Exercise", path: Path | None) -> None:
    """Write what the trainee typed, if a file is named for it."""
    from console.exercise.safe_writing import write_whole
    from console.exercise.transcript import transcript_lines, transcript_text

    if path:
        text = transcript_text(transcript_lines(director.simulation.moves), director.staged)
        write_whole(path, text.encode(errors="replace"))
