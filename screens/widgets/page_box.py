"""A page of text and tables, in a box that scrolls. Nothing is cut off: long cells wrap."""

from itertools import zip_longest

from console.pages.page import Page, Section
from screens.session.pane_focus import ScrollRequest
from screens.session.snapshot import ModelFault
from screens.session.view_models.boxes import PageModel
from screens.widgets.floating_box import FloatingBox
from screens.widgets.lines import Line, Span, cells, fit, joined, wrap
from screens.widgets.model_widget import Drawing
from screens.widgets.scrolling import Scroller

_NARROWEST_COLUMN = 2
_WIDTH_FOR_WIDE_GAPS = 90
_MOST_COLUMNS_WITH_WIDE_GAPS = 5


class PageBox(FloatingBox[PageModel]):
    """The open page: help, a lookup, a handover or a debrief."""

    MODEL = PageModel
    LABEL = "The page"

    def __init__(self) -> None:
        super().__init__()
        self._scroller = Scroller()
        self._page_serial: int | None = None
        self._lines_by_width: dict[int, list[Line]] = {}

    def show(self, model: PageModel | ModelFault | None, now: float) -> None:
        """Take the page. One that has just been opened starts at its top."""
        if isinstance(model, PageModel) and model.serial != self._page_serial:
            self._page_serial = model.serial
            self._scroller = Scroller()
            self._lines_by_width = {}
        super().show(model, now)

    def scroll_by(self, request: ScrollRequest) -> None:
        """Scroll the page."""
        self._scroller.request(request)
        self.redraw()

    def draw(self, model: PageModel, width: int, height: int) -> Drawing:
        """Return the part of the page that is in view, and say how much follows."""
        if width not in self._lines_by_width:
            self._lines_by_width = {width: page_lines(model.page, width)}
        window = self._scroller.window(self._lines_by_width[width], height)
        key_for = model.keys.key_for
        keys = [(key_for("back"), "close"), (key_for("print"), "save to print")]
        note = ""
        if window.above or window.below:
            keys.insert(0, (f"↑↓ {key_for('above')} {key_for('below')}", "scroll"))
            note = f"+{window.below} more" if window.below else "end"
        return self.boxed(window.lines, title=model.page.title, note=note, keys=keys)


def page_lines(page: Page, width: int) -> list[Line]:
    """Return a whole page as lines of this width."""
    lines: list[Line] = []
    for section in page.sections:
        lines += [*_section_lines(section, width), []]
    return lines[:-1] or [[Span("Nothing to show.", "faint")]]


def _section_lines(section: Section, width: int) -> list[Line]:
    lines = [[Span(section.heading, "heading")]] if section.heading else []
    rows = [section.columns, *section.rows] if section.columns else section.rows
    table = [row for row in rows if len(row) > 1]
    has_many_columns = any(len(row) > _MOST_COLUMNS_WITH_WIDE_GAPS for row in table)
    spacing = 1 if has_many_columns and width < _WIDTH_FOR_WIDE_GAPS else 2
    widths = _column_widths(table, width, spacing)
    for row in rows:
        if len(row) == 1:
            lines += wrap([Span(row[0])], width)
        elif row is section.columns:
            lines += _table_row([Span(text, "faint") for text in row], widths, spacing)
        elif row:
            spans = [Span(row[0], "bright strong"), *(Span(text) for text in row[1:])]
            lines += _table_row(spans, widths, spacing)
    return lines


def _column_widths(table: list[tuple[str, ...]], width: int, spacing: int) -> list[int]:
    """Return each column's own width, with the widest giving way until the table fits."""
    columns = zip_longest(*table, fillvalue="")
    widths = [min(max(map(cells, texts)), width) for texts in columns]
    room = width - spacing * (len(widths) - 1)
    while widths and sum(widths) > room and max(widths) > _NARROWEST_COLUMN:
        widths[widths.index(max(widths))] -= 1
    return widths


def _table_row(spans: list[Span], widths: list[int], spacing: int) -> list[Line]:
    wrapped = [wrap([span], width) for span, width in zip(spans, widths, strict=False)]
    lines = []
    for pieces in zip_longest(*wrapped):
        fitted = (fit(piece or [], width) for piece, width in zip(pieces, widths, strict=False))
        lines.append(joined(fitted, " " * spacing))
    return lines
