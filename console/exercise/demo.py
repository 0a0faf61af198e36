"""A sample center in mid-shift. A simulated second position enters what the crews say."""

import time
from functools import partial
from math import inf
from random import Random

from console.center import Center
from console.desk.director import Control
from console.desk.result import Result
from console.exercise.crews import FieldReport, UsualTime
from console.exercise.demo_advice import call_with_a_closer_unit
from console.exercise.demo_positions import DemoPositions
from console.exercise.exercise_desk import PARTNER
from console.exercise.playback import PACE_CONTROLS, ControlHandler, SimulationPlayback, WallClock
from console.exercise.scenario import Scenario, Voice
from console.exercise.simulation import Simulation
from console.exercise.story import ANY_CALL
from console.model.record import Record
from console.model.roster import IncidentType, Service, TypeFlag
from console.pages.page import Page
from console.procedures.profile_enums import Urgency

# The scene is set over about twenty minutes. These are counted from the fire's call.
SCENE_LASTS_S = 1200
FIRST_MEDICAL_CALL_AFTER_S = 240
WORKING_FIRE_AFTER_S = 420
# These are counted from when the newcomer takes the desk.
SECOND_MEDICAL_CALL_BEFORE_S = 420
SMALL_FIRE_CALL_BEFORE_S = 40
FIRST_CHECKLIST_AFTER_S = 20
UNDER_CONTROL_AFTER_S = 600
ALL_AVAILABLE_AFTER_S = 1500

BETWEEN_CALLS = UsualTime(150, 300)
MOST_OPEN_INCIDENTS = 9
CALL_MIX = (Service.EMS, Service.EMS, Service.FIRE)
INVENTED_PHONE_ENDINGS = (20, 99)  # after 555-01
USUAL_HOUSE_NUMBERS = (1, 99)
WANTED_UTILITIES = slice(3, 5)  # among the center's utility contacts
FALLBACK_UTILITIES = slice(0, 2)
_RARE_FLAGS = {
    TypeFlag.STRUCTURE_FIRE,
    TypeFlag.ACTIVE_SHOOTER,
    TypeFlag.BOMB_THREAT,
    TypeFlag.HAZMAT,
    TypeFlag.SEARCH,
    TypeFlag.RESCUE,
}


