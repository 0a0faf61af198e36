"""Makes address points of a layer that has a house number and a street, in one field or several."""

import re
from collections import defaultdict

from console.center.map_import import area_fields
from console.center.map_import.dialogue import Dialogue, ImportRefused, Role
from console.center.map_import.fire_numbers import as_prefix, prefix_fields
from console.center.map_import.range_values import MOST_HOUSE_NUMBER
from console.center.map_import.street_names import (
    is_whole_address,
    street_fields,
    street_names,
    written_out,
)
from console.center.map_import.table import Shape, SourceTable, share
from console.geo.features import AddressPoint
from console.geo.points import Point, meters_between, middle_of
from console.model.address_parser import parse_address
from console.model.address_phrases import FIRE_PREFIX
from console.text import squeeze

_NUMBER = re.compile(
    rf"(?P<prefix>{FIRE_PREFIX})?"
    r"(?P<number>\d{1,6})(?: ?- ?(?P<last>\d{1,6})| ?(?P<suffix>1/2|½|[a-z]))?(?:\s+(?P<rest>.*))?",
    re.IGNORECASE,
)
_NUMBER_HINT = (
    r"^(?:add?r?(?:ess)?|house|hse|hs|st|str|street|civic|site|situs|fire)(?:num|no|nbr|nr|nb)"
    r"(?:ber)?$|^(?:add?r?(?:ess)?|number|num|hno?|house|san|saddno|numero|hausnummer)$"
)
_OTHER_HINT = r"id$|zip|post|unit|apt|floor|elev|year|code|esn|box|parcel|pin|^[xy]|lat|lon|ward"
_SUFFIX_HINT = r"num(?:ber)?suf|(?:add|addr|hse|house)(?:suf|sfx)|frac|half"
_NO_NUMBER = re.compile(r"0+|9{5,}")
_MOST_IN_A_RANGE = 40
_SAME_BUILDING_M = 40
_MOST = 0.7
_SOME = 0.3
_FEWEST_TELLING_ROWS = 30


def read_address_points(table: SourceTable, dialogue: Dialogue) -> list[AddressPoint]:
    """Return a layer's addresses, and say how its fields were read."""
    numbers, streets = _numbers_and_streets(table, dialogue)
    boxes, _ = area_fields.boxes(table, dialogue)
    towns, _ = area_fields.towns(table, dialogue)
    has_hyphens = share([one for one in numbers if one], re.compile(r"\d+-\d\d$").match) > _SOME
    points = []
    unread = []
    for shape, number, street, town, box in zip(
        table.shapes, numbers, streets, towns, boxes, strict=True
    ):
        found = points_of(
            number, street, middle_of_shape(shape), town=town, has_hyphens=has_hyphens
        )
        points += [point._replace(box=box) for point in found] if box else found
        if not found:
            unread.append(f"{number} {street}".strip())
    if not points:
        raise ImportRefused(f"No row of {table.name} has both a house number and a street.")
    if unread:
        examples = "; ".join(list(dict.fromkeys(filter(None, unread)))[:3]) or "an empty one"
        dialogue.say(
            f"  Left out, with no house number or street: {len(unread):,}, as in {examples}"
        )
    return points


def points_of(
    number: str, street: str, point: Point, *, town: str, has_hyphens: bool = False
) -> list[AddressPoint]:
    """Return an address as points: several for `40-44`, and none if it cannot be read.

    Where every number `has_hyphens`, as `104-06` does, that is one house.
    """
    found = _NUMBER.fullmatch(number)
    if found is None or _NO_NUMBER.fullmatch(found["number"]):
        return []
    written = number.removesuffix(found["rest"] or "").strip()
    if found["rest"] and street.casefold().startswith(f"{written.casefold()} "):
        street = street[len(written) + 1 :]  # both fields hold the whole address
    street = written_out(street)
    first = int(found["number"])
    if not street or first > MOST_HOUSE_NUMBER:
        return []
    prefix = as_prefix(found["prefix"] or "")
    suffix = (found["suffix"] or "").upper().replace("½", "1/2")
    if digits := found["last"]:
        last = int(found["number"][: -len(digits)] + digits)  # `1016-18` ends at 1018
        if 0 < last - first <= _MOST_IN_A_RANGE and not has_hyphens:
            houses = range(first, last + 1, 1 if (last - first) % 2 else 2)
            return [
                AddressPoint(street, house, point, town=town, prefix=prefix) for house in houses
            ]
        suffix = f"-{digits}"
    return [AddressPoint(street, first, point, suffix, town, prefix=prefix)]


