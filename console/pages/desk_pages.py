"""Pages about the whole desk: the printable board, the handover, tasks, cover and talkgroups."""

from collections.abc import Collection, Iterable

from console.language.command import Command
from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Record
from console.model.statuses import UnitStatus
from console.pages.emergency_table import add_emergencies
from console.pages.ems_pages import add_diversions
from console.pages.page import Page, Rows
from console.pages.shift_pages import CAUTION_COLUMNS, add_shift_to_handover, caution_rows
from console.pages.sources import PageSource, PageWriter
from console.procedures.badges import badges
from console.procedures.board import Board
from console.procedures.coverage import empty_stations
from console.procedures.profile import Channel
from console.procedures.prompts import PromptView, Timer
from console.procedures.talkgroups import users
from console.procedures.triage import counts_by_type, needs_in_words, priority_then_age
from console.text import squeeze

UNITS_TO_A_LINE = 12

_INCIDENT_COLUMNS = ("Call", "Pri", "Received", "Type", "Location", "Status", "Talkgroup", "Units")
_CLOCK_COLUMNS = ("Due", "Call", "What", "Units")
_NOT_AVAILABLE = frozenset(UnitStatus) - {UnitStatus.AVAILABLE}
_POSTED = (UnitStatus.OUT_OF_SERVICE, UnitStatus.COVERING, UnitStatus.ACTIVITY)


def board_page(desk: PageSource, _: Command) -> Page:
    """Return the whole board, fit to be printed and worked from on paper."""
    board = desk.board
    page = _dated_page(desk, "board")
    _add_calls_and_clocks(desk, page)
    page.add("Units", _unit_rows(board, _NOT_AVAILABLE), "Unit", "Status", "Call", "Since", "")
    add_diversions(page, board, desk.now())
    free = [
        unit for unit in board.fleet.units if board.status_of(unit).status == UnitStatus.AVAILABLE
    ]
    lines: Rows = []
    for start in range(0, len(free), UNITS_TO_A_LINE):
        lines.append((" ".join(free[start : start + UNITS_TO_A_LINE]),))
    page.add("Available", lines)
    return page


def handover(desk: PageSource, _: Command) -> Page:
    """Return all that the relief must know on taking the desk."""
    board = desk.board
    page = _dated_page(desk, "handover")
    _add_calls_and_clocks(desk, page)
    _add_open_tasks(board, page)
    page.add("Units out, covering or on an activity", _unit_rows(board, _POSTED))
    page.add("Standing in", _stand_in_rows(board))
    page.add("Talkgroups", _talkgroup_rows(board, users(board)))
    page.add("Status checks waived", _waiver_rows(board))
    add_diversions(page, board, desk.now())
    page.add("Notices", _notice_rows(board, desk.now()))
    page.add("Cautions added at the desk", caution_rows(board, desk.now()), *CAUTION_COLUMNS)
    add_shift_to_handover(board, page)
    page.add_paragraph("The relief types `signin` and their initials. No clock resets.")
    return page


def tasks(desk: PageSource, _: Command) -> Page:
    """Return who has still to be phoned, and who has been."""
    board = desk.board
    page = Page("Call tasks: `tried`, `reached` or `declined`, then the contact")
    _add_open_tasks(board, page)
    rows: Rows = [
        (
            record.label,
            task.contact.name,
            task.status,
            board.clock(task.since),
            "; ".join(task.details),
        )
        for record in board.state.records.values()
        for task in record.tasks.values()
        if not task.open
    ]
    page.add("Done", rows, "Call", "Whom", "Status", "When", "Details")
    return page


def coverage(desk: PageSource, _: Command) -> Page:
    """Return the stations that have no engine, each with its cover or a proposal."""
    page = Page("Stations with no engine: `moveup` sends the proposals, `cover` sends one")
    rows: Rows = []
    for empty in empty_stations(desk.board):
        covered_by = " ".join(empty.covered_by) or "EMPTY"
        proposed = empty.move_up.id if empty.move_up else ""
        rows.append((empty.station, covered_by, proposed, empty.reason))
    page.add("", rows, "Station", "Covered by", "Proposed", "Why")
    if not rows:
        page.title = "Coverage"
        page.add_paragraph("Every station has an engine.")
    return page


def talkgroups(desk: PageSource, _: Command) -> Page:
    """Return every talkgroup, with the calls that are on it."""
    board = desk.board
    names = dict.fromkeys([*board.profile.channels, *users(board)])
    page = Page("Talkgroups")
    page.add("", _talkgroup_rows(board, names), "Talkgroup", "Calls", "")
    return page


def _dated_page(desk: PageSource, what: str) -> Page:
    board = desk.board
    title = f"{desk.center.name}: {what}, {board.local(desk.now()):%Y-%m-%d %H:%M:%S}"
    if mode := board.profile.modes.get(board.state.mode):
        title += f", {mode.label}"
    if getattr(desk.store, "purpose", "") == "exercise":  # a store in memory has no purpose
        title = f"EXERCISE: {title}"
    return Page(title)


