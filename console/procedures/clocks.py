"""What is due and when: a pure function of a record and its profile."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta
from math import floor
from operator import attrgetter

from console.model.record import Assignment, Moment, Record, Timeline
from console.procedures.board import Board
from console.procedures.conditions import Case, holds
from console.procedures.profile import Rule
from console.procedures.shortlist import shortlist

TOLERANCE_S = 0.0005  # times are kept to the millisecond; sums of floats are not exact
_IN_ORDER = attrgetter("at", "seq")


@dataclass(slots=True)
class Due:
    """One occurrence of a rule: a timer while `at` is ahead, and then a prompt."""

    name: str
    rule: Rule
    key: str  # stays the same for as long as it is the same question
    at: float
    unit: str
    moment: Moment  # what the clock runs from
    assignment: Assignment | None
    grid: float  # the clock's first mark
    reason: str = ""  # of the delay that applied

    def case(self, board: Board, record: Record) -> Case:
        return Case(board, record, self.assignment, self.moment, self.moment.at)


def dues(board: Board, record: Record) -> tuple[list[Due], bool]:
    """Every running clock of a record, and whether other records can change the answer."""
    if record.merged_into:
        return [], False
    case = Case(board, record)
    rules = shortlist(case)
    found: list[Due] = []
    for name, rule in rules.for_incident:
        for moment in _anchors(rule, record, record):
            if due := _occurrence(case, name, rule, moment, None):
                found.append(due)
    for assignment in record.units.values():
        for name, rule in rules.unit_rules(case, assignment):
            for moment in _anchors(rule, assignment, record):
                if due := _occurrence(case, name, rule, moment, assignment):
                    found.append(due)
    return found, case.looked_wide


def _anchors(rule: Rule, timeline: Timeline, record: Record) -> list[Moment]:
    known = timeline.moments
    moments = [m for anchor in rule.anchor if anchor in known for m in known[anchor] if m.on]
    if rule.assigned_only:
        moments = [m for m in moments if m.unit in record.units]
    if rule.since:
        start = max((m.seq for name in rule.since for m in known.get(name, ())), default=0)
        moments = [m for m in moments if m.seq > start]
    if len(moments) < 2 or rule.pick == "each":
        return moments
    return [(min if rule.pick == "first" else max)(moments, key=_IN_ORDER)]


def _occurrence(
    case: Case, name: str, rule: Rule, moment: Moment, assignment: Assignment | None
) -> Due | None:
    """The clock that runs from one moment, if the rule applies and it has not been answered."""
    record, looked_wide = case.record, case.looked_wide
    switch = record.last(rule.switch) if rule.switch else None
    case.assignment = assignment or record.units.get(moment.unit)
    case.moment, case.at = moment, moment.at
    if not (switch.on if switch else holds(rule.when, case)):
        return None
    after_s = rule.after if moment.delay_s is None else moment.delay_s
    occurrence = 0 if rule.pick == "first" and not rule.since else moment.seq
    for restarting in rule.restart_on:
        for restart in (assignment or record).moments.get(restarting, ()):
            if restart.order > moment.order:
                moment, occurrence = restart, restart.seq
                after_s = rule.after if rule.restart_after is None else rule.restart_after
    case.at, reason = moment.at + after_s, ""
    for delay in rule.delays.values():
        if holds(delay.when, case):
            after_s, reason = delay.after, delay.reason
            break
    key = f"{name}/{assignment.seq if assignment else ''}/{occurrence}"
    unit = moment.unit if assignment or rule.pick == "each" else ""
    at = moment.at + after_s
    due = Due(name, rule, key, at, unit, moment, case.assignment, at, reason)
    if rule.every or rule.daily:
        return due if _place_on_grid(case, due, switch) else None
    if key in record.answered:
        case.looked_wide = looked_wide  # no other record can bring it back
        return None
    return due


def _place_on_grid(case: Case, due: Due, switch: Moment | None) -> bool:
    """Move a repeating clock to its first mark that is neither answered nor passed over."""
    record, stem = case.record, due.key
    marks = [m.at for m in (switch, record.last("reopened")) if m]
    if due.rule.daily:
        marks.append(due.moment.at)
    covered = 0
    while f"{stem}/{covered}" in record.answered:
        covered += 1
    due.key = f"{stem}/{covered}"
    if covered:
        marks.append(record.answered[f"{stem}/{covered - 1}"])
    if switch and switch.detail == "now" and not _answered_since(record, due, switch):
        due.at = switch.at
        return True
    at = mark_after(case, due, max(marks, default=due.grid - 1))
    if at is not None:
        due.at = at
    return at is not None


def _answered_since(record: Record, due: Due, switch: Moment) -> bool:
    answers = record.moments.get("answered", ())
    return any(answer.detail == due.name and answer.seq > switch.seq for answer in answers)


def mark_after(case: Case, due: Due, after: float) -> float | None:
    """A repeating clock's next mark, unless the marks are being passed over for now."""
    rule = due.rule
    if rule.daily:
        return _next_time_of_day(case.board, rule.daily, after)
    if not rule.every:
        return None
    count = max(0, floor((after + TOLERANCE_S - due.grid) / rule.every) + 1)
    while True:
        case.at = due.grid + count * rule.every
        if not rule.skip_while or not holds(rule.skip_while, case):
            return case.at
        if case.at > case.record.latest:
            return None
        count += 1


def _next_time_of_day(board: Board, text: str, after: float) -> float:
    day, at = board.local(after).date(), time.fromisoformat(text)
    marks = (datetime.combine(day + timedelta(n), at, board.zone).timestamp() for n in (0, 1, 2))
    return next(mark for mark in marks if mark > after + TOLERANCE_S)
