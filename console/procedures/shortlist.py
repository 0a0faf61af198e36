"""The few rules that can apply to a record of a given shape. It only saves time.

A profile has scores of rules, and most of their conditions turn on the call's type, the unit's
status or which facts have been logged. So those are asked once for each shape and remembered, and
only the rest are asked of each record.
"""

from dataclasses import dataclass, field

from console.model.record import Assignment, Timeline
from console.procedures.conditions import PREDICATES
from console.procedures.evaluator import Case
from console.procedures.profile import Delay, Profile, Rule
from console.procedures.profile_enums import RuleScope
from console.procedures.vocabulary import MEETS, Term, terms

# The words that each shape decides. A shape must hold everything that its words read.
_DECIDED_BY_RECORD = frozenset(
    {"never", "incident", "flag", "ever", "service", "call", "had", "owed", "plan"}
    | {"any-status", "any-service"}
)
_DECIDED_BY_UNIT = frozenset({"status", "role", "unit-service"})
# These words are false of a fact that the record has never had, or that the unit has not.
_FALSE_UNTIL_LOGGED = ("is", "again", "since", "sent-before", "crew-had")
_FALSE_UNTIL_LOGGED_FOR_UNIT = "unit-is"

_MOST_SHAPES = 4096
_SHAPES: dict[tuple[object, ...], "Shortlist"] = {}


@dataclass(slots=True)
class Candidate:
    """A rule that can apply to one shape, less the parts that the shape has already settled."""

    name: str
    rule: Rule
    when: tuple[str, ...]  # the conditions that are still to be asked
    delays: tuple[Delay, ...]  # those that can apply
    # Of the rule's facts, those that have been logged.
    anchor: tuple[str, ...]
    since: tuple[str, ...]
    restart_on: tuple[str, ...]
    switch: str


@dataclass(slots=True)
class Shortlist:
    """The rules that are worth testing on records of one shape."""

    for_incident: list[Candidate]
    for_units: list[tuple[str, Rule]]
    _by_unit_shape: dict[tuple[str, ...], list[Candidate]] = field(default_factory=dict)

    def unit_rules(self, case: Case, assignment: Assignment) -> list[Candidate]:
        """Return the rules that can apply to a unit of this status, role, service and history."""
        unit = assignment.unit
        shape = (assignment.status, unit.role, unit.service, *assignment.moments)
        found = self._by_unit_shape.get(shape)
        if found is None:
            about_unit = Case(case.board, case.record, assignment)
            found = _candidates(self.for_units, about_unit, assignment)
            self._by_unit_shape[shape] = found
        return found


def shortlist(case: Case) -> Shortlist:
    """Return the rules that can apply to the case's record as it stands."""
    record = case.record
    kind = record.kind
    profile = case.board.profile_of(record)
    statuses = set()
    for assignment in record.units.values():
        statuses.add((assignment.status, assignment.unit.service))
    shape = (
        profile.digest,
        frozenset(record.moments),
        frozenset(statuses),
        record.status,
        record.is_incident,
        kind.service,
        kind.flags,
        record.past_flags,
        record.talkgroup_plan,
        not record.needs,
    )
    found = _SHAPES.get(shape)
    if found is None:
        if len(_SHAPES) >= _MOST_SHAPES:
            _SHAPES.clear()
        found = _draw_up(profile, Case(case.board, record))
        _SHAPES[shape] = found
    return found


def _draw_up(profile: Profile, case: Case) -> Shortlist:
    record = case.record
    anchored = {name for fact in record.moments for name, _ in profile.by_anchor.get(fact, ())}
    by_scope: dict[RuleScope, list[tuple[str, Rule]]] = {RuleScope.INCIDENT: [], RuleScope.UNIT: []}
    for name, rule in profile.rules.items():
        if name in anchored and (record.closed is None or rule.after_close):
            by_scope[rule.per].append((name, rule))
    return Shortlist(
        for_incident=_candidates(by_scope[RuleScope.INCIDENT], case, record),
        for_units=[
            (name, rule) for name, rule in by_scope[RuleScope.UNIT] if _possible(rule, case)
        ],
    )


def _candidates(rules: list[tuple[str, Rule]], case: Case, timeline: Timeline) -> list[Candidate]:
    """Return what the case's shape leaves of these rules, whose clocks run from `timeline`."""
    return [
        Candidate(
            name=name,
            rule=rule,
            when=tuple(each for each in rule.when if not _condition_verdict(each, case)),
            delays=tuple(each for each in rule.delays.values() if _may_hold(each.when, case)),
            anchor=_logged(rule.anchor, timeline),
            since=_logged(rule.since, timeline),
            restart_on=_logged(rule.restart_on, timeline),
            switch=rule.switch if rule.switch in case.record.moments else "",
        )
        for name, rule in rules
        if _possible(rule, case) and _logged(rule.anchor, timeline)
    ]


def _logged(facts: tuple[str, ...], timeline: Timeline) -> tuple[str, ...]:
    return tuple(filter(timeline.moments.__contains__, facts))


def _possible(rule: Rule, case: Case) -> bool:
    return rule.switch in case.record.moments or _may_hold(rule.when, case)


def _may_hold(conditions: tuple[str, ...], case: Case) -> bool:
    return _verdict(conditions, case) is not False


def _verdict(conditions: tuple[str, ...], case: Case) -> bool | None:
    """Return whether all the conditions hold for the case's shape, or None if that depends."""
    verdict: bool | None = True
    for condition in conditions:
        of_condition = _condition_verdict(condition, case)
        if of_condition is False:
            return False
        if of_condition is None:
            verdict = None
    return verdict


def _condition_verdict(condition: str, case: Case) -> bool | None:
    verdict: bool | None = False
    for term in terms(condition):
        of_word = _word_verdict(term, case)
        if of_word is None:
            verdict = None
        elif of_word != term.negated:
            return True
    return verdict


def _word_verdict(term: Term, case: Case) -> bool | None:
    """The unit's shape is known only if the case has an assignment."""
    _, word, value = term
    assignment = case.assignment
    if word in _DECIDED_BY_RECORD or (assignment and word in _DECIDED_BY_UNIT):
        return bool(PREDICATES[word](case, value))
    if word in _FALSE_UNTIL_LOGGED and value not in case.record.moments:
        return False
    if word == _FALSE_UNTIL_LOGGED_FOR_UNIT and assignment and value not in assignment.moments:
        return False
    if word == MEETS:
        definition = case.profile.definitions.get(value)
        return definition is not None and _verdict(definition.when, case)
    return None
