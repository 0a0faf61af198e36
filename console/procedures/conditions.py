"""The small vocabulary in which a profile says when something applies.

A condition is `name`, `name:value` or `name>=number`, with an optional `not`. `a | b` holds if
either does, and a list holds if all do.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from console.model.record import WITH_PATIENT, Assignment, Moment, Record
from console.model.roster import ROLES, SERVICES, TYPE_FLAGS, Unit
from console.procedures.board import Board
from console.procedures.readiness import home_unit_for
from console.text import did_you_mean, squeeze

STATUSES = (
    *("dispatched", "responding", "staged", "on-scene"),
    *("transporting", "at-hospital", "available-on-incident"),
)


@dataclass(slots=True)
class Case:
    """What a condition is asked about."""

    board: Board
    record: Record
    assignment: Assignment | None = None
    moment: Moment | None = None
    at: float = 0
    looked_wide: bool = False  # the answer may change when another record does

    @property
    def unit(self) -> Unit | None:
        if self.assignment:
            return self.assignment.unit
        return self.board.fleet.units.get(self.moment.unit) if self.moment else None


Test = Callable[[Case, str], object]
Check = Callable[[Case], object]


@dataclass(frozen=True)
class Word:
    test: Test
    takes: str  # "", "value" or "count"
    meaning: str
    values: tuple[str, ...] = ()


WORDS: dict[str, Word] = {}


def word(name: str, meaning: str, test: Test, values: tuple[str, ...] = ()) -> None:
    takes = "value" if name.endswith(":") else "count" if name.endswith(">=") else ""
    WORDS[name.rstrip(":>=")] = Word(test, takes, meaning, values)


def _apparatus(case: Case) -> list[Unit]:
    units = (a.unit for a in case.record.units.values())
    return [unit for unit in units if unit.role == "apparatus" and unit.service == "fire"]


def _peak_apparatus(case: Case, _: str) -> int:
    sent = {a.unit for a in case.record.assignments if a.outcome != "failed"}
    return sum(u.role == "apparatus" and u.service == "fire" and not u.mutual_aid for u in sent)


def _company_responded(case: Case, _: str) -> bool:
    officers_count = case.board.profile_of(case.record).policy.officers_count
    return case.unit is not None and any(
        other.unit.company == case.unit.company
        and (other.unit.role == "apparatus" or officers_count)
        and (response := other.first("under-way")) is not None
        and response.at < case.at
        for other in case.record.units.values()
    )


def _sent_before(case: Case, fact: str) -> bool:
    mark, sent = case.record.last(fact), case.assignment
    return bool(mark and mark.on and sent and (sent.dispatched, sent.seq) < mark.order)


def _sent_after_answer(case: Case, rule: str) -> bool:
    answers = [m for m in case.record.moments.get("answered", ()) if m.detail == rule]
    return bool(answers and case.assignment and case.assignment.seq > answers[-1].seq)


def _first_of_station(case: Case, _: str) -> bool:
    station = case.unit.station if case.unit else None
    sent = (a for a in case.record.assignments if a.unit.station == station)
    return next(sent, None) is case.assignment


def _alone(case: Case, _: str) -> bool:
    return not any(a.unit.service != "ems" and a.at_scene(case.at) for a in case.record.assignments)


def failed_calls(assignment: Assignment | None) -> int:
    """How often a unit has not answered since it last did."""
    if assignment is None:
        return 0
    contact = max((m.seq for n in ("ok", "waived") if (m := assignment.last(n))), default=0)
    return sum(m.seq > contact for m in assignment.moments.get("no-answer", ()))


def _since(case: Case, name: str) -> bool:
    timeline = case.assignment or case.record
    start = case.moment.seq if case.moment else 0
    return any(m.on and m.seq > start for m in timeline.moments.get(name, ()))


def _arrived(case: Case, _: str) -> bool:
    return any(a.unit.role != "support" and "arrived" in a.moments for a in case.record.assignments)


def _night(case: Case, _: str) -> bool:
    policy = case.board.profile_of(case.record).policy
    return not policy.day_starts <= f"{case.board.local(case.at):%H:%M}" < policy.night_starts


def _wide(test: Test) -> Test:
    def looking_wide(case: Case, value: str) -> object:
        case.looked_wide = True
        return test(case, value)

    return looking_wide


def _next_in_stack(case: Case, _: str) -> bool:
    stack = [
        record
        for record in case.board.state.open_incidents()
        if record.status == "stacked"
        and record.first_due == case.record.first_due
        and home_unit_for(case.board, record)
    ]
    stack.sort(key=lambda r: ("non-emergency" in r.kind.flags, r.received))
    return bool(stack) and stack[0] is case.record


def _activated(case: Case, _: str) -> bool:
    log = case.board.state.mode_record
    marks = log.moments.get("activated", ()) if log else ()
    return any(mark.detail == case.record.first_due for mark in marks)


def _talkgroup_wanted(case: Case, _: str) -> bool:
    from console.procedures.talkgroups import choose

    return choose(case.board, case.record) is not None


def _talkgroup_shared(case: Case, _: str) -> bool:
    others = (r for r in case.board.state.open_incidents() if r is not case.record)
    return bool(case.record.talkgroup) and any(r.talkgroup == case.record.talkgroup for r in others)


def _ems_standing_by(case: Case, _: str) -> bool:
    units = case.record.units.values()
    return any(a.unit.service == "ems" and a.status not in WITH_PATIENT for a in units)


def _still_covering(case: Case, _: str) -> bool:
    return case.unit is not None and case.board.status_of(case.unit.id).status == "covering"


def _others(case: Case, role: str) -> list[Assignment]:
    others = (a for a in case.record.units.values() if a is not case.assignment)
    return [a for a in others if a.unit.role == role]


def _any_incident(case: Case, status: str) -> bool:
    return any(record.status == status for record in case.board.state.open_incidents())


def _listed_tasks(case: Case, _: str) -> bool:
    records = case.board.state.records.values()
    return any(task.status == "listed" for r in records for task in r.tasks.values())


_INCIDENT_STATUSES = ("pending", "stacked", "handed-off", "active", "closed")

# fmt: off
word("never", "never", lambda c, _: False)
word("incident", "it is a call", lambda c, _: c.record.is_incident)
word("flag:", "the type is flagged {}", lambda c, v: v in c.record.kind.flags, TYPE_FLAGS)
word("ever:", "the type is or was flagged {}", lambda c, v: v in c.record.past_flags, TYPE_FLAGS)
word("type:", "the type is {}", lambda c, v: c.record.kind.code.casefold() == v.casefold())
word("service:", "it is a {} call", lambda c, v: c.record.kind.service == v, SERVICES)
word("call:", "the call is {}", lambda c, v: c.record.status == v, _INCIDENT_STATUSES)
word("is:", "the incident is marked {}", lambda c, v: c.record.holds(v))
word("had:", "the incident has had {}", lambda c, v: v in c.record.moments)
word("since:", "{} has followed", _since)
word("detail:", "it concerns {}", lambda c, v: c.moment is not None and c.moment.detail == v)
word("vacated", "its last unit was taken away", lambda c, _: c.record.vacated)
word("alarm>=", "the alarm level is {} or more", lambda c, _: c.record.alarm)
word("units>=", "{} or more units are on it", lambda c, _: len(c.record.units))
word("apparatus>=", "{} or more fire apparatus are on it", lambda c, _: len(_apparatus(c)))
word("apparatus-sent>=", "{} or more of our own fire apparatus were sent", _peak_apparatus)
word("companies>=", "{} or more fire companies are on it",
     lambda c, _: len({unit.company for unit in _apparatus(c)}))
word("engines>=", "{} or more engines are on it",
     lambda c, _: sum(squeeze(unit.type) in ("engine", "wagon") for unit in _apparatus(c)))
word("any-status:", "some unit is {}",
     lambda c, v: any(a.status == v for a in c.record.units.values()), STATUSES)
word("any-role:", "a unit with the role {} is on it",
     lambda c, v: any(a.unit.role == v for a in c.record.units.values()), ROLES)
word("any-service:", "a {} unit is on it",
     lambda c, v: any(a.unit.service == v for a in c.record.units.values()), SERVICES)
word("any-mutual-aid", "a mutual aid unit was sent",
     lambda c, _: any(a.unit.mutual_aid for a in c.record.assignments))
word("any-own", "one of our own units is on it",
     lambda c, _: any(not a.unit.mutual_aid for a in c.record.units.values()))
word("anyone-responded", "some unit on it has responded",
     lambda c, _: any("under-way" in a.moments for a in c.record.units.values()))
word("anyone-arrived", "apparatus or an officer has arrived", _arrived)
word("has-command", "someone has command", lambda c, _: c.record.commander)
word("commander-left", "the unit in command has cleared",
     lambda c, _: c.record.commander and c.record.commander not in c.record.units)
word("has-talkgroup", "it has a talkgroup", lambda c, _: c.record.talkgroup)
word("talkgroup:", "its talkgroup is {}", lambda c, v: c.record.talkgroup == v)
word("plan:", "its talkgroup plan is {}", lambda c, v: c.record.talkgroup_plan == v)
word("sector:", "it has a {} sector", lambda c, v: v.casefold() in c.record.sectors)
word("task:", "{} is on its call list",
     lambda c, v: c.board.contact(v, c.record).key in c.record.tasks)
word("emergency", "it has an open emergency", lambda c, _: c.record.emergencies)
word("uncleared", "that emergency is not cleared",
     lambda c, _: c.moment is not None and c.moment.seq in c.record.emergencies)
word("night", "it is night", _night)
word("named-by-number", "its command is named by number",
     lambda c, _: c.record.command_style == "number" and not c.record.holds("terminated"))
word("ems-standing-by", "an EMS unit is at the scene or on its way", _ems_standing_by)
word("on-channel:", "the radio is on {}",
     lambda c, v: v in (c.record.talkgroup, *(c.moment.detail.upper().split() if c.moment else ())))

word("has-unit", "the unit is known", lambda c, _: c.unit)
word("status:", "the unit is {}", lambda c, v: c.assignment and c.assignment.status == v, STATUSES)
word("role:", "the unit's role is {}", lambda c, v: c.unit and c.unit.role == v, ROLES)
word("unit-service:", "it is a {} unit", lambda c, v: c.unit and c.unit.service == v, SERVICES)
word("unit-type:", "the unit is a {}", lambda c, v: c.unit and squeeze(c.unit.type) == squeeze(v))
word("unit-is:", "the unit is marked {}", lambda c, v: c.assignment and c.assignment.holds(v))
word("mutual-aid", "the unit is mutual aid", lambda c, _: c.unit and c.unit.mutual_aid)
word("staffed", "the unit has given its staffing",
     lambda c, _: c.assignment and c.assignment.staffing)
word("in-command", "the unit has command", lambda c, _: c.unit and c.unit.id == c.record.commander)
word("other-officer:", "another officer is {}",
     lambda c, v: any(a.status == v for a in _others(c, "officer")), STATUSES)
word("company-responded", "another unit of its company responded in time", _company_responded)
word("sent-before:", "the unit was sent before {}", _sent_before)
word("sent-after-answer:", "the unit was sent after {} was answered", _sent_after_answer)
word("first-of-station", "the unit is the first sent from its station", _first_of_station)
word("alone", "no fire or police unit is on scene", _alone)
word("failed-calls>=", "the unit has missed {} calls", lambda c, _: failed_calls(c.assignment))

word("mode:", "the center is in {} mode", _wide(lambda c, v: c.board.state.mode == v))
word("next-in-stack", "a home unit is free and this call is next", _wide(_next_in_stack))
word("station-covered", "the unit's station is covered",
     _wide(lambda c, _: c.unit and c.board.covering(c.unit.station)))
word("still-covering", "the unit is still covering", _wide(_still_covering))
word("station-activated", "its station has been activated in this mode", _wide(_activated))
word("talkgroup-free", "a talkgroup is free for it", _wide(_talkgroup_wanted))
word("talkgroup-shared", "another incident is on its talkgroup", _wide(_talkgroup_shared))
word("any-call:", "some call is {}", _wide(_any_incident), _INCIDENT_STATUSES)
word("any-listed", "the utility list has unsent items", _wide(_listed_tasks))
# fmt: on

_TERM = re.compile(r"(not +)?([a-z-]+)(?::(.+)|>= *(\d{1,4}))?")


def terms(condition: str) -> list[tuple[bool, str, str]]:
    """The alternatives in a condition: whether it is negated, its word and its value."""
    found = []
    for text in condition.split("|"):
        match = _TERM.fullmatch(text.strip())
        if not match:
            raise ValueError(f"'{text.strip()}' should be `name`, `name:value` or `name>=number`")
        negated, name, value, count = match.groups()
        if name not in WORDS:
            raise ValueError(f"'{name}' is not a condition.{did_you_mean(name, WORDS)}")
        known = WORDS[name]
        if known.takes != ("value" if value else "count" if count else ""):
            form = {"": "", "value": ":VALUE", "count": ">=NUMBER"}[known.takes]
            raise ValueError(f"write this condition as `{name}{form}`")
        if known.values and value not in known.values:
            raise ValueError(f"'{value}' does not fit `{name}`.{did_you_mean(value, known.values)}")
        found.append((bool(negated), name, value or count or ""))
    return found


def check_condition(condition: str) -> str:
    terms(condition)
    return condition


@cache
def _compiled(conditions: tuple[str, ...]) -> list[list[tuple[bool, Test, str, int | None]]]:
    return [
        [
            (negated, WORDS[name].test, value, int(value) if WORDS[name].takes == "count" else None)
            for negated, name, value in terms(condition)
        ]
        for condition in conditions
    ]


def holds(conditions: tuple[str, ...] | None, case: Case) -> bool:
    """Do all the conditions hold? An empty list does, and a missing one does not."""
    if conditions is None:
        return False
    for alternatives in _compiled(conditions):
        for negated, test, value, least in alternatives:
            result = test(case, value)
            if least is not None:
                result = isinstance(result, int) and result >= least
            if bool(result) is not negated:
                break
        else:
            return False
    return True


def in_words(conditions: tuple[str, ...]) -> str:
    """Conditions as a chief would read them."""

    def phrase(negated: bool, name: str, value: str) -> str:
        meaning = WORDS[name].meaning.format(value)
        return f"not ({meaning})" if negated else meaning

    return "; ".join(", or ".join(phrase(*term) for term in terms(c)) for c in conditions)
