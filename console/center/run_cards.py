"""The run cards table: a row for each card, or a row for each unit on a card."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from console.center.due_order import DueColumn, due_columns
from console.center.id_register import IdRegister
from console.center.unit_names import UnitFinder
from console.model.apparatus import type_named_in
from console.model.roster import IncidentType, RunCard
from console.sheets.column_choice import mostly
from console.sheets.findings import quoted
from console.sheets.headings import heading_key, heading_words
from console.sheets.table import SheetRow, SheetTable
from console.text import did_you_mean, squeeze

FIRST_ALARM = 1
MAX_ALARM = 20
ANY_TYPE = ""  # the type of a card that serves every kind of call

_MAX_PLACE = 999
_UNPLACED = _MAX_PLACE + 1  # a unit with no stated place follows those that have one
_KINDS_OF_UNIT = tuple(map(heading_key, ["EMS", "Special", "Officer"]))
_WORDS_FOR_ANY_TYPE = ("", "any", "all", "default")


class RunCardsRead(NamedTuple):
    """What the run cards table holds."""

    cards: tuple[RunCard, ...]
    transfers: dict[str, list[str]]  # by box: the units that should cover its station


class _CardKey(NamedTuple):
    box: str
    type: str
    alarm: int


@dataclass
class _CardDraft:
    """A card whose units may still be added to by later rows."""

    first_row: SheetRow
    placed_units: list[tuple[int, str]] = field(default_factory=list)
    can_span_rows: bool = True  # each row so far has named one unit, or has stated its place

    def add(self, row: SheetRow, key: _CardKey, units: list[str], place: int | None) -> None:
        """Add a row's units. Report a row that looks like a second card for the same calls."""
        if len(units) > 1 and place is None:
            self.can_span_rows = False
        if key.box and not self.can_span_rows and row.cells != self.first_row.cells:
            calls = key.type or "any type"
            row.problem(
                "box",
                f"box {key.box} already has a card for {calls}, alarm {key.alarm}, on "
                f"row {self.first_row.number}. Join the rows, or change one.",
            )
        for unit in units:
            self.placed_units.append((place or _UNPLACED, unit))

    def finish(self, key: _CardKey) -> RunCard:
        """Return the card, with each unit once and in due order."""
        in_order = sorted(self.placed_units, key=lambda placed: placed[0])
        units = dict.fromkeys(unit for _, unit in in_order)
        return RunCard(box=key.box, type=key.type, alarm=key.alarm, units=tuple(units))


def read_run_cards(
    table: SheetTable,
    boxes: IdRegister,
    finder: UnitFinder,
    incident_types: dict[str, IncidentType],
    type_aliases: dict[str, str],
) -> RunCardsRead:
    """Return the cards and the transfer lists. With no `incident_types`, no type is checked."""
    type_column = _TypeColumn(incident_types, type_aliases)
    drafts: dict[_CardKey, _CardDraft] = {}
    transfers: dict[str, list[str]] = {}
    for row, columns in _rows_with_unit_columns(table, finder):
        box = boxes.refer(row, "box", row.read_id("box", required=True))
        row_alarm = _read_ordinal(row, "alarm", MAX_ALARM) or FIRST_ALARM
        place = _read_ordinal(row, "order", _MAX_PLACE)
        units_by_alarm = _read_units_by_alarm(row, columns, finder, row_alarm)
        transfers.setdefault(box, []).extend(finder.read(row, "transfers"))
        if not any(row[column.index] for column in columns) and not row["transfers"]:
            row.warn("box", "this card names no units, and is left out.")
        for code in type_column.read(row):
            for alarm, units in units_by_alarm.items():
                key = _CardKey(box, code, alarm)
                draft = drafts.setdefault(key, _CardDraft(row))
                draft.add(row, key, units, place)
    cards = tuple(draft.finish(key) for key, draft in drafts.items())
    return RunCardsRead(cards, transfers)


def _rows_with_unit_columns(
    table: SheetTable, finder: UnitFinder
) -> Iterator[tuple[SheetRow, list[DueColumn]]]:
    """Yield each row with the columns in which its sheet lists units."""
    for sheet in table.each_sheet():
        columns = _find_unit_columns(sheet, finder)
        if sheet.rows and not columns:
            fault = "no column is headed units, or 1st due, 2nd due. Add it."
            sheet.findings.problem(sheet.file_name, fault)
            continue
        _warn_of_unread_units(sheet, columns, finder)
        for row in sheet.rows:
            yield row, columns


