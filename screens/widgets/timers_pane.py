"""The timers pane: what is due, and what will be."""

from datetime import datetime

from console.desk.alerting import LOUD
from console.procedures.prompts import PromptView
from screens.session.alerts import subject_words
from screens.session.view_models.timers import TimerRow, TimersModel
from screens.widgets.clocks import CountDown, CountUp, clock_span
from screens.widgets.lines import Line, Span, gap, spread, tint
from screens.widgets.pane import Pane, Summary

_CLOCK_WIDTH = 9
_WIDTH_FOR_TIME_OF_DAY = 44
_TIME_OF_DAY_WIDTH = 6


class TimersPane(Pane[TimersModel]):
    """Open prompts count up from when they fell due. Running timers count down."""

    MODEL = TimersModel
    LABEL = "Timers"
    NAME = "timers"
    WHEN_EMPTY = "No timer is running."
    PINS_FIRST_LINES = True

    def notes(self, model: TimersModel, width: int) -> list[Span]:
        """Return how many prompts are open."""
        return [Span(f"{len(model.prompts)} due", "warn strong")] if model.prompts else []

    def all_lines(self, model: TimersModel, width: int) -> list[Line]:
        """Return every prompt and every timer."""
        return self.summary(model, width, len(model.prompts) + len(model.timers)).lines

    def summary(self, model: TimersModel, width: int, height: int) -> Summary:
        """Return the most urgent prompts, and then the first timers."""
        if model.is_hidden:
            return Summary([[Span("Hidden: keep your own time.", "faint")]])
        lines = [self._prompt_line(prompt, width) for prompt in model.prompts[:height]]
        lines += [_timer_line(model, timer, width) for timer in model.timers[: height - len(lines)]]
        return Summary(lines, len(model.prompts) + len(model.timers) - len(lines))

    def _prompt_line(self, prompt: PromptView, width: int) -> Line:
        about = [Span(subject_words(prompt.incident, prompt.units, prompt.title))]
        clock = clock_span(CountUp(prompt.due, prefix="+"), _CLOCK_WIDTH)
        word = "DUE"
        roles = "bad strong" if prompt.urgency in LOUD else "warn strong"
        if prompt.held_until is not None and prompt.held_until > self.now:
            held_for = CountDown(prompt.held_until, "held ", usual_roles="", soon_roles="")
            clock = clock_span(held_for, _CLOCK_WIDTH + 1)
            word = ""
            roles = "warn"
        elif prompt.hushed:
            word = ""
            roles = "warn"
        ending = [clock]
        if width >= _WIDTH_FOR_TIME_OF_DAY:
            ending.append(Span(word.rjust(_TIME_OF_DAY_WIDTH)))
        return tint(spread(about, ending, width), roles)


def _timer_line(model: TimersModel, timer: TimerRow, width: int) -> Line:
    ending = [clock_span(CountDown(timer.due, "in "), _CLOCK_WIDTH)]
    if width >= _WIDTH_FOR_TIME_OF_DAY:
        due_at = datetime.fromtimestamp(timer.due, model.zone)
        ending += [gap(), Span(f"{due_at:%H:%M}", "faint")]
    return spread([Span(timer.about)], ending, width)
