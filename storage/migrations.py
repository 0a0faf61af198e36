"""Bringing an older database up to today's format: backed up first, and all or nothing."""

from collections.abc import Callable
from pathlib import Path

import platformdirs
from alembic.migration import MigrationContext
from alembic.operations import Operations
from sqlalchemy import StaticPool, create_engine

from console.errors import StoreError
from storage import files
from storage.copying import write_backup
from storage.database import Database
from storage.schema import MetadataKey
from storage.sqlite import SqliteDatabase
from storage.store import SqlStore

# STEPS[n] turns format n - 1 into format n. A step may not alter what an entry's hash covers.
STEPS: dict[int, Callable[[Operations], None]] = {}


def upgrade(store: SqlStore, stored_format: int, wanted_format: int) -> None:
    """Back the log up, and then run every step up to the wanted format in one transaction."""
    database = store.database
    database.allow_long_work()
    backup_file = _backup_name(database, stored_format)
    write_backup(store, backup_file)
    with database.transaction():
        # Read again under the lock: another position may have been quicker.
        stored_format = int(database.metadata()[MetadataKey.FORMAT])
        operations = _alembic_operations(database)
        for next_format in range(stored_format + 1, wanted_format + 1):
            try:
                STEPS[next_format](operations)
            except Exception as error:
                cause = str(error).partition("\n")[0]
                raise StoreError(
                    f"Cannot upgrade {database.name} to format {next_format}: {cause}. "
                    "It is unchanged, and the Toneout that wrote it still opens it. "
                    f"A copy is in {backup_file}."
                ) from error
            database.set_metadata(MetadataKey.FORMAT, str(next_format))
    database.disconnect()  # the next connection has its time limits again


def _backup_name(database: Database, stored_format: int) -> Path:
    if isinstance(database, SqliteDatabase):
        path = database.path
    else:
        path = platformdirs.user_data_path("toneout") / "backups" / "postgresql.db"
    return files.unused_name(path.with_stem(f"{path.stem}.format-{stored_format}"))


class _BorrowedConnection:
    """The store's connection as SQLAlchemy gets it: unable to end the store's transaction."""

    def __init__(self, database: Database) -> None:
        self._connection = database.connection()

    def __getattr__(self, name: str) -> object:
        if name in ("commit", "rollback", "close"):
            return lambda: None
        return getattr(self._connection, name)


def _alembic_operations(database: Database) -> Operations:
    options = {}
    if not isinstance(database, SqliteDatabase):
        options["use_native_hstore"] = False  # looking for it needs the driver's own connection
    engine = create_engine(
        database.url_scheme,
        creator=lambda: _BorrowedConnection(database),
        poolclass=StaticPool,
        **options,
    )
    return Operations(MigrationContext.configure(engine.connect()))
