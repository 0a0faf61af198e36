"""Search in SQLite: FTS5 for whole blocks of the log, and a scan of the entries after them.

Indexing each entry as it arrives would make a commit write twice as many pages.
"""

from collections.abc import Sequence
from heapq import nlargest

from console.log.store import Row
from storage import queries
from storage.database import Database, terms

_BLOCK = 128  # part of the stored format
_SEQ_BITS = 32

# A word's beginning of a length not listed here costs a read of every entry that has it.
_PREFIX_LENGTHS = " ".join(map(str, range(1, 17)))
# The terms arrive already split and folded, and the ascii tokenizer leaves them as they are.
CREATE = (
    "CREATE VIRTUAL TABLE search USING fts5"
    f"(terms, content='', columnsize=0, detail=none, tokenize='ascii', prefix='{_PREFIX_LENGTHS}')"
)
_ADD = "INSERT INTO search (rowid, terms) VALUES (?, ?)"
# The incident's number leads the rowid, so the newest come first and the search stops early.
_FIND = (
    f"SELECT DISTINCT rowid >> {_SEQ_BITS} FROM search WHERE search MATCH ? "
    "ORDER BY rowid DESC LIMIT ?"
)


def index(database: Database, added: Sequence[Row]) -> None:
    """Index the blocks that these entries complete."""
    done, due = _whole_blocks(added[0].seq - 1), _whole_blocks(added[-1].seq)
    if due > done:
        found = database.run(queries.WORDS_AFTER, (done,))
        documents = [
            (record << _SEQ_BITS | seq, " ".join(terms(words)))
            for seq, record, words in found
            if record > 0 and seq <= due
        ]
        database.run_many(_ADD, sorted(documents))


def search(database: Database, wanted: list[str], limit: int) -> list[int]:
    # The tail is read first: if a block is indexed meanwhile, it is seen twice, not missed.
    head = database.run(queries.HEAD)
    tail = database.run(queries.WORDS_AFTER, (_whole_blocks(head[0][0] if head else 0),))
    found = {record for _, record, words in tail if record > 0 and _holds(words, wanted)}
    query = " ".join(f'"{term}"*' for term in wanted)
    found.update(record for (record,) in database.run(_FIND, (query, limit)))
    return nlargest(limit, found)


def _whole_blocks(seq: int) -> int:
    return seq - seq % _BLOCK


def _holds(words: str, wanted: list[str]) -> bool:
    spaced = " " + " ".join(terms(words))
    return all(f" {term}" in spaced for term in wanted)
