"""The center as a whole: modes, notices, and who sits where."""

from console.commands.turn import Turn, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.text import counted


@handles("mode")
def mode(turn: Turn, command: Command) -> None:
    state, modes = turn.board.state, turn.board.profile.modes
    was, log = state.mode, state.mode_record
    if command.word == was:
        raise Refused(f"The center is already in {was} mode.")
    if command.word == "normal":
        turn.emit(0, ev.ModeSet("normal"))
        if log:
            turn.mark(log, "mode-lifted", was)
        turn.say(f"{modes[was].label if was in modes else was} is lifted.")
    else:
        if log:
            turn.mark(log, "mode-declared", was, on=False)
        log = turn.desk_record(modes[command.word].label)
        turn.emit(0, ev.ModeSet(command.word, log.id))
        turn.mark(log, "mode-declared", command.word)
        turn.say(f"{log.title} is in effect.")
    if log:
        authority = command.text or turn.operator or "the dispatcher"
        turn.emit(log, ev.Noted(f"{turn.said[-1]} Authorised by {authority}."))


@handles("activate")
def activate(turn: Turn, command: Command) -> None:
    log = turn.board.state.mode_record
    if log is None:
        raise Refused("Stations are activated only under an overload mode.")
    station = command.word or turn.incident(command).first_due
    turn.mark(log, "activated", station)
    turn.say(f"Station {station} is activated.")


@handles("notice")
def notice(turn: Turn, command: Command) -> None:
    for_s = (command.number or 0) * 60
    if not 0 < for_s <= 90 * 24 * 3600:
        raise Refused("A notice can last from a minute to 90 days.")
    standing = {posted.key for _, posted in turn.board.state.notices(turn.now)}
    key = next(n for n in range(1, len(standing) + 2) if n not in standing)
    turn.emit(0, ev.NoticePosted(key, command.text, for_s))
    turn.say(f"Notice {key}, until {turn.board.local(turn.at + for_s):%a %H:%M}: {command.text}")


@handles("unnotice")
def unnotice(turn: Turn, command: Command) -> None:
    for _, posted in turn.board.state.notices(turn.now):
        if posted.key == command.number:
            turn.emit(0, ev.NoticePosted(posted.key, posted.text, 0))
            turn.say(f"Notice {posted.key} is down.")
            return
    raise Refused("There is no such notice. `handover` lists them.")


@handles("signin")
def sign_in(turn: Turn, command: Command) -> None:
    if not command.word.isalnum() or len(command.word) > 8:
        raise Refused("Initials are up to 8 letters and digits.")
    previous, turn.operator = turn.operator, command.word.upper()
    turn.emit(0, ev.SignedIn(previous))
    relieved = f", relieving {previous}" if previous not in ("", turn.operator) else ""
    turn.say(f"{turn.operator} is at {turn.position or 'the desk'}{relieved}.")


@handles("take")
def take(turn: Turn, command: Command) -> None:
    records = turn.board.state.open_incidents() if command.word else [turn.incident(command)]
    for record in records:
        turn.emit(record, ev.OwnerSet(turn.position))
    taken = counted(len(records), "incident") if command.word else records[0].label
    turn.say(f"{turn.position or 'This position'} now owns {taken}.")
