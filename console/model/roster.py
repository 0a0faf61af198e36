"""A center's standing facts: units, incident types, areas, run cards and contacts."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Annotated

from pydantic import PlainSerializer

from console.text import squeeze

SERVICES = ("fire", "ems", "police")
ROLES = ("apparatus", "officer", "support")
TYPE_FLAGS = (
    *("structure-fire", "rescue", "life-threat", "pre-alert", "non-emergency", "low-priority"),
    *("hazmat", "bomb-threat", "active-shooter", "search", "utility", "traffic"),
    *("class-1", "class-2", "class-3"),
)

# Service and role by unit type, for rosters that do not say. Any other type is fire apparatus.
_KINDS = {
    ("ems", "apparatus"): "ambulance medic intermediate qrs als bls ems micu",
    ("ems", "officer"): "emschief emssupervisor rescuecaptain",
    ("fire", "officer"): "chief assistant deputy battalion dutyofficer officer firemarshal",
    ("fire", "support"): "traffic firepolice manpower manpowersquad investigation support",
    ("police", "support"): "police",
}
_KIND_OF = {name: kind for kind, names in _KINDS.items() for name in names.split()}


def usual_kind(unit_type: str) -> tuple[str, str]:
    """The service and the role that a unit of this type usually has."""
    return _KIND_OF.get(squeeze(unit_type), ("fire", "apparatus"))


@dataclass(frozen=True, slots=True)
class Unit:
    id: str
    name: str  # as spoken
    type: str
    station: str
    company: str
    service: str
    role: str  # only apparatus is timed and replaced
    crew: str = ""  # units with the same value are cross-staffed
    mutual_aid: bool = False
    aliases: tuple[str, ...] = ()
    radios: tuple[str, ...] = ()

    @classmethod
    def plain(cls, unit: str, unit_type: str, station: str = "", name: str = "") -> "Unit":
        """A unit with the usual service and role of its type."""
        return cls(unit, name or unit, unit_type, station, station or unit, *usual_kind(unit_type))


Response = tuple[tuple[int, str], ...]  # how many of which unit type: ((2, "Engine"), ...)


def parse_response(text: str) -> Response:
    """Read `2 Engine, 1 Truck`. A type with no count means one."""
    needs = []
    for part in filter(None, map(str.strip, text.replace(";", ",").split(","))):
        count, _, unit_type = part.partition(" ")
        if count.isdecimal() and (not unit_type.strip() or len(count) > 2):
            raise ValueError(f"'{part}' should be a count below 100 and a type, such as '2 Engine'")
        needs.append((int(count), unit_type.strip()) if count.isdecimal() else (1, part))
    return tuple(needs)


@dataclass(frozen=True, slots=True)
class IncidentType:
    code: str
    name: str
    service: str = "fire"
    flags: Annotated[frozenset[str], PlainSerializer(sorted)] = frozenset()
    response: Response = ()
    storm_response: Response = ()  # empty: the full response goes in a storm too


@dataclass(frozen=True, slots=True)
class Area:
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


@dataclass(frozen=True, slots=True)
class RunCard:
    """Units in due order. The type's response says how many are taken; with none, all are."""

    box: str
    type: str  # an incident type's code, or "" for any
    alarm: int
    units: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Contact:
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


@dataclass(frozen=True)
class Roster:
    units: dict[str, Unit]  # by ID, in the order of the file
    types: dict[str, IncidentType]  # by code, in upper case
    areas: dict[str, Area] = field(default_factory=dict)
    cards: tuple[RunCard, ...] = ()
    contacts: dict[str, Contact] = field(default_factory=dict)

    @classmethod
    def of(
        cls, units: Iterable[Unit], types: Iterable[IncidentType], areas: Iterable[Area] = ()
    ) -> "Roster":
        return cls(
            {unit.id: unit for unit in units},
            {kind.code.upper(): kind for kind in types},
            {area.box: area for area in areas},
        )
