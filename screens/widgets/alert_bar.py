"""The alert bar: the worst thing that is owed, and a count of the rest."""

from collections import Counter
from collections.abc import Sequence

from screens.session.alerts import Alert, AlertLevel
from screens.session.view_models.alert_bar import AlertsModel
from screens.widgets.clocks import span_of_time
from screens.widgets.lines import Line, Span, cells, gap, spread, tint, width_of, wrap
from screens.widgets.model_widget import Drawing, ModelWidget

_SOLID_ROLES = {
    AlertLevel.EMERGENCY: "alarm-bar",
    AlertLevel.DANGER: "alarm-bar",
    AlertLevel.PRIORITY_CALL: "alarm-bar",
    AlertLevel.NOT_PLAYED: "warn-bar",
    AlertLevel.URGENT_PROMPT: "warn-bar",
}
_TAG_ROLES = {
    AlertLevel.NOT_ENTERED: "alarm-bar",
    AlertLevel.TIMER_FAULT: "alarm-bar",
    AlertLevel.NEW_CALL: "accent-bar",
    AlertLevel.ON_AIR: "patient-bar",
    AlertLevel.UNREAD: "accent-bar",
    AlertLevel.HEARD: "patient-bar",
    AlertLevel.WARNING: "warn-bar",
    AlertLevel.ROUTINE_PROMPT: "warn-bar",
    AlertLevel.MINOR_CALL: "accent-bar",
    AlertLevel.DRAFT: "warn-bar",
    AlertLevel.MODE: "patient-bar",
}
_WIDTH_FOR_AN_ALERT = 62  # the count of the rest is shortened to leave this much


class AlertBar(ModelWidget[AlertsModel]):
    """One alert to a row, in a height that never changes."""

    MODEL = AlertsModel
    LABEL = "The alerts"
    SHOWS_TIME = True

    def draw(self, model: AlertsModel, width: int, height: int) -> Drawing:
        """Return the worst alerts. The last row counts the rest, and a lone one may wrap."""
        if not model.alerts:
            return Drawing([[Span(" No alerts.", "faint")]])
        shown = model.alerts[:height]
        rest = model.alerts[height:]
        lines: list[Line] = []
        for place, alert in enumerate(shown, 1):
            is_last = place == len(shown)
            ending = model.keys.key_for(alert.action) if alert.action else ""
            if is_last and rest:
                keys = model.keys.key_for("alerts")
                count = _count_of(rest, width - _WIDTH_FOR_AN_ALERT - len(ending) - len(keys))
                ending = f"{ending} │ {count} {keys}".lstrip()
            rows = height - len(lines) if is_last else 1
            lines += _lines_of(alert, self.now, ending, width, rows)
        return Drawing(lines)


def _count_of(alerts: Sequence[Alert], room: int) -> str:
    """Return how many alerts there are, of each kind if there is room to say."""
    tags = Counter(alert.tag for alert in alerts)
    by_kind = " ".join(f"+{count} {tag}" for tag, count in tags.items())
    in_all = f"+{len(alerts)} more"
    return by_kind if cells(by_kind) <= max(room, len(in_all)) else in_all


def _lines_of(alert: Alert, now: float, ending: str, width: int, rows: int) -> list[Line]:
    solid_roles = _SOLID_ROLES.get(alert.level)
    head = [Span(f" {alert.tag} ", solid_roles or _TAG_ROLES[alert.level])]
    if solid_roles is None:
        head.append(gap())
    right = [Span(f" {ending} ", solid_roles or "key")] if ending else []
    words = _words(alert, now)
    if solid_roles:
        words = [Span(span.text) for span in words]
    room = width - width_of(head) - width_of(right)
    first, *rest = wrap(words, room, most=rows) if rows > 1 else [words]
    lines = [spread(head + first, right, width)]
    lines += [spread([gap(width_of(head)), *line], [], width) for line in rest]
    return [tint(line, solid_roles) for line in lines] if solid_roles else lines


def _words(alert: Alert, now: float) -> Line:
    """Return what follows the tag. An emergency's clock comes first, where it is never cut."""
    words = [Span(alert.text, "bright strong")]
    if alert.since is not None:
        clock = f"+{span_of_time(now - alert.since)}"
        if alert.level == AlertLevel.EMERGENCY:
            words.insert(0, Span(f"{clock}  "))
        else:
            words.append(Span(f" {clock}", "warn"))
    if alert.advice:
        words.append(Span(f" · {alert.advice}"))
    words += [Span(f" · {hazard}", "bad strong") for hazard in alert.hazards]
    return words + [Span(f" · {detail}") for detail in alert.details]
