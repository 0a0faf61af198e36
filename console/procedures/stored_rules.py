"""The rules that an incident stored when it was received, and what to do if they are too new.

Rules from any earlier release can be read. Those from a later one may use a key, a condition or a
field that this release lacks, and half-understood rules could prompt the wrong action. So work on
such an incident is refused, with one exception: an emergency is never refused, and is handled under
this position's own emergency rules.
"""

from pydantic import ValidationError

from console.errors import Refused
from console.model.facts import Fact
from console.model.record import Record
from console.procedures.profile import Profile, Rule

_ALARMS = frozenset([Fact.MAYDAY, Fact.MISSING, Fact.BUTTON, Fact.EVACUATION])
_RULES_FOR_NEEDS = ("unfilled", "divert-unit", "still-owed")


class NewerRules(Refused):
    """An incident follows rules that only a later release can read."""

    def __init__(self) -> None:
        super().__init__("This incident's rules come from a newer Toneout. Upgrade this position.")


def read_stored_rules(stored: str) -> Profile | None:
    """Return a profile from its stored JSON, or nothing if a later release wrote it."""
    try:
        return Profile.model_validate_json(stored)
    except ValidationError:
        return None


def with_rules_for_needs(stored: Profile, own: Profile) -> Profile:
    """Return stored rules, with this position's prompts for needs if they date from before needs.

    Any incident can come to be owed a unit, so each must have the prompts that offer one.
    """
    lacking = [name for name in _RULES_FOR_NEEDS if name in own.rules and name not in stored.rules]
    if not lacking:
        return stored
    tables = {name: getattr(stored, name) for name in Profile.model_fields}
    tables["rules"] = stored.rules | {name: own.rules[name] for name in lacking}
    return Profile.model_construct(**tables)


def with_broadcasts(stored: Profile, own: Profile) -> Profile:
    """Return stored rules, with this position's broadcasts if they date from before those."""
    if stored.broadcasts:
        return stored
    tables = {name: getattr(stored, name) for name in Profile.model_fields}
    tables["definitions"] = own.definitions | stored.definitions
    tables["sounds"] = own.sounds
    tables["broadcasts"] = own.broadcasts
    hand_overs = {name: rule for name, rule in own.rules.items() if Fact.NOT_PLAYED in rule.anchor}
    tables["rules"] = hand_overs | stored.rules
    return Profile.model_construct(**tables)


class _EmergencyRules(dict[str, Rule]):
    """Rules by name. Any other rule is one of the incident's own, so asking for it is refused."""

    def __missing__(self, name: str) -> Rule:
        raise NewerRules


def emergency_profile(own: Profile) -> Profile:
    """Return the position's own profile, with only the rules that an alarm starts."""
    rules = _EmergencyRules()
    for name, rule in own.rules.items():
        if _ALARMS.intersection(rule.anchor):
            rules[name] = rule
    tables = {name: getattr(own, name) for name in Profile.model_fields}
    tables["rules"] = rules
    return Profile.model_construct(**tables)  # validating would copy the rules to a plain dict


def is_in_emergency(record: Record, emergency_rules: Profile) -> bool:
    """Return whether a record has an emergency that is open, being ended, or still prompting."""
    if record.emergencies:
        return True
    if any(prompt.rule in emergency_rules.rules for prompt in record.prompts.values()):
        return True
    latest_command = record.entries[-1].batch
    moments = [record.last(Fact.EVACUATION), record.last(Fact.EMERGENCY_CLEARED)]
    return any(moment.seq >= latest_command for moment in moments if moment)
