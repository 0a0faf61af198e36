"""What the desk gives back for a command."""

from dataclasses import dataclass, field

from console.commands import CommandContext
from console.desk.schedule import Notice
from console.errors import Refused, ToneoutError
from console.pages.page import Page


@dataclass(slots=True)
class Result:
    command: str
    ok: bool
    message: str
    at: float
    verb: str = ""
    incident: int | None = None  # the one that it was about
    fix: str = ""  # after a refusal, a line that would probably work
    suggestion: str = ""  # after a success, a line that may be wanted next
    read_aloud: str = ""  # words for the dispatcher to say
    page: Page | None = None
    earlier: list[Notice] = field(default_factory=list)  # what fell due just before it
    notices: list[Notice] = field(default_factory=list)  # what it raised or closed

    @classmethod
    def of(cls, context: CommandContext, notices: list[Notice]) -> "Result":
        return cls(
            *(context.line, True, " ".join(context.said), context.now, context.verb, context.focus),
            suggestion=context.suggestion,
            read_aloud=context.read_aloud,
            notices=notices,
        )

    @classmethod
    def refusal(cls, line: str, error: ToneoutError, at: float) -> "Result":
        fix = error.fix if isinstance(error, Refused) else ""
        return cls(line, False, str(error), at, fix=fix)
