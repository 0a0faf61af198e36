"""The board as triage sees it: the worst call first, what each is owed, and what is left to send.

Every function here only reads. The screen, the printed board and the handover share them.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from itertools import islice

from console.model.facts import Fact
from console.model.priority import MINOR_PRIORITY, URGENT_PRIORITY
from console.model.record import Record
from console.model.roster import Unit
from console.model.statuses import AT_SCENE, IncidentStatus, UnitStatus
from console.procedures.board import Board
from console.procedures.readiness import obstacle
from console.text import squeeze


class TriageGroup(IntEnum):
    """The bands of the incident list, from the top."""

    EMERGENCY = 0  # a Mayday, an emergency button or an evacuation
    OWED = 1  # waiting to be dispatched, or short of a unit
    WORKING = 2  # it has all that it was promised
    STACKED = 3
    SCHEDULED = 4
    HANDED_OFF = 5
    CLOSED = 6


class IncidentStage(StrEnum):
    """How far a call has got, in one word of at most six letters."""

    PENDING = "PEND"
    QUEUED = "QUEUED"  # it waits for one particular unit
    STACKED = "STACK"
    SCHEDULED = "SCHED"
    HANDED_OFF = "HANDED"
    DISPATCHED = "DISP"
    RESPONDING = "RESP"
    STAGED = "STAGED"
    ON_SCENE = "SCENE"
    TRANSPORTING = "TRANS"
    AT_HOSPITAL = "HOSP"
    OPEN = "OPEN"  # every unit has left, and something keeps it from closing
    CLOSED = "CLOSED"


@dataclass(frozen=True, slots=True)
class UnitCount:
    """How many of the center's own units of one type, or of one service, could be sent now."""

    name: str  # the type or the service
    service: str
    free: int  # units that share a crew count once
    total: int
    is_low: bool = False  # the free ones are at or below the center's level for the type


_GROUP_OF_STATUS = {
    IncidentStatus.PENDING: TriageGroup.OWED,
    IncidentStatus.ACTIVE: TriageGroup.WORKING,
    IncidentStatus.STACKED: TriageGroup.STACKED,
    IncidentStatus.SCHEDULED: TriageGroup.SCHEDULED,
    IncidentStatus.HANDED_OFF: TriageGroup.HANDED_OFF,
    IncidentStatus.CLOSED: TriageGroup.CLOSED,
}
_STAGE_WITH_NO_UNITS = {
    IncidentStatus.PENDING: IncidentStage.PENDING,
    IncidentStatus.ACTIVE: IncidentStage.OPEN,
    IncidentStatus.STACKED: IncidentStage.STACKED,
    IncidentStatus.SCHEDULED: IncidentStage.SCHEDULED,
    IncidentStatus.HANDED_OFF: IncidentStage.HANDED_OFF,
    IncidentStatus.CLOSED: IncidentStage.CLOSED,
}
# The first of these that any of a call's units has gives the call's stage.
_STAGE_OF_UNITS = {
    **dict.fromkeys(AT_SCENE, IncidentStage.ON_SCENE),
    UnitStatus.TRANSPORTING: IncidentStage.TRANSPORTING,
    UnitStatus.STAGED: IncidentStage.STAGED,
    UnitStatus.RESPONDING: IncidentStage.RESPONDING,
    UnitStatus.DISPATCHED: IncidentStage.DISPATCHED,
    UnitStatus.AT_HOSPITAL: IncidentStage.AT_HOSPITAL,
}


# The order of calls


def triage_group(record: Record) -> TriageGroup:
    """Return the band of the list that an incident belongs in."""
    group = _GROUP_OF_STATUS[record.status]
    if group == TriageGroup.CLOSED:
        return group
    if record.emergencies or record.holds(Fact.EVACUATION):
        return TriageGroup.EMERGENCY
    if group == TriageGroup.WORKING and record.needs:
        return TriageGroup.OWED
    if group == TriageGroup.STACKED and record.priority <= URGENT_PRIORITY:
        return TriageGroup.OWED
    return group


def is_waiting(record: Record) -> bool:
    """Return whether a call has yet to be dispatched, or is owed a unit."""
    return record.status == IncidentStatus.PENDING or bool(record.needs)


def priority_then_age(record: Record) -> tuple[int, float, int]:
    """Return a key that sorts the worst call first, and of equals the one that has waited most."""
    return record.priority, record.waiting_since, record.id


