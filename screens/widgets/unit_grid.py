"""The units pane, by service. Every service has a share of the rows, however few there are."""

from collections.abc import Sequence

from console.model.shift_events import LocationKind
from console.model.statuses import UnitStatus
from screens.session.view_models.units import ServiceUnits, UnitRow, UnitsModel
from screens.widgets.lines import Line, Span, column, flow, gap, joined, width_of
from screens.widgets.pane import Pane, Summary
from screens.widgets.unit_cells import CellLayout, remark_on, words_for

_FEWEST_ROWS_FOR_CELLS = 3  # to a service: its heading, a row of cells and a row of free units
_FREE_LABEL = "AVAIL "
_SHORTEST_NAME = 3  # cells, with its space


class UnitGrid(Pane[UnitsModel]):
    """Every unit in its own place if all fit. Otherwise the busy ones, then the free by name."""

    MODEL = UnitsModel
    LABEL = "Units"
    NAME = "units"

    def all_lines(self, model: UnitsModel, width: int) -> list[Line]:
        """Return every unit, under its service."""
        layout = _layout(model, width)
        lines: list[Line] = []
        for service in model.services:
            lines += [_service_heading(service, width), *layout.lines(service.units)]
        return lines

    def summary(self, model: UnitsModel, width: int, height: int) -> Summary:
        """Return the units of each service that most need watching, and free ones after them."""
        layout = _layout(model, width)
        if sum(1 + layout.rows_for(service.units) for service in model.services) <= height:
            return Summary(self.all_lines(model, width))
        has_room_for_cells = height >= _FEWEST_ROWS_FOR_CELLS * len(model.services)
        wanted = [_rows_wanted(service, layout, width) for service in model.services]
        lines: list[Line] = []
        hidden = 0
        for service, rows in zip(model.services, _shares(wanted, height), strict=True):
            if has_room_for_cells:
                part = _in_cells(model, service, layout, width, rows)
            else:
                part = _in_brief(model, service, width, rows)
            lines += part.lines
            hidden += part.hidden
        return Summary(lines, hidden)


def _layout(model: UnitsModel, width: int) -> CellLayout:
    return CellLayout([unit for service in model.services for unit in service.units], width)


def _service_heading(service: ServiceUnits, width: int) -> Line:
    name = Span(service.name, "strong")
    count = Span(f"{len(service.available)} of {len(service.units)} available", "faint")
    rule = "─" * (width - width_of([name, count, gap(2)]))
    return [name, gap(), Span(rule, "edge"), gap(), count]


def _shares(wanted: Sequence[int], height: int) -> list[int]:
    """Deal out the rows in turn, until each service has what it wants or none is left."""
    turns = sorted((row, place) for place, rows in enumerate(wanted) for row in range(rows))
    dealt = [place for _, place in turns[:height]]
    return [dealt.count(place) for place in range(len(wanted))]


def _rows_wanted(service: ServiceUnits, layout: CellLayout, width: int) -> int:
    free_rows = _free_rows(service.available, width, len(service.units))
    return 1 + layout.rows_for(_busy(service)) + len(free_rows)


def _in_cells(
    model: UnitsModel, service: ServiceUnits, layout: CellLayout, width: int, height: int
) -> Summary:
    """Return a heading, a cell for each busy unit that fits, and the names of free ones."""
    busy = _busy(service)
    kept_for_names = 1 if service.available else 0
    places = layout.columns * max(0, height - 1 - kept_for_names)
    by_claim = sorted(busy, key=lambda unit: _claim(unit, model.selected_incident))
    chosen = {unit.name for unit in by_claim[:places]}
    free = [unit for unit in service.available if unit.name not in chosen]
    lines = [_service_heading(service, width)]
    lines += layout.lines([unit for unit in busy if unit.name in chosen])
    free_rows = _free_rows(free, width, height - len(lines))
    for place, row in enumerate(free_rows):
        label = gap(len(_FREE_LABEL)) if place else Span(_FREE_LABEL, "faint")
        lines.append([label, *joined(row, " ")])
    return Summary(lines, len(service.units) - len(chosen) - sum(map(len, free_rows)))


def _in_brief(model: UnitsModel, service: ServiceUnits, width: int, height: int) -> Summary:
    """Return a service's units as running text, each with one word for its status."""
    label_width = max(len(each.name) for each in model.services) + 1
    by_claim = sorted(service.units, key=lambda unit: _claim(unit, model.selected_incident))
    items = []
    for unit in by_claim[: height * width // _SHORTEST_NAME]:
        words = words_for(unit)
        item = [Span(f"{unit.name} ", "strong"), Span(words.short, words.roles)]
        if remark := remark_on(unit):
            item.append(Span(f" {remark}"))
        items.append(item)
    rows = flow(items, width - label_width, spacing=1)[:height]
    lines = []
    for place, row in enumerate(rows):
        label = column("" if place else service.name, label_width, "faint")
        lines.append([label, *joined(row, " ")])
    return Summary(lines, len(service.units) - sum(map(len, rows)))


def _busy(service: ServiceUnits) -> list[UnitRow]:
    return [unit for unit in service.units if not _is_plainly_free(unit)]


def _is_plainly_free(unit: UnitRow) -> bool:
    return unit.state.status == UnitStatus.AVAILABLE and not remark_on(unit)


def _free_rows(free: Sequence[UnitRow], width: int, height: int) -> list[list[Line]]:
    """Return rows of the names of free units, with apparatus first."""
    in_order = sorted(free, key=lambda unit: not unit.is_apparatus)
    could_fit = in_order[: max(0, height) * width // _SHORTEST_NAME]
    items = [[Span(unit.name, "good")] for unit in could_fit]
    return flow(items, width - len(_FREE_LABEL), spacing=1)[:height]


def _claim(unit: UnitRow, selected_incident: int | None) -> tuple[bool, ...]:
    """Return a key that sorts first the units that most need a place."""
    state = unit.state
    is_committed = state.incident is not None
    is_idle = state.status in (UnitStatus.AVAILABLE, UnitStatus.NO_CREW)
    reasons = (
        state.status == UnitStatus.DISPATCHED,
        is_committed and state.incident == selected_incident,
        not is_idle and not is_committed,
        is_committed,
        bool(remark_on(unit)) and unit.location != LocationKind.IN_QUARTERS,
        state.status == UnitStatus.AVAILABLE,
    )
    return tuple(not applies for applies in reasons)