def _add_calls_and_clocks(desk: PageSource, page: Page) -> None:
    board = desk.board
    add_emergencies(page, board)
    incidents = sorted(board.state.open_incidents(), key=priority_then_age)
    incidents.sort(key=lambda record: not record.emergencies)
    page.add(
        "Incidents", [_incident_row(board, record) for record in incidents], *_INCIDENT_COLUMNS
    )
    page.add("Still owed", _need_rows(board, incidents), "Call", "Unit", "Since", "Why")
    page.add("Free units", _free_unit_rows(board))
    page.add("Prompts still open", _clock_rows(board, desk.prompts()), *_CLOCK_COLUMNS)
    page.add("Next timers", _clock_rows(board, desk.timers()), *_CLOCK_COLUMNS)


def _incident_row(board: Board, record: Record) -> tuple[str, ...]:
    warnings = [f"[{badge}]" for badge in badges(board, record)]
    if record.needs:
        warnings.append(f"[NEEDS {needs_in_words(record)}]")
    if record.scheduled_for is not None:
        warnings.append(f"[FOR {board.local(record.scheduled_for):%a %H:%M}]")
    if record.destination:
        warnings.append(f"[TO {record.destination}]")
    return (
        record.label,
        str(record.priority),
        board.clock(record.received),
        record.kind.code,
        record.location,
        record.status,
        record.talkgroup,
        " ".join([*record.units, *warnings]),
    )


def _need_rows(board: Board, incidents: list[Record]) -> Rows:
    rows: Rows = []
    for record in incidents:
        for need in record.needs:
            why = f"queued for {need.queued_for}" if need.queued_for else need.reason
            rows.append((record.label, need.unit_type, board.clock(need.since), why))
    return rows


def _free_unit_rows(board: Board) -> Rows:
    """Return a row for each type that the center watches."""
    return [
        (count.name, f"{count.free} of {count.total}", "LOW" if count.is_low else "")
        for count in counts_by_type(board)
        if squeeze(count.name) in board.roster.low_levels
    ]


def _call_label(incident: int | None) -> str:
    return f"#{incident}" if incident else ""


def _clock_rows(board: Board, clocks: Iterable[PromptView | Timer]) -> Rows:
    return [
        (board.clock(clock.due), _call_label(clock.incident), clock.title, " ".join(clock.units))
        for clock in clocks
    ]


def _unit_rows(board: Board, statuses: Collection[UnitStatus]) -> Rows:
    rows: Rows = []
    for unit in board.fleet.units:
        state = board.status_of(unit)
        if state.status in statuses:
            since = board.clock(state.since) if state.since else ""
            rows.append((unit, state.status, _call_label(state.incident), since, state.detail))
    return rows


def _add_open_tasks(board: Board, page: Page) -> None:
    rows: Rows = [
        (record.label, task.contact.name, task.contact.phone, task.status, "; ".join(task.details))
        for record in board.state.records.values()
        for task in record.tasks.values()
        if task.open
    ]
    page.add("Still to call", rows, "Call", "Whom", "Number", "Status", "Details")


def _stand_in_rows(board: Board) -> Rows:
    return [
        (f"{stand_in.substitute} for {entry.unit}",)
        for entry, stand_in in board.state.all_latest(ev.StandInSet)
        if stand_in.substitute
    ]


def _waiver_rows(board: Board) -> Rows:
    return [
        (unit, record.label)
        for record in board.state.open_incidents()
        for unit, assignment in record.units.items()
        if assignment.holds(Fact.WAIVED)
    ]


def _notice_rows(board: Board, now: float) -> Rows:
    rows: Rows = []
    for entry, notice in board.state.notices(now):
        expires = board.local(entry.at + notice.for_s)
        rows.append((str(notice.key), f"until {expires:%a %H:%M}", notice.text))
    return rows


def _talkgroup_rows(board: Board, names: Iterable[str]) -> Rows:
    in_use = users(board)
    rows: Rows = []
    for name in names:
        incidents = in_use.get(name, [])
        calls = " ".join(record.label for record in incidents) or "free"
        rows.append((name, calls, _talkgroup_remarks(board.profile.channels.get(name), incidents)))
    return rows


def _talkgroup_remarks(channel: Channel | None, incidents: list[Record]) -> str:
    patches = [record.last(Fact.PATCH) for record in incidents]
    remarks = [f"PATCHED {patch.detail}" for patch in patches if patch and patch.on]
    if channel and not channel.monitored:
        remarks.append("NOT MONITORED")
    if channel and not channel.button:
        remarks.append("NO EMERGENCY BUTTON")
    if channel and channel.note:
        remarks.append(channel.note)
    return "; ".join(remarks)


PAGES: dict[str, PageWriter] = {
    "board": board_page,
    "handover": handover,
    "tasks": tasks,
    "talkgroups": talkgroups,
}
