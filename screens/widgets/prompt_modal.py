"""A prompt as a modal, as small as its step: one question, a list of them, or a Mayday's form."""

from math import ceil

from textual.geometry import Region
from textual.strip import Strip

from console.desk.alerting import LOUD
from console.procedures.profile_enums import AnswerKind
from console.procedures.prompts import PromptView, StepView
from screens.session.actions import key_name
from screens.session.sight import Question
from screens.session.snapshot import ModelFault
from screens.session.view_models.boxes import ListedPrompt, PromptModel
from screens.widgets.clocks import span_of_time
from screens.widgets.emergency_form_rows import form_rows
from screens.widgets.floating_box import FloatingBox
from screens.widgets.letters import large
from screens.widgets.lines import Line, Span, flow, gap, grid, joined, spread, tint, wrap
from screens.widgets.modal_rows import (
    INDENT,
    ModalRow,
    RowNeed,
    count_needed,
    essential,
    fitted,
    keyed,
    pointer,
    rows_of,
    words_to_say,
)
from screens.widgets.model_widget import Drawing
from screens.widgets.paint_record import PaintRecord

_WIDTH_FOR_LOCATION = 72
_HEIGHT_FOR_LARGE_LETTERS = 18
_LONGEST_COUNTDOWN_BAR = 20
_FEWEST_ROWS_LISTED = 2
_MOST_ROWS_LISTED = 8
_MAYDAY = "MAYDAY"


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
        progress = "" if model.form else _progress(prompt)
        return self.boxed(
            fitted(_fitting_rows(model, self.now, width, height), height),
            title=_title(model, width),
            note=f"{progress}+{span_of_time(self.now - prompt.due)}",
            keys=_keys(model),
            bar_roles="alarm-bar" if prompt.urgency in LOUD else "warn-bar",
        )


def _title(model: PromptModel, width: int) -> str:
    title = model.prompt.title
    if model.listed:
        return f"{title} · {len(model.listed)} due"
    if model.incident_label:
        title += f" · {model.incident_label}"
    if model.location and width >= _WIDTH_FOR_LOCATION:
        title += f" {model.location}"
    return title


def _keys(model: PromptModel) -> list[tuple[str, str]]:
    key_for = model.keys.key_for
    keys = [(key_for("back"), "park")]
    if model.listed:
        keys.insert(0, ("↑↓", "choose"))
    if model.form and not model.is_watched:
        keys.insert(0, ("Tab ↑↓", "field"))
    if model.prompt.urgency not in LOUD:
        keys.append((key_for("snooze"), "snooze"))
    if model.others:
        keys.append((key_for("prompts"), f"next ({model.others} more)"))
    return keys


def _fitting_rows(model: PromptModel, now: float, width: int, height: int) -> list[ModalRow]:
    """Return the rows of the roomiest layout that keeps all that matters within the height."""
    rows = _body(model, now, width, is_roomy=not model.is_watched)
    if count_needed(rows, RowNeed.SOURCE) > height:
        rows = _body(model, now, width, is_roomy=False)
    if model.listed:
        return _list_rows(model, now, width, height - count_needed(rows, RowNeed.SOURCE)) + rows
    letters = [ModalRow(RowNeed.DECORATION, [Span(text, "bad")]) for text in large(_MAYDAY)]
    has_room = height >= max(_HEIGHT_FOR_LARGE_LETTERS, len(rows) + len(letters))
    if model.prompt.title == _MAYDAY and has_room and not model.is_watched:
        return letters + rows
    return rows


def _body(model: PromptModel, now: float, width: int, *, is_roomy: bool) -> list[ModalRow]:
    prompt = model.prompt
    rows = essential(_watching(model, width))
    if not (model.form and model.form.scenes):
        rows += rows_of(wrap([Span(prompt.text)], width), RowNeed.CONTEXT, RowNeed.SOURCE)
    for remark in prompt.remarks:
        lines = wrap([Span("• ", "warn"), Span(remark)], width, indent=2)
        rows += rows_of(
            lines, RowNeed.CONTINUATION if model.listed else RowNeed.SOURCE, RowNeed.CONTINUATION
        )
    rows += essential(_open_microphone(prompt, now))
    if model.form:
        rows += form_rows(model.form, width, is_roomy=is_roomy)
    else:
        rows += _step_rows(model, width, is_roomy=is_roomy)
    if model.is_watched:
        return rows
    source = wrap([Span(f"Source: {prompt.source}", "faint")], width)
    return rows + rows_of(source, RowNeed.SOURCE, RowNeed.CONTINUATION)


