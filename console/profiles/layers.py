"""How one file's tables are laid over those beneath: `borrow`, `like`, `before` and `off`."""

import json
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any

from console.errors import FileProblems
from console.text import clean, did_you_mean

Layer = dict[str, Any]  # the tables of a file, or of several that have been merged
Lender = Callable[[str, str], Layer]  # gives a profile by name; the second argument is for errors

_DIRECTIVES = ("borrow", "off")  # keys that act on the rules, and are not themselves kept
_NOT_INHERITED = ("source", "about", "house", "net", "enabled")
_LENT_WITH_A_RULE = ("definitions", "facts", "contacts", "channels")
# An entry without this key cannot be a new one, so its name is probably mistyped.
_NEW_ENTRY_NEEDS = {
    "facts": "label",
    "modes": "label",
    "definitions": "when",
    "chain": "when",
    "talkgroups": "use",
    "cautions": "text",
    "sounds": "hertz",
    "broadcasts": "anchor",
    "guidance": "text",
    "contacts": "name",
    "types": "name",
}


def lay_over(beneath: Layer, layer: Layer, origin: str, lender: Lender) -> Layer:
    """Return the result of a layer: first it borrows, then it merges, and last it turns rules off.

    Raises `FileProblems`, naming the file `origin`, if it refers to something that is not there.
    """
    own_rules = layer.get("rules", {})
    if not _is_table_of_tables(own_rules):
        raise FileProblems([f"{origin}: rules: write each as a table, such as [rules.replace]."])
    for reference in _names_under(layer, "borrow"):
        beneath = _borrow(beneath, reference, f"{origin}: borrow", lender)

    rules = dict(beneath["rules"])
    for name, rule in own_rules.items():
        rules[name] = _lay_rule(rules, name, rule, f"{origin}: rules.{clean(name)}")
    for name in _names_under(layer, "off"):
        _require(name, rules, where=f"{origin}: off", noun="rule")
        rules[name] = rules[name] | {"enabled": False}

    for table, needed_key in _NEW_ENTRY_NEEDS.items():
        _check_new_entries(beneath.get(table), layer.get(table), needed_key, f"{origin}: {table}")
    other_tables = _without(layer, [*_DIRECTIVES, "rules"])
    return merge(beneath, other_tables) | {"rules": rules}


def merge(beneath: Layer, layer: Layer) -> Layer:
    """Return both layers as one. Tables are merged key by key, and other values are replaced."""
    merged = dict(beneath)
    for key, value in layer.items():
        if isinstance(value, dict) and isinstance(merged.get(key), dict):
            merged[key] = merge(merged[key], value)
        else:
            merged[key] = value
    return merged


def describe_changes(beneath: Layer, layer: Layer) -> dict[str, str]:
    """Return each dotted key to which a layer gives a new value, with the change in words."""
    changes = dict(_changed_values(beneath, _without(layer, _DIRECTIVES), prefix=""))
    for name in _names_under(layer, "off"):
        changes[f"rules.{name}.enabled"] = "turned off"
    return changes


def _changed_values(beneath: object, table: Layer, prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        old_value = beneath.get(key) if isinstance(beneath, dict) else None
        if isinstance(value, dict):
            yield from _changed_values(old_value, value, f"{prefix}{key}.")
        elif value != old_value:
            change = f"now {_as_written(value)}"
            if old_value is not None:
                change += f", was {_as_written(old_value)}"
            yield f"{prefix}{key}", change


def _as_written(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)


def _names_under(layer: Layer, key: str) -> list[str]:
    """Read a key that holds one name or a list of them."""
    value = layer.get(key, [])
    if isinstance(value, list):
        return [str(item) for item in value]
    return [str(value)]


def _without(table: Mapping[str, Any], keys: Collection[str]) -> Layer:
    return {key: value for key, value in table.items() if key not in keys}


def _is_table_of_tables(value: object) -> bool:
    return isinstance(value, dict) and all(isinstance(item, dict) for item in value.values())


def _require(name: str, known: Collection[str], *, where: str, noun: str, cure: str = "") -> None:
    if name not in known:
        hint = did_you_mean(name, known)
        raise FileProblems([f"{where}: there is no {noun} '{clean(name)}'.{hint}{cure}"])


def _check_new_entries(beneath: object, table: object, needed_key: str, where: str) -> None:
    """Refuse an entry that neither changes one beneath nor has the key that a new one needs."""
    if not isinstance(table, dict):
        return
    known = beneath if isinstance(beneath, dict) else {}
    cure = f" A new one needs `{needed_key}`."
    for name, entry in table.items():
        if isinstance(entry, dict) and needed_key not in entry:
            _require(name, known, where=where, noun="entry", cure=cure)


def _lay_rule(rules: Layer, name: str, rule: Layer, where: str) -> Layer:
    """Lay a rule over the one that it is `like`, or else over the one of the same name."""
    beneath = rules.get(name, {})
    if "like" in rule:
        model_name = str(rule["like"])
        _require(model_name, rules, where=f"{where}.like", noun="rule")
        beneath = _without(rules[model_name], _NOT_INHERITED)
    elif "anchor" not in rule:
        cure = " A new rule needs an anchor, a title, a text and a source."
        _require(name, rules, where=where, noun="rule", cure=cure)
    _check_new_entries(beneath.get("steps"), rule.get("steps"), "ask", f"{where}.steps")
    _check_new_entries(beneath.get("delays"), rule.get("delays"), "when", f"{where}.delays")
    merged = merge(beneath, _without(rule, ["like"]))
    if isinstance(merged.get("steps"), dict):
        merged["steps"] = _order_steps(merged["steps"], f"{where}.steps")
    return merged


def _order_steps(steps: Layer, where: str) -> Layer:
    """A new step comes last, unless its `before` names another."""
    order = list(steps)
    placed = dict(steps)
    for key, step in steps.items():
        if not isinstance(step, dict) or "before" not in step:
            continue
        order.remove(key)
        next_key = str(step["before"])
        _require(next_key, order, where=f"{where}.{clean(key)}.before", noun="step")
        order.insert(order.index(next_key), key)
        placed[key] = _without(step, ["before"])
    return {key: placed[key] for key in order}


def _borrow(beneath: Layer, reference: str, where: str, lender: Lender) -> Layer:
    """Take the rule `profile.rule`, with whatever it names that is missing here."""
    profile_name, _, rule_name = reference.partition(".")
    lent = lender(profile_name, where)
    _require(rule_name, lent["rules"], where=where, noun=f"rule in {profile_name} called")
    rule = lent["rules"][rule_name] | {"enabled": True}

    result = dict(beneath)
    borrowed_text = str(rule)
    for table in _LENT_WITH_A_RULE:
        needed = _entries_named_in(borrowed_text, lent.get(table, {}))
        if table == "definitions":  # they come first, since they may name facts in their turn
            borrowed_text += str(needed)
        present = result.get(table, {})
        if isinstance(present, dict):
            result[table] = present | _without(needed, present)
    result["rules"] = beneath["rules"] | {rule_name: rule}
    return merge(result, {"borrowed": {rule_name: profile_name}})


def _entries_named_in(text: str, table: Layer) -> Layer:
    named = {}
    for key, entry in table.items():
        whole_word = rf"(?<![\w-]){re.escape(key)}(?![\w-])"
        if re.search(whole_word, text):
            named[key] = entry
    return named
