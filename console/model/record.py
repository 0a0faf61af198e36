"""An incident, or a desk record, as its entries leave it."""

from dataclasses import dataclass, field

from console.model.address import Address
from console.model.events import CallerAdded, Entry, Event, SectorSet, Staffed
from console.model.facts import Fact
from console.model.marks import UnitsMarked
from console.model.priority import ORDINARY_PRIORITY
from console.model.roster import Area, Contact, IncidentType, Place, Service, TypeFlag, Unit
from console.model.statuses import (
    ON_THE_WAY,
    OPEN_TASK,
    WITH_PATIENT,
    ClearOutcome,
    CommandStyle,
    EmergencyKind,
    IncidentStatus,
    TaskStatus,
    UnitStatus,
)
from console.model.transport import Leg

NO_TYPE = IncidentType("", "", service="")
NO_PLACE = Place("")
MAIN_TALKGROUP = ""  # the key of an incident's main talkgroup, among those for special uses
_FACTS_OF_REACHING = (Fact.ARRIVED, *WITH_PATIENT)


@dataclass(slots=True)
class Moment:
    """One occurrence of a fact, which a clock can start from."""

    at: float
    seq: int
    unit: str = ""
    detail: str = ""
    on: bool = True  # false when the fact was withdrawn
    delay_s: float | None = None  # a free timer's own length
    event: Event | None = None  # what made it, for the fields that only that event has

    @property
    def order(self) -> tuple[float, int]:
        """A key that sorts moments as they happened, and ties as they were entered."""
        return self.at, self.seq

    @property
    def units(self) -> tuple[str, ...]:
        """The units of a fact about several at once, such as a tone-out."""
        return self.event.units if isinstance(self.event, UnitsMarked) else ()


@dataclass(slots=True)
class Timeline:
    """Moments by the name of their fact, each list in the order that they happened."""

    moments: dict[str, list[Moment]] = field(default_factory=dict)

    def first(self, fact: str) -> Moment | None:
        """Return the earliest moment of a fact, if it has any."""
        found = self.moments.get(fact)
        return found[0] if found else None

    def last(self, fact: str) -> Moment | None:
        """Return the latest moment of a fact, which may be its withdrawal."""
        found = self.moments.get(fact)
        return found[-1] if found else None

    def holds(self, fact: str) -> bool:
        """Return whether a fact has been marked, and not withdrawn since."""
        found = self.moments.get(fact)
        return found[-1].on if found else False

    def time_of(self, fact: str) -> float | None:
        """Return when a fact first happened, if it has."""
        found = self.moments.get(fact)
        return found[0].at if found else None


@dataclass(slots=True, kw_only=True)
class Assignment(Timeline):
    """One unit's time on one incident. Each status is also a moment: `time_of(Fact.ON_SCENE)`."""

    unit: Unit
    seq: int  # of the entry that sent it
    dispatched: float
    since: float  # when it took its present status
    status: UnitStatus = UnitStatus.DISPATCHED
    reason: str = ""  # why this unit was the one sent
    self_dispatched: bool = False
    needed_as: str = ""  # the type that the call was owed, if this unit met a need
    reports: list[Entry] = field(default_factory=list)  # of each status, in the order entered
    legs: list[Leg] = field(default_factory=list)  # its transports, in order
    hospital: str = ""  # where it is bound or has arrived, until it turns back to the scene
    staffing: Staffed | None = None
    cleared: float | None = None
    outcome: ClearOutcome = ClearOutcome.FINISHED
    clear_reason: str = ""

    @property
    def eta(self) -> float | None:
        """When the unit is expected, if that has been said and it has yet to get there."""
        said = self.last(Fact.ETA)
        if said is None or self.status not in ON_THE_WAY:
            return None
        has_been_there = any(leg.began > said.at for leg in self.legs)
        return None if has_been_there else said.at + (said.delay_s or 0)

    def at_scene(self, at: float) -> bool:
        """Return whether the unit had arrived, and was neither away nor gone, at that time."""
        arrived = self.time_of(Fact.ARRIVED)
        if arrived is None or arrived > at:
            return False
        if self.cleared is not None and self.cleared <= at:
            return False
        begun = [leg for leg in self.legs if leg.began <= at]
        if not begun:
            return True
        back = begun[-1].back
        return back is not None and back <= at


