"""Plays a scenario's injects when their time, or what they wait for, has come."""

import re
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from console.errors import Refused
from console.exercise.cast import NotYet
from console.exercise.duties import Entering
from console.exercise.entries import is_new_call
from console.exercise.scenario import Inject
from console.language.lexicon import Lexicon

if TYPE_CHECKING:
    from console.exercise.simulation import Simulation

SPOKEN = ("radio", "phone", "coach")
WAIT_FOR_CAST_S = 10
STEP_VALUE = re.compile(r"(?:^|\s)([a-z][\w.-]*)=", re.I)


def units_named(text: str, lexicon: Lexicon) -> list[str]:
    """`E55-1 Truck 55`, or `station 55` for all of its units."""
    words, found = text.replace(",", " ").split(), list[str]()
    while words:
        if words[0].casefold() in ("station", "company") and len(words) > 1:
            units = lexicon.board.fleet.units.values()
            own = [u.id for u in units if words[1] in (u.station, u.company)]
            if not own:
                raise Refused(f"There is no {words[0]} {words[1]} in the roster.")
            found, words = found + own, words[2:]
        elif unit := lexicon.unit_at(words):
            found, words = [*found, unit[0]], words[unit[1] :]
        else:
            raise lexicon.unknown_unit(words[0], text)
    return found


def step_values(text: str) -> dict[str, str]:
    before, *pairs = STEP_VALUE.split(text)
    if before.strip() or not pairs:
        raise Refused("Write answers as step=value, such as red-cross=yes adults=2.")
    return {k.casefold(): v.strip() for k, v in zip(pairs[::2], pairs[1::2], strict=True)}


@dataclass(slots=True)
class Cue:
    """An inject's progress through one run."""

    inject: Inject
    due: float | None = None
    played: float | None = None
    duties: tuple[Entering, ...] = ()


class Injects:
    def __init__(self, sim: "Simulation") -> None:
        self.sim = sim
        self.cues: list[Cue] = []
        self.problems: list[tuple[int, str]] = []  # by line: what the desk refused
        for inject in sim.scenario.injects:
            self.add(inject)

    def add(self, inject: Inject) -> None:
        self.cues.append(cue := Cue(inject))
        if not inject.trigger.subject and not inject.trigger.on_key:
            self.set_off(cue, self.sim.start + inject.trigger.delay_s - self.sim.now)

    def named(self, name: str) -> Cue | None:
        return next((cue for cue in self.cues if cue.inject.name == name.casefold()), None)

    def set_off(self, cue: Cue, delay_s: float) -> None:
        cue.due = self.sim.later(delay_s, partial(self._play, cue))

    def review(self) -> None:
        for cue in self.cues:
            if cue.due is None and cue.inject.trigger.subject and self._happened(cue.inject):
                self.set_off(cue, cue.inject.trigger.delay_s)

    def _happened(self, inject: Inject) -> bool:
        sim, subject, moment = self.sim, inject.trigger.subject, inject.trigger.moment
        if moment in ("", "done"):
            other = self.named(subject)
            if other is None or other.played is None:
                return False
            owed = (d for d in other.duties if d.open and not d.expectation.forbidden)
            return not moment or not any(not duty.refusal for duty in owed)
        if subject in sim.cast.names:
            record = sim.cast.record(subject)
            return record is not None and moment in record.moments
        unit = units_named(subject, sim.desk.lexicon)[0]
        past = (record.assignment_of(unit) for record in sim.desk.state.records.values())
        return any(a and moment in ("dispatched", *a.moments) for a in past)

    def _play(self, cue: Cue) -> None:
        sim, inject = self.sim, cue.inject
        if cue.played is not None:
            return
        opens_call = any(a.kind == "partner" and is_new_call(a.text) for a in inject.actions)
        try:
            for action in () if opens_call else inject.actions:
                sim.cast.fill(action.text, inject.call)
        except NotYet:
            self.set_off(cue, WAIT_FOR_CAST_S)
            return
        cue.played, said = sim.now, []
        if inject.pace_s:
            sim.crews.pace_s.setdefault(inject.call, {}).update(inject.pace_s)
        for action in inject.actions:
            try:
                spoken = action.kind in (*SPOKEN, "answers")
                text = sim.cast.fill(action.text, inject.call, spoken=spoken)
                self._do(action.kind, text, inject.call)
                said += [text] if action.kind in ("radio", "phone") else []
            except (Refused, NotYet) as refusal:
                self.problems.append((action.line, str(refusal) or "Its call has no units yet."))
        before = len(sim.entries.duties)
        for expectation in inject.expectations:
            sim.entries.expect(" ".join(said), expectation, inject.call)
        cue.duties = tuple(sim.entries.duties[before:])

    def _do(self, kind: str, text: str, call: str) -> None:
        sim = self.sim
        if kind in SPOKEN:
            sim.hear(kind, text)
        elif kind == "partner":
            result = sim.as_partner(text, sim.selected(call))
            if not result.ok:
                raise Refused(result.message)
            if result.verb == "new" and result.incident:
                sim.cast.numbers[call or f"call {result.incident}"] = result.incident
        elif kind == "answers":
            sim.answers_given |= {(call, key): said for key, said in step_values(text).items()}
        elif kind == "silent":
            sim.crews.silent |= set(units_named(text, sim.desk.lexicon))
        else:
            sim.crews.silent -= set(units_named(text, sim.desk.lexicon))
