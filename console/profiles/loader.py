"""Lays a profile, its overlays and a center's own changes over the base, and checks the result."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from console.errors import FileProblems
from console.procedures.profile import Profile
from console.profiles.fact_collisions import FactCollision, find_collisions
from console.profiles.fact_removal import without_collisions
from console.profiles.files import (
    BASE_FILE,
    find_file,
    is_shipped,
    read_layer,
    shipped_overlays,
    shipped_profiles,
)
from console.profiles.layers import Layer, describe_changes, lay_over, merge
from console.profiles.problems import explain
from console.profiles.references import broken_references
from console.profiles.stock_wording import stock_wording
from console.text import clean, did_you_mean

# The keys of center.toml that change the profile.
OVERRIDE_KEYS = (
    "borrow",
    "off",
    "radio_name",
    "policy",
    "authority",
    "naming",
    "sounds",
    "broadcasts",
    "chain",
    "rules",
    "facts",
    "modes",
    "channels",
    "talkgroups",
    "cautions",
    "scripts",
    "activities",
    "guidance",
    "glossary",
    "contacts",
    "definitions",
    "documents",
)


class AssembledProfile(NamedTuple):
    """A profile that is safe to use, and a line for each thing that was left out to make it so."""

    profile: Profile
    tolerated_problems: tuple[str, ...]


def load_profile(
    name: str,
    *,
    overlays: Sequence[str] = (),
    overrides: Mapping[str, Any] | None = None,
    safety_nets: bool = True,
    origin: str = "center.toml",
    folder: Path | None = None,
) -> Profile:
    """Return the profile from `assemble_profile`, for callers that report no warnings."""
    assembled = assemble_profile(
        name,
        overlays=overlays,
        overrides=overrides,
        safety_nets=safety_nets,
        origin=origin,
        folder=folder,
    )
    return assembled.profile


def assemble_profile(
    name: str,
    *,
    overlays: Sequence[str] = (),
    overrides: Mapping[str, Any] | None = None,
    safety_nets: bool = True,
    origin: str = "center.toml",
    folder: Path | None = None,
) -> AssembledProfile:
    """Return a profile with its overlays and a center's overrides laid over it.

    The profile and each overlay is a shipped one, or a TOML file in the center's `folder`.
    `origin` is the file that names them and holds the overrides. Raises `FileProblems`, except
    for a fact that takes one of the engine's names: that is left out, and reported in the result.
    """
    paths = [find_file(name, shipped_profiles(), folder, f"{origin}: profile")]
    for overlay in overlays:
        paths.append(find_file(overlay, shipped_overlays(), folder, f"{origin}: overlays"))

    merged = _base() | {"name": paths[0].stem}
    own_layers = []
    for path in paths:
        layer = read_layer(path)
        merged = lay_over(merged, layer, path.name, _lend)
        if not is_shipped(path):
            _validate(merged, path.name)  # now, so that a mistake is blamed on the right file
            own_layers.append((path.name, layer))
    if overrides:
        layer = dict(overrides)
        changes = describe_changes(merged, layer)
        merged = lay_over(merged, layer, origin, _lend) | {"changed": changes}
        own_layers.append((origin, layer))
    if not safety_nets:
        merged = _without_safety_nets(merged)

    profile = _validate(merged, origin)
    kept_words = stock_wording(profile, [layer for _, layer in own_layers])
    profile = profile.model_copy(update={"stock_wording": kept_words})
    collisions = find_collisions(profile)
    problems = []
    for collision in collisions:
        file_name = _file_to_blame(collision, own_layers) or origin
        problems.append(f"{clean(file_name)}: {collision.describe()}")
    return AssembledProfile(without_collisions(profile, collisions), tuple(problems))


def _base() -> Layer:
    return lay_over({"rules": {}}, read_layer(BASE_FILE), BASE_FILE.name, _lend)


def _lend(name: str, where: str) -> Layer:
    """Return a shipped profile or overlay, laid over the base, to borrow from."""
    lenders = shipped_profiles() | shipped_overlays()
    if name not in lenders:
        hint = did_you_mean(name, lenders)
        raise FileProblems([f"{where}: write 'profile.rule'. There is no '{clean(name)}'.{hint}"])
    path = lenders[name]
    return lay_over(_base(), read_layer(path), path.name, _lend)


def _without_safety_nets(merged: Layer) -> Layer:
    """Stop each house alarm from starting by itself."""
    silenced = {}
    for name, rule in merged["rules"].items():
        if isinstance(rule, dict) and rule.get("net") is True:
            silenced[name] = {"when": "never"}
    return merge(merged, {"rules": silenced})


def _validate(merged: Layer, origin: str) -> Profile:
    try:
        profile = Profile.model_validate(_as_clean_text(merged))
    except ValidationError as error:
        raise FileProblems(explain(error, Profile, origin)) from error
    problems = [f"{origin}: {problem}" for problem in broken_references(profile)]
    if problems:
        raise FileProblems(problems)
    return profile


def _as_clean_text(value: Any) -> Any:
    """Clean every string, and turn fractions into text so that they are refused as times.

    A stored profile holds seconds as fractions, but `8.5` in a file probably means minutes.
    """
    if isinstance(value, dict):
        return {clean(key): _as_clean_text(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_clean_text(item) for item in value]
    if isinstance(value, str | float):
        return clean(str(value))
    return value


def _file_to_blame(collision: FactCollision, own_layers: list[tuple[str, Layer]]) -> str | None:
    """Return the uppermost of the center's own files that declares what collides."""
    for file_name, layer in reversed(own_layers):
        declaration = _as_clean_text(layer.get("facts", {})).get(collision.fact)
        if declaration is None:
            continue
        if collision.alias is None or "aliases" in declaration:
            return file_name
    return None
