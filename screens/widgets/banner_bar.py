"""The lines that stay above the input whatever else is open, the most urgent first."""

from console.desk.alerting import LOUD
from console.model.statuses import EmergencyKind
from screens.session.view_models.banners import BannersModel, EmergencyBanner
from screens.widgets.clocks import span_of_time
from screens.widgets.lines import Line, Span, gap, some_of, spread, tint, width_of, wrap
from screens.widgets.model_widget import Drawing, ModelWidget
from screens.widgets.status_words import subject

_MOST_DUE_NAMED = 8
_SEPARATOR = " │ "
_BAR_MARGIN = 3  # a space before the words, and one each side of the key
_DUE = "DUE  "


class BannerBar(ModelWidget[BannersModel]):
    """Emergencies, what is due, news from other positions, reminders, and the mode."""

    MODEL = BannersModel
    LABEL = "The alerts"
    SHOWS_TIME = True

    def draw(self, model: BannersModel, width: int, height: int) -> Drawing:
        """Return the banners that fit. The last one counts the lines that do not."""
        lines = [
            *_emergencies(model, self.now, width),
            *_due(model, self.now, width),
            *_new_call(model, width),
            *_unread(model, width),
            *_heard_under_page(model, width),
            *_reminders(model, width),
            *_mode(model, width),
        ]
        if len(lines) > height:
            more = [Span(f" +{len(lines) - height} more ", "warn-bar")]
            lines[height - 1] = spread(lines[height - 1], more, width)
        return Drawing(lines)


def _solid(words: Line, ending: str, width: int, roles: str) -> Line:
    """Return a banner that is coloured from end to end."""
    right = [Span(f" {ending} ")] if ending else []
    return tint(spread([gap(), *words], right, width), roles)


def _tagged(tag: Span, words: Line, ending: str, width: int, *, most: int = 1) -> list[Line]:
    """Return a banner that starts with a coloured tag, and may run to `most` lines."""
    head = [Span(f" {tag.text} ", tag.roles), gap()]
    right = [Span(f" {ending} ", "key")] if ending else []
    room = width - width_of(head) - width_of(right)
    first, *rest = wrap(words, room, most=most) if most > 1 else [words]
    return [spread(head + first, right, width), *([gap(width_of(head)), *line] for line in rest)]


def _key_and_count(key: str, others: int) -> str:
    return f"+{others} more {key}" if others else key


def _emergency_words(emergency: EmergencyBanner, now: float) -> str:
    kind = "EMERGENCY BUTTON" if emergency.kind == EmergencyKind.BUTTON else "MAYDAY"
    who = emergency.unit or "unit not known"
    where = f" · {emergency.where}" if emergency.where else ""
    return f"{kind} +{span_of_time(now - emergency.raised)}  {who}{where}"


def _emergencies(model: BannersModel, now: float, width: int) -> list[Line]:
    found = [_emergency_words(emergency, now) for emergency in model.emergencies]
    if model.held_mayday_time:
        held = f"MAYDAY at {model.held_mayday_time}, NOT YET STORED: tell the other positions"
        found.insert(0, held)
    if not found:
        return []
    key = f"{model.keys.key_for('prompts')} opens" if model.emergency_can_be_opened else ""
    items = [[Span(words)] for words in found]
    words = some_of(items, width - len(key) - _BAR_MARGIN, separator=_SEPARATOR)
    return [_solid(words, key, width, "alarm-bar")]


def _due(model: BannersModel, now: float, width: int) -> list[Line]:
    if not model.due:
        return []
    key = f"{model.keys.key_for('prompts')} opens" if model.due_can_be_opened else ""
    items = []
    for prompt in model.due[:_MOST_DUE_NAMED]:
        overdue = Span(f" +{span_of_time(now - prompt.due)}")
        items.append([*subject(prompt.incident, prompt.units, prompt.title), overdue])
    room = width - len(key) - len(_DUE) - _BAR_MARGIN
    words = some_of(items, room, separator=_SEPARATOR, total=len(model.due))
    roles = "alarm-bar" if model.due[0].urgency in LOUD else "warn-bar"
    return [_solid([Span(_DUE), *words], key, width, roles)]


def _new_call(model: BannersModel, width: int) -> list[Line]:
    call = model.new_call
    if call is None:
        return []
    units = " ".join(call.recommended) or "nothing free"
    words = [Span(call.summary, "bright strong")]
    words += [Span(f" · {part}") for part in call.whereabouts]
    words += [Span(f" · {hazard}", "bad strong") for hazard in call.hazards]
    words.append(Span(f" · send {units}"))
    ending = _key_and_count(model.keys.key_for("read"), call.others)
    return _tagged(Span("NEW CALL", "accent-bar"), words, ending, width, most=3)


def _unread(model: BannersModel, width: int) -> list[Line]:
    unread = model.unread
    if unread is None:
        return []
    author = Span(f"#{unread.incident} {unread.operator} ", "faint")
    words = [author, Span(unread.text, "bright strong")]
    ending = _key_and_count(model.keys.key_for("read"), unread.others)
    return _tagged(Span("UNREAD", "accent-bar"), words, ending, width)


def _heard_under_page(model: BannersModel, width: int) -> list[Line]:
    if not model.heard_under_page:
        return []
    latest = model.heard_under_page[-1]
    ending = _key_and_count(model.keys.key_for("back"), len(model.heard_under_page) - 1)
    tag = Span(latest.source.upper(), "patient-bar")
    return _tagged(tag, [Span(latest.text, "bright strong")], ending, width, most=2)


def _reminders(model: BannersModel, width: int) -> list[Line]:
    lines = []
    if model.set_aside:
        ending = _key_and_count(model.keys.key_for("back"), len(model.set_aside) - 1)
        tag = Span("NOT ENTERED", "alarm-bar")
        lines += _tagged(tag, [Span(model.set_aside[-1])], ending, width)
    for warning in model.warnings:
        lines += _tagged(Span("!", "warn-bar"), [Span(warning, "warn")], "", width, most=2)
    if model.drafts:
        ending = f"not entered {model.keys.key_for('form')}"
        words = [Span(_SEPARATOR.join(model.drafts))]
        lines += _tagged(Span("DRAFT", "warn-bar"), words, ending, width)
    return lines


def _mode(model: BannersModel, width: int) -> list[Line]:
    mode = model.mode
    if mode is None:
        return []
    ending = "announce it" if mode.is_lifted else "`mode normal` lifts it"
    return [_solid([Span(f"{mode.label} since {mode.since}")], ending, width, "patient-bar")]
