"""Pages about the whole desk: the printable board, the handover, tasks, cover and talkgroups."""

from typing import TYPE_CHECKING

from console.language.command import Command
from console.model import events as ev
from console.pages.page import Page
from console.procedures.coverage import empty_stations
from console.procedures.talkgroups import badges, users

if TYPE_CHECKING:
    from console.desk.desk import Desk

Rows = list[tuple[str, ...]]


def _heading(desk: "Desk", what: str) -> Page:
    mode = desk.board.profile.modes.get(desk.state.mode)
    exercise = "EXERCISE: " if getattr(desk.store, "purpose", "") == "exercise" else ""
    when = f"{desk.board.local(desk.now()):%Y-%m-%d %H:%M:%S}"
    return Page(f"{exercise}{desk.center.name}: {what}, {when}{f', {mode.label}' if mode else ''}")


def _add_calls_and_clocks(desk: "Desk", page: Page) -> None:
    board = desk.board
    rows: Rows = [
        (
            *(r.label, board.clock(r.received), r.kind.code, r.location, r.status, r.talkgroup),
            " ".join([*r.units, *(f"[{badge}]" for badge in badges(board, r))]),
        )
        for r in sorted(desk.state.open_incidents(), key=lambda r: r.status == "active")
    ]
    page.add(
        "Incidents", rows, "Call", "Received", "Type", "Location", "Status", "Talkgroup", "Units"
    )
    rows = [
        (board.clock(p.due), f"#{p.incident}" if p.incident else "", p.title, " ".join(p.units))
        for p in desk.prompts()
    ]
    page.add("Prompts still open", rows, "Due", "Call", "What", "Units")
    rows = [
        (board.clock(t.due), f"#{t.incident}" if t.incident else "", t.title, " ".join(t.units))
        for t in desk.timers()
    ]
    page.add("Next timers", rows, "Due", "Call", "What", "Units")


def _unit_rows(desk: "Desk", statuses: tuple[str, ...] = ()) -> Rows:
    board = desk.board
    states = ((unit, board.status_of(unit)) for unit in board.fleet.units)
    return [
        (
            unit,
            s.status,
            f"#{s.incident or ''}".rstrip("#"),
            board.clock(s.since) if s.since else "",
            s.detail,
        )
        for unit, s in states
        if s.status in statuses or (not statuses and s.status != "available")
    ]


def board_page(desk: "Desk", _: Command) -> Page:
    page, board = _heading(desk, "board"), desk.board
    _add_calls_and_clocks(desk, page)
    page.add("Units", _unit_rows(desk), "Unit", "Status", "Call", "Since", "")
    free = [unit for unit in board.fleet.units if board.status_of(unit).status == "available"]
    page.add("Available", [(" ".join(free[n : n + 12]),) for n in range(0, len(free), 12)])
    return page


def _add_tasks(desk: "Desk", page: Page) -> None:
    rows: Rows = [
        (record.label, task.contact.name, task.contact.phone, task.status, "; ".join(task.details))
        for record in desk.state.records.values()
        for task in record.tasks.values()
        if task.open
    ]
    page.add("Still to call", rows, "Call", "Whom", "Number", "Status", "Details")


def _talkgroup_rows(desk: "Desk", everything: bool) -> Rows:
    busy, channels = users(desk.board), desk.board.profile.channels
    rows: Rows = []
    for name in dict.fromkeys([*(channels if everything else ()), *busy]):
        on, channel = busy.get(name, []), channels.get(name)
        patches = [m.detail for r in on if (m := r.last("patch")) and m.on]
        remarks = [
            *(f"PATCHED {patch}" for patch in patches),
            "NOT MONITORED" if channel and not channel.monitored else "",
            "NO EMERGENCY BUTTON" if channel and not channel.button else "",
            channel.note if channel else "",
        ]
        rows.append(
            (name, " ".join(r.label for r in on) or "free", "; ".join(filter(None, remarks)))
        )
    return rows


def handover(desk: "Desk", _: Command) -> Page:
    page, state, board = _heading(desk, "handover"), desk.state, desk.board
    _add_calls_and_clocks(desk, page)
    _add_tasks(desk, page)
    away = _unit_rows(desk, ("out-of-service", "covering", "activity"))
    page.add("Units out, covering or on an activity", away)
    stand_ins = state.all_latest(ev.StandInSet)
    page.add(
        "Standing in", [(f"{s.substitute} for {e.unit}",) for e, s in stand_ins if s.substitute]
    )
    page.add("Talkgroups", _talkgroup_rows(desk, everything=False))
    incidents = state.open_incidents()
    waived: Rows = [
        (u, r.label) for r in incidents for u, a in r.units.items() if a.holds("waived")
    ]
    page.add("Status checks waived", waived)
    notices: Rows = [
        (str(n.key), f"until {board.local(e.at + n.for_s):%a %H:%M}", n.text)
        for e, n in state.notices(desk.now())
    ]
    page.add("Notices", notices)
    page.add("", [("The relief types `signin` and their initials. No clock resets.",)])
    return page


def tasks(desk: "Desk", _: Command) -> Page:
    page = Page("Call tasks: `tried`, `reached` or `declined`, then the contact")
    _add_tasks(desk, page)
    rows: Rows = [
        (r.label, t.contact.name, t.status, desk.board.clock(t.since), "; ".join(t.details))
        for r in desk.state.records.values()
        for t in r.tasks.values()
        if not t.open
    ]
    page.add("Done", rows, "Call", "Whom", "Status", "When", "Details")
    return page


def coverage(desk: "Desk", _: Command) -> Page:
    empty = empty_stations(desk.board)
    page = Page("Stations with no engine: `moveup` sends the proposals, `cover` sends one")
    rows: Rows = [
        (e.station, " ".join(e.covered_by) or "EMPTY", e.move_up.id if e.move_up else "", e.reason)
        for e in empty
    ]
    page.add("", rows, "Station", "Covered by", "Proposed", "Why")
    if not empty:
        page.add("", [("Every station has an engine.",)])
    return page


def talkgroups(desk: "Desk", _: Command) -> Page:
    page = Page("Talkgroups")
    page.add("", _talkgroup_rows(desk, everything=True), "Talkgroup", "Calls", "")
    return page


PAGES = {
    "board": board_page,
    "handover": handover,
    "tasks": tasks,
    "coverage": coverage,
    "talkgroups": talkgroups,
}
