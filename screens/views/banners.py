"""Lines that stay above the input whatever else is open, the most urgent first."""

from console.model import events as ev
from screens.draw.letters import large
from screens.draw.lines import Line, fit, some_of, span_of_time, spread, tint, width_of, wrap
from screens.session.form import CallForm
from screens.session.prompt_queue import LOUD
from screens.session.session import Session
from screens.views.lists import about


def _bar(left: Line, right: str, width: int, role: str) -> Line:
    return tint(spread([(" ", ""), *left], [(f" {right} ", "")] if right else [], width), role)


def _tagged(tag: str, tone: str, words: Line, right: str, width: int, most: int = 1) -> list[Line]:
    end: Line = [(f" {right} ", "key")] if right else []
    head = [(f" {tag} ", f"{tone}-bar"), (" ", "")]
    room = width - width_of(head) - width_of(end)
    lines = wrap(words, room, 0, most) if most > 1 else [words]
    return [
        spread([*([(" " * width_of(head), "")] if n else head), *line], [] if n else end, width)
        for n, line in enumerate(lines)
    ]


def store_lost(position: Session, width: int) -> list[Line]:
    desk = position.desk
    if not desk.store_fault:
        return []
    words = "NOT LIVE" if desk.read_only else "NOT SAVING"
    advice = "" if desk.read_only else " Clocks run on, and your text is kept. Work on paper."
    lines = [[(row.center(width), "")] for row in large(words)]
    lines += wrap([(f" {words}.{advice} {desk.store_fault}", "")], width, 1, 3)
    return [tint(fit(line, width), "alarm-bar") for line in lines]


def _emergencies(position: Session, width: int) -> list[Line]:
    desk, found = position.desk, []
    if position.mayday_unsaved is not None:
        when = desk.board.clock(position.mayday_unsaved)
        found.append([(f"MAYDAY at {when}, NOT YET STORED: tell the other positions", "")])
    for record in desk.state.records.values():
        for emergency in record.emergencies.values():
            kind = "EMERGENCY BUTTON" if emergency.kind == "button" else "MAYDAY"
            where = [record.label, record.location, record.talkgroup] if record.is_incident else []
            words = " ".join(
                filter(None, [emergency.unit or "unit not known", "·" * bool(where), *where])
            )
            found.append([(f"{kind} +{span_of_time(desk.now() - emergency.at)}  {words}", "")])
    if not found:
        return []
    shown = position.queue.shown
    hidden = not (shown and shown.urgency == "emergency") and position.sight.prompts
    key = f"{position.settings.key_for('prompts')} opens" if hidden and not desk.read_only else ""
    return [_bar(some_of(found, width - len(key) - 3, " │ "), key, width, "alarm-bar")]


def _due(position: Session, width: int) -> list[Line]:
    now, shown = position.desk.now(), position.queue.shown
    waiting = [
        p
        for p in position.sight.prompts
        if p.urgency != "emergency"
        and not p.hushed
        and (p.held_until or 0) <= now
        and (not shown or p.id != shown.id)
    ]
    if not waiting:
        return []
    key = "" if position.desk.read_only else f"{position.settings.key_for('prompts')} opens"
    items = [
        [*about(p.incident, p.units, p.title), (f" +{span_of_time(now - p.due)}", "")]
        for p in waiting[:8]
    ]
    line = [("DUE  ", ""), *some_of(items, width - len(key) - 8, " │ ", len(waiting))]
    return [_bar(line, key, width, "alarm-bar" if waiting[0].urgency in LOUD else "warn-bar")]


def _news(position: Session, width: int) -> list[Line]:
    sight, key = position.sight, position.settings.key_for("read")
    lines = []
    if sight.new_calls:
        record, more = sight.new_calls[0], len(sight.new_calls) - 1
        place = record.place
        words: Line = [(f"{record.label} {record.kind.name}, {record.location}", "bright strong")]
        words += [
            (f" · {part}", "")
            for part in (place.box and f"box {place.box}", place.cross_streets)
            if part
        ]
        words += [(f" · {hazard}", "bad strong") for hazard in place.hazards]
        words += [(f" · send {' '.join(sight.recommended(record).units) or 'nothing free'}", "")]
        lines += _tagged(
            "NEW CALL", "accent", words, f"+{more} more {key}" if more else key, width, 3
        )
    if sight.unread:
        number, notes = next(iter(sight.unread.items()))
        more = sum(map(len, sight.unread.values())) - 1
        words = [(f"#{number} {notes[-1].operator} ", "faint"), (notes[-1].text, "bright strong")]
        lines += _tagged("UNREAD", "accent", words, f"+{more} more {key}" if more else key, width)
    return lines


def _heard_under_a_page(position: Session, width: int) -> list[Line]:
    page, director = position.page, position.director
    missed = director.heard[page.heard_before :] if page and director else ()
    if not missed:
        return []
    more = f"+{len(missed) - 1} more " if missed[1:] else ""
    words, key = [(missed[-1].text, "bright strong")], position.settings.key_for("back")
    return _tagged(missed[-1].source.upper(), "patient", words, f"{more}{key}", width, 2)


def mode_label(position: Session) -> str:
    """The overload mode, which stays up until the prompt that announces its end is answered."""
    state, modes = position.desk.state, position.desk.board.profile.modes
    if state.mode != "normal":
        return modes[state.mode].label if state.mode in modes else state.mode.upper()
    lifted = (r for r in state.records.values() if r.prompts and r.holds("mode-lifted"))
    return next((f"{record.title} LIFTED" for record in lifted), "")


def _mode(position: Session, width: int) -> list[Line]:
    desk, label = position.desk, mode_label(position)
    found = desk.state.latest(ev.ModeSet)
    if not label or not found:
        return []
    ending = "announce it" if desk.state.mode == "normal" else "`mode normal` lifts it"
    words = f"{label} since {desk.board.clock(found[0].at)[:5]}"
    return [_bar([(words, "")], ending, width, "patient-bar")]


def _reminders(position: Session, width: int) -> list[Line]:
    key, lines = position.settings.key_for, []
    if aside := position.set_aside:
        more = f"+{len(aside) - 1} more " if aside[1:] else ""
        lines += _tagged("NOT ENTERED", "alarm", [(aside[-1], "")], f"{more}{key('back')}", width)
    for warning in position.warnings:
        lines += _tagged("!", "warn", [(warning, "warn")], "", width, 2)
    editing = position.dialog.draft if isinstance(position.dialog, CallForm) else None
    drafts = [draft.summary for draft in position.call_drafts if draft is not editing]
    if drafts:
        lines += _tagged(
            "DRAFT", "warn", [(" │ ".join(drafts), "")], f"not entered {key('form')}", width
        )
    return lines


def banners(position: Session, width: int, most: int) -> list[Line]:
    parts = (_emergencies, _due, _news, _heard_under_a_page, _reminders, _mode)
    lines = [line for part in parts for line in part(position, width)]
    if len(lines) > most:
        lines[most - 1 :] = [
            spread(lines[most - 1], [(f" +{len(lines) - most} more ", "warn-bar")], width)
        ]
    return lines
