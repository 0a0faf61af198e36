"""Tells which fields hold a street's name, whole or in parts, and writes it out as people do."""

import re
from collections import Counter, defaultdict
from functools import lru_cache

from console.center.map_import.dialogue import Dialogue, Role
from console.center.map_import.table import ShapeKind, SourceTable, share
from console.geo.points import Point
from console.model.address_phrases import FIRE_PREFIX
from console.model.street import (
    DIRECTIONS,
    HIGHWAY,
    STREET_TYPES,
    full_spelling,
    highway_number,
    highway_system,
    parse_street,
    words,
)
from console.text import squeeze

# NENA's fields in the order in which they are said, and then its legacy ones.
_NENA_PARTS = (
    "stpremod stpredir stpretyp stpresep stname stpostyp stposdir stposmod",
    "lstpredir lstname lsttyp lsttype lstposdir",
)
_STREET_HINT = r"street|^str?n|^st(?:label|full)|road|^rd|full|thorough|strasse|calle|^rue|voie"
_NAME_HINT = r"name|nm$|label|nom"
NUMBER_PREFIX_HINT = r"^(?:add?r?|house|hse|fire)?(?:num|number|no)(?:pre|pfx)"
_OTHER_HINT = (
    r"^(?:fro?m|to(?!p)|[ft]st|beg|end|x(?:st|rd|road))|cross|alias|alt|old|prev|former|city|muni|town|comm"
    rf"|county|owner|mail|user|edit|hood|place|landm|subdiv|{NUMBER_PREFIX_HINT}"
)
_BEFORE_HINT = r"pre|pfx|^pd|prd"
_AFTER_HINT = r"pos|suf|sfx|^sd|quad"
_TRAVEL_HINT = r"trav|traf|flow|way|side|bound|offset|parity"
_NO_NAME = re.compile(
    r"(?:un-?named|no ?name|unknown|not named|unassigned)\b.*|drive ?way|private(?: \w+)?|ramp"
    r"|alley|-?[09]+|-1",
    re.IGNORECASE,
)
_NO_PART = re.compile(r"-?[09]+|-1|xx|zz", re.IGNORECASE)
_CAPITALS = re.compile(r"[NS][EW]|[NSEW]B|USH?|[SC](?:R|TH)|SH|FM|III?")
_ZEROS_OF_AN_ORDINAL = re.compile(r"\b0+(?=\d+(?:st|nd|rd|th)\b)", re.IGNORECASE)
_WORD = re.compile(r"\w+(?:'[Ss]\b)?")
_HOUSE_FIRST = re.compile(rf"(?i:{FIRE_PREFIX})?\d+[a-zA-Z]?(?:-\d+)? +(?:\w+ |[^\W\d]{{7}})")
_MANY = 0.5
_NEARLY_ALL = 0.9
_LEAST_SCORE = 0.9
_CLEAR_LEAD = 0.3
_FEWEST_ROADS_AT_A_JUNCTION = 3


def street_fields(table: SourceTable, dialogue: Dialogue) -> list[str]:
    """Return the fields that make up a street's name, in order. It asks if they are in doubt."""
    _clear_placeholders_for_parts(table)
    if (given := table.given(Role.STREET, dialogue)) is not None:
        return given
    if nena := _nena_fields(table):
        return nena
    scores = _scores(table)
    ranked = sorted(scores, key=lambda name: -scores[name])
    if ranked and scores[ranked[0]] >= _LEAST_SCORE and ranked[0] not in table.named(_OTHER_HINT):
        best = _with_parts(table, ranked[0])
        close = [name for name in ranked if scores[ranked[0]] - scores[name] < _CLEAR_LEAD]
        if all(_agree(table, best, _with_parts(table, name)) for name in close):
            return best
    return _with_parts(table, table.ask_for(Role.STREET, "the street's name", ranked, dialogue))


