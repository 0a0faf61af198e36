"""The top and the bottom of the screen: header, script, echo, input line, hint and footer."""

from screens.draw.lines import Line, cells, cut, fit, joined, some_of, spread, tint, width_of, wrap
from screens.session.actions import ACTIONS, key_name
from screens.session.session import Session
from screens.views.banners import mode_label

BELL_SHOWS_S = 3


def header(position: Session, width: int) -> Line:
    desk, now = position.desk, position.desk.now()
    who = (
        "wall display"
        if position.is_wall
        else f"{position.actor.position} · {position.actor.operator or 'not signed in'}"
    )
    right: list[Line] = []
    if position.rang and abs(now - position.rang[1]) < BELL_SHOWS_S:
        right.append([(f"♪ {position.rang[0]}", "warn strong")])
    if position.bell_is_silent:
        right.append([("NO BELL", "bad strong")])
    if mode := mode_label(position):
        right.append([(f" {mode} ", "patient-bar")])
    others = sorted(set(position.alive) - {position.actor.position})
    if others and width >= 110:
        right.append(
            [(f"with {', '.join(others) if len(others) < 3 else f'{len(others)} others'}", "faint")]
        )
    if desk.store_fault:
        right.append([(" NOT LIVE ", "alarm-bar")])
    else:
        right.append([("○ not live", "patient")] if position.director else [("● live", "good")])
    date = f"{desk.board.local(now):%a %d %b} " if width >= 110 else ""
    right.append([(date, "faint"), (f"{desk.board.clock(now)} ", "bright strong")])
    left = [
        (" TONEOUT ", "accent-bar"),
        (f" {who}", "bright strong"),
        (f"  {desk.center.name}", "faint"),
    ]
    return tint(spread(left, [(" ", ""), *joined(right)], width), "raised")


def director_banner(position: Session, width: int) -> list[Line]:
    if position.director is None:
        return []
    return [tint(fit([(f" {position.director.banner}", "")], width), "patient-bar")]


def script(position: Session, width: int, most: int) -> list[Line]:
    if not position.script:
        return []
    words = [(" READ ALOUD ", "accent-bar"), (" ", ""), (position.script, "say")]
    return [fit(line, width) for line in wrap(words, width - 1, 1, most)]


def echo(position: Session, width: int, most: int) -> list[Line]:
    said = position.echo
    if not said.message:
        return [fit([], width)]
    mark = (" ✓ ", "good strong") if said.ok else (" ✗ ", "bad strong")
    lines = wrap([mark, (said.message, "" if said.ok else "bad")], width - 1, 3, most)
    if said.offer:
        offer = [
            (f" {position.settings.key_for('accept')} ", "accent-bar"),
            (f" {said.offer}", "bright strong"),
        ]
        if width_of([*lines[-1], *offer]) + 2 < width:
            lines[-1] += [("  ", ""), *offer]
        else:
            lines.append([("   ", ""), *offer])
    return [fit(line, width) for line in lines]


def input_line(position: Session, width: int) -> Line:
    editor = position.editor
    label = (
        position.dialog.label
        if position.dialog
        else f"#{position.selected}"
        if position.selected
        else ""
    )
    lead = (f" {label} > " if label else " > ", "key")
    room, text, at = max(4, width - cells(lead[0]) - 1), editor.text, editor.cursor
    before, under, after = (
        text[max(0, at - room) : at],
        text[at : at + 1] or " ",
        text[at + 1 : at + room],
    )
    line: Line = [(before, "bright")]
    if (over := cells(before) - room + 2 + min(8, len(after))) > 0:
        line = [("…", "faint"), *cut(line, over + 1, cells(before))]
    line += [(under, "bright cursor"), (after, "bright")]
    if not text and not position.dialog and not position.queue.shown:
        line.append(("Type a command, or what the radio said", "faint"))
    return tint(fit([lead, *line], width), "raised")


def hint(position: Session, width: int) -> Line:
    shown, cycle = position.hint, position.editor.cycle
    line: Line = [("   ", ""), *([(f"{shown.lead}: ", "strong")] if shown.lead else [])]
    line.append((shown.text, shown.tone))
    found, place = cycle or (shown.completion, -1)
    typed = position.editor.text[found.start :].casefold()
    if not found.choices or (not cycle and [typed] == [c.casefold() for c in found.choices]):
        return fit(line, width)
    first = max(0, place - 2)
    choices: list[Line] = [
        [(choice, "accent-bar" if n == place else "accent")]
        for n, choice in enumerate(found.choices[first:], first)
    ]
    room = max(width // 3, width - width_of(line) - 7)
    tab = [("  Tab " if shown.text else "Tab ", "strong"), *some_of(choices, room)]
    return fit([*fit(line, min(width_of(line), width - width_of(tab))), *tab], width)


def footer(position: Session, width: int) -> Line:
    """As many keys as fit. The Mayday key and the help key always do."""
    key = position.settings.key_for
    if position.is_wall:
        return fit([(f" {key('quit')}", "key"), (" Quit", "faint")], width)
    labels = {key(a.name): a.label for a in ACTIONS.values() if a.label and a.name != "mayday"}
    ours = list(labels.items())
    ours.insert(3, (f"{key('above')}/{key('below')}", "Select"))
    theirs = [
        (key_name(c.key), c.command.split()[0].capitalize()) for c in position.controls if c.key
    ]
    mayday = [(f" {key('mayday')} MAYDAY ", "alarm-bar")]
    room, shown = width - width_of(mayday), set()
    for pair in (ours[0], *theirs, *ours[1:]):
        if (size := cells("".join(pair)) + 3) <= room:
            room -= size
            shown.add(pair)
    items = [
        [(name, "key"), (f" {label}", "faint")]
        for name, label in (*ours, *theirs)
        if (name, label) in shown
    ]
    return spread([(" ", ""), *joined(items)], mayday, width)
