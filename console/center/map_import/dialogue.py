"""What an import has been told, and how it reports and asks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from console.errors import ToneoutError

_MOST_LISTED = 20


class ImportRefused(ToneoutError):
    """A file that cannot be imported as it is, or not without being told more."""


class Role(StrEnum):
    """What a field is read as. The values are what `--field` takes."""

    STREET = "street"
    ALIAS = "alias"
    LEFT = "left"
    RIGHT = "right"
    RANGE = "range"
    NUMBER = "number"
    PREFIX = "prefix"
    SUFFIX = "suffix"
    ADDRESS = "address"
    MILE = "mile"
    BOX = "box"
    TOWN = "town"
    CLASS = "class"
    ONE_WAY = "one_way"
    SPEED = "speed"
    ID = "id"
    NOTE = "note"
    X = "x"
    Y = "y"


@dataclass(frozen=True)
class Dialogue:
    """The person who is importing. `prompt` is None if nobody is there to answer."""

    say: Callable[[str], None]
    prompt: Callable[[str, Sequence[str]], str] | None = None  # given a question and its choices
    fields: Mapping[Role, Sequence[str]] = field(default_factory=dict)  # none means "not read"
    crs: str = ""
    used: set[str] = field(default_factory=set)  # the fields of this layer that have been read

    def ask(self, question: str, choices: Mapping[str, str], option: str) -> str:
        """Return the choice that is made, or refuse, naming the option that would make it.

        Each choice has a description. With no choices, any text is an answer.
        """
        described = [f"{name} ({about})" if about else name for name, about in choices.items()]
        if self.prompt is None:
            listing = "".join(f"\n  {line}" for line in described)
            raise ImportRefused(f"{question} Say so with {option}.{listing}")
        answer = self.prompt(question, described)
        return list(choices)[described.index(answer)] if choices else answer

    def chose(self, what: str, fields: Sequence[str], example: str = "") -> None:
        """Report which fields something is read from."""
        self.used.update(fields)
        source = " + ".join(fields) or "none"
        self.say(f"  {what}: {source}, as in {example}" if example else f"  {what}: {source}")


def first_few(names: Sequence[str]) -> str:
    """Return a list of fields or values for a report, with only a count of any beyond twenty."""
    listing = ", ".join(names[:_MOST_LISTED])
    more = len(names) - _MOST_LISTED
    return f"{listing} and {more:,} more" if more > 0 else listing
