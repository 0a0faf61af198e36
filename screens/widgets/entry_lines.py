"""The three lines where the operator works: the echo, the input line and the hint."""

from textual.geometry import Region
from textual.strip import Strip

from screens.session.feedback import Echo
from screens.session.snapshot import ModelFault
from screens.session.view_models.entry import EchoModel, HintModel, InputModel
from screens.widgets.lines import (
    ELLIPSIS,
    Line,
    Span,
    cells,
    column,
    fit,
    gap,
    shorten,
    some_of,
    tint,
    width_of,
    wrap,
)
from screens.widgets.model_widget import Drawing, ModelWidget
from screens.widgets.paint_record import PaintRecord

_INDENT = 3
_OFFER_GAP = 2
_NARROWEST_TEXT = 4
_SHOWN_AFTER_CURSOR = 8
_CHOICES_BEFORE_CHOSEN = 2
_WIDEST_CALL = 36
_CALL_SHARE = 0.35  # of the line
_TAB_LABEL = "  Tab "


class EchoBar(ModelWidget[EchoModel]):
    """The result of the last line, and the offer that goes with it."""

    MODEL = EchoModel
    LABEL = "The last result"

    def __init__(self) -> None:
        super().__init__()
        self.paint_record = PaintRecord[int]()  # of the echo's serial number

    def show(self, model: EchoModel | ModelFault | None, now: float) -> None:
        """Take the echo. A new one is repainted even if its words are the same."""
        super().show(model, now)
        if self.paint_record.expect(model.echo.serial if isinstance(model, EchoModel) else None):
            self.refresh()

    def render_lines(self, crop: Region) -> list[Strip]:
        """Return the rows to paint, and note that the operator can now see them."""
        self.paint_record.painted()
        return super().render_lines(crop)

    def draw(self, model: EchoModel, width: int, height: int) -> Drawing:
        """Return the message, with the offer after it or below it."""
        echo = model.echo
        if not echo.message:
            return Drawing([[]])
        if echo.asks:
            return Drawing(_question_lines(echo.message, model.go_ahead_key, width, height))
        lines = wrap(_marked(echo), width - 1, indent=_INDENT, most=max(1, height - 1))
        if echo.offer:
            key = Span(f" {model.accept_key} ", "accent-bar")
            offer = [key, Span(f" {echo.offer}", "bright strong")]
            if width_of(lines[-1] + offer) + _OFFER_GAP < width:
                lines[-1] += [gap(_OFFER_GAP), *offer]
            else:
                lines.append([gap(_INDENT), *offer])
        return Drawing(lines)


def _marked(echo: Echo) -> Line:
    """Return the message after the sign of a refusal, a warning or a plain success."""
    if not echo.ok:
        return [Span(" ✗ ", "bad strong"), Span(echo.message, "bad")]
    if echo.warns:
        return [Span(" ! ", "warn-bar"), Span(f" {echo.message}", "warn strong")]
    return [Span(" ✓ ", "good strong"), Span(echo.message)]


def _question_lines(effect: str, key_name: str, width: int, height: int) -> list[Line]:
    """Return a drastic line's effect as a solid bar, and under it the key that carries it out."""
    lines = wrap([Span(f" ? {effect}")], width - 1, indent=_INDENT, most=max(1, height - 1))
    bar = [tint(fit(line, width), "alarm-bar") for line in lines]
    key = Span(f" {key_name} ", "accent-bar")
    return [*bar, [gap(_INDENT), key, Span(" does it.", "bright strong")]]


class InputLine(ModelWidget[InputModel]):
    """Shows the text being typed. It takes no keys itself: the app takes them all, in order."""

    MODEL = InputModel
    LABEL = "The input line"

    def draw(self, model: InputModel, width: int, height: int) -> Drawing:
        """Return the line, moved along so that the cursor is in view."""
        label = _label(model, width)
        room = max(_NARROWEST_TEXT, width - cells(label.text) - 1)
        under = model.text[model.cursor : model.cursor + 1] or " "
        after = model.text[model.cursor + 1 : model.cursor + room]
        before = [Span(f"{line} ↵ ", "faint") for line in model.waiting]
        before.append(Span(model.text[: model.cursor], "bright"))
        room_before = room - 1 - min(_SHOWN_AFTER_CURSOR, len(after))
        line = [label, *_end_of(before, room_before)]
        line += [Span(under, "bright cursor"), Span(after, "bright")]
        if not model.text and not model.waiting:
            line.append(Span(model.placeholder, "faint"))
        return Drawing([line])


def _label(model: InputModel, width: int) -> Span:
    """Return the label. A call's has one width, so that the text stays put when it changes."""
    text = model.label
    if model.names_call:
        text = column(text, min(_WIDEST_CALL, int(width * _CALL_SHARE))).text
    return Span(f" {text} > " if text else " > ", "key")


def _end_of(line: Line, width: int) -> Line:
    """Return the line if it fits, and otherwise an ellipsis and as much of its end as does."""
    if width_of(line) <= width:
        return line
    kept: Line = []
    room = width - 1
    for span in reversed(line):
        text = span.text[-room:] if room > 0 else ""
        while text and cells(text) > room:
            text = text[1:]
        kept.insert(0, Span(text, span.roles))
        room = room - cells(text) if text == span.text else 0
    return [Span(ELLIPSIS, "faint"), *kept]


class HintLine(ModelWidget[HintModel]):
    """What Enter will do, and what Tab would add."""

    MODEL = HintModel
    LABEL = "The hint"

    def draw(self, model: HintModel, width: int, height: int) -> Drawing:
        """Return the hint. Its words give way to the choices, down to a third of the width."""
        lead = f"{model.lead}: " if model.lead else ""
        line = [gap(_INDENT), Span(lead, "strong"), Span(model.text, model.tone)]
        if not model.choices:
            return Drawing([line])
        first = max(0, (model.chosen or 0) - _CHOICES_BEFORE_CHOSEN)
        choices = [
            [Span(choice, "accent-bar" if place == model.chosen else "accent")]
            for place, choice in enumerate(model.choices[first:], first)
        ]
        room = max(width // 3, width - width_of(line) - len(_TAB_LABEL) - 1)
        label = _TAB_LABEL if model.text else _TAB_LABEL.lstrip()
        tab = [Span(label, "strong"), *some_of(choices, room)]
        return Drawing([shorten(line, width - width_of(tab)) + tab])
