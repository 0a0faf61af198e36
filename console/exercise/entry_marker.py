"""Marks the trainee's entries against what was heard."""

from dataclasses import dataclass
from math import inf

from console.desk.desk import Desk
from console.errors import Refused
from console.exercise.cast import CastNotReady, ScenarioCast
from console.exercise.clock import ExerciseClock
from console.exercise.duties import EntryDuty
from console.exercise.effects import Effect, effects_of, effects_wanted_by, place_given, type_given
from console.exercise.exercise_desk import is_by_trainee
from console.exercise.inject_arguments import is_new_call
from console.exercise.scenario import Expectation
from console.exercise.story import StoryState
from console.language.parser import parse
from console.model import events as ev
from console.model.events import Entry
from console.model.facts import Fact
from console.model.roster import Place
from console.model.statuses import UnitStatus
from console.procedures.duplicates import street_words

RETRY_FOR_S = 600  # a line that the desk would refuse may become possible
# Each weight outweighs all those below it.
SAME_ADDRESS_WEIGHT = 4
SAME_STREET_WEIGHT = 2
SAME_TYPE_WEIGHT = 1


@dataclass(frozen=True, slots=True)
class _AwaitedCall:
    """A call that the trainee has heard, as it ought to be entered."""

    type_code: str
    place: Place

    def likeness_to(self, entered: ev.CallReceived) -> int:
        """Return a weight that is greater the more an entered call looks like this one."""
        likeness = 0
        if self.place.address.casefold() == entered.place.address.casefold():
            likeness += SAME_ADDRESS_WEIGHT
        if street_words(self.place.address) & street_words(entered.place.address):
            likeness += SAME_STREET_WEIGHT
        if self.type_code == entered.kind.code:
            likeness += SAME_TYPE_WEIGHT
        return likeness


