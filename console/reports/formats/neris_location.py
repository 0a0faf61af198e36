"""An incident's location, in the fields of NERIS."""

from typing import Any

from console.model.address import Address, House, PartKind
from console.model.roster import Place
from console.model.street import HIGHWAY, Street, full_spelling, parse_street, split_cross_streets
from console.reports.formats.protocol import ExportedCenter, ExportedIncident

MAX_TEXT_CHARS = 255
MAX_HOUSE_NUMBER = 1_000_000

_UNIT_PREFIXES = {
    PartKind.APARTMENT: "Apartment",
    PartKind.UNIT: "Unit",
    PartKind.SUITE: "Suite",
    PartKind.LOT: "Lot",
}
# The kinds of numbered highway that NERIS has a `street_prefix` for.
_HIGHWAY_PREFIXES = {
    "route",
    "highway",
    "interstate",
    "state route",
    "state highway",
    "state road",
    "county route",
    "county highway",
    "county road",
    "township road",
    "forest road",
}


def neris_fields(**fields: Any) -> dict[str, Any]:
    """Return the fields that have a value. NERIS takes no empty text, and none that is long."""
    return {
        name: value[:MAX_TEXT_CHARS] if isinstance(value, str) else value
        for name, value in fields.items()
        if value not in (None, "", [], {})
    }


def neris_location(center: ExportedCenter, incident: ExportedIncident) -> dict[str, Any]:
    """Return the parts of the incident's address that are known, and the whole of it as text."""
    address = Place(incident.location, name=incident.premises).parsed
    fields: dict[str, Any] = {}
    if address.house:
        fields |= _house_fields(address.house)
    if address.street and (address.street.is_complete or not address.is_street_only):
        fields |= _street_fields(address.street)  # other words alone may be no street at all
    if address.travel:
        fields["direction_of_travel"] = address.travel.name
    if address.mile is not None:
        fields["distance_marker"] = f"Mile marker {address.mile:g}"
    if not incident.aid_for:  # another center's call may be over any border
        fields |= {"state": center.state, "county": center.county}
    return neris_fields(
        **fields,
        **_building_fields(address),
        cross_streets=_cross_streets(address, incident.cross_streets),
        site=incident.premises,
        incorporated_municipality=incident.municipality,
        additional_info=incident.location,
    )


def _house_fields(house: House) -> dict[str, Any]:
    if house.is_block:  # a block is no one house
        return {}
    fields: dict[str, Any] = {"number_suffix": house.suffix}
    if house.number <= MAX_HOUSE_NUMBER:
        fields["number"] = house.number
    if house.text != str(fields.get("number")):
        fields["complete_number"] = house.text
    return fields


def _street_fields(street: Street) -> dict[str, Any]:
    name = street.name
    prefix = ""
    highway = HIGHWAY.fullmatch(name)
    if highway and full_spelling(highway["system"]) in _HIGHWAY_PREFIXES:
        name = highway["number"]
        prefix = full_spelling(highway["system"])
    return neris_fields(
        street_prefix_direction=street.direction_before.title(),
        street_prefix=prefix.upper(),
        street=name,
        street_postfix=street.street_type.upper(),
        street_postfix_direction=street.direction_after.title(),
    )


def _building_fields(address: Address) -> dict[str, str]:
    fields = {}
    if unit := address.part(*_UNIT_PREFIXES):
        fields["unit_prefix"] = _UNIT_PREFIXES[unit.kind]
        fields["unit_value"] = unit.value
    if floor := address.part(PartKind.FLOOR):
        fields["floor"] = floor.value
    if room := address.part(PartKind.ROOM):
        fields["room"] = room.value
    if building := address.part(PartKind.BUILDING):
        fields["structure"] = building.text
    return fields


def _cross_streets(address: Address, from_tables: str) -> list[dict[str, Any]]:
    """Return the cross streets that the caller gave, or else those in the center's tables."""
    listed = split_cross_streets(from_tables)
    streets = address.cross_streets or tuple(map(parse_street, listed))
    modifier = "INCIDENT_IN_INTERSECTION" if address.is_corner else ""
    return [
        neris_fields(**_street_fields(street), cross_street_modifier=modifier) for street in streets
    ]
