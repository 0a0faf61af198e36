"""An incident, or a desk record, as its entries leave it."""

from dataclasses import dataclass, field

from console.model.events import CallerAdded, Entry, SectorSet, Staffed
from console.model.roster import Area, Contact, IncidentType, Place, Unit

AT_SCENE = ("on-scene", "available-on-incident")
WITH_PATIENT = ("transporting", "at-hospital")
OPEN_TASK = ("needed", "listed", "tried")
NO_TYPE = IncidentType("", "", service="")
NO_PLACE = Place("")


@dataclass(slots=True)
class Moment:
    """Something that a clock can start from."""

    at: float
    seq: int
    unit: str = ""
    detail: str = ""
    on: bool = True
    delay_s: float | None = None

    @property
    def order(self) -> tuple[float, int]:
        return self.at, self.seq


@dataclass(slots=True)
class Timeline:
    """Moments by name, each list in the order that they happened."""

    moments: dict[str, list[Moment]] = field(default_factory=dict)

    def first(self, name: str) -> Moment | None:
        found = self.moments.get(name)
        return found[0] if found else None

    def last(self, name: str) -> Moment | None:
        found = self.moments.get(name)
        return found[-1] if found else None

    def holds(self, name: str) -> bool:
        """Has this fact been marked, and not withdrawn?"""
        found = self.moments.get(name)
        return found[-1].on if found else False

    def time_of(self, name: str) -> float | None:
        moment = self.first(name)
        return moment.at if moment else None


@dataclass(slots=True, kw_only=True)
class Assignment(Timeline):
    """One unit's time on one incident. Its statuses are moments: `time_of("on-scene")`."""

    unit: Unit
    seq: int
    dispatched: float
    since: float
    status: str = "dispatched"
    reason: str = ""
    self_dispatched: bool = False
    hospital: str = ""
    staffing: Staffed | None = None
    cleared: float | None = None
    outcome: str = ""

    def at_scene(self, at: float) -> bool:
        arrived = self.time_of("arrived")
        ends = (self.cleared, *map(self.time_of, WITH_PATIENT))
        return arrived is not None and arrived <= at and all(e is None or e > at for e in ends)


@dataclass(slots=True)
class Note:
    seq: int
    at: float
    operator: str
    position: str
    text: str
    struck: bool = False
    routine: bool = False


@dataclass(slots=True)
class Task:
    contact: Contact
    status: str
    since: float
    details: list[str] = field(default_factory=list)

    @property
    def open(self) -> bool:
        return self.status in OPEN_TASK


@dataclass(slots=True)
class Emergency:
    seq: int
    kind: str
    unit: str
    at: float
    detail: str


@dataclass(slots=True)
class Prompt:
    id: int  # the seq that raised it
    rule: str
    kind: str
    keys: dict[str, str]
    steps: tuple[str, ...]
    offer: tuple[str, ...]
    due: float
    raised: float
    marked: float  # when it was raised, or the latest mark that it has missed since
    sounded: float  # when it last asked for attention
    missed: int = 0
    held_until: float | None = None
    held_for: str = ""

    @property
    def units(self) -> list[str]:
        return [unit for unit in dict.fromkeys(self.keys.values()) if unit]


@dataclass(slots=True, kw_only=True)
class Record(Timeline):
    id: int  # above 0 an incident's short number, below 0 a desk record
    entries: list[Entry] = field(default_factory=list)
    number: str = ""
    title: str = ""
    rules: str = ""
    received: float = 0
    latest: float = 0
    owner: str = ""
    kind: IncidentType = NO_TYPE
    past_flags: frozenset[str] = frozenset()  # of every type that it has had
    place: Place = NO_PLACE
    area: Area | None = None
    callers: list[CallerAdded] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    assignments: list[Assignment] = field(default_factory=list)  # all, in the order sent
    units: dict[str, Assignment] = field(default_factory=dict)  # those still on it
    called_off: set[str] = field(default_factory=set)  # units that left without finishing
    command: str = ""
    command_style: str = ""
    commander: str = ""
    talkgroups: dict[str, str] = field(default_factory=dict)  # by use; "" is the main one
    talkgroup_plan: str = ""
    sectors: dict[str, SectorSet] = field(default_factory=dict)
    emergencies: dict[int, Emergency] = field(default_factory=dict)  # the open ones
    tasks: dict[str, Task] = field(default_factory=dict)
    prompts: dict[int, Prompt] = field(default_factory=dict)  # the open ones
    step_answers: dict[str, dict[str, str]] = field(default_factory=dict)  # by occurrence
    answered: dict[str, float] = field(default_factory=dict)  # by occurrence: its last mark
    rounds: dict[str, int] = field(default_factory=dict)  # marks answered, by rule
    closed: float | None = None
    disposition: str = ""
    merged_into: int = 0
    undone: set[int] = field(default_factory=set)  # batches

    @property
    def is_incident(self) -> bool:
        return self.id > 0

    @property
    def label(self) -> str:
        return f"#{self.id}" if self.is_incident else self.title

    @property
    def location(self) -> str:
        return self.place.address

    @property
    def talkgroup(self) -> str:
        return self.talkgroups.get("", "")

    @property
    def first_due(self) -> str:
        return self.area.first_due if self.area else ""

    @property
    def alarm(self) -> int:
        moment = self.last("alarm")
        return int(moment.detail) if moment else 1

    @property
    def comments(self) -> list[str]:
        return [note.text for note in self.notes if not note.struck]

    @property
    def vacated(self) -> bool:
        """Was its last unit taken away, so that the call still needs one?"""
        last = self.last("cleared")
        return not self.units and last is not None and last.detail in ("moved", "failed")

    @property
    def reached(self) -> bool:
        """Did any unit get there? One that took a patient away did, said or not."""
        return any(name in self.moments for name in ("arrived", *WITH_PATIENT))

    @property
    def status(self) -> str:
        if self.closed is not None:
            return "closed"
        if self.units or self.emergencies:
            return "active"
        for waiting in ("handed-off", "stacked"):
            if self.holds(waiting):
                return waiting
        return "active" if self.reached and not self.vacated else "pending"

    def assignment_of(self, unit: str) -> Assignment | None:
        """The unit's present assignment here, or else its latest."""
        if unit in self.units:
            return self.units[unit]
        return next((a for a in reversed(self.assignments) if a.unit.id == unit), None)
