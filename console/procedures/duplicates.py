"""Whether a new call may be one that is already on the board. It warns and never blocks."""

import re
from functools import lru_cache

from console.geo.points import Point, meters_between
from console.model.address import Address
from console.model.address_parser import parse_address
from console.model.record import Record
from console.model.roster import Place, TypeFlag
from console.model.street import HIGHWAY, Street, words
from console.procedures.board import Board

SAME_PLACE_MILES = 1.0  # callers on a highway name the marker before or after a crash
_METERS_IN_A_MILE = 1609

# Two types that share one of these flags are one kind of call, as a house fire and a barn fire are.
_KIND_FLAGS = frozenset(
    {
        TypeFlag.STRUCTURE_FIRE,
        TypeFlag.HAZMAT,
        TypeFlag.BOMB_THREAT,
        TypeFlag.ACTIVE_SHOOTER,
        TypeFlag.SEARCH,
    }
)
_FILLER_WORDS = frozenset({"and", "of", "the"})


def likely_duplicate(board: Board, record: Record) -> Record | None:
    """Return the open call that this one most likely repeats, if there is one.

    That is the latest call at the same place, or else the latest of the same kind on the same
    street.
    """
    nearby = None
    for other in reversed(board.state.records.values()):
        if other is record or other.closed is not None or not other.is_incident:
            continue
        if is_same_place(record, other):
            return other
        if nearby is None and is_same_kind(record, other) and _is_same_street(record, other):
            nearby = other
    return nearby


def is_same_kind(one: Record, other: Record) -> bool:
    """Return whether two calls are of one type, or of two types for the same sort of event."""
    if one.kind.code.casefold() == other.kind.code.casefold():
        return True
    return bool(one.kind.flags & other.kind.flags & _KIND_FLAGS)


def is_same_place(one: Record, other: Record) -> bool:
    """Return whether two calls could be at one building, corner or mile marker.

    Apartments are ignored. A call with only a street could be anywhere on it within its box.
    """
    here = one.address
    there = other.address
    if here.site and words(here.site) == words(there.site):
        return not are_known_apart(one.place, other.place)
    if len(here.streets) > len(there.streets):
        return is_same_place(other, one)
    if not here.streets or _are_in_different_boxes(one, other):
        return False
    for street in here.streets:
        if not any(_could_be_one_street(street, theirs) for theirs in there.streets):
            return False
    return _could_be_one_point(here, there)


def are_known_apart(one: Place, other: Place) -> bool:
    """Return whether the map shows that two addresses which read alike are different places."""
    if one.lat is None or one.lon is None or other.lat is None or other.lon is None:
        return False
    if one.town and other.town and one.town != other.town:
        return True
    meters = meters_between(Point(one.lat, one.lon), Point(other.lat, other.lon))
    return meters > SAME_PLACE_MILES * _METERS_IN_A_MILE


def _could_be_one_point(here: Address, there: Address) -> bool:
    """Return whether two addresses on one street could be at the same point of it."""
    if here.is_street_only or there.is_street_only:
        return True
    if here.house and there.house:
        return here.house.overlaps(there.house)
    if here.mile is not None and there.mile is not None:
        return abs(here.mile - there.mile) <= SAME_PLACE_MILES
    if here.is_between and there.is_between:
        ends = {street.key.base for street in here.cross_streets}
        return ends == {street.key.base for street in there.cross_streets}
    return here.is_corner and there.is_corner


def _is_same_street(one: Record, other: Record) -> bool:
    """Return whether two calls share a box and a street's name, whatever its type or direction."""
    fewer, more = sorted([one.address.streets, other.address.streets], key=len)
    if not fewer or _are_in_different_boxes(one, other):
        return False
    return all(any(_have_one_name(street, theirs) for theirs in more) for street in fewer)


def _are_in_different_boxes(one: Record, other: Record) -> bool:
    return bool(one.place.box and other.place.box) and one.place.box != other.place.box


def _could_be_one_street(one: Street, other: Street) -> bool:
    """Return whether two streets agree in their names, and in any type and direction given."""
    if not _have_one_name(one, other):
        return False
    types = {one.key.street_type, other.key.street_type} - {""}
    directions = {one.key.direction, other.key.direction} - {""}
    return len(types) <= 1 and len(directions) <= 1


def _have_one_name(one: Street, other: Street) -> bool:
    """Return whether two names agree. One that has no type may be cut short, or may run on."""
    if one.key.base == other.key.base:
        return True
    if one.is_complete and other.is_complete:
        return False
    shorter, longer = sorted([words(one.name), words(other.name)], key=len)
    return bool(shorter) and longer[: len(shorter)] == shorter


@lru_cache(maxsize=4096)
def street_words(address: str) -> frozenset[str]:
    """Return the words, as written but in lower case, that tell an address's street from others."""
    found: set[str] = set()
    for street in parse_address(address).streets:
        highway = HIGHWAY.fullmatch(street.name)
        name = highway["number"] if highway else street.name
        found.update(re.findall(r"\w+", name.casefold()))
    return frozenset(found - _FILLER_WORDS)
