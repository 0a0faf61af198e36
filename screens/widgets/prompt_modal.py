"""A prompt as a modal: one step at a time, with the words to say."""

from enum import IntEnum, auto
from math import ceil
from typing import NamedTuple

from textual.geometry import Region
from textual.strip import Strip

from console.desk.alerting import LOUD
from console.procedures.prompts import PromptView, StepView
from screens.session.prompt_queue import Question
from screens.session.snapshot import ModelFault
from screens.session.view_models.boxes import PromptModel
from screens.widgets.clocks import span_of_time
from screens.widgets.floating_box import FloatingBox
from screens.widgets.letters import large
from screens.widgets.lines import Line, Span, flow, gap, grid, joined, wrap
from screens.widgets.model_widget import Drawing
from screens.widgets.paint_record import PaintRecord

_INDENT = 4
_WIDTH_FOR_LOCATION = 72
_HEIGHT_FOR_LARGE_LETTERS = 18
_LONGEST_COUNTDOWN_BAR = 20
_MOST_OPTIONS_IN_A_ROW = 2
_MAYDAY = "MAYDAY"


class _Need(IntEnum):
    """How much a line is needed. On a small screen, the least needed give way first."""

    DECORATION = auto()
    SPACE = auto()
    PAST_ANSWER = auto()
    CONTINUATION = auto()
    SOURCE = auto()
    CONTEXT = auto()
    ESSENTIAL = auto()


class _Row(NamedTuple):
    need: _Need
    line: Line


_SPACE = _Row(_Need.SPACE, [])


class PromptModal(FloatingBox[PromptModel]):
    """The open prompt. It has the class `-loud` for an emergency or a danger."""

    MODEL = PromptModel
    LABEL = "The prompt"
    SHOWS_TIME = True

    def __init__(self) -> None:
        super().__init__()
        self.paint_record = PaintRecord[Question]()

    def show(self, model: PromptModel | ModelFault | None, now: float) -> None:
        """Take the prompt. A new question cannot be answered until it has been painted."""
        super().show(model, now)
        if self.paint_record.expect(model.question if isinstance(model, PromptModel) else None):
            self.refresh()

    def render_lines(self, crop: Region) -> list[Strip]:
        """Return the rows to paint, and note that the operator can now see the question."""
        strips = super().render_lines(crop)
        if not self.has_failed:
            self.paint_record.painted()
        return strips

    def classes_for(self, model: PromptModel) -> dict[str, bool]:
        """Return whether the prompt is a loud one."""
        return {"-loud": model.prompt.urgency in LOUD}

    def draw(self, model: PromptModel, width: int, height: int) -> Drawing:
        """Return the step, leaving out what is least needed until it fits."""
        prompt = model.prompt
        is_loud = prompt.urgency in LOUD
        key_for = model.keys.key_for
        keys = [(key_for("back"), "park")]
        if not is_loud:
            keys.append((key_for("snooze"), "snooze"))
        if model.others:
            keys.append((key_for("prompts"), f"next ({model.others} more)"))
        title = prompt.title
        if model.incident_label:
            title += f" · {model.incident_label}"
        if model.location and width >= _WIDTH_FOR_LOCATION:
            title += f" {model.location}"
        return self.boxed(
            _fitted_body(prompt, self.now, width, height),
            title=title,
            note=f"{_progress(prompt)}+{span_of_time(self.now - prompt.due)}",
            keys=keys,
            bar_roles="alarm-bar" if is_loud else "warn-bar",
        )


def _fitted_body(prompt: PromptView, now: float, width: int, height: int) -> list[Line]:
    rows = _body(prompt, now, width, is_roomy=True)
    if sum(row.need > _Need.SPACE for row in rows) > height:
        rows = _body(prompt, now, width, is_roomy=False)
    letters = [_Row(_Need.DECORATION, [Span(text, "bad")]) for text in (*large(_MAYDAY), "")]
    has_room = height >= max(_HEIGHT_FOR_LARGE_LETTERS, len(rows) + len(letters))
    if prompt.title == _MAYDAY and has_room:
        rows[1:1] = letters
    while len(rows) > height:
        last_of_least = min(reversed(range(len(rows))), key=lambda place: rows[place].need)
        del rows[last_of_least]
    return [row.line for row in rows]


