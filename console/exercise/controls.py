"""An exercise's controls, and which of them a person may use."""

from dataclasses import replace

from console.desk.director import Control
from console.exercise.hearing.say_again import as_again
from console.exercise.playback import PACE_CONTROLS
from console.exercise.saved_run import SavedRun
from console.exercise.seats import Seat, SeatRole

CONTROLS = (
    *PACE_CONTROLS,
    Control("ask", "Question a caller: `ask where are you`; or call a crew: `ask #1`"),
    Control("again", "Repeat the last message, or `again E50-1`, `again phone`, `again 2`"),
    Control("say again", "The same as `again`"),
    Control("trainer", "The trainer's view: what is coming, expected and late", "f12"),
    Control("rewind", "Go back 2:00, or `rewind 5:00`, and try again"),
    Control("restart", "Go back to the start"),
    Control("inject", "Play one by name; `inject hold`, `skip` or `slow`; `inject radio TEXT`"),
    Control("captions", "Hide or show the text of what is spoken"),
    Control("aside", "A trainer's private note: `aside TEXT`"),
    Control("save", "Say where the run is kept, or `save FILE` for a copy"),
    Control("brief", "The scenario's opening page"),
    Control("debrief", "Pause, and show the score and the misses so far"),
)
_FOR_ANYONE = ("heard", "brief")
_IN_A_TEST = (*_FOR_ANYONE, "pause", "speed", "ask", "again", "say again")


def control_word(line: str) -> str:
    """Return the control that a line starts with, or nothing if the line is the desk's."""
    word = as_again(line).strip().partition(" ")[0].casefold()
    return word if any(control.command == word for control in CONTROLS) else ""


def why_locked(word: str, seat: Seat, run: SavedRun) -> str:
    """Return why a seat may not use a control, or nothing if it may."""
    if word in _FOR_ANYONE or (word == "debrief" and run.finished):
        return ""
    if seat.role is SeatRole.WATCHER:
        return "You are watching. `toneout trainer view` steers an exercise."
    if word == "captions" and run.text_hidden:
        return "The trainer has hidden the text. `again` repeats a message."
    if not run.test or word in _IN_A_TEST:
        return ""
    if word == "jump":
        return "A test has no jumps. `speed 5` passes the time."
    return f"`{word}` is locked in a test. The trainer has it, in `toneout trainer view`."


def controls_for(seat: Seat, run: SavedRun) -> list[Control]:
    """Return the controls as a seat has them. The help of a locked one says why it is."""
    listed = []
    for control in CONTROLS:
        reason = why_locked(control.command, seat, run)
        listed.append(replace(control, help=reason, is_locked=True) if reason else control)
    return listed