def each_building_once(points: list[AddressPoint]) -> list[AddressPoint]:
    """Return the points, without those that repeat an address for each of its apartments."""
    kept: dict[tuple[str, str, int, str, str], list[AddressPoint]] = defaultdict(list)
    for point in points:
        twins = kept[point.street, point.prefix, point.number, point.suffix, point.box]
        if all(meters_between(twin.point, point.point) > _SAME_BUILDING_M for twin in twins):
            twins.append(point)
    return [point for twins in kept.values() for point in twins]


def middle_of_shape(shape: Shape) -> Point:
    """Return a point itself, or the middle of a building's outline."""
    outline = shape[0][0]
    return outline[0] if len(outline) == 1 else middle_of(outline[1:])


def number_fields(table: SourceTable) -> list[str]:
    """Return the fields that are named for house numbers, and hold them."""
    hinted = [name for name in table.named(_NUMBER_HINT) if not _has_street_too(table, name)]
    return [name for name in hinted if share(table.sample(name), _NUMBER.fullmatch) > _MOST]


def _has_street_too(table: SourceTable, name: str) -> bool:
    return share(table.sample(name), re.compile(r"\d \S*[^\W\d]{2}").search) > _MOST


def _numbers_and_streets(table: SourceTable, dialogue: Dialogue) -> tuple[list[str], list[str]]:
    whole = table.given(Role.ADDRESS, dialogue, [1])
    number = table.given(Role.NUMBER, dialogue, [1]) or number_fields(table)
    if whole is None and not number and Role.STREET not in dialogue.fields:
        whole = [name for name in table.columns if is_whole_address(table, name)]
        whole = [name for name in whole if name not in table.named("own|mail|bill")]
        if len({tuple(map(_opening, table.sample(name))) for name in whole}) > 1:
            whole = [table.ask_for(Role.ADDRESS, "the address of the point", whole, dialogue)]
    if whole:
        dialogue.chose("Address", whole[:1], table.sample(whole[0])[0])
        divided = [_divided(text) for text in table.columns[whole[0]]]
        return [number for number, _ in divided], [street for _, street in divided]
    name_fields = street_fields(table, dialogue)
    streets = street_names(table, name_fields)
    dialogue.chose("Street", name_fields, next(filter(None, streets), ""))
    number = number or [_number_by_contents(table, streets, dialogue)]
    suffix = table.given(Role.SUFFIX, dialogue, (0, 1))
    if suffix is None:
        suffix = [name for name in table.named(_SUFFIX_HINT) if name not in name_fields][:1]
    dialogue.chose("House number", [number[0], *suffix])
    parts = zip(*(table.columns[name] for name in [number[0], *suffix]), strict=True)
    numbers = [" ".join(part).strip() for part in parts]
    for name in prefix_fields(table, dialogue)[:1]:
        numbers = list(map(_after_prefix, table.columns[name], numbers))
    return numbers, streets


def _after_prefix(prefix: str, number: str) -> str:
    """Return `N1234` for `N` and `1234`. The number's field may have the prefix already."""
    found = _NUMBER.fullmatch(number)
    return as_prefix(prefix) + number if found and not found["prefix"] else number


def _opening(address: str) -> str:
    return squeeze(address.partition(" ")[0])


def _divided(text: str) -> tuple[str, str]:
    address = parse_address(text)
    if address.house is None or address.street is None or address.house.is_block:
        return "", text
    return address.house.text, address.street.text


def _number_by_contents(table: SourceTable, streets: list[str], dialogue: Dialogue) -> str:
    """House numbers differ along a street, and come again on other streets, as IDs do not."""
    numeric = [
        name for name in table.columns if share(table.sample(name), _NUMBER.fullmatch) > _MOST
    ]
    fitting = []
    for name in numeric:
        values = table.columns[name]
        differs = len(set(zip(streets, values, strict=True))) > len(values) * _MOST
        comes_again = len(set(values)) < len(set(zip(streets, values, strict=True)))
        if differs and comes_again and name not in table.named(_OTHER_HINT):
            fitting.append(name)
    if len(fitting) == 1 and len(streets) >= _FEWEST_TELLING_ROWS:
        return fitting[0]
    return table.ask_for(Role.NUMBER, "the house number", numeric, dialogue)
