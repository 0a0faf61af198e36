"""The whole screen: which pane goes where at each size."""

from collections.abc import Callable
from typing import NamedTuple

from screens.draw.boxes import Area, Pane, framed, lay_over
from screens.draw.lines import Line, fit
from screens.session.session import Session
from screens.views import edges, lists
from screens.views.banners import banners, store_lost
from screens.views.detail import detail
from screens.views.dialogs import dialog_box
from screens.views.incidents import incidents
from screens.views.modal import modal
from screens.views.page import page_box
from screens.views.units import grid_shape, units

View = Callable[[Session, int, int], Pane]
Stack = list[tuple[View, int]]  # panes from the top, with their heights; 0 takes what is left
WIDEST_MODAL = 96


class Layout(NamedTuple):
    rows: list[Line]
    stage: Area  # where a modal or a dialog opens
    sheet: Area  # where a page opens


def _stacked(position: Session, stack: Stack, width: int, height: int, closed: bool) -> list[Line]:
    """Panes give up rows from the bottom, so that a banner does not move the incident board."""
    least = 2 + closed
    sizes = [size or least for _, size in stack]
    flexible = next((n for n, (_, size) in enumerate(stack) if not size), len(stack) - 1)
    for n in reversed(range(len(stack))):
        sizes[n] -= max(0, min(sum(sizes) - height, sizes[n] - least))
    sizes[flexible] += max(0, height - sum(sizes))
    rows: list[Line] = []
    for (view, _), size in zip(stack, sizes, strict=True):
        if size <= height - len(rows):
            rows += framed(view(position, width - 4, size - 1 - closed), width, size, closed)
    return rows + [fit([], width)] * (height - len(rows))


def _beside(*columns: list[Line]) -> list[Line]:
    return [[span for line in row for span in line] for row in zip(*columns, strict=True)]


def _brief(position: Session, most: int, edge_rows: int) -> Stack:
    """The pane of calls to make, notices and talkgroups, if there are any."""
    rows = len(lists.in_brief(position, 0, most).lines)
    return [(lists.in_brief, rows + edge_rows)] if rows else []


