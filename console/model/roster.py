"""A center's standing facts: units, incident types, areas, run cards and contacts."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property, lru_cache
from typing import Annotated

from pydantic import PlainSerializer

from console.model.address import Address
from console.model.address_parser import parse_address
from console.model.address_sites import OnePlaceName
from console.model.priority import (
    HIGHEST_PRIORITY,
    LOWEST_PRIORITY,
    MINOR_PRIORITY,
    ORDINARY_PRIORITY,
    URGENT_PRIORITY,
)
from console.text import squeeze, words_of

MOST_COUNT_DIGITS = 2
_CACHED_ADDRESSES = 8192  # more than the calls that can be open at once


class Service(StrEnum):
    """The branch that a unit or a type of call belongs to."""

    FIRE = "fire"
    EMS = "ems"
    POLICE = "police"


class UnitRole(StrEnum):
    """What a unit brings to a call. Only apparatus is timed and replaced."""

    APPARATUS = "apparatus"
    OFFICER = "officer"
    SUPPORT = "support"


class TypeFlag(StrEnum):
    """What an incident type can say about its calls, for rules to test."""

    STRUCTURE_FIRE = "structure-fire"
    RESCUE = "rescue"
    LIFE_THREAT = "life-threat"
    PRE_ALERT = "pre-alert"
    NON_EMERGENCY = "non-emergency"
    LOW_PRIORITY = "low-priority"
    HAZMAT = "hazmat"
    BOMB_THREAT = "bomb-threat"
    ACTIVE_SHOOTER = "active-shooter"
    SEARCH = "search"
    UTILITY = "utility"
    TRAFFIC = "traffic"
    CLASS_1 = "class-1"
    CLASS_2 = "class-2"
    CLASS_3 = "class-3"


SERVICES = tuple(service.value for service in Service)
ROLES = tuple(role.value for role in UnitRole)
TYPE_FLAGS = tuple(flag.value for flag in TypeFlag)
USUAL_LOW_LEVELS = {"ambulance": 0, "medic": 0, "engine": 0}  # unless a center sets its own

_GRAVEST_FLAGS = frozenset([TypeFlag.PRE_ALERT, TypeFlag.RESCUE, TypeFlag.ACTIVE_SHOOTER])
_URGENT_FLAGS = frozenset([TypeFlag.LIFE_THREAT, TypeFlag.HAZMAT])
_MINOR_FLAGS = frozenset([TypeFlag.NON_EMERGENCY, TypeFlag.LOW_PRIORITY])

# Service and role by unit type, for rosters that do not say. Any other type is fire apparatus.
_USUAL_TYPES = {
    (
        Service.EMS,
        UnitRole.APPARATUS,
    ): "ambulance medic intermediate qrs als bls ems micu helicopter",
    (Service.EMS, UnitRole.OFFICER): "emschief emssupervisor rescuecaptain",
    (Service.FIRE, UnitRole.OFFICER): (
        "chief assistant deputy battalion dutyofficer officer firemarshal"
    ),
    (Service.FIRE, UnitRole.SUPPORT): (
        "traffic firepolice manpower manpowersquad investigation support"
    ),
    (Service.POLICE, UnitRole.SUPPORT): "police patrol sheriff trooper",
}
_KIND_OF = {name: kind for kind, names in _USUAL_TYPES.items() for name in names.split()}


def usual_kind(unit_type: str) -> tuple[Service, UnitRole]:
    """Return the service and the role that a unit of this type usually has."""
    return _KIND_OF.get(squeeze(unit_type), (Service.FIRE, UnitRole.APPARATUS))


@dataclass(frozen=True, slots=True)
class Unit:
    """A vehicle or an officer that can be sent to a call."""

    id: str
    name: str  # as spoken
    type: str
    station: str
    company: str
    service: str  # a `Service`
    role: str  # a `UnitRole`
    crew: str = ""  # units with the same value are cross-staffed
    mutual_aid: bool = False
    aliases: tuple[str, ...] = ()
    radios: tuple[str, ...] = ()
    dispatched_by: str = ""  # a contact's key or name: the center of a mutual aid unit

    @classmethod
    def plain(cls, unit: str, unit_type: str, station: str = "", name: str = "") -> "Unit":
        """Return a unit with the usual service and role of its type."""
        service, role = usual_kind(unit_type)
        return cls(
            id=unit,
            name=name or unit,
            type=unit_type,
            station=station,
            company=station or unit,
            service=service,
            role=role,
        )


Response = tuple[tuple[int, str], ...]  # how many of which unit type: ((2, "Engine"), ...)


def parse_response(text: str) -> Response:
    """Read `2 Engine, 1 Truck`. A type with no count means one."""
    parts = [part.strip() for part in text.replace(";", ",").split(",")]
    return tuple(_count_and_type(part) for part in parts if part)


def _count_and_type(text: str) -> tuple[int, str]:
    count, _, unit_type = text.partition(" ")
    if not count.isdecimal():
        return 1, text
    if not unit_type.strip() or len(count) > MOST_COUNT_DIGITS:
        raise ValueError(f"'{text}' should be a count below 100 and a type, such as '2 Engine'")
    return int(count), unit_type.strip()


@dataclass(frozen=True, slots=True)
class IncidentType:
    """A kind of call, with the units that it usually gets."""

    code: str
    name: str
    service: str = Service.FIRE
    flags: Annotated[frozenset[str], PlainSerializer(sorted)] = frozenset()
    response: Response = ()
    storm_response: Response = ()  # empty: the full response goes in a storm too
    priority: int | None = None  # as the center or the profile gives it

    @property
    def usual_priority(self) -> int:
        """The priority that its calls start with: the one given, or else what its flags imply."""
        if self.priority is not None:
            return self.priority
        if self.flags & _GRAVEST_FLAGS:
            return HIGHEST_PRIORITY
        if self.flags & _URGENT_FLAGS:
            return URGENT_PRIORITY
        if self.flags >= _MINOR_FLAGS:
            return LOWEST_PRIORITY
        if self.flags & _MINOR_FLAGS:
            return MINOR_PRIORITY
        return ORDINARY_PRIORITY


@dataclass(frozen=True, slots=True)
class Area:
    """A box: the part of the map that one due order serves."""

    box: str
    municipality: str = ""
    first_due: str = ""  # a station
    municipal_chief: str = ""
    stations: tuple[str, ...] = ()  # in due order
    primary: str = ""  # the talkgroup on which its units call the center
    talkgroups: tuple[str, ...] = ()  # preferred working talkgroups, in order
    zone: str = ""
    police: str = ""  # a contact's key
    transfers: tuple[str, ...] = ()  # units that should cover its first-due station
    aid_for: str = ""  # a contact's key, if the box is in another center's area


@dataclass(frozen=True, slots=True)
class RunCard:
    """Units in due order. The type's response says how many are taken; with none, all are."""

    box: str
    type: str  # an incident type's code, or "" for any
    alarm: int
    units: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Contact:
    """Someone whom the desk can phone."""

    key: str  # one lower-case word, as typed: `ppl`, `red-cross`, `station-50`
    name: str
    phone: str = ""
    role: str = ""  # `utility`, `hospital`, `police`, `station`, ...
    note: str = ""


