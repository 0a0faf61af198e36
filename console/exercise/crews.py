"""Simulated crews. They follow what was really dispatched, and say so on the radio."""

from dataclasses import dataclass
from functools import partial
from random import Random
from typing import TYPE_CHECKING

from console.exercise.scenario import HELD
from console.model import events as ev
from console.model.events import Entry
from console.model.record import Assignment, Record
from console.model.roster import Contact

if TYPE_CHECKING:
    from console.exercise.simulation import Simulation

TURNOUT_S = {"ems": (35, 75), "fire": (50, 150)}
TRAVEL_S = (150, 240)
FURTHER_S = 35  # for each station that is due earlier
STAY_S, FIRE_STAY_S = (420, 780), (2400, 3000)
TO_HOSPITAL_S, AT_HOSPITAL_S, TO_COVER_S = (240, 360), (240, 420), (240, 420)
MOST_SPREAD_S = 30  # round a time that the scenario gives
PICK_UP_S = (25, 50)
LISTEN_S = 20  # how often a crew that is waiting looks again


@dataclass(slots=True)
class Trip:
    """One unit's trip. Its own dice keep it the same whatever else the trainee does."""

    unit: str
    dispatched: float
    dice: Random
    staged: bool = False
    carrying: bool = False


class Crews:
    def __init__(self, sim: "Simulation") -> None:
        self.sim = sim
        self.silent: set[str] = set()
        self.pace_s: dict[str, dict[str, float]] = {}  # by call
        self._trips: dict[str, int] = {}
        self._latest: dict[str, Trip] = {}
        self._commanded: set[int] = set()
        self._ringing: set[tuple[int, str]] = set()

    def note(self, entry: Entry) -> None:
        """Take in a new entry of the log."""
        sim, event, unit = self.sim, entry.event, entry.unit
        if isinstance(event, ev.Dispatched):
            trip = self._latest[unit] = Trip(unit, entry.at, self._dice(unit))
            usual = TURNOUT_S.get(event.unit.service, TURNOUT_S["fire"])
            self._later(trip, "respond", self._time(trip, entry.record, "turnout", usual))
        elif isinstance(event, ev.StatusChanged) and event.status == "transporting":
            self._carry(self._latest[unit])
        elif isinstance(event, ev.UnitSet) and event.status == "covering" and not event.arrived:
            sim.later(self._dice(unit).uniform(*TO_COVER_S), partial(self._cover, unit))
        elif isinstance(event, ev.TaskSet) and event.status == "needed":
            task = entry.record, event.contact.key
            if task not in self._ringing:
                self._ringing.add(task)
                wait_s = self._dice(event.contact.key).uniform(*PICK_UP_S)
                sim.later(wait_s, partial(self._pick_up, entry.record, event.contact))

    def _dice(self, who: str) -> Random:
        self._trips[who] = self._trips.get(who, 0) + 1
        return Random(f"{self.sim.seed} {who} {self._trips[who]}")

    def _time(self, trip: Trip, number: int, leg: str, usual: tuple[int, int]) -> float:
        given = self.pace_s.get(self.sim.cast.name_of(number), {}).get(leg)
        if given is None:
            return trip.dice.uniform(*usual)
        return given + min(given / 5, MOST_SPREAD_S) * trip.dice.uniform(-1, 1)

    def _later(self, trip: Trip, leg: str, delay_s: float) -> None:
        if delay_s != HELD:
            self.sim.later(delay_s, partial(self._go, trip, leg))

    def _go(self, trip: Trip, leg: str) -> None:
        record = self.sim.desk.board.record_of(trip.unit)
        if record is None or record.units[trip.unit].dispatched != trip.dispatched:
            return  # released, replaced or moved
        in_trouble = any(e.unit in ("", trip.unit) for e in record.emergencies.values())
        if trip.unit in self.silent or (in_trouble and leg == "leave"):
            self._later(trip, leg, LISTEN_S)
        else:
            getattr(self, f"_{leg}")(trip, record, record.units[trip.unit])

    def _say(self, assignment: Assignment, status: str, words: str, line: str) -> None:
        if status not in assignment.moments:
            unit = assignment.unit
            self.sim.report(f"{unit.name} {words}.", line.replace("@", unit.id, 1), unit.id)

    def _respond(self, trip: Trip, record: Record, assignment: Assignment) -> None:
        unit, counted = assignment.unit, self.sim.desk.board.profile.policy.staffing_required
        size = 1 if unit.role != "apparatus" else 2 if unit.service == "ems" else 0
        size = size or trip.dice.randint(3, 5)
        crew = f" with {size}" if counted or size > 2 else ""
        if assignment.status == "dispatched":
            self._say(assignment, "responding", f"is responding{crew}", f"resp @{crew}")
        due = record.area.stations if record.area else ()
        further_s = FURTHER_S * min(4, due.index(unit.station) if unit.station in due else 2)
        usual = TRAVEL_S[0] + further_s, TRAVEL_S[1] + further_s
        self._later(trip, "arrive", self._time(trip, record.id, "travel", usual))

    def _arrive(self, trip: Trip, record: Record, assignment: Assignment) -> None:
        if record.holds("unsafe"):
            if not trip.staged:
                self._say(assignment, "staged", "is staged", "staged @")
            trip.staged = True
            self._later(trip, "arrive", trip.dice.uniform(LISTEN_S, 4 * LISTEN_S))
            return
        self._say(assignment, "arrived", "is on scene", "onscene @")
        unit = assignment.unit
        leads = unit.service == "fire" and unit.role != "support" and len(record.units) > 1
        if leads and not record.commander and record.id not in self._commanded:
            self._commanded.add(record.id)
            self.sim.report(f"{unit.name} has command.", f"cmd {unit.id}", unit.id)
        usual = FIRE_STAY_S if "structure-fire" in record.past_flags else STAY_S
        self._later(trip, "leave", self._time(trip, record.id, "stay", usual))

    def _leave(self, trip: Trip, record: Record, assignment: Assignment) -> None:
        contacts = self.sim.desk.board.contacts().values()
        hospitals = [contact for contact in contacts if contact.role == "hospital"]
        carries = assignment.unit.service == "ems" and assignment.unit.role == "apparatus"
        carried = any("transporting" in other.moments for other in record.assignments)
        if trip.carrying:
            return
        if carries and hospitals and record.kind.service == "ems" and not carried:
            to = trip.dice.choice(hospitals)
            self._say(
                assignment, "transporting", f"is transporting to {to.name}", f"trans @ {to.key}"
            )
            self._carry(trip)
        elif record.commander == trip.unit and len(record.units) > 1:
            self._later(trip, "leave", LISTEN_S)  # command is the last to go
        else:
            self._clear(trip, record, assignment)

    def _carry(self, trip: Trip) -> None:
        if not trip.carrying:
            trip.carrying = True
            self._later(trip, "deliver", trip.dice.uniform(*TO_HOSPITAL_S))

    def _deliver(self, trip: Trip, _: Record, assignment: Assignment) -> None:
        self._say(assignment, "at-hospital", "is at the hospital", "athosp @")
        self._later(trip, "clear", trip.dice.uniform(*AT_HOSPITAL_S))

    def _clear(self, _: Trip, __: Record, assignment: Assignment) -> None:
        self._say(assignment, "", "is available", "avail @")

    def _cover(self, unit: str) -> None:
        board = self.sim.desk.board
        posting = board.posting(unit)
        on_its_way = posting and posting.status == "covering" and not posting.arrived
        if posting and on_its_way and not board.record_of(unit) and unit not in self.silent:
            words = f"{board.name_of(unit)} is at station {posting.detail}."
            self.sim.report(words, f"onscene {unit}")

    def _pick_up(self, number: int, contact: Contact) -> None:
        self._ringing.discard((number, contact.key))
        record = self.sim.desk.record(number)
        task = record.tasks.get(contact.key) if record else None
        if record and task and task.open:
            where = f" about {record.label}, {record.location}," if record.is_incident else ""
            line = f"reached {record.label if record.is_incident else ''} {contact.key}"
            words = f"{contact.name} takes your call{where} and has the message."
            self.sim.report(words, " ".join(line.split()), source="phone")
