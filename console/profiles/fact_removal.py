"""Takes colliding facts and aliases out of a profile, and leaves the rest of it working.

A center whose files have such a collision must still be able to open its desk. Its rules then
behave as if the fact were never marked: no checklist records it, and no clock starts from it.
"""

from typing import Any

from console.model.facts import MOMENTS, TESTED_BY
from console.procedures.profile import Profile
from console.procedures.vocabulary import terms
from console.profiles.fact_collisions import FactCollision
from console.profiles.references import MARKING_VERBS

# The keys, at any depth of a profile, whose lists can name a fact.
_COMMAND_KEYS = ("run", "on_raise")
_MOMENT_KEYS = ("anchor", "since", "restart_on")
_CONDITION_KEYS = (
    "when",
    "skip_while",
    "countdown_when",
    "reduces",
    "stacks",
    "phones",
    "place_when",
    "radio_id_when",
    "no_apparatus_when",
)


def without_collisions(profile: Profile, collisions: list[FactCollision]) -> Profile:
    """Return the profile without each colliding fact. Where an alias collides, only it goes."""
    if not collisions:
        return profile
    tables = profile.model_dump()
    removal = _FactRemoval(profile, collisions)
    removal.remove_declarations(tables["facts"])
    removal.remove_mentions(tables)
    for rule in tables["rules"].values():
        removal.settle_rule(rule)
    return Profile.model_validate(tables)


class _FactRemoval:
    """Edits the tables of a profile in place."""

    def __init__(self, profile: Profile, collisions: list[FactCollision]) -> None:
        self._removed_facts = {found.fact for found in collisions if found.alias is None}
        self._removed_aliases = {found.alias for found in collisions if found.alias is not None}
        # A name that is also one of the engine's moments goes on meaning the engine's.
        self._lost_moments = self._removed_facts - set(MOMENTS)
        self._fact_meant_by = {}
        for name, definition in profile.facts.items():
            for word in [*definition.aliases, name]:
                self._fact_meant_by[word] = name

    def remove_declarations(self, facts: dict[str, Any]) -> None:
        for name in self._removed_facts:
            del facts[name]
        for declaration in facts.values():
            aliases = declaration["aliases"]
            declaration["aliases"] = [word for word in aliases if word not in self._removed_aliases]

    def remove_mentions(self, table: dict[str, Any]) -> None:
        """Rewrite each list of commands, moments or conditions in a table and in those below."""
        for key, value in table.items():
            if isinstance(value, dict):
                self.remove_mentions(value)
            elif not isinstance(value, tuple):
                continue
            elif key in _COMMAND_KEYS:
                table[key] = self._rewrite_commands(value)
            elif key in _MOMENT_KEYS:
                table[key] = [moment for moment in value if moment not in self._lost_moments]
            elif key in _CONDITION_KEYS:
                table[key] = [self._rewrite_condition(condition) for condition in value]

    def settle_rule(self, rule: dict[str, Any]) -> None:
        """Take away a switch that is lost, and turn off a rule that has no anchor left."""
        if rule["switch"] in self._lost_moments:
            rule["switch"] = ""
        if not rule["anchor"]:
            rule["enabled"] = False

    def _rewrite_commands(self, commands: tuple[str, ...]) -> list[str]:
        """Drop the marking of a removed fact, and put its fact's name for a removed alias."""
        kept = []
        for command in commands:
            verb, *arguments = command.split()
            if verb not in MARKING_VERBS:
                kept.append(command)
                continue
            word, *details = arguments
            fact = self._fact_meant_by[word]
            if fact not in self._removed_facts:
                kept.append(" ".join([verb, fact, *details]))
        return kept

    def _rewrite_condition(self, condition: str) -> str:
        """A test for a fact that can no longer be marked never holds."""
        alternatives = []
        for text, term in zip(condition.split("|"), terms(condition), strict=True):
            negated, word, value = term
            if word not in TESTED_BY or value not in self._lost_moments:
                alternatives.append(text.strip())
            elif negated:
                alternatives.append("not never")
            else:
                alternatives.append("never")
        return " | ".join(alternatives)