def _find_unit_columns(table: SheetTable, finder: UnitFinder) -> list[DueColumn]:
    def lists_units(index: int) -> bool:
        items = [item for row in table.rows for item in row.read_list(index)]
        return not items or mostly(items, finder.matches)

    if "units" not in table.columns and "order" in table.columns:
        table.columns["units"] = table.columns.pop("order")  # "Due order" can head either
    own_types = {unit.type for unit in finder.units.values()}
    certain = {column.index for column in due_columns(table, "units", own_types)}
    named_types = set(filter(None, map(type_named_in, table.headings)))
    for index in table.unknown_columns():
        if heading_key(table.headings[index]) in _KINDS_OF_UNIT and lists_units(index):
            named_types.add(table.headings[index])
    columns = due_columns(table, "units", own_types | named_types, lists_units)
    if certain:
        table.guessed.update(column.index for column in columns if column.index not in certain)
    return columns


def _warn_of_unread_units(table: SheetTable, columns: list[DueColumn], finder: UnitFinder) -> None:
    read_indexes = {column.index for column in columns}
    for index in table.unknown_columns():
        if index in read_indexes:
            continue
        for row in table.rows:
            if any(finder.matches(item) for item in row.read_list(index)):
                row.warn(
                    index, "names a unit, but is not read. If it is due, head it like '4th due'."
                )
                break


def _read_units_by_alarm(
    row: SheetRow, columns: list[DueColumn], finder: UnitFinder, row_alarm: int
) -> dict[int, list[str]]:
    """A column whose heading names no alarm belongs to the row's own."""
    units_by_alarm: dict[int, list[str]] = {}
    for column in columns:
        unit_type = type_named_in(row.table.heading_at(column.index).removesuffix("s"))
        if units := finder.read(row, column.index, of_type=unit_type):
            alarm = column.alarm or row_alarm
            units_by_alarm.setdefault(alarm, []).extend(units)
    return units_by_alarm


def _read_ordinal(row: SheetRow, column: str, highest: int) -> int | None:
    """Read `2`, `2nd` or `Second alarm`. An empty or a wrong cell gives None."""
    text = row.read_id(column)
    if not text:
        return None
    words = [word for word in heading_words(text) if word not in ("alarm", "due")]
    is_one_number = len(words) == 1 and words[0].isdecimal() and not text.startswith("-")
    if is_one_number and 1 <= int(words[0]) <= highest:
        return int(words[0])
    row.problem(column, f"{quoted(text)} should be a number from 1 to {highest}.")
    return None


class _TypeColumn:
    """Reads the type column, which gives one or more incident types by code, name or alias."""

    def __init__(self, incident_types: dict[str, IncidentType], aliases: dict[str, str]) -> None:
        self._types = incident_types
        by_name = {squeeze(entry.name): code for code, entry in incident_types.items()}
        by_code = {squeeze(code): code for code in incident_types}
        by_alias = {squeeze(alias): code for alias, code in aliases.items()}
        self._codes_by_spelling = by_alias | by_name | by_code

    def read(self, row: SheetRow) -> list[str]:
        """Return the codes of the types that a row's card serves."""
        text = row["type"]
        if not self._types:
            return [text.upper()]
        if code := self._code_of(text):
            return [code]
        if squeeze(text) in _WORDS_FOR_ANY_TYPE:
            return [ANY_TYPE]
        codes = []
        for name in self._names_in(row):
            if code := self._code_of(name):
                codes.append(code)
            elif row.check_intact("type", name):
                hint = did_you_mean(name, self._types)
                row.problem("type", f"{quoted(name)} is not an incident type.{hint}")
        return codes

    def _code_of(self, name: str) -> str | None:
        if name.upper() in self._types:
            return name.upper()
        return self._codes_by_spelling.get(squeeze(name))

    def _names_in(self, row: SheetRow) -> list[str]:
        """Spaces and slashes divide an item only if every word of it is a type."""
        names = []
        for item in row.read_list("type"):
            words = item.replace("/", " ").split()
            if all(squeeze(word) in self._codes_by_spelling for word in words):
                names += words
            else:
                names.append(item)
        return names
