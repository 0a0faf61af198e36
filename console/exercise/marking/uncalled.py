"""Watches for entries that nothing called for: a phantom call, a needless evacuation."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from console.desk.desk import Desk
from console.exercise.cast import ScenarioCast
from console.exercise.marking.acts import Act, Gravity, act_of
from console.exercise.marking.calls import is_same_site, is_serious, judge_type
from console.exercise.marking.duties import EntryDuty
from console.exercise.marking.entered_words import quoted, words_in
from console.exercise.marking.entry_marker import EntryMarker
from console.exercise.story import StoryState
from console.exercise.wording.judge import WordingVerdict, bears_on, judge_wording
from console.exercise.wording.wanted import WantedWords
from console.model import events as ev
from console.model.events import Entry
from console.model.facts import Fact
from console.model.record import Record
from console.model.statuses import UnitStatus
from console.model.telling_apart import named_apart
from console.model.triage_events import PrioritySet
from console.procedures.duplicates import street_words

EARLY_BY_AT_MOST_S = 20  # a status entered this long before the crew gave it is let pass
SECOND_THOUGHTS_S = 120  # for which a unit that was sent can be called back, at worst a doubt


@dataclass(frozen=True, slots=True)
class UncalledEntry:
    """An entry that nothing called for."""

    entry: Entry
    fault: str
    gravity: Gravity


class UncalledWatch:
    """Looks at each entry of the trainee's that no duty accounts for."""

    def __init__(
        self,
        *,
        desk: Desk,
        cast: ScenarioCast,
        story: StoryState,
        entry_marker: EntryMarker,
        verbs_prompted: Callable[[Entry], set[str]],
    ) -> None:
        self._desk = desk
        self._cast = cast
        self._story = story
        self._entry_marker = entry_marker
        self._verbs_prompted = verbs_prompted
        self._found: list[UncalledEntry] = []

    def review(self) -> None:
        """Keep the gravest thing in each new command that nothing called for."""
        for loose in self._entry_marker.take_loose_ends():
            found = list(filter(None, map(self._examine, loose.unclaimed)))
            for entry in loose.with_unjudged_words:
                if doubt := self._doubt_about_words(entry, loose.claimants):
                    found.append(UncalledEntry(entry, doubt, Gravity.JUDGEMENT))
            if found:
                self._found.append(max(found, key=lambda uncalled: uncalled.gravity))

    def standing(self) -> Iterator[UncalledEntry]:
        """Yield those that the trainee has not put right, and the calls that nobody made."""
        journal = self._entry_marker.journal
        for uncalled in self._found:
            entry = uncalled.entry
            is_excused = self._was_only_early(entry) or self._is_on_stray_call(entry)
            if journal.stands(entry) and not is_excused:
                yield uncalled
        for entry in journal.calls_entered:
            if self._cast.call_of(entry.record):
                continue
            record = self._desk.record(entry.record)
            if record and not record.merged_into:
                yield from self._stray_call(entry, record)

    def _is_on_stray_call(self, entry: Entry) -> bool:
        """Return whether an entry is on a call that nobody made, which is itself the fault."""
        if entry.record <= 0 or isinstance(entry.event, ev.EmergencyRaised | ev.Merged):
            return False
        return not self._cast.call_of(entry.record)

    def _was_only_early(self, entry: Entry) -> bool:
        if not isinstance(entry.event, ev.StatusChanged):
            return False
        times = self._story.unsaid_reports.get((entry.unit, entry.event.status), [])
        return any(0 <= at - entry.entered <= EARLY_BY_AT_MOST_S for at in times)

    def _stray_call(self, entry: Entry, record: Record) -> Iterator[UncalledEntry]:
        """Yield a fault for a call that nobody made, unless it was dropped before anyone went."""
        if record.closed is not None and not record.assignments:
            return
        call = f"{record.label}, {record.kind.name} at {record.location}"
        twin = self._real_call_near(record)
        if twin and not record.assignments:
            fault = f"left {call}, open beside {twin.label}, which is the same call"
            yield UncalledEntry(entry, fault, Gravity.SLIP)
        elif record.assignments:
            fault = f"sent units to {call}, and no such call came in"
            yield UncalledEntry(entry, fault, Gravity.HARM)
        else:
            yield UncalledEntry(entry, f"entered {call}, and no such call came in", Gravity.HARM)

    def _real_call_near(self, stray: Record) -> Record | None:
        """Return the call at the same house or, if the stray names no house, on its street."""
        street = street_words(stray.location)
        for record in filter(None, map(self._cast.record_of, sorted(self._cast.call_names))):
            is_same_house = stray.address.house in (None, record.address.house)
            if is_same_house and street & street_words(record.location):
                return record
        return None

    def _examine(self, entry: Entry) -> UncalledEntry | None:
        record = self._desk.record(entry.record)
        call = self._cast.call_of(entry.record)
        if self._is_on_stray_call(entry):
            return None
        if record and (found := self._examine_content(entry, record, call)):
            return found
        act = self._act_of(entry, record)
        if act is None or self._verbs_prompted(entry).intersection(act.verbs):
            return None
        where = f"{record.label} ({record.location})" if record else ""
        words = act.words.format(unit=self._desk.board.name_of(entry.unit), call=where)
        return UncalledEntry(entry, f"{words}, and nothing called for it", act.gravity)

    def _act_of(self, entry: Entry, record: Record | None) -> Act | None:
        """Return what an entry does, as the story makes it graver or harmless."""
        act = act_of(entry)
        is_silent = entry.unit in self._story.silent_units
        match entry.event:
            case ev.Marked(name=Fact.OK) | ev.StatusChanged(status=UnitStatus.RESPONDING) if (
                is_silent
            ):
                return Act("logged an answer from {unit}, which was silent", Gravity.HARM)
            case ev.Marked(name=Fact.NO_ANSWER) | ev.Cleared() if is_silent and record:
                was_there = any(
                    each.reports for each in record.assignments if each.unit.id == entry.unit
                )
                return act if was_there and isinstance(entry.event, ev.Cleared) else None
            case ev.Dispatched() if record and _is_owed(entry, record):
                return None
            case ev.Cleared() if act and record and _is_second_thought(entry, record):
                return Act(act.words, Gravity.JUDGEMENT, act.verbs)
        return act

    def _examine_content(self, entry: Entry, record: Record, call: str) -> UncalledEntry | None:
        """Return a fault in what an entry says of a call, set against what is true of it."""
        truth = self._entry_marker.calls.truth_of(record.id)
        fault = ""
        gravity = Gravity.HARM
        match entry.event:
            case ev.Readdressed(place=place) if truth and not is_same_site(truth.place, place):
                meant, entered = named_apart(truth.place, place)
                fault = f"moved {record.label} from {meant} to {entered}"
            case ev.Retyped(kind=kind) if truth and judge_type(truth.kind, kind, ()):
                fault = f"changed {record.label} from {truth.kind.name} to {kind.name}"
                gravity = Gravity.HARM if is_serious(truth.kind) else Gravity.SLIP
            case PrioritySet(priority=priority) if truth and priority > truth.kind.usual_priority:
                fault = f"lowered {record.label}, {truth.kind.name}, to priority {priority}"
                gravity = Gravity.HARM if is_serious(truth.kind) else Gravity.JUDGEMENT
            case ev.Merged(source=source, into=into) if self._are_two_calls(source, into):
                fault = f"merged #{source} into #{into}, which is another call"
            case ev.Marked(name=fact, on=True) if fact in self._desk.board.profile.facts:
                return self._examine_fact(entry, fact, record, call)
        return UncalledEntry(entry, fault, gravity) if fault else None

    def _are_two_calls(self, *incidents: int) -> bool:
        calls = set(map(self._cast.call_of, incidents))
        return "" not in calls and len(calls) == len(incidents)

    def _doubt_about_words(self, entry: Entry, claimants: Sequence[EntryDuty]) -> str:
        """Return why words that nothing asked for are not shown to be true, or nothing."""
        words = self._entry_marker.journal.typed_part(words_in(entry), entry)
        if any(f" {words} ".casefold() in f"{duty.line} ".casefold() for duty in claimants):
            return ""
        heard = " ".join(dict.fromkeys(duty.what for duty in claimants))
        of_call = self._entry_marker.said_of(self._cast.call_of(entry.record), entry.record)
        judgement = judge_wording(words, replace(of_call, heard=heard))
        if judgement.verdict is WordingVerdict.HOLDS:
            return ""
        record = self._desk.record(entry.record)
        where = f" on {record.label}" if record and entry.record > 0 else ""
        return f"the comment {quoted(words)}{where} {judgement.reason}"

    def _examine_fact(
        self, entry: Entry, fact: str, record: Record, call: str
    ) -> UncalledEntry | None:
        """Return a doubt about one of the profile's own facts, unless its words were heard."""
        definition = self._desk.board.profile.facts[fact]
        if entry.seq != entry.batch or "mark" in self._verbs_prompted(entry):
            return None
        said = self._story.said_about(call)
        names: Sequence[str] = (definition.label, *definition.aliases)
        if any(name.casefold() in said.casefold() for name in names):
            return None
        detail = entry.event.detail if isinstance(entry.event, ev.Marked) else ""
        is_grounded = bool(detail) and bears_on(said, WantedWords.derived(detail, ""))
        gravity = Gravity.HARM if definition.benchmark and not is_grounded else Gravity.JUDGEMENT
        fault = f'marked "{definition.label}" on {record.label}, and nobody said so'
        return UncalledEntry(entry, fault, gravity)


def _is_owed(entry: Entry, record: Record) -> bool:
    """Return whether a unit was among the first sent to a call, or met a need of it."""
    assignment = record.assignment_of(entry.unit)
    if assignment is None or assignment.needed_as:
        return True
    return entry.at - record.assignments[0].dispatched <= SECOND_THOUGHTS_S


def _is_second_thought(entry: Entry, record: Record) -> bool:
    """Return whether a unit that had just been sent was called back, and others go on."""
    assignment = record.assignment_of(entry.unit)
    if assignment is None or not record.units:
        return False
    return entry.at - assignment.dispatched <= SECOND_THOUGHTS_S
