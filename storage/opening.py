"""From a path or a URL to a store: what is refused, created or upgraded on the way."""

import re
from pathlib import Path

from console.errors import StoreError
from storage.database import Database, Metadata
from storage.schema import MetadataKey
from storage.sqlite import SqliteDatabase
from storage.store import Purpose, SqlStore

FORMAT = 5  # of the tables that this version writes

_URL_START = re.compile(r"\s*(?P<scheme>[a-z][a-z0-9+.-]+):/", re.IGNORECASE)
_POSTGRES_SCHEMES = ("postgresql", "postgres")
_WHY_NOT_MIXED: dict[Purpose, str] = {
    "live": "holds live records, and an exercise must not be mixed into them",
    "exercise": "is an exercise database, and live calls must not be mixed into it",
}


def database_at(target: str | Path) -> Database:
    """Return the database that a path or URL names, not yet connected."""
    text = str(target)
    url_start = _URL_START.match(text)
    if url_start is None and "password=" not in text:
        return SqliteDatabase(Path(target))
    if url_start is None or url_start["scheme"].lower() not in _POSTGRES_SCHEMES:
        raise StoreError("Name the database by a file's path, or by a postgresql:// URL.")
    try:
        from storage.postgres import PostgresDatabase
    except ImportError:
        raise StoreError(
            "PostgreSQL needs the psycopg package. Install Toneout with its postgres extra: "
            "in its folder, run `pip install '.[postgres]'`."
        ) from None
    # The start is written afresh, since a Path turns `//` into `/` and it may be in capitals.
    after_scheme = text[url_start.end() :].strip().removeprefix("/")
    return PostgresDatabase(f"postgresql://{after_scheme}")


def open_store(
    target: str | Path,
    *,
    purpose: Purpose | None = "live",
    create: bool = True,
    may_upgrade: bool = True,
) -> SqlStore:
    """Open the log at a SQLite path or a `postgresql://` URL.

    A database keeps the purpose that it was made for. `None` opens either kind. Without
    `may_upgrade`, one in an older format stays in it, and is only for reading.
    """
    database = database_at(target)
    try:
        database.prepare(_new_metadata(purpose or "live") if create else None)
        metadata = database.metadata()
        stored_format = _read_format(database, metadata)
        stored_purpose = _read_purpose(database, metadata)
        if purpose is not None:
            if purpose != stored_purpose:
                reason = _WHY_NOT_MIXED[stored_purpose]
                raise StoreError(f"{database.name} {reason}. Name another with --db.")
            refuse_if_moved(database, metadata)
            database.enable_sharing()
        if stored_format < FORMAT and may_upgrade:
            from storage.migrations import upgrade  # Alembic is slow to load, and seldom needed

            upgrade(SqlStore(database, stored_purpose), stored_format, FORMAT)
        return SqlStore(database, stored_purpose)
    except BaseException:
        database.close()
        raise


def open_existing(target: str | Path) -> SqlStore:
    """Open a log as it is, whatever its purpose and even if it has moved. Never create one."""
    return open_store(target, purpose=None, create=False, may_upgrade=False)


def refuse_if_moved(database: Database, metadata: Metadata) -> None:
    """Raise `StoreError` if the database's log goes on elsewhere, so that its board is stale."""
    if moved_to := metadata.get(MetadataKey.MOVED):
        raise StoreError(
            f"The log in {database.name} has moved to {moved_to}. "
            "Give that as --db, or as `database` in center.toml."
        )


def _new_metadata(purpose: Purpose) -> Metadata:
    return {MetadataKey.FORMAT.value: str(FORMAT), MetadataKey.PURPOSE.value: purpose}


def _read_format(database: Database, metadata: Metadata) -> int:
    text = str(metadata.get(MetadataKey.FORMAT))
    if not text.isdecimal() or int(text) < 1:
        raise _metadata_lost(database)
    if int(text) > FORMAT:
        raise StoreError(
            f"{database.name} was written by a newer Toneout (format {text}; this one reads up to "
            f"{FORMAT}). Upgrade Toneout. The database has not been changed."
        )
    return int(text)


def _read_purpose(database: Database, metadata: Metadata) -> Purpose:
    for purpose in _WHY_NOT_MIXED:
        if metadata.get(MetadataKey.PURPOSE) == purpose:
            return purpose
    raise _metadata_lost(database)


def _metadata_lost(database: Database) -> StoreError:
    return StoreError(
        f"{database.name} has lost its format mark. Run `toneout restore` with a backup."
    )
