"""A line is a list of spans: text, and the theme's roles for it. Nothing is ever markup."""

import re
from collections.abc import Iterable, Sequence

from rich.cells import cell_len, chop_cells, set_cell_size

from console.text import clean

Span = tuple[str, str]
Line = list[Span]
_WORDS = re.compile(r"[^ ]+| +")


def cells(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def width_of(line: Iterable[Span]) -> int:
    return sum(cells(text) for text, _ in line)


def column(text: str, width: int, roles: str = "") -> Span:
    """The text in exactly this many cells."""
    text = clean(text)
    spare = width - cells(text)
    if spare >= 0:
        return text + " " * spare, roles
    return (set_cell_size(text, width - 1) + "…" if width > 0 else ""), roles


def fit(line: Iterable[Span], width: int) -> Line:
    """Pad or cut to the width. All that is shown passes through here, so here it is cleaned."""
    fitted, left = [], width
    for raw, roles in line:
        text = clean(raw)
        size = cells(text)
        if size > left:
            if left > 0:
                fitted.append(column(text, left, roles))
            return fitted
        if size:
            fitted.append((text, roles))
            left -= size
    return [*fitted, (" " * left, "")] if left > 0 else fitted


def spread(left: Line, right: Line, width: int) -> Line:
    """One part at each end. The left part gives way."""
    room = width - width_of(right)
    return [*fit(left, room), *fit(right, width - room)] if room > 0 else fit(right, width)


def tint(line: Iterable[Span], role: str) -> Line:
    """Lay a role, such as a background, under a whole line."""
    return [(text, f"{role} {roles}") for text, roles in line]


def cut(line: Iterable[Span], start: int, end: int) -> Line:
    """The cells from `start` up to `end`. Half of a wide character becomes a space."""
    kept, x = [], 0
    for text, roles in line:
        size = cells(text)
        first, last = max(start - x, 0), min(end - x, size)
        if first < last:
            part = set_cell_size(text, last) if last < size else text
            while first and cells(part) > last - first:
                part = part[max(1, (cells(part) - last + first) // 2) :]
            kept.append((" " * (last - first - cells(part)) + part, roles))
        x += size
    return kept


def wrap(line: Iterable[Span], width: int, indent: int = 0, most: int = 0) -> list[Line]:
    """Break between words. Later lines are indented, and those past `most` become an ellipsis."""
    indent = min(indent, width // 2)
    lines: list[Line] = [[]]
    used, room = 0, max(2, width - indent)
    for text, roles in line:
        for word in _WORDS.findall(clean(text)):
            for piece in chop_cells(word, room) if cells(word) > room else (word,):
                if used + cells(piece) > width and used > indent:
                    if piece[0] == " ":
                        used = width
                        continue
                    if len(lines) == most:
                        lines[-1] = [*cut(lines[-1], 0, width - 1), ("…", roles)]
                        return lines
                    lines.append([(" " * indent, "")])
                    used = indent
                last = lines[-1]
                if last and last[-1][1] == roles:
                    last[-1] = last[-1][0] + piece, roles
                else:
                    last.append((piece, roles))
                used += cells(piece)
    return lines


def flow(items: Sequence[Line], width: int, gap: int = 2) -> list[list[Line]]:
    """Items in rows, as many to a row as fit, none of them broken."""
    rows: list[list[Line]] = []
    used = width + 1
    for item in items:
        size = width_of(item)
        if used + gap + size > width:
            rows.append([])
            used = -gap
        rows[-1].append(item)
        used += gap + size
    return rows


def joined(items: Iterable[Line], gap: str = "  ") -> Line:
    return [span for item in items for span in (*item, (gap, ""))][:-1]


def grid(items: Sequence[Line], width: int, gap: int = 2) -> list[Line]:
    """Items in rows, in as many straight columns as fit."""
    for count in range(len(items), 1, -1):
        sizes = [max(map(width_of, items[n::count])) for n in range(count)]
        if sum(sizes) + gap * (count - 1) <= width:
            rows = (items[n : n + count] for n in range(0, len(items), count))
            return [joined(map(fit, row, sizes), " " * gap) for row in rows]
    return [line for item in items for line in wrap(item, width, 4)]


def some_of(
    items: Sequence[Line], width: int, gap: str = "  ", total: int = 0, word: str = " more"
) -> Line:
    """As many items as fit on one line, and a count of the rest."""
    total, used = total or len(items), 0
    shown: list[Line] = []
    for item in items:
        used += width_of(item) + len(gap)
        rest = total - len(shown) - 1
        if shown and used + (len(f"+{rest}{word}") if rest else -len(gap)) > width:
            break
        shown.append(item)
    line, more = joined(shown, gap), f"{gap}+{total - len(shown)}{word}"
    if total == len(shown):
        return line
    return [*fit(line, min(width_of(line), width - len(more))), (more, "strong")]


def span_of_time(seconds: float) -> str:
    """At most five characters: `4:07`, `59:59`, `1h05`, `3d`."""
    whole = max(0, int(seconds + 0.001))
    if whole < 3600:
        return f"{whole // 60}:{whole % 60:02}"
    return f"{whole // 3600}h{whole // 60 % 60:02}" if whole < 172_800 else f"{whole // 86_400}d"
