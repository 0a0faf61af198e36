"""Keeps a command from being stored twice when nobody knows whether its commit went through."""

import secrets
from itertools import count

RETYPED_WITHIN_S = 600  # the same line, this soon after a failed commit, is a retry


class UncertainCommits:
    """Gives each attempt a token, which is stored with its first entry.

    If a commit fails and the line is typed again, finding the first attempt's token in the log
    shows that it was stored after all.
    """

    def __init__(self) -> None:
        self._prefix = secrets.token_hex(8)
        self._attempts = count()
        self._failed: dict[str, tuple[str, float]] = {}  # by line: its token, and when it failed

    def new_token(self) -> str:
        """Return a token that no other attempt, at any position, has had."""
        return f"{self._prefix}-{next(self._attempts)}"

    def token_for(self, line: str, now: float) -> str:
        """Return the token of this line's recent failed attempt, or nothing if it has none."""
        if line not in self._failed:
            return ""
        token, failed_at = self._failed[line]
        return token if now - failed_at < RETYPED_WITHIN_S else ""

    def note_failure(self, line: str, token: str, now: float) -> None:
        """Remember an attempt whose commit may or may not have gone through."""
        self._failed[line] = (token, now)

    def note_success(self, line: str) -> None:
        """Forget any failed attempt at this line."""
        self._failed.pop(line, None)