@dataclass(frozen=True, slots=True)
class Place:
    """What the center's streets and premises say about a typed location."""

    address: str  # in the center's spelling, or as typed if it is unknown
    box: str = ""
    name: str = ""  # of the premises
    cross_streets: str = ""
    hazards: tuple[str, ...] = ()
    warning: str = ""  # says that a spelling was corrected, or that several places fit
    remark: str = ""  # the words typed with the address that are no part of it
    complaint: str = ""  # the words that named the call's type, such as `chest pain`
    lat: float | None = None  # in WGS84 degrees; None unless the place is one sure point
    lon: float | None = None
    found_by: str = ""  # how the map gave the point and the box, in words
    hydrants: tuple[str, ...] = ()  # the nearest first, each with its distance and direction
    town: str = ""  # the municipality that ends `address`, if it needs one and its box has none

    @property
    def is_found(self) -> bool:
        """Whether it has a box or a point."""
        return bool(self.box) or self.lat is not None

    @property
    def coordinates(self) -> str:
        """Its latitude and longitude as they are shown, or nothing."""
        return "" if self.lat is None else f"{self.lat:.5f}, {self.lon:.5f}"

    @property
    def reported(self) -> str:
        """All that the caller said besides the address: the complaint, and then the remark."""
        return ", ".join(filter(None, [self.complaint, self.remark]))

    @property
    def parsed(self) -> Address:
        """The address in its parts, with the name of the premises and the remark."""
        return _stored_address(self.address, self.name, self.remark, self.town)


@lru_cache(maxsize=_CACHED_ADDRESSES)
def _stored_address(text: str, name: str, remark: str, town: str) -> Address:
    if town:
        text = text.removesuffix(f", {town}")
    address = parse_address(text, OnePlaceName(name))
    return replace(
        address,
        place_name=name or address.place_name,
        municipality=town,
        remark=", ".join(filter(None, [address.remark, remark])),
    )


@dataclass(frozen=True)
class Roster:
    """All of a center's standing facts, each table by its key."""

    units: dict[str, Unit]  # by ID, in the order of the file
    types: dict[str, IncidentType]  # by code, in upper case
    areas: dict[str, Area] = field(default_factory=dict)
    cards: tuple[RunCard, ...] = ()
    contacts: dict[str, Contact] = field(default_factory=dict)
    type_aliases: dict[str, str] = field(default_factory=dict)  # to the type's code
    unit_type_aliases: dict[str, str] = field(default_factory=dict)  # such as Pumper, to Engine
    codes: dict[str, str] = field(default_factory=dict)  # such as `10-8`, to the words it means
    # By squeezed unit type: the desk warns when no more than this many are free.
    low_levels: dict[str, int] = field(default_factory=USUAL_LOW_LEVELS.copy)
    # By unit: the words that mark it so. The desk can bring it back: see `Board.posting`.
    out_of_service: dict[str, str] = field(default_factory=dict)

    @cached_property
    def carded(self) -> frozenset[tuple[str, str]]:
        """Each box and type that has a run card. A card for any type has an empty one."""
        return frozenset((card.box, card.type.upper()) for card in self.cards)

    @cached_property
    def type_by_words(self) -> dict[tuple[str, ...], str]:
        """The code of each incident type, by the words of its name and of each alias."""
        names = self.type_aliases | {kind.name: code for code, kind in self.types.items()}
        return {words_of(name): code for name, code in names.items()}

    @cached_property
    def first_type_words(self) -> frozenset[str]:
        """Each word that starts the name or an alias of an incident type."""
        return frozenset(words[0] for words in self.type_by_words if words)

    @classmethod
    def of(
        cls, units: Iterable[Unit], types: Iterable[IncidentType], areas: Iterable[Area] = ()
    ) -> "Roster":
        """Return a roster of these units, types and areas, with no run cards or contacts."""
        return cls(
            {unit.id: unit for unit in units},
            {kind.code.upper(): kind for kind in types},
            {area.box: area for area in areas},
        )
