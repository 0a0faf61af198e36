"""What retention leaves of the entries that belong to no call, such as notices and cautions."""

from dataclasses import replace

from console.log.codec import to_entry
from console.log.removal import REMOVED
from console.log.snapshots import restore_snapshot
from console.log.store import Store
from console.model import events as ev
from console.model.events import Entry, Event
from console.model.roster import Place
from console.model.shift_events import (
    CrewMessageLogged,
    DeskMessageSent,
    PremisesCautionSet,
    ShiftNoted,
    UnitLocated,
)
from console.model.state import STANDING, State
from console.model.statuses import UnitStatus
from console.reports.detail_removal import says_nothing_private

# These hold for a time, or until a later entry about the same thing ends them.
_LASTING = (ev.NoticePosted, PremisesCautionSet, ev.DiversionSet, ev.UnitSet)
_PASSING = (CrewMessageLogged, DeskMessageSent, UnitLocated, ShiftNoted, ev.Undone)
TYPES_WITH_WORDS = frozenset(kind.type for kind in (*_LASTING, *_PASSING))

_POSITION_OF_ACCOUNT_CHANGES = "user"


def in_force_since(store: Store, cutoff: float) -> set[int]:
    """Return the seqs of the standing facts that have been in force at any time since `cutoff`."""
    seqs = set()
    standing = _standing_facts(store).standing
    for history in (each for kind in _LASTING for each in standing.get(kind, {}).values()):
        for entry, successor in zip(history, [*history[1:], None], strict=False):
            was_replaced = successor is not None and successor.entered < cutoff
            if not was_replaced and _lasts_until(entry, cutoff):
                seqs.add(entry.seq)
    return seqs


def _standing_facts(store: Store) -> State:
    snapshot = store.snapshot()
    state = (restore_snapshot(snapshot) if snapshot else None) or State()
    while rows := store.read(state.seq):
        for row in rows:
            if row.record == STANDING:
                state.apply_standing(to_entry(row))
        state.seq = rows[-1].seq
    return state


def _lasts_until(entry: Entry, cutoff: float) -> bool:
    match entry.event:
        case PremisesCautionSet(on=False):
            return False
        case ev.UnitSet(status=status):
            return status == UnitStatus.OUT_OF_SERVICE
        case PremisesCautionSet(for_s=s) | ev.NoticePosted(for_s=s) | ev.DiversionSet(for_s=s):
            return s is None or entry.at + s >= cutoff
    return False


def without_words(entry: Entry, *, is_in_force: bool) -> Entry:
    """Return an old entry without the words that someone typed, unless they are still needed."""
    event = _while_in_force(entry.event) if is_in_force else _once_over(entry)
    return entry if event == entry.event else replace(entry, event=event, command="")


def _while_in_force(event: Event) -> Event:
    """A caution has a copy of its call's place, with what the caller said and other cautions."""
    if isinstance(event, PremisesCautionSet):
        place = replace(event.place, remark="", complaint="", warning="", hazards=())
        return replace(event, place=place)
    return event


def _once_over(entry: Entry) -> Event:
    event = entry.event
    match event:
        case ShiftNoted() if _records_a_change_of_access(entry, event):
            return event
        case DeskMessageSent() | CrewMessageLogged() | ShiftNoted() | ev.NoticePosted():
            return replace(event, text=REMOVED)
        case UnitLocated(text=place) if place:  # it may say where in a patient's home
            return replace(event, text=REMOVED)
        case PremisesCautionSet():
            return replace(event, place=Place(REMOVED), text=REMOVED)
        case ev.DiversionSet(reason=reason) if reason:
            return replace(event, reason=REMOVED)
        case ev.UnitSet(status=UnitStatus.OUT_OF_SERVICE, detail=reason) if reason:
            return replace(event, detail=REMOVED)
        case ev.Undone(command=line) if not says_nothing_private(line, set()):
            return replace(event, command=REMOVED)
    return event


def _records_a_change_of_access(entry: Entry, note: ShiftNoted) -> bool:
    """Toneout itself notes each change to an account or a crew's token. A typed line has a verb."""
    if entry.command:
        return entry.command == note.text
    return entry.position == _POSITION_OF_ACCOUNT_CHANGES
