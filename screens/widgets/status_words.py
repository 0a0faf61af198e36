"""The word and the colour of each status. A status is never shown by colour alone."""

from typing import NamedTuple

from console.model.statuses import EmergencyKind, IncidentStatus, UnitStatus
from screens.session.view_models.incidents import IncidentRow
from screens.widgets.lines import Line, Span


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
INCIDENT_WORDS = {
    IncidentStatus.PENDING: Span("PENDING", "warn strong"),
    IncidentStatus.ACTIVE: Span("ACTIVE", "faint"),
    IncidentStatus.STACKED: Span("STACKED", "patient"),
    IncidentStatus.HANDED_OFF: Span("HANDED", "faint"),
    IncidentStatus.CLOSED: Span("CLOSED", "faint"),
}
UNREAD = Span(" UNREAD ", "accent-bar")
_CALM_BADGES = ("UNDER CONTROL", "DOWNGRADED", "COMPLEX", "UNIFIED")


def flags(row: IncidentRow, *, has_unread: bool = False) -> list[Span]:
    """Return an incident's emergencies, then whether it has unread comments, then its badges."""
    found = [
        Span(" BUTTON " if kind == EmergencyKind.BUTTON else " MAYDAY ", "alarm-bar")
        for kind in row.emergencies
    ]
    if has_unread:
        found.append(UNREAD)
    for badge in row.badges:
        found.append(Span(badge, "good" if badge in _CALM_BADGES else "bad strong"))
    return found


def subject(incident: int | None, units: tuple[str, ...], title: str) -> Line:
    """Return what a prompt or a timer is about. A lone unit comes before the title."""
    label = Span(f"#{incident} " if incident else "", "strong")
    if len(units) == 1:
        return [label, Span(f"{units[0]} {title}")]
    return [label, Span(" ".join([title, *units]))]
