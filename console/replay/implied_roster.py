"""The units, incident types and areas that the source implies."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

from console.model.roster import (
    ROLES,
    SERVICES,
    TYPE_FLAGS,
    Area,
    IncidentType,
    Roster,
    Service,
    TypeFlag,
    Unit,
    UnitRole,
    usual_kind,
)
from console.replay.headings import ColumnMeaning
from console.replay.map_file import MapFile
from console.replay.source_calls import ParsedSource, SourceCall, SourceRow
from console.text import squeeze

UNNAMED_TYPE = "Call"

# The words in the name of an incident type that give it each flag.
_FLAG_PATTERNS = {
    TypeFlag.STRUCTURE_FIRE: (
        r"struc\w*|strf|strfire"
        r"|(building|bldg|house|dwelling|apartment|residential|commercial|barn|working) fire"
        r"|(fire|f) (\w+ )?(building|house|dwelling|apartment|residential|commercial|barn"
        r"|dom\w*|indust\w*|instit\w*|high ?rise)"
    ),
    TypeFlag.RESCUE: r"\w*rescue|entrap\w*|extricat\w*|trapped|confin\w*|collapse",
    TypeFlag.HAZMAT: r"haz ?mat|hazardous|chem\w*",
    TypeFlag.TRAFFIC: r"collision|crash|mva|mvc|rta|rtc|accident",
    TypeFlag.UTILITY: r"wires?|electrical|elec|power line|transformer",
    TypeFlag.BOMB_THREAT: r"bomb",
    TypeFlag.NON_EMERGENCY: (
        r"(public|citizen|lift|invalid|police) (assist\w*|service)|assist police"
        r"|service call|lo?ck ?out|non ?emerg\w*|routine|stand ?by|tree ?(down|dn)"
    ),
    TypeFlag.LIFE_THREAT: (
        r"arrest|cardiac|cpr|unconscious|stroke|chest|breathing|shooting|stabbing"
    ),
}
_MEDICAL_WORDS = re.compile(
    r"\b(medic\w*|med|ems|als|bls|ambulance|cardiac|arrest|sick|fall|chest|breathing|stroke|"
    r"overdose|unconscious|seizure|aid|cpr|cva|diabetic|syncope|choking|unresponsive)\b"
)
_NOT_A_FIRE_WORDS = re.compile(r"\b(alarms?|collapse|false|drill)\b")

# The letters that start a unit's ID, or a word of its type in the source, that give each type.
_UNIT_TYPE_WORDS = {
    "Chief": "b bc c ch dc ac batt battalion chief deputy assistant officer car",
    "Medic": "m med medic paramedic als micu",
    "Ambulance": "a am amb ambulance bls ems",
    "Engine": "e en eng engine pump pumper",
    "Truck": "t l tk trk lad truck ladder tower aerial quint",
    "Rescue": "r rs res rescue",
    "Tanker": "tanker tender",
    "Police": "pd police",
}
_UNIT_TYPE_BY_WORD = {
    word: unit_type for unit_type, words in _UNIT_TYPE_WORDS.items() for word in words.split()
}
_DEFAULT_UNIT_TYPE = "Engine"
_TRANSPORTING_UNIT_TYPE = "Ambulance"
_TYPE_THAT_MAY_BE_EMS = "Rescue"  # many departments call an ambulance so
_FIRE_APPARATUS = (Service.FIRE, UnitRole.APPARATUS)
_LETTERS_THEN_NUMBER = re.compile(r"(?P<letters>[A-Za-z]+)[ -]?0*(?P<number>\d+)")


def type_code(call: SourceCall) -> str:
    """Return the call's type as one word in capitals, which is its code in the roster."""
    return "-".join(_type_name(call).upper().split())


def box_of(call: SourceCall) -> str:
    """Return the call's box. Where the source has none, its first-due station stands for one."""
    return call.text(ColumnMeaning.BOX) or call.text(ColumnMeaning.FIRST_DUE)


def build_roster(source: ParsedSource, map_file: MapFile) -> Roster:
    """Return a roster for the source's calls. Every response must have its `board_id` by now."""
    responses = [row for call in source.calls for row in call.responses]
    units = _units(responses, map_file, _units_sent_only_to_ems(source))
    if responses and not any(map(_names_its_home, responses)):
        source.assumptions.append(
            "No station is given. Apparatus with the same number is one company."
        )
        if housed := _ems_units_with_apparatus(units):
            units |= housed
            source.assumptions.append("An EMS unit with a company's number belongs to it.")
    if responses and not any(row.text(ColumnMeaning.UNIT_TYPE) for row in responses):
        source.assumptions.append(
            "No unit type is given. Each is told from its ID and its calls; --map can correct it."
        )
    types = _incident_types(source.calls, units, map_file)
    return Roster.of(units.values(), types, _areas(source.calls, units))


