"""A sample center in mid-shift. A simulated second position enters what the crews say."""

import time
from collections.abc import Callable
from random import Random

from console.center import Center
from console.desk.director import Control
from console.desk.result import Result
from console.exercise.playback import PACE_CONTROLS, Playback
from console.exercise.scenario import Scenario
from console.exercise.simulation import Simulation
from console.model.record import Record
from console.model.roster import IncidentType
from console.pages.page import Page

FIRST_CHECKLIST_S = 20
BETWEEN_CALLS_S = (150, 300)
MOST_OPEN = 9
_RARE = {"structure-fire", "active-shooter", "bomb-threat", "hazmat", "search", "rescue"}


class Demo(Playback):
    controls = (*PACE_CONTROLS, Control("tour", "Things to try in the demo", "f12"))

    def __init__(
        self, center: Center, now: float, seed: int = 1, wall: Callable[[], float] = time.monotonic
    ) -> None:
        began = round(now) - 1200
        super().__init__(Simulation(Scenario("demo"), center, began, seed, assisted=True), wall)
        self.dice = Random(seed)
        self._coached: set[str] = set()
        self._fire = self._set_the_scene()

    @property
    def banner(self) -> str:
        return f"EXERCISE  Demo: invented calls, nothing is kept  {self.pace}"

    def _types(self, service: str) -> list[IncidentType]:
        types = self.desk.center.roster.types.values()
        return [kind for kind in types if kind.service == service and not kind.flags & _RARE]

    def _address(self) -> str:
        """One on a street that has no open call, so that it is not taken for a duplicate."""
        streets = [s for s in self.desk.center.places.streets if s.numbers and not s.side]
        busy = " ".join(record.location for record in self.desk.state.open_incidents())
        stretch = self.dice.choice([s for s in streets if s.street not in busy] or streets)
        return f"{self.dice.randint(*stretch.numbers or (1, 99))} {stretch.street}"

    def _call(self, kind: IncidentType, where: str = "", send: bool = True) -> Record:
        phone = f"555-01{self.dice.randint(20, 99)}"
        entered = self.sim.as_partner(f"new {kind.code} {where or self._address()} phone={phone}")
        if send:
            self.sim.as_partner(f"disp #{entered.incident}")
        self.sim.settle()
        return self.desk.state.records[self.desk.state.last_incident]

    def _set_the_scene(self) -> Record:
        """Play the last twenty minutes, and stop just before the fire's first checklist."""
        sim, center, began = self.sim, self.desk.center, self.sim.now
        sim.start = float("inf")  # until then the second position answers the prompts too
        units = list(center.roster.units.values())
        spare = [u for u in units if u.type == "Truck" and not u.mutual_aid][-1]
        sim.as_partner(f"oos {spare.id} hydraulic leak")
        kind = next(k for k in center.roster.types.values() if "structure-fire" in k.flags)
        fire = self._call(kind, f"132 {center.places.streets[0].street}")
        sim.as_partner(f"note {fire.label} Neighbor sees smoke upstairs. Everyone is out.")
        sim.answers_given |= {("", "red-cross"): "yes", ("", "adults"): "2", ("", "children"): "3"}
        utilities = [c.name for c in self.desk.board.contacts().values() if c.role == "utility"]
        sim.answers_given["", "utilities"] = ", ".join(utilities[3:5] or utilities[:2])
        medical = self._types("ems")
        sim.run_to(began + 240)
        self._call(medical[0])
        sim.run_to(began + 420)
        sim.as_partner(f"working {fire.label}")
        sim.as_partner(f"note {fire.label} Fire on the second floor, one line in service.")
        sim.settle()
        rules = center.profile.rules
        marks = [t.due for t in self.desk.timers() if rules[t.rule].urgency == "duration"]
        opens = min(marks, default=began + 1200) - FIRST_CHECKLIST_S
        sim.run_to(opens - 420)
        self._call(medical[-1])
        sim.run_to(opens - 40)
        self._call(min(self._types("fire"), key=lambda k: sum(n for n, _ in k.response)))
        sim.run_to(opens)
        sim.start = opens
        waiting = self._call(medical[0], send=False)
        sim.hear("coach", "You are the dispatcher. A simulated partner logs what the crews say.")
        sim.hear("coach", f"{waiting.label} is waiting. Type `disp {waiting.label}` and Enter.")
        sim.later(self.dice.uniform(*BETWEEN_CALLS_S), self._ring)
        sim.later(600, lambda: self._from_command("has the fire under control", "undercontrol"))
        sim.later(1500, lambda: self._from_command("makes all units available", "allavail"))
        return fire

    def _from_command(self, words: str, verb: str) -> None:
        fire = self.desk.record(self._fire.id)
        if fire and fire.units and not fire.emergencies:
            self.sim.report(f"{fire.command or 'Command'} {words}.", f"{verb} {fire.label}")

    def _ring(self) -> None:
        sim = self.sim
        sim.later(self.dice.uniform(*BETWEEN_CALLS_S), self._ring)
        if len(self.desk.state.open_incidents()) < MOST_OPEN:
            kind = self.dice.choice(self._types(self.dice.choice(["ems", "ems", "fire"])))
            call = self._call(kind, send=False)
            sim.hear("phone", f"Your partner takes a call: {kind.name}, {call.location}.")
            self._coach("call", f"It is {call.label}. Type `disp {call.label}` to send help.")

    def _coach(self, topic: str, text: str) -> None:
        if topic not in self._coached:
            self._coached.add(topic)
            self.sim.hear("coach", text)

    def advance(self) -> Result | None:
        super().advance()
        records = self.desk.state.records.values()
        if "prompt" not in self._coached and any(r.prompts for r in records):
            self._coach("prompt", "A prompt is due. Type what Command answers, then Enter.")
        return None

    def observe(self, result: Result) -> None:
        if not result.ok:
            self._coach("refused", "A refused line changes nothing. F1 lists every command.")
        elif result.verb == "disp":
            self._coach("sent", "Sent. The crews will answer, and their timers are running.")
        elif result.verb == "step" and not self.desk.prompts():
            self._coach("answered", "Your answers are in the log. F12 shows more things to try.")

    def do_tour(self, _: str) -> Page:
        fire, desk = self._fire, self.desk
        crew = next(iter(fire.units), next(iter(desk.center.roster.units)))
        call = f"{self._types('fire')[0].code} 12 {desk.center.places.streets[-1].street}".lower()
        page = Page("EXERCISE: things to try")
        rows: list[tuple[str, ...]] = [
            (f"new {call}", "Enter a call. Tab completes types and streets."),
            ("disp", "Send the recommended units to the selected call."),
            (f"note {fire.label} second line in service", "Add a comment."),
            (f"mayday {crew}", "Raise a Mayday, and walk through its checklist."),
            (f"alarm {fire.label} 2", "Strike a second alarm."),
            ("undo", "Take back your last command."),
            (f"show {fire.label}", "The fire's times and its whole log."),
            ("handover", "One page for your relief."),
            ("rules", "The procedures in force, each with its source."),
        ]
        page.add("Type", rows)
        page.add("The clock", [(f"{c.key.upper()}  {c.command}", c.help) for c in PACE_CONTROLS])
        page.add("Next", [("`toneout exercise first-shift` teaches the desk in half an hour.",)])
        return page