@dataclass(slots=True)
class Note:
    """A comment on a record."""

    seq: int
    at: float
    operator: str
    position: str
    text: str
    struck: bool = False
    routine: bool = False  # no other position need read it


@dataclass(slots=True)
class Task:
    """Someone who must be phoned about a record, and how that has gone."""

    contact: Contact
    status: TaskStatus
    since: float
    details: list[str] = field(default_factory=list)

    @property
    def open(self) -> bool:
        """Whether they have still to be reached."""
        return self.status in OPEN_TASK


@dataclass(frozen=True, slots=True)
class Need:
    """One unit that an incident is owed, until it is sent or someone waives it."""

    id: int  # the seq that raised it
    unit_type: str
    since: float
    reason: str = ""
    in_place_of: str = ""  # the unit that has left, or that is silent and still on the call
    queued_for: str = ""  # the one unit that the call is waiting for


@dataclass(slots=True)
class Emergency:
    """An open Mayday, emergency button, or person missing from a roll call."""

    seq: int  # of the entry that raised it
    kind: EmergencyKind
    unit: str  # empty until it is known
    at: float
    detail: str
    channel: str = ""


@dataclass(slots=True)
class Prompt:
    """A clock that has fallen due, and whose checklist is not yet answered."""

    id: int  # the seq that raised it
    rule: str
    kind: str
    keys: dict[str, str]  # each occurrence of the rule that it stands for, and that one's unit
    steps: tuple[str, ...]
    offer: tuple[str, ...]
    due: float
    raised: float
    marked: float  # when it was raised, or the latest mark that it has missed since
    sounded: float  # when it last asked for attention
    missed: int = 0
    held_until: float | None = None
    held_for: str = ""  # why it is held

    @property
    def units(self) -> list[str]:
        """The units that it asks about, each once."""
        return [unit for unit in dict.fromkeys(self.keys.values()) if unit]


