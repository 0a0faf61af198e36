"""Hospitals that ask ambulances to go elsewhere for a while."""

from console.commands.context import CommandContext, handles
from console.commands.scheduling import next_time
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.state import STANDING
from console.model.statuses import UnitStatus
from console.procedures.hospitals import Diversion, diversion_of, diversion_words
from console.text import did_you_mean

_MINUTE_S = 60
_LONGEST_DIVERSION_S = 7 * 24 * 60 * _MINUTE_S


@handles("divert")
def divert(context: CommandContext, command: Command) -> None:
    """Put a hospital on divert for some minutes, or with no length, take it off."""
    hospital = command.word
    if command.number is None and not command.clock_time:
        _end_diversion(context, hospital, command.text)
        return
    _refuse_if_unlisted(context, command)
    for_s = (command.number or 0) * _MINUTE_S
    if command.clock_time:
        for_s = next_time(context, command.clock_time, anyway=command.anyway) - context.at
    if not _MINUTE_S <= for_s <= _LONGEST_DIVERSION_S:
        raise Refused("A diversion can last from a minute to 7 days. `off` ends one.")
    context.emit(STANDING, ev.DiversionSet(hospital, for_s, command.text))
    diversion = Diversion(hospital, context.at + for_s, command.text)
    context.say(f"{hospital} is on divert {diversion_words(context.board, diversion)}.")
    if bound_there := _units_bound_for(context, hospital):
        context.warn(f"On the way there now: {context.names(bound_there)}.")


def _end_diversion(context: CommandContext, hospital: str, reason: str) -> None:
    diversion = diversion_of(context.board.state, hospital, context.at)
    if diversion is None:
        raise Refused(f"{hospital} is not on divert. `hospitals` lists those that are.")
    context.emit(STANDING, ev.DiversionSet(diversion.hospital, for_s=0, reason=reason))
    context.say(f"{diversion.hospital} is off divert.")


def _refuse_if_unlisted(context: CommandContext, command: Command) -> None:
    """A diversion under a mistyped name would never warn anyone."""
    listed = dict.fromkeys(context.lexicon.names("HOSPITAL").values())
    if listed and command.word not in listed and not command.anyway:
        raise Refused(
            f"'{command.word}' is not one of this center's hospitals."
            f"{did_you_mean(command.word, listed)} Add `anyway` to use that name."
        )


def _units_bound_for(context: CommandContext, hospital: str) -> list[str]:
    return [
        unit
        for record in context.board.state.open_incidents()
        for unit, assignment in record.units.items()
        if assignment.status == UnitStatus.TRANSPORTING
        and assignment.hospital.casefold() == hospital.casefold()
    ]
