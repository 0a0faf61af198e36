"""One command for a list of calls. It is carried out on all of them, or on none."""

from dataclasses import replace

from console.commands.context import CommandContext, Handler
from console.errors import Refused
from console.language.command import Command
from console.model.record import Record
from console.model.statuses import AT_SCENE

_EFFECTS = {
    "cancel": "CANCEL",
    "close": "CLOSE",
    "disp": "DISPATCH",
    "handoff": "HAND OFF",
    "take": "TAKE",
}


def decide_for_each_call(context: CommandContext, command: Command, decide_one: Handler) -> None:
    """Decide a command for each call in its list, in the order typed, and ask a console once."""
    records = [_open_call(context, number) for number in command.calls]
    described = "; ".join(_described(context, record) for record in records)
    labels = " ".join(record.label for record in records)
    asks_first = context.asks_first
    context.asks_first = False
    read_aloud = []
    for record in records:
        context.focus = record.id
        context.read_aloud = ""
        try:
            decide_one(context, replace(command, incident=record.id, calls=()))
        except Refused as refusal:
            raise _none_changed(record, str(refusal)) from None
        read_aloud.append(context.read_aloud)
    context.focus = records[0].id
    context.read_aloud = " ".join(filter(None, read_aloud))
    context.asks_first = asks_first
    context.confirm(f"{_EFFECTS[command.verb]} {labels}: {described}.")


def _open_call(context: CommandContext, number: int) -> Record:
    record = context.record(number)
    if record.closed is not None:
        raise _none_changed(record, "It is closed already.")
    return record


def _none_changed(record: Record, why: str) -> Refused:
    return Refused(f"No call has changed, because of {record.label}. {why}")


def _described(context: CommandContext, record: Record) -> str:
    words = f"{record.label} {record.kind.name} at {record.location}"
    there = [unit for unit, assignment in record.units.items() if assignment.status in AT_SCENE]
    if there:
        words += f", with {context.names(there)} on scene"
    return words