def _rows(lines: list[Line], first: _Need, rest: _Need) -> list[_Row]:
    return [_Row(rest if place else first, line) for place, line in enumerate(lines)]


def _essential(lines: list[Line]) -> list[_Row]:
    return [_Row(_Need.ESSENTIAL, line) for line in lines]


def _body(prompt: PromptView, now: float, width: int, *, is_roomy: bool) -> list[_Row]:
    step = prompt.current
    rows = [_Row(_Need.DECORATION, [])]
    rows += _rows(wrap([Span(prompt.text)], width), _Need.CONTEXT, _Need.SOURCE)
    for remark in prompt.remarks:
        lines = wrap([Span("• ", "warn"), Span(remark)], width, indent=2)
        rows += _rows(lines, _Need.SOURCE, _Need.CONTINUATION)
    rows += _essential(_open_microphone(prompt, now))
    rows += [_Row(_Need.PAST_ANSWER, joined(row)) for row in flow(_past_answers(prompt), width)]
    rows.append(_SPACE)
    if step:
        rows += _essential(wrap([Span(step.ask, "bright strong")], width))
    if step and step.say:
        words = [Span("Say ", "faint"), Span(f"“{step.say}”", "say")]
        rows += _essential(wrap(words, width, indent=_INDENT))
    if options := _options(step, width, is_roomy=is_roomy):
        rows += [_SPACE, *_essential(options)]
    source = wrap([Span(f"Source: {prompt.source}", "faint")], width)
    return [*rows, _SPACE, *_rows(source, _Need.SOURCE, _Need.CONTINUATION)]


def _open_microphone(prompt: PromptView, now: float) -> list[Line]:
    left_s = ceil((prompt.countdown_until or now) - now)
    if left_s <= 0:
        return []
    words = Span(f" OPEN MIC: listen, and do not transmit, for {left_s} s ", "alarm-bar")
    return [[words, gap(), Span("█" * min(_LONGEST_COUNTDOWN_BAR, left_s), "bad")]]


def _past_answers(prompt: PromptView) -> list[Line]:
    return [
        [Span("✓ ", "good"), Span(f"{step.key}: ", "faint"), Span(step.answer or "skipped")]
        for step in prompt.steps
        if step.answer is not None and step is not prompt.current
    ]


def _numbered(number: int, words: Line) -> Line:
    return [Span(f" {number} ", "chosen key"), gap(), *words]


def _contacts(step: StepView) -> list[Line]:
    lines = []
    for number, contact in enumerate(step.contacts, 1):
        phone = Span(contact.phone or "(no number on file)", "bright strong")
        words = [Span(f"{contact.name} "), phone]
        if step.takes == "contacts":
            lines.append(_numbered(number, words))
        else:
            lines.append([Span("Phone ", "faint"), *words])
    return lines


def _options(step: StepView | None, width: int, *, is_roomy: bool) -> list[Line]:
    labels = [label for _, label in step.options] if step else ["Seen"]
    options = [_numbered(number, [Span(label)]) for number, label in enumerate(labels, 1)]
    contacts = _contacts(step) if step else []
    if not is_roomy:
        rows = flow(options, width) + flow(contacts, width)
        return [line for row in rows for line in wrap(joined(row), width, indent=_INDENT)]
    if len(options) <= _MOST_OPTIONS_IN_A_ROW:
        return grid(options, width) + grid(contacts, width)
    one_a_line = [line for option in options for line in wrap(option, width, indent=_INDENT)]
    return one_a_line + grid(contacts, width)


def _progress(prompt: PromptView) -> str:
    keys = [step.key for step in prompt.steps]
    if len(keys) <= 1 or prompt.current is None or prompt.current.key not in keys:
        return ""
    reached = keys.index(prompt.current.key) + 1
    dots = "●" * reached + "○" * (len(keys) - reached)
    return f"Step {reached} of {len(keys)} {dots}  "
