"""The tables of incidents, unit responses, prompts and corrections that are kept from the log.

docs/tables.md explains each column. Times are seconds since 1970, UTC. Text that is unknown is
empty, and a time or a number that is unknown is None.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

# Raise it when a column is worked out differently. Rows made under another are then made again.
TABLE_RULES = 2


class IncidentRow(NamedTuple):
    """One call. A merged call and a call entered in error have no row."""

    incident: int
    number: str
    type: str
    type_name: str
    service: str
    flags: str
    priority: int
    location: str
    lat: float | None
    lon: float | None
    box: str
    first_due: str
    municipality: str
    aid_for: str
    received: float
    dispatched: float | None
    arrived: float | None
    working: float | None
    closed: float | None
    disposition: str
    taken_by: str
    dispatched_by: str
    first_unit: str
    processing_s: int | None
    first_travel_s: int | None
    first_arrival_s: int | None
    total_response_s: int | None
    full_alarm_s: int | None


class ResponseRow(NamedTuple):
    """One unit's time on one call."""

    incident: int
    response: int  # the seq of the entry that sent it
    unit: str
    unit_type: str
    unit_service: str
    unit_role: str
    station: str
    company: str
    dispatched: float
    responding: float | None
    on_scene: float | None
    transporting: float | None
    at_hospital: float | None
    available: float | None
    turnout_s: int | None
    travel_s: int | None
    outcome: str
    overdue: int  # 1 if it was silent until its replacement was due
    staffing: int | None
    hospital: str


class PromptRow(NamedTuple):
    """One prompt on one call."""

    incident: int
    prompt: int  # the seq of the entry that raised it
    rule: str
    kind: str
    title: str
    units: str
    due: float
    attended: float | None
    ended: float | None
    marks_missed: int
    position: str  # that had the call when it fell due
    operator: str  # who had last worked the call at that position
    attended_by: str


class CorrectionRow(NamedTuple):
    """One command that changed or back-dated something on a call."""

    incident: int
    batch: int  # the seq of the command's first entry
    number: str
    received: float  # the call's
    entered: float
    operator: str
    kind: str


@dataclass(slots=True)
class TableRows:
    """The rows that some incidents have in each table."""

    incidents: list[IncidentRow] = field(default_factory=list)
    responses: list[ResponseRow] = field(default_factory=list)
    prompts: list[PromptRow] = field(default_factory=list)
    corrections: list[CorrectionRow] = field(default_factory=list)

    def extend(self, other: "TableRows") -> None:
        """Add the rows of other incidents."""
        self.incidents += other.incidents
        self.responses += other.responses
        self.prompts += other.prompts
        self.corrections += other.corrections

    def every_row(self) -> list[IncidentRow | ResponseRow | PromptRow | CorrectionRow]:
        """Return the rows of all four tables."""
        return [*self.incidents, *self.responses, *self.prompts, *self.corrections]

    def without(self, incidents: Collection[int]) -> "TableRows":
        """Return the rows that are about none of these incidents."""
        return TableRows(
            [row for row in self.incidents if row.incident not in incidents],
            [row for row in self.responses if row.incident not in incidents],
            [row for row in self.prompts if row.incident not in incidents],
            [row for row in self.corrections if row.incident not in incidents],
        )


class SignIn(NamedTuple):
    """An operator took over a position."""

    at: float
    position: str
    operator: str


class LogChanges(NamedTuple):
    """The incidents that a stretch of the log has changed."""

    through: int  # the stretch's last entry
    incidents: set[int]
    retimed: set[int]  # those whose times were moved, when the center's clock was set


class RecordTables(Protocol):
    """A store's tables. Every method raises `StoreError`, and nothing else, on failure."""

    def kept_through(self) -> int:
        """The last entry that the tables take in. It is 0 if they are absent or not to be used."""

    def changes_after(self, seq: int, most_entries: int | None = None) -> LogChanges:
        """What the entries after this one have changed."""

    def rows_between(self, start: float, end: float) -> TableRows:
        """The stored rows of the calls with `start <= received < end`."""

    def numbers_between(self, start: float, end: float) -> set[int]:
        """The calls that have a stored row with `start <= received < end`."""

    def rows_numbered(self, first: int, end: int) -> TableRows:
        """The stored rows of the calls with `first <= incident < end`."""

    def sign_ins(self, start: float, end: float) -> list[SignIn]:
        """The log's sign-ins with `start <= at < end`, in order."""

    def replace(self, after: int, changes: LogChanges, rows: TableRows) -> None:
        """Give the changed incidents these rows, unless `kept_through` is no longer `after`."""
