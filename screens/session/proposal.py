"""A line that one more key would run, and whether it still means what it meant."""

from collections.abc import Iterable
from dataclasses import dataclass

from console.desk.desk import Desk
from console.errors import Refused
from console.language.parser import parse
from console.language.verbs import VERBS, verb_of
from console.model.events import Entry, Noted
from screens.session.sight import Sight

OFFER_STAYS_S = 120


@dataclass(frozen=True, slots=True, kw_only=True)
class Proposal:
    """An offer, or a drastic line that waits to be confirmed. It is tied to one echo."""

    line: str
    sight: Sight  # that of the line which led to it, so that it is for the same call
    echo_serial: int
    made_at: float
    last_changes: dict[int, int]  # for each call that it would change, the seq of its last change
    heeds_chatter: bool = True  # a routine comment, such as a crew's message, is a change

    def has_changed(self, desk: Desk) -> bool:
        """Return whether anyone has changed one of its calls since it was shown."""
        latest = last_changes(desk, self.last_changes, heeds_chatter=self.heeds_chatter)
        return latest != self.last_changes

    def is_old(self, now: float) -> bool:
        """Return whether it has been on screen for so long that nobody is thinking of it."""
        return abs(now - self.made_at) > OFFER_STAYS_S


def last_changes(desk: Desk, numbers: Iterable[int], *, heeds_chatter: bool) -> dict[int, int]:
    """Return, for each of these calls on the board, the last entry that a position made on it."""

    def is_change(entry: Entry) -> bool:
        is_chatter = isinstance(entry.event, Noted) and entry.event.routine
        return bool(entry.position) and (heeds_chatter or not is_chatter)

    found = {}
    for number in numbers:
        record = desk.state.records.get(number)
        if record and record.is_incident:
            typed = (entry.seq for entry in reversed(record.entries) if is_change(entry))
            found[number] = next(typed, 0)
    return found


def is_safe_to_offer(desk: Desk, offer: str, typed: str) -> bool:
    """Return whether an offer does nothing drastic beyond what the typed line asked for."""
    drastic = drastic_verbs_in(desk, offer)
    return not drastic or drastic <= _verbs_in(desk, typed)


def drastic_verbs_in(desk: Desk, line: str) -> set[str]:
    """Return those of a line's verbs that can release a unit, end a call or stop a clock."""
    return {verb for verb in _verbs_in(desk, line) if VERBS[verb].is_drastic}


def _verbs_in(desk: Desk, line: str) -> set[str]:
    try:
        command = parse(line, desk.lexicon, desk.now())
    except Refused:
        verb = verb_of(line)
        return {verb.name} if verb else set()
    return {part.verb for part in (command, *command.then)}