def street_names(table: SourceTable, fields: list[str]) -> list[str]:
    """Return each row's street, which is empty if it has no name."""
    if not fields:
        return [""] * len(table.shapes)
    whole = [name for name in fields if not is_part(table, name)] or fields
    main = max(whole, key=lambda name: (is_name_like(table, name), len(set(table.columns[name]))))
    rows = zip(table.columns[main], *(table.columns[name] for name in fields), strict=True)
    return [written_out(" ".join(filter(None, parts))) if name else "" for name, *parts in rows]


@lru_cache(maxsize=65536)
def written_out(name: str) -> str:
    """Return `3rd St` for `03RD ST`, and nothing for a placeholder such as `UNNAMED 12`."""
    if _NO_NAME.fullmatch(name):
        return ""
    name = _ZEROS_OF_AN_ORDINAL.sub("", name)
    if name.isupper() or name.islower():
        name = _WORD.sub(lambda word: _capitalized(word[0].upper()), name)
    if highway := HIGHWAY.fullmatch(name):
        system = name[: highway.start("number")]
        is_initials = highway_system(highway) == "state" and len(highway["system"]) == len("PA")
        return (system.upper() if is_initials else system) + highway_number(highway).upper()
    return name


def is_whole_address(table: SourceTable, name: str) -> bool:
    """Return whether a field holds a house number and then a street."""
    return share(table.sample(name), _HOUSE_FIRST.match) > _MANY + _CLEAR_LEAD


def _clear_placeholders_for_parts(table: SourceTable) -> None:
    """In a field of directions or of types, empty what stands for none, such as `0` or `NODIR`."""
    named_for_directions = table.named("dir")
    for name, values in table.columns.items():
        kinds = set(values) - {""}
        if len(kinds) > len(STREET_TYPES):
            continue
        others = {kind for kind in kinds if not _is_direction(kind) and not _is_type(kind)}
        if others and others != kinds:
            is_lone = name in named_for_directions and len(others) == 1
            blanks = others if is_lone else set(filter(_NO_PART.fullmatch, others))
            table.columns[name] = ["" if value in blanks else value for value in values]


def _capitalized(word: str) -> str:
    if _CAPITALS.fullmatch(word):
        return word
    return "Mc" + word[2:].capitalize() if word.startswith("MC") else word.capitalize()


def _nena_fields(table: SourceTable) -> list[str]:
    by_letters = {squeeze(name): name for name in table.columns}
    for parts in _NENA_PARTS:
        fields = [by_letters[part] for part in parts.split() if part in by_letters]
        has_name = any(squeeze(name).endswith("name") for name in fields)
        if has_name and any(re.search("pos|lsttyp", squeeze(name)) for name in fields):
            return fields
    return []


def _scores(table: SourceTable) -> dict[str, float]:
    """Score each field of words by its name, by ending as streets do, and by its junctions."""
    junctions = _junctions(table)
    scores = {}
    for name in table.columns:
        if not is_name_like(table, name):
            continue
        if table.kind is not ShapeKind.LINES and is_whole_address(table, name):
            continue
        score = 1.5 * share(table.sample(name), _has_type)
        score += 2 * _runs_through(table.columns[name], junctions)
        score += (name in table.named(_STREET_HINT)) + (name in table.named(_NAME_HINT)) / 2
        score -= 2 * (name in table.named(_OTHER_HINT))
        scores[name] = score * min(1.0, 2 * table.filled(name))
    return scores


def is_name_like(table: SourceTable, name: str) -> bool:
    """Return whether a field holds words, other than the directions or the types of streets."""
    values = table.sample(name)
    has_words = share(values, lambda value: re.search(r"[^\W\d_]{2}", value)) >= _MANY
    return has_words and not is_part(table, name)


def is_part(table: SourceTable, name: str) -> bool:
    """Return whether a field holds only the directions or the types of streets."""
    values = table.sample(name)
    return max(share(values, _is_direction), share(values, _is_type)) > _MANY + _CLEAR_LEAD


