"""The report of one incident's whole history, corrections included."""

from console.model import events as ev
from console.model.facts import Fact
from console.model.record import Assignment, Record
from console.model.roster import Service
from console.model.statuses import ClearOutcome
from console.model.transport import first_journey
from console.pages.ems_pages import add_patients
from console.pages.narrate import LogLine, log_lines
from console.pages.page import Page
from console.pages.transport_table import add_legs
from console.reports.archive import Archive
from console.reports.intervals import processing_s, travel_s, turnout_s
from console.reports.printout import duration_text
from console.reports.prompt_outcomes import PromptHistory, prompt_histories, was_replayed
from console.reports.responses import unit_times
from console.reports.sections import STRUCK

_UNIT_COLUMNS = (
    "Unit",
    "Sent",
    "Responding",
    "Staged",
    "On scene",
    "At patient",
    "Transport",
    "Hospital",
    "Clear",
    "Turnout",
    "Travel",
    "Remarks",
)
_PROMPT_COLUMNS = ("Time", "By", "Prompt or question", "Answer")
_TASK_COLUMNS = ("Contact", "Status", "Details")
_LOG_COLUMNS = ("Time", "By", "Entry")
_OUTCOME_REMARKS = {ClearOutcome.FAILED: "failed to respond", ClearOutcome.MOVED: "taken off"}
_CORRECTIONS = (ev.Undone, ev.Retyped, ev.Readdressed, ev.Merged, ev.Reopened, ev.ClockStepped)
# A call is received at its first keystroke, so the entries of that line are always a little late.
_ALWAYS_LATE = (ev.CallReceived, ev.CallerAdded, ev.Noted)


def incident_page(archive: Archive, record: Record) -> Page:
    """Return an incident's facts, unit times, checklists, corrections and log."""
    return _IncidentPageWriter(archive, record).page()


