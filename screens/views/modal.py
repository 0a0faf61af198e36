"""A prompt as a modal: one step at a time, with the words to say."""

from math import ceil

from console.procedures.prompts import PromptView, StepView
from screens.draw.boxes import dialog
from screens.draw.letters import large
from screens.draw.lines import Line, flow, joined, span_of_time, width_of, wrap
from screens.position.position import Position
from screens.position.queue import LOUD

# What gives way on a small screen, first to last.
_DECORATION, _SPACE, _PAST, _MORE, _SOURCE, _CONTEXT, _NEEDED = range(7)
Ranked = list[tuple[int, Line]]


def key_hints(*pairs: tuple[str, str]) -> Line:
    return joined([[(key, "key"), (f" {does}", "faint")] for key, does in pairs])


def _ranked(lines: list[Line], first: int, rest: int) -> Ranked:
    return [(rest if n else first, line) for n, line in enumerate(lines)]


def _options(step: StepView | None, width: int, roomy: bool) -> list[Line]:
    labels = [label for _, label in step.options] if step else ["Seen"]
    items: list[Line] = [
        [(f" {n} ", "accent-bar"), (f" {label}", "")] for n, label in enumerate(labels, 1)
    ]
    numbers: list[Line] = [
        [
            *(
                [(f" {n} ", "accent-bar"), (" ", "")]
                if step and step.takes == "contacts"
                else [("Phone ", "faint")]
            ),
            (f"{contact.name} ", ""),
            (contact.phone or "(no number on file)", "bright strong"),
        ]
        for n, contact in enumerate(step.contacts if step else (), 1)
    ]
    lines = []
    for group in (items, numbers):
        widest = max(map(width_of, group), default=0)
        if roomy and 2 < len(group) < 7:
            lines += [line for item in group for line in wrap(item, width, 4)]
        else:
            even = len(group) > 2 and 2 * widest + 2 <= width
            padded = [[*i, (" " * (widest - width_of(i)) * even, "")] for i in group]
            lines += [joined(row) for row in flow(padded, width)]
    return lines


def _progress(prompt: PromptView) -> Line:
    keys = [step.key for step in prompt.steps]
    if len(keys) < 2 or prompt.current is None or prompt.current.key not in keys:
        return []
    place = keys.index(prompt.current.key)
    dots = "".join("●" if n <= place else "○" for n in range(len(keys)))
    return [(f"Step {place + 1} of {len(keys)} {dots}  ", "")]


def _body(position: Position, prompt: PromptView, width: int, roomy: bool) -> Ranked:
    step = prompt.current
    space: Ranked = [(_SPACE, [])]
    lines: Ranked = [(_DECORATION, [])]
    lines += _ranked(wrap([(prompt.text, "")], width), _CONTEXT, _SOURCE)
    for remark in prompt.remarks:
        lines += _ranked(wrap([("• ", "warn"), (remark, "")], width, 2), _SOURCE, _MORE)
    if prompt.countdown_until and (left := prompt.countdown_until - position.desk.now()) > 0:
        words = f" OPEN MIC: listen, and do not transmit, for {ceil(left)} s "
        lines.append((_NEEDED, [(words, "alarm-bar"), (" " + "█" * min(20, ceil(left)), "bad")]))
    past: list[Line] = [
        [("✓ ", "good"), (f"{s.key}: ", "faint"), (s.answer or "skipped", "")]
        for s in prompt.steps
        if s.answer is not None and s is not step
    ]
    lines += [(_PAST, joined(row)) for row in flow(past, width)] + space
    if step:
        lines += _ranked(wrap([(step.ask, "bright strong")], width), _NEEDED, _NEEDED)
    if step and step.say:
        lines += _ranked(
            wrap([("Say ", "faint"), (f"“{step.say}”", "say")], width, 4), _NEEDED, _NEEDED
        )
    if options := _options(step, width, roomy):
        lines += space + _ranked(options, _NEEDED, _NEEDED)
    return (
        lines
        + space
        + _ranked(wrap([(f"Source: {prompt.source}", "faint")], width), _SOURCE, _MORE)
    )


def modal(position: Position, prompt: PromptView, width: int, height: int) -> list[Line]:
    desk, key, loud = position.desk, position.settings.key_for, prompt.urgency in LOUD
    lines = _body(position, prompt, width - 4, roomy=True)
    if len(lines) > height - 2:
        lines = _body(position, prompt, width - 4, roomy=False)
    if prompt.title == "MAYDAY" and len(lines) + 6 <= height:
        lines[1:1] = [(_DECORATION, [(row, "bad")]) for row in (*large("MAYDAY"), "")]
    while len(lines) > max(1, height - 2):
        del lines[min(reversed(range(len(lines))), key=lambda n: lines[n][0])]
    record = desk.state.records.get(prompt.record)
    where = f" · {record.label} {record.location}" if record and record.is_incident else ""
    clock = [*_progress(prompt), (f"+{span_of_time(desk.now() - prompt.due)}", "")]
    keys = [(key("back"), "park"), *([] if loud else [(key("snooze"), "snooze")])]
    if others := len(position.sight.prompts) - 1:
        keys.append((key("prompts"), f"next ({others} more)"))
    body = [line for _, line in lines]
    tone = "alarm" if loud else "warn"
    return dialog([(prompt.title + where, "")], clock, body, key_hints(*keys), width, tone)