def _junctions(table: SourceTable) -> list[list[int]]:
    """Return the rows that meet at each of some junctions."""
    if table.kind is not ShapeKind.LINES:
        return []
    rows_at: dict[Point, list[int]] = defaultdict(list)
    for row, shape in enumerate(table.shapes):
        rows_at[shape[0][0][0]].append(row)
        rows_at[shape[-1][0][-1]].append(row)
    junctions = [rows for rows in rows_at.values() if len(rows) >= _FEWEST_ROADS_AT_A_JUNCTION]
    return junctions[:: len(junctions) // 1000 + 1]


def _runs_through(values: list[str], junctions: list[list[int]]) -> float:
    """Return how often one value goes in and out of a junction, and another crosses it.

    A street's name does so. A district is the same all round, and an ID differs all round.
    """
    passing = 0
    for rows in junctions:
        counts = Counter(values[row] for row in rows if values[row])
        passing += (
            max(counts.values(), default=0) == _FEWEST_ROADS_AT_A_JUNCTION - 1 and len(counts) > 1
        )
    return passing / len(junctions) if junctions else 0.0


def _with_parts(table: SourceTable, main: str) -> list[str]:
    """Return a name's field with the fields of any directions and type that it lacks."""
    order = list(table.columns)
    before: list[str] = []
    after: list[str] = []
    for name in [*_type_fields(table, main), *_direction_fields(table, main)]:
        is_before = order.index(name) < order.index(main) and _is_direction(table.sample(name)[0])
        if name in table.named(_BEFORE_HINT):
            is_before = True
        elif name in table.named(_AFTER_HINT):
            is_before = False
        elif name in table.named("^(?:st|str|street|rd|road)?dir(?:ection)?$"):
            is_before = True
        if is_before:
            before.insert(0, name)
        else:
            after.append(name)
    return [*before, main, *after]


def _type_fields(table: SourceTable, main: str) -> list[str]:
    if share(table.sample(main), _has_type) >= _MANY:
        return []
    others = table.named(f"{_OTHER_HINT}|class|func")
    fields = [name for name in table.columns if name not in [main, *others]]
    fields = [name for name in fields if share(table.sample(name), _is_type) > _MANY]
    before = [name for name in fields if name in table.named(_BEFORE_HINT)]
    after = [name for name in fields if name not in before]
    after.sort(key=lambda name: -len(set(table.sample(name))))  # a road's class has fewer words
    return before[:1] + after[:1]


def _direction_fields(table: SourceTable, main: str) -> list[str]:
    """A field of nothing but `N` may mean "no", so it needs a name that says it is a direction."""
    order = list(table.columns)
    hinted = table.named(f"dir|{_BEFORE_HINT}|{_AFTER_HINT}")
    fields = []
    for name in table.columns:
        values = table.sample(name)
        if name in table.named(f"{_TRAVEL_HINT}|{_OTHER_HINT}") or name == main:
            continue
        is_beside = abs(order.index(name) - order.index(main)) < _FEWEST_ROADS_AT_A_JUNCTION
        is_plausible = name in hinted or (is_beside and set(values) != {"N"})
        if is_plausible and share(values, _is_direction) > _NEARLY_ALL:
            fields.append(name)
    return [name for name in fields if not _is_within(table, name, main)][:2]


def _is_within(table: SourceTable, part: str, main: str) -> bool:
    pairs = zip(table.columns[part], table.columns[main], strict=True)
    found = [full_spelling(word) in words(name) for word, name in pairs if word and name]
    return sum(found) > len(found) * _MANY


def _agree(table: SourceTable, one: list[str], other: list[str]) -> bool:
    if one == other:
        return True
    pairs = zip(street_names(table, one), street_names(table, other), strict=True)
    same = [words(first) == words(second) for first, second in pairs if first and second]
    return sum(same) >= len(same) * _NEARLY_ALL


def _has_type(value: str) -> bool:
    return bool(parse_street(value).street_type or HIGHWAY.fullmatch(value))


def _is_type(value: str) -> bool:
    return full_spelling(value) in STREET_TYPES or full_spelling(value) == "route"


def _is_direction(value: str) -> bool:
    return full_spelling(value) in DIRECTIONS