class Demo(SimulationPlayback):
    """The `Director` of the demo: a working fire, a stream of small calls, and a coach."""

    @property
    def controls(self) -> tuple[Control, ...]:
        """The pace of the demo, and its tour."""
        return (*PACE_CONTROLS, Control("tour", "Things to try in the demo", "f12"))

    def __init__(
        self, center: Center, now: float, seed: int = 1, wall: WallClock = time.monotonic
    ) -> None:
        simulation = Simulation(
            Scenario("demo"),
            center,
            start=round(now) - SCENE_LASTS_S,
            seed=seed,
            partner_logs_reports=True,
        )
        super().__init__(simulation, wall)
        self._dice = Random(seed)
        self._positions = DemoPositions()
        self._topics_coached: set[str] = set()
        simulation.clock.start = inf  # until the handover, the partner answers the prompts too
        self._put_a_truck_out_of_service()
        self._fire = self._start_the_fire()
        self._play_up_to_the_first_checklist()
        self._hand_over()

    # As a director

    @property
    def banner(self) -> str:
        """The line that is always on screen, which says that none of this is real."""
        return f"EXERCISE  Demo: invented calls, nothing is kept  {self.pace}"

    def advance(self) -> Result | None:
        """Move the clock, and explain the first prompt when it comes."""
        super().advance()
        self._positions.report(self.desk)
        if any(record.prompts for record in self.desk.state.records.values()):
            self._coach_once("prompt", "A prompt is due. Type what Command answers, then Enter.")
        return None

    def observe(self, result: Result) -> None:
        """Coach the newcomer on their first refusal, dispatch and finished checklist."""
        if not result.ok:
            self._coach_once("refused", "A refused line changes nothing. F1 lists every command.")
        elif result.verb == "disp":
            self._coach_once("sent", "Sent. The crews will answer, and their timers are running.")
        elif result.verb == "step" and not self.desk.prompts():
            words = "Your answers are in the log. F12 shows more things to try."
            self._coach_once("answered", words)

    def _handlers(self) -> dict[str, ControlHandler]:
        return {**super()._handlers(), "tour": lambda _: self._tour_page()}

    # Setting the scene

    def _put_a_truck_out_of_service(self) -> None:
        units = self.desk.center.roster.units.values()
        trucks = [unit for unit in units if unit.type == "Truck" and not unit.mutual_aid]
        self._partner_enters(f"oos {trucks[-1].id} hydraulic leak")

    def _start_the_fire(self) -> Record:
        center = self.desk.center
        kinds = center.roster.types.values()
        structure_fire = next(kind for kind in kinds if TypeFlag.STRUCTURE_FIRE in kind.flags)
        fire = self._take_call(structure_fire, f"132 {center.places.streets[0].street}")
        self._partner_enters(f"note {fire.label} Neighbor sees smoke upstairs. Everyone is out.")
        contacts = self.desk.board.contacts().values()
        utilities = [contact.name for contact in contacts if contact.role == "utility"]
        wanted = utilities[WANTED_UTILITIES] or utilities[FALLBACK_UTILITIES]
        self.simulation.story.set_answers(
            ANY_CALL,
            {"red-cross": "yes", "adults": "2", "children": "3", "utilities": ", ".join(wanted)},
        )
        return fire

    def _play_up_to_the_first_checklist(self) -> None:
        """Let the fire grow and other calls come, and stop just before its first checklist."""
        simulation = self.simulation
        began = simulation.now
        fire = self._fire.label
        medical = self._everyday_types(Service.EMS)
        simulation.run_to(began + FIRST_MEDICAL_CALL_AFTER_S)
        self._take_call(medical[0])
        simulation.run_to(began + WORKING_FIRE_AFTER_S)
        self._partner_enters(f"working {fire}")
        self._partner_enters(f"note {fire} Fire on the second floor, one line in service.")
        simulation.settle()

        rules = self.desk.center.profile.rules
        checklists_due = [
            timer.due
            for timer in self.desk.timers()
            if rules[timer.rule].urgency == Urgency.DURATION
        ]
        handover = min(checklists_due, default=began + SCENE_LASTS_S) - FIRST_CHECKLIST_AFTER_S
        simulation.run_to(handover - SECOND_MEDICAL_CALL_BEFORE_S)
        self._take_call(medical[-1])
        simulation.run_to(handover - SMALL_FIRE_CALL_BEFORE_S)
        self._take_call(min(self._everyday_types(Service.FIRE), key=_units_sent_to))
        simulation.run_to(handover)
        simulation.clock.start = handover

    def _hand_over(self) -> None:
        """Leave the newcomer a call to dispatch, and plan the rest of the shift."""
        self._waiting = self._take_call(self._everyday_types(Service.EMS)[0], dispatch=False)
        waiting = self._waiting.label
        self._coach("You are the dispatcher. A simulated partner logs what the crews say.")
        self._coach(f"{waiting} is waiting. Type `disp {waiting}` and Enter.")
        self._plan_next_call()
        under_control = partial(self._command_says, "has the fire under control", "undercontrol")
        all_available = partial(self._command_says, "makes all units available", "allavail")
        self.simulation.clock.later(UNDER_CONTROL_AFTER_S, under_control)
        self.simulation.clock.later(ALL_AVAILABLE_AFTER_S, all_available)

    def leave_a_crew_to_the_newcomer(self) -> str:
        """Stop simulating the unit that the waiting call will get first, and return its ID."""
        rehearsal = self.desk.rehearsal()
        rehearsal.submit(f"disp {self._waiting.label}", PARTNER)
        free = [unit for unit in self.desk.board.fleet.units if not self.desk.board.record_of(unit)]
        unit = [*rehearsal.state.records[self._waiting.id].units, *free][0]
        self.simulation.story.played_units.add(unit)
        name = self.desk.board.name_of(unit)
        self._coach(f"That sends {name}, your crew page. `tell {unit} TEXT` writes to it.")
        return unit

    # The rest of the shift

    def _command_says(self, words: str, verb: str) -> None:
        fire = self.desk.record(self._fire.id)
        if fire and fire.units and not fire.emergencies:
            speaker = fire.command or "Command"
            self.simulation.report(FieldReport(f"{speaker} {words}.", f"{verb} {fire.label}"))

    def _plan_next_call(self) -> None:
        self.simulation.clock.later(BETWEEN_CALLS.draw(self._dice), self._ring)

    def _ring(self) -> None:
        self._plan_next_call()
        if len(self.desk.state.open_incidents()) >= MOST_OPEN_INCIDENTS:
            return
        service = self._dice.choice(CALL_MIX)
        kind = self._dice.choice(self._everyday_types(service))
        call = self._take_call(kind, dispatch=False)
        words = f"Your partner takes a call: {kind.name}, {call.location}."
        self.simulation.headset.play(Voice.PHONE, words)
        self._coach_once("call", f"It is {call.label}. Type `disp {call.label}` to send help.")

    # Invented calls

    def _everyday_types(self, service: Service) -> list[IncidentType]:
        kinds = self.desk.center.roster.types.values()
        return [kind for kind in kinds if kind.service == service and not kind.flags & _RARE_FLAGS]

    def _invent_address(self) -> str:
        """Return one on a street that has no open call, so that it is not taken for a duplicate."""
        all_stretches = self.desk.center.places.streets
        stretches = [stretch for stretch in all_stretches if stretch.numbers and not stretch.side]
        busy = " ".join(record.location for record in self.desk.state.open_incidents())
        quiet = [stretch for stretch in stretches if stretch.street not in busy]
        chosen = self._dice.choice(quiet or stretches)
        lowest, highest = chosen.numbers or USUAL_HOUSE_NUMBERS
        return f"{self._dice.randint(lowest, highest)} {chosen.street}"

    def _take_call(self, kind: IncidentType, address: str = "", *, dispatch: bool = True) -> Record:
        """Have the partner enter a call, and return its incident."""
        phone_ending = self._dice.randint(*INVENTED_PHONE_ENDINGS)
        address = address or self._invent_address()
        entered = self._partner_enters(f"new {kind.code} {address} phone=555-01{phone_ending}")
        if dispatch:
            self._partner_enters(f"disp #{entered.incident}")
        self.simulation.settle()
        return self.desk.state.records[self.desk.state.last_incident]

    def _partner_enters(self, line: str) -> Result:
        return self.desk.submit(line, PARTNER)

    # The coach

    def _coach(self, words: str) -> None:
        self.simulation.headset.play(Voice.COACH, words)

    def _coach_once(self, topic: str, words: str) -> None:
        if topic not in self._topics_coached:
            self._topics_coached.add(topic)
            self._coach(words)

    def _tour_page(self) -> Page:
        center = self.desk.center
        fire = self._fire.label
        crew = next(iter(self._fire.units or center.roster.units))
        kind = self._everyday_types(Service.FIRE)[0]
        call = f"{kind.code} 12 {center.places.streets[-1].street}".lower()
        things_to_type: list[tuple[str, ...]] = [
            (f"new {call}", "Enter a call. Tab completes types and streets."),
            ("disp", "Send the recommended units to the selected call."),
            (f"note {fire} second line in service", "Add a comment."),
            (f"mayday {crew}", "Raise a Mayday, and walk through its checklist."),
            (f"alarm {fire} 2", "Strike a second alarm."),
            ("undo", "Take back your last command."),
            (f"show {fire}", "The fire's times and its whole log."),
            ("handover", "One page for your relief."),
            ("rules", "The procedures in force, each with its source."),
        ]
        if center.places.map_source:
            things_to_type += [
                (f"map {fire}", "The streets and hydrants around the fire. Arrows move the map."),
                (f"closest {fire} engine", "The engines by their driving time."),
                ("coverage", "The streets that no free unit can reach in four minutes."),
            ]
        if line := call_with_a_closer_unit(self.desk):
            things_to_type.append((line, "A unit is closer than the run card's: see the advice."))
        clock_controls: list[tuple[str, ...]] = [
            (f"{control.key.upper()}  {control.command}", control.help) for control in PACE_CONTROLS
        ]
        page = Page("EXERCISE: things to try")
        page.add("Type", things_to_type)
        page.add("The clock", clock_controls)
        page.add("Next", [("`toneout exercise first-shift` teaches the desk in half an hour.",)])
        return page


def _units_sent_to(kind: IncidentType) -> int:
    return sum(count for count, _ in kind.response)
