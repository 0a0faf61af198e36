"""The few rules that can apply to a record of a given shape. It only saves time.

A profile has scores of rules and most fail on the call's type or the unit's status, so those
conditions are asked once for each shape and remembered.
"""

from dataclasses import dataclass, field

from console.model.record import Assignment
from console.procedures.conditions import PREDICATES
from console.procedures.evaluator import Case
from console.procedures.profile import Profile, Rule
from console.procedures.profile_enums import RuleScope
from console.procedures.vocabulary import MEETS, Term, terms

NamedRules = list[tuple[str, Rule]]

# The words that each shape decides. A shape must hold everything that its words read.
_DECIDED_BY_RECORD = (
    "never",
    "incident",
    "flag",
    "ever",
    "type",
    "service",
    "call",
    "had",
    "any-status",
    "any-service",
)
_DECIDED_BY_UNIT = ("status", "role", "unit-service")
_FALSE_UNTIL_LOGGED = ("is", "again", "since")  # of a fact that the record lacks

_MOST_SHAPES = 4096
_SHAPES: dict[tuple[object, ...], "Shortlist"] = {}


@dataclass(slots=True)
class Shortlist:
    """The rules that are worth testing on records of one shape."""

    for_incident: NamedRules
    for_units: NamedRules
    _by_unit_shape: dict[tuple[str, str, str], NamedRules] = field(default_factory=dict)

    def unit_rules(self, case: Case, assignment: Assignment) -> NamedRules:
        """Return the rules that can apply to a unit of this status, role and service."""
        shape = (assignment.status, assignment.unit.role, assignment.unit.service)
        rules = self._by_unit_shape.get(shape)
        if rules is None:
            case.assignment = assignment
            rules = [
                (name, rule)
                for name, rule in self.for_units
                if _possible(rule, case, _DECIDED_BY_UNIT)
            ]
            self._by_unit_shape[shape] = rules
        return rules


def shortlist(case: Case) -> Shortlist:
    """Return the rules that can apply to the case's record as it stands."""
    record = case.record
    kind = record.kind
    profile = case.board.profile_of(record)
    shape = (
        profile.digest,
        frozenset(record.moments),
        frozenset([(each.status, each.unit.service) for each in record.units.values()]),
        record.status,
        record.is_incident,
        kind.code,
        kind.service,
        kind.flags,
        record.past_flags,
    )
    found = _SHAPES.get(shape)
    if found is None:
        if len(_SHAPES) >= _MOST_SHAPES:
            _SHAPES.clear()
        found = _draw_up(profile, case)
        _SHAPES[shape] = found
    return found


def _draw_up(profile: Profile, case: Case) -> Shortlist:
    record = case.record
    rules = [
        (name, rule)
        for name, rule in profile.rules.items()
        if rule.enabled
        and not record.moments.keys().isdisjoint(rule.anchor)
        and (record.closed is None or rule.after_close)
        and _possible(rule, case, _DECIDED_BY_RECORD)
    ]
    return Shortlist(
        for_incident=[(name, rule) for name, rule in rules if rule.per == RuleScope.INCIDENT],
        for_units=[(name, rule) for name, rule in rules if rule.per == RuleScope.UNIT],
    )


def _possible(rule: Rule, case: Case, decided: tuple[str, ...]) -> bool:
    return rule.switch in case.record.moments or _may_hold(rule.when, case, decided)


def _may_hold(conditions: tuple[str, ...], case: Case, decided: tuple[str, ...]) -> bool:
    """Return false only if the shape rules out every alternative of one condition."""
    return all(
        any(_term_may_hold(term, case, decided) for term in terms(condition))
        for condition in conditions
    )


def _term_may_hold(term: Term, case: Case, decided: tuple[str, ...]) -> bool:
    negated, word, value = term
    if word in decided or (word in _FALSE_UNTIL_LOGGED and value not in case.record.moments):
        return PREDICATES[word](case, value) != negated
    if word == MEETS and not negated:
        definition = case.profile.definitions.get(value)
        return definition is not None and _may_hold(definition.when, case, decided)
    return True
