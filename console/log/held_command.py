"""A command that was accepted while the store was lost, as the workstation keeps it.

It is kept as the entries that it made, and not as a line to be decided again: the units that were
toned are the units that go into the log. A later release must be able to read these fields.
"""

from dataclasses import dataclass, replace

from console.log.store import Row
from console.model import events as ev


@dataclass(frozen=True, slots=True, kw_only=True)
class EntryName:
    """Finds an entry that had only a provisional number, once it has its place in the log."""

    token: str  # of the command that made it; empty if a timer did
    kind: str  # its event's type, with the fact or the title if it has one
    unit: str
    nth: int  # among that command's entries of this kind and unit, from 0
    record: int
    at: float


@dataclass(frozen=True, slots=True, kw_only=True)
class HeldEntry:
    """One entry, with what the dispatcher took to be true when it was made."""

    row: Row
    record_opened: float = 0  # tells its record from another with that number in a restored log
    record_was_open: bool = False
    unit_was_on: int | None = None  # the unit's incident before the command
    unit_ends_on: int | None = None  # and after it
    prompt_keys: tuple[str, ...] = ()  # of the prompt that it answers or silences


@dataclass(frozen=True, slots=True, kw_only=True)
class HeldCommand:
    """All that is needed to enter a command later, once, and to tell whether it still fits."""

    token: str  # stored with its first entry, so that it is never entered twice
    origin: str  # the run of a console that accepted it
    origins_seen: tuple[str, ...]  # the runs whose held commands were on the board then
    base: int  # the last stored entry that was on the board then
    typed: float
    line: str
    verb: str
    entries: tuple[HeldEntry, ...]
    # By provisional number: each entry that it refers to, and the opening entry of each record.
    names: dict[int, EntryName]

    @property
    def is_about_an_emergency(self) -> bool:
        """Whether it raises an emergency, or goes on with one that is held too."""
        kinds = [held.row.type for held in self.entries]
        kinds += [name.kind for name in self.names.values()]
        return ev.EmergencyRaised.type in kinds

    def moved(self, by_s: float) -> "HeldCommand":
        """Return the command as it would be if its clock had read so much later."""
        entries = []
        for held in self.entries:
            row = held.row._replace(at=held.row.at + by_s, entered=held.row.entered + by_s)
            entries.append(replace(held, row=row))
        return replace(self, typed=self.typed + by_s, entries=tuple(entries))
