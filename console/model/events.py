"""Everything that can happen, as stored. A name or a field, once released, never changes.

An event carries the facts as they were (a unit's name, a type's flags), so that old incidents
read the same after the roster changes. Times inside an event are offsets from its entry's `at`.
"""

from dataclasses import dataclass
from typing import ClassVar, dataclass_transform

from console.model.roster import Area, Contact, IncidentType, Place, Unit

BY_NAME: dict[str, type["Event"]] = {}


@dataclass_transform()
class Event:
    type: ClassVar[str]
    version: ClassVar[int] = 1
    undoable: ClassVar[bool] = True  # false for what the desk itself noted, which stays true

    def __init_subclass__(cls, name: str, undoable: bool = True) -> None:
        cls.type, cls.undoable = name, undoable
        BY_NAME[name] = dataclass(cls)


@dataclass(slots=True)
class Entry:
    """An event in its place in the log. `console.log.store.Row` explains the fields."""

    seq: int
    batch: int
    record: int
    unit: str
    event: Event
    at: float
    entered: float
    operator: str = ""
    position: str = ""
    command: str = ""
    token: str = ""

    @property
    def late(self) -> bool:
        return self.at < self.entered


# Calls


class CallReceived(Event, name="call-received"):
    number: str  # permanent, with its year
    kind: IncidentType
    place: Place
    area: Area | None
    rules: str  # the digest of the procedures that this incident keeps to its end


class RecordOpened(Event, name="record-opened"):
    """A desk record: something to time or track that is not a call."""

    title: str


class Retyped(Event, name="retyped"):
    kind: IncidentType


class Readdressed(Event, name="readdressed"):
    place: Place
    area: Area | None


class CallerAdded(Event, name="caller-added"):
    name: str = ""
    phone: str = ""
    apartment: str = ""


class Noted(Event, name="noted"):
    text: str
    routine: bool = False  # no other position need read it


class NoteStruck(Event, name="note-struck"):
    note: int  # the note's seq


class Merged(Event, name="merged"):
    """Stored on both incidents: `source` became part of `into`."""

    source: int
    into: int
    number: str


class Closed(Event, name="closed"):
    disposition: str = ""


class Reopened(Event, name="reopened"):
    pass


# Units on an incident


class Dispatched(Event, name="dispatched"):
    unit: Unit
    reason: str = ""
    self_dispatched: bool = False


class StatusChanged(Event, name="status-changed"):
    status: str
    detail: str = ""  # the hospital


class Staffed(Event, name="staffed"):
    crew: int
    extra: int = 0  # on board but not operational
    shared_with: tuple[str, ...] = ()  # other units in the same total


class Cleared(Event, name="cleared"):
    outcome: str = ""  # "", "failed", "cancelled" or "moved"
    reason: str = ""


# The fireground


class Marked(Event, name="marked"):
    """A named fact, such as `working` or `ok`, that clocks start from and conditions test."""

    name: str
    detail: str = ""
    on: bool = True
    delay_s: float | None = None  # a free timer's own length


class CommandSet(Event, name="command-set"):
    """Who has command (the entry's unit; none once passed or terminated) and under what name."""

    name: str
    style: str  # "number", "radio" or "place"


class TalkgroupSet(Event, name="talkgroup-set"):
    name: str  # "" releases it
    use: str = ""  # "" for the incident's main talkgroup
    plan: str = ""


class SectorSet(Event, name="sector-set"):
    name: str
    units: tuple[str, ...]  # the first is in charge; none ends the sector
    report: str = ""


class EmergencyRaised(Event, name="emergency-raised", undoable=False):
    kind: str  # "mayday", "button" or "missing"
    detail: str = ""


class EmergencyCleared(Event, name="emergency-cleared"):
    emergency: int  # the seq that raised it
    outcome: str
    moved: bool = False  # it goes on in another record


class EmergencyNamed(Event, name="emergency-named"):
    emergency: int


class TaskSet(Event, name="task-set"):
    contact: Contact
    status: str  # "needed", "listed", "tried", "reached" or "declined"
    detail: str = ""


class OwnerSet(Event, name="owner-set"):
    position: str


# Prompts


class PromptRaised(Event, name="prompt-raised", undoable=False):
    rule: str
    kind: str
    title: str
    keys: dict[str, str]  # each occurrence that it stands for, and that occurrence's unit
    steps: tuple[str, ...]
    overdue_s: float = 0  # how long before it was raised it was due
    offer: tuple[str, ...] = ()


class PromptUpdated(Event, name="prompt-updated", undoable=False):
    prompt: int
    reason: str
    keys: dict[str, str] | None = None
    steps: tuple[str, ...] | None = None
    missed: bool = False
    sounds: bool = False


class PromptHeld(Event, name="prompt-held"):
    prompt: int
    for_s: float
    reason: str


class PromptClosed(Event, name="prompt-closed", undoable=False):
    prompt: int
    reason: str


class StepAnswered(Event, name="step-answered"):
    prompt: int
    keys: tuple[str, ...]
    step: str
    question: str
    value: str  # "" if it was skipped
    done: bool = True  # false if the step is asked again


class PromptAnswered(Event, name="prompt-answered"):
    prompt: int
    rule: str
    keys: tuple[str, ...]
    rounds: int = 1  # how many marks of a repeating clock this answer covers
    through_s: float = 0  # when the last of those marks fell


# Corrections


class Undone(Event, name="undone", undoable=False):
    batch: int
    command: str


class ClockStepped(Event, name="clock-stepped", undoable=False):
    """The machine's clock jumped. Earlier times move with it, so intervals stay true."""

    by_s: float


# Standing facts, in record 0. The latest for each unit, position or key holds.


class UnitSet(Event, name="unit-set"):
    status: str  # "available", "out-of-service", "activity" or "covering"
    detail: str = ""  # the reason, the activity or the station
    arrived: bool = False


class UnitAdded(Event, name="unit-added"):
    unit: Unit


class StandInSet(Event, name="stand-in-set"):
    substitute: str  # "" ends it
    keeps_home: bool = False


class ModeSet(Event, name="mode-set"):
    mode: str
    record: int = 0


class SignedIn(Event, name="signed-in", undoable=False):
    previous: str = ""


class NoticePosted(Event, name="notice-posted"):
    key: int
    text: str
    for_s: float  # 0 takes it down


class RulesAdopted(Event, name="rules-adopted", undoable=False):
    digest: str
    profile: str  # as JSON
