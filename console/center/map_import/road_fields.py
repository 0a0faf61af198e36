"""Reads a centerline's class, direction of travel and speed limit, where its file has them."""

import re
from collections import Counter

from console.center.map_import.dialogue import Dialogue, Role, first_few
from console.center.map_import.table import SourceTable, share
from console.geo.features import OneWay, RoadClass

KM_IN_A_MILE = 1.609344
MOST_SPEED_KMH = 150

# In the order in which they are tried. The codes are the Census Bureau's.
_CLASS_WORDS = {
    RoadClass.RAMP: r"ramp|_link|^s1630$|^a63$",
    RoadClass.PATH: r"walk|stair|steps|pedest|foot|bike|cycle|bridle|path|^trail|paper|propos"
    r"|unbuilt|vacat|abandon|pseudo|rail|ferry|^s1(?:710|720|820|830)$|^[hlpr]\d{4}$",
    RoadClass.ARTERIAL: r"arteri|^art$|^s1200$|^a[23]\d$",
    RoadClass.FREEWAY: r"freeway|^fwy$|interstate|motorway|expressway|limited|turnpike"
    r"|^s1100$|^a1\d$",
    RoadClass.COLLECTOR: r"collect|^coll?$|tertiary",
    RoadClass.SERVICE: r"alley|private|service|driveway|parking|vehicular|^s1(?:500|640|7\d\d)$",
    RoadClass.LOCAL: r"local|^loc$|resident|minor|neighbo|^streets?$|^s1400$|^a4\d$",
}
_MAIN_ROAD = r"primary|secondary|major|highway|trunk|state"
_NAMED_CLASSES = {RoadClass.RAMP: r"\bramp$", RoadClass.PATH: r"\b(?:stairs|stairway|stwy|steps)$"}
_ONE_WAY_WORDS = {
    OneWay.FORWARD: "ft f y yes true 1 forward with w",
    OneWay.BACKWARD: "tf t -1 backward reverse against a",
    OneWay.BOTH: "b both n no false 0 2 two",
}
_ONE_WAYS = {word: way for way, text in _ONE_WAY_WORDS.items() for word in text.split()}
_MOST_CLASSES = 40
_MOST = 0.6
_NEARLY_ALL = 0.95
_SPEEDS = range(5, 131)
_HIGHEST_MPH = 85


def road_classes(
    table: SourceTable, names: list[str], taken: list[str], dialogue: Dialogue
) -> list[RoadClass]:
    """Return each row's class. The first field that says more than "local" decides it.

    `names` are the rows' streets, and `taken` the fields that those came from.
    """
    fields = table.given(Role.CLASS, dialogue)
    if fields is None:
        candidates = [name for name in table.columns if name not in taken]
        candidates = [name for name in candidates if len(set(table.sample(name))) <= _MOST_CLASSES]
        fields = [name for name in candidates if _holds_class_words(table, name)]
        coded = [name for name in table.named("class|func|^fcc?$|^frc$") if name in candidates]
        fields += [name for name in coded if share(table.sample(name), str.isdecimal) > _MOST][:1]
    classes = [_class_by_name(name) for name in names]
    meanings_by_field = {field: _class_meanings(table, field) for field in fields}
    for field, meanings in meanings_by_field.items():
        for row, value in enumerate(table.columns[field]):
            if classes[row] is RoadClass.LOCAL:
                classes[row] = meanings.get(value, RoadClass.LOCAL)
    counts = sorted(Counter(classes).items())
    listing = ", ".join(f"{count:,} {kind.name.lower()}" for kind, count in counts)
    dialogue.say(f"  Road class: {' + '.join(fields) or 'none'}, which gives {listing}")
    dialogue.used.update(fields)
    for field, meanings in meanings_by_field.items():
        unknown = Counter(value for value in table.columns[field] if value not in meanings)
        del unknown[""]
        if unknown:
            values = [f"{value} ({count:,})" for value, count in unknown.most_common()]
            dialogue.say(f"    Not known in {field}, so taken as local: {first_few(values)}")
    return classes


