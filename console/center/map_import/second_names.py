"""Reads the second names of roads: aliases, former names and the numbers of routes."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from console.center.map_import.dialogue import Dialogue, Role
from console.center.map_import.street_names import is_name_like, is_part, written_out
from console.center.map_import.table import SourceTable, share
from console.model.street import StreetKey, parse_street
from console.text import squeeze

_SECOND_NAME_HINT = r"alias|aka|^(?:st|str|rd)?(?:alt|old|prev|former|second|other)|name[2-9]$"
_ROUTE_HINT = r"^(?:state|us|county)?(?:route|rte?|hwy|highway)(?:no|num|nbr|number|name)?\d?$"
_NUMBER_HINT = r"hwy|highway|no\d?$|num|nbr"  # a plain ROUTE with a number may be a snowplow's
_OTHER_HINT = r"city|muni|town|comm|zip|id$|owner|class|surf|date|user|edit|code|note|cross|agenc"
_KIND_OF_NAME = re.compile(r"alias|aka|alt|old|prev|former|second|other|\d")
_BETWEEN_NAMES = re.compile(r" ?[;,|] ?| / ")
_ROUTE_NUMBER = re.compile(r"0*([1-9]\d{0,3}[a-zA-Z]?)")
_ROAD_KEY_HINT = r"(?:rcl|seg|road|rd|street|line|^cl).*(?:id|key)$"
_PART_OF_A_NAME_HINT = r"name|alias|pre|pos|typ|dir|suf"
_MOST = 0.8


def second_names(
    table: SourceTable, names: list[str], name_fields: list[str], dialogue: Dialogue
) -> list[tuple[str, ...]]:
    """Return each row's second names. `names` are the rows' own, from `name_fields`."""
    fields = table.given(Role.ALIAS, dialogue)
    if fields is None:
        fields = [name for name in _hinted_fields(table) if name not in name_fields]
    groups = _in_groups(table, fields)
    columns = [_joined(table, main, group) for main, group in groups.items()]
    aliases = [names_besides(own, texts) for own, *texts in zip(names, *columns, strict=True)]
    example = next((found[0] for found in aliases if found), "")
    dialogue.chose("Second names", [name for group in groups.values() for name in group], example)
    return aliases


def names_besides(own_name: str, texts: Iterable[str]) -> tuple[str, ...]:
    """Return the names that some texts list, each once, without a road's own."""
    by_key: dict[StreetKey, str] = {}
    for text in filter(None, texts):
        for name in filter(None, map(road_name, _BETWEEN_NAMES.split(text))):
            by_key.setdefault(parse_street(name).key, name)
    by_key.pop(parse_street(own_name).key, None)
    return tuple(by_key.values())


def road_name(text: str) -> str:
    """Return a road's name as people write it, which is `Route 30` for a bare `0030`."""
    if number := _ROUTE_NUMBER.fullmatch(text):
        return f"Route {number[1].upper()}"
    return written_out(text) if re.search(r"[^\W\d_]", text) else ""


def add_alias_table(
    table: SourceTable, title: str, aliases: Mapping[str, list[str]], dialogue: Dialogue
) -> None:
    """Give the roads a field of the names that a table of its own lists by their IDs."""
    parts = [name for name in aliases if re.search(_PART_OF_A_NAME_HINT, squeeze(name))]
    parts = [name for name in parts if not re.search(_OTHER_HINT, squeeze(name))]
    keys = _joining_fields(table, aliases)
    if keys is None or not parts:
        dialogue.say(f"  Not read: {title}, since nothing in it ties a name to a road's ID.")
        return
    road_key, alias_key = keys
    names_by_id = defaultdict(list)
    for road_id, *words in zip(aliases[alias_key], *map(aliases.__getitem__, parts), strict=True):
        names_by_id[road_id].append(" ".join(filter(None, words)))
    names_by_id.pop("", None)
    table.columns[title] = ["; ".join(names_by_id.get(one, ())) for one in table.columns[road_key]]


def _joining_fields(table: SourceTable, aliases: Mapping[str, list[str]]) -> tuple[str, str] | None:
    """Return the field of the roads' IDs, and the one in which the aliases refer to them."""
    pairs = []
    for road_key in table.named("id$|key$"):
        ids = set(table.columns[road_key])
        for alias_key, values in aliases.items():
            refers = re.search(_ROAD_KEY_HINT, squeeze(alias_key))
            is_named_alike = squeeze(alias_key).endswith(squeeze(road_key))
            if refers and is_named_alike and share(values, ids.__contains__) > _MOST:
                pairs.append((road_key, alias_key))
    return max(pairs, key=lambda pair: len(pair[0]), default=None)


def _hinted_fields(table: SourceTable) -> list[str]:
    others = table.named(_OTHER_HINT)
    fields = [
        name
        for name in table.named(_SECOND_NAME_HINT)
        if name not in others and (is_name_like(table, name) or is_part(table, name))
    ]
    for name in table.named(_ROUTE_HINT):
        values = table.sample(name)
        has_numbers = name in table.named(_NUMBER_HINT) and share(values, _is_number) > _MOST
        if has_numbers or share(values, lambda value: parse_street(value).is_complete) > _MOST:
            fields.append(name)
    return [name for name in table.columns if name in fields]


def _is_number(value: str) -> bool:
    return value.isdecimal() or bool(_ROUTE_NUMBER.fullmatch(value))


def _in_groups(table: SourceTable, fields: list[str]) -> dict[str, list[str]]:
    """Return each field of names with its fields of directions and types: `ALT1_TYPE`."""
    parts = [name for name in fields if is_part(table, name)]
    mains = [name for name in fields if name not in parts]
    groups = {}
    for main in mains:
        own_parts = [part for part in parts if len(mains) == 1 or _kind(part) == _kind(main)]
        groups[main] = [name for name in fields if name == main or name in own_parts]
    return groups


def _kind(field: str) -> list[str]:
    return _KIND_OF_NAME.findall(squeeze(field))


def _joined(table: SourceTable, main: str, group: list[str]) -> list[str]:
    rows = zip(table.columns[main], *(table.columns[name] for name in group), strict=True)
    return [" ".join(filter(None, parts)) if name else "" for name, *parts in rows]
