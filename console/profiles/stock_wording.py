"""Tells the shipped words for the radio from those that a center has written for itself."""

from collections.abc import Iterable, Iterator

from console.procedures.profile import Profile
from console.profiles.layers import Layer
from console.text import clean


def stock_wording(profile: Profile, own_layers: Iterable[Layer]) -> tuple[str, ...]:
    """Return the dotted key of each script and announcement that no file of the center's gives."""
    own_words = {words for layer in own_layers for words in _words_in(layer)}
    spoken = {f"scripts.{name}": script for name, script in profile.scripts.items()}
    for name, rule in profile.rules.items():
        for key, step in rule.steps.items():
            if step.enabled:
                spoken[f"rules.{name}.steps.{key}.say"] = step.say
    return tuple(key for key, words in spoken.items() if words and words not in own_words)


def _words_in(table: Layer, *, is_scripts: bool = False) -> Iterator[str]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _words_in(value, is_scripts=key == "scripts")
        elif is_scripts or key == "say":
            yield clean(str(value))
