"""The base of every pane, bar and modal: it draws one view model as lines, and fails alone."""

import logging
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import ClassVar, Generic, TypeVar, cast

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from screens.session.snapshot import ModelFault
from screens.widgets.lines import Line, Span, fit, wrap
from screens.widgets.theming import ThemedScreen

Model = TypeVar("Model")

NARROWEST = 12  # anything narrower is drawn at this width, and cropped
TITLE_MARGIN = 6  # Textual keeps a corner, a rule and a space at each end of a border's title

log = logging.getLogger("toneout")


@dataclass(slots=True)
class Drawing:
    """A widget's lines, and the words in the top and bottom edges of its frame."""

    lines: list[Line]
    title: Line = field(default_factory=list)
    subtitle: Line = field(default_factory=list)


class ModelWidget(Widget, Generic[Model]):
    """A subclass names its `MODEL` and writes `draw`. The stylesheet gives it its size.

    With `height: auto` it is as tall as its lines. It has the class `-empty` while there is no
    model, and `-failed` while its model could not be built or drawn.
    """

    MODEL: ClassVar[type]
    LABEL: ClassVar[str]  # what the operator calls it
    SHOWS_TIME: ClassVar[bool] = False  # its `draw` reads `now`, so it is redrawn each second
    ALLOW_SELECT = False
    DEFAULT_CLASSES = "-empty"

    def __init__(self) -> None:
        super().__init__()
        self.auto_links = False
        self.model: Model | ModelFault | None = None
        self.now = 0.0
        self.drawing = Drawing([])
        self.has_failed = False
        self._room: Size | None = None  # that it was last drawn for
        self._role_styles: dict[str, Style] = {}
        self._titles_shown: tuple[Line, Line] | None = None

    def draw(self, model: Model, width: int, height: int) -> Drawing:
        """Return at most `height` lines. They are cut or padded to the width afterwards."""
        raise NotImplementedError

    def classes_for(self, model: Model) -> dict[str, bool]:
        """Return the CSS classes that tell the stylesheet about the model's state."""
        return {}

    def screen_classes_for(self, model: Model) -> dict[str, bool]:
        """Return the CSS classes for the screen, by which other widgets make room for this one."""
        return {}

    # Called by the screen

    def show(self, model: Model | ModelFault | None, now: float) -> None:
        """Take the current model. Only the lines that it changes are repainted."""
        if model is self.model or model == self.model:
            return
        self.model = model
        self.now = now
        self.redraw()
        self._update_state_classes()

    def tick(self, now: float) -> None:
        """Bring whatever shows the time up to date, and try again after a failure."""
        self.now = now
        if self.model is not None and (self.SHOWS_TIME or self.has_failed):
            self.redraw()

    # Called by Textual

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        """Return how many lines there are at this width, within `max-height` or the parent."""
        rows = container.height
        if self.styles.max_height is not None:
            most = int(self.styles.max_height.resolve(container, viewport))
            rows = most - self.styles.gutter.height
        if Size(width, rows) != self._room:
            self._draw_for(Size(width, rows))
        return len(self.drawing.lines)

    def render_lines(self, crop: Region) -> list[Strip]:
        """Return the rows to paint, first drawing again if the size has changed."""
        size = self.size
        drawn = self._room
        if drawn is not None and self.styles.is_auto_height:
            drawn = drawn.with_height(len(self.drawing.lines))
        if drawn != size:
            self._draw_for(size)
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        """Return one row of the drawing, with its clocks read."""
        lines = self.drawing.lines
        line = lines[y] if y < len(lines) else fit([], self._width)
        return self.strip_of(line)

    def notify_style_update(self) -> None:
        """Forget the styles, since the theme may have changed."""
        super().notify_style_update()
        self._role_styles = {}
        self._titles_shown = None
        self._room = None
        self.refresh(layout=self.styles.is_auto_height)

    # Drawing

    def strip_of(self, line: Line) -> Strip:
        """Return a line of this widget's as Textual paints it."""
        try:
            return Strip([self._segment(span) for span in line])
        except Exception as error:
            if not self.has_failed:
                self._adopt(self._failure(error, self._width, 1), has_failed=True)
            return Strip.blank(self._width)

    def rows_changed(self, rows: list[int]) -> None:
        """Have these rows repainted."""
        self.refresh(*(Region(0, y, self._width, 1) for y in rows))

    @property
    def frame_width(self) -> int:
        """How many cells a title in the frame can have."""
        return self._width + self.styles.gutter.width - TITLE_MARGIN

    @property
    def _width(self) -> int:
        return max(NARROWEST, self._room.width if self._room else 0)

    def redraw(self) -> None:
        """Draw the model again, in the room that it had last time."""
        room = self._room
        if room is None:
            self.refresh(layout=self.styles.is_auto_height)
            return
        rows_before = len(self.drawing.lines)
        self._draw_for(room)
        rows = len(self.drawing.lines)
        if self.styles.is_auto_height and (rows != rows_before or rows >= room.height):
            self.refresh(repaint=False, layout=True)

    def _draw_for(self, room: Size) -> None:
        self._room = room
        width = self._width
        height = max(1, room.height)
        model = self.model
        try:
            if isinstance(model, ModelFault):
                self._adopt(self._fault_drawing(model.error_name, width, height), has_failed=True)
            elif model is None:
                self._adopt(Drawing([]), has_failed=False)
            else:
                drawing = self.draw(model, width, height)
                drawing.lines = [fit(line, width) for line in drawing.lines[:height]]
                for roles in {span.roles for line in drawing.lines for span in line}:
                    self._style_for(roles)  # here, where an unknown role is this widget's fault
                self._adopt(drawing, has_failed=False)
        except Exception as error:
            self._adopt(self._failure(error, width, height), has_failed=True)

    def _adopt(self, drawing: Drawing, *, has_failed: bool) -> None:
        before = self.drawing
        self.drawing = drawing
        if has_failed != self.has_failed:
            self.has_failed = has_failed
            self.call_later(self.set_class, has_failed, "-failed")
        titles = (drawing.title, drawing.subtitle)
        if titles != self._titles_shown and self.styles.border:
            self.border_title = self._border_text(drawing.title)
            self.border_subtitle = self._border_text(drawing.subtitle)
            self._titles_shown = titles
        pairs = enumerate(zip_longest(before.lines, drawing.lines))
        if changed := [y for y, (old, new) in pairs if old != new]:
            self.rows_changed(changed)

    def _failure(self, error: Exception, width: int, height: int) -> Drawing:
        log.error("%s could not be drawn", type(self).__name__, exc_info=error)
        return self._fault_drawing(type(error).__name__, width, height)

    def _fault_drawing(self, error_name: str, width: int, height: int) -> Drawing:
        words = f" {self.LABEL} cannot be shown ({error_name}). The rest is running."
        lines = wrap([Span(" FAULT ", "alarm-bar"), Span(words, "bad")], width, most=height)
        return Drawing([fit(line, width) for line in lines], [Span(self.LABEL, "bad strong")])

    def _update_state_classes(self) -> None:
        model = self.model
        classes = {"-empty": model is None}
        if model is not None and not isinstance(model, ModelFault):
            classes |= self.classes_for(model)
            _set_classes(self.screen, self.screen_classes_for(model))
        _set_classes(self, classes)

    def _segment(self, span: Span) -> Segment:
        if span.clock is None:
            return Segment(span.text, self._style_for(span.roles))
        reading, roles = span.clock.read(self.now)
        width = len(span.text)
        return Segment(reading[:width].rjust(width), self._style_for(f"{span.roles} {roles}"))

    def _style_for(self, roles: str) -> Style:
        if roles not in self._role_styles:
            over = cast("ThemedScreen", self.screen).style_of(roles)
            self._role_styles[roles] = self.rich_style + over
        return self._role_styles[roles]

    def _border_text(self, line: Line) -> Text | None:
        """Return a title as styled text. A plain string would be read as markup."""
        if not line:
            return None
        return Text.assemble(*((span.text, self._style_for(span.roles)) for span in line))


def _set_classes(widget: Widget, classes: dict[str, bool]) -> None:
    """Give a widget these classes, unless it has them: any change has its styles worked out."""
    if any(widget.has_class(name) != wanted for name, wanted in classes.items()):
        widget.update_classes(classes, animate=False)
