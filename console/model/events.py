"""Everything that can happen, as stored. A name or a field, once released, never changes.

An event carries the facts as they were (a unit's name, a type's flags), so that old incidents
read the same after the roster changes. Times inside an event are offsets from its entry's `at`.

Behaviour never depends on an event's prose. Where an earlier release stored something only in
prose, the event has a field for it, and `upcast` fills that field in when such an entry is read.
"""

import re
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self, dataclass_transform

from console.model.roster import Area, Contact, IncidentType, Place, Unit
from console.model.statuses import (
    ClearOutcome,
    CommandStyle,
    EmergencyKind,
    TaskStatus,
    UnitStatus,
)

StoredFields = dict[str, Any]

ENTERED_IN_ERROR = "entered in error"  # a disposition
PROMPT_ANSWERED = "answered"  # the reason, in JSON too, that a prompt closes with an answer
_BUTTON_CHANNEL = re.compile(r"On (.+?)(?: Radio .*)?")

BY_NAME: dict[str, type["Event"]] = {}


@dataclass_transform()
class Event:
    """The base of every event. A subclass is a dataclass, stored under the name that it gives."""

    type: ClassVar[str]
    version: ClassVar[int] = 1
    undoable: ClassVar[bool] = True  # false for what the desk itself noted, which stays true

    def __init_subclass__(cls, name: str = "", undoable: bool = True) -> None:
        """A subclass that gives no name is stored under its parent's."""
        dataclass(cls)
        if name:
            cls.type = name
            cls.undoable = undoable
            BY_NAME[name] = cls

    @classmethod
    def upcast(cls, fields: StoredFields) -> StoredFields:
        """Return an entry's stored fields, with any that an earlier release lacked filled in."""
        return fields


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
        """Whether it was entered after the time at which it happened."""
        return self.at < self.entered


# Calls


class CallReceived(Event, name="call-received"):
    """A call came in, and became an incident."""

    number: str  # permanent, with its year
    kind: IncidentType
    place: Place
    area: Area | None
    rules: str  # the digest of the procedures that this incident keeps to its end


class RecordOpened(Event, name="record-opened"):
    """A desk record: something to time or track that is not a call."""

    title: str


class Retyped(Event, name="retyped"):
    """The incident's type was changed."""

    kind: IncidentType


class Readdressed(Event, name="readdressed"):
    """The incident's location was corrected."""

    place: Place
    area: Area | None


class CallerAdded(Event, name="caller-added"):
    """A caller's details were taken."""

    name: str = ""
    phone: str = ""
    apartment: str = ""


class Noted(Event, name="noted"):
    """A comment was added."""

    text: str
    routine: bool = False  # no other position need read it


class NoteStruck(Event, name="note-struck"):
    """A comment was struck out. It stays in the log."""

    note: int  # the note's seq


class Merged(Event, name="merged"):
    """Stored on both incidents: `source` became part of `into`."""

    source: int
    into: int
    number: str


class Closed(Event, name="closed"):
    """The record was closed, by hand or because its last unit cleared."""

    disposition: str = ""
    in_error: bool = False  # there was no such call, so reports and exports leave it out

    @classmethod
    def with_disposition(cls, disposition: str) -> Self:
        """Return the closing that a dispatcher's words describe."""
        return cls(disposition, in_error=disposition == ENTERED_IN_ERROR)

    @classmethod
    def upcast(cls, fields: StoredFields) -> StoredFields:
        """The first release told a call entered in error by its disposition alone."""
        return {"in_error": fields.get("disposition") == ENTERED_IN_ERROR} | fields


class Reopened(Event, name="reopened"):
    """A closed incident was opened again."""


# Units on an incident


class Dispatched(Event, name="dispatched"):
    """The entry's unit was put on the incident."""

    unit: Unit
    reason: str = ""
    self_dispatched: bool = False


class StatusChanged(Event, name="status-changed"):
    """The entry's unit reported its progress through the call."""

    status: UnitStatus
    detail: str = ""  # the hospital
    patients: int | None = None
    priority: int | None = None  # of the gravest patient
    miles: float | None = None  # the odometer's reading
    corrects: bool = False  # the hospital replaces one that was entered by mistake


class Staffed(Event, name="staffed"):
    """The entry's unit said how many people it carries."""

    crew: int
    extra: int = 0  # on board but not operational
    shared_with: tuple[str, ...] = ()  # other units in the same total


class Cleared(Event, name="cleared"):
    """The entry's unit left the incident."""

    outcome: ClearOutcome = ClearOutcome.FINISHED
    reason: str = ""


# The fireground


class Marked(Event, name="marked"):
    """A named fact, such as `working` or `ok`, that clocks start from and conditions test.

    The facts that carry data of their own are the subclasses in `console.model.marks`.
    """

    name: str  # a `Fact`, or one that the profile defines
    detail: str = ""
    on: bool = True
    delay_s: float | None = None  # a free timer's own length


class CommandSet(Event, name="command-set"):
    """Who has command (the entry's unit; none once passed or terminated) and under what name."""

    name: str
    style: CommandStyle


class TalkgroupSet(Event, name="talkgroup-set"):
    """A talkgroup was given to the incident, or released."""

    name: str  # "" releases it
    use: str = ""  # "" for the incident's main talkgroup
    plan: str = ""


class SectorSet(Event, name="sector-set"):
    """A sector was staffed, gave a report, or ended."""

    name: str
    units: tuple[str, ...]  # the first is in charge; none ends the sector
    report: str = ""


