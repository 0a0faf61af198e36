"""One incident's whole history, corrections included."""

from console.model import events as ev
from console.model.record import Assignment, Record
from console.pages.narrate import LogLine, log_lines
from console.pages.page import Page
from console.procedures.wording import minutes_and_seconds
from console.reports.archive import Archive
from console.reports.intervals import processing_s, travel_s, turnout_s
from console.reports.printout import STRUCK
from console.reports.prompt_outcomes import prompt_histories
from console.reports.responses import unit_times

_UNIT_COLUMNS = (
    *("Unit", "Sent", "Responding", "Staged", "On scene", "Transport", "Hospital", "Clear"),
    *("Turnout", "Travel", "Remarks"),
)
_CORRECTIONS = (ev.Undone, ev.Retyped, ev.Readdressed, ev.Merged, ev.Reopened, ev.ClockStepped)


def span(seconds: float | None) -> str:
    return "" if seconds is None else minutes_and_seconds(seconds)


def incident_page(archive: Archive, record: Record) -> Page:
    return _Writer(archive, record).page()


class _Writer:
    def __init__(self, archive: Archive, record: Record) -> None:
        self._local, self._record = archive.local, record
        self._start = archive.local(record.received)

    def page(self) -> Page:
        record, lines = self._record, log_lines(self._record)
        page = Page(f"Incident {record.number}: {record.kind.name}, {record.location}")
        page.add("", [(name, value) for name, value in self._facts().items() if value])
        units = [self._unit(assignment) for assignment in record.assignments]
        used = [at for at in range(len(_UNIT_COLUMNS)) if any(row[at] for row in units)]
        rows = [tuple(row[at] for at in used) for row in units]
        page.add("Unit times", rows, *(_UNIT_COLUMNS[at] for at in used))
        page.add(
            "Prompts and checklists",
            self._checklists(),
            "Time",
            "By",
            "Prompt or question",
            "Answer",
        )
        tasks = [(t.contact.name, t.status, "; ".join(t.details)) for t in record.tasks.values()]
        page.add("Calls to make", [*tasks], "Contact", "Status", "Details")
        corrections = [self._line(line) for line in lines if _corrects(line)]
        page.add("Corrections and late entries", corrections, "Time", "By", "Entry")
        page.add("Log, in the order entered", [*map(self._line, lines)], "Time", "By", "Entry")
        return page

    def _clock(self, at: float | None) -> str:
        """With the date once midnight has passed, and the zone once the clocks have changed."""
        if at is None:
            return ""
        local = self._local(at)
        day = "" if local.date() == self._start.date() else f"{local:%m-%d} "
        zone = "" if local.utcoffset() == self._start.utcoffset() else f" {local:%Z}"
        return f"{day}{local:%H:%M:%S}{zone}"

    def _facts(self) -> dict[str, str]:
        record, place = self._record, self._record.place
        callers = ((c.name, c.phone, c.apartment and f"apt {c.apartment}") for c in record.callers)
        area = [place.box, record.area.municipality if record.area else ""]
        return {
            "Board number": record.label,
            "Received": f"{self._start:%A %Y-%m-%d %H:%M:%S %Z}",
            "Call processing": span(processing_s(record)),
            "Closed": self._clock(record.closed),
            "Status": ", ".join(filter(None, [record.status, record.disposition])),
            "Premises": place.name,
            "Cross streets": place.cross_streets,
            "Box": ", ".join(filter(None, area)),
            "Hazards": "; ".join(place.hazards),
            "Alarm": str(record.alarm) if record.alarm > 1 else "",
            "Command": record.command,
            "Talkgroup": record.talkgroup,
            "Callers": "; ".join(", ".join(filter(None, caller)) for caller in callers),
        }

    def _unit(self, assignment: Assignment) -> tuple[str, ...]:
        outcomes = {"failed": "failed to respond", "moved": "taken off"}
        remarks = [
            outcomes.get(assignment.outcome, assignment.outcome),
            "self-dispatched" * assignment.self_dispatched,
            assignment.hospital,
        ]
        return (
            assignment.unit.id,
            *map(self._clock, unit_times(assignment).values()),
            *map(span, (turnout_s(assignment), travel_s(assignment))),
            ", ".join(filter(None, remarks)),
        )

    def _checklists(self) -> list[tuple[str, ...]]:
        rows: list[tuple[str, ...]] = []
        for prompt in prompt_histories(self._record):
            title = " ".join(
                filter(None, [prompt.raised.title.upper(), *prompt.raised.keys.values()])
            )
            fate = "still open"
            if end := prompt.attended or prompt.ended:
                how = "attended to" if prompt.attended else "lapsed"
                fate = f"{how} after {span(end - prompt.due)}"
            rows.append((self._clock(prompt.due), "", title, fate))
            rows += [
                (self._clock(e.entered), e.operator, e.event.question, e.event.value or "skipped")
                for e in prompt.answers
                if isinstance(e.event, ev.StepAnswered)
            ]
        return rows

    def _line(self, line: LogLine) -> tuple[str, ...]:
        entry = line.entry
        late = f" (entered {self._clock(entry.entered)})" if entry.late else ""
        who = ", ".join(filter(None, [entry.operator, entry.position]))
        return self._clock(entry.at), who, STRUCK * line.struck + line.text + late


def _corrects(line: LogLine) -> bool:
    """A call is received at its first keystroke, so that entry is always a little late."""
    entry = line.entry
    late = entry.late and not isinstance(entry.event, ev.CallReceived | ev.CallerAdded | ev.Noted)
    return line.struck or late or isinstance(entry.event, _CORRECTIONS)
