"""Pages about the shift: its log, the messages between desks, cautions, and the handover's part."""

from console.language.command import Command
from console.language.days import past_day, span_of
from console.log.by_time import rows_entered_between
from console.log.codec import to_entry
from console.model import events as ev
from console.model.events import Entry
from console.model.shift_events import (
    DeskMessageSent,
    LocationKind,
    OverflowSet,
    PremisesCautionSet,
    ShiftNoted,
)
from console.model.state import STANDING
from console.pages.narrate import narrate
from console.pages.page import Page, Rows, mentions_all
from console.pages.sources import PageSource, PageWriter
from console.procedures.board import Board
from console.procedures.desk_messages import DeskMessage, readers_of, recent_messages
from console.procedures.overflow import overflow_positions, phone_queue
from console.procedures.premises_cautions import cautions_in_force
from console.procedures.whereabouts import crew_in_words, whereabouts

_MARGIN_S = 3 * 3600  # enough for a later `undo`, and for a clock that was set back
_IN_THE_SHIFT_LOG = (
    ShiftNoted,
    ev.SignedIn,
    ev.ModeSet,
    ev.NoticePosted,
    PremisesCautionSet,
    DeskMessageSent,
    OverflowSet,
)
_TYPES_READ = frozenset(kind.type for kind in (*_IN_THE_SHIFT_LOG, ev.Undone))
CAUTION_COLUMNS = ("Number", "Address", "Added", "Expires", "Caution")
_MESSAGE_COLUMNS = ("Sent", "From", "To", "Read at", "Message")


def shift_log(desk: PageSource, command: Command) -> Page:
    """Return one day's logged lines, sign-ins, modes, notices, cautions and messages."""
    board = desk.board
    day = past_day(command.text or "today", desk.now(), board.zone)
    start, end = span_of(day, board.zone)
    stored = rows_entered_between(desk.store, board.state.seq, start - _MARGIN_S, end + _MARGIN_S)
    entries = [
        to_entry(row) for row in stored if row.record == STANDING and row.type in _TYPES_READ
    ]
    undone = {entry.event.batch for entry in entries if isinstance(entry.event, ev.Undone)}
    rows: Rows = []
    for entry in entries:
        if isinstance(entry.event, _IN_THE_SHIFT_LOG) and start <= entry.entered < end:
            text = _in_words(board, entry)
            if entry.batch in undone and entry.event.undoable:
                text = f"[struck] {text}"
            rows.append((board.clock(entry.at), entry.operator, entry.position, text))
    page = Page(f"Shift log, {day:%A %Y-%m-%d}. `log TEXT` adds a line.")
    page.add("", rows, "Time", "By", "Position", "What")
    return page


def _in_words(board: Board, entry: Entry) -> str:
    event = entry.event
    if isinstance(event, ev.ModeSet) and event.mode in board.profile.modes:
        return f"Mode: {board.profile.modes[event.mode].label}"
    return narrate(entry)


def messages(desk: PageSource, _: Command) -> Page:
    """Return the messages between desks that are recent or unread, newest first."""
    board = desk.board
    rows = [_message_row(board, message) for message in reversed(recent_messages(board.state))]
    page = Page("Messages between desks. `read` marks this position's as read.")
    page.add("", rows, *_MESSAGE_COLUMNS)
    return page


def cautions(desk: PageSource, command: Command) -> Page:
    """Return the cautions that were added at the desk, or those that have some words."""
    page = Page("Cautions added at the desk. `uncaution NUMBER` removes one.")
    page.add("", caution_rows(desk.board, desk.now(), command.text), *CAUTION_COLUMNS)
    return page


def caution_rows(board: Board, now: float, search: str = "") -> Rows:
    """Return a row for each desk caution in force that has the words of a search."""
    rows: Rows = []
    for caution in cautions_in_force(board.state, now):
        place = caution.place
        if not mentions_all(search, place.address, place.name, caution.text):
            continue
        added = f"{board.local(caution.added):%Y-%m-%d} {caution.added_by}"
        expires = f"{board.local(caution.expires):%Y-%m-%d %H:%M}" if caution.expires else "never"
        rows.append((str(caution.number), place.address, added, expires, caution.text))
    return rows


def add_shift_to_handover(board: Board, page: Page) -> None:
    """Add who is where, the unread messages, the overflow positions and the latest logged lines."""
    state = board.state
    page.add("Crews and locations", _crew_rows(board), "Unit", "Where", "Crew")
    unread = [message for message in recent_messages(state) if not readers_of(state, message)]
    page.add("Unread messages", [_message_row(board, each) for each in unread], *_MESSAGE_COLUMNS)
    queue = phone_queue(state)
    overflow: Rows = []
    for position in overflow_positions(state):
        calls = " ".join(record.label for record in queue if record.owner == position)
        overflow.append((position, calls or "nothing to phone out"))
    page.add("Overflow workstations", overflow)
    logged: Rows = [
        (f"{board.local(entry.at):%m-%d %H:%M}", entry.operator, noted.text)
        for entry, noted in state.history(ShiftNoted)
    ]
    page.add("Latest in the shift log", logged)


def _crew_rows(board: Board) -> Rows:
    """Return a row for each unit that has a named crew, or has said that it is away from home."""
    rows: Rows = []
    for unit in board.fleet.units:
        crew = crew_in_words(board, unit)
        report = whereabouts(board, unit)
        where = f"{report.text}, {board.local(report.since):%H:%M}" if report else ""
        if crew or (report and report.kind is not LocationKind.IN_QUARTERS):
            rows.append((unit, where, crew))
    return rows


def _message_row(board: Board, message: DeskMessage) -> tuple[str, ...]:
    sent = f"{board.local(message.at):%m-%d %H:%M}"
    read_at = ", ".join(readers_of(board.state, message)) or "UNREAD"
    return sent, message.author, message.recipient or "all", read_at, message.text


PAGES: dict[str, PageWriter] = {
    "shiftlog": shift_log,
    "messages": messages,
    "cautions": cautions,
}
