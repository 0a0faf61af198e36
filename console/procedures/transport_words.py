"""A unit's status and its patients in words, for the echo, the log and the pages."""

from console.model.events import StatusChanged
from console.model.statuses import UnitStatus
from console.text import counted


def status_words(report: StatusChanged) -> str:
    """Return a status with its details, such as `transporting to MGH, 2 patients, priority 1`."""
    status = report.status.spoken
    if report.detail:
        joiner = " " if report.status == UnitStatus.AT_HOSPITAL else " to "
        status += joiner + report.detail
    parts = [status, *patient_words(report.patients, report.priority)]
    if report.miles is not None:
        parts.append(f"mileage {report.miles}")
    return ", ".join(parts)


def patient_words(patients: int | None, priority: int | None) -> list[str]:
    """Return the count of patients and their priority, each only if it was given."""
    words = []
    if patients is not None:
        words.append(counted(patients, "patient"))
    if priority is not None:
        words.append(f"priority {priority}")
    return words
