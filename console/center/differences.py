"""What would change if a center's folder were applied, in words."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import fields
from typing import Any, TypeVar

from console.center.center import Center
from console.geo.places import Premises, Stretch
from console.model.roster import RunCard, Unit
from console.text import clean

T = TypeVar("T")
_ABSENT = object()


def differences(old: Center, new: Center) -> list[str]:
    """One change a line. With none, the two centers behave alike."""
    a, b = old.roster, new.roster
    lines = [
        *_changes("Name", old.name, new.name),
        *_changes("Time zone", old.zone.key, new.zone.key),
        *_records("Unit", a.units, b.units, _about_unit),
        *_reordered(a.units, b.units),
        *_records("Type", a.types, b.types, lambda kind: kind.name),
        *_records("Box", a.areas, b.areas, lambda area: area.municipality),
        *_records("Run card", _cards(old), _cards(new), lambda card: _said(card.units)),
        *_records("Contact", a.contacts, b.contacts, lambda c: _said([c.name, c.phone])),
        *_records("Street", _streets(old), _streets(new), lambda stretch: f"box {stretch.box}"),
        *_records("Premises", _premises(old), _premises(new), lambda site: _said(site.hazards)),
        *_changes("Procedure", _procedures(old), _procedures(new)),
        *_changes("Setting", old.settings, new.settings, secret=True),
    ]
    return [clean(line) for line in lines]


def _procedures(center: Center) -> Any:
    """The profile, less what the roster already tells and its own list of local changes."""
    return _in_minutes(center.profile.model_dump(exclude={"changed", "contacts", "types"}))


def _in_minutes(value: Any) -> Any:
    """A profile's only fractions are seconds, which its file writes as `8:00`."""
    if isinstance(value, dict):
        return {key: _in_minutes(item) for key, item in value.items()}
    return f"{value // 60:.0f}:{value % 60:02.0f}" if isinstance(value, float) else value


def _records(
    noun: str, old: Mapping[str, Any], new: Mapping[str, Any], about: Callable[[Any], str]
) -> Iterator[str]:
    for key, record in new.items():
        if key not in old:
            summary = about(record)
            yield f"{noun} {key} is added{'' if summary in ('', 'none') else f': {summary}'}."
        elif record != old[key]:
            for name in (field.name for field in fields(record)):
                label = f"{noun} {key}: {name.replace('_', ' ')}"
                yield from _changes(label, getattr(old[key], name), getattr(record, name))
    yield from (f"{noun} {key} is removed." for key in old if key not in new)


def _changes(
    label: str, old: Any, new: Any, *, secret: bool = False, dot: str = " "
) -> Iterator[str]:
    """Each changed value within nested tables, by its path."""
    if old == new:
        return
    if old is _ABSENT and isinstance(new, Mapping) and not secret:
        yield f"{label} is added."
    elif new is _ABSENT or (new is None and isinstance(old, Mapping)):
        yield f"{label} is removed."
    elif isinstance(new, Mapping):
        was = old if isinstance(old, Mapping) else {}
        for key in {**was, **new}:
            before, after = was.get(key, _ABSENT), new.get(key, _ABSENT)
            yield from _changes(f"{label}{dot}{key}", before, after, secret=secret, dot=".")
    elif secret and not isinstance(new, int | float):
        yield f"{label} changes."  # an address for paging may hold a password
    elif old is _ABSENT:
        yield f"{label} is set to {_said(new)}."
    else:
        yield f"{label} changes from {_said(old)} to {_said(new)}."


def _said(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:g}"
    if isinstance(value, set | frozenset):
        return _said(sorted(value))
    if isinstance(value, list | tuple):
        items = (
            " ".join(map(str, v)) if isinstance(v, tuple) else _said(v) for v in value if v != ""
        )
        return ", ".join(items) or "none"
    return "none" if value in (None, "") else str(value)


def _about_unit(unit: Unit) -> str:
    return _said([unit.name, unit.type, unit.station and f"station {unit.station}"])


def _reordered(old: Mapping[str, Unit], new: Mapping[str, Unit]) -> Iterator[str]:
    """Within a station, the order of the file is the order in which units are sent."""

    def by_station(units: Mapping[str, Unit]) -> dict[str, list[str]]:
        order: dict[str, list[str]] = {}
        for key, unit in units.items():
            if key in old and key in new and old[key].station == new[key].station:
                order.setdefault(unit.station or "(none)", []).append(key)
        return order

    after = by_station(new)
    for station, before in by_station(old).items():
        yield from _changes(f"Station {station}: the order of units", before, after[station])


def _cards(center: Center) -> dict[str, RunCard]:
    return _keyed(
        center.roster.cards, lambda c: f"for box {c.box}, {c.type or 'any type'}, alarm {c.alarm}"
    )


def _streets(center: Center) -> dict[str, Stretch]:
    def label(s: Stretch) -> str:
        numbers = s.numbers and f"{s.numbers[0]} to {s.numbers[1]}"
        miles = s.miles and f"mile {s.miles[0]:g} to {s.miles[1]:g}"
        return " ".join(filter(None, [s.street, numbers, s.side, miles]))

    return _keyed(center.places.streets, label)


def _premises(center: Center) -> dict[str, Premises]:
    return _keyed(center.places.premises, lambda site: site.name or site.address)


def _keyed(records: Iterable[T], label: Callable[[T], str]) -> dict[str, T]:
    groups: dict[str, list[T]] = {}
    for record in records:
        groups.setdefault(label(record), []).append(record)
    return {
        f"{key} ({at})" if at > 1 else key: record
        for key, group in groups.items()
        for at, record in enumerate(group, 1)
    }
