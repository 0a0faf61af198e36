"""The incident board: pending calls first."""

from collections import Counter
from collections.abc import Sequence

from console.model.statuses import IncidentStatus
from screens.session.view_models.incidents import IncidentRow, IncidentsModel
from screens.widgets.clocks import CountUp, clock_span
from screens.widgets.lines import Line, Span, column, fit, gap, some_of, tint, width_of
from screens.widgets.pane import Pane, Summary
from screens.widgets.status_words import INCIDENT_WORDS, UNIT_WORDS, flags

_WIDTH_FOR_UNITS = 60
_WIDTH_FOR_TALKGROUP = 84
_WORD_WIDTH = 7  # of a status, a type's code and a talkgroup
_CLOCK_WIDTH = 6
_NARROWEST_ADDRESS = 19
_WIDEST_ADDRESS = 30
_COUNTED = (IncidentStatus.PENDING, IncidentStatus.ACTIVE, IncidentStatus.STACKED)


class IncidentBoard(Pane[IncidentsModel]):
    """One row for each open incident. It has the class `-crowded` when there are many."""

    MODEL = IncidentsModel
    LABEL = "Incidents"
    NAME = "incidents"
    WHEN_EMPTY = "No open calls."

    def __init__(self) -> None:
        super().__init__()
        self._first_row = 0

    def classes_for(self, model: IncidentsModel) -> dict[str, bool]:
        """Return whether the incidents would fill more than half the screen."""
        return {"-crowded": len(model.rows) > self.app.size.height // 2}

    def notes(self, model: IncidentsModel, width: int) -> list[Span]:
        """Return how many calls are pending, and where there is room, active and stacked."""
        counts = Counter(row.status for row in model.rows)
        statuses = _COUNTED if width > _WIDTH_FOR_UNITS else _COUNTED[:1]
        return [
            Span(f"{counts[status]} {status}", INCIDENT_WORDS[status].roles)
            for status in statuses
            if counts[status]
        ]

    def all_lines(self, model: IncidentsModel, width: int) -> list[Line]:
        """Return every incident's row."""
        return _lines(model, model.rows, width)

    def summary(self, model: IncidentsModel, width: int, height: int) -> Summary:
        """Return rows round the selection, with emergencies and working fires always among them."""
        rows = model.rows
        selected = [place for place, row in enumerate(rows) if row.number == model.selected]
        self._first_row = min(self._first_row, max(0, len(rows) - height))
        for place in selected:
            self._first_row = min(max(self._first_row, place - height + 1), place)
        pinned = _most_urgent(rows)[: (height + 1) // 2]
        wanted = dict.fromkeys([*selected, *pinned, *range(self._first_row, len(rows))])
        shown = [rows[place] for place in sorted(list(wanted)[:height])]
        return Summary(_lines(model, shown, width), len(rows) - len(shown))


def _most_urgent(rows: Sequence[IncidentRow]) -> list[int]:
    """Return the places of the emergencies, the first pending call, and the working fires."""
    places = [place for place, row in enumerate(rows) if row.emergencies]
    if rows and rows[0].status == IncidentStatus.PENDING:
        places.append(0)
    places += [place for place, row in enumerate(rows) if row.is_working_fire]
    return list(dict.fromkeys(places))


def _lines(model: IncidentsModel, rows: Sequence[IncidentRow], width: int) -> list[Line]:
    label_width = max((len(row.label) for row in rows), default=0)
    return [_line(model, row, width, label_width) for row in rows]


def _line(model: IncidentsModel, row: IncidentRow, width: int, label_width: int) -> Line:
    is_selected = row.number == model.selected
    marks = flags(row, has_unread=row.number in model.with_unread)
    status = INCIDENT_WORDS[row.status]
    clock_roles = status.roles if row.status == IncidentStatus.PENDING else "faint"
    if width < _WIDTH_FOR_UNITS and marks and row.status == IncidentStatus.ACTIVE:
        status = Span(marks[0].text.strip().removeprefix("UNDER "), marks[0].roles)
    line = [
        Span("▶" if is_selected else " ", "accent"),
        column(row.label, label_width + 1, "bright strong"),
        column(status.text, _WORD_WIDTH, status.roles),
        clock_span(CountUp(row.received), _CLOCK_WIDTH, clock_roles),
        gap(),
        column(row.type_code, _WORD_WIDTH, "patient" if row.is_ems else "accent"),
        gap(),
    ]
    if width < _WIDTH_FOR_UNITS:
        line.append(Span(row.location))
    else:
        line += _address_and_units(row, marks, width, width - width_of(line))
    return tint(fit(line, width), "chosen") if is_selected else line


def _address_and_units(row: IncidentRow, marks: list[Span], width: int, room: int) -> Line:
    address_width = min(_WIDEST_ADDRESS, max(_NARROWEST_ADDRESS, room * 2 // 5))
    line = [column(row.location, address_width), gap()]
    if width >= _WIDTH_FOR_TALKGROUP:
        line.append(column(row.talkgroup, _WORD_WIDTH, "moving"))
    units = [Span(unit, UNIT_WORDS[status].roles) for unit, status in row.units]
    items = [[span] for span in marks + units]
    return line + some_of(items, room - width_of(line), separator=" ", word="")
