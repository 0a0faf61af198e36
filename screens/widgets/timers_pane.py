"""The timers pane: what is due, and what will be."""

from datetime import datetime

from console.desk.alerting import LOUD
from console.procedures.prompts import PromptView, Timer
from screens.session.view_models.timers import TimersModel
from screens.widgets.clocks import CountDown, CountUp, clock_span
from screens.widgets.lines import Line, Span, gap, spread, tint
from screens.widgets.pane import Pane, Summary
from screens.widgets.status_words import subject

_CLOCK_WIDTH = 6
_WIDTH_FOR_ENDINGS = 35


class TimersPane(Pane[TimersModel]):
    """Open prompts count up from when they fell due. Running timers count down."""

    MODEL = TimersModel
    LABEL = "Timers"
    NAME = "timers"
    WHEN_EMPTY = "No timer is running."

    def notes(self, model: TimersModel, width: int) -> list[Span]:
        """Return how many prompts are open."""
        return [Span(f"{len(model.prompts)} due", "warn strong")] if model.prompts else []

    def all_lines(self, model: TimersModel, width: int) -> list[Line]:
        """Return every prompt and every timer."""
        return self.summary(model, width, len(model.prompts) + len(model.timers)).lines

    def summary(self, model: TimersModel, width: int, height: int) -> Summary:
        """Return the most urgent prompts, and then the soonest timers."""
        if model.is_hidden:
            return Summary([[Span("Hidden: keep your own time.", "faint")]])
        lines = [self._prompt_line(prompt, width) for prompt in model.prompts[:height]]
        lines += [_timer_line(model, timer, width) for timer in model.timers[: height - len(lines)]]
        return Summary(lines, len(model.prompts) + len(model.timers) - len(lines))

    def _prompt_line(self, prompt: PromptView, width: int) -> Line:
        about = subject(prompt.incident, prompt.units, prompt.title)
        if prompt.held_until is not None and prompt.held_until > self.now:
            held_for = CountDown(prompt.held_until, usual_roles="warn", soon_roles="warn")
            return [clock_span(held_for, _CLOCK_WIDTH), Span(" HELD ", "warn"), *about]
        line = [clock_span(CountUp(prompt.due, prefix="+"), _CLOCK_WIDTH), gap(), *about]
        if prompt.hushed:
            return tint(line, "warn")
        ending = [Span(" DUE ")] if width >= _WIDTH_FOR_ENDINGS else []
        roles = "alarm-bar" if prompt.urgency in LOUD else "warn-bar"
        return tint(spread(line, ending, width), roles)


def _timer_line(model: TimersModel, timer: Timer, width: int) -> Line:
    line = [clock_span(CountDown(timer.due), _CLOCK_WIDTH), gap()]
    line += subject(timer.incident, timer.units, timer.title)
    if width < _WIDTH_FOR_ENDINGS:
        return line
    due_at = datetime.fromtimestamp(timer.due, model.zone)
    return spread(line, [Span(f" {due_at:%H:%M}", "faint")], width)
