"""The selected incident: what is known, what to send, whom to call, and its log."""

from collections.abc import Iterable

from console.model.statuses import IncidentStatus
from screens.session.view_models.detail import DetailModel, IncidentDetail, LogRow, LogRowKind
from screens.widgets.lines import Line, Span, column, flow, gap, joined, some_of, tint, wrap
from screens.widgets.pane import Pane, Summary
from screens.widgets.status_words import UNIT_WORDS, UNREAD, flags

_LABEL_WIDTH = 8
_UNIT_WIDTH = 8
_OPERATOR_WIDTH = 3
_LOG_INDENT = 12
_EXAMPLE_WIDTH = 28
_WIDTH_FOR_FULL_NUMBER = 81
_LINES_TO_A_LOG_ROW = 3
_ROWS_OF_UNITS = 3
_FEWEST_ROWS_UNDER_A_RULE = 4
_HEIGHT_FOR_ROWS_OF_UNITS = 10
_HEIGHT_FOR_REASONS = 14
_HEIGHT_FOR_LONG_WHERE = 16
_SHARE_FOR_COMMENTS = 3  # they take up to a third of the rows
_SHARE_FOR_LOG = 4
_LOG_ROLES = {
    LogRowKind.ORDINARY: "",
    LogRowKind.COMMENT: "bright",
    LogRowKind.EMERGENCY: "bad strong",
    LogRowKind.PROMPT: "warn",
}


class DetailPane(Pane[DetailModel]):
    """The most needed facts come first, since a small screen shows only the top."""

    MODEL = DetailModel
    LABEL = "The selected incident"
    NAME = "detail"

    def heading(self, model: DetailModel) -> Span:
        """Return the incident's number, type and address."""
        incident = model.incident
        if incident:
            words = f"{incident.row.label} {incident.type_name} · {incident.row.location}"
            return Span(words, "bright strong")
        return Span(
            "A call goes like this" if model.example else "No incident is selected", "heading"
        )

    def notes(self, model: DetailModel, width: int) -> list[Span]:
        """Return how the incident was closed, or else its full number."""
        incident = model.incident
        if model.example:
            return [Span(f"{model.keys.key_for('help')} for more", "faint")]
        if incident and incident.closed_as is not None:
            return [Span(f"CLOSED {incident.closed_as}".strip(), "warn")]
        if incident and width >= _WIDTH_FOR_FULL_NUMBER:
            return [Span(incident.full_number, "faint")]
        return []

    def all_lines(self, model: DetailModel, width: int) -> list[Line]:
        """Return every fact in full, and the whole log."""
        if model.incident is None:
            return _welcome(model)
        lines = _Facts(model.incident, width, None).lines()
        lines.append([Span("─" * width, "edge")])
        for row in model.incident.log:
            lines += wrap(_log_line(row), width, indent=_LOG_INDENT)
        return lines

    def summary(self, model: DetailModel, width: int, height: int) -> Summary:
        """Return the first facts and the end of the log. A pending call's facts may take all."""
        incident = model.incident
        if incident is None:
            return super().summary(model, width, height)
        facts = _Facts(incident, width, height).lines()
        is_pending = incident.row.status == IncidentStatus.PENDING
        rows_for_log = 0 if is_pending else height // _SHARE_FOR_LOG
        lines = facts[: height - rows_for_log]
        hidden_facts = len(facts) - len(lines)
        if height - len(lines) > _FEWEST_ROWS_UNDER_A_RULE:
            lines.append([Span("─" * width, "edge")])
        log = _end_of_log(incident.log, width, height - len(lines))
        return Summary(lines + log.lines, hidden_facts + log.hidden)


