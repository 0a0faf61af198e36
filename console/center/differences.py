"""What would change if a center's folder were applied, in words."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import fields
from typing import Any, TypeVar

from console.center.loaded_center import Center
from console.geo.places import Premises, Stretch
from console.model.roster import Contact, Roster, RunCard, Unit
from console.text import clean

_ABSENT = object()  # the value of a key that one side does not have
_NONE_IN_WORDS = "none"
_SECONDS_IN_MINUTE = 60

Item = TypeVar("Item")


def differences(old: Center, new: Center, of_streets: list[str] | None = None) -> list[str]:
    """Return a sentence for each change. With none, the two centers behave alike.

    `of_streets` is what `street_changes` gives, if that is known already.
    """
    lines: list[str] = []
    lines += _value_changes("Name", old.name, new.name)
    lines += _value_changes("Time zone", old.zone.key, new.zone.key)
    lines += _roster_changes(old.roster, new.roster)
    lines += street_changes(old, new) if of_streets is None else of_streets
    lines += _table_changes("Premises", _premises(old), _premises(new), _summarize_premises)
    if _map_digest(old) != _map_digest(new):
        lines.append("The map changes.")
    lines += _value_changes("Procedure", _procedures(old), _procedures(new))
    lines += _value_changes("Setting", old.settings, new.settings, secret=True)
    return [clean(line) for line in lines]


def street_changes(old: Center, new: Center) -> list[str]:
    """Return a sentence for each change in the streets table."""
    return list(_table_changes("Street", _streets(old), _streets(new), _summarize_stretch))


def _map_digest(center: Center) -> str:
    source = center.places.map_source
    return source.digest if source else ""


def _roster_changes(old: Roster, new: Roster) -> Iterator[str]:
    yield from _table_changes("Unit", old.units, new.units, _summarize_unit)
    yield from _unit_order_changes(old.units, new.units)
    yield from _service_changes(old, new)
    yield from _table_changes("Type", old.types, new.types, lambda entry: entry.name)
    yield from _value_changes("Type alias", old.type_aliases, new.type_aliases)
    yield from _table_changes("Box", old.areas, new.areas, lambda area: area.municipality)
    yield from _table_changes("Run card", _cards(old), _cards(new), _summarize_card)
    yield from _table_changes("Contact", old.contacts, new.contacts, _summarize_contact)


def _service_changes(old: Roster, new: Roster) -> Iterator[str]:
    for unit in new.units:
        if unit in new.out_of_service and unit not in old.out_of_service:
            yield f"Unit {unit} goes out of service: {new.out_of_service[unit]}."
        elif unit in old.out_of_service and unit not in new.out_of_service:
            yield f"Unit {unit} is no longer marked out of service."


# Comparing


def _table_changes(
    noun: str, old: Mapping[str, Any], new: Mapping[str, Any], summarize: Callable[[Any], str]
) -> Iterator[str]:
    """Compare two tables of dataclasses by key. `summarize` describes an item that is added."""
    for key, item in new.items():
        if key not in old:
            yield _addition(f"{noun} {key}", summarize(item))
        elif item != old[key]:
            yield from _field_changes(f"{noun} {key}", old[key], item)
    for key in old:
        if key not in new:
            yield f"{noun} {key} is removed."


def _addition(label: str, summary: str) -> str:
    if summary in ("", _NONE_IN_WORDS):
        return f"{label} is added."
    return f"{label} is added: {summary}."


def _field_changes(label: str, old: Any, new: Any) -> Iterator[str]:
    for field in fields(new):
        field_words = field.name.replace("_", " ")
        before = getattr(old, field.name)
        after = getattr(new, field.name)
        yield from _value_changes(f"{label}: {field_words}", before, after)


def _value_changes(
    label: str, old: Any, new: Any, *, secret: bool = False, separator: str = " "
) -> Iterator[str]:
    """Compare two values. A change within nested tables is told by its dotted path.

    If the values are `secret`, only numbers are shown: an address for paging may hold a password.
    """
    if old == new:
        return
    if old is _ABSENT and isinstance(new, Mapping) and not secret:
        yield f"{label} is added."
    elif new is _ABSENT or (new is None and isinstance(old, Mapping)):
        yield f"{label} is removed."
    elif isinstance(new, Mapping):
        old_table = old if isinstance(old, Mapping) else {}
        for key in dict.fromkeys([*old_table, *new]):
            before = old_table.get(key, _ABSENT)
            after = new.get(key, _ABSENT)
            path = f"{label}{separator}{key}"
            yield from _value_changes(path, before, after, secret=secret, separator=".")
    elif secret and not isinstance(new, int | float):
        yield f"{label} changes."
    elif old is _ABSENT:
        yield f"{label} is set to {_in_words(new)}."
    else:
        yield f"{label} changes from {_in_words(old)} to {_in_words(new)}."


def _unit_order_changes(old: Mapping[str, Unit], new: Mapping[str, Unit]) -> Iterator[str]:
    """Within a station, the order of the file is the order in which units are sent."""
    unmoved = {key for key in old if key in new and old[key].station == new[key].station}
    old_orders = _order_by_station(old, unmoved)
    new_orders = _order_by_station(new, unmoved)
    for station, old_order in old_orders.items():
        label = f"Station {station}: the order of units"
        yield from _value_changes(label, old_order, new_orders[station])


def _order_by_station(units: Mapping[str, Unit], included: set[str]) -> dict[str, list[str]]:
    orders: dict[str, list[str]] = {}
    for key, unit in units.items():
        if key in included:
            orders.setdefault(unit.station or "(none)", []).append(key)
    return orders


# Putting a center's parts in a form that can be compared


def _procedures(center: Center) -> Any:
    """Return the profile, less what the roster already tells and its own list of local changes."""
    return _with_minutes(center.profile.model_dump(exclude={"changed", "contacts", "types"}))


def _with_minutes(value: Any) -> Any:
    """A profile's only fractions are seconds, which its file writes as `8:00`."""
    if isinstance(value, dict):
        return {key: _with_minutes(item) for key, item in value.items()}
    if isinstance(value, float):
        minutes, seconds = divmod(value, _SECONDS_IN_MINUTE)
        return f"{minutes:.0f}:{seconds:02.0f}"
    return value


