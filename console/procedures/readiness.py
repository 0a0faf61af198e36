"""Whether a unit can be recommended now, and if not, why."""

from console.model.record import Record
from console.model.roster import Unit
from console.procedures.board import Board
from console.text import squeeze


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
    latest, found = 0, ""
    for record in board.state.records.values():
        if record.holds("handed-off") and record.closed is None:
            if record.first_due == unit.station and not found:
                found = "its station has untracked calls"
        elif "cleared" in record.moments and (past := record.assignment_of(unit.id)):
            if past.seq > latest:
                latest, found = past.seq, ""
                if past.outcome == "failed":
                    found = f"did not respond to #{record.id}"
                elif any(
                    p.kind == "acknowledge" and unit.id in p.units for p in record.prompts.values()
                ):
                    found = "cancelled, not acknowledged"
    return found
