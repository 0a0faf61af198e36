"""The unit grid."""

from collections.abc import Sequence
from math import ceil

from console.model.statuses import UnitStatus
from console.procedures.board import UnitState
from screens.session.view_models.units import UnitsModel
from screens.widgets.clocks import CountUp, clock_span
from screens.widgets.lines import Line, Span, cells, column, fit, flow, gap, joined
from screens.widgets.pane import Pane, Summary
from screens.widgets.status_words import UNIT_WORDS

_WIDEST_ID = 10
_BESIDE_ID = 18  # the status, the incident and the clock
_BESIDE_ID_FOR_LONG_WORDS = 22
_LONG_WORD_WIDTH = 11
_SHORT_WORD_WIDTH = 7
_CLOCK_WIDTH = 5
_COLUMN_GAP = 2
_FREE_LABEL = "AVAIL "
_LARGE_GRID = 30  # cells; one this large keeps more rows for the free units
_SHORTEST_NAME = 3  # cells, with its space

Unit = tuple[str, UnitState]


class UnitGrid(Pane[UnitsModel]):
    """Every unit in its own place if all fit. Otherwise the busy ones, then the free by name."""

    MODEL = UnitsModel
    LABEL = "Units"
    NAME = "units"

    def notes(self, model: UnitsModel, width: int) -> list[Span]:
        """Return how many units are available."""
        free = sum(state.status == UnitStatus.AVAILABLE for _, state in model.units)
        return [Span(f"{free} of {len(model.units)} available", "faint")]

    def all_lines(self, model: UnitsModel, width: int) -> list[Line]:
        """Return every unit, in the roster's order across each row."""
        layout = _GridLayout(model.units, width)
        grid = [layout.cell(unit) for unit in model.units]
        starts = range(0, len(grid), layout.columns)
        return [joined(grid[start : start + layout.columns]) for start in starts]

    def summary(self, model: UnitsModel, width: int, height: int) -> Summary:
        """Return the units that most need watching, and as many free ones as then fit."""
        layout = _GridLayout(model.units, width)
        places = layout.columns * height
        if len(model.units) <= places:
            return Summary(layout.down_columns(model.units))
        free = [name for name, state in model.units if state.status == UnitStatus.AVAILABLE]
        busy = [unit for unit in model.units if unit[1].status != UnitStatus.AVAILABLE]
        rows_for_free = 1 if free else 0
        if len(busy) > places > _LARGE_GRID:
            rows_for_free += 2
        busy_places = layout.columns * max(1, height - rows_for_free)
        by_need = sorted(busy, key=lambda unit: _need(unit[1], model.selected_incident))
        wanted = {name for name, _ in by_need[:busy_places]}
        lines = layout.down_columns([unit for unit in busy if unit[0] in wanted])
        free_lines, free_shown = _free_units(free, width, height - len(lines))
        return Summary(lines + free_lines, len(model.units) - len(wanted) - free_shown)


class _GridLayout:
    """The columns that fit in a width, and how one unit looks in them."""

    def __init__(self, units: Sequence[Unit], width: int) -> None:
        self._id_width = min(_WIDEST_ID, max((cells(name) for name, _ in units), default=0))
        self.columns = max(1, (width + _COLUMN_GAP) // (self._id_width + _BESIDE_ID + _COLUMN_GAP))
        self._cell_width = (width + _COLUMN_GAP) // self.columns - _COLUMN_GAP

    def down_columns(self, units: Sequence[Unit]) -> list[Line]:
        rows = ceil(len(units) / self.columns)
        grid = [self.cell(unit) for unit in units]
        return [joined(grid[row::rows]) for row in range(rows)]

    def cell(self, unit: Unit) -> Line:
        name, state = unit
        words = UNIT_WORDS[state.status]
        has_room = self._cell_width - self._id_width >= _BESIDE_ID_FOR_LONG_WORDS
        word = words.long if has_room else words.short
        is_idle = state.status in (UnitStatus.AVAILABLE, UnitStatus.NO_CREW)
        label = column(name, self._id_width + 1, "" if is_idle else "bright strong")
        room = self._cell_width - self._id_width - 1
        if state.since is None:
            return [label, *fit([Span(word, words.roles)], room)]
        if state.incident:
            word_width = _LONG_WORD_WIDTH if has_room else _SHORT_WORD_WIDTH
            about = [column(word, word_width, words.roles), Span(f"#{state.incident}")]
        else:
            about = [Span(f"{word} ", words.roles), Span(state.detail)]
            if cells(f"{word} {state.detail}") >= room - _CLOCK_WIDTH:
                return [label, *fit(about, room)]  # the reason matters more than the time
        clock = clock_span(CountUp(state.since), _CLOCK_WIDTH, "faint")
        return [label, *fit(about, room - _CLOCK_WIDTH), clock]


def _need(state: UnitState, selected_incident: int | None) -> int:
    """Return a busy unit's claim to a place. The lowest comes first."""
    if state.status == UnitStatus.DISPATCHED:
        return 0
    if state.incident is not None:
        return 1 if state.incident == selected_incident else 3
    return 4 if state.status == UnitStatus.NO_CREW else 2


def _free_units(names: list[str], width: int, height: int) -> tuple[list[Line], int]:
    """Return lines that name the free units, and how many they name."""
    could_fit = names[: height * width // _SHORTEST_NAME]
    items = [[Span(name, "good")] for name in could_fit]
    rows = flow(items, width - len(_FREE_LABEL), spacing=1)[:height]
    lines: list[Line] = []
    for row in rows:
        label = gap(len(_FREE_LABEL)) if lines else Span(_FREE_LABEL, "faint")
        lines.append([label, *joined(row, " ")])
    return lines, sum(map(len, rows))