class _IncidentPageWriter:
    """Writes one incident's page, with each time given against the day that it was received."""

    def __init__(self, archive: Archive, record: Record) -> None:
        self._archive = archive
        self._record = record
        self._received = archive.local(record.received)

    def page(self) -> Page:
        """Return the page. A section with nothing in it is left out."""
        record = self._record
        page = Page(f"Incident {record.number}: {record.kind.name}, {record.location}")
        page.add("", [(name, value) for name, value in self._facts().items() if value])
        self._add_unit_times(page)
        add_legs(page, record, self._clock)
        add_patients(page, record)
        page.add("Prompts and checklists", self._prompt_rows(), *_PROMPT_COLUMNS)
        page.add("Calls to make", self._task_rows(), *_TASK_COLUMNS)
        lines = log_lines(record)
        corrections = [self._log_row(line) for line in lines if _is_correction(line)]
        page.add("Corrections and late entries", corrections, *_LOG_COLUMNS)
        whole_log = [self._log_row(line) for line in lines]
        page.add("Log, in the order entered", whole_log, *_LOG_COLUMNS)
        return page

    def _clock(self, at: float | None) -> str:
        """Return a time, with its date after midnight, and its zone after the clocks change."""
        if at is None:
            return ""
        local = self._archive.local(at)
        text = f"{local:%H:%M:%S}"
        if local.date() != self._received.date():
            text = f"{local:%m-%d} {text}"
        if local.utcoffset() != self._received.utcoffset():
            text = f"{text} {local:%Z}"
        return text

    def _facts(self) -> dict[str, str]:
        record = self._record
        place = record.place
        municipality = record.area.municipality if record.area else ""
        return {
            "Board number": record.label,
            "Received": f"{self._received:%A %Y-%m-%d %H:%M:%S %Z}",
            "Call processing": duration_text(processing_s(record)),
            "Closed": self._clock(record.closed),
            "Status": _with_commas(record.status, record.disposition),
            "Premises": place.name,
            "Cross streets": place.cross_streets,
            "Box": _with_commas(place.box, municipality),
            "Coordinates": _with_commas(
                place.coordinates, place.found_by if place.coordinates else ""
            ),
            "Hazards": "; ".join(place.hazards),
            "Linked with": ", ".join(record.linked_calls.values()),
            "Alarm": str(record.alarm) if record.alarm > 1 else "",
            "Mutual aid to": record.aid_for,
            "Command": record.command,
            "Talkgroup": record.talkgroup,
            "Callers": "; ".join(map(_caller_text, record.callers)),
        }

    def _add_unit_times(self, page: Page) -> None:
        """Add the table of units, without the columns that no unit has anything in."""
        full_rows = [self._unit_row(assignment) for assignment in self._record.assignments]
        used = [heading for heading in _UNIT_COLUMNS if any(row[heading] for row in full_rows)]
        rows = [tuple(row[heading] for heading in used) for row in full_rows]
        page.add("Unit times", rows, *used)

    def _unit_row(self, assignment: Assignment) -> dict[str, str]:
        cells = [assignment.unit.id]
        for name, at in unit_times(assignment).items():
            if name == "transporting":
                cells.append(self._clock(assignment.time_of(Fact.AT_PATIENT)))
            cells.append(self._clock(at))
        cells.append(duration_text(turnout_s(assignment)))
        cells.append(duration_text(travel_s(assignment)))
        cells.append(_remarks(assignment))
        return dict(zip(_UNIT_COLUMNS, cells, strict=True))

    def _prompt_rows(self) -> list[tuple[str, ...]]:
        rows: list[tuple[str, ...]] = []
        for prompt in prompt_histories(self._record):
            words = [prompt.raised.title.upper(), *prompt.raised.keys.values()]
            title = " ".join(filter(None, words))
            rows.append((self._clock(prompt.due), "", title, _fate(prompt)))
            for entry, answer in prompt.answers:
                value = answer.value or "skipped"
                rows.append((self._clock(entry.entered), entry.operator, answer.question, value))
        return rows

    def _task_rows(self) -> list[tuple[str, ...]]:
        tasks = self._record.tasks.values()
        return [(task.contact.name, task.status, "; ".join(task.details)) for task in tasks]

    def _log_row(self, line: LogLine) -> tuple[str, ...]:
        entry = line.entry
        text = line.text
        if line.struck:
            text = STRUCK + text
        if entry.late:
            text += f" (entered {self._clock(entry.entered)})"
        return self._clock(entry.at), _with_commas(entry.operator, entry.position), text


def _with_commas(*parts: str) -> str:
    """Join the parts that are not empty."""
    return ", ".join(filter(None, parts))


def _caller_text(caller: ev.CallerAdded) -> str:
    apartment = f"apt {caller.apartment}" if caller.apartment else ""
    return _with_commas(caller.name, caller.phone, apartment)


def _remarks(assignment: Assignment) -> str:
    outcome = _OUTCOME_REMARKS.get(assignment.outcome, assignment.outcome)
    how_sent = "self-dispatched" if assignment.self_dispatched else ""
    hospital = first_journey(assignment.legs).hospital
    is_ems = assignment.unit.service == Service.EMS  # why it left without a patient matters
    reason = assignment.clear_reason if is_ems and not assignment.outcome else ""
    return _with_commas(outcome, how_sent, hospital, reason)


def _fate(prompt: PromptHistory) -> str:
    if was_replayed(prompt):
        return "replayed, so nobody was asked"
    if prompt.attended:
        return f"attended to after {duration_text(prompt.attended - prompt.due)}"
    if prompt.ended:
        return f"lapsed after {duration_text(prompt.ended - prompt.due)}"
    return "still open"


def _is_correction(line: LogLine) -> bool:
    """Return whether the line was struck, changes an earlier one, or was entered late."""
    event = line.entry.event
    if line.struck or isinstance(event, _CORRECTIONS):
        return True
    return line.entry.late and not isinstance(event, _ALWAYS_LATE)
