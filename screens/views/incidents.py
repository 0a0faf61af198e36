"""The incident board: pending calls first."""

from collections import Counter

from console.model.record import Record
from console.procedures.talkgroups import badges
from screens.draw.boxes import Pane
from screens.draw.lines import Line, column, fit, joined, some_of, span_of_time, tint, width_of
from screens.session.session import Session
from screens.views.units import STATUSES

_STATES = {
    "pending": ("PENDING", "warn strong"),
    "active": ("ACTIVE", "faint"),
    "stacked": ("STACKED", "patient"),
    "handed-off": ("HANDED", "faint"),
    "closed": ("CLOSED", "faint"),
}
_CALM = ("UNDER CONTROL", "DOWNGRADED", "COMPLEX", "UNIFIED")


def flags(position: Session, record: Record) -> list[Line]:
    found: list[Line] = [
        [(" MAYDAY " if kind != "button" else " BUTTON ", "alarm-bar")]
        for kind in dict.fromkeys(emergency.kind for emergency in record.emergencies.values())
    ]
    for badge in badges(position.desk.board, record):
        found.append([(badge, "good" if badge in _CALM else "bad strong")])
    return found


def _row(position: Session, record: Record, width: int, label_width: int) -> Line:
    chosen = record.id == position.selected and not position.is_wall
    state, role = _STATES[record.status]
    marks = flags(position, record)
    if record.id in position.sight.unread:
        marks.insert(len(record.emergencies), [(" UNREAD ", "accent-bar")])
    if width < 60 and marks and record.status == "active":  # no room for both
        state, role = marks[0][0][0].strip().replace("UNDER CONTROL", "CONTROL"), marks[0][0][1]
    row = [
        ("▶" if chosen else " ", "accent"),
        column(record.label, label_width + 1, "bright strong"),
        column(state, 7, role),
        (
            f"{span_of_time(position.desk.now() - record.received):>6} ",
            role if record.status == "pending" else "faint",
        ),
        column(record.kind.code, 7, "patient" if record.kind.service == "ems" else "accent"),
        (" ", ""),
    ]
    room = width - width_of(row)
    if width < 60:
        row.append((record.location, ""))
    else:
        place = min(30, max(19, room * 2 // 5))
        row += [column(record.location, place), (" ", "")]
        if width >= 84:
            row.append(column(record.talkgroup, 7, "moving"))
        units = [[(unit, STATUSES[a.status][1])] for unit, a in record.units.items()]
        row += some_of([*marks, *units], width - width_of(row), " ", word="")
    return tint(fit(row, width), "chosen") if chosen else row


def _in_view(position: Session, height: int) -> list[Record]:
    """A window that follows the selection, with emergencies and working fires always in it."""
    rows = position.sight.incidents
    if len(rows) <= height:
        position.top_row = 0
        return rows
    place = next((n for n, record in enumerate(rows) if record.id == position.selected), None)
    pinned = [n for n, record in enumerate(rows) if record.emergencies]
    pinned += [n for n, r in enumerate(rows) if r.holds("working") and not r.holds("under-control")]
    pinned = [n for n, record in enumerate(rows[:1]) if record.status == "pending"] + pinned
    pinned = sorted(pinned, key=lambda n: not rows[n].emergencies)[: height // 2 + height % 2]
    top = min(position.top_row, len(rows) - height)
    position.top_row = top if place is None else min(max(top, place - height + 1), place)
    wanted = [*([] if place is None else [place]), *pinned, *range(position.top_row, len(rows))]
    return [rows[n] for n in sorted([*dict.fromkeys(wanted)][:height])]


def incidents(position: Session, width: int, height: int) -> Pane:
    rows, shown = position.sight.incidents, _in_view(position, height)
    label_width = max((len(record.label) for record in shown), default=2)
    lines = [_row(position, record, width, label_width) for record in shown]
    counts = Counter[str](record.status for record in rows)
    note = [
        [(f"{counts[state]} {state}", _STATES[state][1])]
        for state in (("pending", "active", "stacked") if width > 60 else ("pending",))
        if counts[state]
    ]
    empty = [[("No open calls.", "faint")]]
    return Pane("Incidents", lines or empty, joined(note, " · "), len(rows) - len(shown))
