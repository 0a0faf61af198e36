"""What the desk gives back for a command."""

from dataclasses import dataclass, field

from console.commands import CommandContext
from console.desk.schedule import PromptChange
from console.errors import NeedsConfirmation, NotAllowed, Refused, ToneoutError
from console.model.actor import Actor
from console.pages.page import Page


@dataclass(slots=True)
class Result:
    """The outcome of one command. If `ok` is true, all that it changed is stored or held."""

    command: str  # the line, as typed
    ok: bool
    message: str
    at: float
    verb: str = ""
    incident: int | None = None  # the one that it was about
    touched: tuple[int, ...] = ()  # every record that it changed
    warns: bool = False  # it was accepted, with something that must not be missed
    doubt: str = ""  # the part of the message that says why a location was not settled
    is_held: bool = False  # the store is lost, so it is only on this workstation's disk so far
    needs_confirmation: bool = False  # it is drastic, and was only held back
    not_allowed: bool = False  # it was refused because of who gave it
    fix: str = ""  # after a refusal, a line that would probably work
    suggestion: str = ""  # after a success, a line that may be wanted next
    read_aloud: str = ""  # words for the dispatcher to say
    page: Page | None = None
    signed_in: Actor | None = None  # after `signin`, who gives the commands from now on
    earlier: list[PromptChange] = field(default_factory=list)  # what fell due just before it
    changes: list[PromptChange] = field(default_factory=list)  # prompts that it raised or closed

    @classmethod
    def of(cls, context: CommandContext, changes: list[PromptChange]) -> "Result":
        """Return the result of a command that was carried out."""
        result = cls(context.line, True, " ".join(context.said), context.now, context.verb)
        result.incident = context.focus
        result.touched = tuple(context.touched)
        result.warns = context.warns
        result.doubt = context.doubt
        result.suggestion = context.suggestion
        result.read_aloud = context.read_aloud
        result.changes = changes
        if context.verb == "signin":
            result.signed_in = context.actor
        return result

    @classmethod
    def refusal(cls, line: str, error: ToneoutError, at: float) -> "Result":
        """Return the result of a command that changed nothing."""
        fix = error.fix if isinstance(error, Refused) else ""
        return cls(
            line,
            ok=False,
            message=str(error),
            at=at,
            fix=fix,
            needs_confirmation=isinstance(error, NeedsConfirmation),
            not_allowed=isinstance(error, NotAllowed),
        )
