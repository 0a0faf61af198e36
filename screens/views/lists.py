"""The smaller panes: timers, people to call, talkgroups, notices and the radio."""

from math import ceil

from console.procedures.prompts import PromptView
from console.procedures.talkgroups import users
from screens.draw.boxes import Pane
from screens.draw.lines import Line, fit, flow, joined, span_of_time, spread, tint, wrap
from screens.session.prompt_queue import LOUD
from screens.session.session import Session

SOON_S = 60
_SOURCES = {"radio": "moving", "phone": "warn", "coach": "patient"}


def about(incident: int | None, units: tuple[str, ...], title: str) -> Line:
    where = f"#{incident} " if incident else ""
    if len(units) == 1:
        return [(where, "strong"), (f"{units[0]} {title}", "")]
    return [(where, "strong"), (f"{title} {' '.join(units)}".strip(), "")]


def _overdue(position: Session, prompt: PromptView, width: int) -> Line:
    now, what = position.desk.now(), about(prompt.incident, prompt.units, prompt.title)
    if prompt.held_until is not None and prompt.held_until > now:
        return [
            (f"{span_of_time(ceil(prompt.held_until - now)):>6} ", "warn"),
            ("HELD ", "warn"),
            *what,
        ]
    late = [(f"{'+' + span_of_time(now - prompt.due):>6} ", ""), *what]
    if prompt.hushed:
        return tint(late, "warn")
    line = spread(late, [(" DUE ", "")] if width > 34 else [], width)
    return tint(line, "alarm-bar" if prompt.urgency in LOUD else "warn-bar")


def timers(position: Session, width: int, height: int) -> Pane:
    sight, now = position.sight, position.desk.now()
    lines = [_overdue(position, prompt, width) for prompt in sight.prompts[:height]]
    for timer in sight.timers[: height - len(lines)]:
        left = ceil(timer.due - now - 0.001)
        line = [(f"{span_of_time(left):>6} ", "warn strong" if left <= SOON_S else "good")]
        line += about(timer.incident, timer.units, timer.title)
        at = [(f" {position.desk.board.clock(timer.due)[:5]}", "faint")] if width > 34 else []
        lines.append(spread(line, at, width))
    note = [(f"{len(sight.prompts)} due", "warn strong")] if sight.prompts else []
    hidden = len(sight.prompts) + len(sight.timers) - len(lines)
    empty = "Hidden: keep your own time." if position.hides_prompts else "No timer is running."
    return Pane("Timers", lines or [[(empty, "faint")]], note, hidden)


def _cut_short(title: str, items: list[list[Line]], height: int, empty: str) -> Pane:
    """Whole items while they fit, and the start of the first one in any case."""
    lines: list[Line] = []
    shown = 0
    for item in items:
        if lines and len(lines) + len(item) > height:
            break
        lines, shown = lines + item, shown + 1
    return Pane(title, lines or [[(empty, "faint")]], hidden=len(items) - shown)


def _tasks(position: Session, width: int, roomy: bool) -> list[list[Line]]:
    items = []
    for record in position.desk.state.records.values():
        for task in (task for task in record.tasks.values() if task.open):
            whom = [(f"{record.label} ", "strong"), (task.contact.name, "")]
            number, status = (f" {task.contact.phone} ", "bright strong"), (task.status, "warn")
            if roomy:
                why = [(" ", ""), number, (task.details[-1] if task.details else "", "faint")]
                items.append([spread(whom, [status], width), *wrap(why, width, 2, 2)])
            else:
                items.append([spread(whom, [number, status], width)])
    return items


def _talkgroups(position: Session) -> list[Line]:
    board, lines = position.desk.board, []
    for name, records in users(board).items():
        line = [(f"{name} ", "moving strong"), (" ".join(r.label for r in records), "strong")]
        if (channel := board.profile.channels.get(name)) and not channel.monitored:
            line.append((" NOT MONITORED", "bad strong"))
        patches = (record.last("patch") for record in records)
        line += [(f" PATCHED {patch.detail}", "warn") for patch in patches if patch and patch.on]
        lines.append([*line, (f" {records[0].command or records[0].location}", "faint")])
    return lines


def _notices(position: Session) -> list[Line]:
    desk = position.desk
    return [
        [
            (f"({notice.key}) ", "strong"),
            (notice.text, "warn"),
            (f" until {desk.board.clock(entry.at + notice.for_s)[:5]}", "faint"),
        ]
        for entry, notice in desk.state.notices(desk.now())
    ]


def tasks(position: Session, width: int, height: int) -> Pane:
    items = _tasks(position, width, roomy=True)
    if sum(map(len, items)) > height:
        items = _tasks(position, width, roomy=False)
    return _cut_short("To call", items, height, "Nobody is waiting for a call.")


def talkgroups(position: Session, width: int, height: int) -> Pane:
    board = position.desk.board
    busy, assigned = users(board), _talkgroups(position)
    pane = _cut_short("Talkgroups", [[line] for line in assigned], height, "None is assigned.")
    free: list[Line] = [[(name, "faint")] for name in board.profile.channels if name not in busy]
    rows = [joined(row) for row in flow(free, width)]
    if rows and len(pane.lines) + len(rows) + 2 <= height:
        pane.lines += [[], [("Not assigned", "")], *rows]
    return pane


def notices(position: Session, width: int, height: int) -> Pane:
    items = [wrap(line, width, 2, height) for line in _notices(position)]
    return _cut_short("Notices", items, height, "No notices.")


def in_brief(position: Session, width: int, height: int) -> Pane:
    """Three panes as one, for a screen with no room for each. They take turns for the rows."""
    groups = {
        "To call": [item[0] for item in _tasks(position, width, roomy=False)],
        "Notices": _notices(position),
        "Talkgroups": _talkgroups(position),
    }
    turns = sorted((n, k) for k, lines in enumerate(groups.values()) for n in range(len(lines)))
    kept = set(turns[:height])
    shown = {
        title: [line for n, line in enumerate(lines) if (n, k) in kept]
        for k, (title, lines) in enumerate(groups.items())
    }
    title = " · ".join(title for title, lines in shown.items() if lines)
    lines = [line for lines in shown.values() for line in lines]
    return Pane(title, lines, hidden=len(turns) - len(lines))


def radio(position: Session, width: int, height: int) -> Pane:
    """The newest at the bottom, and bright. One that is too long is shown from its start."""
    heard = position.director.heard if position.director else ()
    lines: list[Line] = []
    shown = 0
    for item in reversed(heard[-height:]):
        when = position.desk.board.clock(item.at)
        coach = item.source == "coach"
        source = (
            (" COACH ", "patient-bar")
            if coach
            else (item.source.upper(), _SOURCES.get(item.source, ""))
        )
        role = "patient strong" if coach else "" if shown else "bright strong"
        head = [] if coach else [(f"{when} ", "faint")]
        block = wrap([*head, source, (" ", ""), (item.text, role)], width, 2, height)
        if len(lines) + len(block) > height:
            break
        lines, shown = [fit(line, width) for line in block] + lines, shown + 1
    return Pane("Radio and phone", lines or [[("All quiet.", "faint")]], role="patient strong")
