"""The words that a profile's conditions are made of, and what each one tests."""

from collections.abc import Callable
from dataclasses import dataclass

from console.model.record import Assignment, Moment, Record
from console.model.roster import ROLES, SERVICES, TYPE_FLAGS, Unit
from console.model.statuses import ON_AN_INCIDENT as STATUSES
from console.model.statuses import WITH_PATIENT
from console.procedures.board import Board
from console.procedures.coverage import empty_stations
from console.procedures.readiness import home_unit_for
from console.text import squeeze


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


@dataclass(frozen=True)
class Word:
    test: Test
    takes: str  # "", "value" or "count"
    meaning: str  # `[is|is not]` gives the words for the condition and for its opposite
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
    """With a unit in question, other units' moments do not count. The incident's own do."""
    units = ("", case.assignment.unit.id) if case.assignment else None
    start = case.moment.seq if case.moment else 0
    later = (m for m in case.record.moments.get(name, ()) if m.on and m.seq > start)
    return any(units is None or moment.unit in units for moment in later)


def _sent_earlier_and_on_the_way(case: Case, _: str) -> bool:
    start = case.moment.seq if case.moment else 0
    units = case.record.units.values()
    return any(a.seq < start and a.status in ("dispatched", "responding", "staged") for a in units)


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


def _station_emptied(case: Case, _: str) -> bool:
    return any(not station.covered_by for station in empty_stations(case.board, case.record))


def _others(case: Case, role: str) -> list[Assignment]:
    others = (a for a in case.record.units.values() if a is not case.assignment)
    return [a for a in others if a.unit.role == role]


def _any_incident(case: Case, status: str) -> bool:
    return any(record.status == status for record in case.board.state.open_incidents())


def _listed_tasks(case: Case, _: str) -> bool:
    records = case.board.state.records.values()
    return any(task.status == "listed" for r in records for task in r.tasks.values())


def _meets(case: Case, name: str) -> bool:
    from console.procedures.conditions import holds

    definition = case.board.profile_of(case.record).definitions.get(name)
    return definition is not None and holds(definition.when, case)


def _in(case: Case, place: str) -> bool:
    area = case.record.area
    return area is not None and squeeze(place) in (squeeze(area.municipality), squeeze(area.box))


def _unmonitored(case: Case, _: str) -> bool:
    channels = case.board.profile_of(case.record).channels
    names = [case.moment.detail] if case.moment else []
    names = [name for name in names if name in channels] or [*case.record.talkgroups.values()]
    return any(name in channels and not channels[name].monitored for name in names)


def _on_channel(case: Case, channel: str) -> bool:
    said = case.moment.detail.upper().split() if case.moment else []
    return channel == case.record.talkgroup or channel.upper() in said


def _arrived_first(case: Case, _: str) -> bool:
    own = case.assignment.time_of("arrived") if case.assignment else None
    return own is not None and own == case.record.time_of("arrived")


_INCIDENT_STATUSES = ("pending", "stacked", "handed-off", "active", "closed")

# fmt: off
word("never", "[never|always]", lambda c, _: False)
word("meets:", "it [is|is not] {}", _meets)
word("incident", "it [is|is not] on a call", lambda c, _: c.record.is_incident)
word("flag:", "the type [is|is not] flagged {}", lambda c, v: v in c.record.kind.flags, TYPE_FLAGS)
word("ever:", "the type [is or was|was never] flagged {}",
     lambda c, v: v in c.record.past_flags, TYPE_FLAGS)
word("type:", "the type [is|is not] {}", lambda c, v: c.record.kind.code.casefold() == v.casefold())
word("service:", "the call [is|is not] for {}", lambda c, v: c.record.kind.service == v, SERVICES)
word("in:", "the call [is|is not] in {}", _in)
word("call:", "the call [is|is not] {}", lambda c, v: c.record.status == v, _INCIDENT_STATUSES)
word("is:", "{} [is|is not] marked", lambda c, v: c.record.holds(v))
word("had:", "{} [has|has not] been logged", lambda c, v: v in c.record.moments)
word("again:", "{} [has|has not] been logged twice",
     lambda c, v: sum(m.on for m in c.record.moments.get(v, ())) > 1)
word("since:", "{} [has|has not] followed", _since)
word("detail:", "it [concerns|does not concern] {}", lambda c, v: c.moment and c.moment.detail == v)
word("vacated", "its last unit [was|was not] taken away", lambda c, _: c.record.vacated)
word("alarm>=", "the alarm level is [{} or more|below {}]", lambda c, _: c.record.alarm)
word("units>=", "[{} or more|fewer than {}] units are on it", lambda c, _: len(c.record.units))
word("apparatus>=", "[{} or more|fewer than {}] fire apparatus are on it",
     lambda c, _: len(_apparatus(c)))
word("apparatus-sent>=", "[{} or more|fewer than {}] of our own fire apparatus were sent",
     _peak_apparatus)
word("companies>=", "[{} or more|fewer than {}] fire companies are on it",
     lambda c, _: len({unit.company for unit in _apparatus(c)}))
word("engines>=", "[{} or more|fewer than {}] engines are on it",
     lambda c, _: sum(squeeze(unit.type) in ("engine", "wagon") for unit in _apparatus(c)))
word("any-status:", "[some|no] unit is {}",
     lambda c, v: any(a.status == v for a in c.record.units.values()), STATUSES)
word("any-role:", "[some|no] {} unit is on it",
     lambda c, v: any(a.unit.role == v for a in c.record.units.values()), ROLES)
word("any-service:", "[some|no] {} unit is on it",
     lambda c, v: any(a.unit.service == v for a in c.record.units.values()), SERVICES)
