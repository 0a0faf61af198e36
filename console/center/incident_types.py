"""The types table, and the profile's own types in the center's spelling."""

import re
from collections.abc import Iterable
from dataclasses import replace

from console.center.findings import quoted
from console.center.rows import FirstSeen, Row, Table
from console.center.unit_names import UnitTypes, abbreviates
from console.center.units import SERVICE_WORDS
from console.model.roster import (
    TYPE_FLAGS,
    IncidentType,
    Response,
    Unit,
    parse_response,
    usual_kind,
)
from console.procedures.profile import Profile
from console.text import did_you_mean, nearest, squeeze

_FLAGS = {squeeze(flag): flag for flag in TYPE_FLAGS}
_FLAGS |= {"lifethreatening": "life-threat", "stackable": "low-priority"}
_NEXT_NEED = re.compile(r"\s*(?:[+&]|\band\b)\s*(?=\d)|(?<=[^\W\d])\s+(?=\d+\s+[^\W\d])")
_COUNT = re.compile(r"(?<![\w-])(\d+)(?:\s*[x\u00d7]\s+|\s*-\s*|(?=[^\W\d]{3}))(?=[^\W\d])")


def respelled(kinds: Iterable[IncidentType], types: UnitTypes) -> dict[str, IncidentType]:
    return {
        kind.code.upper(): replace(
            kind,
            response=_spelled(kind.response, types),
            storm_response=_spelled(kind.storm_response, types),
        )
        for kind in kinds
    }


def can_be_filled(units: Iterable[Unit], profile: Profile | None) -> dict[str, str]:
    """The types that some unit has, or may stand in for, by their squeezed names."""
    able = {squeeze(unit.type): unit.type for unit in units if unit.type}
    substitutes = profile.policy.substitutes if profile else {}
    covered = [need for need, others in substitutes.items() if able.keys() & map(squeeze, others)]
    return {squeeze(need): need for need in covered} | able


def read_types(table: Table, types: UnitTypes, able: dict[str, str]) -> dict[str, IncidentType]:
    """`able` is what `can_be_filled` gives, and is empty if the units could not be read."""
    kinds, seen = {}, FirstSeen("type")
    for row in table.rows:
        code = row.id("code", required=True).upper()
        if " " in code:
            word = code.replace(" ", "-")
            row.problem("code", f"{quoted(code)} is typed as one word. Did you mean {word}?")
        response = _response(row, "response", types, able)
        medical = response and all(usual_kind(need)[0] == "ems" for _, need in response)
        kind = IncidentType(
            code,
            row["name"] or code,
            row.choice("service", SERVICE_WORDS) or ("ems" if medical else "fire"),
            _flags(row),
            response,
            _response(row, "storm_response", types, able),
        )
        if code and seen.is_new(row, "code", code):
            kinds[code] = kind
    return kinds


def _spelled(response: Response, types: UnitTypes) -> Response:
    return tuple((count, types.spelling(need)) for count, need in response)


def _response(row: Row, column: str, types: UnitTypes, able: dict[str, str]) -> Response:
    try:
        text = _NEXT_NEED.sub(", ", _COUNT.sub(r"\1 ", row[column]))
        response = _spelled(parse_response(text), types)
    except ValueError as error:
        row.problem(column, f"{error}.")
        return ()
    for _, need in response:
        if able and squeeze(need) not in able:
            known = sorted(able.values())
            short = [name for name in known if abbreviates(squeeze(need), squeeze(name))]
            if near := nearest(need, known, cutoff=80) or nearest(need, short, cutoff=0):
                row.problem(column, f"no unit has the type {quoted(need)}. Did you mean {near}?")
            else:
                row.warn(column, f"no unit has the type {quoted(need)}, so none is recommended.")
    return response


def _flags(row: Row) -> frozenset[str]:
    """From the flags cell, and from a yes-or-no column for any flag."""
    flags = {flag for flag in TYPE_FLAGS if row.yes(flag)}
    if row.yes("emergency") is False:
        flags.add("non-emergency")
    for item in row.items("flags"):
        words = item.split()
        while words:
            length = 2 if squeeze("".join(words[:2])) in _FLAGS else 1
            word, words = " ".join(words[:length]), words[length:]
            if flag := _FLAGS.get(squeeze(word)):
                flags.add(flag)
            else:
                row.problem(
                    "flags", f"{quoted(word)} is not a flag.{did_you_mean(word, TYPE_FLAGS)}"
                )
    return frozenset(flags)
