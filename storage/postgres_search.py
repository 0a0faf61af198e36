"""Search in PostgreSQL: a GIN index over the beginnings of each entry's words."""

from collections.abc import Sequence

from console.log.store import Row
from storage.database import Database, search_terms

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
    """Index the words of entries that were just added. Only incidents are searched for."""
    documents = []
    for row in added:
        if row.words and row.record > 0:
            # Terms hold only letters and digits, so a cast takes them as they are, in any locale.
            documents.append((row.record, " ".join(search_terms(row.words))))
    database.run_many(_ADD, documents)


def replace(database: Database, record: int, rows: Sequence[Row]) -> None:
    """Index all of an incident's entries afresh, after some have been rewritten."""
    database.run("DELETE FROM search WHERE record = ?", (record,))
    index(database, rows)


def search(database: Database, terms: list[str], limit: int) -> list[int]:
    """Return the incidents, newest first, with an entry that has a word starting with each term."""
    # The index returns every match, unordered, which is slow for a common word. Such a word
    # fills the answer from the recent entries alone.
    query = " & ".join(f"{term}:*" for term in terms)
    found = database.run(_FIND_RECENT, (query, limit))
    if len(found) < limit:
        found = database.run(_FIND_ANYWHERE, (query, limit))
    return [incident for (incident,) in found]
