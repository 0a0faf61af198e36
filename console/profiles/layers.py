"""How one file's tables are laid over those beneath: `borrow`, `like`, `before` and `off`."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from console.errors import FileProblems
from console.text import clean, did_you_mean

Layer = dict[str, Any]
Lender = Callable[[str, str], Layer]  # a profile by name, given the key to blame

_NOT_INHERITED = ("source", "about", "house", "net", "enabled")
_LENT_WITH_A_RULE = ("definitions", "facts", "contacts", "channels")
# An entry without this key cannot be a new one, so its name is probably mistyped.
_NEW_ENTRY_NEEDS = {
    "facts": "label",
    "modes": "label",
    "definitions": "when",
    "talkgroups": "use",
    "cautions": "text",
    "guidance": "text",
    "contacts": "name",
    "types": "name",
}


def names(layer: Mapping[str, Any], key: str) -> list[str]:
    value = layer.get(key, [])
    return [str(item) for item in value] if isinstance(value, list) else [str(value)]


def merge(under: Layer, over: Layer) -> Layer:
    merged = dict(under)
    for key, value in over.items():
        both_tables = isinstance(value, dict) and isinstance(merged.get(key), dict)
        merged[key] = merge(merged[key], value) if both_tables else value
    return merged


def differences(under: object, over: Layer, prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each dotted key to which a layer gives a new value, and the change in words."""
    for key, value in over.items():
        was = under.get(key) if isinstance(under, dict) else None
        if isinstance(value, dict):
            yield from differences(was, value, f"{prefix}{key}.")
        elif value != was:
            before = "" if was is None else f", was {_shown(was)}"
            yield f"{prefix}{key}", f"now {_shown(value)}{before}"


def _shown(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)


def lay(under: Layer, layer: Layer, origin: str, lender: Lender) -> Layer:
    """Borrow, merge key by key, then turn off."""
    own = layer.get("rules", {})
    if not isinstance(own, dict) or not all(isinstance(rule, dict) for rule in own.values()):
        raise FileProblems([f"{origin}: rules: write each as a table, such as [rules.replace]."])
    for reference in names(layer, "borrow"):
        under = _borrow(under, reference, f"{origin}: borrow", lender)
    rules = dict(under["rules"])
    for name, rule in own.items():
        rules[name] = _lay_rule(rules, name, rule, f"{origin}: rules.{clean(name)}")
    for name in names(layer, "off"):
        _require(name, rules, f"{origin}: off", "rule")
        rules[name] = rules[name] | {"enabled": False}
    for table, needed in _NEW_ENTRY_NEEDS.items():
        _check_entries(under.get(table), layer.get(table), needed, f"{origin}: {table}")
    rest = {key: value for key, value in layer.items() if key not in ("borrow", "off", "rules")}
    return merge(under, rest) | {"rules": rules}


def _require(name: str, known: Mapping[str, Any], where: str, what: str, cure: str = "") -> None:
    if name not in known:
        hint = did_you_mean(name, known)
        raise FileProblems([f"{where}: there is no {what} '{clean(name)}'.{hint}{cure}"])


def _check_entries(under: object, over: object, needed: str, where: str) -> None:
    known = under if isinstance(under, dict) else {}
    for name, entry in over.items() if isinstance(over, dict) else ():
        if isinstance(entry, dict) and needed not in entry:
            _require(name, known, where, "entry", f" A new one needs `{needed}`.")


def _lay_rule(rules: Layer, name: str, rule: Layer, where: str) -> Layer:
    beneath = rules.get(name, {})
    if "like" in rule:
        like = str(rule["like"])
        _require(like, rules, f"{where}.like", "rule")
        beneath = {key: value for key, value in rules[like].items() if key not in _NOT_INHERITED}
    elif "anchor" not in rule:
        cure = " A new rule needs an anchor, a title, a text and a source."
        _require(name, rules, where, "rule", cure)
    _check_entries(beneath.get("steps"), rule.get("steps"), "ask", f"{where}.steps")
    _check_entries(beneath.get("delays"), rule.get("delays"), "when", f"{where}.delays")
    laid = merge(beneath, {key: value for key, value in rule.items() if key != "like"})
    if isinstance(laid.get("steps"), dict):
        laid["steps"] = _in_order(laid["steps"], f"{where}.steps")
    return laid


def _in_order(steps: Layer, where: str) -> Layer:
    """A new step comes last, unless its `before` names another."""
    order, placed = list(steps), dict(steps)
    for key, step in steps.items():
        if isinstance(step, dict) and "before" in step:
            order.remove(key)
            before = str(step["before"])
            _require(before, dict.fromkeys(order), f"{where}.{clean(key)}.before", "step")
            order.insert(order.index(before), key)
            placed[key] = {k: v for k, v in step.items() if k != "before"}
    return {key: placed[key] for key in order}


def _borrow(under: Layer, reference: str, where: str, lender: Lender) -> Layer:
    """Take `profile.rule`, with whatever it names that is missing here."""
    profile, _, name = reference.partition(".")
    theirs = lender(profile, where)
    _require(name, theirs["rules"], where, f"rule in {profile} called")
    rule = theirs["rules"][name] | {"enabled": True}
    text = str(rule)
    for table in _LENT_WITH_A_RULE:
        have = under.get(table, {})
        needed = {
            key: value
            for key, value in theirs.get(table, {}).items()
            if re.search(rf"(?<![\w-]){re.escape(key)}(?![\w-])", text)
        }
        text += str(needed) if table == "definitions" else ""
        if isinstance(have, dict):
            under = under | {table: have | {k: v for k, v in needed.items() if k not in have}}
    under = under | {"rules": under["rules"] | {name: rule}}
    return merge(under, {"borrowed": {name: profile}})
