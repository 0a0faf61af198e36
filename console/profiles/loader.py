"""Lay a profile, its overlays and a center's own changes over the base, and check the result."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from console.errors import FileProblems
from console.procedures.profile import Profile
from console.profiles.problems import explain
from console.profiles.references import broken_references
from console.text import clean, did_you_mean

Layer = dict[str, Any]
HERE = Path(__file__).parent
OVERRIDE_KEYS = (
    *("borrow", "off", "radio_name", "policy", "naming", "rules", "facts", "modes", "channels"),
    *("talkgroups", "cautions", "scripts", "activities", "guidance", "glossary", "contacts"),
)
MAX_FILE_BYTES = 2_000_000


def profile_names() -> list[str]:
    return sorted(path.stem for path in HERE.glob("*.toml") if path.stem != "base")


def overlay_names() -> list[str]:
    return sorted(path.stem for path in (HERE / "overlays").glob("*.toml"))


def load_profile(
    name: str,
    *,
    overlays: Sequence[str] = (),
    overrides: Mapping[str, Any] | None = None,
    safety_nets: bool = True,
    origin: str = "center.toml",
    folder: Path | None = None,
) -> Profile:
    """A profile by its name, or by the name of a TOML file in the center's `folder`."""
    paths = [_find(name, HERE, profile_names(), folder, f"{origin}: profile")]
    paths += [
        _find(overlay, HERE / "overlays", overlay_names(), folder, f"{origin}: overlays")
        for overlay in overlays
    ]
    merged: Layer = _read(HERE / "base.toml") | {"name": paths[0].stem}
    for path in paths:
        merged = _lay(merged, _read(path), path.name)
        if not path.is_relative_to(HERE):
            _checked(merged, path.name)  # so that a mistake is laid at the right file's door
    if overrides:
        changes = {key: value for key, value in overrides.items() if key not in ("borrow", "off")}
        changed = [*_dotted(changes), *(f"rules.{n}.enabled" for n in _names(overrides, "off"))]
        merged = _lay(merged, dict(overrides), origin) | {"changed": changed}
    if not safety_nets:
        nets = {n: {"when": "never"} for n, rule in merged["rules"].items() if _is_net(rule)}
        merged = _merge(merged, {"rules": nets})
    return _checked(merged, origin)


def _is_net(rule: object) -> bool:
    return isinstance(rule, dict) and rule.get("net") is True


def _find(name: str, shipped: Path, names: list[str], folder: Path | None, where: str) -> Path:
    if name.casefold() in names:
        return shipped / f"{name.casefold()}.toml"
    own = (folder or Path()) / (name if name.endswith(".toml") else f"{name}.toml")
    if own.is_file():
        return own
    raise FileProblems([f"{where}: there is no '{clean(name)}'.{did_you_mean(name, names)}"])


def _read(path: Path) -> Layer:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise FileProblems([f"{path.name}: a profile cannot be larger than 2 MB."])
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError as error:
        raise FileProblems([f"{path.name}: save this file as UTF-8."]) from error
    except (OSError, tomllib.TOMLDecodeError, RecursionError) as error:
        raise FileProblems([f"{path.name}: {error}"]) from error


def _names(layer: Mapping[str, Any], key: str) -> list[str]:
    value = layer.get(key, [])
    return [str(item) for item in value] if isinstance(value, list) else [str(value)]


def _lay(under: Layer, layer: Layer, origin: str) -> Layer:
    """Borrow, turn off, then merge key by key."""
    if not isinstance(layer.get("rules", {}), dict):
        raise FileProblems([f"{origin}: rules: write each as a table, such as [rules.replace]."])
    for reference in _names(layer, "borrow"):
        under = _borrow(under, reference, origin)
    for name in _names(layer, "off"):
        if name not in under["rules"]:
            hint = did_you_mean(name, under["rules"])
            raise FileProblems([f"{origin}: off: there is no rule '{clean(name)}'.{hint}"])
        under = _merge(under, {"rules": {name: {"enabled": False}}})
    for name, rule in layer.get("rules", {}).items():
        if name not in under["rules"] and not (isinstance(rule, dict) and "anchor" in rule):
            hint = did_you_mean(name, under["rules"])
            cure = "A new rule needs an anchor, a title, a text and a source."
            raise FileProblems([f"{origin}: rules.{name}: there is no such rule.{hint} {cure}"])
    return _merge(under, {k: v for k, v in layer.items() if k not in ("borrow", "off")})


def _borrow(under: Layer, reference: str, origin: str) -> Layer:
    """Take `profile.rule`, with the facts and contacts of its profile that are missing here."""
    lender, _, name = reference.partition(".")
    where = f"{origin}: borrow"
    if lender not in profile_names():
        hint = did_you_mean(lender, profile_names())
        raise FileProblems([f"{where}: write 'profile.rule'. There is no '{clean(lender)}'.{hint}"])
    theirs = _merge(_read(HERE / "base.toml"), _read(HERE / f"{lender}.toml"))
    if name not in theirs["rules"]:
        hint = did_you_mean(name, theirs["rules"])
        raise FileProblems([f"{where}: {lender} has no rule '{clean(name)}'.{hint}"])
    rule = theirs["rules"][name]
    needed = {
        table: {key: value for key, value in theirs.get(table, {}).items() if key in str(rule)}
        for table in ("facts", "contacts")
    }
    under = _merge(under, _merge(needed, {table: under.get(table, {}) for table in needed}))
    under = under | {"rules": under["rules"] | {name: rule}}
    return _merge(under, {"borrowed": {name: lender}})


def _merge(under: Layer, over: Layer) -> Layer:
    merged = dict(under)
    for key, value in over.items():
        both_tables = isinstance(value, dict) and isinstance(merged.get(key), dict)
        merged[key] = _merge(merged[key], value) if both_tables else value
    return merged


def _dotted(table: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _dotted(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}"


def _as_typed(value: Any) -> Any:
    """Clean text, and no fractions: a stored profile holds seconds so, but a file means minutes."""
    if isinstance(value, dict):
        return {clean(key): _as_typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_typed(item) for item in value]
    return clean(str(value)) if isinstance(value, str | float) else value


def _checked(merged: Layer, origin: str) -> Profile:
    try:
        profile = Profile.model_validate(_as_typed(merged))
    except ValidationError as error:
        raise FileProblems(explain(error, Profile, origin)) from error
    if problems := [f"{origin}: {problem}" for problem in broken_references(profile)]:
        raise FileProblems(problems)
    return profile