def _names_its_home(row: SourceRow) -> bool:
    return bool(row.text(ColumnMeaning.STATION) or row.text(ColumnMeaning.COMPANY))


# Units


def _units_sent_only_to_ems(source: ParsedSource) -> set[str]:
    """Return the units whose every call is medical, by its service or else by its type's words."""
    sent_to_ems: set[str] = set()
    sent_to_others: set[str] = set()
    for call in source.calls:
        service = call.text(ColumnMeaning.SERVICE).lower()
        is_ems = service == Service.EMS
        if service not in SERVICES:
            is_ems = bool(_MEDICAL_WORDS.search(_type_words(call)))
        (sent_to_ems if is_ems else sent_to_others).update(row.unit for row in call.responses)
    return sent_to_ems - sent_to_others


def _units(responses: list[SourceRow], map_file: MapFile, ems_only: set[str]) -> dict[str, Unit]:
    """Return the units by ID, each as its first response describes it."""
    first_rows: dict[str, SourceRow] = {}
    transporters = set()
    for row in responses:
        first_rows.setdefault(row.board_id, row)
        if ColumnMeaning.TRANSPORTING in row.times or ColumnMeaning.AT_HOSPITAL in row.times:
            transporters.add(_type_or_name(row))
    mapped_types = {squeeze(name): unit_type for name, unit_type in map_file.units.items()}
    units = {}
    for board_id in sorted(first_rows):
        row = first_rows[board_id]
        units[board_id] = _unit(row, _unit_type(row, mapped_types, transporters, ems_only))
    return units


def _ems_units_with_apparatus(units: dict[str, Unit]) -> dict[str, Unit]:
    """Return M41 as a unit of station 41, if apparatus has that number. Any other stays apart."""
    stations = {unit.station for unit in units.values() if usual_kind(unit.type) == _FIRE_APPARATUS}
    housed = {}
    for board_id, unit in units.items():
        call_sign = _LETTERS_THEN_NUMBER.match(unit.station)
        if unit.service != Service.EMS or call_sign is None:
            continue
        number = call_sign["number"]
        is_named_by_type = call_sign["letters"].lower() in _UNIT_TYPE_BY_WORD  # not by a firm
        if is_named_by_type and number in stations:
            housed[board_id] = replace(unit, station=number, company=number)
    return housed


def _type_or_name(row: SourceRow) -> str:
    return row.text(ColumnMeaning.UNIT_TYPE) or row.unit


def _unit_type(
    row: SourceRow, mapped_types: dict[str, str], transporters: set[str], ems_only: set[str]
) -> str:
    """Take the map file's word, or a type that the desk knows, or else guess from the row."""
    given = row.text(ColumnMeaning.UNIT_TYPE)
    if mapped := mapped_types.get(squeeze(row.unit)) or mapped_types.get(squeeze(given)):
        return mapped
    if usual_kind(given) != _FIRE_APPARATUS:
        return given.title()
    words = _words_that_tell_type(row)
    told = next(filter(None, map(_UNIT_TYPE_BY_WORD.get, words)), "")
    is_named_unit = bool(row.text(ColumnMeaning.UNIT))
    does_ems_work = _type_or_name(row) in transporters
    does_ems_work |= is_named_unit and not given and row.unit in ems_only
    is_in_doubt = not told or (told == _TYPE_THAT_MAY_BE_EMS and not given)
    if does_ems_work and is_in_doubt:
        return _TRANSPORTING_UNIT_TYPE
    return told or given.title() or _DEFAULT_UNIT_TYPE


def _words_that_tell_type(row: SourceRow) -> list[str]:
    if given := row.text(ColumnMeaning.UNIT_TYPE):
        return re.findall(r"[a-z]{3,}", given.lower())
    if call_sign := _split_call_sign(row):
        return [call_sign["letters"].lower()]
    return []


def _split_call_sign(row: SourceRow) -> re.Match[str] | None:
    """Split an ID such as E12. One made from its station's, as A341 is from A34, says nothing."""
    station = row.text(ColumnMeaning.STATION)
    if not row.text(ColumnMeaning.UNIT) or (station and row.unit.startswith(station)):
        return None
    return _LETTERS_THEN_NUMBER.match(row.unit)


