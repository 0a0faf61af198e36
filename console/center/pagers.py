"""The pagers table: the addresses at which units, stations and people get text pages.

A mistake in it never keeps the desk shut. No message here quotes an address, which may be a secret.
"""

import re
from dataclasses import dataclass, field
from enum import StrEnum

from console.center.contacts import contact_key
from console.center.id_register import without_label
from console.center.unit_names import UnitFinder
from console.model.roster import Roster, Service, Unit, UnitRole
from console.sheets.findings import FileFindings, quoted
from console.sheets.headings import TableLayout
from console.sheets.table import EMPTY_CELL, SheetRow, SheetTable
from console.text import did_you_mean, spoken_list, squeeze

# Each heading of `address` and `token` must be one that `pager_secrets` keeps out of the database.
PAGERS = TableLayout(
    name="pagers",
    required=(("for",), ("kind",), ("address",)),
    columns={
        "for": ("who", "recipient", "unit or station"),
        "kind": ("channel", "type", "how", "method"),
        "address": ("url", "topic", "send to"),
        "token": (),
        "note": ("comment", "remark"),
    },
)
EMAIL_CHANNEL = "email"

_SPELLED_FREELY = (EMAIL_CHANNEL, "webhook")  # as in `E-mail` and `Web hook`
_FOR_EVERY_UNIT = "all"
_MOST_UNITS_NAMED = 8
_BETWEEN_EMAIL_ADDRESSES = re.compile(r"\s*[,;]\s*|(?<=\w)\s+(?=[^\s<]+@)")
_UNIT_LABEL = re.compile(r"unit\s+", re.IGNORECASE)


class HolderKind(StrEnum):
    """Whose an address is."""

    ALL = "all"  # it gets the pages of every unit
    STATION = "station"
    UNIT = "unit"
    CONTACT = "contact"


@dataclass(frozen=True, slots=True)
class PagerHolder:
    """The unit, station or contact that a row is for."""

    kind: HolderKind
    id: str = ""  # the unit's or the station's ID, or the contact's key
    name: str = field(default="", compare=False)
    service: str = ""  # of a station that shares its number with another service's

    @property
    def key(self) -> str:
        """The name under which the log knows it, such as `station:50`."""
        return ":".join(filter(None, [self.kind, self.id, self.service]))

    def gets_pages_of(self, unit: Unit) -> bool:
        """Return whether a page for this unit goes to this holder."""
        if self.kind is HolderKind.STATION:
            return unit.station == self.id and self.service in ("", unit.service)
        if self.kind is HolderKind.UNIT:
            return unit.id == self.id
        return self.kind is HolderKind.ALL


EVERY_UNIT = PagerHolder(HolderKind.ALL, name="all units")


@dataclass(frozen=True, slots=True, kw_only=True)
class Pager:
    """One address, and whose it is."""

    holder: PagerHolder
    channel: str
    address: str = field(repr=False)
    token: str = field(repr=False)
    kind_cell: str = field(compare=False)  # the cells' places in words, for `check`
    address_cell: str = field(compare=False)
    token_cell: str = field(compare=False)


