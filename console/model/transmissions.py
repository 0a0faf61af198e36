"""What the transmitter did with something that it was to play, and how that changes a record."""

from enum import StrEnum

from console.model.events import Entry, Event
from console.model.facts import Fact
from console.model.record import Moment, Record


class TransmissionStage(StrEnum):
    """How far a broadcast has got. The values are stored, and never change."""

    STARTED = "started"
    INTERRUPTED = "interrupted"  # by a graver one, after which it starts again
    PLAYED = "played"
    FAILED = "failed"  # some or all of it is left to the dispatcher
    DROPPED = "dropped"  # it is no longer wanted


class TransmissionLogged(Event, name="transmission", undoable=False):
    """A broadcast went on the air, or ended."""

    order: int  # the seq of the entry that called for it, such as a tone-out
    broadcast: str  # its name in the profile
    stage: TransmissionStage
    detail: str
    transmitter: str = ""  # once started: the position that plays it
    within_s: float = 0  # once started: how soon it must have ended
    sounded_s: float = 0  # once played: when its first sound went out, which is before this entry
    waited_s: float = 0  # once played: how long it was silent while the voice was not ready


def fold_transmission(record: Record, entry: Entry, event: TransmissionLogged) -> None:
    """Note the stage. A failure asks nothing of the dispatcher once its command is undone."""
    moment = Moment(entry.at, entry.seq, detail=event.detail, event=event)
    record.moments.setdefault(Fact.TRANSMISSION, []).append(moment)
    if event.stage != TransmissionStage.FAILED:
        return
    orders = (each for each in record.entries if each.seq == event.order)
    if not any(order.batch in record.undone for order in orders):
        record.moments.setdefault(Fact.NOT_PLAYED, []).append(moment)


def latest_transmission(record: Record, order: int, broadcast: str = "") -> Moment | None:
    """Return the last that was logged of a broadcast for an entry, or with no name, of any."""
    for moment in reversed(record.moments.get(Fact.TRANSMISSION, ())):
        event = transmission_in(moment)
        if event.order == order and broadcast in ("", event.broadcast):
            return moment
    return None


def transmission_in(moment: Moment) -> TransmissionLogged:
    """Return the event behind a moment of `Fact.TRANSMISSION`."""
    assert isinstance(moment.event, TransmissionLogged)
    return moment.event
