"""Access tokens and the receipts of their requests. `console.log.access` has the contracts."""

import json
from functools import lru_cache
from typing import Any

from console.log.access import AccessToken, Receipt
from console.model.actor import Role
from storage import queries
from storage.database import Database
from storage.orm import orm_session
from storage.schema import AccessTokenTable

_ROWS_KEPT_DECODED = 2048


class SqlTokenStore:
    """A `TokenStore` on the log's own connection, and so inside the log's transactions."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def tokens(self) -> list[AccessToken]:
        """Return every token, revoked or not, oldest first."""
        if not self._database.has_access_tables():
            return []
        return [_token(*values) for values in self._database.run(queries.TOKENS)]

    def token_with_digest(self, digest: str) -> AccessToken | None:
        """Return the token of a secret, revoked or not."""
        found = self._database.run(queries.TOKEN_WITH_DIGEST, (digest,))
        return _token(*found[0]) if found else None

    def live_token_ids(self) -> set[str]:
        """Return the IDs of the tokens that are not revoked."""
        return {token_id for (token_id,) in self._database.run(queries.LIVE_TOKEN_IDS)}

    def save_token(self, token: AccessToken) -> None:
        """Add a token, or replace the one with its ID."""
        as_text = {
            "role": token.role.value,
            "units": json.dumps(token.units),
            "stations": json.dumps(token.stations),
        }
        with orm_session(self._database) as session:
            session.merge(AccessTokenTable.model_validate(token._asdict() | as_text))

    def receipt(self, token: str, request: str) -> Receipt | None:
        """Return the answer that a token's request has already had."""
        found = self._database.run(queries.RECEIPT, (token, request))
        return Receipt._make(found[0]) if found else None

    def add_receipt(self, receipt: Receipt) -> None:
        """Keep an answer. A request that already has one keeps its first."""
        self._database.run(queries.ADD_RECEIPT, receipt)

    def drop_receipts(self, before: float) -> None:
        """Forget the answers that are older than this."""
        self._database.run(queries.DROP_RECEIPTS, (before,))


def copy_tokens(source: Database, target: Database) -> None:
    """Add the source's tokens and receipts to the target. One that either has revoked stays so."""
    if not source.has_access_tables():
        return
    copy = SqlTokenStore(target)
    already_there = {token.id: token for token in copy.tokens()}
    for token in SqlTokenStore(source).tokens():
        earlier = already_there.get(token.id)
        if earlier is None or (earlier.revoked is None and earlier != token):
            copy.save_token(token)
    target.run(queries.DROP_ALL_RECEIPTS)
    target.run_many(queries.ADD_RECEIPT, source.run(queries.RECEIPTS))


@lru_cache(maxsize=_ROWS_KEPT_DECODED)
def _token(*values: Any) -> AccessToken:
    """Decode a row. Every request reads its own afresh, and a revoked token's is another row."""
    token_id, digest, role, name, units, stations, created, created_by, revoked = values
    return AccessToken(
        id=token_id,
        digest=digest,
        role=Role(role),
        name=name,
        units=tuple(json.loads(units)),
        stations=tuple(json.loads(stations)),
        created=created,
        created_by=created_by,
        revoked=revoked,
    )
