"""The base of what floats over the board: the prompt, the dialogs and the page."""

from screens.widgets.lines import Line, Span, gap, joined, shorten, spread, tint
from screens.widgets.model_widget import Drawing, Model, ModelWidget


class FloatingBox(ModelWidget[Model]):
    """A framed box with a solid title bar, and its keys in the bottom edge.

    It is not a `ModalScreen`, which would take the next key, typed for the line, as its answer.
    """

    def boxed(
        self,
        lines: list[Line],
        *,
        title: str,
        note: str = "",
        keys: list[tuple[str, str]],
        bar_roles: str = "accent-bar",
    ) -> Drawing:
        """Return the drawing of the box. `keys` pairs each key with what it does."""
        bar = spread([gap(), Span(title)], [Span(f" {note} ")], self.frame_width)
        hints = joined([Span(key, "key"), Span(f" {does}", "faint")] for key, does in keys)
        return Drawing(lines, tint(bar, bar_roles), shorten(hints, self.frame_width))
