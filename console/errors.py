"""The errors whose text is written for users. Anything else that is raised is a fault."""

from collections.abc import Iterable


class ToneoutError(Exception):
    """A failure whose message names the cause and the cure."""


class Refused(ToneoutError):
    """A command that was not carried out. `fix` is a whole line that would probably work."""

    def __init__(self, message: str, fix: str = "") -> None:
        super().__init__(message)
        self.fix = fix


class NotAllowed(Refused):
    """A command that this actor may not give, although another might."""


class NeedsConfirmation(Refused):
    """A drastic command, which a console carries out only after a second, different key."""


class FileProblems(ToneoutError):
    """Everything that is wrong with the files just read, one problem a line."""

    def __init__(self, problems: Iterable[str]) -> None:
        self.problems = list(problems)
        super().__init__("\n".join(self.problems))


class StoreError(ToneoutError):
    """The log could not be read or written."""


class StoreUnavailable(StoreError):
    """The database failed or could not be reached, as against being the wrong one to use."""
