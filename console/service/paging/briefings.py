"""What a page says about its call, and what is news to a crew that had an earlier one."""

from console.model.facts import Fact
from console.model.marks import PageProgressed
from console.model.record import Assignment, Record
from console.model.statuses import WITH_PATIENT
from console.model.telling_apart import read_alike
from console.model.text_pages import Briefing, TextPageKind

_NOT_SECURE = "SCENE NOT SECURE"

_WARNINGS = {
    Fact.UNSAFE: _NOT_SECURE,
    Fact.WORKING: "WORKING FIRE",
    Fact.DOWNGRADED: "DOWNGRADED",
}
_UPGRADED = "UPGRADED"
_ALARM = "ALARM"


def briefing_on(record: Record) -> Briefing:
    """Return what a page that is sent now says about its call."""
    warnings = [words for fact, words in _WARNINGS.items() if record.holds(fact)]
    if record.holds(Fact.UPGRADED) and not record.holds(Fact.DOWNGRADED):
        warnings.append(_UPGRADED)
    if record.alarm > 1:
        warnings.append(f"{_ALARM} {record.alarm}")
    return Briefing(record.exact_location, record.kind.code, record.priority, tuple(warnings))


def news_for(record: Record, assignment: Assignment, last: PageProgressed) -> dict[str, str]:
    """Return each headline, with the sentence that goes with it.

    Every crew is told of a new address, since it may be at the wrong one. One that has arrived is
    also told when things get worse, unless it has left with a patient.
    """
    now = briefing_on(record)
    told = last.briefing or now
    has_patient = assignment.status in WITH_PATIENT
    if last.kind is TextPageKind.CANCELLATION:
        return {} if has_patient else {"NOT CANCELLED": "The cancellation is withdrawn"}
    news = {}
    if not read_alike(told.location, now.location):
        news["ADDRESS CORRECTED"] = _correction(record, told.location)
    if not has_patient:
        is_on_the_way = assignment.first(Fact.ARRIVED) is None
        news |= _news_of_the_scene(record, told, now, is_on_the_way=is_on_the_way)
    return news


def _news_of_the_scene(
    record: Record, told: Briefing, now: Briefing, *, is_on_the_way: bool
) -> dict[str, str]:
    news = {}
    if now.priority < told.priority:
        news[_UPGRADED] = f"Now priority {now.priority}"
    elif told.incident_type != now.incident_type and is_on_the_way:
        news["TYPE CHANGED"] = ""
    for warning in now.warnings:
        if warning not in told.warnings:
            news.setdefault(warning, "")
    withdrawn = [warning for warning in told.warnings if not _is_restated(warning, now)]
    if not is_on_the_way:
        withdrawn = [warning for warning in withdrawn if warning == _NOT_SECURE]
    if _NOT_SECURE in withdrawn and record.last(Fact.UNSAFE):  # and not merely undone
        withdrawn.remove(_NOT_SECURE)
        news["SCENE SECURE"] = ""
    if withdrawn:
        news["CORRECTION"] = f"Withdrawn: {', '.join(withdrawn).lower()}"
    return news


def _correction(record: Record, told_location: str) -> str:
    """If the address still reads the same, say what differs."""
    moved = record.last(Fact.READDRESSED)
    if moved and record.place_qualifier and read_alike(told_location, record.location):
        return f"It is {record.exact_location}, NOT {moved.detail}"
    added = record.location.removeprefix(told_location).strip()
    if any(read_alike(added, part.text) for part in record.address.building_parts):
        return f"Same building: go to {added}"
    return f"NOT {told_location}"


def _is_restated(warning: str, now: Briefing) -> bool:
    """Return whether a warning still stands, or another on the same subject has replaced it."""
    if warning.startswith(_ALARM):
        return any(other.startswith(_ALARM) for other in now.warnings)
    grades = {_UPGRADED, _WARNINGS[Fact.DOWNGRADED]}
    if warning in grades:
        return not grades.isdisjoint(now.warnings)
    return warning in now.warnings
