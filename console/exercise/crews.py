"""Simulated crews. They follow what was really dispatched, and say so on the radio."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from random import Random

from console.desk.desk import Desk
from console.exercise.cast import ScenarioCast
from console.exercise.clock import ExerciseClock
from console.exercise.scenario import HELD, TripLeg, UnitLeg, Voice
from console.exercise.story import StoryState
from console.model import events as ev
from console.model.events import Entry
from console.model.facts import Fact
from console.model.record import Record
from console.model.roster import Contact, Service, TypeFlag, Unit, UnitRole
from console.model.statuses import TaskStatus, UnitStatus
from console.text import squeeze


@dataclass(frozen=True, slots=True)
class UsualTime:
    """The least and the most that something takes when the scenario does not say."""

    least_s: float
    most_s: float

    def draw(self, dice: Random) -> float:
        """Return a time between the two, at random."""
        return dice.uniform(self.least_s, self.most_s)


EMS_TURNOUT = UsualTime(35, 75)
FIRE_TURNOUT = UsualTime(50, 150)
FIRST_DUE_TRAVEL = UsualTime(150, 240)
STAY = UsualTime(420, 780)
STRUCTURE_FIRE_STAY = UsualTime(2400, 3000)
TO_HOSPITAL = UsualTime(240, 360)
AT_HOSPITAL = UsualTime(240, 420)
TO_COVER = UsualTime(240, 420)
PICK_UP_PHONE = UsualTime(25, 50)
STAGED_WAIT = UsualTime(20, 80)
LOOK_AGAIN_S = 20  # how often a crew that is waiting looks again

FURTHER_S = 35  # more travel, for each station that is due earlier
MOST_STATIONS_AHEAD = 4
STATIONS_AHEAD_OF_OUTSIDER = 2  # of a station that the area's due order leaves out
SPREAD_DIVISOR = 5  # a time that the scenario gives varies by a fifth either way
MOST_SPREAD_S = 30

AMBULANCE_CREW = 2
LEAST_FIRE_CREW = 3
MOST_FIRE_CREW = 5


@dataclass(frozen=True, slots=True)
class FieldReport:
    """Something that a crew or a contact says, and the command that puts it in the log."""

    words: str
    line: str
    unit: str = ""  # the report lapses if this unit is taken off its call
    voice: Voice = Voice.RADIO


class _TripStep(Enum):
    """What a crew does next."""

    RESPOND = auto()
    ARRIVE = auto()
    LEAVE = auto()
    DELIVER = auto()
    CLEAR = auto()


@dataclass(slots=True)
class _CrewTrip:
    """One unit's trip. Its own dice keep it the same whatever else the trainee does."""

    unit: Unit
    dispatched: float
    dice: Random
    staged: bool = False
    carrying: bool = False


