"""Judges the location, the type and the priority that a call was given."""

import re
from collections.abc import Sequence

from console.exercise.marking.findings import Finding
from console.exercise.score_sheet import Skill
from console.model import events as ev
from console.model.address import PartKind
from console.model.events import Entry
from console.model.priority import URGENT_PRIORITY
from console.model.record import Record
from console.model.roster import IncidentType, Place, Service, TypeFlag
from console.model.street import Street
from console.model.telling_apart import named_apart
from console.procedures.duplicates import street_words
from console.procedures.phrases import minutes_and_seconds
from console.text import squeeze

MOST_MISDIRECTED_S = 90  # for which units can be bound for a wrong place without harm
# Each weight outweighs all those below it.
SAME_PLACE_WEIGHT = 8
SAME_STREET_WEIGHT = 4
SAME_TYPE_WEIGHT = 2
SAME_SERVICE_WEIGHT = 1

# The flags that tell crews what danger they are going to.
DANGERS = frozenset(
    [
        TypeFlag.STRUCTURE_FIRE,
        TypeFlag.RESCUE,
        TypeFlag.HAZMAT,
        TypeFlag.BOMB_THREAT,
        TypeFlag.ACTIVE_SHOOTER,
    ]
)
_PARTS_TO_FIND = (PartKind.APARTMENT, PartKind.UNIT, PartKind.SUITE, PartKind.LOT, PartKind.ROOM)


def is_serious(kind: IncidentType) -> bool:
    """Return whether a call of this type has a life at stake."""
    return TypeFlag.LIFE_THREAT in kind.flags or kind.usual_priority <= URGENT_PRIORITY


def is_emergency(kind: IncidentType) -> bool:
    """Return whether someone could be hurt if the right help never came to such a call."""
    return TypeFlag.NON_EMERGENCY not in kind.flags


def likeness(kind: IncidentType, place: Place, entered: ev.CallReceived) -> int:
    """Return a weight that is greater the more an entered call looks like this one."""
    weight = 0
    if is_same_site(place, entered.place):
        weight += SAME_PLACE_WEIGHT
    if street_words(place.address) & street_words(entered.place.address):
        weight += SAME_STREET_WEIGHT
    if kind.code == entered.kind.code:
        weight += SAME_TYPE_WEIGHT
    if kind.service == entered.kind.service:
        weight += SAME_SERVICE_WEIGHT
    return weight


def is_same_site(wanted: Place, entered: Place) -> bool:
    """Return whether two places are one spot, however they are spelled and whatever is added."""
    ours = wanted.parsed
    theirs = entered.parsed
    if not ours.streets:
        return squeeze(ours.site) == squeeze(theirs.site)
    if (ours.house, ours.mile) != (theirs.house, theirs.mile):
        return False
    if ours.travel and ours.travel != theirs.travel:
        return False
    if wanted.box and not entered.box and entered.warning:
        return False  # the desk could not tell which place was meant
    return all(any(_is_same_street(one, other) for other in theirs.streets) for one in ours.streets)


def _is_same_street(wanted: Street, entered: Street) -> bool:
    ours = wanted.key
    theirs = entered.key
    types_agree = ours.street_type == theirs.street_type or "" in (
        ours.street_type,
        theirs.street_type,
    )
    return ours.base == theirs.base and ours.direction == theirs.direction and types_agree


def judge_place(wanted: Place, entries: Sequence[Entry], record: Record) -> list[Finding]:
    """Judge the locations that these entries gave a call. A quick correction costs little."""
    given = [
        (entry.entered, entry.event.place)
        for entry in entries
        if isinstance(entry.event, ev.CallReceived | ev.Readdressed)
    ]
    if not given:
        return []
    corrected_at, last = given[-1]
    if not is_same_site(wanted, last):
        entered, meant = named_apart(last, wanted)
        return [Finding.harmful(f"wrong address: {entered}, not {meant}")]
    findings = _judge_apartment(wanted, last, record)
    wrong = [(at, place) for at, place in given if not is_same_site(wanted, place)]
    if not wrong or not record.assignments:
        return findings
    mistaken_at, mistaken = wrong[-1]
    misdirected_s = corrected_at - max(mistaken_at, record.assignments[0].dispatched)
    if misdirected_s > 0:
        length = minutes_and_seconds(misdirected_s)
        entered, meant = named_apart(mistaken, wanted)
        fault = f"units were bound for {entered}, not {meant}, for {length}"
        is_harmful = misdirected_s > MOST_MISDIRECTED_S
        findings.append(Finding.harmful(fault) if is_harmful else Finding.faulty(fault))
    return findings


def _judge_apartment(wanted: Place, entered: Place, record: Record) -> list[Finding]:
    part = wanted.parsed.part(*_PARTS_TO_FIND)
    if part is None:
        return []
    given = _apartments_given(entered, record)
    if not given:
        return [Finding.faulty(f"the address leaves out {part.text}")]
    if squeeze(given[-1]) != squeeze(part.value):
        return [Finding.harmful(f"wrong address: {part.kind} {given[-1]}, not {part.text}")]
    return []


def _apartments_given(place: Place, record: Record) -> list[str]:
    given = [caller.apartment for caller in record.callers if caller.apartment]
    if part := place.parsed.part(*_PARTS_TO_FIND):
        given.append(part.value)
    return given


def judge_added_apartment(wanted: Place, record: Record, said: str) -> list[Finding]:
    """Query an apartment that is neither in the wanted address nor in the words that were said."""
    if wanted.parsed.part(*_PARTS_TO_FIND):
        return []
    words_said = {squeeze(word) for word in re.findall(r"[\w-]+", said)}
    return [
        Finding.for_trainer(f"the address adds apartment {apartment}, which nobody gave")
        for apartment in dict.fromkeys(_apartments_given(record.place, record))
        if squeeze(apartment) not in words_said
    ]


def judge_type(wanted: IncidentType, entered: IncidentType, fair: Sequence[str]) -> list[Finding]:
    """Judge the type that a call was given. Whether its units are fit is judged apart."""
    if entered.code.upper() in (wanted.code.upper(), *fair):
        return []
    fault = f"wrong type: {entered.name}, not {wanted.name}"
    if _understates(wanted, entered):
        return [Finding.harmful(fault, Skill.CALL_TYPE)]
    if _is_near(wanted, entered):
        return []
    return [Finding.faulty(fault, skill=Skill.CALL_TYPE)]


def _understates(wanted: IncidentType, entered: IncidentType) -> bool:
    """Return whether the type hides a danger from the crews, or lets a grave call wait."""
    if wanted.flags & DANGERS:
        return not wanted.flags & entered.flags & DANGERS
    if not is_serious(wanted):
        return False
    if wanted.service != entered.service or not is_emergency(entered):
        return True
    steps_down = entered.usual_priority - wanted.usual_priority
    is_everyday_medical = wanted.service == Service.EMS and wanted.usual_priority >= URGENT_PRIORITY
    return steps_down > (1 if is_everyday_medical else 0)


def _is_near(wanted: IncidentType, entered: IncidentType) -> bool:
    """Return whether another dispatcher could fairly have chosen the entered type."""
    if wanted.flags & DANGERS:
        return True  # it names the same danger, or it would understate the call
    if entered.flags & DANGERS or not wanted.service == entered.service == Service.EMS:
        return False
    return abs(entered.usual_priority - wanted.usual_priority) <= 1
