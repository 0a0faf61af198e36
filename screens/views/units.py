"""The unit grid. A status is a word as well as a colour."""

from console.procedures.board import UnitState
from screens.draw.boxes import Pane
from screens.draw.lines import Line, cells, column, fit, flow, joined, span_of_time
from screens.session.session import Session

# The short word, the colour, and the word where there is room.
STATUSES = {
    "available": ("AVAIL", "good", "available"),
    "dispatched": ("DISP", "warn strong", "DISPATCHED"),
    "responding": ("RESP", "moving", "RESPONDING"),
    "staged": ("STAGED", "moving", "STAGED"),
    "on-scene": ("SCENE", "accent", "ON SCENE"),
    "transporting": ("TRANS", "patient", "TRANSPORT"),
    "at-hospital": ("HOSP", "patient", "HOSPITAL"),
    "available-on-incident": ("AOI", "good", "AVAIL INC"),
    "covering": ("COVER", "moving", "COVERING"),
    "activity": ("ACTIV", "faint", "ACTIVITY"),
    "out-of-service": ("OUT", "bad", "OUT"),
    "no-crew": ("NO CREW", "faint", "NO CREW"),
}
_BESIDE_ID = 18


def _cell(unit: str, state: UnitState, now: float, id_width: int, width: int) -> Line:
    short, role, long = STATUSES[state.status]
    roomy = width - id_width >= _BESIDE_ID + 4
    word, free = long if roomy else short, state.status in ("available", "no-crew")
    name = column(unit, id_width + 1, "" if free else "bright strong")
    if state.since is None:
        return fit([name, (word, role)], width)
    clock, room = span_of_time(now - state.since), width - id_width - 1
    if state.incident:
        about = [column(word, 11 if roomy else 7, role), (f"#{state.incident}", "")]
    else:
        about = [(f"{word} ", role), (state.detail, "")]
        if cells(f"{word} {state.detail}") > room - 6:  # the reason matters more than the time
            return [name, *fit(about, room)]
    return [name, *fit(about, room - 5), (f"{clock:>5}", "faint")]


def grid_shape(position: Session, width: int) -> tuple[int, int]:
    """The width of an ID, and how many columns fit."""
    id_width = min(10, max(map(cells, position.sight.units), default=4))
    return id_width, max(1, (width + 2) // (id_width + _BESIDE_ID + 2))


def units(position: Session, width: int, height: int) -> Pane:
    """Every unit in its own place if all fit. Otherwise the busy ones, then the free by name."""
    states, now = position.sight.units, position.desk.now()
    id_width, columns = grid_shape(position, width)
    free = [unit for unit, state in states.items() if state.status == "available"]
    shown, listed = list(states), []
    if len(states) > columns * height:
        busy = [unit for unit, state in states.items() if state.status != "available"]
        rows = max(1, height - bool(free) - (len(busy) > columns * height > 30) * 2)
        wanted = set(sorted(busy, key=lambda unit: _rank(position, states[unit]))[: columns * rows])
        shown = [unit for unit in busy if unit in wanted]
        spare = height - -(-len(shown) // columns)
        names: list[Line] = [[(unit, "good")] for unit in free[: spare * width // 3]]
        listed = flow(names, width - 6, 1)[:spare]
    size, rows = (width + 2) // columns - 2, -(-len(shown) // columns)
    grid = [_cell(unit, states[unit], now, id_width, size) for unit in shown]
    lines = [joined(grid[row::rows]) for row in range(rows)]
    lines += [
        [("AVAIL " if n == 0 else " " * 6, "faint"), *joined(row, " ")]
        for n, row in enumerate(listed)
    ]
    hidden = len(states) - len(shown) - sum(map(len, listed))
    return Pane("Units", lines, [(f"{len(free)} of {len(states)} available", "faint")], hidden)


def _rank(position: Session, state: UnitState) -> int:
    if state.status == "dispatched":
        return 0
    if state.incident is not None:
        return 1 if state.incident == position.selected else 3
    return 4 if state.status == "no-crew" else 2
