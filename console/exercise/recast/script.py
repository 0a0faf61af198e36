"""A scenario's text as blocks of lines, open to editing."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from console.exercise.scenario import DONE
from console.exercise.scenario_file import EXPECTATION_KEYS, joined_lines, read_trigger
from console.language.words import first_word
from console.procedures.phrases import minutes_and_seconds

COMMAND_KEYS = ("expect", "never", "may", "partner")
_NAMING_KEYS = ("name", "call", "objective", "if", "unless", "center", "overlays", "source")


@dataclass(slots=True, eq=False)
class ScriptLine:
    """One `key: value` line."""

    key: str
    value: str

    @property
    def verb(self) -> str:
        """The first word of its command, or nothing if it holds no command."""
        return first_word(self.value) if self.key in COMMAND_KEYS else ""


@dataclass(slots=True, eq=False)
class ScriptBlock:
    """An inject or, with no trigger, the heading."""

    trigger: str = ""  # without its brackets
    lines: list[ScriptLine] = field(default_factory=list)
    opens_name: bool = False  # it is the first about its call, and so goes by the call's name

    def value_of(self, key: str) -> str:
        """Return the value of its first line with a key, or nothing."""
        return next((line.value for line in self.lines if line.key == key), "")

    @property
    def call(self) -> str:
        """The call that it is about."""
        return self.value_of("call").casefold()

    @property
    def name(self) -> str:
        """What other injects call it."""
        return self.value_of("name").casefold() or (self.call if self.opens_name else "")

    def remove(self, line: ScriptLine) -> None:
        """Take a line out, with the lines that only qualify it."""
        start = self.lines.index(line)
        end = start + 1
        while line.verb and end < len(self.lines) and self.lines[end].key in EXPECTATION_KEYS:
            end += 1
        del self.lines[start:end]

    def remove_all(self, *keys: str) -> None:
        """Take out every line that has one of these keys."""
        self.lines = [line for line in self.lines if line.key not in keys]

    def insert_after(self, line: ScriptLine, added: ScriptLine) -> None:
        """Put a line straight after another."""
        self.lines.insert(self.lines.index(line) + 1, added)

    def reword(self, change: Callable[[str], str]) -> None:
        """Change all that it says and expects, and none of the names that hold it together."""
        for line in self.lines:
            if line.key not in _NAMING_KEYS:
                line.value = change(line.value)


class Script:
    """The whole of a scenario."""

    def __init__(self, text: str) -> None:
        self.heading = ScriptBlock()
        self.injects: list[ScriptBlock] = []
        self.left_out: list[tuple[ScriptBlock, str]] = []  # each inject, with the reason
        self.advice: list[str] = []  # what the trainee must be told of how it was recast
        for line in joined_lines(text):
            if line.text.startswith("["):
                self.injects.append(ScriptBlock(line.text.strip("[] ").casefold()))
                continue
            key, _, value = line.text.partition(":")
            block = self.injects[-1] if self.injects else self.heading
            block.lines.append(ScriptLine(key.strip().casefold(), value.strip()))
        for call in {block.call for block in self.injects}:
            self.about(call)[0].opens_name = True

    def about(self, call: str) -> list[ScriptBlock]:
        """Return the injects about a call."""
        return [block for block in self.injects if block.call == call]

    def lines(self) -> list[tuple[ScriptBlock, ScriptLine]]:
        """Return every line of every inject, each with its block."""
        return [(block, line) for block in self.injects for line in block.lines]

    def reword(self, change: Callable[[str], str]) -> None:
        """Change the words of the heading and of every inject."""
        for block in (self.heading, *self.injects):
            block.reword(change)

    @property
    def text(self) -> str:
        """The script as a scenario file."""
        rows = (
            f"{line.key}: {line.value}\n" if line else f"[{block.trigger}]\n"
            for block, line in self._rows()
        )
        return "".join(rows)

    def at(self, number: int) -> tuple[ScriptBlock, ScriptLine | None]:
        """Return what is on a line of `text`. A trigger has only its block."""
        return list(self._rows())[number - 1]

    def _rows(self) -> Iterator[tuple[ScriptBlock, ScriptLine | None]]:
        for block in (self.heading, *self.injects):
            if block is not self.heading:
                yield block, None
            for line in block.lines:
                yield block, line

    def drop(self, block: ScriptBlock, reason: str) -> None:
        """Take an inject out. What followed it keeps its time, and what needed it goes too.

        The reason completes "Left out, as".
        """
        if block not in self.injects:
            return
        self.injects.remove(block)
        self.left_out.append((block, reason))
        opens_call = any(line.verb == "new" for line in block.lines)
        for other in list(self.injects):
            trigger = read_trigger(f"[{other.trigger}]")
            follows = trigger.follows_inject and trigger.subject == block.name
            tests = [line for line in other.lines if line.key in ("if", "unless")]
            is_branch = any(first_word(line.value) == block.name for line in tests)
            if is_branch or (opens_call and block.call and other.call == block.call):
                self.drop(other, reason)
            elif follows and trigger.moment in ("", DONE):
                other.trigger = _later(block.trigger, trigger.delay_s)
            elif follows:
                self.drop(other, reason)


def _later(trigger_text: str, by_s: float) -> str:
    """Return a trigger that comes some time after another."""
    trigger = read_trigger(f"[{trigger_text}]")
    if trigger.on_key:
        return trigger_text
    delay = minutes_and_seconds(max(0, trigger.delay_s + by_s))
    if trigger.subject:
        return f"{delay} after {trigger.subject} {trigger.moment}".strip()
    return f"at {delay}"


def replacer(replacements: Mapping[str, str], *, any_case: bool = True) -> Callable[[str], str]:
    """Return a function that replaces whole phrases in one pass, the longest first."""
    if not replacements:
        return str
    longest_first = sorted(replacements, key=len, reverse=True)
    either = "|".join(map(re.escape, longest_first))
    pattern = re.compile(rf"(?<![\w{{-])(?:{either})(?![\w}}-])", re.IGNORECASE if any_case else 0)
    by_folded = {old.casefold(): new for old, new in replacements.items()}
    return lambda text: pattern.sub(lambda match: by_folded[match[0].casefold()], text)
