"""The line under the input, which says what Enter will do."""

from dataclasses import dataclass
from enum import StrEnum

from console.language.completion import Completion

NO_COMPLETION = Completion(0)


class HintTone(StrEnum):
    """How a hint is coloured. Each value is a role in the stylesheet."""

    PLAIN = ""
    FAINT = "faint"
    GOOD = "good"
    WARN = "warn"


@dataclass(frozen=True, slots=True)
class Hint:
    """A few leading words, the explanation, and what Tab could add."""

    lead: str = ""
    text: str = ""
    tone: HintTone = HintTone.FAINT
    completion: Completion = NO_COMPLETION
    call: str = ""  # the call that the main line is for, by number, type and address
