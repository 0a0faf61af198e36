"""Lay a profile, its overlays and a center's own changes over the base, and check the result."""

import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from console.errors import FileProblems
from console.procedures.profile import Profile
from console.profiles.layers import Layer, differences, lay, merge, names
from console.profiles.problems import explain
from console.profiles.references import broken_references
from console.text import clean, did_you_mean

HERE = Path(__file__).parent
OVERRIDE_KEYS = (
    *("borrow", "off", "radio_name", "policy", "naming", "rules", "facts", "modes", "channels"),
    *("talkgroups", "cautions", "scripts", "activities", "guidance", "glossary", "contacts"),
    *("definitions", "documents"),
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
    merged: Layer = _base() | {"name": paths[0].stem}
    for path in paths:
        merged = lay(merged, _read(path), path.name, _lender)
        if not path.is_relative_to(HERE):
            _checked(merged, path.name)  # so that a mistake is laid at the right file's door
    if overrides:
        changes = {key: value for key, value in overrides.items() if key not in ("borrow", "off")}
        changed = dict(differences(merged, changes))
        changed |= {f"rules.{name}.enabled": "turned off" for name in names(overrides, "off")}
        merged = lay(merged, dict(overrides), origin, _lender) | {"changed": changed}
    if not safety_nets:
        nets = {n: {"when": "never"} for n, rule in merged["rules"].items() if _is_net(rule)}
        merged = merge(merged, {"rules": nets})
    return _checked(merged, origin)


def _base() -> Layer:
    return lay({"rules": {}}, _read(HERE / "base.toml"), "base.toml", _lender)


def _lender(name: str, where: str) -> Layer:
    """A shipped profile or overlay, to borrow from."""
    known = [*profile_names(), *overlay_names()]
    if name not in known:
        hint = did_you_mean(name, known)
        raise FileProblems([f"{where}: write 'profile.rule'. There is no '{clean(name)}'.{hint}"])
    path = (HERE if name in profile_names() else HERE / "overlays") / f"{name}.toml"
    return lay(_base(), _read(path), path.name, _lender)


def _is_net(rule: object) -> bool:
    return isinstance(rule, dict) and rule.get("net") is True


def _find(name: str, shipped: Path, known: list[str], folder: Path | None, where: str) -> Path:
    if name.casefold() in known:
        return shipped / f"{name.casefold()}.toml"
    own = (folder or Path()) / (name if name.endswith(".toml") else f"{name}.toml")
    if own.is_file():
        return own
    raise FileProblems([f"{where}: there is no '{clean(name)}'.{did_you_mean(name, known)}"])


def _read(path: Path) -> Layer:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise FileProblems([f"{path.name}: a profile cannot be larger than 2 MB."])
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError as error:
        raise FileProblems([f"{path.name}: save this file as UTF-8."]) from error
    except (OSError, tomllib.TOMLDecodeError, RecursionError) as error:
        raise FileProblems([f"{path.name}: {error}"]) from error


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
