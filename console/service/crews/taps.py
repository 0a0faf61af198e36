"""From a tap to a command: when it was really made, and whether it still fits."""

from console.commands.crew_undo import STATUS_WORDS
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.actor import Actor
from console.model.shift_events import CrewNamed, UnitLocated
from console.model.statuses import UnitStatus
from console.procedures.board import Board
from console.service.crews.requests import Tap
from console.service.crews.steps import AT_PATIENT, stage_of, steps_of

PROMPT_S = 2  # a tap that is no older than this counts as made now
OLDEST_S = 24 * 3600  # an older one changes no status

EMERGENCY_VERBS = ("button", "mayday")
# The reports that add a time to a call, and so are still worth having after a later one.
_STAGE_REPORTED = {
    "resp": UnitStatus.RESPONDING,
    "staged": UnitStatus.STAGED,
    "onscene": UnitStatus.ON_SCENE,
    "atpatient": AT_PATIENT,
    "trans": UnitStatus.TRANSPORTING,
    "athosp": UnitStatus.AT_HOSPITAL,
}
TAP_WORDS = STATUS_WORDS | {
    "returning": "returning",
    "quarters": "in quarters",
    "ok": "OK",
    "crew": "shift change",
    "chat": "message",
    "button": "emergency",
    "mayday": "Mayday",
}
_NEED_TEXT = ("trans", "crew", "chat")
_MAY_HAVE_TEXT = (*_NEED_TEXT, "oos", "mayday")


def command_of(tap: Tap, actor: Actor, board: Board, now: float) -> Command:
    """Return what a tap asks for, at its true time. Its line is only for the log to show."""
    if tap.verb not in TAP_WORDS:
        raise Refused(f"`{tap.verb}` is not a button. Send it as a command.")
    if tap.verb in _NEED_TEXT and not tap.text:
        raise Refused(f"`{tap.verb}` needs its text.")
    if tap.text and tap.verb not in (*_MAY_HAVE_TEXT, *EMERGENCY_VERBS):
        raise Refused(f"`{tap.verb}` takes no text.")
    command = Command(tap.verb, units=(tap.unit,), text=tap.text, anyway=True)
    command.at = _true_time(tap, actor, board, now)
    if tap.verb in _STAGE_REPORTED:
        command.incident = tap.incident
    if tap.verb == "resp" and tap.staffing:
        command.staffing = (tap.staffing, 0)
    with_crew = f"with {tap.staffing}" if command.staffing else ""
    command.line = " ".join(filter(None, [tap.verb, tap.unit, with_crew, tap.text]))
    if tap.verb == "button":
        command.units = ()
        command.text = tap.unit
    return command


def undo_of(tap: Tap) -> Command:
    """Return the command for a tap that takes back a status, whose verb is the tap's text."""
    if tap.text not in STATUS_WORDS:
        raise Refused(f"`undo` needs one of these as its text: {', '.join(STATUS_WORDS)}.")
    return Command("undo", f"undo {tap.text} {tap.unit}", units=(tap.unit,), word=tap.text)


def _true_time(tap: Tap, actor: Actor, board: Board, now: float) -> float | None:
    """Return when a tap was made, by the center's clock, or nothing if that was just now.

    The phone gives only the tap's age, so what its clock reads has no say. If that clock is set
    while a tap waits, the tap still follows what the phone had last heard, and its last tap.
    """
    floors = [tap.not_before, _last_report_by(actor, board, tap.unit), now - 2 * OLDEST_S]
    at = max(now - tap.age_s, *floors)
    return round(at, 3) if now - at > PROMPT_S else None


def _last_report_by(actor: Actor, board: Board, unit: str) -> float:
    entries = [
        entry
        for kind in (ev.UnitSet, UnitLocated, CrewNamed)
        for entry, _ in board.state.history(kind, unit)
    ]
    if assignment := board.assignment_of(unit):
        entries += assignment.reports
    return max((entry.at for entry in entries if entry.position == actor.position), default=0)


def still_fits(tap: Tap, board: Board, at: float, now: float) -> bool:
    """Return whether a tap made at that time can be entered without undoing anything since."""
    if tap.verb in (*EMERGENCY_VERBS, "chat"):
        return True
    if now - at > OLDEST_S:
        return False
    if tap.verb == "crew":
        named = board.state.latest(CrewNamed, tap.unit)
        return named is None or named[0].at <= at
    state = board.status_of(tap.unit)
    is_overtaken = state.incident != tap.incident or at < _last_change(board, tap.unit)
    if is_overtaken:
        return tap.verb in _STAGE_REPORTED and _was_on_its_call(tap, board, at)
    stage = stage_of(board, tap.unit)
    return tap.verb in steps_of(board, tap.unit)[stage] or _STAGE_REPORTED.get(tap.verb) == stage


def is_already_so(tap: Tap, board: Board) -> bool:
    """Return whether a tap that no longer fits asks only for what is now the case anyway."""
    is_free = board.status_of(tap.unit).status is UnitStatus.AVAILABLE
    return is_free and tap.verb in ("avail", "inservice")


def _last_change(board: Board, unit: str) -> float:
    """Return when a unit took its present status."""
    if assignment := board.assignment_of(unit):
        return assignment.since
    posting = board.state.latest(ev.UnitSet, unit)
    return posting[0].at if posting else 0


def _was_on_its_call(tap: Tap, board: Board, at: float) -> bool:
    record = board.state.records.get(tap.incident) if tap.incident else None
    assignment = record.assignment_of(tap.unit) if record else None
    if record is None or record.merged_into or assignment is None or at < assignment.dispatched:
        return False
    return assignment.cleared is None or at < assignment.cleared


def message_about(tap: Tap, board: Board, at: float) -> Command:
    """Return the message that tells the desks of a tap which was not entered.

    The crew may be somewhere, or in some state, that the board does not show.
    """
    said = ": ".join(filter(None, [TAP_WORDS[tap.verb].upper(), tap.text]))
    call = f" for #{tap.incident}" if tap.incident else ""
    text = f"NOT ENTERED, as things had changed: {said}{call}, tapped at {board.clock(at)}."
    return _message(tap.unit, text)


def message_about_undo(tap: Tap) -> Command:
    """Return the message that tells the desks of a wrong status which still stands."""
    status = STATUS_WORDS[tap.text].upper()
    call = f" for #{tap.incident}" if tap.incident else ""
    return _message(tap.unit, f"WRONG TAP, NOT TAKEN BACK: {status}{call}. Check with the crew.")


def _message(unit: str, text: str) -> Command:
    return Command("chat", f"chat {unit} {text}", units=(unit,), text=text)
