"""Making, recognizing and revoking access tokens."""

import hashlib
import secrets
from collections.abc import Sequence
from typing import NamedTuple

from console.commands import CommandContext
from console.desk.desk import Desk
from console.desk.json_lines import Json, stamp
from console.errors import StoreUnavailable
from console.log.access import AccessToken, Receipt, TokenStore
from console.model.actor import CREW_OPERATOR, Actor, Role
from console.model.shift_events import ShiftNoted
from console.model.state import STANDING
from console.procedures.board import Board

_SECRET_BYTES = 20
_ID_BYTES = 3
_OPERATORS = {Role.RADIO: "RADIO", Role.ALARM: "ALARM"}  # in the log, where initials would be


class Grant(NamedTuple):
    """What a new token is to allow."""

    role: Role
    name: str
    units: tuple[str, ...] = ()
    stations: tuple[str, ...] = ()


class IssuedToken(NamedTuple):
    """A new token with its secret, which can never be shown again."""

    token: AccessToken
    secret: str

    def link(self, page_url: str) -> str:
        """Return the link that opens the page. A browser sends nothing after `#` to any server."""
        return f"{page_url}/#t={self.secret}"


def digest_of(secret: str) -> str:
    """Return what is stored for a secret. It is random and long, so a fast hash is enough."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def units_of(token: AccessToken, board: Board) -> list[str]:
    """Return the units that a token acts for, as the roster now stands."""
    fleet = board.fleet
    units = [unit for unit in token.units if unit in fleet.units]
    for station in token.stations:
        units += [unit.id for unit in fleet.by_station.get(station, ())]
    return list(dict.fromkeys(units))


def actor_of(token: AccessToken, board: Board) -> Actor:
    """Return the actor under whose name a token's commands are logged."""
    return Actor(
        operator=_OPERATORS.get(token.role, CREW_OPERATOR),
        position=f"{token.name} ({token.id})",
        role=token.role,
        units=frozenset(units_of(token, board)),
    )


def crew_json(desk: Desk, token: AccessToken) -> Json:
    """Return the `crew` record of a token, which has nothing of its secret."""
    return {
        "type": "crew",
        "at": stamp(desk, desk.now()),
        "id": token.id,
        "role": token.role.value,
        "name": token.name,
        "units": units_of(token, desk.board),
        "stations": list(token.stations),
        "created": stamp(desk, token.created),
        "revoked": None if token.revoked is None else stamp(desk, token.revoked),
    }


def may_reset(officer: AccessToken, token: AccessToken, board: Board) -> bool:
    """Return whether a token is a live crew's or display's, wholly within an officer's units."""
    if officer.role is not Role.OFFICER or token.role not in (Role.CREW, Role.STATION):
        return False
    units = set(units_of(token, board))
    is_within = bool(units) and units <= set(units_of(officer, board))
    return is_within and token.revoked is None and set(token.stations) <= set(officer.stations)


def draft_token(grant: Grant, store: TokenStore, actor: Actor, now: float) -> IssuedToken:
    """Return a new token, not yet stored, with an ID that none in the store has."""
    taken = {token.id for token in store.tokens()}
    token_id = secrets.token_hex(_ID_BYTES)
    while token_id in taken:
        token_id = secrets.token_hex(_ID_BYTES)
    secret = secrets.token_hex(_SECRET_BYTES)
    token = AccessToken(
        id=token_id,
        digest=digest_of(secret),
        created=now,
        created_by=" at ".join(filter(None, [actor.operator, actor.position])),
        **grant._asdict(),
    )
    return IssuedToken(token, secret)


class TokenIssuer:
    """Changes the tokens, each time in one commit with a line in the shift log."""

    def __init__(self, desk: Desk, store: TokenStore, actor: Actor) -> None:
        self._desk = desk
        self._store = store
        self._actor = actor

    def add(self, grant: Grant) -> IssuedToken:
        """Store and return a new token. Raises `StoreError` if it cannot be stored."""
        issued = self._draft(grant)
        self._commit([issued.token], f"Access {_described(issued.token)} was added")
        return issued

    def revoke(self, token: AccessToken) -> None:
        """End a token for good."""
        self._commit([self._revoked(token)], f"Access {_described(token)} was revoked")

    def reset(self, token: AccessToken) -> IssuedToken:
        """Revoke a token, and return a new one that allows the same."""
        issued = self._draft(Grant(token.role, token.name, token.units, token.stations))
        note = f"Access {_described(token)} was replaced by {issued.token.id}"
        self._commit([self._revoked(token), issued.token], note)
        return issued

    def _draft(self, grant: Grant) -> IssuedToken:
        return draft_token(grant, self._store, self._actor, self._desk.now())

    def _revoked(self, token: AccessToken) -> AccessToken:
        return token._replace(revoked=self._desk.now())

    def _commit(self, tokens: Sequence[AccessToken], note: str) -> None:
        def save(context: CommandContext) -> None:
            for token in tokens:
                self._store.save_token(token)
            context.emit(STANDING, ShiftNoted(note))

        result = self._desk.writer.commit(note, self._actor, save, may_hold=False)
        if not result.ok:
            raise StoreUnavailable(result.message)


def _described(token: AccessToken) -> str:
    return f"{token.id} ({token.role}, {token.name})"


class MemoryTokenStore:
    """A `TokenStore` for a simulated desk, which keeps nothing."""

    def __init__(self) -> None:
        self._tokens: dict[str, AccessToken] = {}
        self._receipts: dict[tuple[str, str], Receipt] = {}

    def tokens(self) -> list[AccessToken]:
        """Return every token, revoked or not, oldest first."""
        return list(self._tokens.values())

    def token_with_digest(self, digest: str) -> AccessToken | None:
        """Return the token of a secret, revoked or not."""
        return next((token for token in self._tokens.values() if token.digest == digest), None)

    def live_token_ids(self) -> set[str]:
        """Return the IDs of the tokens that are not revoked."""
        return {token.id for token in self._tokens.values() if token.revoked is None}

    def save_token(self, token: AccessToken) -> None:
        """Add a token, or replace the one with its ID."""
        self._tokens[token.id] = token

    def receipt(self, token: str, request: str) -> Receipt | None:
        """Return the answer that a token's request has already had."""
        return self._receipts.get((token, request))

    def add_receipt(self, receipt: Receipt) -> None:
        """Keep an answer. A request that already has one keeps its first."""
        self._receipts.setdefault((receipt.token, receipt.request), receipt)

    def drop_receipts(self, before: float) -> None:
        """Forget the answers that are older than this."""
        self._receipts = {key: kept for key, kept in self._receipts.items() if kept.at >= before}
