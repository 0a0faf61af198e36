"""Search in SQLite: FTS5 for whole blocks of the log, and a scan of the entries after them.

Indexing each entry as it arrives would make a commit write twice as many pages.
"""

from collections.abc import Iterator, Sequence
from heapq import nlargest

from console.log.store import Row
from storage import queries
from storage.database import Database, search_terms

# Both are part of the stored format.
_BLOCK_ENTRIES = 128
_SEQ_BITS = 32

# A word's beginning that is longer than this costs a read of every entry that has it.
_LONGEST_INDEXED_PREFIX = 16
_PREFIX_LENGTHS = " ".join(str(length) for length in range(1, _LONGEST_INDEXED_PREFIX + 1))
# The terms arrive already split and folded, and the ascii tokenizer leaves them as they are.
CREATE = (
    "CREATE VIRTUAL TABLE search USING fts5"
    f"(terms, content='', columnsize=0, detail=none, tokenize='ascii', prefix='{_PREFIX_LENGTHS}')"
)
_ADD = "INSERT INTO search (rowid, terms) VALUES (?, ?)"
_DROP = "INSERT INTO search (search, rowid, terms) VALUES ('delete', ?, ?)"
_MERGE = "INSERT INTO search (search, rank) VALUES ('merge', ?)"
_PAGES_A_MERGE = 50
# The incident's number leads the rowid, so the newest come first and the search stops early.
_FIND = (
    f"SELECT DISTINCT rowid >> {_SEQ_BITS} FROM search WHERE search MATCH ? "
    "ORDER BY rowid DESC LIMIT ?"
)


def index(database: Database, added: Sequence[Row]) -> None:
    """Index the blocks that these entries complete. Only incidents are searched for."""
    indexed_to = _end_of_whole_blocks(added[0].seq - 1)
    index_to = _end_of_whole_blocks(added[-1].seq)
    if index_to <= indexed_to:
        return
    documents = []
    for seq, record, words in database.run(queries.WORDS_AFTER, (indexed_to,)):
        if record > 0 and seq <= index_to:
            documents.append(_document(seq, record, words))
    database.run_many(_ADD, sorted(documents))


def replace(database: Database, old: Sequence[Row], new: Sequence[Row], *, last_seq: int) -> None:
    """Index the words of some rewritten entries in place of those that they had."""
    indexed_to = _end_of_whole_blocks(last_seq)
    for statement, rows in ((_DROP, old), (_ADD, new)):
        indexed = [row for row in rows if row.words and row.record > 0 and row.seq <= indexed_to]
        documents = [_document(row.seq, row.record, row.words) for row in indexed]
        database.run_many(statement, sorted(documents))


def merge_in_steps(database: Database) -> Iterator[None]:
    """Rewrite the index, which alone rids it of dropped words. Yield after each short commit."""
    pages = -_PAGES_A_MERGE  # below 0, it begins to merge every part of the index into one
    while True:
        with database.transaction():
            [(before,)] = database.run("SELECT total_changes()")
            database.run(_MERGE, (pages,))
            [(after,)] = database.run("SELECT total_changes()")
        if after - before <= 1:  # the statement itself counts as one
            return
        pages = _PAGES_A_MERGE
        yield


def _document(seq: int, record: int, words: str) -> tuple[int, str]:
    return record << _SEQ_BITS | seq, " ".join(search_terms(words))


def search(database: Database, terms: list[str], limit: int) -> list[int]:
    """Return the incidents, newest first, with an entry that has a word starting with each term."""
    # The tail is read first: if a block is indexed meanwhile, it is seen twice, not missed.
    incidents = _search_tail(database, terms)
    query = " ".join(f'"{term}"*' for term in terms)
    for (incident,) in database.run(_FIND, (query, limit)):
        incidents.add(incident)
    return nlargest(limit, incidents)


def _search_tail(database: Database, terms: list[str]) -> set[int]:
    """Return the incidents that match among the entries that are not yet indexed."""
    head = database.run(queries.HEAD)
    last_seq = head[0][0] if head else 0
    tail = database.run(queries.WORDS_AFTER, (_end_of_whole_blocks(last_seq),))
    return {record for _seq, record, words in tail if record > 0 and _matches(words, terms)}


def _end_of_whole_blocks(seq: int) -> int:
    return seq - seq % _BLOCK_ENTRIES


def _matches(words: str, terms: list[str]) -> bool:
    each_after_a_space = " " + " ".join(search_terms(words))
    return all(f" {term}" in each_after_a_space for term in terms)
