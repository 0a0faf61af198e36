"""An incident as the dispatch payload of NERIS, the US fire reporting system."""

from typing import Any

from console.model.address import Address, House, PartKind
from console.model.facts import Fact
from console.model.record import Assignment, Record
from console.model.statuses import ClearOutcome
from console.model.street import HIGHWAY, Street, full_spelling, parse_street, split_cross_streets
from console.reports.archive import Archive
from console.reports.responses import staffing, unit_times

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


def dispatch_payload(archive: Archive, record: Record) -> dict[str, Any]:
    """Return the incident's times, comments, location and units, in the fields of NERIS."""
    # The desk does not see the phone ring, so the three times of the call are the one it has.
    received = archive.stamp(record.received)
    notes = [note for note in record.notes if note.text and not note.struck]
    payload = _given(
        incident_number=record.number,
        incident_code=record.kind.code,
        call_arrival=received,
        call_answered=received,
        call_create=received,
        incident_clear=archive.stamp(record.closed),
        disposition=record.disposition,
        comments=[{"timestamp": archive.stamp(note.at), "comment": note.text} for note in notes],
        tactic_timestamps=_tactic_times(archive, record),
    )
    payload["location"] = _location(record)
    payload["unit_responses"] = [_response(archive, sent) for sent in record.assignments]
    return payload


def _given(**fields: Any) -> dict[str, Any]:
    """Return the fields that have a value. NERIS takes no empty text, and none that is long."""
    return {
        name: value[:MAX_TEXT_CHARS] if isinstance(value, str) else value
        for name, value in fields.items()
        if value not in (None, "", [], {})
    }


def _tactic_times(archive: Archive, record: Record) -> dict[str, Any]:
    times = {}
    if Fact.COMMAND in record.moments:  # command that has passed or ended was still established
        times["command_established"] = archive.stamp(record.time_of(Fact.COMMAND))
    if record.holds(Fact.UNDER_CONTROL):
        times["fire_under_control"] = archive.stamp(record.time_of(Fact.UNDER_CONTROL))
    return times


def _location(record: Record) -> dict[str, Any]:
    address = record.address
    fields: dict[str, Any] = {}
    if address.house:
        fields |= _house_fields(address.house)
    if address.street and (address.street.is_complete or not address.is_street_only):
        fields |= _street_fields(address.street)  # other words alone may be no street at all
    if address.travel:
        fields["direction_of_travel"] = address.travel.name
    if address.mile is not None:
        fields["distance_marker"] = f"Mile marker {address.mile:g}"
    return _given(
        **fields,
        **_building_fields(address),
        cross_streets=_cross_streets(record),
        site=record.place.name,
        incorporated_municipality=record.area and record.area.municipality,
        additional_info=record.location,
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
    return _given(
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


def _cross_streets(record: Record) -> list[dict[str, Any]]:
    """Return the cross streets that the caller gave, or else those in the center's tables."""
    address = record.address
    listed = split_cross_streets(record.place.cross_streets)
    streets = address.cross_streets or tuple(map(parse_street, listed))
    modifier = "INCIDENT_IN_INTERSECTION" if address.is_corner else ""
    return [_given(**_street_fields(street), cross_street_modifier=modifier) for street in streets]


def _response(archive: Archive, assignment: Assignment) -> dict[str, Any]:
    times = {name: archive.stamp(at) for name, at in unit_times(assignment).items()}
    transport = _given(
        hospital_destination=assignment.hospital,
        enroute_to_hospital=times["transporting"],
        arrived_at_hospital=times["at_hospital"],
    )
    failed = assignment.outcome == ClearOutcome.FAILED
    turned_back = not (failed or transport or times["on_scene"] or times["staged"])
    return _given(
        reported_unit_id=assignment.unit.id,
        staffing=staffing(assignment),
        unable_to_dispatch=failed or None,
        dispatch=times["dispatched"],
        enroute_to_scene=times["responding"],
        staging=times["staged"],
        on_scene=times["on_scene"],
        canceled_enroute=times["available"] if turned_back else None,
        unit_clear=times["available"],
        med_responses=[transport] if transport else [],
    )
