"""The center as a whole: modes, notices, and who sits where."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.text import counted


@handles("mode")
def mode(context: CommandContext, command: Command) -> None:
    state, modes = context.board.state, context.board.profile.modes
    was, log = state.mode, state.mode_record
    if command.word == was:
        raise Refused(f"The center is already in {was} mode.")
    if command.word == "normal":
        context.emit(0, ev.ModeSet("normal"))
        if log:
            context.mark(log, "mode-lifted", was)
        context.say(f"{modes[was].label if was in modes else was} is lifted.")
    else:
        if log:
            context.mark(log, "mode-declared", was, on=False)
        log = context.desk_record(modes[command.word].label)
        context.emit(0, ev.ModeSet(command.word, log.id))
        context.mark(log, "mode-declared", command.word)
        context.say(f"{log.title} is in effect.")
    if log:
        authority = command.text or context.actor.operator or "the dispatcher"
        context.emit(log, ev.Noted(f"{context.said[-1]} Authorised by {authority}."))


@handles("activate")
def activate(context: CommandContext, command: Command) -> None:
    log = context.board.state.mode_record
    if log is None:
        raise Refused("Stations are activated only under an overload mode.")
    station = command.word or context.incident(command).first_due
    context.mark(log, "activated", station)
    context.say(f"Station {station} is activated.")


@handles("notice")
def notice(context: CommandContext, command: Command) -> None:
    for_s = (command.number or 0) * 60
    if not 0 < for_s <= 90 * 24 * 3600:
        raise Refused("A notice can last from a minute to 90 days.")
    standing = {posted.key for _, posted in context.board.state.notices(context.now)}
    key = next(n for n in range(1, len(standing) + 2) if n not in standing)
    context.emit(0, ev.NoticePosted(key, command.text, for_s))
    context.say(
        f"Notice {key}, until {context.board.local(context.at + for_s):%a %H:%M}: {command.text}"
    )


@handles("unnotice")
def unnotice(context: CommandContext, command: Command) -> None:
    for _, posted in context.board.state.notices(context.now):
        if posted.key == command.number:
            context.emit(0, ev.NoticePosted(posted.key, posted.text, 0))
            context.say(f"Notice {posted.key} is down.")
            return
    raise Refused("There is no such notice. `handover` lists them.")


@handles("signin")
def sign_in(context: CommandContext, command: Command) -> None:
    if not command.word.isalnum() or len(command.word) > 8:
        raise Refused("Initials are up to 8 letters and digits.")
    previous, context.actor = context.actor.operator, context.actor.signed_in_as(command.word)
    context.emit(0, ev.SignedIn(previous))
    relieved = f", relieving {previous}" if previous not in ("", context.actor.operator) else ""
    context.say(f"{context.actor.operator} is at {context.actor.position or 'the desk'}{relieved}.")


@handles("take")
def take(context: CommandContext, command: Command) -> None:
    records = context.board.state.open_incidents() if command.word else [context.incident(command)]
    for record in records:
        context.emit(record, ev.OwnerSet(context.actor.position))
    taken = counted(len(records), "incident") if command.word else records[0].label
    context.say(f"{context.actor.position or 'This position'} now owns {taken}.")
