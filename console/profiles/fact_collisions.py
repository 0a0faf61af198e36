"""Finds the facts of a profile that take a name which belongs to the engine.

The engine keeps its own data in the facts that it records, such as the number of an alarm, and
starts clocks from them. If `mark` could record one, the incident could no longer be trusted.
"""

from dataclasses import dataclass
from functools import cache

from console.model.facts import Fact
from console.procedures.profile import FactDefinition, Profile
from console.profiles.files import BASE_FILE, read_layer, shipped_overlays, shipped_profiles
from console.text import squeeze

# Names are compared as `mark` reads them, without regard to case, spaces or hyphens.
_ENGINE_FACTS = {squeeze(fact): fact for fact in Fact}


@dataclass(frozen=True)
class FactCollision:
    """A profile's fact whose name, or one of whose aliases, is typed as an engine fact is."""

    fact: str
    engine_fact: Fact
    alias: str | None = None  # None if it is the fact's name that collides

    def describe(self) -> str:
        """Return the key, the cause and the cure, to follow the name of the file."""
        cause = f"is taken by Toneout's own fact '{self.engine_fact}'"
        if self.alias is not None:
            return (
                f"facts.{self.fact}.aliases: '{self.alias}' {cause}, so this alias is left out. "
                "Rename or remove it."
            )
        return (
            f"facts.{self.fact}: the name {cause}, so this fact is left out. Rename it, here and "
            f"in your rules, to something like local-{self.engine_fact}."
        )


def find_collisions(profile: Profile) -> list[FactCollision]:
    """Return each name and alias of the profile's facts that collides with one of the engine's."""
    collisions = []
    for name, definition in profile.facts.items():
        named_after = _ENGINE_FACTS.get(squeeze(name))
        if named_after and not _is_shipped_pointer(name, definition):
            collisions.append(FactCollision(name, named_after))
        for alias in definition.aliases:
            engine_fact = _ENGINE_FACTS.get(squeeze(alias))
            if engine_fact and engine_fact != named_after:
                collisions.append(FactCollision(name, engine_fact, alias))
    return collisions


def _is_shipped_pointer(name: str, definition: FactDefinition) -> bool:
    """Return whether the fact points to the same verb as a shipped fact of that name does.

    Such a declaration lists an engine fact as a benchmark, and `mark` answers it with the verb.
    """
    return bool(definition.verb) and (name, definition.verb) in _shipped_pointers()


@cache
def _shipped_pointers() -> frozenset[tuple[str, str]]:
    """Return the name and the verb of each shipped fact that has a verb."""
    pointers = set()
    for path in [BASE_FILE, *shipped_profiles().values(), *shipped_overlays().values()]:
        for name, declaration in read_layer(path).get("facts", {}).items():
            if "verb" in declaration:
                pointers.add((name, declaration["verb"]))
    return frozenset(pointers)
