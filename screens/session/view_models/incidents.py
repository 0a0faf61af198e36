"""The view model of the incident list."""

from dataclasses import dataclass
from itertools import takewhile

from console.desk.desk import Desk
from console.model.facts import Fact
from console.model.provisional import is_provisional
from console.model.record import Record
from console.model.roster import Service
from console.model.statuses import EmergencyKind, IncidentStatus, UnitStatus
from console.procedures.badges import badges
from console.procedures.triage import (
    IncidentStage,
    TriageGroup,
    needs_in_words,
    stage_of,
    triage_group,
)
from screens.session.board_view import BoardView
from screens.session.record_cache import RecordCache


@dataclass(frozen=True, slots=True, kw_only=True)
class IncidentRow:
    """One incident, in brief."""

    number: int
    label: str
    priority: int
    group: TriageGroup
    status: IncidentStatus
    stage: IncidentStage
    clock_from: float  # when it began to wait, or once it has units, when it was received
    scheduled_for: str  # the time of day at which a scheduled or held call comes due
    needs: str
    type_code: str
    is_ems: bool
    is_working_fire: bool
    has_held_work: bool
    location: str
    talkgroup: str
    emergencies: tuple[EmergencyKind, ...]
    badges: tuple[str, ...]
    units: tuple[tuple[str, UnitStatus], ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class IncidentsModel:
    """Every open incident."""

    rows: tuple[IncidentRow, ...]  # the worst first
    order_on_screen: tuple[int, ...]  # their numbers; it lags while the operator moves among them
    selected: int | None
    with_unread: frozenset[int]
    is_queue: bool  # the list has the whole screen
    follows_selection: bool  # the operator is going down the queue
    queue_key: str


def incident_row(desk: Desk, record: Record) -> IncidentRow:
    """Return what the list shows of one incident."""
    due = record.scheduled_for if record.status == IncidentStatus.SCHEDULED else None
    return IncidentRow(
        number=record.id,
        label=record.label,
        priority=record.priority,
        group=triage_group(record),
        status=record.status,
        stage=stage_of(record),
        clock_from=record.received if record.units else record.waiting_since,
        scheduled_for="" if due is None else f"{desk.board.local(due):%H:%M}",
        needs=needs_in_words(record),
        type_code=record.kind.code,
        is_ems=record.kind.service == Service.EMS,
        is_working_fire=record.holds(Fact.WORKING) and not record.holds(Fact.UNDER_CONTROL),
        has_held_work=_has_held_work(record),
        location=record.location,
        talkgroup=record.talkgroup,
        emergencies=tuple(dict.fromkeys(each.kind for each in record.emergencies.values())),
        badges=tuple(badges(desk.board, record)),
        units=tuple((unit, assignment.status) for unit, assignment in record.units.items()),
    )


def _has_held_work(record: Record) -> bool:
    """Return whether a person has entered something on it that the store does not have."""
    unstored = takewhile(lambda entry: is_provisional(entry.seq), reversed(record.entries))
    return any(entry.position for entry in unstored)


def incidents_model(
    board: BoardView, rows: RecordCache[IncidentRow], selected: int | None, queue_key: str
) -> IncidentsModel:
    """Return the incident list. Only the rows of changed incidents are made again."""
    return IncidentsModel(
        rows=tuple(rows.values_for(board.desk, board.worst_first)),
        order_on_screen=tuple(record.id for record in board.incidents),
        selected=selected,
        with_unread=frozenset(board.unread.comments),
        is_queue=board.shows_queue,
        follows_selection=board.shows_queue and board.is_browsing(selected),
        queue_key=queue_key,
    )
