"""Fills a scenario's `{fields}` from what the trainee really entered and dispatched."""

import re
from dataclasses import dataclass
from math import inf
from typing import Self

from console.desk.desk import Desk
from console.model.facts import Fact
from console.model.record import Assignment, Record
from console.model.roster import UnitRole
from console.model.statuses import ClearOutcome
from console.procedures.fields.subject import Subject
from console.procedures.wording import fill
from console.text import squeeze

FIELD = re.compile(r"\{([^{}]*)\}")
CALL_FIELDS = ("command", "center", "location", "talkgroup", "box", "station")
ROLE_FIELDS = ("first", "officer", "commander")
MOST_RANK_DIGITS = 3


class CastNotReady(Exception):
    """A field names a call that has not been entered, or a unit of one that has none."""


@dataclass(frozen=True, slots=True)
class UnitField:
    """A field that stands for a unit. `{engine2}` is the second engine."""

    role: str  # a unit type, or one of `ROLE_FIELDS`
    rank: int  # from 1

    @classmethod
    def named(cls, name: str) -> Self:
        """Return the role and the rank in a field's name."""
        role = name.rstrip("0123456789")
        digits = name.removeprefix(role)[:MOST_RANK_DIGITS]
        rank = int(digits) if digits else 1
        return cls(squeeze(role), max(1, rank))


class ScenarioCast:
    """Knows which incident is each of the scenario's calls, and which unit plays each part."""

    def __init__(self, desk: Desk) -> None:
        self.call_names: set[str] = set()
        self._desk = desk
        self._incident_of_call: dict[str, int] = {}
        self._calls_of_incident: dict[int, list[str]] = {}  # any of which may have moved on
        self._unit_of_part: dict[tuple[int, str], str] = {}  # by incident and field

    def identify(self, call: str, incident: int) -> None:
        """Note that an incident is the scenario's call of that name, which may be empty."""
        name = call or f"call {incident}"
        self._incident_of_call[name] = incident
        self._calls_of_incident.setdefault(incident, []).append(name)

    def record_of(self, call: str) -> Record | None:
        """Return a call's incident, or the one that it was merged into, once it is entered."""
        record = self._desk.record(self._incident_of_call.get(call, 0))
        while record and record.merged_into:
            record = self._desk.record(record.merged_into)
        return record

    def incident_of(self, call: str) -> int | None:
        """Return the number of the incident that `record_of` finds."""
        record = self.record_of(call)
        return record.id if record else None

    def call_of(self, incident: int) -> str:
        """Return the scenario's name for an incident, or nothing if it has none."""
        for call in self._calls_of_incident.get(incident, ()):
            if self._incident_of_call[call] == incident:
                return call
        return ""

    def fill(self, template: str, call: str, *, spoken: bool = False) -> str:
        """Return a template with its fields filled, or raise `CastNotReady`.

        Units go by their names in what is spoken, and by their IDs in a command.
        """
        return FIELD.sub(lambda match: self._value_of(match[1], call, spoken=spoken), template)

    def preview(self, template: str, call: str = "", *, spoken: bool = True) -> str:
        """Return a template for people to read, whether or not its fields can be filled yet.

        It gives out no part, since looking must not change a run.
        """
        parts = dict(self._unit_of_part)
        try:
            return self.fill(template, call, spoken=spoken)
        except CastNotReady:
            return FIELD.sub(r"<\1>", template)
        finally:
            self._unit_of_part = parts

    def _value_of(self, field: str, call: str, *, spoken: bool) -> str:
        board = self._desk.board
        name = field.strip().casefold()
        names_a_call = name in self.call_names
        record = self.record_of(name if names_a_call else call)
        if record is None and name == "center":
            return board.profile.radio_name.get("default", "Dispatch")
        if record is None:
            raise CastNotReady
        if name == "call" or names_a_call:
            return record.label
        if name in CALL_FIELDS:
            return fill("{" + name + "}", Subject(board, record, self._desk.now()))
        unit = self._unit_playing(record, name)
        return board.name_of(unit) if spoken else unit

    def _unit_playing(self, record: Record, part: str) -> str:
        """Return the unit that plays a part. It keeps the part unless it fails to respond."""
        if part == "commander" and record.commander:
            return record.commander
        unit = self._unit_of_part.get((record.id, part), "")
        assignment = record.assignment_of(unit)
        if assignment is None or assignment.outcome == ClearOutcome.FAILED:
            unit = self._choose_unit(record, UnitField.named(part))
            self._unit_of_part[record.id, part] = unit
        return unit

    def _choose_unit(self, record: Record, field: UnitField) -> str:
        """Return the unit that fits best. If none fits, another plays, so the story goes on."""
        assignments = sorted(record.units.values(), key=_order_of_arrival)
        units = [assignment.unit for assignment in assignments]
        if not units:
            raise CastNotReady
        of_that_type = self._desk.board.fleet.by_type.get(field.role)
        service = of_that_type[0].service if of_that_type else record.kind.service
        fitting = [unit for unit in units if field.role in (squeeze(unit.type), unit.role)]
        similar = [
            unit for unit in units if unit.service == service and unit.role != UnitRole.SUPPORT
        ]
        candidates = fitting or similar or units
        rank = min(field.rank, len(candidates))
        return candidates[rank - 1].id


def _order_of_arrival(assignment: Assignment) -> tuple[float, float, int]:
    arrived = assignment.time_of(Fact.ARRIVED) or inf
    responding = assignment.time_of(Fact.RESPONDING) or inf
    return arrived, responding, assignment.seq