def triage_order(record: Record) -> tuple[TriageGroup, bool, float, int, float, int]:
    """Return a key that sorts incidents by band, priority and age. No two incidents tie.

    A minor call that waits goes below the urgent calls in hand, so that fallen trees never hide a
    fire. Scheduled calls go by their times.
    """
    group = triage_group(record)
    is_minor_and_owed = group == TriageGroup.OWED and record.priority >= MINOR_PRIORITY
    is_lesser_in_hand = group == TriageGroup.WORKING and record.priority > URGENT_PRIORITY
    band = TriageGroup.WORKING if is_minor_and_owed else group
    due = record.scheduled_for if group == TriageGroup.SCHEDULED else None
    return band, is_lesser_in_hand, due or 0, record.priority, record.waiting_since, record.id


def worst_first(board: Board) -> list[Record]:
    """Return every open incident, with the worst thing owed at the top."""
    return sorted(board.state.open_incidents(), key=triage_order)


# One call, in a few words


def stage_of(record: Record) -> IncidentStage:
    """Return how far a call has got. With several units, it is that of the furthest on."""
    statuses = {assignment.status for assignment in record.units.values()}
    for status, stage in _STAGE_OF_UNITS.items():
        if status in statuses:
            return stage
    stage = _STAGE_WITH_NO_UNITS[record.status]
    if stage == IncidentStage.PENDING and record.is_queued:
        return IncidentStage.QUEUED
    return stage


def needs_in_words(record: Record) -> str:
    """Return what a call is owed, such as `Medic, 2 Engine`, or nothing.

    A unit that the call is queued for goes by its ID.
    """
    return counted_types(need.queued_for or need.unit_type for need in record.needs)


def counted_types(unit_types: Iterable[str]) -> str:
    """Return unit types as a response is written, such as `Medic, 2 Engine`."""
    phrases = []
    for unit_type, count in Counter(unit_types).items():
        phrases.append(unit_type if count == 1 else f"{count} {unit_type}")
    return ", ".join(phrases)


# What is left to send


def counts_by_type(board: Board) -> list[UnitCount]:
    """Return the free and total count of each type of unit, in the roster's order.

    Mutual aid is left out, as it is not the center's to count on.
    """
    counts = []
    for key, units in board.fleet.by_type.items():
        own = [unit for unit in units if not unit.mutual_aid]
        if not own:
            continue
        free = sum(1 for _ in _free_crews(board, own))
        level = board.roster.low_levels.get(key)
        count = UnitCount(
            name=own[0].type,
            service=own[0].service,
            free=free,
            total=len(own),
            is_low=level is not None and free <= level,
        )
        counts.append(count)
    return counts


def counts_by_service(board: Board) -> list[UnitCount]:
    """Return the free and total count of each service's own units, in the roster's order."""
    by_service: dict[str, list[Unit]] = {}
    for unit in board.fleet.units.values():
        if not unit.mutual_aid:
            by_service.setdefault(unit.service, []).append(unit)
    return [
        UnitCount(service, service, free=sum(1 for _ in _free_crews(board, own)), total=len(own))
        for service, own in by_service.items()
    ]


def low_types(board: Board) -> list[UnitCount]:
    """Return the types whose free units are at or below the center's level.

    It stops counting a type once there are enough, so it is cheap enough for every command.
    """
    low = []
    for key, level in board.roster.low_levels.items():
        units = board.fleet.by_type.get(key, [])
        free = len(list(islice(_free_crews(board, units), level + 1)))
        if free > level:
            continue
        if own := [unit for unit in units if not unit.mutual_aid]:
            low.append(UnitCount(own[0].type, own[0].service, free, len(own), is_low=True))
    return low


def shortage_in_words(count: UnitCount) -> str:
    """Return a low type as a warning reads: `NO MEDIC FREE`, or `1 of 6 Ambulance free`."""
    if not count.free:
        return f"NO {count.name.upper()} FREE"
    return f"{count.free} of {count.total} {count.name} free"


def free_units(board: Board, unit_type: str) -> list[Unit]:
    """Return the units of exactly this type that could be sent now, mutual aid included."""
    units = board.fleet.by_type.get(squeeze(unit_type), [])
    return [unit for unit in units if not obstacle(board, unit)]


def _free_crews(board: Board, units: Iterable[Unit]) -> Iterator[Unit]:
    """Yield the center's own free units, but only one of those that share a crew."""
    crews = set()
    for unit in units:
        if unit.mutual_aid or unit.crew in crews or obstacle(board, unit):
            continue
        if unit.crew:
            crews.add(unit.crew)
        yield unit
