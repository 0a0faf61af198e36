"""How one entry refers to others, and how those references follow them into the log."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from console.log.codec import to_entry, to_row
from console.log.held_command import EntryName, HeldCommand
from console.log.store import Row, Store
from console.model import events as ev
from console.model.events import Entry
from console.model.provisional import is_provisional

Renumbering = Callable[[int], int]

_KEYS_FIELD = "keys"  # of an event, for the occurrences of a rule: `rule/assignment/moment`
_PROMPT_FIELD = "prompt"
_REPORT_SUFFIX = "/report"


def kind_of(entry: Entry) -> str:
    """Return the type of an entry's event, with its fact or its title if it has one."""
    match entry.event:
        case ev.Marked(name=name) | ev.RecordOpened(title=name):
            return f"{entry.event.type} {name}"
    return entry.event.type


def report_token(command: HeldCommand) -> str:
    """Return the token of the entries that tell the dispatcher about a command's conflicts."""
    return command.token + _REPORT_SUFFIX


def prompt_of(event: ev.Event) -> int | None:
    """Return the ID of the prompt that an event is about, if it is about one."""
    prompt_id: int | None = getattr(event, _PROMPT_FIELD, None)
    return prompt_id


def renumbered_key(key: str, renumber: Renumbering) -> str:
    """Return an occurrence's key with each provisional number in it replaced."""
    parts = key.split("/")
    for place, part in enumerate(parts):
        if part.isdecimal() and is_provisional(int(part)):
            parts[place] = str(renumber(int(part)))
    return "/".join(parts)


def renumbered_data(data: str, renumber: Renumbering, prompt_id: int | None = None) -> str:
    """Return an event's JSON with each provisional number replaced, whichever field has it.

    A prompt is found by its keys and not by its number, so its ID is given.
    """
    fields: dict[str, Any] = json.loads(data)
    for name, value in fields.items():
        if name == _PROMPT_FIELD:
            fields[name] = prompt_id
        elif name == _KEYS_FIELD:
            fields[name] = [renumbered_key(key, renumber) for key in value]
        elif isinstance(value, int) and is_provisional(value):
            fields[name] = renumber(value)
    return json.dumps(fields)


@dataclass(slots=True)
class Placements:
    """Where held commands have been entered so far: the entries of each, by its token."""

    by_token: dict[str, list[Entry]]
    read_through: int  # the last stored entry that has been looked at

    def copy(self) -> "Placements":
        """Return placements that can be added to, and dropped if the entries are taken back."""
        return Placements(dict(self.by_token), self.read_through)

    def has(self, command: HeldCommand) -> bool:
        """Return whether the command has been dealt with, and so must not be entered again."""
        return command.token in self.by_token or report_token(command) in self.by_token

    def find(self, name: EntryName) -> Entry | None:
        """Return the entry that a name stands for, if its command has made it."""
        made = self.by_token.get(name.token, [])
        alike = [entry for entry in made if kind_of(entry) == name.kind and entry.unit == name.unit]
        return alike[name.nth] if name.nth < len(alike) else None

    def batches_of(self, commands: Iterable[HeldCommand]) -> set[int]:
        """Return the numbers of the batches that these commands have become."""
        made = (self.by_token.get(command.token) for command in commands)
        return {entries[0].batch for entries in made if entries}

    def rows(self) -> list[Row]:
        """Return the entries as rows, from which `take_in` can find them again."""
        return [to_row(entry) for made in self.by_token.values() for entry in made]

    def read_on(self, store: Store, commands: list[HeldCommand]) -> None:
        """Find which of the commands the log has already, as after a kill or a lost answer."""
        while rows := store.read(self.read_through):
            self.take_in(rows, commands)
            self.read_through = rows[-1].seq

    def take_in(self, rows: list[Row], commands: list[HeldCommand]) -> None:
        """Keep those of the rows that the commands made."""
        wanted = {command.token for command in commands}
        wanted.update(report_token(command) for command in commands)
        batches = {made[0].batch: made for made in self.by_token.values() if made}
        for row in rows:
            if row.token in wanted:
                batches[row.batch] = []
                self.by_token[row.token] = batches[row.batch]
            if row.batch in batches:
                batches[row.batch].append(to_entry(row))