class HolderFinder:
    """Finds the units, stations and contacts that a name could mean."""

    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._units = UnitFinder(roster.units.values(), "units.csv")
        self._stations = sorted({unit.station for unit in roster.units.values() if unit.station})

    def find(self, text: str) -> PagerHolder:
        """Return the one holder that a name means. Raises `LookupError`, with words for users."""
        if squeeze(text) == _FOR_EVERY_UNIT:
            return EVERY_UNIT
        found = [*self._stations_named(text), *self._units_named(text)]
        found = found or self._contacts_named(text)
        if len(found) == 1:
            return found[0]
        if found:
            choices = " or ".join(f"'{each.kind.title()} {each.id}'" for each in found)
            raise LookupError(f"{quoted(text)} could mean several. Write {choices}.")
        stations = [f"Station {station}" for station in self._stations]
        hint = did_you_mean(text, [*self._roster.units, *stations, *self._roster.contacts])
        raise LookupError(f"{quoted(text)} is not a unit, a unit's station or a contact.{hint}")

    def _stations_named(self, text: str) -> list[PagerHolder]:
        """A station goes by its number, by its number and service, or by its contact's name."""
        contact_keys = [contact.id for contact in self._contacts_named(text)]
        keys = {contact_key(f"station {without_label(text)}"), *contact_keys}
        return [
            PagerHolder(
                HolderKind.STATION, station, f"Station {station} {service}".strip(), service
            )
            for station in self._stations
            for service in ("", *Service)
            if contact_key(f"station {station} {service}") in keys
        ]

    def _units_named(self, text: str) -> list[PagerHolder]:
        unit_ids = self._units.matches(text) or self._units.matches(_UNIT_LABEL.sub("", text))
        units = [self._roster.units[unit_id] for unit_id in unit_ids]
        return [PagerHolder(HolderKind.UNIT, unit.id, unit.name) for unit in units]

    def _contacts_named(self, text: str) -> list[PagerHolder]:
        contacts = self._roster.contacts
        if contact_key(text) in contacts:
            named = [contacts[contact_key(text)]]
        else:
            named = [each for each in contacts.values() if squeeze(each.name) == squeeze(text)]
        return [PagerHolder(HolderKind.CONTACT, contact.key, contact.name) for contact in named]


def read_pagers(table: SheetTable, roster: Roster) -> tuple[Pager, ...]:
    """Return the pagers of a table. A row that has a problem is left out."""
    if not table.rows:
        return ()
    finder = HolderFinder(roster)
    return tuple(pager for row in table.rows for pager in _read_row(row, finder))


def warn_of_unpaged_units(
    pagers: tuple[Pager, ...], roster: Roster, findings: FileFindings
) -> None:
    """Point out our own apparatus that no row reaches, if the table is for crews at all."""
    holders = {pager.holder for pager in pagers if pager.holder.kind is not HolderKind.CONTACT}
    unpaged = [
        unit.id
        for unit in roster.units.values()
        if unit.role == UnitRole.APPARATUS
        and not unit.mutual_aid
        and not any(holder.gets_pages_of(unit) for holder in holders)
    ]
    if holders and unpaged:
        shown = unpaged[:_MOST_UNITS_NAMED]
        if len(unpaged) > len(shown):
            shown.append(f"{len(unpaged) - len(shown)} more")
        findings.warn("pagers.csv", f"no row reaches {spoken_list(shown)}.")


def describe_pagers(pagers: tuple[Pager, ...]) -> list[str]:
    """Return lines that say whose each row was taken to be, and how it is paged."""
    channels: dict[PagerHolder, list[str]] = {}
    for pager in pagers:
        channels.setdefault(pager.holder, []).append(pager.channel)
    return [f"Text pages for {who.name}: {', '.join(used)}" for who, used in channels.items()]


def _read_row(row: SheetRow, finder: HolderFinder) -> list[Pager]:
    empty_columns = [column for column in ("for", "kind", "address") if not row[column]]
    for column in empty_columns:
        row.problem(column, EMPTY_CELL)
    if empty_columns:
        return []
    kind = row["kind"].casefold()
    channel = squeeze(kind) if squeeze(kind) in _SPELLED_FREELY else kind
    addresses = [row["address"]]
    if channel == EMAIL_CHANNEL and "@" in row["address"]:
        addresses = list(filter(None, _BETWEEN_EMAIL_ADDRESSES.split(row["address"])))
    return [
        Pager(
            holder=holder,
            channel=channel,
            address=address,
            token=row["token"],
            kind_cell=row.where("kind"),
            address_cell=row.where("address"),
            token_cell=row.where("token"),
        )
        for holder in _read_holders(row, finder)
        for address in addresses
    ]


def _read_holders(row: SheetRow, finder: HolderFinder) -> list[PagerHolder]:
    if "://" in row["for"]:
        row.problem("for", "holds an address. Name a unit, a station or a contact here.")
        return []
    holders = []
    for name in row.read_list("for"):
        if not row.check_intact("for", name):
            continue
        try:
            holders.append(finder.find(name))
        except LookupError as error:
            row.problem("for", str(error))
    return holders
