"""Pages about one incident or unit, and searches of past calls."""

from console.errors import Refused
from console.language.command import Command
from console.log.codec import to_entry
from console.model.facts import Fact
from console.model.record import Assignment, Record
from console.model.transport import first_journey
from console.pages.dates import TimeTeller, time_teller
from console.pages.ems_pages import add_etas, add_patients
from console.pages.narrate import LogLine, log_lines, narrate
from console.pages.page import Page, Rows
from console.pages.sources import PageSource, PageWriter
from console.pages.transport_table import add_legs
from console.procedures.badges import badges
from console.procedures.board import Board
from console.procedures.duplicates import are_known_apart
from console.procedures.read_aloud import dispatch_words
from console.procedures.recommend import recommend
from console.procedures.triage import needs_in_words
from console.procedures.whereabouts import crew_in_words, whereabouts

MOST_FOUND = 30
MOST_FOUND_WITH_TIMES = 3
MOST_HISTORY_ENTRIES = 60
MOST_NUMBER_DIGITS = 9
SEARCHED_PER_EARLIER_CALL = 4  # a search also finds calls at similar addresses
TIME_COLUMNS = ("Unit", "Sent", "Responding", "On scene", "Transport", "Hospital", "Clear", "")

_SUMMARY_COLUMNS = ("Call", "Received", "Type", "Location", "Status", "Units")
_REPORTED_TIMES = (Fact.RESPONDING, Fact.ARRIVED)
_STRUCK = "[struck] "


def show(desk: PageSource, command: Command) -> Page:
    """Return all that is known of an incident: its facts, its units' times and its log."""
    record = incident_meant(desk, command)
    board = desk.board
    page = Page(f"{record.label} {record.kind.name}, {record.location}")
    page.add("", _fact_rows(board, record))
    page.add("Linked calls", _linked_rows(desk, record))
    page.add("Unit times", _time_rows(board, record), *TIME_COLUMNS)
    tell_time = time_teller(board, record)
    add_etas(page, board, record)
    add_legs(page, record, board.clock)
    add_patients(page, record)
    page.add("Log", [_log_row(tell_time, line) for line in log_lines(record)])
    earlier = [_summary(board, other) for other in earlier_calls(desk, record)]
    page.add("Earlier calls here", earlier)
    return page


def find(desk: PageSource, command: Command) -> Page:
    """Return the latest calls that match some words, or that have this short number."""
    numbers = desk.store.search(command.text, MOST_FOUND + 1)
    digits = command.text.removeprefix("#")
    if digits.isascii() and digits.isdecimal() and len(digits) <= MOST_NUMBER_DIGITS:
        numbers = list(dict.fromkeys([int(digits), *numbers]))
    records = [record for record in map(desk.record, numbers[:MOST_FOUND]) if record]
    more = ", and there are older ones" if len(numbers) > MOST_FOUND else ""
    page = Page(f"{len(records)} found for '{command.text}'{more}. `show #N` opens one.")
    page.add("", [_summary(desk.board, record) for record in records], *_SUMMARY_COLUMNS)
    for record in records[:MOST_FOUND_WITH_TIMES]:
        page.add(f"{record.label} {record.location}", _time_rows(desk.board, record), *TIME_COLUMNS)
    return page


def history(desk: PageSource, command: Command) -> Page:
    """Return a unit's latest entries, newest first."""
    unit = command.units[0]
    rows: Rows = []
    for entry in map(to_entry, desk.store.unit_rows(unit, MOST_HISTORY_ENTRIES)):
        text = narrate(entry)
        if not text:
            continue
        record = desk.record(entry.record)
        if record and entry.batch in record.undone:
            text = _STRUCK + text
        call = f"{record.label} {record.location}" if record else ""
        rows.append((f"{desk.board.local(entry.at):%m-%d %H:%M:%S}", call, text))
    page = Page(f"{desk.board.name_of(unit)}, newest first")
    report = whereabouts(desk.board, unit)
    present = [("Where", report.text if report else ""), ("Crew", crew_in_words(desk.board, unit))]
    page.add("", [(name, value) for name, value in present if value])
    page.add("", rows, "When", "Call", "What")
    return page


def read_aloud(desk: PageSource, command: Command) -> Page:
    """Return the words of the dispatch, for the units on the call or else those recommended."""
    record = incident_meant(desk, command)
    units = list(record.units) or recommend(desk.board, record).units
    page = Page(f"To read aloud for {record.label}")
    page.add_paragraph(dispatch_words(desk.board, record, units, desk.now()))
    return page


