"""The types table: each kind of call, with its flags and the units that it gets."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from console.center.layouts import TYPES
from console.center.unit_names import abbreviates
from console.center.unit_types import UnitTypeSpellings
from console.center.units import SERVICE_WORDS
from console.model.apparatus import type_named_in
from console.model.priority import read_priority
from console.model.roster import (
    IncidentType,
    Response,
    Service,
    TypeFlag,
    parse_response,
    usual_kind,
)
from console.procedures.profile import Profile
from console.procedures.readiness import AMBULANCE, ENGINE
from console.sheets.findings import quoted
from console.sheets.table import SheetRow, SheetTable, UniqueKeys
from console.text import did_you_mean, nearest, squeeze

_FLAG_WORDS = {
    **{squeeze(flag): flag for flag in TypeFlag},
    "lifethreatening": TypeFlag.LIFE_THREAT,
    "stackable": TypeFlag.LOW_PRIORITY,
}
_LONGEST_FLAG_WORDS = 2
_CLOSE_TYPE_PERCENT = 80
# What people put in place of a comma: `2 Engine + 1 Truck`, or only a space before the count.
_BETWEEN_NEEDS = re.compile(r"\s*(?:[+&]|\band\b)\s*(?=\d)|(?<=[^\W\d])\s+(?=\d+\s+[^\W\d])")
_AND = re.compile(r"\s*(?:[+&]|\band\b)\s*", re.IGNORECASE)
# A count that is joined to its type: `2x Engine`, `2-Engine`, `2Engine`.
_JOINED_COUNT = re.compile(r"(?<![\w-])(\d+)(?:\s*[x\u00d7]\s+|\s*-\s*|(?=[^\W\d]{3}))(?=[^\W\d])")
_COUNT_AFTER_TYPE = re.compile(r"\b([^\W\d][^\d,;+&]*?) +[x\u00d7] ?(\d+)\b")  # Engine x2


def read_incident_types(
    table: SheetTable, spellings: UnitTypeSpellings, fillable: dict[str, str]
) -> dict[str, IncidentType]:
    """Return the incident types by code.

    `fillable` is what `fillable_types` gives. If it is empty, the units could not be read, and
    responses are not checked against them.
    """
    for sheet in table.each_sheet():
        _find_names_beside_codes(sheet)
    incident_types = {}
    unique_keys = UniqueKeys("type")
    for row in table.rows:
        code = _read_code(row)
        response = _read_response(row, "response", spellings, fillable)
        incident_type = IncidentType(
            code=code,
            name=row["name"] or code,
            service=row.read_choice("service", SERVICE_WORDS) or _service_of(response),
            flags=_read_flags(row),
            response=response,
            storm_response=_read_response(row, "storm_response", spellings, fillable),
            priority=_read_priority(row),
        )
        if code and unique_keys.claim(row, "code", code):
            incident_types[code] = incident_type
    return incident_types


def unit_types_asked_for(table: SheetTable, profile: Profile | None) -> list[str]:
    """Return the unit types that the center's responses name, and those that may stand in."""
    responses: list[Response] = []
    for row in table.rows:
        for column in ("response", "storm_response"):
            with suppress(ValueError):  # it is reported when the row is read
                responses.append(_parse_response(row[column]))
    if profile and not table.rows:
        responses = [kind.response + kind.storm_response for kind in profile.default_types()]
    names = [unit_type for response in responses for _, unit_type in response]
    if not all(row["response"] for row in table.rows):
        names += [ENGINE, AMBULANCE]  # one of which goes to a type that has no response
    substitutes = profile.policy.substitutes if profile else {}
    for needed, stand_ins in substitutes.items():
        if squeeze(needed) in map(squeeze, names):
            names += stand_ins
    return names


def respell_incident_types(
    incident_types: Iterable[IncidentType], spellings: UnitTypeSpellings
) -> dict[str, IncidentType]:
    """Return a profile's own incident types by code, with unit types in the center's spelling."""
    respelled = {}
    for incident_type in incident_types:
        respelled[incident_type.code.upper()] = replace(
            incident_type,
            response=_respell(incident_type.response, spellings),
            storm_response=_respell(incident_type.storm_response, spellings),
        )
    return respelled


