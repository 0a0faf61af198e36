"""The areas table: each box with its stations in due order."""

import re

from console.center.contacts import Station, contact_key
from console.center.due_order import due_columns
from console.center.findings import quoted
from console.center.references import LABEL, Known, unlabelled
from console.center.rows import Column, FirstSeen, Row, Table
from console.center.unit_names import UnitFinder
from console.model.roster import Area, Contact
from console.procedures.profile import Profile
from console.text import did_you_mean, squeeze

_BETWEEN_STATIONS = re.compile(r"[\s/>]+")


def read_areas(
    table: Table,
    boxes: Known,
    known: Known,
    stations: dict[str, Station],
    finder: UnitFinder,
    contacts: dict[str, Contact],
    profile: Profile | None,
) -> dict[str, Area]:
    areas, seen = {}, FirstSeen("box")
    columns = due_columns(table, "stations")
    listed = set(known.all())
    channels = {
        squeeze(spelling): name
        for name, channel in (profile.channels.items() if profile else ())
        for spelling in (name, *channel.aliases)
    }
    for row in table.rows:
        box = unlabelled(row.id("box", required=True))
        first_due = known.refer(row, "first_due", row.id("first_due"))
        due: list[tuple[str, Column]] = [
            (station, c.at) for c in columns for station in _stations(row, c.at, known)
        ]
        for station, column in ((first_due, "first_due"), *due):
            if station and listed and station not in listed:
                row.warn(column, f"station {quoted(station)} has no units. Check its ID.")
                listed.add(station)
        order = [station for station, _ in due]
        if first_due and first_due not in order:
            order.insert(0, first_due)
        first_due = first_due or next(iter(order), "")
        area = Area(
            box=box,
            municipality=row["municipality"],
            first_due=first_due,
            municipal_chief=row.id("municipal_chief"),
            stations=tuple(dict.fromkeys(order)),
            primary=row["primary"],
            talkgroups=_talkgroups(row, channels),
            zone=row.id("zone") or stations.get(first_due, Station()).zone,
            police=_police(row, contacts),
            transfers=tuple(finder.read(row, "transfers")),
        )
        if box and seen.is_new(row, "box", box):
            areas[boxes.define(row, box)] = area
    return areas


def _stations(row: Row, column: Column, known: Known) -> list[str]:
    names: list[str] = []
    for item in map(unlabelled, row.items(column)):
        if row.intact(column, item):
            names += [item] if item in known else _BETWEEN_STATIONS.split(LABEL.sub("", item))
    return [known.refer(row, column, name) for name in names if name and row.intact(column, name)]


def _talkgroups(row: Row, channels: dict[str, str]) -> tuple[str, ...]:
    """In the profile's spelling, since a preference in any other would never be met."""
    names = []
    for name in row.items("talkgroups"):
        if channels and squeeze(name) not in channels:
            hint = did_you_mean(name, dict.fromkeys(channels.values()))
            row.warn("talkgroups", f"the profile has no talkgroup {quoted(name)}.{hint}")
        names.append(channels.get(squeeze(name), name))
    return tuple(names)


def _police(row: Row, contacts: dict[str, Contact]) -> str:
    key = contact_key(text := row["police"])
    if not key or key in contacts:
        return key
    for contact in contacts.values():
        if squeeze(contact.name) == squeeze(text):
            return contact.key
    hint = "" if row.table.findings.flooded else did_you_mean(key, contacts)
    row.warn("police", f"{quoted(text)} is not in contacts.csv, so it has no number.{hint}")
    return key