def _unit(row: SourceRow, unit_type: str) -> Unit:
    usual = Unit.plain(row.board_id, unit_type)
    station = _station(row, unit_type)
    service = row.text(ColumnMeaning.UNIT_SERVICE)
    role = row.text(ColumnMeaning.UNIT_ROLE)
    return replace(
        usual,
        station=station,
        company=row.text(ColumnMeaning.COMPANY) or station,
        service=service if service in SERVICES else usual.service,
        role=role if role in ROLES else usual.role,
    )


def _station(row: SourceRow, unit_type: str) -> str:
    if station := row.text(ColumnMeaning.STATION):
        return station
    call_sign = _split_call_sign(row)
    if call_sign and usual_kind(unit_type) == _FIRE_APPARATUS:
        return call_sign["number"]
    return row.text(ColumnMeaning.COMPANY) or row.unit


# Incident types


def _type_name(call: SourceCall) -> str:
    return call.text(ColumnMeaning.TYPE) or UNNAMED_TYPE


def _incident_types(
    calls: list[SourceCall], units: dict[str, Unit], map_file: MapFile
) -> list[IncidentType]:
    calls_by_code: dict[str, list[SourceCall]] = defaultdict(list)
    for call in calls:
        calls_by_code[type_code(call)].append(call)
    mapped_words = {squeeze(name): words for name, words in map_file.types.items()}
    return [
        _incident_type(calls_by_code[code], units, mapped_words) for code in sorted(calls_by_code)
    ]


def _incident_type(
    calls: list[SourceCall], units: dict[str, Unit], mapped_words: dict[str, list[str]]
) -> IncidentType:
    """Return the one type that these calls share."""
    first_call = calls[0]
    name = _type_name(first_call)
    units_sent = [units[row.board_id] for call in calls for row in call.responses]
    service = _service(first_call, units_sent)
    flags = _flags(first_call)
    words = mapped_words.get(squeeze(name))
    if words is not None:
        flags = set(words)
        service = next((word for word in words if word in SERVICES), service)
    return IncidentType(
        code=type_code(first_call),
        name=name,
        service=service,
        flags=frozenset(flag for flag in TYPE_FLAGS if flag in flags),
        response=_average_response(units_sent, len(calls)),
    )


def _type_words(call: SourceCall) -> str:
    return " ".join(re.findall(r"[a-z0-9]+", _type_name(call).lower()))


def _flags(call: SourceCall) -> set[str]:
    if ColumnMeaning.FLAGS in call.rows[0].texts:
        return set(call.text(ColumnMeaning.FLAGS).split())
    words = _type_words(call)
    flags: set[str] = set()
    for flag, pattern in _FLAG_PATTERNS.items():
        if re.search(rf"\b({pattern})\b", words):
            flags.add(flag)
    if _NOT_A_FIRE_WORDS.search(words):
        flags.discard(TypeFlag.STRUCTURE_FIRE)
    if TypeFlag.STRUCTURE_FIRE in flags or TypeFlag.RESCUE in flags:
        flags.add(TypeFlag.LIFE_THREAT)
    return flags


def _service(call: SourceCall, units_sent: list[Unit]) -> str:
    given = call.text(ColumnMeaning.SERVICE).lower()
    if given in SERVICES:
        return given
    services_sent = {unit.service for unit in units_sent}
    if _MEDICAL_WORDS.search(_type_words(call)) or services_sent == {Service.EMS}:
        return Service.EMS
    return Service.FIRE


def _average_response(units_sent: list[Unit], call_count: int) -> tuple[tuple[int, str], ...]:
    """Return how many units of each type a call got on average, to the nearest whole unit."""
    response = []
    for unit_type, total in Counter(unit.type for unit in units_sent).items():
        if average := round(total / call_count):
            response.append((average, unit_type))
    return tuple(response)


# Areas


def _areas(calls: list[SourceCall], units: dict[str, Unit]) -> list[Area]:
    """The due order of a box is its stations, by how often they went there."""
    visits_by_box: dict[str, Counter[str]] = defaultdict(Counter)
    first_due_by_box = {}
    for call in calls:
        if box := box_of(call):
            visits_by_box[box].update(units[row.board_id].station for row in call.responses)
            first_due_by_box[box] = call.text(ColumnMeaning.FIRST_DUE)
    areas = []
    for box, visits in visits_by_box.items():
        stations = tuple(station for station, _ in visits.most_common())
        first_due = first_due_by_box[box]
        if stations and not first_due:
            first_due = stations[0]
        areas.append(Area(box, first_due=first_due, stations=stations))
    return areas