class SimulatedCrews:
    """Moves each unit that the log sends somewhere, and answers the phone for each contact."""

    def __init__(
        self,
        *,
        desk: Desk,
        clock: ExerciseClock,
        cast: ScenarioCast,
        story: StoryState,
        seed: int,
        report: Callable[[FieldReport], None],
    ) -> None:
        self._desk = desk
        self._clock = clock
        self._cast = cast
        self._story = story
        self._seed = seed
        self._report = report
        self._dice_given: Counter[str] = Counter()  # by unit or contact
        self._latest_trip: dict[str, _CrewTrip] = {}  # by unit
        self._commanded: set[int] = set()  # the incidents of which a crew has taken command
        self._ringing: set[tuple[int, str]] = set()  # by record and contact

    def take_in(self, entry: Entry) -> None:
        """Take in a new entry of the log."""
        match entry.event:
            case ev.Dispatched(unit=unit):
                self._turn_out(unit, entry)
            case ev.StatusChanged(status=UnitStatus.TRANSPORTING):
                self._carry_patient(self._latest_trip[entry.unit])
            case ev.UnitSet(status=UnitStatus.COVERING, arrived=False):
                travel_s = TO_COVER.draw(self._new_dice(entry.unit))
                self._clock.later(travel_s, partial(self._reach_cover, entry.unit))
            case ev.TaskSet(status=TaskStatus.NEEDED, contact=contact):
                self._ring(entry.record, contact)

    def _new_dice(self, owner: str) -> Random:
        self._dice_given[owner] += 1
        return Random(f"{self._seed} {owner} {self._dice_given[owner]}")

    def _leg_time_s(self, trip: _CrewTrip, incident: int, leg: TripLeg, usual: UsualTime) -> float:
        """Return the unit's own time for a leg, or about its call's, or else a usual one."""
        call = self._cast.call_of(incident)
        own_s = self._story.leg_length_s(call, UnitLeg(leg, squeeze(trip.unit.id)))
        if own_s is not None:
            return own_s
        given_s = self._story.leg_length_s(call, UnitLeg(leg))
        if given_s is None:
            return usual.draw(trip.dice)
        spread_s = min(given_s / SPREAD_DIVISOR, MOST_SPREAD_S)
        return given_s + spread_s * trip.dice.uniform(-1, 1)

    def _plan(self, trip: _CrewTrip, step: _TripStep, delay_s: float) -> None:
        if delay_s != HELD:
            self._clock.later(delay_s, partial(self._take_step, trip, step))

    def _take_step(self, trip: _CrewTrip, step: _TripStep) -> None:
        unit = trip.unit.id
        record = self._desk.board.record_of(unit)
        if record is None or record.units[unit].dispatched != trip.dispatched:
            return  # released, replaced or moved
        in_trouble = any(emergency.unit in ("", unit) for emergency in record.emergencies.values())
        if unit in self._story.silent_units or (in_trouble and step is _TripStep.LEAVE):
            self._plan(trip, step, LOOK_AGAIN_S)
            return
        handlers = {
            _TripStep.RESPOND: self._respond,
            _TripStep.ARRIVE: self._arrive,
            _TripStep.LEAVE: self._leave,
            _TripStep.DELIVER: self._deliver_patient,
            _TripStep.CLEAR: self._clear,
        }
        handlers[step](trip, record)

    def _say(self, unit: Unit, words: str, line: str) -> None:
        self._report(FieldReport(f"{unit.name} {words}.", line, unit.id))

    def _leave_unsaid(self, unit: Unit, status: UnitStatus) -> None:
        self._story.unsaid_reports.setdefault((unit.id, status), []).append(self._clock.now)

    # The steps of a trip. A crew does not report what the log already shows.

    def _turn_out(self, unit: Unit, dispatch: Entry) -> None:
        trip = _CrewTrip(unit, dispatch.at, self._new_dice(unit.id))
        self._latest_trip[unit.id] = trip
        usual = EMS_TURNOUT if unit.service == Service.EMS else FIRE_TURNOUT
        turnout_s = self._leg_time_s(trip, dispatch.record, TripLeg.TURNOUT, usual)
        self._plan(trip, _TripStep.RESPOND, turnout_s)

    def _respond(self, trip: _CrewTrip, record: Record) -> None:
        unit = trip.unit
        size = _crew_size(trip)
        with_crew = ""
        if size >= LEAST_FIRE_CREW or self._desk.board.profile.policy.staffing_required:
            with_crew = f" with {size}"
        is_in_quarters = record.units[unit.id].status == UnitStatus.DISPATCHED
        if is_in_quarters and not _is_logged(record, unit, Fact.RESPONDING):
            self._say(unit, f"is responding{with_crew}", f"resp {unit.id}{with_crew}")
        else:
            self._leave_unsaid(unit, UnitStatus.RESPONDING)
        travel_s = self._leg_time_s(trip, record.id, TripLeg.TRAVEL, _usual_travel(unit, record))
        self._plan(trip, _TripStep.ARRIVE, travel_s)

    def _arrive(self, trip: _CrewTrip, record: Record) -> None:
        unit = trip.unit
        if record.holds(Fact.UNSAFE):
            self._stage(trip, record)
            return
        if not _is_logged(record, unit, Fact.ARRIVED):
            self._say(unit, "is on scene", f"onscene {unit.id}")
        else:
            self._leave_unsaid(unit, UnitStatus.ON_SCENE)
        can_lead = unit.service == Service.FIRE and unit.role != UnitRole.SUPPORT
        has_command = bool(record.commander) or record.id in self._commanded
        if can_lead and len(record.units) > 1 and not has_command:
            self._commanded.add(record.id)
            self._say(unit, "has command", f"cmd {unit.id}")
        usual = STRUCTURE_FIRE_STAY if TypeFlag.STRUCTURE_FIRE in record.past_flags else STAY
        self._plan(trip, _TripStep.LEAVE, self._leg_time_s(trip, record.id, TripLeg.STAY, usual))

    def _stage(self, trip: _CrewTrip, record: Record) -> None:
        unit = trip.unit
        if not trip.staged and not _is_logged(record, unit, Fact.STAGED):
            self._say(unit, "is staged", f"staged {unit.id}")
        trip.staged = True
        self._plan(trip, _TripStep.ARRIVE, STAGED_WAIT.draw(trip.dice))

    def _leave(self, trip: _CrewTrip, record: Record) -> None:
        if trip.carrying:
            return
        unit = trip.unit
        contacts = self._desk.board.contacts().values()
        hospitals = [contact for contact in contacts if contact.role == "hospital"]
        if hospitals and _has_patient_to_carry(unit, record):
            hospital = trip.dice.choice(hospitals)
            words = f"is transporting to {hospital.name}"
            self._say(unit, words, f"trans {unit.id} {hospital.key}")
            self._carry_patient(trip)
        elif record.commander == unit.id and len(record.units) > 1:
            self._plan(trip, _TripStep.LEAVE, LOOK_AGAIN_S)  # command is the last to go
        else:
            self._clear(trip, record)

    def _carry_patient(self, trip: _CrewTrip) -> None:
        if not trip.carrying:
            trip.carrying = True
            self._plan(trip, _TripStep.DELIVER, TO_HOSPITAL.draw(trip.dice))

    def _deliver_patient(self, trip: _CrewTrip, record: Record) -> None:
        unit = trip.unit
        if not _is_logged(record, unit, Fact.AT_HOSPITAL):
            self._say(unit, "is at the hospital", f"athosp {unit.id}")
        else:
            self._leave_unsaid(unit, UnitStatus.AT_HOSPITAL)
        self._plan(trip, _TripStep.CLEAR, AT_HOSPITAL.draw(trip.dice))

    def _clear(self, trip: _CrewTrip, _: Record) -> None:
        self._say(trip.unit, "is available", f"avail {trip.unit.id}")

    # Cover and phone calls

    def _reach_cover(self, unit: str) -> None:
        board = self._desk.board
        posting = board.posting(unit)
        if posting is None or posting.status != UnitStatus.COVERING or posting.arrived:
            return
        if board.record_of(unit) or unit in self._story.silent_units:
            return
        words = f"{board.name_of(unit)} is at station {posting.detail}."
        self._report(FieldReport(words, f"onscene {unit}"))

    def _ring(self, record_id: int, contact: Contact) -> None:
        if (record_id, contact.key) in self._ringing:
            return
        self._ringing.add((record_id, contact.key))
        wait_s = PICK_UP_PHONE.draw(self._new_dice(contact.key))
        self._clock.later(wait_s, partial(self._pick_up, record_id, contact))

    def _pick_up(self, record_id: int, contact: Contact) -> None:
        self._ringing.discard((record_id, contact.key))
        record = self._desk.record(record_id)
        if record is None:
            return
        task = record.tasks.get(contact.key)
        if task is None or not task.open:
            return
        if record.is_incident:
            about = f" about {record.label}, {record.location},"
            line = f"reached {record.label} {contact.key}"
        else:
            about = ""
            line = f"reached {contact.key}"
        words = f"{contact.name} takes your call{about} and has the message."
        self._report(FieldReport(words, line, voice=Voice.PHONE))


