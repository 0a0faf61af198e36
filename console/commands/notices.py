"""Notices that every position sees until they expire."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.state import STANDING

_MINUTE_S = 60
_LONGEST_NOTICE_S = 90 * 24 * 60 * _MINUTE_S


@handles("notice")
def post_notice(context: CommandContext, command: Command) -> None:
    """Put up a notice for some minutes, under the lowest number that is free."""
    for_s = (command.number or 0) * _MINUTE_S
    if not 0 < for_s <= _LONGEST_NOTICE_S:
        raise Refused("A notice can last from a minute to 90 days.")
    keys_in_use = {notice.key for _, notice in context.board.state.notices(context.now)}
    key = 1
    while key in keys_in_use:
        key += 1
    context.emit(STANDING, ev.NoticePosted(key, command.text, for_s))
    expires = context.board.local(context.at + for_s)
    context.say(f"Notice {key}, until {expires:%a %H:%M}: {command.text}")


@handles("unnotice")
def take_notice_down(context: CommandContext, command: Command) -> None:
    """End the notice with this number before its time."""
    for _, notice in context.board.state.notices(context.now):
        if notice.key == command.number:
            context.emit(STANDING, ev.NoticePosted(notice.key, notice.text, for_s=0))
            context.say(f"Notice {notice.key} is down.")
            return
    raise Refused("There is no such notice. `handover` lists them.")
