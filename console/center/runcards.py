"""The run cards table: a row for each card, or a row for each unit on a card."""

from dataclasses import dataclass, field

from console.center.due_order import DueColumn, due_columns
from console.center.findings import quoted
from console.center.layouts import heading_words
from console.center.references import Known
from console.center.rows import Row, Table
from console.center.unit_names import UnitFinder
from console.model.roster import IncidentType, RunCard
from console.text import did_you_mean, squeeze

MAX_ALARM = 20
_ANY_TYPE = ("", "any", "all", "default")


@dataclass
class _Card:
    first_row: Row
    places: list[tuple[int, str]] = field(default_factory=list)  # stated place, unit
    unit_a_row: bool = True


def read_cards(
    table: Table, boxes: Known, finder: UnitFinder, kinds: dict[str, IncidentType] | None
) -> tuple[tuple[RunCard, ...], dict[str, list[str]]]:
    """The cards, and each box's transfer list. `kinds` is None if the types are not known."""
    if "units" not in table.columns and "order" in table.columns:
        table.columns["units"] = table.columns.pop("order")  # "Due order" can head either
    columns = due_columns(table, "units", {unit.type for unit in finder.units.values()})
    if table.rows and not columns:
        table.findings.problem(
            table.file, "no column is headed units, or 1st due, 2nd due. Add it."
        )
        return (), {}
    _warn_of_unread_units(table, columns, finder)
    codes = {squeeze(kind.name): code for code, kind in (kinds or {}).items()}
    codes |= {squeeze(code): code for code in kinds or {}}
    cards: dict[tuple[str, str, int], _Card] = {}
    transfers: dict[str, list[str]] = {}
    for row in table.rows:
        box = boxes.refer(row, "box", row.id("box", required=True))
        level, place = _number(row, "alarm", MAX_ALARM) or 1, _number(row, "order", 999)
        due: dict[int, list[str]] = {}
        for column in columns:
            if units := finder.read(row, column.at):
                due.setdefault(column.alarm or level, []).extend(units)
        transfers.setdefault(box, []).extend(finder.read(row, "transfers"))
        if not any(row[column.at] for column in columns) and not row["transfers"]:
            row.warn("box", "this card names no units, and is left out.")
        for code in _codes(row, kinds, codes):
            for alarm, units in due.items():
                card = cards.setdefault((box, code, alarm), _Card(row))
                card.unit_a_row &= len(units) == 1 or bool(place)
                if box and card.first_row.cells != row.cells and not card.unit_a_row:
                    row.problem(
                        "box",
                        f"box {box} already has a card for {code or 'any type'}, alarm {alarm}, on "
                        f"row {card.first_row.number}. Join the rows, or change one.",
                    )
                card.places += [(place, unit) for unit in units]
    return tuple(RunCard(*key, _in_order(card)) for key, card in cards.items()), transfers


def _in_order(card: _Card) -> tuple[str, ...]:
    places = sorted(card.places, key=lambda placed: placed[0] or 1000)
    return tuple(dict.fromkeys(unit for _, unit in places))


def _number(row: Row, column: str, highest: int) -> int:
    """`2`, `2nd` or `Second alarm`; 0 for an empty cell."""
    if not (text := row.id(column)):
        return 0
    words = [word for word in heading_words(text) if word not in ("alarm", "due")]
    digits = words[0] if len(words) == 1 and not text.startswith("-") else ""
    if digits.isdecimal() and 1 <= int(digits) <= highest:
        return int(digits)
    row.problem(column, f"{quoted(text)} should be a number from 1 to {highest}.")
    return 0


def _codes(row: Row, kinds: dict[str, IncidentType] | None, codes: dict[str, str]) -> list[str]:
    whole = squeeze(row["type"])
    if kinds is None or row["type"].upper() in kinds:
        return [row["type"].upper()]
    if whole in codes or whole in _ANY_TYPE:
        return [codes.get(whole, "")]
    found = []
    for item in row.items("type"):
        words = item.replace("/", " ").split()
        for name in words if all(squeeze(word) in codes for word in words) else [item]:
            if code := name.upper() if name.upper() in kinds else codes.get(squeeze(name)):
                found.append(code)
            elif row.intact("type", name):
                hint = did_you_mean(name, kinds)
                row.problem("type", f"{quoted(name)} is not an incident type.{hint}")
    return found


def _warn_of_unread_units(table: Table, columns: list[DueColumn], finder: UnitFinder) -> None:
    for at in sorted(set(table.others()) - {column.at for column in columns}):
        named = (row for row in table.rows if any(map(finder.matches, row.items(at))))
        if row := next(named, None):
            row.warn(at, "names a unit, but is not read. If it is due, head it like '4th due'.")
