"""The areas table: each box with its stations in due order."""

import re

from console.center.contacts import read_contact_key
from console.center.due_order import due_columns
from console.center.id_register import ID_LABEL, IdRegister, without_label
from console.center.stations import StationDirectory
from console.center.unit_names import UnitFinder
from console.model.roster import Area, Contact
from console.procedures.profile import Profile
from console.sheets.column_choice import mostly
from console.sheets.findings import quoted
from console.sheets.table import ColumnKey, SheetRow, SheetTable, UniqueKeys
from console.text import did_you_mean, squeeze

_BETWEEN_STATIONS = re.compile(r"[\s/>]+")


def read_areas(
    table: SheetTable,
    *,
    boxes: IdRegister,
    stations: StationDirectory,
    finder: UnitFinder,
    contacts: dict[str, Contact],
    profile: Profile | None,
) -> dict[str, Area]:
    """Return the areas by box, and enter each in `boxes`.

    `profile` is None if it could not be read, and then no talkgroup is checked.
    """
    areas = {}
    unique_keys = UniqueKeys("box")
    order_reader = _StationOrderReader(table, stations.register)
    channels = _channels_by_spelling(profile)
    for row in table.rows:
        box = without_label(row.read_id("box", required=True))
        first_due, station_order = order_reader.read(row)
        area = Area(
            box=box,
            municipality=row["municipality"],
            first_due=first_due,
            municipal_chief=row.read_id("municipal_chief"),
            stations=station_order,
            primary=row["primary"],
            talkgroups=_read_talkgroups(row, channels),
            zone=row.read_id("zone") or stations.defaults_of(first_due).zone,
            police=read_contact_key(row, "police", contacts),
            aid_for=read_contact_key(row, "aid_for", contacts),
            transfers=tuple(finder.read(row, "transfers")),
        )
        if box and unique_keys.claim(row, "box", box):
            spelling = boxes.define(row, box)
            areas[spelling] = area
    return areas


class _StationOrderReader:
    """Reads each row's stations, and warns once of a station that no earlier table has."""

    def __init__(self, table: SheetTable, register: IdRegister) -> None:
        self._columns_by_sheet = {
            sheet.file_name: due_columns(sheet, "stations") for sheet in table.each_sheet()
        }
        self._register = register
        self._familiar = set(register.ids())
        for sheet in table.each_sheet():
            self._warn_of_unread_stations(sheet)

    def read(self, row: SheetRow) -> tuple[str, tuple[str, ...]]:
        """Return the first-due station, and all the stations in due order."""
        first_due = self._register.refer(row, "first_due", row.read_id("first_due"))
        self._warn_if_unfamiliar(row, "first_due", first_due)
        order = []
        for column in self._columns_by_sheet[row.table.file_name]:
            for station in self._stations_in(row, column.index):
                self._warn_if_unfamiliar(row, column.index, station)
                order.append(station)
        if first_due and first_due not in order:
            order.insert(0, first_due)
        if order and not first_due:
            first_due = order[0]
        return first_due, tuple(dict.fromkeys(order))

    def _warn_of_unread_stations(self, sheet: SheetTable) -> None:
        for index in sheet.unknown_columns():
            rows = [row for row in sheet.rows if row[index]]
            names = [without_label(row[index]) for row in rows]
            if index not in sheet.other_uses and mostly(names, self._familiar.__contains__):
                cure = "If it is due, head it like '2nd due'. One order serves fire and EMS."
                rows[0].warn(index, f"names a station, but is not read. {cure}")

    def _stations_in(self, row: SheetRow, column: ColumnKey) -> list[str]:
        names = []
        for item in row.read_list(column):
            text = without_label(item)
            if not row.check_intact(column, text):
                continue
            if text in self._register:
                names.append(text)
            else:
                names += _BETWEEN_STATIONS.split(ID_LABEL.sub("", text))
        stations = []
        for name in names:
            if name and row.check_intact(column, name):
                stations.append(self._register.refer(row, column, name))
        return stations

    def _warn_if_unfamiliar(self, row: SheetRow, column: ColumnKey, station: str) -> None:
        if station and self._familiar and station not in self._familiar:
            row.warn(column, f"station {quoted(station)} has no units. Check its ID.")
            self._familiar.add(station)


def _channels_by_spelling(profile: Profile | None) -> dict[str, str]:
    """Return the name of each of the profile's talkgroups, under every way to write it."""
    if profile is None:
        return {}
    channels = {}
    for name, channel in profile.channels.items():
        for spelling in [name, *channel.aliases]:
            channels[squeeze(spelling)] = name
    return channels


def _read_talkgroups(row: SheetRow, channels: dict[str, str]) -> tuple[str, ...]:
    """Use the profile's spelling, since a preference in any other would never be met."""
    names = []
    for name in row.read_list("talkgroups"):
        if channels and squeeze(name) not in channels:
            hint = did_you_mean(name, dict.fromkeys(channels.values()))
            row.warn("talkgroups", f"the profile has no talkgroup {quoted(name)}.{hint}")
        names.append(channels.get(squeeze(name), name))
    return tuple(names)
