"""The word and the colour of each status. A status is never shown by colour alone."""

from typing import NamedTuple

from console.model.priority import HIGHEST_PRIORITY, ORDINARY_PRIORITY, URGENT_PRIORITY
from console.model.statuses import EmergencyKind, UnitStatus
from console.procedures.triage import IncidentStage, TriageGroup
from screens.session.view_models.incidents import IncidentRow
from screens.widgets.lines import Span


class UnitWords(NamedTuple):
    """How a unit's status is shown."""

    short: str
    long: str
    roles: str


UNIT_WORDS: dict[str, UnitWords] = {
    UnitStatus.AVAILABLE: UnitWords("AVAIL", "available", "good"),
    UnitStatus.DISPATCHED: UnitWords("DISP", "DISPATCHED", "warn strong"),
    UnitStatus.RESPONDING: UnitWords("RESP", "RESPONDING", "moving"),
    UnitStatus.STAGED: UnitWords("STAGED", "STAGED", "moving"),
    UnitStatus.ON_SCENE: UnitWords("SCENE", "ON SCENE", "accent"),
    UnitStatus.TRANSPORTING: UnitWords("TRANS", "TRANSPORT", "patient"),
    UnitStatus.AT_HOSPITAL: UnitWords("HOSP", "HOSPITAL", "patient"),
    UnitStatus.AVAILABLE_ON_INCIDENT: UnitWords("AOI", "AVAIL INC", "good"),
    UnitStatus.COVERING: UnitWords("COVER", "COVERING", "moving"),
    UnitStatus.ACTIVITY: UnitWords("ACTIV", "ACTIVITY", "faint"),
    UnitStatus.OUT_OF_SERVICE: UnitWords("OUT", "OUT", "bad"),
    UnitStatus.NO_CREW: UnitWords("NO CREW", "NO CREW", "faint"),
}
AT_PATIENT = UnitWords("AT PT", "AT PATIENT", "patient")
STAGE_ROLES = {
    IncidentStage.PENDING: "warn strong",
    IncidentStage.QUEUED: "warn strong",
    IncidentStage.STACKED: "patient",
    IncidentStage.DISPATCHED: "warn",
    IncidentStage.RESPONDING: "moving",
    IncidentStage.STAGED: "moving",
    IncidentStage.ON_SCENE: "accent",
    IncidentStage.TRANSPORTING: "patient",
    IncidentStage.AT_HOSPITAL: "patient",
}
_PRIORITY_ROLES = {
    HIGHEST_PRIORITY: "bad strong",
    URGENT_PRIORITY: "warn strong",
    ORDINARY_PRIORITY: "bright",
}
_WAITING_PRIORITY_ROLES = {HIGHEST_PRIORITY: "alarm-bar", URGENT_PRIORITY: "warn-bar"}
UNREAD = Span(" UNREAD ", "accent-bar")
_CALM_BADGES = ("UNDER CONTROL", "DOWNGRADED", "COMPLEX", "UNIFIED")


def priority_badge(row: IncidentRow) -> Span:
    """Return a call's priority as a coloured digit, which is solid while a grave call waits."""
    roles = _PRIORITY_ROLES.get(row.priority, "faint")
    if row.group <= TriageGroup.OWED:
        roles = _WAITING_PRIORITY_ROLES.get(row.priority, roles)
    return Span(f"P{row.priority}", roles)


def emergency_word(kind: EmergencyKind) -> str:
    """Return the one word for an emergency."""
    return "BUTTON" if kind == EmergencyKind.BUTTON else "MAYDAY"


def flags(
    row: IncidentRow, *, has_unread: bool = False, with_emergencies: bool = True
) -> list[Span]:
    """Return an incident's emergencies, then whether it has unread comments, then its badges."""
    found = []
    if with_emergencies:
        found = [Span(f" {emergency_word(kind)} ", "alarm-bar") for kind in row.emergencies]
    if has_unread:
        found.append(UNREAD)
    for badge in row.badges:
        found.append(Span(badge, "good" if badge in _CALM_BADGES else "bad strong"))
    return found
