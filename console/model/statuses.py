"""The states that units, incidents, tasks and emergencies can be in.

Each value is stored in the log and printed in JSON, so a released value never changes.
"""

from enum import StrEnum


class UnitStatus(StrEnum):
    """What a unit is doing."""

    AVAILABLE = "available"
    DISPATCHED = "dispatched"
    RESPONDING = "responding"
    STAGED = "staged"
    ON_SCENE = "on-scene"
    TRANSPORTING = "transporting"
    AT_HOSPITAL = "at-hospital"
    AVAILABLE_ON_INCIDENT = "available-on-incident"
    COVERING = "covering"
    ACTIVITY = "activity"
    OUT_OF_SERVICE = "out-of-service"
    NO_CREW = "no-crew"

    @property
    def spoken(self) -> str:
        """The status as it reads in a sentence, such as `on scene`."""
        return self.replace("-", " ")


ON_AN_INCIDENT = (
    UnitStatus.DISPATCHED,
    UnitStatus.RESPONDING,
    UnitStatus.STAGED,
    UnitStatus.ON_SCENE,
    UnitStatus.TRANSPORTING,
    UnitStatus.AT_HOSPITAL,
    UnitStatus.AVAILABLE_ON_INCIDENT,
)
ON_THE_WAY = (UnitStatus.DISPATCHED, UnitStatus.RESPONDING)
AT_SCENE = (UnitStatus.ON_SCENE, UnitStatus.AVAILABLE_ON_INCIDENT)
WITH_PATIENT = (UnitStatus.TRANSPORTING, UnitStatus.AT_HOSPITAL)


class IncidentStatus(StrEnum):
    """Where an incident stands. It is worked out from the log, and is never stored."""

    SCHEDULED = "scheduled"  # booked for later or put off, and quiet until then
    PENDING = "pending"  # waiting to be dispatched
    STACKED = "stacked"  # waiting, under an overload mode, for a unit of its own station
    HANDED_OFF = "handed-off"  # its station tracks it, and the desk does not
    ACTIVE = "active"
    CLOSED = "closed"


class ClearOutcome(StrEnum):
    """Why a unit left an incident."""

    FINISHED = ""
    FAILED = "failed"  # it never responded, and was replaced
    CANCELLED = "cancelled"  # it was called off before it arrived
    MOVED = "moved"  # it was taken away while the incident still needed it


class TaskStatus(StrEnum):
    """How far the desk has got with someone who must be phoned."""

    NEEDED = "needed"
    LISTED = "listed"  # waiting on the storm list, to be sent with others
    TRIED = "tried"
    REACHED = "reached"
    DECLINED = "declined"


OPEN_TASK = (TaskStatus.NEEDED, TaskStatus.LISTED, TaskStatus.TRIED)


class EmergencyKind(StrEnum):
    """How an emergency was raised."""

    MAYDAY = "mayday"
    BUTTON = "button"  # a radio's emergency button
    MISSING = "missing"  # a roll call found someone missing


class CommandStyle(StrEnum):
    """What an incident's command is named after."""

    UNNAMED = ""
    NUMBER = "number"  # a station or a chief: Command 50
    RADIO = "radio"  # the unit in command keeps its own name
    PLACE = "place"  # Lyndon Avenue Command


NORMAL_MODE = "normal"  # every other mode is defined by a profile
