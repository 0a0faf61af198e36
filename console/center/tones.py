"""The tones table, which sets off pagers and house alarms."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from console.model.roster import Service, Unit
from console.procedures.broadcast_tables import HIGHEST_TONE_HZ, LOWEST_TONE_HZ
from console.procedures.profile import Profile
from console.sheets.findings import quoted
from console.sheets.table import EMPTY_CELL, SheetRow, SheetTable
from console.text import did_you_mean

FIRST_TONE_S = 1.0
SECOND_TONE_S = 3.0
LONG_TONE_S = 8.0
NO_PAGER = "silent"  # in the place of a tone: the crew listens, and nothing is to be played

_SHORTEST_TONE_S = 0.1
_LONGEST_TONE_S = 15
_MOST_DTMF_DIGITS = 24
_PAGERS_TELL_APART = 0.01  # of a pitch
_TONE_COLUMNS = ("a_hz", "b_hz", "a_s", "b_s", "dtmf")
_NUMBER = re.compile(r"([0-9]{0,5}[.,]?[0-9]{1,16}) ?(?:hz|s|secs?|seconds?)?")
_THOUSANDS_COMMA = re.compile(r"(?<=^[1-9]),(?=[0-9]{3}\b)")
_DTMF_DIGITS = re.compile(r"[0-9A-D*#]+")
_STATION_WORD = re.compile(r"^(?:station|sta|stn)\b\.?\s*", re.IGNORECASE)
_NOT_OF_A_NAME = re.compile(r"(?<!\d)[\W_]+|[\W_]+(?!\d)")


@dataclass(frozen=True, slots=True)
class PagerCode:
    """One row's page: one long tone or two tones, and then any DTMF digits."""

    tones: tuple[tuple[float, float], ...] = ()  # hertz and seconds
    dtmf: str = ""

    def __str__(self) -> str:
        pitches = "/".join(f"{hertz:g}" for hertz, _ in self.tones)
        parts = [pitches and f"{pitches} Hz", self.dtmf and f"DTMF {self.dtmf}"]
        return " then ".join(filter(None, parts))


@dataclass(slots=True)
class Pagers:
    """The pages of one unit, station or group. It has none if it is alerted in another way."""

    label: str
    codes: list[PagerCode] = field(default_factory=list)
    is_faulty: bool = False  # one of its rows was left out


@dataclass(frozen=True, slots=True)
class ToneTable:
    """Whose pagers answer to what."""

    units: dict[str, Pagers] = field(default_factory=dict)
    stations: dict[str, Pagers] = field(default_factory=dict)
    groups: dict[str, Pagers] = field(default_factory=dict)  # by `name_key`

    def of_unit(self, unit: Unit) -> Pagers | None:
        """Return a unit's own pages, or else its station's."""
        return self.units.get(unit.id) or self.stations.get(unit.station)

    def of_group(self, name: str) -> Pagers | None:
        """Return the pages of a named group."""
        return self.groups.get(name_key(name))


def name_key(name: str) -> str:
    """Return a name as it is compared: `e50-1` is `E 50-1`, and is not `E5-01`."""
    return re.sub(r"[\W_]+", "-", _NOT_OF_A_NAME.sub("", name.casefold()))


class PagerNames:
    """The units and stations that a name in the table, or on the command line, can mean."""

    def __init__(self, units: Iterable[Unit], stations: Iterable[str] = ()) -> None:
        listed = list(units)
        self._units = {
            name_key(name): unit for unit in listed for name in (*unit.aliases, unit.name)
        }
        self._units |= {name_key(unit.id): unit for unit in listed}
        every_station = [*stations, *(unit.station for unit in listed if unit.station)]
        self._stations = {_station_key(station): station for station in every_station}

    def unit(self, name: str) -> Unit | None:
        """Return the unit with this ID, name or alias. `Unit 50` is never a station."""
        return self._units.get(name_key(name)) or self._units.get(
            name_key(name).removeprefix("unit")
        )

    def station(self, name: str) -> str:
        """Return the station that `50` or `Station 50` means, or nothing."""
        return self._stations.get(_station_key(name), "")

    def hint(self, name: str, groups: Iterable[str]) -> str:
        """Return a question that offers the nearest name, if any is near."""
        unit_ids = [unit.id for unit in self._units.values()]
        return did_you_mean(name, dict.fromkeys([*groups, *unit_ids, *self._stations.values()]))


def _station_key(name: str) -> str:
    return name_key(_STATION_WORD.sub("", name)).lstrip("0")


def read_tones(table: SheetTable, names: PagerNames, profile: Profile) -> ToneTable:
    """Return the table. A row with a problem is left out, and its owner is marked as faulty."""
    tones = ToneTable()
    groups = groups_paged_by(profile)
    for row in table.rows:
        problems_before = len(table.findings.problems)
        pagers = _owner(row, tones, names, groups)
        code = _read_code(row)
        if pagers and len(table.findings.problems) > problems_before:
            pagers.is_faulty = True
        elif pagers and code and code not in pagers.codes:
            pagers.codes.append(code)
    return tones


def groups_paged_by(profile: Profile) -> list[str]:
    """Return the names that a profile's broadcasts expect in the tones table."""
    broadcasts = [broadcast for broadcast in profile.broadcasts.values() if broadcast.enabled]
    parts = [part for broadcast in broadcasts for part in broadcast.parts.values() if part.enabled]
    return list(dict.fromkeys(part.group for part in parts if part.group))


