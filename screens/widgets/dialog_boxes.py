"""The call form, the palette, and the dialogs that ask one question."""

from screens.session.view_models.boxes import FormField, FormModel, PaletteModel, QuestionModel
from screens.widgets.floating_box import FloatingBox
from screens.widgets.lines import Line, Span, column, fit, gap, spread, tint, wrap
from screens.widgets.model_widget import Drawing

_FIELD_LABEL_WIDTH = 11
_MARGIN_ROWS = 2
_MOST_MATCHES = 14
_WIDEST_SYNOPSIS = 32


class FormBox(FloatingBox[FormModel]):
    """The call form. Its current field is edited on the input line."""

    MODEL = FormModel
    LABEL = "The call form"

    def draw(self, model: FormModel, width: int, height: int) -> Drawing:
        """Return the fields, with the current one always in view, and any hazard."""
        lines = [
            _field_line(field, width, is_current=place == model.place)
            for place, field in enumerate(model.fields)
        ]
        if model.hazards:
            label = column("HAZARD", _FIELD_LABEL_WIDTH, "bad strong")
            lines.append([gap(2), label, Span("; ".join(model.hazards), "bad strong")])
        if len(lines) + _MARGIN_ROWS <= height:
            lines = [[], *lines, []]
        first = max(0, model.place + 1 - height)
        key_for = model.keys.key_for
        keys = [
            (key_for("accept"), "enter the call"),
            ("↑↓", "move"),
            (key_for("form"), "other draft"),
            (key_for("back"), "keep for later"),
        ]
        note = f"received {model.received}"
        return self.boxed(lines[first:], title="New call", note=note, keys=keys)


def _field_line(field: FormField, width: int, *, is_current: bool) -> Line:
    line = [
        Span("▶ " if is_current else "  ", "accent"),
        column(field.label, _FIELD_LABEL_WIDTH, "faint"),
    ]
    if field.value:
        line += [Span(field.value, "bright strong"), gap(2)]
    line.append(Span(field.remark, "faint"))
    return tint(fit(line, width), "chosen") if is_current else line


class PaletteBox(FloatingBox[PaletteModel]):
    """The palette's matches. Its height stays the same as they change."""

    MODEL = PaletteModel
    LABEL = "The palette"

    def draw(self, model: PaletteModel, width: int, height: int) -> Drawing:
        """Return the matches round the chosen one."""
        rows = min(height, _MOST_MATCHES)
        first = max(0, model.place - rows + 1)
        lines: list[Line] = []
        for place, entry in enumerate(model.matches[first : first + rows], first):
            synopsis = column(entry.synopsis, min(_WIDEST_SYNOPSIS, width // 3), "bright")
            line = spread([synopsis, Span(f" {entry.help}")], [Span(f" {entry.key}", "key")], width)
            lines.append(tint(line, "chosen") if place == model.place else line)
        lines = lines or [[Span("Nothing has those words. Try fewer.", "faint")]]
        lines += [[] for _ in range(rows - len(lines))]
        return self.boxed(
            lines,
            title="Find an action or a command",
            note=f"{len(model.matches)} found",
            keys=[("↑↓", "choose"), ("Enter", "take"), (model.keys.key_for("back"), "close")],
        )


class QuestionBox(FloatingBox[QuestionModel]):
    """Signing in, the bell test, or the question before quitting."""

    MODEL = QuestionModel
    LABEL = "The question"

    def draw(self, model: QuestionModel, width: int, height: int) -> Drawing:
        """Return the question, and why it is asked."""
        lines = [[Span(model.question, "bright strong")], *wrap([Span(model.explanation)], width)]
        if len(lines) + _MARGIN_ROWS <= height:
            lines = [[], *lines, []]
        keys = [(model.keys.key_for("back"), model.way_out)]
        return self.boxed(lines, title=model.title, keys=keys)