def _is_logged(record: Record, unit: Unit, fact: Fact) -> bool:
    return fact in record.units[unit.id].moments


def _crew_size(trip: _CrewTrip) -> int:
    if trip.unit.role != UnitRole.APPARATUS:
        return 1
    if trip.unit.service == Service.EMS:
        return AMBULANCE_CREW
    return trip.dice.randint(LEAST_FIRE_CREW, MOST_FIRE_CREW)


def _usual_travel(unit: Unit, record: Record) -> UsualTime:
    """Return a travel time that grows with the place of the unit's station in the due order."""
    due_order = record.area.stations if record.area else ()
    stations_ahead = STATIONS_AHEAD_OF_OUTSIDER
    if unit.station in due_order:
        stations_ahead = min(MOST_STATIONS_AHEAD, due_order.index(unit.station))
    further_s = FURTHER_S * stations_ahead
    return UsualTime(FIRST_DUE_TRAVEL.least_s + further_s, FIRST_DUE_TRAVEL.most_s + further_s)


def _has_patient_to_carry(unit: Unit, record: Record) -> bool:
    """Return whether this is an ambulance on a medical call from which nobody has been carried."""
    is_ambulance = unit.service == Service.EMS and unit.role == UnitRole.APPARATUS
    carried = any(Fact.TRANSPORTING in assignment.moments for assignment in record.assignments)
    return is_ambulance and record.kind.service == Service.EMS and not carried
