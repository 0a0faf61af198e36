"""One row of the incident list."""

from collections.abc import Sequence

from console.model.priority import HIGHEST_PRIORITY, MINOR_PRIORITY
from console.model.provisional import NOT_YET_STORED
from console.procedures.triage import IncidentStage, TriageGroup
from screens.session.view_models.incidents import IncidentRow, IncidentsModel
from screens.widgets.clocks import CountUp, clock_span
from screens.widgets.lines import (
    Line,
    Span,
    cells,
    column,
    fit,
    gap,
    joined,
    shorten,
    tint,
    width_of,
)
from screens.widgets.status_words import (
    STAGE_ROLES,
    UNIT_WORDS,
    emergency_word,
    flags,
    priority_badge,
)

_WIDTH_FOR_TALKGROUP = 84
_WIDTH_FOR_HELD_IN_FULL = 64
_STAGE_WIDTH = 6
_CODE_WIDTH = 7  # of a type's code, and of a talkgroup
_CLOCK_WIDTH = 6
_ADDRESS_BESIDE_NEEDS = 12
_NARROWEST_ADDRESS = 18
_WIDEST_ADDRESS = 32


def incident_lines(model: IncidentsModel, rows: Sequence[IncidentRow], width: int) -> list[Line]:
    """Return a line for each of these rows, with their columns lined up."""
    label_width = max((len(row.label) for row in model.rows), default=0)
    return [_line(model, row, width, label_width) for row in rows]


def _line(model: IncidentsModel, row: IncidentRow, width: int, label_width: int) -> Line:
    is_selected = row.number == model.selected
    line = [
        priority_badge(row),
        Span("▶" if is_selected else " ", "accent"),
        column(row.label, label_width + 1, "bright strong"),
        _stage(row),
        _time(row),
        gap(),
        column(row.type_code, _CODE_WIDTH, "patient" if row.is_ems else "accent"),
        gap(),
    ]
    marks = flags(row, has_unread=row.number in model.with_unread, with_emergencies=False)
    held = _held_mark(row, width)
    line += _address_and_tail(row, marks, width, width - width_of(line) - width_of(held))
    line = fit(line, width - width_of(held)) + held
    return tint(fit(line, width), "chosen") if is_selected else line


def _held_mark(row: IncidentRow, width: int) -> Line:
    """Return the mark that ends the row of a call with held work, which nothing pushes out."""
    if not row.has_held_work:
        return []
    words = NOT_YET_STORED if width >= _WIDTH_FOR_HELD_IN_FULL else "UNSTORED"
    return [gap(), Span(words, "warn-bar")]


def _stage(row: IncidentRow) -> Span:
    if row.emergencies:
        return column(emergency_word(row.emergencies[0]), _STAGE_WIDTH, "alarm-bar")
    if row.stage == IncidentStage.PENDING and row.priority >= MINOR_PRIORITY:
        return column(row.stage, _STAGE_WIDTH, "warn")  # so that a storm is not a wall of bold
    return column(row.stage, _STAGE_WIDTH, STAGE_ROLES.get(row.stage, "faint"))


def _time(row: IncidentRow) -> Span:
    if row.scheduled_for:
        return Span(f"@{row.scheduled_for}".rjust(_CLOCK_WIDTH), "moving")
    is_pressing = row.group == TriageGroup.OWED and row.priority < MINOR_PRIORITY
    roles = "warn strong" if is_pressing else "faint"
    return clock_span(CountUp(row.clock_from), _CLOCK_WIDTH, roles)


def _address_and_tail(row: IncidentRow, marks: list[Span], width: int, room: int) -> Line:
    """Return the address, and then the needs, flags and units. The address gives way to needs."""
    is_worst = row.priority == HIGHEST_PRIORITY and row.group == TriageGroup.OWED
    address_roles = "bad strong" if is_worst or row.group == TriageGroup.EMERGENCY else ""
    if row.needs:
        ending = ";" if row.units else ""  # or the units would read as what it needs
        marks = [
            Span(f"needs {row.needs}{ending}", "bad strong" if is_worst else "warn strong"),
            *marks,
        ]
    if not marks and not row.units and not row.talkgroup:
        return [Span(row.location, address_roles)]
    address_width = min(_WIDEST_ADDRESS, max(_NARROWEST_ADDRESS, room * 2 // 5))
    if row.needs:
        count_width = cells(f" +{len(row.units)}") if row.units else 0
        beside_needs = room - cells(marks[0].text) - count_width - 1
        address_width = min(address_width, max(_ADDRESS_BESIDE_NEEDS, beside_needs))
    line = [column(row.location, address_width, address_roles), gap()]
    if width >= _WIDTH_FOR_TALKGROUP and row.talkgroup:
        marks = [*marks, Span(row.talkgroup, "moving")]
    return line + _marks_and_units(row, marks, room - width_of(line))


def _marks_and_units(row: IncidentRow, marks: list[Span], room: int) -> Line:
    """Return the marks, and as many units as fit. A count is only ever of units."""
    units = [Span(unit, UNIT_WORDS[status].roles) for unit, status in row.units]
    for named in range(min(len(units), room), -1, -1):
        spans = marks + units[:named]
        rest = len(units) - named
        if rest and named:
            spans.append(Span(f"+{rest}", "strong"))
        elif rest:
            spans.append(Span("1 unit" if rest == 1 else f"{rest} units", "faint"))
        line = joined(([span] for span in spans), " ")
        if width_of(line) <= room:
            return line
    count = [gap(), Span(f"+{len(units)}", "strong")] if units and row.needs else []
    return shorten(joined(([mark] for mark in marks), " "), room - width_of(count)) + count
