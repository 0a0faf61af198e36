"""Where the values and remarks of a TOML file stand, so that some can be replaced in place."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

Span = tuple[int, int]  # from a position in a text to just before another

_MOST_LINES_PASSED_OVER = 20
_NO_BREAK_SPACE = "\u00a0"
_PIECE = re.compile(
    "|".join(
        [
            r"(?P<remark>#[^\r\n]*)",
            r'"""(?:\\.|[^\\])*?"{3,5}',
            r"'''.*?'{3,5}",
            r'"(?:\\.|[^"\\\r\n])*"',
            r"'[^'\r\n]*'",
            r"(?<==)[ \t]*(?P<number>\d+)(?=[ \t]*(?:[\r\n,}#]|\Z))",
        ]
    ),
    re.DOTALL,
)
_LINE_OF_ERROR = re.compile(r"at line (\d+)")


@dataclass(frozen=True, slots=True)
class TomlValue:
    """A text or a whole number in a TOML file."""

    path: tuple[str, ...]  # its tables and its key, and then its place if it is in a list
    span: Span
    written: str  # with its quotation marks

    @property
    def text(self) -> str:
        """The value, without quotation marks or escapes."""
        return _unquote(self.written)


def find_values(text: str) -> list[TomlValue]:
    """Return the texts and whole numbers of a TOML file. Raises `ValueError` if it is not TOML.

    Each is swapped for a tag before the file is parsed, which shows whose value it is.
    """
    spans: dict[str, Span] = {}
    for piece in _PIECE.finditer(text):
        if not piece["remark"]:
            span = piece.span("number") if piece["number"] else piece.span()
            spans[f"@{len(spans)}"] = span
    written = {tag: text[slice(*span)] for tag, span in spans.items()}
    tagged = _parse(replace_spans(text, {span: quote(tag) for tag, span in spans.items()}))
    values = []
    for tagged_path, tag in _leaves(tagged, path=()):
        path = tuple(_unquote(written[key]) if key in written else key for key in tagged_path)
        values.append(TomlValue(path, spans[tag], written[tag]))
    return values


def find_remarks(text: str) -> dict[Span, str]:
    """Return each remark of a TOML file, from its `#` to the end of its line."""
    return {piece.span(): piece[0] for piece in _PIECE.finditer(text) if piece["remark"]}


def without_faulty_lines(text: str) -> str:
    """Return a file with the lines blanked that keep it from being TOML, or else nothing."""
    lines = _tidy(text).split("\n")
    for _ in range(_MOST_LINES_PASSED_OVER):
        mended = "\n".join(lines)
        try:
            _parse(mended)
        except ValueError as error:
            found = _LINE_OF_ERROR.search(str(error))
            if found:
                lines[int(found[1]) - 1] = ""
            else:  # the fault shows only at the end
                lines = lines[:-1]
        else:
            return mended
    return ""


def whole_lines(text: str, span: Span) -> Span:
    """Return a span widened to the lines that it touches, with the last one's end."""
    start, end = span
    line_start = max(text.rfind("\n", 0, start), text.rfind("\r", 0, start)) + 1
    line_end = re.compile(r"\r\n?|\n|\Z").search(text, end)
    assert line_end  # the end of the text always matches
    return line_start, line_end.end()


def replace_spans(text: str, replacements: Mapping[Span, str]) -> str:
    """Return the text with each span replaced. A span within an earlier one goes with it."""
    parts = []
    copied_to = 0
    for (start, end), replacement in sorted(replacements.items()):
        if start >= copied_to:
            parts += [text[copied_to:start], replacement]
            copied_to = end
    return "".join([*parts, text[copied_to:]])


def quote(text: str) -> str:
    """Return a text as TOML writes it."""
    return json.dumps(text, ensure_ascii=False)


def _unquote(written: str) -> str:
    return str(_parse(f"value = {written}")["value"])


def _tidy(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n").replace(_NO_BREAK_SPACE, " ")


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(_tidy(text))
    except RecursionError:
        raise ValueError("It is nested too deeply") from None


def _leaves(value: object, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    waiting = [(path, value)]
    while waiting:
        path, value = waiting.pop()
        if isinstance(value, str):
            yield path, value
        elif isinstance(value, dict):
            waiting += [((*path, key), item) for key, item in value.items()]
        elif isinstance(value, list):
            waiting += [((*path, str(place)), item) for place, item in enumerate(value, 1)]
