"""What is due and when: a pure function of a record and its profile."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta
from math import floor
from operator import attrgetter

from console.model.facts import MARK_NOW, Fact
from console.model.record import Assignment, Moment, Prompt, Record
from console.procedures.allotment import ALLOTTED_OFFERS, allotted_to
from console.procedures.board import Board
from console.procedures.conditions import holds
from console.procedures.evaluator import Case
from console.procedures.mutual_aid import promised_by
from console.procedures.profile import Rule
from console.procedures.profile_enums import AnchorPick, OfferKind
from console.procedures.shortlist import Candidate, shortlist
from console.procedures.stored_rules import NewerRules

TOLERANCE_S = 0.0005  # times are kept to the millisecond; sums of floats are not exact

_AS_THEY_HAPPENED = attrgetter("at", "seq")
# Looking a member up on its enum is slow, and these are compared for every rule of every record.
_FIRST = AnchorPick.FIRST
_EACH = AnchorPick.EACH
# Stands for a rule that only a later release can read.
_UNREAD_RULE = Rule(title="", text="", source="", anchor=(), listed=False)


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
        """Return what this occurrence's conditions are asked about."""
        return Case(board, record, self.assignment, self.moment, self.moment.at)


def dues(board: Board, record: Record) -> tuple[list[Due], bool]:
    """Return every running clock of a record, and whether other records can change the answer.

    Raises `NewerRules` if the record's rules cannot be read, and no emergency needs a prompt.
    """
    if record.merged_into:
        return [], False
    case = Case(board, record)
    rules = shortlist(case)
    running: list[Due] = []
    for candidate in rules.for_incident:
        for moment in _anchors(candidate, record.moments, record):
            if due := _occurrence(case, candidate, moment, None):
                running.append(due)
    if rules.for_units:
        for assignment in record.units.values():
            if candidates := rules.unit_rules(case, assignment):
                running += _clocks_of_unit(case, candidates, assignment)
    running = _tied_to_their_offers(case, running)
    if board.has_newer_rules(record):
        return _under_newer_rules(case, running), True
    return running, case.looked_wide


def _clocks_of_unit(case: Case, candidates: list[Candidate], assignment: Assignment) -> list[Due]:
    running = []
    for candidate in candidates:
        for moment in _anchors(candidate, assignment.moments, case.record):
            if due := _occurrence(case, candidate, moment, assignment):
                running.append(due)
    return running


def _tied_to_their_offers(case: Case, running: list[Due]) -> list[Due]:
    """Keep a clock that offers a unit for a need only while there is one to offer.

    Another unit makes it another question, so an answer never sends one that was not shown.
    """
    record = case.record
    if Fact.UNIT_OWED not in record.moments:
        return running
    kept = []
    for due in running:
        if due.rule.offer not in ALLOTTED_OFFERS:
            kept.append(due)
            continue
        case.looked_wide = True
        units = [each.pick.unit.id for each in allotted_to(case.board, record, due.rule.offer)]
        due.key += "/" + " ".join(units)
        is_backfill = due.rule.offer == OfferKind.NEEDED and _is_asked(record, running, units)
        if units and not is_backfill and due.key not in record.answered:
            kept.append(due)
    return kept


def _is_asked(record: Record, running: list[Due], units: list[str]) -> bool:
    """Return whether a trigger such as a backfill offers these units, or is about to."""
    offers = {key: prompt.offer for prompt in record.prompts.values() for key in prompt.keys}
    for due in running:
        is_trigger = due.rule.offer == OfferKind.RECOMMENDATION and not due.rule.after
        if is_trigger and set(units) <= set(offers.get(due.key, units)):
            return True
    return False


def _under_newer_rules(case: Case, emergency_clocks: list[Due]) -> list[Due]:
    """Return the emergency's clocks, and one to keep open each prompt that cannot be judged."""
    prompts = case.record.prompts.values()
    unread = [prompt for prompt in prompts if prompt.rule not in case.profile.rules]
    if not emergency_clocks and len(unread) == len(prompts):
        raise NewerRules
    return emergency_clocks + [_as_raised(prompt, key) for prompt in unread for key in prompt.keys]


def _as_raised(prompt: Prompt, key: str) -> Due:
    return Due(
        name=prompt.rule,
        rule=_UNREAD_RULE,
        key=key,
        at=prompt.due,
        unit=prompt.keys[key],
        moment=Moment(prompt.due, prompt.id),
        assignment=None,
        grid=prompt.due,
    )


def _anchors(candidate: Candidate, logged: dict[str, list[Moment]], record: Record) -> list[Moment]:
    """Return the moments of a record, or of one of its units, that start a rule's clocks."""
    rule = candidate.rule
    cutoff = 0
    for fact in candidate.since:
        for moment in logged.get(fact, ()):
            cutoff = max(cutoff, moment.seq)
    assigned_only = rule.assigned_only
    moments = []
    for fact in candidate.anchor:
        for moment in logged.get(fact, ()):
            counts = not assigned_only or moment.unit in record.units
            if counts and moment.on and moment.seq > cutoff:
                moments.append(moment)
    if len(moments) <= 1 or rule.pick is _EACH:
        return moments
    if rule.pick is _FIRST:
        return [min(moments, key=_AS_THEY_HAPPENED)]
    return [max(moments, key=_AS_THEY_HAPPENED)]


