"""Judges the details of an entry that is otherwise right: which hospital, whose Mayday."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from console.exercise.marking.findings import Finding
from console.language.hospital_names import likely_hospital
from console.language.lexicon import Lexicon
from console.model import events as ev
from console.model.events import Entry
from console.model.facts import Fact
from console.model.statuses import UnitStatus
from console.model.triage_events import NeedRaised, PrioritySet
from console.procedures.phrases import minutes_and_seconds
from console.text import squeeze

COST_OF_OMISSION = 0.25


@dataclass(frozen=True, slots=True)
class Particular:
    """A kind of detail."""

    label: str
    is_vital: bool = False  # to get it wrong could hurt someone
    is_optional: bool = False  # it may be left out, but must not be wrong


UNIT_IN_TROUBLE = Particular("unit in trouble", is_vital=True)
HOSPITAL = Particular("hospital", is_vital=True)
PATIENTS = Particular("number of patients")
PATIENT_PRIORITY = Particular("patient's priority")
CREW = Particular("size of the crew", is_optional=True)
ETA = Particular("ETA")
PRIORITY = Particular("priority")
UNITS_IN_SECTOR = Particular("units in the sector", is_vital=True)
TALKGROUP = Particular("talkgroup", is_vital=True)
TYPE_OWED = Particular("type of unit")

Particulars = Mapping[tuple[Particular, str], str]  # by kind and unit


def particulars_of(entries: Iterable[Entry]) -> Particulars:
    """Return the details that the entries give. A later entry corrects an earlier one."""
    found = {}
    for entry in entries:
        for particular, unit, value in _details(entry):
            if value:
                found[particular, unit] = str(value)
    return found


def _details(entry: Entry) -> Iterator[tuple[Particular, str, object]]:
    match entry.event:
        case ev.EmergencyRaised() | ev.EmergencyNamed():
            yield UNIT_IN_TROUBLE, "", entry.unit
        case ev.StatusChanged(status=UnitStatus.TRANSPORTING) as status:
            yield HOSPITAL, entry.unit, status.detail
            yield PATIENTS, entry.unit, status.patients
            yield PATIENT_PRIORITY, entry.unit, status.priority
        case ev.Staffed(crew=crew):
            yield CREW, entry.unit, crew
        case ev.Marked(name=Fact.ETA, delay_s=delay_s) if delay_s:
            yield ETA, entry.unit, minutes_and_seconds(delay_s)
        case PrioritySet(priority=priority):
            yield PRIORITY, "", priority
        case ev.SectorSet(units=units):
            yield UNITS_IN_SECTOR, "", " ".join(sorted(units))
        case ev.TalkgroupSet(name=name) if entry.seq == entry.batch:
            yield TALKGROUP, "", name
        case NeedRaised(unit_type=unit_type) if entry.seq == entry.batch:
            yield TYPE_OWED, "", unit_type


def judge_particulars(
    wanted: Particulars, entries: Iterable[Entry], lexicon: Lexicon
) -> list[Finding]:
    """Return a finding for each detail that the entries get wrong, or leave out."""
    entered = particulars_of(entries)
    findings = []
    for key, value in wanted.items():
        particular, _ = key
        given = entered.get(key, "")
        if given and squeeze(given) != squeeze(value):
            findings.append(_judge_difference(particular, given, value, lexicon))
        elif not given and not particular.is_optional:
            fault = f"left out the {particular.label}: {value}"
            findings.append(Finding.faulty(fault, COST_OF_OMISSION))
    return findings


def _judge_difference(particular: Particular, given: str, value: str, lexicon: Lexicon) -> Finding:
    """A part of the right hospital's name is not another hospital, though the log is unclear."""
    if particular is HOSPITAL and likely_hospital(given, lexicon) == value:
        return Finding.for_trainer(f'the hospital is logged as "{given}", which may mean {value}')
    fault = f"wrong {particular.label}: {given}, not {value}"
    return Finding.harmful(fault) if particular.is_vital else Finding.faulty(fault)
