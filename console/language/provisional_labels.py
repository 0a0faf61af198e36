"""Reads `#T1`, the label of a call that was entered while the store was lost.

The rest of the language knows only numbers. So a label is turned into its number before the line
is read, and back again in whatever comes of it.
"""

import re
from collections.abc import Callable

from console.errors import Refused
from console.language.command import Command
from console.model.provisional import (
    BEFORE_PROVISIONAL_CALLS,
    PROVISIONAL_LETTER,
    as_printed,
)
from console.model.state import State

_LABEL = re.compile(rf"#{PROVISIONAL_LETTER}([1-9]\d{{0,5}})\b", re.ASCII | re.I)
_NUMBER = re.compile(r"#(\d{9})\b", re.ASCII)


def read_with_labels(line: str, state: State, read: Callable[[str], Command]) -> Command:
    """Return what `read` makes of a line that may have labels. One outlives its call's storing."""
    numbered = with_numbers(line, state)
    if numbered == line:
        return read(line)
    try:
        command = read(numbered)
    except Refused as refusal:
        raise Refused(_with_labels(str(refusal)), _with_labels(refusal.fix)) from None
    for part in (command, *command.then):
        _put_labels_back(part)
    return command


def with_numbers(line: str, state: State) -> str:
    """Return the line with each call's label as that call's present number."""
    return _LABEL.sub(lambda label: _as_number(label, state), line)


def _as_number(label: re.Match[str], state: State) -> str:
    """Further on in a line, a label that no call has had is only words, such as an apartment."""
    number = BEFORE_PROVISIONAL_CALLS + int(label[1])
    if number in state.became:
        return f"#{state.became[number]}"
    words_before = label.string[: label.start()].split()
    if number in state.records or len(words_before) <= 1:
        return f"#{number}"
    return label[0]


def _with_labels(text: str) -> str:
    return _NUMBER.sub(_as_label, text)


def _as_label(number: re.Match[str]) -> str:
    return f"#{as_printed(int(number[1]))}"


def _put_labels_back(command: Command) -> None:
    command.line = _with_labels(command.line)
    command.text = _with_labels(command.text)
    command.remark = _with_labels(command.remark)
    command.options = {key: _with_labels(value) for key, value in command.options.items()}
    command.calls = tuple(as_printed(number) for number in command.calls)
    if command.incident is not None:
        command.incident = as_printed(command.incident)
    if command.other is not None:
        command.other = as_printed(command.other)