class EntryMarker:
    """Keeps the duties to enter something, and settles each when the log shows its effects."""

    def __init__(
        self, *, desk: Desk, clock: ExerciseClock, cast: ScenarioCast, story: StoryState
    ) -> None:
        self.duties: list[EntryDuty] = []
        self._desk = desk
        self._clock = clock
        self._cast = cast
        self._story = story
        self._entries_with: dict[Effect, list[Entry]] = {}
        self._line_of_batch: dict[int, str] = {}

    def expect(
        self, heard: str, expectation: Expectation, *, call: str = "", unit: str = ""
    ) -> EntryDuty:
        """Open a duty for something that has just been heard, and return it."""
        duty = EntryDuty.arising(self._clock.now, heard, expectation, call=call, unit=unit)
        self.duties.append(duty)
        return duty

    def take_in(self, entry: Entry) -> None:
        """Take in a new entry of the log."""
        event = entry.event
        if entry.command:
            self._line_of_batch[entry.batch] = entry.command
        if isinstance(event, ev.Undone):
            self._forget(event.batch)
        elif isinstance(event, ev.CallReceived) and is_by_trainee(entry):
            self._recognise_call(entry, event)
        for effect in effects_of(entry):
            self._entries_with.setdefault(effect, []).append(entry)
        if is_by_trainee(entry):
            self._check_for_invented_answer(entry)

    def review(self) -> None:
        """Settle the duties that are done or overtaken, and work out what the others want."""
        for duty in self.duties:
            if not duty.is_open:
                continue
            if proof := self._proof_of(duty):
                duty.begun = self._clock.now
                duty.done = self._clock.now
                duty.typed = self._line_of_batch.get(proof.batch, "")
            elif self._is_overtaken(duty):
                duty.moot = True
            elif not duty.wanted and not self._is_given_up(duty):
                self._work_out(duty)

    def _is_overtaken(self, duty: EntryDuty) -> bool:
        """Return whether the unit that reported left its call before the entry was late."""
        if not duty.unit or self._desk.board.record_of(duty.unit):
            return False
        return duty.is_in_time(self._clock)

    def _is_given_up(self, duty: EntryDuty) -> bool:
        """Return whether the desk has refused the duty's line for too long to try it again."""
        return bool(duty.refusal) and self._clock.now - duty.at > RETRY_FOR_S

    def _forget(self, batch: int) -> None:
        """Treat an undone command as never given, whether it met a duty or was a slip."""
        for entries in self._entries_with.values():
            entries[:] = [
                entry for entry in entries if entry.batch != batch or not entry.event.undoable
            ]
        for duty in self.duties:
            if duty.done is not None and not self._proof_of(duty):
                duty.begun = None
                duty.done = None

    def _awaited_call(self, duty: EntryDuty) -> _AwaitedCall:
        command = parse(duty.line, self._desk.lexicon, self._clock.now)
        return _AwaitedCall(command.word, self._desk.center.places.locate(command.text))

    def _recognise_call(self, entry: Entry, entered: ev.CallReceived) -> None:
        """Decide which caller this was. A wrong type or address is a fault; the story goes on."""
        awaited = {
            duty: self._awaited_call(duty)
            for duty in self.duties
            if duty.is_open and not duty.wanted and is_new_call(duty.line)
        }
        if not awaited:
            return
        likeliest = max(awaited, key=lambda duty: awaited[duty].likeness_to(entered))
        call = awaited[likeliest]
        if len(awaited) > 1 and not call.likeness_to(entered):
            return
        self._cast.identify(likeliest.call, entry.record)
        likeliest.typed = entry.command
        likeliest.wanted = frozenset(
            [type_given(entry.record, call.type_code), place_given(entry.record, call.place)]
        )

    def _check_for_invented_answer(self, entry: Entry) -> None:
        """Fault an answer logged for a silent crew: it stops the very clock that protects them."""
        verb = _verb_of_crew_answer(entry.event)
        if not verb or entry.unit not in self._story.silent_units:
            return
        effects = effects_of(entry)
        if any(effects[0] in duty.wanted for duty in self.duties):
            return
        slip = Expectation(
            f"{verb} {entry.unit}",
            forbidden=True,
            source="Only what a unit says is entered for it",
            safety=True,
        )
        duty = self.expect(f"{self._desk.board.name_of(entry.unit)} said nothing.", slip)
        duty.line = slip.command
        duty.wanted = frozenset(effects)

    def _proof_of(self, duty: EntryDuty) -> Entry | None:
        """Return the entry that completed a duty or, for a forbidden one, broke it."""
        until = duty.at + duty.allowed_s if duty.is_forbidden else inf
        proofs = []
        for effect in duty.wanted:
            if entry := self._first_entry_with(effect, duty.at, until):
                proofs.append(entry)
            elif not duty.is_forbidden:
                return None  # a duty needs all of its effects, while any one makes a slip
        return max(proofs, key=lambda entry: entry.seq, default=None)

    def _first_entry_with(self, effect: Effect, since: float, until: float) -> Entry | None:
        for entry in self._entries_with.get(effect, ()):
            if since <= entry.entered <= until:
                return entry
        return None

    def _work_out(self, duty: EntryDuty) -> None:
        """Fill in the duty's line and the effects that it wants, if that can be done yet."""
        try:
            duty.line = self._cast.fill(duty.expectation.command, duty.call)
            if is_new_call(duty.line):
                self._awaited_call(duty)  # only checked: its effects need its incident's number
            else:
                selected = self._cast.incident_of(duty.call)
                duty.wanted = effects_wanted_by(self._desk, duty.line, selected)
            duty.refusal = ""
        except CastNotReady:
            return
        except Refused as refusal:
            duty.line = ""
            duty.refusal = str(refusal)


def _verb_of_crew_answer(event: ev.Event) -> str:
    """Return the verb that enters this event, if it says that a crew answered the radio."""
    if isinstance(event, ev.Marked) and event.name == Fact.OK:
        return "ok"
    if isinstance(event, ev.StatusChanged) and event.status == UnitStatus.RESPONDING:
        return "resp"
    return ""