class _Facts:
    """Lays out an incident's facts, more tightly the less height there is. None is no limit."""

    def __init__(self, incident: IncidentDetail, width: int, height: int | None) -> None:
        self._incident = incident
        self._width = width
        self._height = height

    def lines(self) -> list[Line]:
        incident = self._incident
        hazards = [Span("; ".join(incident.hazards), "bad strong")] if incident.hazards else []
        where_rows = 2 if self._has(_HEIGHT_FOR_LONG_WHERE) else 1
        needs = [Span(incident.row.needs, "warn strong")] if incident.row.needs else []
        said = tint(_listed(incident.said), "bright")
        said_rows = max(1, (self._height or 0) // _SHARE_FOR_COMMENTS)
        return [
            *self._field(Span("HAZARD", "bad strong"), hazards),
            *self._field(Span("Needs", "warn strong"), needs, most=1),
            *self._recommendation(),
            *self._field(Span("Said", "faint"), said, most=said_rows),
            *self._field(Span("LZ", "moving strong"), _listed([incident.landing_zone]), most=1),
            *self._field(Span("Pts to", "patient"), _listed(incident.patients)),
            *self._field(Span("Linked", "faint"), _listed(incident.linked_calls), most=1),
            *self._field(Span("Where", "faint"), _listed(incident.where), most=where_rows),
            *self._field(Span("Scene", "faint"), self._scene()),
            *self._units(),
            *self._field(Span("Caller", "faint"), _listed(incident.callers)),
            *self._tasks(),
            *self._field(Span("Earlier", "faint"), _listed(incident.earlier_calls), most=1),
        ]

    def _has(self, height: int) -> bool:
        return self._height is None or self._height >= height

    def _field(self, label: Span, value: Line, *, most: int = 2) -> list[Line]:
        if not value:
            return []
        line = [column(label.text, _LABEL_WIDTH, label.roles), *value]
        limit = 0 if self._height is None else most
        return wrap(line, self._width, indent=_LABEL_WIDTH, most=limit)

    def _recommendation(self) -> list[Line]:
        picks = self._incident.picks
        label = Span("Send", "warn strong")
        lines: list[Line] = []
        if self._has(_HEIGHT_FOR_REASONS):
            for pick in picks:
                first = column("" if lines else label.text, _LABEL_WIDTH, label.roles)
                reason = Span(pick.reason, "faint" if pick.is_usual else "warn")
                lines.append([first, column(pick.unit, _UNIT_WIDTH, "bright strong"), reason])
        elif picks:
            names = [Span(" ".join(pick.unit for pick in picks), "bright strong")]
            reasons = dict.fromkeys(pick.reason for pick in picks if not pick.is_usual)
            names += [Span(f" · {reason}", "warn") for reason in reasons]
            lines = self._field(label, names)
        for shortfall in self._incident.gaps:
            lines += self._field(Span(""), [Span(shortfall, "bad")])
        closer = tint(_listed(self._incident.closer), "moving")
        return lines + self._field(Span("Closer", "moving strong"), closer, most=self._advice_rows)

    @property
    def _advice_rows(self) -> int:
        return 2 if self._has(_HEIGHT_FOR_REASONS) else 1

    def _scene(self) -> Line:
        row = self._incident.row
        parts = [Span(self._incident.command, "bright"), Span(row.talkgroup, "moving strong")]
        return joined(([part] for part in parts + flags(row) if part.text), " · ")

    def _units(self) -> list[Line]:
        units = []
        for unit, status in self._incident.row.units:
            words = UNIT_WORDS[status]
            units.append([Span(f"{unit} ", "strong"), Span(words.short.lower(), words.roles)])
        room = self._width - _LABEL_WIDTH
        rows = flow(units, room)
        most = _ROWS_OF_UNITS if self._has(_HEIGHT_FOR_ROWS_OF_UNITS) else 1
        if self._height is not None and len(rows) > most:
            rows[most - 1 :] = [[unit for row in rows[most - 1 :] for unit in row]]
        lines: list[Line] = []
        for row in rows:
            label = column("" if lines else "Units", _LABEL_WIDTH, "faint")
            lines.append([label, *some_of(row, room)])
        return lines

    def _tasks(self) -> list[Line]:
        lines: list[Line] = []
        for task in self._incident.tasks:
            value = [
                Span(f"{task.name} {task.phone} "),
                Span(task.status, "warn" if task.is_open else "good"),
            ]
            if task.reason:
                value.append(Span(f" {task.reason}", "faint"))
            lines += self._field(Span("" if lines else "Call", "faint"), value, most=1)
        return lines


def _listed(parts: Iterable[str]) -> Line:
    return joined(([Span(part)] for part in parts if part), " · ")


def _log_line(row: LogRow) -> Line:
    author = f"{row.operator} ".ljust(_OPERATOR_WIDTH)  # longer than initials, as CREW, it runs on
    line = [Span(f"{row.time} ", "faint"), Span(author, "faint")]
    if row.is_unread:
        line += [UNREAD, gap()]
    if row.is_struck:
        line += [Span("struck: ", "faint"), Span(row.text, "faint struck")]
    else:
        line.append(Span(row.text, _LOG_ROLES[row.kind]))
    if row.entered_late_at:
        line.append(Span(f" (late entry, {row.entered_late_at})", "warn"))
    return line


def _end_of_log(log: tuple[LogRow, ...], width: int, height: int) -> Summary:
    lines: list[Line] = []
    shown = 0
    for row in reversed(log):
        block = wrap(_log_line(row), width, indent=_LOG_INDENT, most=_LINES_TO_A_LOG_ROW)
        room = height - len(lines)
        if room <= 0 or (lines and len(block) > room):
            break
        lines = block[:room] + lines
        shown += 1
    return Summary(lines, len(log) - shown)


def _welcome(model: DetailModel) -> list[Line]:
    if model.example:
        return [
            [column(typed, _EXAMPLE_WIDTH, "key"), Span(does, "faint")]
            for typed, does in model.example
        ]
    key_for = model.keys.key_for
    words = (
        f"{key_for('above')} and {key_for('below')} select an incident. So does its number: #12."
    )
    return [[Span(words, "faint")]]