def _respell(response: Response, spellings: UnitTypeSpellings) -> Response:
    return tuple((count, spellings.spelling(unit_type)) for count, unit_type in response)


def _find_names_beside_codes(sheet: SheetTable) -> None:
    """`Call Type` may head the codes. Beside other codes, and in several words, it is the name."""
    for index in sheet.unknown_columns():
        match = TYPES.match(sheet.headings[index])
        if match and match.column == "code" and any(" " in row[index] for row in sheet.rows):
            sheet.columns.setdefault("name", index)


def _read_code(row: SheetRow) -> str:
    code = row.read_id("code", required=True).upper()
    if " " in code:
        one_word = code.replace(" ", "-")
        row.problem("code", f"{quoted(code)} is typed as one word. Did you mean {one_word}?")
    return code


def _read_priority(row: SheetRow) -> int | None:
    """A column of some other scale, such as `High`, only warns, so that the center still opens."""
    text = row["priority"].removesuffix(".0")
    if not text:
        return None
    try:
        return read_priority(text)
    except ValueError as error:
        row.warn("priority", f"{error} The type's flags decide it instead.")
        return None


def _service_of(response: Response) -> Service:
    """A call that gets only EMS units is an EMS call."""
    services = set()
    for _, unit_type in response:
        service, _role = usual_kind(unit_type)
        services.add(service)
    if services == {Service.EMS}:
        return Service.EMS
    return Service.FIRE


def _parse_response(text: str) -> Response:
    text = _COUNT_AFTER_TYPE.sub(r"\2 \1", text)
    text = _JOINED_COUNT.sub(r"\1 ", text)
    needs = []
    for count, name in parse_response(_BETWEEN_NEEDS.sub(", ", text)):
        first, *others = _types_joined_in(name)
        needs.append((count, first))
        needs += [(1, other) for other in others]
    return tuple(needs)


def _types_joined_in(name: str) -> list[str]:
    """`Brush + Tanker` asks for two units, and `Air & Light` for one."""
    parts = _AND.split(name)
    if all(part and type_named_in(part) == part for part in parts):
        return parts
    return [name]


def _read_response(
    row: SheetRow, column: str, spellings: UnitTypeSpellings, fillable: dict[str, str]
) -> Response:
    try:
        response = _respell(_parse_response(row[column]), spellings)
    except ValueError as error:
        row.problem(column, f"{error}.")
        return ()
    for _, unit_type in response:
        if fillable and squeeze(unit_type) not in fillable:
            _report_unfillable(row, column, unit_type, sorted(fillable.values()))
    return response


def _report_unfillable(row: SheetRow, column: str, unit_type: str, known: list[str]) -> None:
    """A slip for a known type is a problem. A type that the center lacks is only a warning."""
    near = nearest(unit_type, known, cutoff=_CLOSE_TYPE_PERCENT)
    if not near:
        spelled_out = [name for name in known if abbreviates(squeeze(unit_type), squeeze(name))]
        near = nearest(unit_type, spelled_out, cutoff=0)
    if near:
        row.problem(column, f"no unit has the type {quoted(unit_type)}. Did you mean {near}?")
    else:
        row.warn(column, f"no unit has the type {quoted(unit_type)}, so none is recommended.")


def _read_flags(row: SheetRow) -> frozenset[TypeFlag]:
    """Take flags from the flags cell, and from a yes-or-no column for any flag."""
    flags = {flag for flag in TypeFlag if row.read_yes_or_no(flag)}
    if row.read_yes_or_no("emergency") is False:
        flags.add(TypeFlag.NON_EMERGENCY)
    for item in row.read_list("flags"):
        for name in _flag_names_in(item):
            if flag := _FLAG_WORDS.get(squeeze(name)):
                flags.add(flag)
            else:
                row.problem("flags", f"{quoted(name)} is not a flag.{did_you_mean(name, TypeFlag)}")
    return frozenset(flags)


def _flag_names_in(item: str) -> list[str]:
    """Divide `pre-alert class 1` into `pre-alert` and `class 1`."""
    names = []
    words = item.split()
    while words:
        length = _LONGEST_FLAG_WORDS
        if squeeze("".join(words[:length])) not in _FLAG_WORDS:
            length = 1
        names.append(" ".join(words[:length]))
        words = words[length:]
    return names
