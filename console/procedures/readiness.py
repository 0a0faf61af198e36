"""Whether a unit can be recommended now, and if not, why."""

from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import Service, Unit
from console.model.statuses import ClearOutcome, IncidentStatus, UnitStatus
from console.procedures.board import Board
from console.text import counted, squeeze

# The unit types that the engine asks for by itself.
ENGINE = "Engine"
AMBULANCE = "Ambulance"

_FREE = (UnitStatus.AVAILABLE, UnitStatus.AVAILABLE_ON_INCIDENT, UnitStatus.COVERING)
_ACKNOWLEDGE_PROMPT = "acknowledge"  # the kind that waits for a cancelled unit to answer


def obstacle(board: Board, unit: Unit) -> str:
    """Return why a unit cannot be recommended, in a dispatcher's words, or nothing."""
    state = board.status_of(unit.id)
    if state.status in _FREE:
        return ""
    if state.incident is not None:
        return f"on #{state.incident}"
    if state.status == UnitStatus.ACTIVITY:
        profile = board.profile
        allowed = [profile.activities.get(key) for key in profile.policy.recommended_activities]
        return "" if state.detail in allowed else state.detail.lower()
    return state.status.spoken


def able_types(board: Board, needed: str) -> list[str]:
    """Return the types that can do the work of this one, itself first, all squeezed."""
    wanted = squeeze(needed)
    for unit_type, substitutes in board.profile.policy.substitutes.items():
        if squeeze(unit_type) == wanted:
            return [wanted, *map(squeeze, substitutes)]
    return [wanted]


def home_units(board: Board, record: Record, needed: str) -> list[Unit]:
    """Return the home agency's units, free or not, that can do the work of this type.

    The home station is the first due of those that have such a unit, so a fire station's area has
    a home ambulance too. With no box, every unit is at home.
    """
    able = able_types(board, needed)
    fitting = [unit for wanted in able for unit in board.fleet.by_type.get(wanted, ())]
    if record.area is None or not record.first_due:
        return fitting
    for station in (record.first_due, *record.area.stations):
        companies = {unit.company for unit in fitting if unit.station == station}
        if companies:
            return [unit for unit in fitting if unit.company in companies]
    return fitting


def home_unit_for(board: Board, record: Record) -> Unit | None:
    """Return a free unit of the home agency that suits the call, if there is one."""
    response = record.kind.storm_response or record.kind.response
    usual_type = AMBULANCE if record.kind.service == Service.EMS else ENGINE
    for needed in [needed for _, needed in response] or [usual_type]:
        for unit in home_units(board, record, needed):
            if not obstacle(board, unit) and not board.posting(unit.id):
                return unit
    return None


def is_untracked(record: Record) -> bool:
    """Return whether a call is with its station, or has a unit that was told not to report."""
    if record.status == IncidentStatus.HANDED_OFF:
        return True
    return any(assignment.holds(Fact.UNTRACKED) for assignment in record.units.values())


def warning(board: Board, unit: Unit) -> str:
    """Return what the dispatcher should know before counting on a unit that looks free."""
    if unit.id in board.state.incident_of:
        return ""
    return _doubt_from_last_call(board, unit) or _doubt_from_station(board, unit)


def _doubt_from_last_call(board: Board, unit: Unit) -> str:
    records = board.state.records.values()
    if not any(unit.id in record.called_off for record in records if record.called_off):
        return ""
    calls = []
    for record in records:
        if assignment := record.assignment_of(unit.id):
            calls.append((assignment, record))
    assignment, record = max(calls, key=lambda call: call[0].seq)
    if assignment.outcome == ClearOutcome.FAILED:
        return f"did not respond to {record.label}"
    for prompt in record.prompts.values():
        if prompt.kind == _ACKNOWLEDGE_PROMPT and unit.id in prompt.units:
            return "cancelled, not acknowledged"
    return ""


def _doubt_from_station(board: Board, unit: Unit) -> str:
    handed_off = Fact.HANDED_OFF  # looked up once: this runs for every engine on the roster
    untracked = [
        record
        for record in board.state.records.values()
        if handed_off in record.moments
        and record.status == IncidentStatus.HANDED_OFF
        and record.first_due == unit.station
    ]
    if not untracked:
        return ""
    calls = counted(len(untracked), "untracked call")
    return f"its station has {calls}"
