"""Which reports make sense next for a unit. The page shows these, and a tap is held to them."""

from console.model.facts import Fact
from console.model.roster import Service
from console.model.statuses import UnitStatus
from console.procedures.board import Board

# A stage is a unit's status, or this one, which only an EMS unit has.
AT_PATIENT = "at-patient"

Steps = dict[str, tuple[str, ...]]  # by stage: verbs, the likeliest first

_FIRE_STEPS: Steps = {
    UnitStatus.AVAILABLE: ("quarters", "returning", "oos"),
    UnitStatus.DISPATCHED: ("resp", "onscene", "oos"),
    UnitStatus.RESPONDING: ("onscene", "staged", "avail", "oos"),
    UnitStatus.STAGED: ("onscene", "ok", "avail", "oos"),
    UnitStatus.ON_SCENE: ("avail", "ok", "aoi", "oos"),
    UnitStatus.AVAILABLE_ON_INCIDENT: ("avail", "onscene", "ok", "oos"),
    UnitStatus.TRANSPORTING: ("athosp", "trans", "ok", "oos"),
    UnitStatus.AT_HOSPITAL: ("avail", "trans", "oos"),
    UnitStatus.COVERING: ("onscene", "oos"),
    UnitStatus.ACTIVITY: ("avail", "oos"),
    UnitStatus.OUT_OF_SERVICE: ("inservice",),
    UnitStatus.NO_CREW: ("oos",),
}
_EMS_STEPS: Steps = _FIRE_STEPS | {
    UnitStatus.ON_SCENE: ("atpatient", "trans", "ok", "avail", "oos"),
    AT_PATIENT: ("trans", "ok", "avail", "oos"),
}


def steps_of(board: Board, unit: str) -> Steps:
    """Return a unit's steps from every stage, so that a phone with no signal can go on."""
    is_ems = board.fleet.units[unit].service == Service.EMS
    return _EMS_STEPS if is_ems else _FIRE_STEPS


def stage_of(board: Board, unit: str) -> str:
    """Return how far a unit has got."""
    status = board.status_of(unit).status
    assignment = board.assignment_of(unit)
    has_patient = assignment is not None and assignment.holds(Fact.AT_PATIENT)
    if has_patient and status is UnitStatus.ON_SCENE and AT_PATIENT in steps_of(board, unit):
        return AT_PATIENT
    return status.value
