"""The contacts and stations tables: whom the desk can phone."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from console.center.references import Known, unlabelled
from console.center.rows import FirstSeen, Row, Table
from console.model.roster import Contact
from console.text import squeeze

_NOT_A_WORD = re.compile(r"[\W_]+")


def contact_key(text: str) -> str:
    """`Red Cross` gives `red-cross`."""
    return _NOT_A_WORD.sub("-", text.casefold().replace("'", "")).strip("-")


@dataclass(frozen=True, slots=True)
class Station:
    """What a station's units and boxes have unless their own rows say otherwise."""

    company: str = ""
    zone: str = ""
    mutual_aid: bool = False


def read_stations(table: Table, known: Known) -> tuple[dict[str, Station], list[Contact]]:
    """A number may repeat across services: then fire, or else the first, has the plain key."""
    stations: dict[str, Station] = {}
    contacts, seen = [], FirstSeen("station")
    for row in sorted(table.rows, key=lambda row: squeeze(row["service"]) != "fire"):
        station = unlabelled(row.id("station", required=True))
        if not station or not seen.is_new(row, "station", f"{station} {row['service']}".strip()):
            continue
        station = known.define(row, station)
        key = f"station {station} {row['service'] if station in stations else ''}"
        facts = Station(unlabelled(row.id("company")), row.id("zone"), bool(row.yes("mutual_aid")))
        stations.setdefault(station, facts)
        chief = row["chief"] and f"Chief: {row['chief']}"
        note = "; ".join(filter(None, [row["address"], chief, row["note"]]))
        name = row["name"] or f"Station {station}"
        contacts.append(Contact(contact_key(key), name, _phone(row), "station", note))
    return stations, contacts


def read_contacts(table: Table, beneath: Iterable[Contact]) -> dict[str, Contact]:
    """The center's contacts over those given. An empty cell keeps what was beneath."""
    contacts = {contact.key: contact for contact in beneath}
    by_name = {squeeze(contact.name): contact.key for contact in contacts.values()}
    seen = FirstSeen("contact")
    for row in table.rows:
        named = by_name.get(squeeze(row["name"]), "")
        key = contact_key(row.id("key")) or named or contact_key(row["name"])
        if not key:
            row.problem("name", "is empty. Give the contact a name or a key.")
        elif seen.is_new(row, "key" if row["key"] else "name", key):
            old = contacts.get(key, Contact(key, row["key"]))
            contacts[key] = Contact(
                key,
                row["name"] or old.name,
                _phone(row) or old.phone,
                row["role"].casefold() or old.role,
                row["note"] or old.note,
            )
    return contacts


def _phone(row: Row) -> str:
    return row["phone"] if row.intact("phone", row["phone"]) else ""
