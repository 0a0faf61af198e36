"""Who may use a center from outside a console, and who may sign in at one."""

from typing import NamedTuple, Protocol

from console.model.actor import Role


class Account(NamedTuple):
    """An operator who signs in with a password. Times are seconds since 1970."""

    initials: str
    role: Role
    password_hash: str  # Argon2's own encoding, which holds the salt and the costs
    created: float
    changed: float


class AccessToken(NamedTuple):
    """What one secret lets its holder do. The secret itself is never stored."""

    id: str  # short and public: it names the token in lists and in the log
    digest: str  # the secret's SHA-256, in hex
    role: Role
    name: str  # whom it is for, in words
    units: tuple[str, ...]  # the units that it acts for,
    stations: tuple[str, ...]  # and the stations for all of whose units it does
    created: float
    created_by: str
    revoked: float | None = None


class Receipt(NamedTuple):
    """The answer to one request, kept so that a repeat gets the same one and does nothing."""

    token: str  # the ID of the token that made it
    request: str  # the ID that its sender gave it
    at: float
    answer: str  # JSON


class TokenStore(Protocol):
    """Where tokens and receipts are kept. Every method raises `StoreError` on failure.

    The methods that change something are called only inside the store's `writing`.
    """

    def tokens(self) -> list[AccessToken]:
        """Every token, revoked or not, oldest first."""

    def token_with_digest(self, digest: str) -> AccessToken | None:
        """The token of a secret, revoked or not."""

    def live_token_ids(self) -> set[str]:
        """Cheaply: the IDs of the tokens that are not revoked."""

    def save_token(self, token: AccessToken) -> None:
        """Add a token, or replace the one with its ID."""

    def receipt(self, token: str, request: str) -> Receipt | None:
        """The answer that a token's request has already had."""

    def add_receipt(self, receipt: Receipt) -> None:
        """Keep an answer, in the same commit as what the request did."""

    def drop_receipts(self, before: float) -> None:
        """Forget the answers that are older than this."""
