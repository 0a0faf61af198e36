"""An overflow position's calls to phone out, which it has in place of the units."""

from screens.session.snapshot import ModelFault
from screens.session.view_models.phone_queue import PhoneQueueModel, PhoneRow
from screens.widgets.clocks import CountUp, clock_span
from screens.widgets.lines import Line, Span, spread
from screens.widgets.pane import Pane

_CLOCK_WIDTH = 6


class PhoneQueuePane(Pane[PhoneQueueModel]):
    """One row for each call. The screen has the class `-overflow` while there is a queue."""

    MODEL = PhoneQueueModel
    LABEL = "To phone out"
    NAME = "phone"
    WHEN_EMPTY = "Nothing to phone out."

    def show(self, model: PhoneQueueModel | ModelFault | None, now: float) -> None:
        """Take the queue, and have the units make way for it or come back."""
        super().show(model, now)
        self.screen.set_class(isinstance(model, PhoneQueueModel), "-overflow")

    def notes(self, model: PhoneQueueModel, width: int) -> list[Span]:
        """Return how many calls the other positions have to phone."""
        return [Span(f"{model.elsewhere} elsewhere", "faint")] if model.elsewhere else []

    def all_lines(self, model: PhoneQueueModel, width: int) -> list[Line]:
        """Return each call, with its station, the number to ring and how long it has waited."""
        return [_line(row, width) for row in model.rows]


def _line(row: PhoneRow, width: int) -> Line:
    station = f"Sta {row.station} " if row.station else ""
    call = [Span(f"{row.label} ", "bright strong"), Span(station, "accent"), Span(row.about)]
    waited = clock_span(CountUp(row.waiting_since), _CLOCK_WIDTH, "warn")
    return spread(call, [Span(f" {row.phone}", "bright strong"), waited], width)