class EmergencyRaised(Event, name="emergency-raised", undoable=False):
    """Someone is in danger. The entry's unit says who, if that is known."""

    kind: EmergencyKind
    detail: str = ""
    channel: str = ""  # the talkgroup on which a button was pressed, if the dispatcher said

    @classmethod
    def upcast(cls, fields: StoredFields) -> StoredFields:
        """The first release gave a button's talkgroup only in the detail, as `On OPS 4`."""
        said = _BUTTON_CHANNEL.fullmatch(str(fields.get("detail", "")))
        if said and fields.get("kind") == EmergencyKind.BUTTON:
            return {"channel": said[1]} | fields
        return fields


class EmergencyCleared(Event, name="emergency-cleared"):
    """An emergency was ended, with its outcome."""

    emergency: int  # the seq that raised it
    outcome: str
    moved: bool = False  # it goes on in another record


class EmergencyNamed(Event, name="emergency-named"):
    """An emergency from an unknown caller turned out to be the entry's unit."""

    emergency: int


class TaskSet(Event, name="task-set"):
    """Someone must be phoned, or the phoning has moved on."""

    contact: Contact
    status: TaskStatus
    detail: str = ""


class OwnerSet(Event, name="owner-set"):
    """A position took over the record's prompts."""

    position: str


# Prompts


class PromptRaised(Event, name="prompt-raised", undoable=False):
    """A clock fell due. The entry's seq is the prompt's ID."""

    rule: str
    kind: str
    title: str
    keys: dict[str, str]  # each occurrence that it stands for, and that occurrence's unit
    steps: tuple[str, ...]
    overdue_s: float = 0  # how long before it was raised it was due
    offer: tuple[str, ...] = ()


class PromptUpdated(Event, name="prompt-updated", undoable=False):
    """An open prompt changed its units or steps, or sounds again."""

    prompt: int
    reason: str
    keys: dict[str, str] | None = None
    steps: tuple[str, ...] | None = None
    missed: bool = False
    sounds: bool = False
    also_missed: int = 0  # further marks that fell while no position was running
    through_s: float = 0  # when the last of those fell


class PromptHeld(Event, name="prompt-held"):
    """A prompt was silenced for a while."""

    prompt: int
    for_s: float
    reason: str


class PromptClosed(Event, name="prompt-closed", undoable=False):
    """A prompt was answered, or is no longer due."""

    prompt: int
    reason: str


class StepAnswered(Event, name="step-answered"):
    """One step of a prompt's checklist was answered or skipped."""

    prompt: int
    keys: tuple[str, ...]
    step: str
    question: str
    value: str  # "" if it was skipped
    done: bool = True  # false if the step is asked again
    amends: bool = False  # it corrects the step's answer, and leaves the later answers as they are


class PromptAnswered(Event, name="prompt-answered"):
    """The last step of a prompt's checklist was dealt with."""

    prompt: int
    rule: str
    keys: tuple[str, ...]
    rounds: int = 1  # how many marks of a repeating clock this answer covers
    through_s: float = 0  # when the last of those marks fell


# Corrections


class Undone(Event, name="undone", undoable=False):
    """An earlier command was taken back. Its entries stay in the log, and no longer count."""

    batch: int
    command: str


class ClockStepped(Event, name="clock-stepped", undoable=False):
    """The machine's clock jumped. Earlier times move with it, so intervals stay true."""

    by_s: float
    after_seq: int = 0  # entries up to this one were timed rightly, and stay


# Standing facts, in record 0. The latest for each unit, position or key holds.


class UnitSet(Event, name="unit-set"):
    """What the entry's unit does while it is on no incident."""

    status: UnitStatus  # available, out of service, on an activity, or covering
    detail: str = ""  # the reason, the activity or the station
    arrived: bool = False


class UnitAdded(Event, name="unit-added"):
    """A unit that is not in the roster was added at the desk."""

    unit: Unit


class StandInSet(Event, name="stand-in-set"):
    """Another unit is to be recommended wherever the entry's unit is due."""

    substitute: str  # "" ends it
    keeps_home: bool = False


class ModeSet(Event, name="mode-set"):
    """An overload mode was declared or lifted."""

    mode: str
    record: int = 0


class SignedIn(Event, name="signed-in", undoable=False):
    """The entry's operator took over the entry's position."""

    previous: str = ""


class NoticePosted(Event, name="notice-posted"):
    """A notice for every position was put up, or taken down."""

    key: int
    text: str
    for_s: float  # 0 takes it down


class DiversionSet(Event, name="diversion-set"):
    """A hospital went on divert, or came off it."""

    hospital: str
    for_s: float  # 0 ends it
    reason: str = ""


class RulesAdopted(Event, name="rules-adopted", undoable=False):
    """The procedures in force, stored before the first incident that follows them."""

    digest: str
    profile: str  # as JSON


class CenterAdopted(Event, name="center-adopted", undoable=False):
    """A version of the center's files was put in force, for every position."""

    number: int  # the version's
    digest: str  # of its files, which the store keeps
    # By each unit that its roster marks out of service: the log's last entry before the mark.
    marked_out_after: dict[str, int] = field(default_factory=dict)


class DetailsRemoved(Event, name="details-removed", undoable=False):
    """Retention took the callers' details and the comments out of some old records."""

    records: tuple[int, ...]
    days: int  # the center's setting
    through: int  # every record that ends by this entry has now been dealt with,
    deferred: tuple[int, ...]  # except for these
    seals: dict[int, str]  # by seq: what vouches for each entry as it now stands
    waiting: tuple[int, ...] = ()  # the seqs of standing facts that were still in force
    rules: int = 1  # the `REMOVAL_RULES` under which all as far as `through` was dealt with


class LogRestored(Event, name="log-restored", undoable=False):
    """The log came back from a backup. The entries after that were lost, with their numbers."""

    mark: str  # ends the ID of every later page
    next_incident: int  # the lowest short number that may be given
    next_by_year: dict[str, int]  # likewise, the count in a permanent number
