"""The pieces of each imported map. They are kept among the files' contents, under longer keys."""

from sqlmodel import col, select

from storage import queries
from storage.database import Database
from storage.orm import orm_session
from storage.schema import FileContentTable


def has_piece(database: Database, key: str) -> bool:
    """Return whether a piece is stored. Each start asks this, so it pays for no session."""
    return database.has_upkeep_tables() and bool(database.run(queries.HAS_FILE_CONTENT, (key,)))


def read_piece(database: Database, key: str) -> bytes | None:
    """Return a piece, if it is stored."""
    if not database.has_upkeep_tables():
        return None
    with orm_session(database) as session:
        found = session.get(FileContentTable, key)
        return found.content if found and isinstance(found.content, bytes) else None


def add_piece(database: Database, key: str, content: bytes) -> None:
    """Store a piece, as part of the transaction that is under way."""
    with orm_session(database) as session:
        session.merge(FileContentTable(digest=key, content=content))


def copy_pieces(source: Database, target: Database) -> None:
    """Copy the pieces that the target lacks, as part of its transaction."""
    if not source.has_upkeep_tables():
        return
    with orm_session(source) as session:
        is_a_piece = col(FileContentTable.digest).contains("/")
        keys = session.exec(select(FileContentTable.digest).where(is_a_piece)).all()
    for key in keys:
        if not has_piece(target, key) and (content := read_piece(source, key)):
            add_piece(target, key, content)
