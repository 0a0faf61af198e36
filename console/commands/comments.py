"""Adding and striking an incident's comments."""

from console.commands.context import CommandContext, handles
from console.commands.target import other_calls_numbered
from console.errors import Refused
from console.language.command import Command
from console.model import events as ev


@handles("note")
def add_comment(context: CommandContext, command: Command) -> None:
    """Add a comment as typed. One that a checklist adds is echoed, as nobody has seen it yet."""
    if command.speakers and not command.implied and command.incident is None:
        raise Refused(
            f"{context.names(command.speakers)} is on no call, and those words are no status. "
            "To keep them, type `note #N` first."
        )
    record = context.incident(command, closed_too=True)
    context.emit(record, ev.Noted(command.text))
    if context.cause:
        context.say(f"{command.text}.")
    elif command.incident is None and other_calls_numbered(context.board, command, record.id):
        call = f"{record.label}, {record.kind.name} at {record.location}"
        context.say(f"Comment {len(record.notes)} on {call}.")
    else:
        context.say(f"Comment {len(record.notes)} on {record.label}.")
    if command.by_radio:
        context.warn("No status changed.")


@handles("strike")
def strike_comment(context: CommandContext, command: Command) -> None:
    """Strike out the comment with the number given, or else the last one that stands."""
    record = context.incident(command, closed_too=True)
    standing = {number: note for number, note in enumerate(record.notes, 1) if not note.struck}
    number = max(standing, default=0) if command.number is None else int(command.number)
    if number not in standing:
        raise Refused(f"{record.label} has no such comment to strike. `show` numbers them.")
    note = standing[number]
    context.emit(record, ev.NoteStruck(note.seq))
    context.say(f"Comment {number} on {record.label} is struck: {note.text}")
