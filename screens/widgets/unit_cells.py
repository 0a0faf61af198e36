"""How one unit looks in the units pane, and how many fit across it."""

from collections.abc import Sequence
from math import ceil

from console.model.shift_events import LocationKind
from console.model.statuses import UnitStatus
from screens.session.view_models.units import UnitRow
from screens.widgets.clocks import CountUp, clock_span
from screens.widgets.lines import Line, Span, cells, column, fit, joined
from screens.widgets.status_words import AT_PATIENT, UNIT_WORDS, UnitWords

_WIDEST_ID = 10
_BESIDE_ID = 18  # the status, the incident and the clock
_BESIDE_ID_FOR_LONG_WORDS = 22
_LONG_WORD_WIDTH = 11
_SHORT_WORD_WIDTH = 7
_CLOCK_WIDTH = 5
_COLUMN_GAP = 2
_LOCATION_WORDS = {LocationKind.RETURNING: "returning", LocationKind.IN_QUARTERS: "in quarters"}


def words_for(unit: UnitRow) -> UnitWords:
    """Return the words and the colour of what a unit is doing."""
    if unit.is_at_patient:
        return AT_PATIENT
    return UNIT_WORDS[unit.state.status]


def remark_on(unit: UnitRow) -> str:
    """Return what matters more than a unit's time in its status, if anything does."""
    if unit.eta:
        return f"ETA {unit.eta}"
    if unit.state.status == UnitStatus.OUT_OF_SERVICE:
        return ""  # its reason matters more still
    if unit.location == LocationKind.AT:
        return f"at {unit.place}"
    return _LOCATION_WORDS.get(unit.location, "")


class CellLayout:
    """The columns that fit in a width."""

    def __init__(self, units: Sequence[UnitRow], width: int) -> None:
        self._id_width = min(_WIDEST_ID, max((cells(unit.name) for unit in units), default=0))
        self.columns = max(1, (width + _COLUMN_GAP) // (self._id_width + _BESIDE_ID + _COLUMN_GAP))
        self._cell_width = (width + _COLUMN_GAP) // self.columns - _COLUMN_GAP

    def rows_for(self, units: Sequence[UnitRow]) -> int:
        """Return how many lines these units take."""
        return ceil(len(units) / self.columns)

    def lines(self, units: Sequence[UnitRow]) -> list[Line]:
        """Return these units in order, down one column and then down the next."""
        rows = self.rows_for(units)
        grid = [self._cell(unit) for unit in units]
        return [joined(grid[row::rows]) for row in range(rows)]

    def _cell(self, unit: UnitRow) -> Line:
        state = unit.state
        words = words_for(unit)
        has_room = self._cell_width - self._id_width >= _BESIDE_ID_FOR_LONG_WORDS
        word = words.long if has_room else words.short
        is_idle = state.status in (UnitStatus.AVAILABLE, UnitStatus.NO_CREW)
        label = column(unit.name, self._id_width + 1, "" if is_idle else "bright strong")
        room = self._cell_width - self._id_width - 1
        if remark := remark_on(unit):
            call = f" #{state.incident}" if state.incident else ""
            return [label, *fit([Span(words.short, words.roles), Span(f"{call} {remark}")], room)]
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
