"""The page of hospitals, and what other pages say about diversions, patients and ETAs."""

from console.language.command import Command
from console.language.lexicon import HOSPITAL_ROLE
from console.model.record import Record
from console.pages.page import Page, Rows
from console.pages.sources import PageSource, PageWriter
from console.procedures.board import Board
from console.procedures.hospitals import HospitalTally, diversion_words, diversions, tally
from console.procedures.mutual_aid import etas

_FEWEST_PATIENTS_TALLIED = 2


def hospitals(desk: PageSource, _: Command) -> Page:
    """Return each hospital with any diversion, and where the open calls' patients have gone."""
    board = desk.board
    page = Page("Hospitals: `divert HOSPITAL 2h` starts a diversion, and `off` ends it")
    page.add("", _hospital_rows(board, desk.now()), "Hospital", "Name", "Number", "Status")
    incidents = board.state.open_incidents()
    _add_tally(page, "Patients of all open calls", tally(incidents))
    for record in incidents:
        add_patients(page, record, f"Patients of {record.label}, {record.location}")
    return page


def add_patients(page: Page, record: Record, heading: str = "Patients") -> None:
    """Add a call's tally by hospital and priority, if it has had several patients."""
    counts = tally([record])
    if sum(count.patients for count in counts) >= _FEWEST_PATIENTS_TALLIED:
        _add_tally(page, heading, counts)


def add_diversions(page: Page, board: Board, now: float) -> None:
    """Add the diversions in force."""
    rows: Rows = [
        (diversion.hospital, diversion_words(board, diversion))
        for diversion in diversions(board.state, now)
    ]
    page.add("Hospitals on divert", rows)


def add_etas(page: Page, board: Board, record: Record) -> None:
    """Add when each unit that has an ETA is expected."""
    rows: Rows = [(unit, board.clock(at)) for unit, at in etas(record).items()]
    page.add("Expected", rows, "Unit", "ETA")


def _hospital_rows(board: Board, now: float) -> Rows:
    status_by_hospital = {
        diversion.hospital: f"ON DIVERT {diversion_words(board, diversion)}"
        for diversion in diversions(board.state, now)
    }
    rows: Rows = []
    for contact in board.contacts().values():
        if contact.role == HOSPITAL_ROLE:
            hospital = contact.key.upper()
            status = status_by_hospital.pop(hospital, "open")
            rows.append((hospital, contact.name, contact.phone, status))
    return rows + [(hospital, "", "", status) for hospital, status in status_by_hospital.items()]


def _add_tally(page: Page, heading: str, counts: list[HospitalTally]) -> None:
    """The table has a column for each priority that was given, and a row of sums."""
    everywhere = HospitalTally("All")
    for count in counts:
        everywhere.by_priority.update(count.by_priority)
        everywhere.on_the_way += count.on_the_way
    priorities = sorted(everywhere.by_priority, key=lambda priority: (priority is None, priority))
    headings = [f"Priority {priority}" if priority else "Not given" for priority in priorities]
    rows: Rows = []
    for count in [*counts, everywhere] if len(counts) > 1 else counts:
        figures = [count.by_priority[priority] for priority in priorities]
        figures += [count.patients, count.on_the_way]
        rows.append((count.hospital, *map(str, figures)))
    page.add(heading, rows, "Hospital", *headings, "Total", "On the way")


PAGES: dict[str, PageWriter] = {"hospitals": hospitals}
