"""The units table."""

from console.center.contacts import Station
from console.center.findings import quoted
from console.center.references import Known, unlabelled
from console.center.rows import FirstSeen, Row, Table
from console.center.unit_names import UnitTypes, number_groups
from console.model.roster import ROLES, SERVICES, Unit, UnitRole, usual_kind
from console.text import squeeze

SERVICE_WORDS = {service: service for service in SERVICES} | {
    **dict.fromkeys(["medical", "med", "ambulance"], "ems"),
    **dict.fromkeys(["fd", "rescue", "firerescue", "traffic", "firepolice"], "fire"),
    **dict.fromkeys(["pd", "law"], "police"),
}
_YES, _NO = ("y", "yes", "true"), ("n", "no", "false")
_STATION_CREW = "*"  # no ID can be this
_ROLE_WORDS = {role: role for role in ROLES} | {"chief": "officer"}


def read_units(
    table: Table, types: UnitTypes, known: Known, stations: dict[str, Station]
) -> dict[str, Unit]:
    units: dict[str, Unit] = {}
    seen, names = FirstSeen("unit"), _Names()
    crews: dict[str, str] = {}
    answers = {row["crew"].casefold() for row in table.rows}
    if answers <= {"", *_YES, *_NO}:  # the column says whether, and not with which
        crews = dict.fromkeys(_NO, "") | dict.fromkeys(_YES, _STATION_CREW)
    for row in table.rows:
        unit = _unit(row, types, known, stations, crews)
        if unit.id and seen.is_new(row, "unit", unit.id):
            units[unit.id] = unit
            names.claim(row, unit)
    return units


def _unit(
    row: Row, types: UnitTypes, known: Known, stations: dict[str, Station], crews: dict[str, str]
) -> Unit:
    unit = row.id("unit", required=True)
    if any(mark in unit for mark in "#@,="):
        row.problem("unit", f"{quoted(unit)} cannot be typed in a command. Leave out # @ , and =.")
    unit_type = types.spelling(row.id("type", required=True))
    station = known.refer(row, "station", row.id("station"))
    usual = stations.get(station, Station())
    service, role = usual_kind(unit_type)
    if (officer := row.yes("officer")) is not None and officer != (role == "officer"):
        role = UnitRole.OFFICER if officer else UnitRole.APPARATUS
    crew = row.id("crew")
    crew = crews.setdefault(crew.casefold(), crew)
    mutual_aid = row.yes("mutual_aid")
    radios = [radio for item in row.items("radios") for radio in _radio_ids(item)]
    return Unit(
        id=unit,
        name=row["name"] if row["name"] and row.intact("name", row["name"]) else unit,
        type=unit_type,
        station=station,
        company=unlabelled(row.id("company")) or usual.company or station or unit,
        service=row.choice("service", SERVICE_WORDS) or service,
        role=row.choice("role", _ROLE_WORDS) or role,
        crew=f"station-{station}" if crew == _STATION_CREW else crew,
        mutual_aid=usual.mutual_aid if mutual_aid is None else mutual_aid,
        aliases=tuple(alias for alias in row.items("aliases") if row.intact("aliases", alias)),
        radios=tuple(radio for radio in radios if row.intact("radios", radio)),
    )


def _radio_ids(item: str) -> list[str]:
    """`7001 7002` is two radios, and `Portable 3` is one."""
    words = item.split()
    return words if all(any(map(str.isdigit, word)) for word in words) else [item]


class _Names:
    """Makes sure that whatever a dispatcher types can mean one unit only."""

    def __init__(self) -> None:
        self._claims: dict[str, list[tuple[str, Unit, Row]]] = {}
        self._radios: dict[str, tuple[Unit, Row]] = {}

    def claim(self, row: Row, unit: Unit) -> None:
        labels = [("unit", unit.id), ("name", unit.name), *(("aliases", a) for a in unit.aliases)]
        warned: set[str] = set()
        for column, label in labels:
            claims = self._claims.setdefault(squeeze(label), [])
            for theirs, other, their_row in claims[:20]:
                if other is unit or (column == "name" and label == unit.id):
                    continue
                clash = f"{quoted(theirs)} of {other.id} on row {their_row.number}"
                if number_groups(label) == number_groups(theirs):
                    row.problem(
                        column, f"{quoted(label)} is typed the same as {clash}. Change one."
                    )
                elif other.id not in warned:
                    warned.add(other.id)
                    row.warn(
                        column,
                        f"{quoted(label)} differs only by hyphens from {clash}, "
                        "so dispatchers must type the hyphen.",
                    )
            claims.append((label, unit, row))
        for radio in unit.radios:
            other, their_row = self._radios.setdefault(squeeze(radio), (unit, row))
            if other is not unit:
                row.problem(
                    "radios",
                    f"radio {radio} also belongs to {other.id} on row {their_row.number}. "
                    "An emergency button must point to one unit: remove it from the other.",
                )
