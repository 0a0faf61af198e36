"""The rows of a Mayday's form: the words to say, all of LUNAR, and the outcome."""

from console.procedures.prompts import StepView
from screens.session.emergency_form import UNIT_FIELD, UNIT_STEP, field_name
from screens.session.view_models.boxes import EmergencyFormModel
from screens.widgets.lines import Line, Span, column, fit, flow, gap, joined, shorten, wrap
from screens.widgets.modal_rows import (
    INDENT,
    ModalRow,
    RowNeed,
    essential,
    keyed,
    pointer,
    rows_of,
    words_to_say,
)

_LABEL_WIDTH = 11
_POINTER_WIDTH = 2
_DUTY_INDENT = 6
_MOST_SCENES_IN_ROWS = 3
_SAID_BY_THE_LABEL = "LUNAR: "


def form_rows(form: EmergencyFormModel, width: int, *, is_roomy: bool) -> list[ModalRow]:
    """Return the form. Without room, its fields go two to a row."""
    rows = []
    if form.cursor:  # a position that only watches has nothing to choose or to say
        rows += _scenes(form, width, is_roomy=is_roomy)
        for step in form.duties:
            if is_roomy and step.say and not step.answer:
                rows += _explanation(step, width)
            rows += _duty(step, form.cursor, width)
    fields = _fields(form)
    if is_roomy:
        for field in fields:
            rows += rows_of(wrap(field, width, indent=INDENT), RowNeed.ESSENTIAL, RowNeed.SOURCE)
    else:
        rows += essential(_two_to_a_row(fields, width))
    if form.cursor:
        rows += _ending(form, width, is_roomy=is_roomy)
    return rows


def _scenes(form: EmergencyFormModel, width: int, *, is_roomy: bool) -> list[ModalRow]:
    if not form.scenes:
        return []
    choices = [
        keyed(scene.number, [Span(f"{scene.description}: ", "bright"), Span(" ".join(scene.units))])
        for scene in form.scenes
    ]
    lines = choices[:_MOST_SCENES_IN_ROWS]
    if others := form.scenes[_MOST_SCENES_IN_ROWS:]:
        numbers = " ".join(f"#{scene.number}" for scene in others)
        lines.append([Span(f"Units are also on {numbers}", "faint")])
    if is_roomy:
        lines = [part for line in lines for part in wrap(line, width, indent=INDENT)]
    question = [Span("Which call? Type its number, or the unit that called.", "bright strong")]
    return [ModalRow(RowNeed.CONTEXT, question), *essential(lines)]


def _duty(step: StepView, cursor: str, width: int) -> list[ModalRow]:
    """Return something to be said. Once it is done, it is the first thing to give way."""
    mark = pointer(is_here=step.key == cursor)
    if step.answer:
        need = RowNeed.ESSENTIAL if step.key == cursor else RowNeed.PAST_ANSWER
        return [ModalRow(need, [mark, Span("✓ ", "good"), Span(step.ask, "faint")])]
    box = Span(" y ", "chosen key")
    words = words_to_say(step.say) if step.say else [Span(step.ask, "bright")]
    lines = wrap([mark, box, gap(), *words], width, indent=_DUTY_INDENT)
    return rows_of(lines, RowNeed.WORDS_TO_SAY, RowNeed.WORDS_TO_SAY)


def _explanation(step: StepView, width: int) -> list[ModalRow]:
    lines = wrap([gap(_POINTER_WIDTH), Span(step.ask)], width, indent=_POINTER_WIDTH)
    return rows_of(lines, RowNeed.SOURCE, RowNeed.SOURCE)


def _fields(form: EmergencyFormModel) -> list[Line]:
    fields = []
    for step in form.fields:
        value = Span(step.answer or "", "bright strong")
        if step.answer is None:
            question = step.ask.removeprefix(_SAID_BY_THE_LABEL)
            value = Span(question if form.cursor else "", "faint")
        elif not step.answer:
            value = Span("not known", "faint")
        fields.append(_field(field_name(step), value, is_here=step.key == form.cursor))
    if form.unit and all(step.key != UNIT_STEP for step in form.fields):
        fields.insert(1, _field(UNIT_FIELD, Span(form.unit, "bright strong"), is_here=False))
    return fields


def _field(name: str, value: Span, *, is_here: bool) -> Line:
    label = column(name.capitalize(), _LABEL_WIDTH, "strong" if is_here else "")
    return [pointer(is_here=is_here), *keyed(name[0].upper(), [label, value])]


def _two_to_a_row(fields: list[Line], width: int) -> list[Line]:
    """Return the first field, which is the place, on a row of its own, and the rest in pairs."""
    half = width // 2
    lines = [shorten(fields[0], width)]
    for first in range(1, len(fields), 2):
        pair = [fit(field, half) for field in fields[first : first + 2]]
        lines.append(joined(pair, ""))
    return lines


def _ending(form: EmergencyFormModel, width: int, *, is_roomy: bool) -> list[ModalRow]:
    """Return the outcome's choices, or the question that follows from the one that was made."""
    if not form.endings:
        return []
    at_cursor = [step for step in form.endings if step.key == form.cursor]
    unanswered = [step for step in form.endings if step.answer is None]
    step = (at_cursor or unanswered or form.endings)[0]
    mark = pointer(is_here=bool(at_cursor))
    if not step.options:
        return essential(wrap([mark, Span(step.ask, "bright strong")], width, indent=INDENT))
    choices = []
    for number, (value, label) in enumerate(step.options, 1):
        choices.append(keyed(number if at_cursor else value, [Span(label)]))
    lines = [[mark, *joined(row)] for row in flow(choices, width - _POINTER_WIDTH)]
    need = RowNeed.ESSENTIAL if at_cursor else RowNeed.CONTEXT
    explanation = _explanation(step, width) if is_roomy else []
    return explanation + rows_of(lines, need, need)
