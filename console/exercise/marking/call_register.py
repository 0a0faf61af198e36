"""Decides which of the scenario's calls each entered call is, and knows the truth about each."""

from collections.abc import Sequence
from dataclasses import dataclass

from console.desk.desk import Desk
from console.exercise.marking.calls import SAME_PLACE_WEIGHT, likeness
from console.exercise.marking.duties import EntryDuty
from console.model import events as ev
from console.model.events import Entry
from console.model.roster import IncidentType, Place

_UNBEATABLE = 2 * SAME_PLACE_WEIGHT


@dataclass(frozen=True, slots=True)
class CallTruth:
    """What a call is and where, by all that has been heard so far."""

    kind: IncidentType
    place: Place


class CallRegister:
    """A wrong type or address is a fault, and the story goes on with the call as entered."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._likeness_of_match: dict[EntryDuty, int] = {}
        self._truth: dict[int, CallTruth] = {}  # by incident
        self._type_duty: dict[int, EntryDuty] = {}  # the latest, by incident
        self._place_duty: dict[int, EntryDuty] = {}

    def truth_of(self, incident: int) -> CallTruth | None:
        """Return what is true of an incident, if it is one of the scenario's calls."""
        return self._truth.get(incident)

    def take_as_true(self, entry: Entry) -> None:
        """Note what somebody other than the trainee has entered about a call."""
        record = self._desk.record(entry.record)
        if record and isinstance(entry.event, ev.CallReceived | ev.Retyped | ev.Readdressed):
            self._truth[record.id] = CallTruth(record.kind, record.place)

    def follow(self, duty: EntryDuty) -> None:
        """Make a duty's type or place the truth, by which later entries on its call are judged."""
        known = self._truth.get(duty.incident)
        kind = duty.kind or (known.kind if known else None)
        place = duty.place or (known.place if known else None)
        if kind and place:
            self._truth[duty.incident] = CallTruth(kind, place)
        if duty.kind:
            self._type_duty[duty.incident] = duty
        if duty.place:
            self._place_duty[duty.incident] = duty

    def duty_corrected_by(self, entry: Entry) -> EntryDuty | None:
        """Return the duty that a change of type or of address belongs to."""
        if isinstance(entry.event, ev.Retyped):
            return self._type_duty.get(entry.record)
        if isinstance(entry.event, ev.Readdressed):
            return self._place_duty.get(entry.record)
        return None

    def recognise(self, entered: ev.CallReceived, duties: Sequence[EntryDuty]) -> EntryDuty | None:
        """Return the duty that an entered call is for. It may take the place of a poorer try."""
        weights = {}
        for duty in duties:
            if duty.opens_call and duty.kind and duty.place:
                weight = likeness(duty.kind, duty.place, entered)
                if weight > self._weight_to_beat(duty):
                    weights[duty] = weight
        if not weights or (len(weights) > 1 and not any(weights.values())):
            return None
        likeliest = max(weights, key=lambda duty: (weights[duty], duty.is_open))
        self._likeness_of_match[likeliest] = weights[likeliest]
        return likeliest

    def _weight_to_beat(self, duty: EntryDuty) -> int:
        record = self._desk.record(duty.incident)
        if duty.done is None or record is None:
            return -1
        if record.closed is not None and not record.reached:  # dropped, to be entered afresh
            return min(self._likeness_of_match[duty], SAME_PLACE_WEIGHT - 1)
        is_beyond_recall = record.reached or not duty.findings
        if is_beyond_recall:
            return _UNBEATABLE
        return max(self._likeness_of_match[duty], SAME_PLACE_WEIGHT - 1)