word("any-type:", "[some|no] {} is on it",
     lambda c, v: any(squeeze(a.unit.type) == squeeze(v) for a in c.record.units.values()))
word("any-mutual-aid", "[a|no] mutual aid unit was sent",
     lambda c, _: any(a.unit.mutual_aid for a in c.record.assignments))
word("any-own", "[one|none] of our own units is on it",
     lambda c, _: any(not a.unit.mutual_aid for a in c.record.units.values()))
word("anyone-responded", "[some|no] unit on it has responded",
     lambda c, _: any("under-way" in a.moments for a in c.record.units.values()))
word("anyone-on-the-way", "[some|no] unit that was sent before then is still on its way",
     _sent_earlier_and_on_the_way)
word("anyone-arrived", "[some|no] apparatus or officer has arrived", _arrived)
word("has-command", "[someone|nobody] has command", lambda c, _: c.record.commander)
word("commander-left", "the unit in command [has|has not] cleared",
     lambda c, _: c.record.commander and c.record.commander not in c.record.units)
word("named-by:", "its command [is|is not] named by {}",
     lambda c, v: c.record.command_style == v and not c.record.holds("terminated"),
     ("number", "radio", "place"))
word("has-talkgroup", "it has [a|no] talkgroup", lambda c, _: c.record.talkgroup)
word("talkgroup:", "it [uses|does not use] {}", lambda c, v: v in c.record.talkgroups.values())
word("unmonitored", "the talkgroup [is not|is] monitored", _unmonitored)
word("patch-fits", "its patch [names|does not name] its talkgroup",
     lambda c, _: (patch := c.record.last("patch")) and c.record.talkgroup in patch.detail)
word("transfer-list", "its box has [a|no] transfer list",
     lambda c, _: c.record.area and c.record.area.transfers)
word("plan:", "its talkgroup plan [is|is not] {}", lambda c, v: c.record.talkgroup_plan == v)
word("sector:", "it has [a|no] {} sector",
     lambda c, v: any(name.startswith(v.casefold()) for name in c.record.sectors))
word("task:", "{} [is|is not] on its call list",
     lambda c, v: c.board.contact(v, c.record).key in c.record.tasks)
word("emergency", "it has [an|no] open emergency", lambda c, _: c.record.emergencies)
word("uncleared", "that emergency [is not yet|is] cleared",
     lambda c, _: c.moment is not None and c.moment.seq in c.record.emergencies)
word("night", "it is [night|day]", _night)
word("ems-standing-by", "[an|no] EMS unit is at the scene or on its way", _ems_standing_by)
word("on-channel:", "the radio [is|is not] on {}", _on_channel)

word("has-unit", "the unit [is|is not] known", lambda c, _: c.unit)
word("status:", "the unit [is|is not] {}",
     lambda c, v: c.assignment and c.assignment.status == v, STATUSES)
word("role:", "the unit's role [is|is not] {}", lambda c, v: c.unit and c.unit.role == v, ROLES)
word("unit-service:", "the unit's service [is|is not] {}",
     lambda c, v: c.unit and c.unit.service == v, SERVICES)
word("unit-type:", "the unit's type [is|is not] {}",
     lambda c, v: c.unit and squeeze(c.unit.type) == squeeze(v))
word("unit-is:", "{} [is|is not] marked for the unit",
     lambda c, v: c.assignment and c.assignment.holds(v))
word("mutual-aid", "the unit [is|is not] mutual aid", lambda c, _: c.unit and c.unit.mutual_aid)
word("self-dispatched", "the unit [was not|was] sent by the center",
     lambda c, _: c.assignment and c.assignment.self_dispatched)
word("staffed", "the unit [has|has not] given its staffing",
     lambda c, _: c.assignment and c.assignment.staffing)
word("in-command", "the unit [has|does not have] command",
     lambda c, _: c.unit and c.unit.id == c.record.commander)
word("arrived-first", "the unit [was|was not] first to arrive", _arrived_first)
word("other-officer:", "[another|no other] officer is {}",
     lambda c, v: any(a.status == v for a in _others(c, "officer")), STATUSES)
word("company-responded", "[another|no other] unit of its company responded in time",
     _company_responded)
word("sent-before:", "the unit [was|was not] sent before {}", _sent_before)
word("sent-after-answer:", "the unit [was|was not] sent after {} was answered", _sent_after_answer)
word("first-of-station", "the unit [is|is not] the first sent from its station", _first_of_station)
word("alone", "[no|a] fire or police unit is on scene", _alone)
word("failed-calls>=", "the unit has missed [{} or more|fewer than {}] calls",
     lambda c, _: failed_calls(c.assignment))

word("mode:", "the center [is|is not] in {} mode", _wide(lambda c, v: c.board.state.mode == v))
word("next-in-stack", "it [is|is not] next in the stack, with a home unit free",
     _wide(_next_in_stack))
word("station-covered", "the unit's station [is|is not] covered",
     _wide(lambda c, _: c.unit and c.board.covering(c.unit.station)))
word("station-emptied", "it has left [a|no] station with neither engine nor cover",
     _wide(_station_emptied))
word("still-covering", "the unit is [still|no longer] covering", _wide(_still_covering))
word("station-activated", "its station [has|has not] been activated in this mode",
     _wide(_activated))
word("talkgroup-free", "[a|no] talkgroup is free for it", _wide(_talkgroup_wanted))
word("talkgroup-shared", "[another|no other] incident is on its talkgroup",
     _wide(_talkgroup_shared))
word("any-call:", "[some|no] call is {}", _wide(_any_incident), _INCIDENT_STATUSES)
word("any-listed", "the utility list has [some|no] unsent items", _wide(_listed_tasks))
# fmt: on
