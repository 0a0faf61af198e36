"""A prompt as a modal: one step at a time, with the words to say."""

from math import ceil

from console.procedures.prompts import PromptView, StepView
from screens.draw.boxes import dialog
from screens.draw.letters import large
from screens.draw.lines import Line, flow, grid, joined, span_of_time, wrap
from screens.session.prompt_queue import LOUD
from screens.session.session import Session

# What gives way on a small screen, first to last.
_DECORATION, _SPACE, _PAST, _MORE, _SOURCE, _CONTEXT, _NEEDED = range(7)
Ranked = list[tuple[int, Line]]


def key_hints(*pairs: tuple[str, str]) -> Line:
    return joined([[(key, "key"), (f" {does}", "faint")] for key, does in pairs])


def _ranked(lines: list[Line], first: int, rest: int) -> Ranked:
    return [(rest if n else first, line) for n, line in enumerate(lines)]


def _numbered(number: int, words: Line) -> Line:
    return [(f" {number} ", "chosen key"), (" ", ""), *words]


def _options(step: StepView | None, width: int, roomy: bool) -> list[Line]:
    labels = [label for _, label in step.options] if step else ["Seen"]
    items = [_numbered(n, [(label, "")]) for n, label in enumerate(labels, 1)]
    numbers = []
    for n, contact in enumerate(step.contacts if step else (), 1):
        words = [
            (f"{contact.name} ", ""),
            (contact.phone or "(no number on file)", "bright strong"),
        ]
        chosen_by_number = step is not None and step.takes == "contacts"
        numbers.append(_numbered(n, words) if chosen_by_number else [("Phone ", "faint"), *words])
    if not roomy:
        rows = (*flow(items, width), *flow(numbers, width))
        return [line for row in rows for line in wrap(joined(row), width, 4)]
    one_a_line = [line for item in items for line in wrap(item, width, 4)]
    return (one_a_line if len(items) > 2 else grid(items, width)) + grid(numbers, width)


def _progress(prompt: PromptView) -> Line:
    keys = [step.key for step in prompt.steps]
    if len(keys) < 2 or prompt.current is None or prompt.current.key not in keys:
        return []
    place = keys.index(prompt.current.key)
    dots = "".join("●" if n <= place else "○" for n in range(len(keys)))
    return [(f"Step {place + 1} of {len(keys)} {dots}  ", "")]


def _body(position: Session, prompt: PromptView, width: int, roomy: bool) -> Ranked:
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


def modal(position: Session, prompt: PromptView, width: int, height: int) -> list[Line]:
    desk, key, loud = position.desk, position.settings.key_for, prompt.urgency in LOUD
    lines = _body(position, prompt, width - 4, roomy=True)
    if sum(rank > _SPACE for rank, _ in lines) > height - 2:
        lines = _body(position, prompt, width - 4, roomy=False)
    if prompt.title == "MAYDAY" and len(lines) + 6 <= height >= 20:
        lines[1:1] = [(_DECORATION, [(row, "bad")]) for row in (*large("MAYDAY"), "")]
    while len(lines) > max(1, height - 2):
        del lines[min(reversed(range(len(lines))), key=lambda n: lines[n][0])]
    record = desk.state.records.get(prompt.record)
    where = f" · {record.label}" if record and record.is_incident else ""
    where += f" {record.location}" if record and where and width >= 76 else ""
    clock = [*_progress(prompt), (f"+{span_of_time(desk.now() - prompt.due)}", "")]
    keys = [(key("back"), "park"), *([] if loud else [(key("snooze"), "snooze")])]
    if others := len(position.sight.prompts) - 1:
        keys.append((key("prompts"), f"next ({others} more)"))
    body = [line for _, line in lines]
    tone = "alarm" if loud else "warn"
    return dialog([(prompt.title + where, "")], clock, body, key_hints(*keys), width, tone)
