"""Whom the desk must phone, and how the phoning has gone."""

from console.commands.context import CommandContext, handles
from console.commands.mutual_aid import take_answer_of_center
from console.commands.text_pages import SENT_WITH_THE_LIST, order_storm_list
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev
from console.model.record import Record
from console.model.statuses import TaskStatus
from console.procedures.board import Board
from console.procedures.phrases import with_number

_STATUS_OF_VERB = {
    "tried": TaskStatus.TRIED,
    "reached": TaskStatus.REACHED,
    "declined": TaskStatus.DECLINED,
}
_MOST_INCIDENTS_LISTED = 5


@handles("notify")
def notify(context: CommandContext, command: Command) -> None:
    """Note that a contact must be phoned, or put it on the storm list if the mode says so."""
    board = context.board
    if context.maybe_incident(command):
        record = context.incident(command, closed_too=True)
    else:
        record = context.desk_record("Call list")
    contact = board.contact(command.word, record)
    mode = board.profile.modes.get(board.state.mode)
    if mode is not None and contact.role in mode.lists and not command.anyway:
        context.emit(record, ev.TaskSet(contact, TaskStatus.LISTED, command.text))
        context.say(f"{contact.name} goes on the storm list. Add `anyway` to call now.")
        context.suggestion = f"notify {record.label} {contact.key} high priority anyway"
    else:
        context.emit(record, ev.TaskSet(contact, TaskStatus.NEEDED, command.text))
        to_call = f"To call: {with_number(contact)}."
        if to_call not in context.said:  # several steps of a checklist may ask for one contact
            context.say(to_call)


@handles(*_STATUS_OF_VERB)
def log_phone_call(context: CommandContext, command: Command) -> None:
    """Log how a phone call went, on the record that is waiting for it."""
    record = _record_phoned_about(context, command)
    contact = context.board.contact(command.word, record)
    status = _STATUS_OF_VERB[command.verb]
    context.emit(record, ev.TaskSet(contact, status, command.text))
    context.say_with_detail(f"{contact.name} {status} for {record.label}", command.text)
    take_answer_of_center(context, command, record, contact)


def _record_phoned_about(context: CommandContext, command: Command) -> Record:
    records = context.board.state.records.values()
    waiting = [record for record in records if _waits_for(context.board, record, command.word)]
    selected_waits = any(record.id == context.selected for record in waiting)
    is_named = command.incident is not None or bool(command.implied)
    if is_named or context.cause or selected_waits or not waiting:
        return context.incident(command, closed_too=True)
    for record in waiting:
        if not record.is_incident:
            return record  # it has no number by which the dispatcher could name it
    if len(waiting) > 1:
        labels = " or ".join(record.label for record in waiting[:_MOST_INCIDENTS_LISTED])
        raise Refused(f"Name the incident: {labels}.")
    return waiting[0]


def _waits_for(board: Board, record: Record, typed_contact: str) -> bool:
    task = record.tasks.get(board.contact(typed_contact, record).key)
    return task is not None and task.open


@handles("sendlist")
def send_storm_list(context: CommandContext, command: Command) -> None:
    """Count the storm list, or one contact's part, as reached. Page it to those with an address."""
    listed = [
        (record, task.contact)
        for record in context.board.state.records.values()
        for task in record.tasks.values()
        if task.status == TaskStatus.LISTED and command.word in ("", task.contact.key)
    ]
    if not listed:
        raise Refused("The storm list has nothing to send.")
    sent = "; ".join(f"{contact.name}, {record.location}" for record, contact in listed)
    context.say(f"Sent: {sent}.")
    order_storm_list(context, listed)
    for record, contact in listed:
        context.emit(record, ev.TaskSet(contact, TaskStatus.REACHED, SENT_WITH_THE_LIST))
