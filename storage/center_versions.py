"""The versions of a center's files. A content that several versions share is stored once."""

from sqlmodel import col, select

from console.errors import StoreError
from console.log.upkeep import CenterFiles, CenterVersion, content_digest, files_digest
from storage import queries
from storage.database import Database
from storage.orm import orm_session
from storage.schema import CenterFileTable, CenterVersionTable, FileContentTable


def list_versions(database: Database) -> list[CenterVersion]:
    """Return every version, oldest first. Each start asks this, so it pays for no session."""
    if not database.has_upkeep_tables():
        return []
    return list(map(CenterVersion._make, database.run(queries.CENTER_VERSIONS)))


def read_files(database: Database, version: CenterVersion, *, checked: bool = True) -> CenterFiles:
    """Return a version's files. If `checked`, altered ones raise `StoreError`."""
    named_contents = (
        select(CenterFileTable.name, FileContentTable.content)
        .join(FileContentTable, col(FileContentTable.digest) == CenterFileTable.digest)
        .where(CenterFileTable.version == version.number)
    )
    with orm_session(database) as session:
        found = session.exec(named_contents).all()
    # SQLite lets any column hold any type.
    files = {name: content for name, content in found if isinstance(content, bytes)}
    if checked and files_digest(files) != version.digest:
        raise StoreError(
            f"Version {version.number} of the center in {database.name} has been altered. "
            "Restore a backup, or store the files again with `toneout center apply --anyway`."
        )
    return files


def add_version(database: Database, version: CenterVersion, files: CenterFiles) -> None:
    """Store a version and its files, as part of the transaction that is under way."""
    with orm_session(database) as session:
        session.add(CenterVersionTable(**version._asdict()))
        for name, content in files.items():
            digest = content_digest(content)
            session.merge(FileContentTable(digest=digest, content=content))
            session.add(CenterFileTable(version=version.number, name=name, digest=digest))