def _step_rows(model: PromptModel, width: int, *, is_roomy: bool) -> list[ModalRow]:
    step = model.prompt.current
    past = flow(_past_answers(model.prompt), width)
    rows = [ModalRow(RowNeed.PAST_ANSWER, joined(row)) for row in past]
    if step:
        rows += essential(wrap([Span(step.ask, "bright strong")], width))
    if model.is_watched:
        return rows
    if step and step.say:
        rows += essential(wrap(words_to_say(step.say), width, indent=INDENT))
    return rows + essential(_options(step, width, is_roomy=is_roomy))


def _watching(model: PromptModel, width: int) -> list[Line]:
    if not model.is_watched:
        return []
    key = Span(f" {key_name(model.keys.go_ahead_key)} ", "accent-bar")
    state = Span("NOBODY IS WORKING THIS. ", "bad strong")
    if model.worked_by:
        state = Span(f"{model.worked_by} is working this. ", "bright strong")
    if model.why_not_taken:
        return wrap([state, Span(model.why_not_taken)], width)
    return wrap([state, key, Span(" takes it.")], width)


def _list_rows(model: PromptModel, now: float, width: int, room: int) -> list[ModalRow]:
    """Return the worst of the list, moved along if that is needed to show the chosen row."""
    listed = model.listed
    most = min(max(room, _FEWEST_ROWS_LISTED + 1), _MOST_ROWS_LISTED)
    count = len(listed) if len(listed) <= most else most - 1
    place = [row.id for row in listed].index(model.prompt.id)
    first = max(0, place - count + 1)
    rows = []
    for row in listed[first : first + count]:
        is_chosen = row.id == model.prompt.id
        line = _list_line(row, now, width, is_chosen=is_chosen)
        rows.append(ModalRow(RowNeed.ESSENTIAL if is_chosen else RowNeed.CONTEXT, line))
    hidden = {"above": first, "below": len(listed) - first - count}
    counts = [f"+{number} {where}" for where, number in hidden.items() if number]
    if counts:
        rows.append(ModalRow(RowNeed.CONTEXT, [gap(2), Span(", ".join(counts), "strong")]))
    return rows


def _list_line(row: ListedPrompt, now: float, width: int, *, is_chosen: bool) -> Line:
    units = "".join(f"{unit} " for unit in row.units)
    words = [pointer(is_here=is_chosen), Span(units, "strong"), Span(row.call, "bright")]
    line = spread(words, [Span(f" +{span_of_time(now - row.due)}", "warn")], width)
    return tint(line, "chosen") if is_chosen else line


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


def _contacts(step: StepView) -> list[Line]:
    lines = []
    for number, contact in enumerate(step.contacts, 1):
        phone = Span(contact.phone or "(no number on file)", "bright strong")
        words = [Span(f"{contact.name} "), phone]
        if step.takes == AnswerKind.CONTACTS:
            lines.append(keyed(number, words))
        else:
            lines.append([Span("Phone ", "faint"), *words])
    return lines


def _options(step: StepView | None, width: int, *, is_roomy: bool) -> list[Line]:
    labels = [label for _, label in step.options] if step else ["Seen"]
    options = [keyed(number, [Span(label)]) for number, label in enumerate(labels, 1)]
    contacts = _contacts(step) if step else []
    if not is_roomy:
        rows = flow(options, width) + flow(contacts, width)
        return [line for row in rows for line in wrap(joined(row), width, indent=INDENT)]
    return grid(options, width) + grid(contacts, width)


def _progress(prompt: PromptView) -> str:
    keys = [step.key for step in prompt.steps]
    if len(keys) <= 1 or prompt.current is None or prompt.current.key not in keys:
        return ""
    reached = keys.index(prompt.current.key) + 1
    dots = "●" * reached + "○" * (len(keys) - reached)
    return f"Step {reached} of {len(keys)} {dots}  "
