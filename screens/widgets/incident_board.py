"""The incident list: the worst calls that fit, and a count of the rest."""

from collections import Counter
from collections.abc import Sequence

from console.model.priority import HIGHEST_PRIORITY
from console.procedures.triage import TriageGroup
from screens.session.view_models.incidents import IncidentRow, IncidentsModel
from screens.widgets.incident_line import incident_lines
from screens.widgets.lines import Line, Span
from screens.widgets.pane import Pane, Summary

_ROWS_AROUND_THE_PANES = 14  # the bars and frames; the list's usual share is half of the rest
_SHARE_BESIDE_A_MAP = 0.22  # of the screen's height, as in the stylesheet
_FRAME_ROWS = 2
_FEW_CALLS = 3
_MOST_HIDDEN_NAMED = 2
_FEWEST_ROWS_TO_BROWSE = 6
_COUNTED_GROUPS = {
    TriageGroup.SCHEDULED: Span("scheduled", "faint"),
    TriageGroup.STACKED: Span("stacked", "patient"),
    TriageGroup.WORKING: Span("active", "faint"),
    TriageGroup.OWED: Span("waiting", "warn strong"),
}


class IncidentBoard(Pane[IncidentsModel]):
    """One row for each open incident. No row is left out for a lesser one, even if selected."""

    MODEL = IncidentsModel
    LABEL = "Incidents"
    NAME = "incidents"
    WHEN_EMPTY = "No open calls."
    PINS_FIRST_LINES = True

    def screen_classes_for(self, model: IncidentsModel) -> dict[str, bool]:
        """Return whether the list needs less than its usual share of the screen, more, or all."""
        usual_rows = (self.app.size.height - _ROWS_AROUND_THE_PANES) // 2
        rows_beside_a_map = int(self.app.size.height * _SHARE_BESIDE_A_MAP) - _FRAME_ROWS
        return {
            "-few-calls": len(model.rows) <= _FEW_CALLS,
            "-crowded": len(model.rows) > max(usual_rows, _FEW_CALLS),
            "-room-for-map": len(model.rows) <= rows_beside_a_map,
            "-queue": model.is_queue,
        }

    def heading(self, model: IncidentsModel) -> Span:
        """Return the title, which says if this is the queue."""
        return Span("Queue, worst first" if model.is_queue else self.LABEL, "heading")

    def notes(self, model: IncidentsModel, width: int) -> list[Span]:
        """Return how many calls are in each band."""
        counts = Counter(row.group for row in model.rows)
        counts[TriageGroup.WORKING] += counts[TriageGroup.EMERGENCY]
        return [
            Span(f"{counts[group]} {word.text}", word.roles)
            for group, word in _COUNTED_GROUPS.items()
            if counts[group]
        ]

    def all_lines(self, model: IncidentsModel, width: int) -> list[Line]:
        """Return every incident's row."""
        return incident_lines(model, model.rows, width)

    def summary(self, model: IncidentsModel, width: int, height: int) -> Summary:
        """Return the worst rows, or in the queue, those that the operator has gone down to."""
        numbers = [row.number for row in model.rows]
        is_below = model.selected in numbers[height:]
        if is_below and model.follows_selection and height >= _FEWEST_ROWS_TO_BROWSE:
            return _down_to_selection(model, width, height)
        shown = sorted(model.rows[:height], key=lambda row: model.order_on_screen.index(row.number))
        hidden = model.rows[height:]
        return Summary(incident_lines(model, shown, width), len(hidden), _named(model, hidden))

    def more_note(self, model: IncidentsModel, hidden: int) -> Span:
        """Return the count of hidden calls, with the key that shows them."""
        key = "" if model.is_queue else f" {model.queue_key}"
        return Span(f"+{hidden} more{key}", "warn strong")


def _named(model: IncidentsModel, hidden: Sequence[IncidentRow]) -> tuple[Span, ...]:
    """Return the hidden calls to name in the frame: grave ones in hand, and the selected one."""
    names = []
    for row in hidden:
        if row.is_working_fire:
            names.append(Span(f"{row.label} WORKING", "bad strong"))
        elif row.priority == HIGHEST_PRIORITY:
            names.append(Span(f"{row.label} {row.type_code}", "bad strong"))
    selected = [Span(f"▶{row.label}", "accent") for row in hidden if row.number == model.selected]
    return (*selected, *names[:_MOST_HIDDEN_NAMED])


def _down_to_selection(model: IncidentsModel, width: int, height: int) -> Summary:
    """Return the worst rows, a rule that counts those passed over, and rows to the selection."""
    end = [row.number for row in model.rows].index(model.selected or 0) + 1
    kept = height // 2
    start = end - (height - kept - 1)
    lines = incident_lines(model, model.rows[:kept] + model.rows[start:end], width)
    lines.insert(kept, [Span(f"── {start - kept} passed over ".ljust(width, "─"), "faint")])
    return Summary(lines, len(model.rows) - (height - 1))
