"""A crew's `undo`, which is narrower than a dispatcher's: its own last status, and only briefly."""

from console.commands.context import CommandContext
from console.commands.crew_chat import chat
from console.errors import Refused
from console.language.command import Command
from console.language.words import first_word
from console.model import events as ev
from console.model.actor import CREW_OPERATOR
from console.model.events import Entry
from console.model.shift_events import CrewMessageLogged, DeskMessageSent
from console.model.state import STANDING

CREW_UNDO_WINDOW_S = 120  # from when the status was stored

# By verb: the statuses that a crew can take back, in words. An emergency is none of them.
STATUS_WORDS = {
    "resp": "responding",
    "staged": "staged",
    "onscene": "on scene",
    "atpatient": "at patient",
    "trans": "transporting",
    "athosp": "at hospital",
    "avail": "available",
    "aoi": "available on incident",
    "oos": "out of service",
    "inservice": "back in service",
}
_ONLY_WORDS = (ev.Noted, ev.CallerAdded, DeskMessageSent, CrewMessageLogged)

Batches = dict[int, list[Entry]]  # each command's entries, by its batch number, newest first


class StatusStands(Refused):
    """Why a status cannot be taken back, in words that a crew may be shown."""


def without_mere_words(batches: Batches) -> Batches:
    """Return the commands that are more than a comment or a message, which rest on nothing."""
    return {
        batch: entries
        for batch, entries in batches.items()
        if not all(isinstance(entry.event, _ONLY_WORDS) for entry in entries)
    }


def last_status_of_crew(context: CommandContext, command: Command, batches: Batches) -> int:
    """Return the batch of the status whose verb is the command's `word`, or refuse.

    It must be the last thing that this actor entered for the unit, so that a late `undo` can never
    take back something else.
    """
    batch = _last_batch_about(command.units[0], context.actor.position, batches)
    is_the_status = batch and first_word(context.replica.line_of(batch)) == command.word
    if not is_the_status or command.word not in STATUS_WORDS:
        raise StatusStands("Only the last status that this link entered can be taken back.")
    if context.now - batches[batch][0].entered > CREW_UNDO_WINDOW_S:
        raise StatusStands(f"It was stored more than {CREW_UNDO_WINDOW_S // 60} minutes ago.")
    _refuse_if_call_has_moved_on(batches, batch)
    return batch


def _last_batch_about(unit: str, position: str, batches: Batches) -> int:
    for batch, entries in batches.items():
        if any(entry.position == position and entry.unit == unit for entry in entries):
            return batch
    return 0


def _refuse_if_call_has_moved_on(batches: Batches, batch: int) -> None:
    """A crew cannot know what a desk has done because of its status, so any act on the call counts.

    Other crews' statuses do not, but an emergency does, whoever raised it.
    """
    records = {entry.record for entry in batches[batch]} - {STANDING}
    later_entries = [entry for later in batches if later > batch for entry in batches[later]]
    on_the_call = [entry for entry in later_entries if entry.record in records]
    if any(isinstance(entry.event, ev.Readdressed) for entry in on_the_call):
        raise StatusStands("The address has been corrected since.")
    if any(isinstance(entry.event, ev.EmergencyRaised) for entry in on_the_call):
        raise StatusStands("An emergency has been raised on that call since.")
    if any(entry.operator != CREW_OPERATOR for entry in on_the_call):
        raise StatusStands("A dispatcher has worked on that call since.")


def tell_desks_of_undo(context: CommandContext, command: Command) -> None:
    """Leave a message at every desk, since a dispatcher may have believed the status."""
    unit = command.units[0]
    state = context.board.status_of(unit)
    call = f" on #{state.incident}" if state.incident else ""
    text = f"TOOK BACK {STATUS_WORDS[command.word].upper()}. Now {state.status.spoken}{call}."
    chat(context, Command("chat", units=(unit,), text=text))