def _cards(roster: Roster) -> dict[str, RunCard]:
    return _by_label(roster.cards, _card_label)


def _streets(center: Center) -> dict[str, Stretch]:
    return _by_label(center.places.streets, _stretch_label)


def _premises(center: Center) -> dict[str, Premises]:
    return _by_label(center.places.premises, lambda site: site.name or site.address)


def _by_label(items: Iterable[Item], label_of: Callable[[Item], str]) -> dict[str, Item]:
    """Key items by their labels. Those that share a label are numbered from the second on."""
    groups: dict[str, list[Item]] = {}
    for item in items:
        groups.setdefault(label_of(item), []).append(item)
    labelled = {}
    for label, group in groups.items():
        labelled[label] = group[0]
        for number, item in enumerate(group[1:], start=2):
            labelled[f"{label} ({number})"] = item
    return labelled


# Wording


def _card_label(card: RunCard) -> str:
    calls = card.type or "any type"
    return f"for box {card.box}, {calls}, alarm {card.alarm}"


def _stretch_label(stretch: Stretch) -> str:
    parts = [stretch.street]
    if stretch.numbers:
        low, high = stretch.numbers
        parts.append(f"{low} to {high}")
    if stretch.side:
        parts.append(stretch.side)
    if stretch.miles:
        first_mile, last_mile = stretch.miles
        parts.append(f"mile {first_mile:g} to {last_mile:g}")
    return " ".join(parts)


def _summarize_unit(unit: Unit) -> str:
    parts = [unit.name, unit.type]
    if unit.station:
        parts.append(f"station {unit.station}")
    return _in_words(parts)


def _summarize_card(card: RunCard) -> str:
    return _in_words(card.units)


def _summarize_contact(contact: Contact) -> str:
    return _in_words([contact.name, contact.phone])


def _summarize_stretch(stretch: Stretch) -> str:
    return f"box {stretch.box}"


def _summarize_premises(site: Premises) -> str:
    return _in_words(site.hazards)


def _in_words(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:g}"
    if isinstance(value, set | frozenset):
        return _in_words(sorted(value))
    if isinstance(value, list | tuple):
        items = [_item_in_words(item) for item in value if item != ""]
        return ", ".join(items) or _NONE_IN_WORDS
    if value in (None, ""):
        return _NONE_IN_WORDS
    return str(value)


def _item_in_words(item: Any) -> str:
    if isinstance(item, tuple):  # a count and a unit type
        return " ".join(str(part) for part in item)
    return _in_words(item)