def one_ways(table: SourceTable, dialogue: Dialogue) -> list[OneWay]:
    """Return which way each row may be driven. A field with unknown words is not read."""
    fields = table.given(Role.ONE_WAY, dialogue, (0, 1))
    if fields is None:
        hinted = table.named("oneway|1way|dirtrav|trafdir|flow")
        fields = [name for name in table.columns if _holds_one_ways(table, name, name in hinted)]
    dialogue.chose("One way", fields[:1])
    if not fields:
        return [OneWay.BOTH] * len(table.shapes)
    return [_ONE_WAYS.get(value.casefold(), OneWay.BOTH) for value in table.columns[fields[0]]]


def speeds_kmh(table: SourceTable, dialogue: Dialogue) -> list[int]:
    """Return each row's speed limit, or 0. It is taken as miles an hour unless it cannot be."""
    fields = table.given(Role.SPEED, dialogue, (0, 1))
    if fields is None:
        hinted = table.named("speed|spd|mph|kph|kmh")
        fields = [name for name in hinted if any(map(_speed, table.sample(name)))]
    if not fields:
        dialogue.chose("Speed limit", [])
        return [0] * len(table.shapes)
    dialogue.used.add(fields[0])
    speeds = list(map(_speed, table.columns[fields[0]]))
    is_metric = fields[0] in table.named("kph|km") or max(speeds) > _HIGHEST_MPH
    dialogue.say(f"  Speed limit: {fields[0]}, in {'km/h' if is_metric else 'mph'}")
    return [round(speed * (1 if is_metric else KM_IN_A_MILE)) for speed in speeds]


def _speed(value: str) -> int:
    """Return 0 for a placeholder, such as 99: limits are multiples of five."""
    digits = value.partition(" ")[0]
    number = int(digits) if digits.isdecimal() else 0
    return number if number in _SPEEDS[::5] else 0


def _holds_one_ways(table: SourceTable, name: str, is_hinted: bool) -> bool:
    values = [value.casefold() for value in table.sample(name)]
    kinds = set(values)
    if kinds <= {"t", "f"} or kinds >= {"e", "w"}:  # true and false, or points of the compass
        return False
    is_plain = not kinds.isdisjoint(["ft", "tf"])
    return (is_hinted or is_plain) and share(values, _ONE_WAYS.__contains__) > _NEARLY_ALL


def _holds_class_words(table: SourceTable, name: str) -> bool:
    if name in table.named("own|juris|maint|name|surf|status"):
        return False
    return share(table.sample(name), lambda value: _class_by_word(value) is not None) > _MOST


def _class_by_word(value: str) -> RoadClass | None:
    for road_class, pattern in _CLASS_WORDS.items():
        if re.search(pattern, value, re.IGNORECASE):
            return road_class
    return RoadClass.ARTERIAL if re.search(_MAIN_ROAD, value, re.IGNORECASE) else None


def _class_by_name(street: str) -> RoadClass:
    for road_class, pattern in _NAMED_CLASSES.items():
        if re.search(pattern, street, re.IGNORECASE):
            return road_class
    return RoadClass.LOCAL


def _class_meanings(table: SourceTable, name: str) -> dict[str, RoadClass]:
    """Of numbered classes, the commonest is taken as local, and lower numbers as larger roads."""
    counts = Counter(filter(None, table.columns[name]))
    meanings = {value: kind for value in counts if (kind := _class_by_word(value)) is not None}
    codes = [value for value in counts if value.isdecimal()]
    if codes:
        commonest = max(codes, key=counts.__getitem__)
        meanings[commonest] = RoadClass.LOCAL
        local = int(commonest)
        larger = sorted((code for code in codes if 0 < int(code) < local), key=int)
        meanings |= dict.fromkeys(larger, RoadClass.ARTERIAL)
        if len(larger) > 1:
            meanings[larger[-1]] = RoadClass.COLLECTOR
    return meanings
