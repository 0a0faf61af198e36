"""The few rules that can apply to a record of a given shape. It only saves time.

A profile has scores of rules and most fail on the call's type or the unit's status, so those
conditions are asked once for each shape and remembered.
"""

from dataclasses import dataclass, field

from console.model.record import Assignment
from console.procedures.conditions import Case, terms
from console.procedures.profile import Rule
from console.procedures.vocabulary import WORDS

Rules = list[tuple[str, Rule]]
# The words that each shape decides. `shortlist` and `unit_rules` key on all that they read.
_OF_THE_RECORD = (
    *("never", "incident", "flag", "ever", "type", "service", "call", "had"),
    *("any-status", "any-service"),
)
_OF_A_MOMENT = ("is", "again", "since")  # false of one that the record lacks
_OF_THE_UNIT = ("status", "role", "unit-service")
_MOST_SHAPES = 4096
_SHAPES: dict[tuple[object, ...], "Shortlist"] = {}


@dataclass(slots=True)
class Shortlist:
    for_incident: Rules
    for_units: Rules
    _by_unit: dict[tuple[str, str, str], Rules] = field(default_factory=dict)

    def unit_rules(self, case: Case, assignment: Assignment) -> Rules:
        shape = assignment.status, assignment.unit.role, assignment.unit.service
        rules = self._by_unit.get(shape)
        if rules is None:
            case.assignment = assignment
            rules = [r for r in self.for_units if _possible(r[1], case, _OF_THE_UNIT)]
            self._by_unit[shape] = rules
        return rules


def shortlist(case: Case) -> Shortlist:
    record, kind = case.record, case.record.kind
    profile = case.board.profile_of(record)
    shape = (
        profile.digest,
        frozenset(record.moments),
        frozenset([(a.status, a.unit.service) for a in record.units.values()]),
        record.status,
        record.id > 0,
        kind.code,
        kind.service,
        kind.flags,
        record.past_flags,
    )
    found = _SHAPES.get(shape)
    if found is None:
        rules = [
            (name, rule)
            for name, rule in profile.rules.items()
            if rule.enabled
            and any(anchor in record.moments for anchor in rule.anchor)
            and (record.closed is None or rule.after_close)
            and _possible(rule, case, _OF_THE_RECORD)
        ]
        if len(_SHAPES) >= _MOST_SHAPES:
            _SHAPES.clear()
        found = _SHAPES[shape] = Shortlist(
            [pair for pair in rules if pair[1].per == "incident"],
            [pair for pair in rules if pair[1].per == "unit"],
        )
    return found


def _possible(rule: Rule, case: Case, decided: tuple[str, ...]) -> bool:
    return rule.switch in case.record.moments or _may_hold(rule.when, case, decided)


def _may_hold(conditions: tuple[str, ...], case: Case, decided: tuple[str, ...]) -> bool:
    """False only if the shape rules out every alternative of one condition."""

    def may(negated: bool, word: str, value: str) -> bool:
        if word in decided or (word in _OF_A_MOMENT and value not in case.record.moments):
            return bool(WORDS[word].test(case, value)) is not negated
        if word == "meets" and not negated:
            definition = case.board.profile_of(case.record).definitions.get(value)
            return definition is not None and _may_hold(definition.when, case, decided)
        return True

    return all(any(may(*term) for term in terms(condition)) for condition in conditions)
