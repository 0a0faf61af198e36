"""Puts a whole picture together: streets, marks, hydrants, names and the scale."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from console.geo.drawing.canvas import DOTS_ACROSS, Canvas, Cell, Ink, Run, across_from
from console.geo.drawing.labels import one_cell_each, write_names
from console.geo.drawing.streets import DrawnStreet, draw_streets
from console.geo.drawing.view import MapView, Projection
from console.geo.features import Layer
from console.geo.points import Point
from console.geo.stored.reader import StoredMap

HYDRANT = "•"
_HYDRANTS_BELOW_METERS_A_DOT = 22
_MOST_HYDRANTS = 40
_CELLS_FOR_A_LABEL = 30
_PICTURES_KEPT = 4
_METERS_IN_A_FOOT = 0.3048
_FEET_IN_A_MILE = 5280
_SCALE_FEET = (50, 100, 200, 500, 1000, 2000, *(n * _FEET_IN_A_MILE for n in (1, 2, 5, 10, 20, 50)))
_LONGEST_SCALE_CELLS = 14


class Mark(NamedTuple):
    """Something to show at a point: a symbol of one cell, with a few words beside it."""

    point: Point
    symbol: str
    label: str
    ink: Ink
    is_owed: bool = False  # a call that is waiting, or has an emergency


class Picture(NamedTuple):
    """A map as rows of text, and the marks that it could not show."""

    rows: list[list[Run]]
    out_of_view: list[Mark]


def draw_map(
    ground: StoredMap, view: MapView, marks: Sequence[Mark], width: int, height: int
) -> Picture:
    """Return a picture of this size. Where marks are crowded, the first have the best places."""
    projection = Projection(view, width, height)
    street_layer, streets = _street_layer(ground, view, width, height)
    canvas = street_layer.with_same_dots()
    marks = _uncrowded(marks, projection, width * height)
    unseen = [mark for mark in marks if not _place_mark(canvas, projection.cell(mark.point), mark)]
    _write_scale(canvas, projection)
    write_names(canvas, streets)
    if projection.meters_a_dot < _HYDRANTS_BELOW_METERS_A_DOT:
        for hydrant in ground.nearest_markers(
            Layer.HYDRANTS, view.middle, view.span_m, _MOST_HYDRANTS
        ):
            cell = projection.cell(hydrant.point)
            if canvas.has_room([cell]):
                canvas.write([cell], HYDRANT, Ink.HYDRANT)
    return Picture(canvas.rows(), unseen)


@lru_cache(_PICTURES_KEPT)
def _street_layer(
    ground: StoredMap, view: MapView, width: int, height: int
) -> tuple[Canvas, list[DrawnStreet]]:
    """Return the streets alone, which stay as they are while the marks on them move."""
    canvas = Canvas(width, height)
    return canvas, draw_streets(canvas, ground, Projection(view, width, height))


def _uncrowded(marks: Sequence[Mark], projection: Projection, cells: int) -> Sequence[Mark]:
    """Return the marks, without the labels of staffed stations if those would bury the streets."""
    in_view = sum(projection.bounds.holds(mark.point) for mark in marks)
    if in_view * _CELLS_FOR_A_LABEL <= cells:
        return marks
    return [mark._replace(label="") if mark.ink is Ink.STATION else mark for mark in marks]


def _place_mark(canvas: Canvas, cell: Cell, mark: Mark) -> bool:
    """Write a mark with its symbol on its cell, or else just by it. Return whether it fitted."""
    if not canvas.holds(cell):
        return False
    label = one_cell_each(mark.label)
    column, row = cell
    for step in (0, 1, -1):
        rightward = (column, mark.symbol + label)
        leftward = (column - len(label), label + mark.symbol)
        for first, text in (rightward, leftward):
            cells = across_from((first, row + step), len(text))
            ends = [(first - 1, row + step), (first + len(text), row + step)]
            if canvas.has_room(cells) and canvas.is_unwritten(ends):
                canvas.write(cells, text, mark.ink)
                return True
    return False


def _write_scale(canvas: Canvas, projection: Projection) -> None:
    feet_a_cell = projection.meters_a_dot * DOTS_ACROSS / _METERS_IN_A_FOOT
    fitting = [feet for feet in _SCALE_FEET if feet / feet_a_cell <= _LONGEST_SCALE_CELLS]
    feet = max(fitting, default=_SCALE_FEET[0])
    length = f"{feet} ft" if feet < _FEET_IN_A_MILE else f"{feet // _FEET_IN_A_MILE} mi"
    text = f"├{'─' * (round(feet / feet_a_cell) - 1)}┤ {length} "
    cells = across_from((0, canvas.height - 1), len(text))
    if canvas.has_room(cells):
        canvas.write(cells, text, Ink.STREET_NAME)
