"""Marks the trainee's entries against what was heard."""

from typing import TYPE_CHECKING

from console.errors import Refused
from console.exercise.cast import NotYet
from console.exercise.duties import Entering, entering
from console.exercise.effects import Effect, effects_of, wanted_by
from console.exercise.scenario import Expectation
from console.language.parser import parse, verb_of
from console.model import events as ev
from console.model.events import Entry
from console.model.roster import Place
from console.procedures.duplicates import street_words

if TYPE_CHECKING:
    from console.exercise.simulation import Simulation

RETRY_FOR_S = 600  # a line that the desk would refuse may become possible


def is_new_call(command: str) -> bool:
    verb = verb_of(command)
    return verb is not None and verb.name == "new"


class Entries:
    def __init__(self, sim: "Simulation") -> None:
        self.sim = sim
        self.duties: list[Entering] = []
        self._seen: dict[Effect, list[Entry]] = {}
        self._lines: dict[int, str] = {}  # as typed, by batch

    def expect(self, heard: str, expectation: Expectation, call: str = "", unit: str = "") -> None:
        self.duties.append(entering(self.sim.now, heard, expectation, call, unit))

    def note(self, entry: Entry) -> None:
        """Take in a new entry of the log."""
        if entry.command:
            self._lines[entry.batch] = entry.command
        if isinstance(event := entry.event, ev.Undone):
            self._forget(event.batch)
        elif isinstance(event, ev.CallReceived) and self.sim.typed(entry):
            self._recognise(entry, event)
        for effect in effects_of(entry):
            self._seen.setdefault(effect, []).append(entry)
        if self.sim.typed(entry):
            self._check_invented(entry)

    def _forget(self, batch: int) -> None:
        """What was undone was not done, be it a duty or a slip."""
        for entries in self._seen.values():
            entries[:] = [e for e in entries if e.batch != batch or not e.event.undoable]
        for duty in self.duties:
            if duty.done is not None and not self._proof(duty):
                duty.begun = duty.done = None

    def _awaited(self, duty: Entering) -> tuple[str, Place]:
        desk = self.sim.desk
        command = parse(duty.line, desk.lexicon, self.sim.now)
        return command.word, desk.center.places.locate(command.text)

    def _recognise(self, entry: Entry, event: ev.CallReceived) -> None:
        """Which caller was this? A wrong type or number is a fault, and the story goes on."""

        def likeness(duty: Entering) -> int:
            code, place = self._awaited(duty)
            street = street_words(place.address) & street_words(event.place.address)
            same = place.address.casefold() == event.place.address.casefold()
            return 4 * same + 2 * bool(street) + (code == event.kind.code)

        waiting = [d for d in self.duties if d.open and not d.wanted and is_new_call(d.line)]
        best = max(waiting, key=likeness, default=None)
        if best and (likeness(best) or len(waiting) == 1):
            code, place = self._awaited(best)
            self.sim.cast.numbers[best.call or f"call {entry.record}"] = entry.record
            best.typed = entry.command
            best.wanted = frozenset(
                {("type", entry.record, code), ("place", entry.record, place.address.casefold())}
            )

    def _check_invented(self, entry: Entry) -> None:
        """An answer logged for a crew that gave none stops the very clock that protects it."""
        event, sim = entry.event, self.sim
        answered = isinstance(event, ev.Marked) and event.name == "ok"
        responded = isinstance(event, ev.StatusChanged) and event.status == "responding"
        excused = any(
            effects_of(entry)[0] in d.wanted for d in self.duties if answered or responded
        )
        if (answered or responded) and entry.unit in sim.crews.silent and not excused:
            slip = Expectation(
                f"{'ok' if answered else 'resp'} {entry.unit}",
                forbidden=True,
                source="Only what a unit says is entered for it",
                safety=True,
            )
            self.expect(f"{sim.desk.board.name_of(entry.unit)} said nothing.", slip)
            self.duties[-1].line = slip.command
            self.duties[-1].wanted = frozenset(effects_of(entry))

    def review(self) -> None:
        sim = self.sim
        for duty in self.duties:
            if not duty.open:
                continue
            in_time = sim.waited_s(duty.at) <= duty.allowed_s
            if proof := self._proof(duty):
                duty.begun = duty.done = sim.now
                duty.typed = self._lines.get(proof.batch, "")
            elif duty.unit and in_time and not sim.desk.board.record_of(duty.unit):
                duty.moot = True
            elif not duty.wanted and (sim.now - duty.at <= RETRY_FOR_S or not duty.refusal):
                self._work_out(duty)

    def _proof(self, duty: Entering) -> Entry | None:
        """The entry that completed a duty or, for a forbidden one, broke it."""
        forbidden = duty.expectation.forbidden
        until = duty.at + duty.allowed_s if forbidden else float("inf")
        found = [
            next((e for e in self._seen.get(effect, ()) if duty.at <= e.entered <= until), None)
            for effect in duty.wanted
        ]
        entries = [entry for entry in found if entry]
        enough = entries and (forbidden or len(entries) == len(found))
        return max(entries, key=lambda entry: entry.seq) if enough else None

    def _work_out(self, duty: Entering) -> None:
        sim = self.sim
        try:
            duty.line = sim.cast.fill(duty.expectation.command, duty.call)
            if is_new_call(duty.line):
                self._awaited(duty)
            else:
                duty.wanted = wanted_by(sim.desk, duty.line, sim.selected(duty.call))
            duty.refusal = ""
        except NotYet:
            return
        except Refused as refusal:
            duty.line, duty.refusal = "", str(refusal)
