"""How the columns and sub-headings of a center's tables are known by what they hold."""

import re
from collections.abc import Collection, Sequence

from console.center.id_register import ID_LABEL, without_label
from console.center.service_marks import MENTIONS_DISUSE, marks_all_below
from console.model.apparatus import type_named_in
from console.model.street import DIRECTIONS, STREET_TYPES
from console.sheets.column_choice import ContentTest, Fit, mostly, supported_by
from console.sheets.damaged_ids import without_zeros
from console.text import squeeze

CALL_SIGN = re.compile(r"[A-Za-z]{1,9}[ -]?\d{1,4}(?:[ -]\d{1,3})?[A-Za-z]?")
PHONE = re.compile(r"(?:\+?1[ .-]?)?(?:\(?\d{3}\)?[ .-]?)?\d{3}[ .-]\d{4}\b|\d{10}\b")
_SAME_PHONE = re.compile(r"same\b|ditto$|\"$", re.IGNORECASE)  # as the number beside it
_STREET_ADDRESS = re.compile(r"\d{1,6}[A-Za-z]? +[\w.]+ +[^\W\d]")
_LABELLED_STATION = re.compile(rf"{ID_LABEL.pattern}(?P<id>\d[\w-]*)", re.IGNORECASE)
_MUTUAL_AID = re.compile(r"(?:^|[(:-] ?)(?:mutual[ -]aid|out[ -]of[ -]county)\b", re.IGNORECASE)
_LONGEST_ACRONYM = 4  # a contact such as CSX may be listed before its number is known
_ROLES_BY_WORD = {
    "utilities": "utility",
    "utility companies": "utility",
    "hospitals": "hospital",
    "police departments": "police",
    "law enforcement": "police",
    "railroads": "railroad",
    "helicopters": "helicopter",
    "supervisors": "supervisor",
    "dispatch centers": "center",
    "neighboring centers": "center",
}

call_signs = supported_by(CALL_SIGN.fullmatch)
street_addresses = supported_by(_STREET_ADDRESS.match)
unit_types = supported_by(type_named_in, otherwise=Fit.DOUBTFUL)


def phone_numbers(values: Sequence[str]) -> Fit:
    """Judge a column of phone numbers, in which some cells may say only `same`."""
    numbers = [value for value in values if not _SAME_PHONE.match(value)]
    return supported_by(PHONE.match)(numbers)


def names(values: Sequence[str]) -> Fit:
    """Judge a column of names, which tell their rows apart and are seldom bare numbers."""
    if len(values) > 1 and len(set(values)) == 1:
        return Fit.EXCLUDES
    return Fit.DOUBTFUL if mostly(values, str.isdecimal) else Fit.NEUTRAL


def codes(values: Sequence[str]) -> Fit:
    """Judge a column of incident types' codes, each of which is typed as one word."""
    return Fit.DOUBTFUL if any(" " in value for value in values) else Fit.NEUTRAL


def directions(values: Sequence[str]) -> Fit:
    """Judge a column that should hold part of a street's name, and not a direction of travel."""
    return _all_among(values, DIRECTIONS)


def street_types(values: Sequence[str]) -> Fit:
    """Judge a column that should hold words such as `St` and `Lane`."""
    return _all_among(values, STREET_TYPES)


def _all_among(values: Sequence[str], words: Collection[str]) -> Fit:
    if not values:
        return Fit.NEUTRAL
    spellings = [squeeze(value) for value in values]
    if mostly(spellings, words.__contains__):
        return Fit.SUPPORTS
    return Fit.NEUTRAL if any(map(words.__contains__, spellings)) else Fit.EXCLUDES


def station_ids(known: Collection[str] = ()) -> ContentTest:
    """Return a test for a column of stations. `known` are those that another table mentions."""
    known_keys = {without_zeros(without_label(station)) for station in known}

    def is_station(value: str) -> bool:
        return bool(ID_LABEL.match(value)) or without_zeros(value) in known_keys

    return supported_by(is_station)


def read_unit_subheading(text: str) -> dict[str, str] | None:
    """Read `Station 9 (EMS)`, `Mutual Aid` or `RESERVE` above some units. `E5` is a unit."""
    said = {}
    if labelled := _LABELLED_STATION.search(text):
        said["station"] = labelled["id"]
    if _MUTUAL_AID.search(text):
        said["mutual_aid"] = "yes"
    if MENTIONS_DISUSE.search(text):
        said["out_of_service" if marks_all_below(text) else "remark"] = text
    is_a_unit = not labelled and any(map(str.isdigit, text))
    return None if is_a_unit else said


def read_role_subheading(text: str) -> dict[str, str] | None:
    """Read `UTILITIES` or `Towing:` above some contacts. An ordinary name is a contact."""
    words = text.rstrip(":").strip().casefold()
    if words in _ROLES_BY_WORD:
        return {"role": _ROLES_BY_WORD[words]}
    is_shouted = text.isupper() and len(text) > _LONGEST_ACRONYM
    if is_shouted or text.endswith(":"):
        return {"role": words}
    return None
