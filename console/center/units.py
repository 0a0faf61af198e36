"""The units table: the vehicles and officers that a center can send."""

from dataclasses import replace
from typing import NamedTuple

from console.center.id_register import without_label
from console.center.service_marks import read_service_mark
from console.center.stations import StationDirectory
from console.center.unit_names import number_groups
from console.center.unit_types import UnitTypeSpellings
from console.model.apparatus import type_named_in, usual_types
from console.model.roster import Service, Unit, UnitRole, usual_kind
from console.sheets.cells import without_zero_fraction
from console.sheets.findings import quoted
from console.sheets.headings import heading_key
from console.sheets.table import SheetRow, SheetTable, UniqueKeys
from console.text import squeeze

SERVICE_WORDS = {
    **{service.value: service for service in Service},
    **dict.fromkeys(["medical", "med", "ambulance"], Service.EMS),
    **dict.fromkeys(["fd", "rescue", "firerescue", "traffic", "firepolice"], Service.FIRE),
    **dict.fromkeys(["pd", "law"], Service.POLICE),
}
_ROLE_WORDS = {role.value: role for role in UnitRole} | {"chief": UnitRole.OFFICER}
_CREWS_TYPES = ("engine", "truck", "rescue", "ambulance", "medic", "helicopter")
_SHARES_CREW = ("y", "yes", "true")
_HAS_OWN_CREW = ("", "n", "no", "false")
_COMMAND_MARKS = "#@,="
_MAX_CLASHES_COMPARED = 20


class UnitsRead(NamedTuple):
    """What the units table holds."""

    units: dict[str, Unit]  # by ID, in the order of the file
    out_of_service: dict[str, str]  # by ID: the words that say so


def read_units(
    table: SheetTable, spellings: UnitTypeSpellings, stations: StationDirectory
) -> UnitsRead:
    """Return the units, and which are marked out of service. A table with none is a problem."""
    if not table.rows and not table.broken:
        fault = "lists no units" if table.headings else "is missing or empty"
        table.findings.problem(
            table.file_name,
            f"{fault}. Under the headings unit,name,type,station add a row for each unit, "
            "such as E1,Engine 1,Engine,1",
        )
    units = {}
    out_of_service = {}
    unique_keys = UniqueKeys("unit")
    unique_names = _UniqueUnitNames()
    crews = _CrewColumn(table)
    for row in table.rows:
        unit = _read_unit(row, spellings, stations, crews)
        if unit.id and unique_keys.claim(row, "unit", unit.id):
            units[unit.id] = unit
            unique_names.claim(row, unit)
            if mark := read_service_mark(row, unit.id):
                out_of_service[unit.id] = mark
    return UnitsRead(_with_police_types_apart(units), out_of_service)


def written_type(row: SheetRow) -> str:
    """Return a row's unit type. Of a description such as `2019 Pierce Pumper`, that is one word."""
    text = row["type"]
    index = row.table.index_of("type")
    has_other_heading = index is not None and heading_key(row.table.heading_at(index)) != "type"
    is_description = has_other_heading and any(map(str.isdigit, text))
    return (type_named_in(text) or text) if is_description else text


def _read_type(row: SheetRow, spellings: UnitTypeSpellings) -> str:
    written = written_type(row)
    if written == row["type"]:
        written = row.read_id("type", required=True)
    unit_type = spellings.spelling(written)
    if other := spellings.second_reading(written):
        setting = f'"{written}" = "{other}"'
        row.warn(
            "type",
            f"{quoted(written)} is read as {unit_type}. If it should be sent as {other}, "
            f"put {setting} under [unit_types] in center.toml.",
        )
    return unit_type


def _usual_kind_of(unit_type: str) -> tuple[Service, UnitRole]:
    """A Battalion Chief is an officer, even where it is not renamed to Chief."""
    kinds = [usual_kind(name) for name in [unit_type, *usual_types(unit_type)[:1]]]
    unusual = [kind for kind in kinds if kind != (Service.FIRE, UnitRole.APPARATUS)]
    return unusual[0] if unusual else kinds[0]


def _with_police_types_apart(units: dict[str, Unit]) -> dict[str, Unit]:
    """Make a police `Rescue` a `Police Rescue`, so that it never meets a fire or EMS need."""
    others = {squeeze(unit.type) for unit in units.values() if unit.service != Service.POLICE}
    for unit in list(units.values()):
        is_for_crews = squeeze(unit.type) in others or squeeze(unit.type) in _CREWS_TYPES
        if unit.service == Service.POLICE and is_for_crews:
            units[unit.id] = replace(unit, type=f"Police {unit.type}")
    return units


class _CrewColumn:
    """Reads the crew column, which either names each unit's crew or says only yes or no."""

    def __init__(self, table: SheetTable) -> None:
        cells = {row["crew"].casefold() for row in table.rows}
        self._is_yes_or_no = cells.issubset(_SHARES_CREW + _HAS_OWN_CREW)
        self._spellings: dict[str, str] = {}

    def read(self, row: SheetRow, station: str) -> str:
        """Return the name of the crew that a unit shares, or an empty string if it shares none."""
        crew = row.read_id("crew")
        if not self._is_yes_or_no:
            return self._spellings.setdefault(crew.casefold(), crew)
        if crew.casefold() in _SHARES_CREW:
            return f"station-{station}"
        return ""


