"""The selected incident: what is known, what to send, whom to call, and its log."""

from console.model import events as ev
from console.model.record import Record
from console.pages.narrate import LogLine
from screens.draw.boxes import Pane
from screens.draw.lines import Line, column, flow, joined, some_of, wrap
from screens.session.help import call_rows
from screens.session.session import Session
from screens.views.incidents import flags
from screens.views.units import STATUSES

_LABEL = 8


def _field(label: str, value: Line, width: int, most: int = 2, role: str = "faint") -> list[Line]:
    return wrap([column(label, _LABEL, role), *value], width, _LABEL, most) if value else []


def _recommendation(position: Session, record: Record, width: int, roomy: bool) -> list[Line]:
    if record.status not in ("pending", "stacked"):
        return []
    found = position.sight.recommended(record)
    gaps = [line for gap in found.gaps for line in _field("", [(gap, "bad")], width)]
    if roomy:
        return [
            [
                column("" if n else "Send", _LABEL, "warn strong"),
                column(pick.unit.id, 8, "bright strong"),
                (pick.reason, "faint" if pick.usual else "warn"),
            ]
            for n, pick in enumerate(found.picks)
        ] + gaps
    names = [(" ".join(found.units), "bright strong")] if found.picks else []
    names += [(f" · {pick.reason}", "warn") for pick in found.picks if not pick.usual]
    return _field("Send", names, width, role="warn strong") + gaps


def _facts(position: Session, record: Record, width: int, height: int) -> list[Line]:
    """The most needed first, since a small screen shows only the top."""
    place, board, roomy = record.place, position.desk.board, height >= 16
    area = record.area.municipality if record.area else ""
    where = [
        place.name,
        f"Box {place.box} {area}".strip() if place.box else "",
        place.cross_streets,
    ]
    command = f"{record.command} ({record.commander})" if record.commander else ""
    on_air = [
        [(text, role)]
        for text, role in ((command, "bright"), (record.talkgroup, "moving strong"))
        if text
    ]
    callers = [
        " ".join(filter(None, [c.name, c.phone, c.apartment and f"apt {c.apartment}"]))
        for c in record.callers
    ]
    units: list[Line] = [
        [(f"{unit} ", "strong"), (STATUSES[a.status][0].lower(), STATUSES[a.status][1])]
        for unit, a in record.units.items()
    ]
    lines = _field(
        "HAZARD",
        [("; ".join(place.hazards), "bad strong")] * bool(place.hazards),
        width,
        role="bad strong",
    )
    lines += _field(
        "Where", joined(([(part, "")] for part in where if part), " · "), width, 1 + roomy
    )
    lines += _recommendation(position, record, width, height >= 14)
    lines += _field("Scene", joined([*on_air, *flags(position, record)], " · "), width)
    rows = flow(units, width - _LABEL) if height >= 10 else [units] * bool(units)
    for n, row in enumerate(rows[:3]):
        rest = [unit for later in rows[n:] for unit in later] if n == 2 else row
        lines.append(
            [column("" if n else "Units", _LABEL, "faint"), *some_of(rest, width - _LABEL)]
        )
    lines += _field("Caller", joined(([(caller, "")] for caller in callers), " · "), width)
    for n, task in enumerate(record.tasks.values()):
        told = [
            (f"{task.contact.name} {task.contact.phone} ", ""),
            (task.status, "warn" if task.open else "good"),
        ]
        told += [(f" {task.details[-1]}", "faint")] if task.details else []
        lines += _field("" if n else "Call", told, width, 1)
    earlier = [
        [(f"{r.label} {r.kind.code} {board.local(r.received):%d %b %Y}", "")]
        for r in position.sight.earlier(record)
    ]
    return lines + _field("Earlier", joined(earlier, " · "), width, 1)


def _log_entry(position: Session, record: Record, line: LogLine, width: int) -> list[Line]:
    entry, board = line.entry, position.desk.board
    unread = any(note.seq == entry.seq for note in position.sight.unread.get(record.id, ()))
    role = {ev.Noted: "bright", ev.EmergencyRaised: "bad strong", ev.PromptRaised: "warn"}
    words: Line = [(f"{board.clock(entry.at)} ", "faint"), column(entry.operator, 3, "faint")]
    words += [(" UNREAD ", "accent-bar"), (" ", "")] * unread
    words += (
        [("struck: ", "faint"), (line.text, "faint struck")]
        if line.struck
        else [(line.text, role.get(type(entry.event), ""))]
    )
    if (
        entry.late
        and not isinstance(entry.event, ev.CallReceived)
        and entry.batch != record.entries[0].batch
    ):
        words.append((f" (late entry, {board.clock(entry.entered)})", "warn"))
    return wrap(words, width, 12, 3)


def detail(position: Session, width: int, height: int) -> Pane:
    record = position.record
    if record is None:
        return _welcome(position)
    facts, log = _facts(position, record, width, height), position.sight.log(record)
    room = height if record.status == "pending" else height - max(1, height // 3)
    lines, hidden = facts[:room], max(0, len(facts) - room)
    lines += [[("─" * width, "edge")]] * (height - len(lines) > 4)
    tail: list[Line] = []
    hidden += len(log)
    for line in reversed(log):
        block, left = _log_entry(position, record, line, width), height - len(lines) - len(tail)
        if left <= 0 or (tail and len(block) > left):
            break
        tail, hidden = block[:left] + tail, hidden - 1
    closed = f"CLOSED {record.disposition}".strip() if record.closed is not None else ""
    note = [(closed, "warn")] if closed else [(record.number, "faint")] * (width > 80)
    title = f"{record.label} {record.kind.name} · {record.location}"
    return Pane(title, lines + tail, note, hidden, "bright strong")


def _welcome(position: Session) -> Pane:
    key = position.settings.key_for
    if position.sight.incidents:
        words = f"{key('above')} and {key('below')} select an incident. So does its number: #12."
        return Pane("No incident is selected", [[(words, "faint")]])
    rows = call_rows(position.desk.center.roster)[:7]
    lines: list[Line] = [[column(typed, 28, "key"), (what, "faint")] for typed, what in rows]
    return Pane("A call goes like this", lines, [(f"{key('help')} for more", "faint")])
