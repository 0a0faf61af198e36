"""Whom to call, and free timers."""

from console.commands.context import CommandContext, handles
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import Record
from console.model.statuses import TaskStatus
from console.procedures.wording import with_number


def _record_for(context: CommandContext, command: Command, title: str) -> Record:
    if context.maybe_incident(command):
        return context.incident(command, closed_too=True)
    return context.desk_record(title)


@handles("notify")
def notify(context: CommandContext, command: Command) -> None:
    record = _record_for(context, command, "Call list")
    contact = context.board.contact(command.word, record)
    mode = context.board.profile.modes.get(context.board.state.mode)
    listed = mode is not None and contact.role in mode.lists and not command.anyway
    context.emit(
        record,
        ev.TaskSet(contact, TaskStatus.LISTED if listed else TaskStatus.NEEDED, command.text),
    )
    if listed:
        context.say(f"{contact.name} goes on the storm list. Add `anyway` to call now.")
        context.suggestion = f"notify {record.label} {contact.key} high priority anyway"
    else:
        context.say(f"To call: {with_number(contact)}.")


@handles("tried", "reached", "declined")
def progress(context: CommandContext, command: Command) -> None:
    board = context.board
    holding = [
        record
        for record in board.state.records.values()
        if (task := record.tasks.get(board.contact(command.word, record).key)) and task.open
    ]
    chosen = (
        command.incident is not None or context.cause or context.selected in [r.id for r in holding]
    )
    if chosen or not holding:
        record = context.incident(command, closed_too=True)
    elif len(holding) == 1 or not all(r.is_incident for r in holding):
        record = min(holding, key=lambda r: r.is_incident)  # a desk record has no number to give
    else:
        raise Refused(f"Name the incident: {' or '.join(r.label for r in holding[:5])}.")
    contact = board.contact(command.word, record)
    context.emit(record, ev.TaskSet(contact, TaskStatus(command.verb), command.text))
    detail = f": {command.text}" if command.text else ""
    context.say(f"{contact.name} {command.verb} for {record.label}{detail}.")


@handles("sendlist")
def send_list(context: CommandContext, command: Command) -> None:
    items = [
        (record, task.contact)
        for record in context.board.state.records.values()
        for task in record.tasks.values()
        if task.status == "listed" and command.word in ("", task.contact.key)
    ]
    if not items:
        raise Refused("The storm list has nothing to send.")
    for record, contact in items:
        context.emit(record, ev.TaskSet(contact, TaskStatus.REACHED, "sent with the storm list"))
    context.say(f"Sent: {'; '.join(f'{c.name}, {r.location}' for r, c in items)}.")


@handles("remind")
def remind(context: CommandContext, command: Command) -> None:
    delay_s = (command.number or 0) * 60
    if not 0 < delay_s <= 7 * 24 * 3600:
        raise Refused("A reminder can be from a second to a week away.")
    named = command.incident is not None or context.cause
    record = (
        context.incident(command, closed_too=True) if named else context.desk_record("Reminder")
    )
    context.emit(record, ev.Marked("reminder", command.text or "Reminder", delay_s=delay_s))
    context.say(f"Reminder at {context.board.clock(context.at + delay_s)}. {command.text}".strip())
