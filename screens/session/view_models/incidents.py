"""The view model of the incident board."""

from dataclasses import dataclass

from console.desk.desk import Desk
from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import Service
from console.model.statuses import EmergencyKind, IncidentStatus, UnitStatus
from console.procedures.talkgroups import badges
from screens.session.board_view import BoardView
from screens.session.record_cache import RecordCache


@dataclass(frozen=True, slots=True, kw_only=True)
class IncidentRow:
    """One incident, in brief."""

    number: int
    label: str
    status: IncidentStatus
    received: float
    type_code: str
    is_ems: bool
    is_working_fire: bool
    location: str
    talkgroup: str
    emergencies: tuple[EmergencyKind, ...]
    badges: tuple[str, ...]
    units: tuple[tuple[str, UnitStatus], ...]


@dataclass(frozen=True, slots=True)
class IncidentsModel:
    """Every open incident, in the board's order."""

    rows: tuple[IncidentRow, ...]
    selected: int | None
    with_unread: frozenset[int]


def incident_row(desk: Desk, record: Record) -> IncidentRow:
    """Return what the board shows of one incident."""
    return IncidentRow(
        number=record.id,
        label=record.label,
        status=record.status,
        received=record.received,
        type_code=record.kind.code,
        is_ems=record.kind.service == Service.EMS,
        is_working_fire=record.holds(Fact.WORKING) and not record.holds(Fact.UNDER_CONTROL),
        location=record.location,
        talkgroup=record.talkgroup,
        emergencies=tuple(dict.fromkeys(each.kind for each in record.emergencies.values())),
        badges=tuple(badges(desk.board, record)),
        units=tuple((unit, assignment.status) for unit, assignment in record.units.items()),
    )


def incidents_model(
    board: BoardView, rows: RecordCache[IncidentRow], selected: int | None
) -> IncidentsModel:
    """Return the incident board. Only the rows of changed incidents are made again."""
    found = rows.values_for(board.desk, board.incidents)
    return IncidentsModel(tuple(found), selected, frozenset(board.unread.comments))
