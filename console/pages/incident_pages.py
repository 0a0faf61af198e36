"""Pages about one incident or unit, and searches of past calls."""

from typing import TYPE_CHECKING

from console.commands.calls import locate
from console.errors import Refused
from console.language.command import Command
from console.language.parser import parse
from console.log.codec import to_entry
from console.model.actor import THE_DESK
from console.model.record import Assignment, Record
from console.pages.narrate import log_lines, narrate
from console.pages.page import Page
from console.procedures.board import Board
from console.procedures.recommend import recommend
from console.procedures.scripts import dispatch_script
from console.procedures.talkgroups import badges

if TYPE_CHECKING:
    from console.desk.desk import Desk

MOST_FOUND = 30
TIME_COLUMNS = ("Unit", "Sent", "Responding", "On scene", "Transport", "Hospital", "Clear", "")


def _incident(desk: "Desk", command: Command) -> Record:
    only = desk.state.open_incidents()
    if command.incident is None and len(only) == 1:
        return only[0]
    if command.incident is None:
        raise Refused("Name the incident, as #N.")
    if record := desk.record(command.incident):
        return record
    raise Refused(f"There is no incident #{command.incident}.")


def unit_times(board: Board, assignment: Assignment) -> tuple[str, ...]:
    """One row under `TIME_COLUMNS`. A time that was never given stays blank."""
    names = ("responding", "arrived", "transporting", "at-hospital")
    times = (assignment.dispatched, *map(assignment.time_of, names), assignment.cleared)
    remark = assignment.outcome or "self-dispatched" * assignment.self_dispatched
    clocks = ("" if at is None else board.clock(at) for at in times)
    return assignment.unit.id, *clocks, remark or assignment.hospital


def earlier_calls(desk: "Desk", record: Record, limit: int = 3) -> list[Record]:
    """The latest other calls at the same address."""
    numbers = desk.store.search(record.location, limit * 4) if record.location else []
    others = (desk.record(number) for number in numbers if number != record.id)
    same = [r for r in others if r and r.location.casefold() == record.location.casefold()]
    return same[:limit]


def _summary(desk: "Desk", record: Record) -> tuple[str, ...]:
    when = f"{desk.board.local(record.received):%Y-%m-%d %H:%M}"
    units = " ".join(dict.fromkeys(a.unit.id for a in record.assignments))
    return record.label, when, record.kind.code, record.location, record.status, units


def show(desk: "Desk", command: Command) -> Page:
    record, board = _incident(desk, command), desk.board
    page = Page(f"{record.label} {record.kind.name}, {record.location}")
    facts = {
        "Number": record.number,
        "Received": f"{board.local(record.received):%Y-%m-%d %H:%M:%S}",
        "Status": ", ".join(
            filter(None, [record.status, record.disposition, *badges(board, record)])
        ),
        "Box": record.place.box,
        "Primary": record.area.primary if record.area else "",
        "Hazards": "; ".join(record.place.hazards),
        "Command": record.command,
        "Talkgroup": record.talkgroup,
    }
    page.add("", [(name, value) for name, value in facts.items() if value])
    page.add("Unit times", [unit_times(board, a) for a in record.assignments], *TIME_COLUMNS)
    log = [
        (
            board.clock(line.entry.at),
            line.entry.operator,
            "[struck] " * line.struck
            + line.text
            + f" (entered {board.clock(line.entry.entered)})" * line.entry.late,
        )
        for line in log_lines(record)
    ]
    page.add("Log", [*log])
    page.add("Earlier calls here", [_summary(desk, r) for r in earlier_calls(desk, record)])
    return page


def find(desk: "Desk", command: Command) -> Page:
    numbers = desk.store.search(command.text, MOST_FOUND + 1)
    short = command.text.removeprefix("#")
    if short.isascii() and short.isdecimal() and len(short) < 10:
        numbers = [*dict.fromkeys([int(short), *numbers])]
    records = [record for number in numbers[:MOST_FOUND] if (record := desk.record(number))]
    more = ", and there are older ones" if len(numbers) > MOST_FOUND else ""
    page = Page(f"{len(records)} found for '{command.text}'{more}. `show #N` opens one.")
    columns = ("Call", "Received", "Type", "Location", "Status", "Units")
    page.add("", [_summary(desk, record) for record in records], *columns)
    for record in records[:3]:
        times = [unit_times(desk.board, a) for a in record.assignments]
        page.add(f"{record.label} {record.location}", times, *TIME_COLUMNS)
    return page


