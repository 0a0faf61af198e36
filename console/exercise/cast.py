"""Fills a scenario's `{fields}` from what the trainee really entered and dispatched."""

import re
from collections.abc import Collection
from math import inf

from console.desk.desk import Desk
from console.model.record import Record
from console.procedures.wording import Subject, fill
from console.text import squeeze

FIELD = re.compile(r"\{([^{}]*)\}")
OF_THE_CALL = ("command", "center", "location", "talkgroup", "box", "station")
ROLES = ("first", "officer", "commander")


class NotYet(Exception):
    """A field names a call that has not been entered, or a unit of one that has none."""


def role_and_place(name: str) -> tuple[str, int]:
    """`engine2` is the second engine."""
    role = name.rstrip("0123456789")
    return squeeze(role), max(1, int(name[len(role) :][:3] or 1))


class Cast:
    def __init__(self, desk: Desk, names: Collection[str]) -> None:
        self.desk, self.names = desk, names
        self.numbers: dict[str, int] = {}  # by the scenario's name for the call
        self._parts: dict[tuple[int, str], str] = {}

    def record(self, call: str) -> Record | None:
        record = self.desk.record(self.numbers.get(call, 0))
        while record and record.merged_into:
            record = self.desk.record(record.merged_into)
        return record

    def name_of(self, number: int) -> str:
        return next((call for call, known in self.numbers.items() if known == number), "")

    def fill(self, template: str, call: str, *, spoken: bool = False) -> str:
        """Units go by their names in what is spoken, and by their IDs in a command."""
        return FIELD.sub(lambda match: self._field(match[1], call, spoken), template)

    def peek(self, template: str, call: str, *, spoken: bool) -> str:
        """Fill it without giving out any part, since looking must not change a run."""
        parts = dict(self._parts)
        try:
            return self.fill(template, call, spoken=spoken)
        finally:
            self._parts = parts

    def _field(self, field: str, call: str, spoken: bool) -> str:
        name = field.strip().casefold()
        record = self.record(name if name in self.names else call)
        if record is None and name == "center":
            return self.desk.board.profile.radio_name.get("default", "Dispatch")
        if record is None:
            raise NotYet
        if name == "call" or name in self.names:
            return record.label
        if name in OF_THE_CALL:
            return fill(f"{{{name}}}", Subject(self.desk.board, record, self.desk.now()))
        unit = self._unit(record, name)
        return self.desk.board.name_of(unit) if spoken else unit

    def _unit(self, record: Record, name: str) -> str:
        """A part stays with its unit. If no unit fits, another plays it, and the story goes on."""
        if name == "commander" and record.commander:
            return record.commander
        known = self._parts.get((record.id, name), "")
        past = record.assignment_of(known)
        if past and past.outcome != "failed":
            return known
        units = sorted(
            record.units.values(),
            key=lambda a: (a.time_of("arrived") or inf, a.time_of("responding") or inf, a.seq),
        )
        if not units:
            raise NotYet
        role, place = role_and_place(name)
        fitting = [a for a in units if role in (squeeze(a.unit.type), a.unit.role)]
        like = self.desk.board.fleet.by_type.get(role)
        service = like[0].service if like else record.kind.service
        others = [a for a in units if a.unit.service == service and a.unit.role != "support"]
        fitting = fitting or others or units
        chosen = self._parts[record.id, name] = fitting[min(place, len(fitting)) - 1].unit.id
        return chosen