def tactical(desk: PageSource, command: Command) -> Page:
    """Return the tactical control sheet: command, sectors, companies and benchmarks."""
    record = incident_meant(desk, command)
    board = desk.board
    page = Page(f"Tactical control sheet: {record.label}, {record.location}")
    commander = board.name_of(record.commander) or "NO COMMAND"
    in_command = f"{record.command} {commander}".strip()
    page.add("", [("Command", in_command), ("Alarm", str(record.alarm))])
    sectors: Rows = [
        (sector.name, sector.units[0], " ".join(sector.units), sector.report)
        for sector in record.sectors.values()
    ]
    page.add("Sectors", sectors, "Sector", "In charge", "Companies", "Position, progress, needs")
    page.add("Companies", _company_rows(record), "Unit", "Status", "Assignment")
    page.add("Benchmarks and facts", _benchmark_rows(board, record))
    return page


def earlier_calls(desk: PageSource, record: Record, limit: int = 3) -> list[Record]:
    """Return the latest other calls at the same address."""
    if not record.location:
        return []
    numbers = desk.store.search(record.location, limit * SEARCHED_PER_EARLIER_CALL)
    others = [desk.record(number) for number in numbers if number != record.id]
    address = record.location.casefold()
    same_address = [other for other in others if other and other.location.casefold() == address]
    same_place = [other for other in same_address if not are_known_apart(record.place, other.place)]
    return same_place[:limit]


def unit_times(tell_time: TimeTeller, assignment: Assignment) -> tuple[str, ...]:
    """Return one row under `TIME_COLUMNS`. A time that was never given stays blank."""
    journey = first_journey(assignment.legs)
    times = [assignment.dispatched, *map(assignment.time_of, _REPORTED_TIMES)]
    times += [journey.left, journey.arrived, assignment.cleared]
    clocks = ["" if at is None else tell_time(at) for at in times]
    remark = journey.hospital or assignment.clear_reason
    if assignment.outcome:
        remark = assignment.outcome
    elif assignment.self_dispatched:
        remark = "self-dispatched"
    return assignment.unit.id, *clocks, remark


def incident_meant(desk: PageSource, command: Command) -> Record:
    """Return the call that a page is asked for: the one named or selected, or the only one."""
    if command.incident is None:
        incidents = desk.board.state.open_incidents()
        if len(incidents) != 1:
            raise Refused("Name the incident, as #N.")
        return incidents[0]
    record = desk.record(command.incident)
    if record is None:
        raise Refused(f"There is no incident #{command.incident}.")
    return record


def _linked_rows(desk: PageSource, record: Record) -> Rows:
    others = filter(None, map(desk.record, record.linked_calls))
    return [
        (f"{other.label} {other.kind.name} at {other.location}, {other.status}",)
        for other in others
    ]


def _time_rows(board: Board, record: Record) -> Rows:
    tell_time = time_teller(board, record)
    return [unit_times(tell_time, assignment) for assignment in record.assignments]


def _summary(board: Board, record: Record) -> tuple[str, ...]:
    received = f"{board.local(record.received):%Y-%m-%d %H:%M}"
    units = " ".join(dict.fromkeys(assignment.unit.id for assignment in record.assignments))
    return record.label, received, record.kind.code, record.location, record.status, units


def _fact_rows(board: Board, record: Record) -> Rows:
    standing = [record.status, record.disposition, *badges(board, record)]
    facts = {
        "Number": record.number,
        "Received": f"{board.local(record.received):%Y-%m-%d %H:%M:%S}",
        "Status": ", ".join(filter(None, standing)),
        "Priority": str(record.priority),
        "Needs": needs_in_words(record),
        "Scheduled for": _scheduled_time(board, record),
        "Destination": record.destination,
        "Box": record.place.box,
        "Primary": record.area.primary if record.area else "",
        "Hazards": "; ".join(record.place.hazards),
        "Command": record.command,
        "Talkgroup": record.talkgroup,
    }
    return [(name, value) for name, value in facts.items() if value]


def _scheduled_time(board: Board, record: Record) -> str:
    if record.scheduled_for is None:
        return ""
    return f"{board.local(record.scheduled_for):%Y-%m-%d %H:%M}"


def _log_row(tell_time: TimeTeller, line: LogLine) -> tuple[str, ...]:
    entry = line.entry
    text = line.text
    if line.struck:
        text = _STRUCK + text
    if entry.late:
        text += f" (entered {tell_time(entry.entered)})"
    return tell_time(entry.at), entry.operator, text


def _company_rows(record: Record) -> Rows:
    rows: Rows = []
    for unit, assignment in record.units.items():
        sectors = [sector.name for sector in record.sectors.values() if unit in sector.units]
        rows.append((unit, assignment.status, ", ".join(sectors) or "unassigned"))
    return rows


def _benchmark_rows(board: Board, record: Record) -> Rows:
    rows: Rows = []
    for name, fact in board.profile_of(record).facts.items():
        moment = record.last(name)
        if moment and moment.on:
            rows.append((fact.label, f"{board.clock(moment.at)} {moment.detail}"))
        elif fact.benchmark:
            rows.append((fact.label, "missing"))
    return rows


PAGES: dict[str, PageWriter] = {
    "show": show,
    "find": find,
    "history": history,
    "script": read_aloud,
    "tactical": tactical,
}