def _small(position: Session, width: int, height: int, screen_rows: int) -> Layout:
    radio = min(5, height // 3) if position.director else 0
    left = height - radio
    top = min(left, max(4, (screen_rows - 4 - radio) // 3))
    side = max(30, width * 2 // 5)
    rows = _beside(
        _stacked(position, [(incidents, 0)], width - side, top, False),
        _stacked(position, [(lists.timers, 0)], side, top, False),
    )
    rest = left - top
    brief = _brief(position, max(1, rest // 8), 1) if rest >= 12 else []
    stack: Stack = [(units, max(3, (rest - len(brief)) * 2 // 5)), (detail, 0)]
    stack = [(units, 0)] if position.is_wall else stack
    rows += _stacked(position, stack + brief, width, rest, False)
    rows += _stacked(position, [(lists.radio, 0)], width, radio, False)
    return Layout(rows, Area(0, 0, width, left), Area(0, 0, width, height))


def _main_column(position: Session, screen_rows: int) -> Stack:
    if position.is_wall:
        return [(incidents, 0)]
    crowded = len(position.sight.incidents) > screen_rows // 2
    return [(incidents, screen_rows * 2 // 5 if crowded else screen_rows * 2 // 7), (detail, 0)]


def _medium(position: Session, width: int, height: int, screen_rows: int) -> Layout:
    side = max(44, min(width * 9 // 20, 2 * grid_shape(position, width)[0] + 42))
    radio = min(7, height // 4) if position.director else 0
    main = _stacked(
        position, _main_column(position, screen_rows), width - side, height - radio, True
    )
    main += _stacked(position, [(lists.radio, 0)], width - side, radio, True)
    top = screen_rows * 2 // 7
    extras = _brief(position, 4, 2) if height - top >= 14 else []
    right = _stacked(position, [(lists.timers, top), (units, 0), *extras], side, height, True)
    stage = Area(0, 0, width - side, height - radio)
    return Layout(_beside(main, right), stage, Area(0, 0, width, height))


def _large(position: Session, width: int, height: int, screen_rows: int) -> Layout:
    side, middle = width // 4, width * 31 // 100
    main = width - side - middle
    grid_rows = -(-len(position.sight.units) // grid_shape(position, middle - 4)[1]) + 2
    small: Stack = [(lists.tasks, 0), (lists.talkgroups, 8), (lists.notices, 6)]
    centre: Stack = [(units, 0)]
    right: Stack = [(lists.timers, screen_rows * 2 // 5), *small]
    if position.director:
        right = [(lists.timers, screen_rows * 2 // 7), (lists.radio, 0)]
        centre += _brief(position, 10, 2)
    elif grid_rows + 14 <= height:
        centre, right = [(units, grid_rows), (lists.talkgroups, 0)], [right[0], small[0], small[2]]
    rows = _beside(
        _stacked(position, _main_column(position, screen_rows), main, height, True),
        _stacked(position, centre, middle, height, True),
        _stacked(position, right, side, height, True),
    )
    return Layout(rows, Area(0, 0, main, height), Area(0, 0, main + middle, height))


def _body(position: Session, width: int, height: int, screen_rows: int) -> list[Line]:
    plan = _small if width < 110 or screen_rows < 28 else _medium if width < 170 else _large
    rows, stage, sheet = plan(position, width, height, screen_rows)
    if position.page:
        box = page_box(position, position.page, sheet.width, sheet.height)
        lay_over(rows, box, sheet.x, sheet.y + sheet.height - len(box))
    inset = int(plan is not _small)
    size = min(stage.width - 2 * inset, WIDEST_MODAL)
    if position.dialog:
        box = dialog_box(position, position.dialog, size, stage.height)
    elif position.queue.shown:
        box = modal(position, position.queue.shown, size, stage.height)
    else:
        return rows
    # It sits just above the input line, where the eyes already are.
    top = max(0, stage.height - len(box) - inset)
    lay_over(rows, box, stage.x + (stage.width - size) // 2, top)
    return rows


class Frame:
    """A keystroke redraws two lines. The rest is kept until the position's version moves."""

    def __init__(self, position: Session) -> None:
        self.position = position
        self._drawn: object = None
        self._above: list[Line] = []
        self._footer: Line = []

    def rows(self, width: int, height: int) -> list[Line]:
        position, director = self.position, self.position.director
        typing = not position.is_wall or position.dialog is not None
        heard = (director.banner, len(director.heard)) if director else None
        state = width, height, position.version, heard
        if state != self._drawn:
            self._drawn = state
            self._above = self._draw(width, height - 1 - 2 * typing, height)
            self._footer = edges.footer(position, width)
        entry = [edges.input_line(position, width), edges.hint(position, width)] if typing else []
        return [*self._above, *entry, self._footer][-height:]

    def _draw(self, width: int, height: int, screen_rows: int) -> list[Line]:
        position = self.position
        top = [edges.header(position, width), *edges.director_banner(position, width)]
        top += store_lost(position, width)
        below = banners(position, width, max(2, screen_rows // 5))
        said = edges.echo(position, width, 2 if screen_rows < 28 else 3)
        # A modal or a lost store needs the rows. The script returns afterwards.
        spare = height - len(top) - len(below) - len(said) - (13 if position.queue.shown else 9)
        below += [*(edges.script(position, width, min(spare, 5)) if spare > 0 else []), *said]
        room = height - len(top) - len(below)
        if room < 4 or width < 50:
            small = fit([(" Make the window at least 80 by 24.", "warn")], width)
            return [*top, *[small, *[fit([], width)] * room][: max(0, room)], *below][-height:]
        return [*top, *_body(position, width, room, screen_rows), *below]
