"""Writes the streets' names along them, wherever no mark or other name is in the way."""

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from console.geo.drawing.canvas import Canvas, Cell, Ink, across_from
from console.geo.drawing.streets import DrawnStreet
from console.model.street import HIGHWAY
from console.text import clean

_CELLS_FOR_A_NAME = 90  # of the picture, so that names never bury the streets
_FEWEST_CELLS = 4
_MOST_TRIES = 10
# A placing costs one for each dot of another street that it hides, and these besides.
_COST_OF_A_POINTER = 8
_COST_OF_A_TURN = 0.4  # for each place that is nearer to the middle
_SHORT_WORDS = {
    "avenue": "Av",
    "ave": "Av",
    "boulevard": "Blvd",
    "court": "Ct",
    "drive": "Dr",
    "highway": "Hwy",
    "lane": "Ln",
    "parkway": "Pkwy",
    "place": "Pl",
    "road": "Rd",
    "street": "St",
    "terrace": "Ter",
}
_DIRECTIONS = ("north", "south", "east", "west")
_WORDS_WITH_A_DIRECTION = 3  # in `North Street` it is the name itself


class _Placing(NamedTuple):
    cells: list[Cell]
    text: str
    handicap: float


def write_names(canvas: Canvas, streets: list[DrawnStreet]) -> None:
    """Name the streets through the middle of the picture, and then the others in their order."""
    middle = (canvas.width // 2, canvas.height // 2)
    near_middle = _around([middle], columns=3)
    in_turn = sorted(streets, key=lambda street: street.cells.isdisjoint(near_middle))
    names_left = canvas.width * canvas.height // _CELLS_FOR_A_NAME
    long_enough = [street for street in in_turn if len(street.cells) >= _FEWEST_CELLS]
    for street in long_enough[: 2 * names_left]:
        if names_left:
            names_left -= _write_name(canvas, street)


def short_name(name: str) -> str:
    """Return a street's name as a map prints it, such as `N King St`."""
    is_shouted = name.isupper() and not HIGHWAY.fullmatch(name)  # `CTH KK` is no word
    words = [word.capitalize() if is_shouted else word for word in name.split()]
    if len(words) > 1:
        words[-1] = _SHORT_WORDS.get(words[-1].casefold(), words[-1])
    if len(words) >= _WORDS_WITH_A_DIRECTION and words[0].casefold() in _DIRECTIONS:
        words[0] = words[0][0]
    return one_cell_each(" ".join(words).removeprefix("0"))


def one_cell_each(text: str) -> str:
    """Return the text with a `?` for any letter that does not take exactly one cell."""
    letters = unicodedata.normalize("NFC", clean(text))
    return "".join(letter if _is_one_cell(letter) else "?" for letter in letters)


def _is_one_cell(letter: str) -> bool:
    is_wide = unicodedata.east_asian_width(letter) in "WF"
    return not is_wide and unicodedata.category(letter)[0] not in "MC"


def _write_name(canvas: Canvas, street: DrawnStreet) -> bool:
    """Write a name on its street where that runs across, or else beside it with a pointer."""
    name = short_name(street.name)
    cells = _places_to_try(canvas, street)
    placings = [*_on_the_street(street, name, cells), *_beside_the_street(street, name, cells)]

    def cost(placing: _Placing) -> float:
        hidden = [cell for cell in placing.cells if cell not in street.cells]
        return placing.handicap + sum(map(canvas.dots_in, hidden))

    on_canvas = [placing for placing in placings if canvas.has_room(placing.cells)]
    for placing in sorted(on_canvas, key=cost):
        if canvas.is_unwritten(_around(placing.cells, columns=1)):
            canvas.write(placing.cells, placing.text, Ink.STREET_NAME)
            return True
    return False


def _on_the_street(street: DrawnStreet, name: str, cells: list[Cell]) -> Iterator[_Placing]:
    for turn, (column, row) in enumerate(cells):
        covered = across_from((column - len(name) // 2, row), len(name))
        ends = (covered[0][0], covered[-1][0])
        runs_through = all(
            any((end, row + step) in street.cells for step in (-1, 0, 1)) for end in ends
        )
        if runs_through and len(street.cells.intersection(covered)) >= len(name) / 2:
            yield _Placing(covered, name, turn * _COST_OF_A_TURN)


def _beside_the_street(street: DrawnStreet, name: str, cells: list[Cell]) -> Iterator[_Placing]:
    for turn, (column, row) in enumerate(cells):
        rightward = (column + 1, f"◂{name}")
        leftward = (column - len(name) - 1, f"{name}▸")
        for first, text in (rightward, leftward):
            covered = across_from((first, row), len(text))
            if street.cells.isdisjoint(covered):
                yield _Placing(covered, text, _COST_OF_A_POINTER + turn * _COST_OF_A_TURN)


def _places_to_try(canvas: Canvas, street: DrawnStreet) -> list[Cell]:
    """Return cells spread along a street, from the middle of the picture outward."""

    def from_middle(cell: Cell) -> tuple[float, Cell]:
        return abs(cell[0] - canvas.width / 2) + 2 * abs(cell[1] - canvas.height / 2), cell

    cells = sorted(street.cells - street.crossings, key=from_middle)
    spread = cells[:: len(cells) // _MOST_TRIES + 1]
    return [cell for cell in spread if canvas.is_unwritten(_around([cell], columns=1))]


def _around(cells: list[Cell], *, columns: int) -> list[Cell]:
    """Return the cells of part of a row, with the rows beside it and some columns at each end."""
    first, row = cells[0]
    length = len(cells) + 2 * columns
    return [
        cell for step in (-1, 0, 1) for cell in across_from((first - columns, row + step), length)
    ]