def history(desk: "Desk", command: Command) -> Page:
    unit, rows = command.units[0], []
    for entry in map(to_entry, desk.store.unit_rows(unit, 60)):
        record = desk.record(entry.record)
        if text := narrate(entry):
            struck = "[struck] " if record and entry.batch in record.undone else ""
            where = f"{record.label} {record.location}" if record else ""
            rows.append((f"{desk.board.local(entry.at):%m-%d %H:%M:%S}", where, struck + text))
    page = Page(f"{desk.board.name_of(unit)}, newest first")
    page.add("", [*rows], "When", "Call", "What")
    return page


def script(desk: "Desk", command: Command) -> Page:
    record = _incident(desk, command)
    units = list(record.units) or recommend(desk.board, record).units
    page = Page(f"To read aloud for {record.label}")
    page.add("", [(dispatch_script(desk.board, record, units, desk.now()),)])
    return page


def what_if(desk: "Desk", command: Command) -> Page:
    """Play the call on a copy of the desk that lives in memory."""
    trial = desk.rehearsal()
    place, _ = locate(desk.center, command.text, command.options.get("box", ""))
    if out := command.options.get("out"):
        for unit in parse(f"avail {out}", desk.lexicon, desk.now(), plain=True).units:
            trial.submit(f"oos {unit}", THE_DESK)
    options = {"box": place.box} if place.box else {}
    number = trial.perform(
        Command("new", word=command.word, text=command.text, options=options), THE_DESK
    ).incident
    results = [trial.submit("disp", THE_DESK, selected=number)]
    if (level := command.options.get("alarm", "1")) != "1":
        results.append(trial.submit(f"alarm {level}", THE_DESK, selected=number))
    record = trial.state.records[number or 0]
    page = Page(f"What if: {record.kind.name} at {place.address}, box {place.box or 'unknown'}")
    sent: list[tuple[str, ...]] = [(a.unit.id, a.unit.name, a.reason) for a in record.assignments]
    page.add("Would be sent", sent, "Unit", "Name", "Why")
    page.add("The desk would say", [(result.message,) for result in results])
    page.add("To read aloud", [(result.read_aloud,) for result in results if result.read_aloud])
    prompts = [prompt for prompt in trial.prompts() if prompt.record == record.id]
    page.add("Prompts at once", [(p.title, " > ".join(p.step_keys)) for p in prompts])
    timers = [timer for timer in trial.timers() if timer.record == record.id]
    page.add("Timers", [(desk.board.clock(t.due), t.title, " ".join(t.units)) for t in timers])
    return page


def tactical(desk: "Desk", command: Command) -> Page:
    record, board = _incident(desk, command), desk.board
    page = Page(f"Tactical control sheet: {record.label}, {record.location}")
    commander = board.name_of(record.commander) or "NO COMMAND"
    page.add(
        "", [("Command", f"{record.command} {commander}".strip()), ("Alarm", str(record.alarm))]
    )
    sectors = record.sectors.values()
    rows: list[tuple[str, ...]] = [
        (s.name, s.units[0], " ".join(s.units), s.report) for s in sectors
    ]
    page.add("Sectors", rows, "Sector", "In charge", "Companies", "Position, progress, needs")
    rows = [
        (unit, a.status, ", ".join(s.name for s in sectors if unit in s.units) or "unassigned")
        for unit, a in record.units.items()
    ]
    page.add("Companies", rows, "Unit", "Status", "Assignment")
    rows = []
    for name, fact in board.profile_of(record).facts.items():
        moment = record.last(name) if record.holds(name) else None
        if moment or fact.benchmark:
            rows.append(
                (fact.label, f"{board.clock(moment.at)} {moment.detail}" if moment else "missing")
            )
    page.add("Benchmarks and facts", rows)
    return page


PAGES = {
    "show": show,
    "find": find,
    "history": history,
    "script": script,
    "whatif": what_if,
    "tactical": tactical,
}