def lacking_tones(tones: ToneTable, units: Iterable[Unit], profile: Profile) -> list[str]:
    """Return the center's own units, and the profile's groups, that have no row."""
    lacking = [unit.id for unit in units if needs_tones(unit) and not tones.of_unit(unit)]
    return lacking + [group for group in groups_paged_by(profile) if not tones.of_group(group)]


def describe_tones(tones: ToneTable, units: Iterable[Unit]) -> list[str]:
    """Return lines that say what is played for whom, and which stations have nothing."""
    everyone = [*tones.stations.values(), *tones.units.values(), *tones.groups.values()]
    if not everyone:
        return []
    lines = [f"Tones for {pagers.label}: {_in_words(pagers)}" for pagers in everyone]
    lacking_by_station: dict[str, list[str]] = {}
    for unit in units:
        if needs_tones(unit) and not tones.of_unit(unit):
            lacking_by_station.setdefault(unit.station, []).append(unit.id)
    for station, unit_ids in lacking_by_station.items():
        where = f"Station {station}" if station else "units with no station"
        lines.append(f"No tones for {where}: {', '.join(unit_ids)}")
    return lines


def _in_words(pagers: Pagers) -> str:
    pages = []
    for code in pagers.codes:
        parts = [f"{hertz:g} Hz for {seconds:g} s" for hertz, seconds in code.tones]
        if code.dtmf:
            parts.append(f"DTMF {code.dtmf}")
        pages.append(", then ".join(parts))
    return "; and ".join(pages) or NO_PAGER


def needs_tones(unit: Unit) -> bool:
    """Return false for the police and for mutual aid, whom their own centers alert."""
    return not unit.mutual_aid and unit.service != Service.POLICE


def _owner(row: SheetRow, tones: ToneTable, names: PagerNames, groups: list[str]) -> Pagers | None:
    name = row.read_intact("for")
    if not row["for"]:
        row.problem("for", EMPTY_CELL)
    if not name:
        return None
    unit = names.unit(name)
    station = names.station(name)
    if unit and station and not _STATION_WORD.match(name):
        choices = f"'Unit {name}' or 'Station {name}'"
        row.problem("for", f"{quoted(name)} is a unit and a station. Write {choices}.")
        return None
    if station:
        return tones.stations.setdefault(
            station, Pagers(f"Station {_STATION_WORD.sub('', station)}")
        )
    if unit:
        return tones.units.setdefault(unit.id, Pagers(unit.name))
    if name_key(name) not in map(name_key, groups):
        hint = names.hint(name, groups)
        if any(letter.isdecimal() for letter in name):
            row.problem("for", f"{quoted(name)} is neither a unit nor a station.{hint}")
            return None
        row.warn("for", f"{quoted(name)} is taken as a group, which no procedure pages.{hint}")
    return tones.groups.setdefault(name_key(name), Pagers(name))


def _read_code(row: SheetRow) -> PagerCode | None:
    filled = [row[column].casefold() for column in _TONE_COLUMNS if row[column]]
    if filled == [NO_PAGER]:
        return None
    if not (row["a_hz"] or row["b_hz"] or row["dtmf"]):
        row.problem("a_hz", f"is empty. Give a tone or DTMF digits, or write {NO_PAGER}.")
        return None
    for column, needed in (("b_hz", "a_hz"), ("a_s", "a_hz"), ("b_s", "b_hz")):
        if row[column] and not row[needed]:
            row.problem(needed, f"is empty, although {column} is given. A lone tone goes in a_hz.")
    first_hz = _read_number(row, "a_hz", LOWEST_TONE_HZ, HIGHEST_TONE_HZ)
    second_hz = _read_number(row, "b_hz", LOWEST_TONE_HZ, HIGHEST_TONE_HZ)
    first_s = _read_number(row, "a_s", _SHORTEST_TONE_S, _LONGEST_TONE_S)
    second_s = _read_number(row, "b_s", _SHORTEST_TONE_S, _LONGEST_TONE_S)
    tones: tuple[tuple[float, float], ...] = ()
    if first_hz and second_hz:
        tones = ((first_hz, first_s or FIRST_TONE_S), (second_hz, second_s or SECOND_TONE_S))
        if abs(first_hz - second_hz) < first_hz * _PAGERS_TELL_APART:
            row.warn("b_hz", "is the same pitch as a_hz to a pager. For a long tone, leave it out.")
    elif first_hz:
        tones = ((first_hz, first_s or LONG_TONE_S),)
    return PagerCode(tones, _read_dtmf(row))


def _read_number(row: SheetRow, column: str, least: float, most: float) -> float | None:
    if not row[column]:
        return None
    written = _NUMBER.fullmatch(_THOUSANDS_COMMA.sub("", row[column].casefold()))
    number = float(written[1].replace(",", ".")) if written else None
    if number is None or not least <= number <= most:
        wanted = "a pitch in hertz" if column.endswith("hz") else "a length in seconds"
        row.problem(column, f"{quoted(row[column])} should be {wanted}, from {least} to {most}.")
        return None
    return number


def _read_dtmf(row: SheetRow) -> str:
    digits = row.read_intact("dtmf").upper().removesuffix(".0").replace(" ", "")
    if digits and not (_DTMF_DIGITS.fullmatch(digits) and len(digits) <= _MOST_DTMF_DIGITS):
        wanted = f"up to {_MOST_DTMF_DIGITS} of 0 to 9, A to D, * and #"
        row.problem("dtmf", f"{quoted(row['dtmf'])} should be {wanted}.")
    return digits