def _occurrence(
    case: Case, candidate: Candidate, anchor: Moment, assignment: Assignment | None
) -> Due | None:
    """Return the clock that runs from one moment, if the rule applies and it is unanswered.

    One `case` serves all of a record's rules, so this points it at the unit and the moment.
    """
    record = case.record
    had_looked_wide = case.looked_wide
    case.assignment = assignment or record.units.get(anchor.unit)
    case.moment = anchor
    case.at = anchor.at
    switch = record.last(candidate.switch) if candidate.switch else None
    applies = switch.on if switch else not candidate.when or holds(candidate.when, case)
    if not applies:
        return None
    rule = candidate.rule
    if rule.own_calls_only and switch is None and record.aid_for:
        return None
    due = _start_clock(case, candidate, anchor, assignment)
    if rule.every or rule.daily:
        return due if _move_to_next_mark(case, due, switch) else None
    if due.key in record.answered:
        case.looked_wide = had_looked_wide  # no other record can bring it back
        return None
    return due


def _start_clock(
    case: Case, candidate: Candidate, anchor: Moment, assignment: Assignment | None
) -> Due:
    """Return a clock at its first mark, allowing for restarts and for the rule's delays."""
    name = candidate.name
    rule = candidate.rule
    start = anchor
    after_s = rule.after if anchor.delay_s is None else anchor.delay_s
    # A rule that fires once is the same question even if an earlier moment is entered late.
    occurrence = 0 if rule.pick is _FIRST and not rule.since else anchor.seq
    timeline = assignment or case.record
    for fact in candidate.restart_on:
        for restart in timeline.moments.get(fact, ()):
            if restart.order > start.order:
                start = restart
                occurrence = restart.seq
                after_s = rule.after if rule.restart_after is None else rule.restart_after
    case.at = start.at + after_s
    reason = ""
    for delay in candidate.delays:
        if holds(delay.when, case):
            after_s = delay.after
            reason = delay.reason
            break
    assignment_seq = assignment.seq if assignment else ""
    first_mark = start.at + after_s
    if rule.waits_for_eta and Fact.ETA in timeline.moments:
        first_mark = max(first_mark, promised_by(case.record, assignment) or first_mark)
    return Due(
        name=name,
        rule=rule,
        key=f"{name}/{assignment_seq}/{occurrence}",
        at=first_mark,
        unit=start.unit if assignment or rule.pick is _EACH else "",
        moment=start,
        assignment=case.assignment,
        grid=first_mark,
        reason=reason,
    )


def _move_to_next_mark(case: Case, due: Due, switch: Moment | None) -> bool:
    """Move a repeating clock to its first mark that is neither answered nor passed over.

    Returns whether it has such a mark.
    """
    record = case.record
    starts = [switch, record.last(Fact.REOPENED)]
    not_before = [moment.at for moment in starts if moment]
    if due.rule.daily:
        not_before.append(due.moment.at)
    stem = due.key
    answered = 0
    while f"{stem}/{answered}" in record.answered:
        answered += 1
    due.key = f"{stem}/{answered}"
    if answered:
        not_before.append(record.answered[f"{stem}/{answered - 1}"])
    if switch and switch.detail == MARK_NOW and not _answered_since(record, due, switch):
        due.at = switch.at
        return True
    mark = mark_after(case, due, max(not_before, default=due.grid - 1))
    if mark is None:
        return False
    due.at = mark
    return True


def _answered_since(record: Record, due: Due, switch: Moment) -> bool:
    answers = record.moments.get(Fact.ANSWERED, ())
    return any(answer.detail == due.name and answer.seq > switch.seq for answer in answers)


def mark_after(case: Case, due: Due, after: float) -> float | None:
    """Return a repeating clock's next mark, unless its marks are being passed over for now."""
    rule = due.rule
    if rule.daily:
        return _next_time_of_day(case.board, rule.daily, after)
    if not rule.every:
        return None
    repeats = max(0, floor((after + TOLERANCE_S - due.grid) / rule.every) + 1)
    while True:
        case.at = due.grid + repeats * rule.every
        if not rule.skip_while or not holds(rule.skip_while, case):
            return case.at
        if case.at > case.record.latest:
            return None
        repeats += 1


def _next_time_of_day(board: Board, text: str, after: float) -> float:
    day = board.local(after).date()
    time_of_day = time.fromisoformat(text)
    while True:
        mark = datetime.combine(day, time_of_day, board.zone).timestamp()
        if mark > after + TOLERANCE_S:
            return mark
        day += timedelta(days=1)
