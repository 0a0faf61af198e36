"""Search in PostgreSQL: a GIN index over the beginnings of each entry's words."""

from collections.abc import Sequence

from console.log.store import Row
from storage.database import Database, terms

CREATE = (
    "CREATE TABLE search (record bigint NOT NULL, terms tsvector NOT NULL)",
    "CREATE INDEX search_by_record ON search (record)",
    "CREATE INDEX search_by_term ON search USING gin (terms) WITH (gin_pending_list_limit = 256)",
)
_ADD = "INSERT INTO search VALUES (?, ?::tsvector)"
_RECENT_ENTRIES = 20_000
_FIND_RECENT = (
    "SELECT DISTINCT record FROM "
    f"(SELECT * FROM search ORDER BY record DESC LIMIT {_RECENT_ENTRIES}) AS recent "
    "WHERE terms @@ ?::tsquery ORDER BY record DESC LIMIT ?"
)
_FIND_ANYWHERE = (
    "WITH found AS MATERIALIZED (SELECT record FROM search WHERE terms @@ ?::tsquery) "
    "SELECT DISTINCT record FROM found ORDER BY record DESC LIMIT ?"
)


def index(database: Database, added: Sequence[Row]) -> None:
    # Terms hold only letters and digits, so a cast takes them as they are, in any locale.
    documents = [(r.record, " ".join(terms(r.words))) for r in added if r.words and r.record > 0]
    database.run_many(_ADD, documents)


def search(database: Database, wanted: list[str], limit: int) -> list[int]:
    # The index returns every match, unordered, which is slow for a common word. Such a word
    # fills the answer from the recent entries alone.
    query = " & ".join(f"{term}:*" for term in wanted)
    found = database.run(_FIND_RECENT, (query, limit))
    if len(found) < limit:
        found = database.run(_FIND_ANYWHERE, (query, limit))
    return [record for (record,) in found]
