"""The stations table: each station's phone number, and the defaults of its units and boxes."""

from dataclasses import dataclass, field

from console.center.contacts import contact_key, read_phones
from console.center.id_register import IdRegister, without_label
from console.model.roster import Contact, Service
from console.sheets.table import SheetRow, SheetTable, UniqueKeys
from console.text import squeeze


@dataclass(frozen=True, slots=True)
class StationDefaults:
    """What a station's units and boxes have unless their own rows say otherwise."""

    company: str = ""
    zone: str = ""
    mutual_aid: bool = False
    dispatched_by: str = ""  # a contact's key or name


@dataclass
class StationDirectory:
    """A center's stations. The units and areas tables add the IDs that they mention."""

    register: IdRegister = field(default_factory=lambda: IdRegister("station"))
    defaults: dict[str, StationDefaults] = field(default_factory=dict)
    contacts: list[Contact] = field(default_factory=list)

    def defaults_of(self, station: str) -> StationDefaults:
        """Return a station's defaults, which are empty if the stations table does not list it."""
        return self.defaults.get(station, StationDefaults())


def read_stations(table: SheetTable) -> StationDirectory:
    """Return the stations that the table lists.

    One number may be used by several services. Then the fire station, or else the first, gives
    the defaults and has the plain key, such as `station-50`. The others' keys name the service.
    """
    stations = StationDirectory()
    unique_keys = UniqueKeys("station")
    fire_first = sorted(table.rows, key=lambda row: squeeze(row["service"]) != Service.FIRE)
    for row in fire_first:
        station = without_label(row.read_id("station", required=True))
        service = row["service"]
        if not station or not unique_keys.claim(row, "station", f"{station} {service}".strip()):
            continue
        station = stations.register.define(row, station)
        defaults = _read_defaults(row)
        if station in stations.defaults:
            key = contact_key(f"station {station} {service}")
        else:
            key = contact_key(f"station {station}")
            stations.defaults[station] = defaults
        stations.contacts.append(_read_contact(row, station, key))
    return stations


def _read_defaults(row: SheetRow) -> StationDefaults:
    return StationDefaults(
        company=without_label(row.read_id("company")),
        zone=row.read_id("zone"),
        mutual_aid=bool(row.read_yes_or_no("mutual_aid")),
        dispatched_by=row["dispatched_by"],
    )


def _read_contact(row: SheetRow, station: str, key: str) -> Contact:
    notes = [row["address"]]
    if chief := row["chief"]:
        notes.append(f"Chief: {chief}")
    notes.append(row["note"])
    return Contact(
        key=key,
        name=row["name"] or f"Station {station}",
        phone=read_phones(row),
        role="station",
        note="; ".join(note for note in notes if note),
    )
