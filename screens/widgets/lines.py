"""Lines of styled text, and how they are fitted to a width. Nothing here is ever markup."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from rich.cells import cell_len, chop_cells, set_cell_size

from console.text import clean

ELLIPSIS = "…"
_WORDS_AND_GAPS = re.compile(r"[^ ]+| +")
_NARROWEST_WRAP = 2  # one wide character
_GRID_INDENT = 4


class ClockFace(Protocol):
    """Text that changes with the time."""

    def read(self, now: float) -> tuple[str, str]:
        """Return the text at this time, and any roles to add."""


class Span(NamedTuple):
    """A run of text. Its roles, such as `warn strong`, name `.role--` rules in the stylesheet."""

    text: str
    roles: str = ""
    clock: ClockFace | None = None  # if set, the text only keeps room for the clock's reading


Line = list[Span]


def cells(text: str) -> int:
    """Return how many terminal cells the text takes."""
    return len(text) if text.isascii() else cell_len(text)


def width_of(line: Iterable[Span]) -> int:
    """Return how many terminal cells the line takes."""
    return sum(cells(span.text) for span in line)


def gap(width: int = 1) -> Span:
    """Return a span of spaces."""
    return Span(" " * width)


def column(text: str, width: int, roles: str = "") -> Span:
    """Return the text in exactly this many cells, padded or cut short."""
    text = clean(text)
    spare = width - cells(text)
    if spare >= 0:
        return Span(text + " " * spare, roles)
    if width <= 0:
        return Span("", roles)
    return Span(set_cell_size(text, width - 1) + ELLIPSIS, roles)


def fit(line: Iterable[Span], width: int) -> Line:
    """Return the line padded or cut to the width. All that is shown is cleaned here."""
    fitted = []
    room = width
    for span in line:
        text = clean(span.text)
        size = cells(text)
        if size > room:
            if room > 0:
                fitted.append(column(text, room, span.roles))
            return fitted
        if size:
            fitted.append(span if text is span.text else Span(text, span.roles))
            room -= size
    if room > 0:
        fitted.append(gap(room))
    return fitted


def shorten(line: Line, width: int) -> Line:
    """Return the line cut to the width, but never padded."""
    return fit(line, min(width_of(line), width))


def spread(left: Line, right: Line, width: int) -> Line:
    """Return a line with one part at each end. The left part gives way."""
    room = width - width_of(right)
    if room <= 0:
        return fit(right, width)
    return [*fit(left, room), *fit(right, width - room)]


def tint(line: Iterable[Span], role: str) -> Line:
    """Return the line with a role, such as a background, laid under its own."""
    return [Span(span.text, f"{role} {span.roles}", span.clock) for span in line]


def wrap(line: Iterable[Span], width: int, *, indent: int = 0, most: int = 0) -> list[Line]:
    """Break a line between words. Later lines are indented, and any past `most` are cut off."""
    indent = min(indent, width // 2)
    lines: list[Line] = [[]]
    used = 0
    for word, roles in _words(line, max(_NARROWEST_WRAP, width - indent)):
        size = cells(word)
        if used + size > width and used > indent:
            if word[0] == " ":
                used = width
                continue
            if len(lines) == most:
                lines[-1] = _with_ellipsis(lines[-1], width, roles)
                break
            lines.append([gap(indent)])
            used = indent
        _extend(lines[-1], word, roles)
        used += size
    return lines


def _words(line: Iterable[Span], longest: int) -> Iterable[tuple[str, str]]:
    for span in line:
        for word in _WORDS_AND_GAPS.findall(clean(span.text)):
            pieces = chop_cells(word, longest) if cells(word) > longest else [word]
            for piece in pieces:
                yield piece, span.roles


def _extend(line: Line, word: str, roles: str) -> None:
    if line and line[-1].roles == roles:
        line[-1] = Span(line[-1].text + word, roles)
    else:
        line.append(Span(word, roles))


def _with_ellipsis(line: Line, width: int, roles: str) -> Line:
    if width_of(line) < width:
        return [*line, Span(ELLIPSIS, roles)]
    last = line[-1]
    return fit([*line[:-1], Span(last.text + ELLIPSIS, last.roles)], width)


def flow(items: Sequence[Line], width: int, *, spacing: int = 2) -> list[list[Line]]:
    """Put items in rows, as many to a row as fit, none of them broken."""
    rows: list[list[Line]] = []
    used = 0
    for item in items:
        size = width_of(item)
        if rows and used + spacing + size <= width:
            rows[-1].append(item)
            used += spacing + size
        else:
            rows.append([item])
            used = size
    return rows


def joined(items: Iterable[Line], separator: str = "  ") -> Line:
    """Return the items on one line."""
    line: Line = []
    for item in items:
        line += item
        line.append(Span(separator))
    return line[:-1]


def grid(items: Sequence[Line], width: int, *, spacing: int = 2) -> list[Line]:
    """Put items in rows, in as many straight columns as fit."""
    for count in range(len(items), 1, -1):
        sizes = [max(map(width_of, items[place::count])) for place in range(count)]
        if sum(sizes) + spacing * (count - 1) <= width:
            rows = (items[first : first + count] for first in range(0, len(items), count))
            return [joined(map(fit, row, sizes), " " * spacing) for row in rows]
    return [line for item in items for line in wrap(item, width, indent=_GRID_INDENT)]


def some_of(
    items: Sequence[Line], width: int, *, separator: str = "  ", total: int = 0, word: str = " more"
) -> Line:
    """Return as many items as fit on one line, and a count of the rest of the `total`."""
    total = total or len(items)
    used = 0
    shown: list[Line] = []
    for item in items:
        used += width_of(item) + len(separator)
        rest = total - len(shown) - 1
        ending = len(f"+{rest}{word}") if rest else -len(separator)
        if shown and used + ending > width:
            break
        shown.append(item)
    line = joined(shown, separator)
    if total == len(shown):
        return line
    more = f"{separator}+{total - len(shown)}{word}"
    return [*shorten(line, width - len(more)), Span(more, "strong")]