@dataclass(slots=True, kw_only=True)
class Record(Timeline):
    """An incident, or a desk record: something to time or track that is not a call."""

    id: int  # above 0 an incident's short number, below 0 a desk record
    entries: list[Entry] = field(default_factory=list)
    number: str = ""  # an incident's permanent number, with its year
    title: str = ""  # a desk record's name
    rules: str = ""  # the digest of the procedures that it follows
    received: float = 0
    latest: float = 0  # the latest time in any of its entries
    owner: str = ""  # the position at which its prompts sound first

    kind: IncidentType = NO_TYPE
    past_flags: frozenset[str] = frozenset()  # of every type that it has had
    priority: int = ORDINARY_PRIORITY
    scheduled_for: float | None = None  # when it is to become pending
    waiting_since: float = 0  # its receipt, or when it last came due or was reopened
    processing_from: float = 0  # its receipt, or when it came due before anyone was sent
    destination: str = ""  # of a transfer
    place: Place = NO_PLACE
    area: Area | None = None
    callers: list[CallerAdded] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    place_qualifier: str = ""  # tells its address from an earlier one that read the same
    desk_hazards: set[str] = field(default_factory=set)  # those of its place's added at the desk
    linked_calls: dict[int, str] = field(default_factory=dict)  # each one's permanent number

    assignments: list[Assignment] = field(default_factory=list)  # all, in the order sent
    units: dict[str, Assignment] = field(default_factory=dict)  # those still on it
    called_off: set[str] = field(default_factory=set)  # units that left without finishing
    alarm: int = 1
    needs: list[Need] = field(default_factory=list)  # oldest first
    waived_types: list[str] = field(default_factory=list)  # one for each need waived

    command: str = ""  # its name on the radio
    command_style: CommandStyle = CommandStyle.UNNAMED
    commander: str = ""  # a unit
    talkgroups: dict[str, str] = field(default_factory=dict)  # by use
    talkgroup_plan: str = ""
    sectors: dict[str, SectorSet] = field(default_factory=dict)  # by name, in lower case
    emergencies: dict[int, Emergency] = field(default_factory=dict)  # the open ones
    tasks: dict[str, Task] = field(default_factory=dict)  # by contact

    prompts: dict[int, Prompt] = field(default_factory=dict)  # the open ones
    step_answers: dict[str, dict[str, str]] = field(default_factory=dict)  # by occurrence
    answered: dict[str, float] = field(default_factory=dict)  # by occurrence: its last mark
    rounds: dict[str, int] = field(default_factory=dict)  # marks answered, by rule
    offers_answered: set[str] = field(default_factory=set)  # units, whether sent or turned down

    closed: float | None = None
    disposition: str = ""
    entered_in_error: bool = False  # reports and exports leave it out
    merged_into: int = 0
    undone: set[int] = field(default_factory=set)  # batches

    @property
    def is_incident(self) -> bool:
        """Whether it is a call, and not a desk record."""
        return self.id > 0

    @property
    def label(self) -> str:
        """Its name in a message: `#12`, or a desk record's title."""
        return f"#{self.id}" if self.is_incident else self.title

    @property
    def location(self) -> str:
        """Where the call is, in words."""
        return self.place.address

    @property
    def exact_location(self) -> str:
        """Its location, with whatever tells it from an earlier one that read the same."""
        return f"{self.location} {self.place_qualifier}".rstrip()

    @property
    def address(self) -> Address:
        """Where the call is, in parts: the house, the street, the apartment and so on."""
        return self.place.parsed

    @property
    def talkgroup(self) -> str:
        """Its main talkgroup, if it has one."""
        return self.talkgroups.get(MAIN_TALKGROUP, "")

    @property
    def first_due(self) -> str:
        """The station in whose area it is, if that is known."""
        return self.area.first_due if self.area else ""

    @property
    def comments(self) -> list[str]:
        """The text of each comment that has not been struck."""
        return [note.text for note in self.notes if not note.struck]

    @property
    def vacated(self) -> bool:
        """Whether its last unit was taken away or replaced, so that it still needs one."""
        last = self.last(Fact.CLEARED)
        if self.units or last is None:
            return False
        return last.detail in (ClearOutcome.MOVED, ClearOutcome.FAILED)

    @property
    def reopened_empty(self) -> bool:
        """Whether it was opened again, and has been sent nobody since."""
        reopened = self.last(Fact.REOPENED)
        if reopened is None:
            return False
        return all(assignment.seq < reopened.seq for assignment in self.assignments)

    @property
    def awaits_dispatch(self) -> bool:
        """Whether it has no fire or EMS unit on it, and its work is still to be done."""
        has_nobody = not self.units or self.only_police_sent
        return has_nobody and (not self.reached or self.vacated or self.reopened_empty)

    @property
    def needed_types(self) -> list[str]:
        """The type of each unit that it is owed."""
        return [need.unit_type for need in self.needs]

    @property
    def is_queued(self) -> bool:
        """Whether it is waiting for one particular unit."""
        return any(need.queued_for for need in self.needs)

    @property
    def reached(self) -> bool:
        """Whether any unit got there. One that took a patient away did, even if it never said."""
        if not self.moments.keys().isdisjoint(_FACTS_OF_REACHING):
            return True
        is_police_matter = TypeFlag.BOMB_THREAT in self.kind.flags
        return is_police_matter and any(Fact.ARRIVED in each.moments for each in self.assignments)

    @property
    def only_police_sent(self) -> bool:
        """Whether the police alone were sent to a call that still needs fire or EMS units."""
        for assignment in self.assignments:
            if assignment.unit.service != Service.POLICE:
                return False
        return bool(self.assignments) and TypeFlag.BOMB_THREAT not in self.kind.flags

    @property
    def aid_for(self) -> str:
        """The key of the center whose call it is, or nothing if it is our own."""
        if named := self.last(Fact.AID_GIVEN):
            return named.detail
        return self.area.aid_for if self.area else ""

    @property
    def status(self) -> IncidentStatus:
        """Where the incident stands."""
        if self.closed is not None:
            return IncidentStatus.CLOSED
        if self.emergencies or (self.units and not self.only_police_sent):
            return IncidentStatus.ACTIVE
        if self.holds(Fact.HANDED_OFF):
            return IncidentStatus.HANDED_OFF
        if self.scheduled_for is not None:
            return IncidentStatus.SCHEDULED
        if self.holds(Fact.STACKED):
            return IncidentStatus.STACKED
        return IncidentStatus.PENDING if self.awaits_dispatch else IncidentStatus.ACTIVE

    @property
    def has_open_tasks(self) -> bool:
        """Whether someone has still to be phoned about it."""
        return any(task.open for task in self.tasks.values())

    def assignment_of(self, unit: str) -> Assignment | None:
        """Return the unit's present assignment here, or else its latest."""
        if unit in self.units:
            return self.units[unit]
        for assignment in reversed(self.assignments):
            if assignment.unit.id == unit:
                return assignment
        return None
