"""A page of text and tables in a scrolling pane. Nothing is cut off: long cells wrap."""

from itertools import zip_longest

from console.pages.page import Page, Section
from screens.draw.boxes import dialog
from screens.draw.lines import Line, cells, fit, joined, wrap
from screens.session.session import OpenPage, Session
from screens.views.modal import key_hints


def _widths(rows: list[tuple[str, ...]], width: int, gap: int) -> list[int]:
    """Each column's own width, with the widest giving way until the table fits."""
    widths = [max(map(cells, texts)) for texts in zip_longest(*rows, fillvalue="")]
    widths = [min(size, width) for size in widths]
    while sum(widths) + gap * (len(widths) - 1) > width and max(widths) > 2:
        widths[widths.index(max(widths))] -= 1
    return widths


def _section(section: Section, width: int) -> list[Line]:
    lines: list[Line] = [[(section.heading, "heading")]] if section.heading else []
    rows = [section.columns, *section.rows] if section.columns else section.rows
    table = [row for row in rows if len(row) > 1]
    gap = 1 if width < 90 and any(len(row) > 5 for row in table) else 2
    widths = _widths(table, width, gap) if table else []
    for row in rows:
        if len(row) == 1:
            lines += wrap([(row[0], "")], width)
            continue
        roles = (
            ["faint"] * len(row) if row is section.columns else ["bright strong", *[""] * len(row)]
        )
        parts = [
            wrap([(text, role)], size) for text, role, size in zip(row, roles, widths, strict=False)
        ]
        for pieces in zip_longest(*parts):
            fitted = (fit(piece or [], size) for piece, size in zip(pieces, widths, strict=False))
            lines.append(joined(fitted, " " * gap))
    return lines


def page_lines(page: Page, width: int) -> list[Line]:
    lines = [line for section in page.sections for line in (*_section(section, width), [])]
    return lines[:-1] or [[("Nothing to show.", "faint")]]


def page_box(position: Session, shown: OpenPage, width: int, height: int) -> list[Line]:
    if shown.laid_out[0] != width:
        shown.laid_out = width, page_lines(shown.page, width - 4)
    lines, key = shown.laid_out[1], position.settings.key_for
    shown.height = rows = max(1, height - 2)
    shown.top = max(0, min(shown.top, len(lines) - rows))
    below = len(lines) - shown.top - rows
    note = [(f"+{below} more" if below > 0 else "end" if shown.top else "", "")]
    keys = [(key("back"), "close"), (key("print"), "save to print")]
    if len(lines) > rows:
        keys.insert(0, (f"↑↓ {key('above')} {key('below')}", "scroll"))
    visible = lines[shown.top : shown.top + rows]
    return dialog([(shown.page.title, "")], note, visible, key_hints(*keys), width, "accent")
