"""Messages to crews and to other desks, and lines for the shift log. Their words stay as typed."""

import re

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.language.lexicon import name_at
from console.language.mayday import has_mayday
from console.language.words import after_words, first_words, quoted
from console.model import events as ev
from console.model.shift_events import (
    EVERY_POSITION,
    CrewMessageLogged,
    DeskMessageSent,
    DeskMessagesRead,
    ShiftNoted,
)
from console.model.state import STANDING
from console.procedures.desk_messages import free_slot, messages_from, unread_messages
from console.text import squeeze

_ALL_DESKS = {"all": "all", "all desks": "all"}
_ALL_ON_A_CALL = re.compile(r"all (?:units|crews|companies|stations)\b", re.I)
# A position that no console has used yet is named in a way that cannot be a slip.
_NEW_POSITION = re.compile(r"(?:(?P<desk>desk ?\d+)[,:]?|(?P<named>\w[\w-]*(?: \w+)?):) +", re.I)


@handles("tell")
def tell(context: CommandContext, command: Command) -> None:
    """Leave a message for another desk, or log one that is to be said to a unit or a call."""
    _warn_of_mayday(context, command.text)
    if command.units:
        _tell_unit(context, command.units[0], command.text)
    elif command.incident is not None or command.word:
        _tell_call(context, command)
    else:
        _tell_desk(context, command.text)


def _tell_unit(context: CommandContext, unit: str, text: str) -> None:
    record = context.board.record_of(unit)
    message = CrewMessageLogged((unit,), context.board.name_of(unit), text)
    context.emit(record or STANDING, message, unit)
    if messages_from(context.board.state, unit):  # so it has a page open, or lately had
        context.warn(f"On the crew page of {message.addressee}. If it cannot wait, use the radio.")
        return
    _say_still_owed(context, message, f"on {record.label}" if record else "in its history")


def _tell_call(context: CommandContext, command: Command) -> None:
    record = context.incident(command)
    if not record.units:
        raise Refused(f"{record.label} has no units to tell. For a comment, use `note`.")
    if command.word:
        units = (record.commander,) if record.commander else tuple(record.units)
        message = CrewMessageLogged(units, record.command or command.word, command.text)
    else:
        addressee = f"all units at {record.location}"
        message = CrewMessageLogged(tuple(record.units), addressee, command.text)
    context.emit(record, message)
    _say_still_owed(context, message, f"on {record.label}")


def _say_still_owed(context: CommandContext, message: CrewMessageLogged, where: str) -> None:
    context.warn(f"NOT SENT: say it on the radio to {message.addressee}. It is logged {where}.")
    hail = message.addressee[:1].upper() + message.addressee[1:]
    context.read_aloud = f"{hail}: {message.text}"


def _tell_desk(context: CommandContext, words: str) -> None:
    known = _known_positions(context)
    position, text = _position_at(words, known, _positions_by_operator(context))
    if not text:
        raise Refused("Add the message, after whom it is for.")
    if position != EVERY_POSITION and squeeze(position) == squeeze(context.actor.position):
        raise Refused(f"This is {position}. For the relief, use `log`.")
    slot = free_slot(context.board.state, context.now)
    context.emit(STANDING, DeskMessageSent(slot, position, text))
    recipient = position or "every other desk"
    if position != EVERY_POSITION and position not in known:
        context.warn(f"No console has used the name {position} yet.")
    context.say(f"For {recipient}, unread until it is read there: {text}")


def _known_positions(context: CommandContext) -> list[str]:
    state = context.board.state
    names = [presence.position for presence in context.replica.store.positions()]
    names += [entry.position for entry, _ in state.all_latest(ev.SignedIn)]
    names += [entry.position for entry, _ in state.all_latest(DeskMessageSent) if not entry.unit]
    names += [record.owner for record in state.records.values()]
    return sorted({context.actor.position, *names} - {""})


def _positions_by_operator(context: CommandContext) -> dict[str, str]:
    """Return the position of each operator who is at exactly one."""
    sign_ins = context.board.state.all_latest(ev.SignedIn)
    latest = {entry.position: (entry.entered, entry.operator) for entry, _ in sign_ins}
    for presence in context.replica.store.positions():
        if presence.position not in latest or presence.seen > latest[presence.position][0]:
            latest[presence.position] = (presence.seen, presence.operator)
    operators = [operator for _, operator in latest.values()]
    return {
        operator: position
        for position, (_, operator) in latest.items()
        if operator and operators.count(operator) == 1
    }


def _position_at(words: str, known: list[str], by_operator: dict[str, str]) -> tuple[str, str]:
    """Return the position that some words start with, and the rest of them."""
    if _ALL_ON_A_CALL.match(words):
        raise Refused("For the units on a call, type `tell #N`. `tell all` is for the desks.")
    first = first_words(words)
    if found := name_at(first, _ALL_DESKS):
        return EVERY_POSITION, after_words(words, found[1])
    found = name_at(first, {position: position for position in known})
    found = found or name_at(first, by_operator)
    unlisted = _NEW_POSITION.match(words)
    if unlisted and (found is None or _is_longer_desk_name(unlisted, found[1])):
        return unlisted["desk"] or unlisted["named"], words[unlisted.end() :]
    if found:
        return found[0], after_words(words, found[1])
    positions = ", ".join(known)
    raise Refused(
        f"{quoted(first[0])} is not a unit, a call or a position. The positions are {positions}, "
        "or `all`. For one that is not open yet, put a colon after its name."
    )


def _is_longer_desk_name(unlisted: re.Match[str], known_words: int) -> bool:
    """Return whether the words name `desk 2`, and not the position that is called `desk`."""
    name = unlisted["desk"] or ""
    return len(name.split()) > known_words


@handles("read")
def read_messages(context: CommandContext, command: Command) -> None:
    """Show this position's unread messages, as far as any ID given, and mark them read."""
    unread = unread_messages(context.board.state, context.actor.position)
    if command.number is not None:
        unread = [message for message in unread if message.id <= command.number]
    if not unread:
        context.say("No message is unread here.")
        return
    context.emit(STANDING, DeskMessagesRead(through=unread[-1].id))
    for message in unread:
        context.say(f"[{context.board.local(message.at):%H:%M}, {message.author}] {message.text}")


@handles("log")
def add_to_shift_log(context: CommandContext, command: Command) -> None:
    """Add a line that belongs to no call."""
    context.emit(STANDING, ShiftNoted(command.text))
    _warn_of_mayday(context, command.text)
    context.say(f"In the shift log, and on no call: {command.text}")


def _warn_of_mayday(context: CommandContext, text: str) -> None:
    if has_mayday(text):
        context.warn("NO MAYDAY WAS RAISED: `mayday` raises one.")