def _read_unit(
    row: SheetRow, spellings: UnitTypeSpellings, stations: StationDirectory, crews: _CrewColumn
) -> Unit:
    unit_id = row.read_id("unit", required=True)
    if any(mark in unit_id for mark in _COMMAND_MARKS):
        row.problem(
            "unit", f"{quoted(unit_id)} cannot be typed in a command. Leave out # @ , and =."
        )
    unit_type = _read_type(row, spellings)
    station = stations.register.refer(row, "station", row.read_id("station"))
    defaults = stations.defaults_of(station)
    usual_service, usual_role = _usual_kind_of(unit_type)
    implied_role = _role_by_officer_column(row, usual_role)
    crew = crews.read(row, station)
    mutual_aid = row.read_yes_or_no("mutual_aid")
    if mutual_aid is None:
        mutual_aid = defaults.mutual_aid
    service = row.read_choice("service", SERVICE_WORDS) or usual_service
    if service == Service.POLICE and implied_role == UnitRole.APPARATUS:
        implied_role = UnitRole.SUPPORT
    return Unit(
        id=unit_id,
        name=row.read_intact("name") or unit_id,
        type=unit_type,
        station=station,
        company=without_label(row.read_id("company")) or defaults.company or station or unit_id,
        service=service,
        role=row.read_choice("role", _ROLE_WORDS) or implied_role,
        crew=crew,
        mutual_aid=mutual_aid,
        aliases=_read_aliases(row),
        radios=_read_radios(row),
        dispatched_by=row["dispatched_by"] or defaults.dispatched_by,
    )


def _role_by_officer_column(row: SheetRow, usual_role: UnitRole) -> UnitRole:
    is_officer = row.read_yes_or_no("officer")
    if is_officer:
        return UnitRole.OFFICER
    if is_officer is False and usual_role == UnitRole.OFFICER:
        return UnitRole.APPARATUS
    return usual_role


def _read_aliases(row: SheetRow) -> tuple[str, ...]:
    aliases = row.read_list("aliases")
    return tuple(alias for alias in aliases if row.check_intact("aliases", alias))


def _read_radios(row: SheetRow) -> tuple[str, ...]:
    """`7001 7002` is two radios, and `Portable 3` is one."""
    radios: list[str] = []
    for item in row.read_list("radios"):
        words = item.split()
        if all(_has_digit(word) for word in words):
            radios += map(without_zero_fraction, words)
        else:
            radios.append(item)
    return tuple(radio for radio in radios if row.check_intact("radios", radio))


def _has_digit(word: str) -> bool:
    return any(character.isdigit() for character in word)


class _NameClaim(NamedTuple):
    """A unit's use of some text as its ID, name, alias or radio."""

    text: str
    unit_id: str
    row_number: int


class _UniqueUnitNames:
    """Makes sure that whatever a dispatcher types can mean one unit only."""

    def __init__(self) -> None:
        self._labels: dict[str, list[_NameClaim]] = {}
        self._radios: dict[str, _NameClaim] = {}

    def claim(self, row: SheetRow, unit: Unit) -> None:
        """Enter a unit's names and radios, and report those that an earlier unit has."""
        labels = [("unit", unit.id), ("name", unit.name)]
        labels += [("aliases", alias) for alias in unit.aliases]
        warned_about: set[str] = set()
        for column, label in labels:
            claims = self._labels.setdefault(squeeze(label), [])
            name_repeats_id = column == "name" and label == unit.id
            if not name_repeats_id:
                earlier = claims[:_MAX_CLASHES_COMPARED]
                rivals = [claim for claim in earlier if claim.unit_id != unit.id]
                _report_clashes(row, column, label, rivals, warned_about)
            claims.append(_NameClaim(label, unit.id, row.number))
        for radio in unit.radios:
            self._claim_radio(row, unit, radio)

    def _claim_radio(self, row: SheetRow, unit: Unit, radio: str) -> None:
        owner = self._radios.setdefault(squeeze(radio), _NameClaim(radio, unit.id, row.number))
        if owner.unit_id != unit.id:
            row.problem(
                "radios",
                f"radio {radio} also belongs to {owner.unit_id} on row {owner.row_number}. "
                "An emergency button must point to one unit: remove it from the other.",
            )


def _report_clashes(
    row: SheetRow, column: str, label: str, rivals: list[_NameClaim], warned_about: set[str]
) -> None:
    """Refuse a label that is typed as a rival's is. Warn, once a unit, if only hyphens differ."""
    for rival in rivals:
        clash = f"{quoted(rival.text)} of {rival.unit_id} on row {rival.row_number}"
        if number_groups(label) == number_groups(rival.text):
            row.problem(column, f"{quoted(label)} is typed the same as {clash}. Change one.")
        elif rival.unit_id not in warned_about:
            warned_about.add(rival.unit_id)
            row.warn(
                column,
                f"{quoted(label)} differs only by hyphens from {clash}, "
                "so dispatchers must type the hyphen.",
            )
