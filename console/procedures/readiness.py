"""Whether a unit can be recommended now, and if not, why."""

from console.model.record import Record
from console.model.roster import Unit
from console.procedures.board import Board
from console.text import counted, squeeze


def obstacle(board: Board, unit: Unit) -> str:
    """Why a unit cannot be recommended, in a dispatcher's words, or nothing."""
    state = board.status_of(unit.id)
    if state.status in ("available", "available-on-incident", "covering"):
        return ""
    if state.incident is not None:
        return f"on #{state.incident}"
    if state.status == "activity":
        policy = board.profile.policy
        allowed = [board.profile.activities.get(key) for key in policy.recommended_activities]
        return "" if state.detail in allowed else state.detail.lower()
    return state.status.replace("-", " ")


def able_types(board: Board, needed: str) -> list[str]:
    """The types that can do the work of this one, itself first, squeezed."""
    substitutes = board.profile.policy.substitutes
    others = next((v for k, v in substitutes.items() if squeeze(k) == squeeze(needed)), ())
    return [squeeze(name) for name in (needed, *others)]


def home_unit_for(board: Board, record: Record) -> Unit | None:
    """A free unit of the first-due station that suits the call."""
    response = record.kind.storm_response or record.kind.response
    suits = {able for _, needed in response for able in able_types(board, needed)}
    fleet = board.fleet
    home = fleet.by_station.get(record.first_due, []) if record.first_due else fleet.units.values()
    for unit in home:
        fits = squeeze(unit.type) in suits if suits else unit.role == "apparatus"
        if fits and not obstacle(board, unit) and not board.posting(unit.id):
            return unit
    return None


def warning(board: Board, unit: Unit) -> str:
    """What the dispatcher should know before counting on a unit that looks free."""
    if unit.id in board.state.incident_of:
        return ""
    records = board.state.records.values()
    if [record for record in records if unit.id in record.called_off]:
        past = [(a, r) for r in records if (a := r.assignment_of(unit.id))]
        assignment, record = max(past, key=lambda found: found[0].seq)
        if assignment.outcome == "failed":
            return f"did not respond to {record.label}"
        if any(p.kind == "acknowledge" and unit.id in p.units for p in record.prompts.values()):
            return "cancelled, not acknowledged"
    phoned = [record for record in records if "handed-off" in record.moments]
    untracked = sum(r.status == "handed-off" and r.first_due == unit.station for r in phoned)
    return f"its station has {counted(untracked, 'untracked call')}" if untracked else ""
