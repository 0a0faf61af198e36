"""Bringing an older database up to today's format: backed up first, and all or nothing."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from console.errors import StoreError
from storage import files, queries
from storage.database import Database
from storage.sqlite import SqliteDatabase
from storage.store import SqlStore

if TYPE_CHECKING:
    from alembic.operations import Operations

# STEPS[n] turns format n - 1 into format n. A step may not alter what an entry's hash covers.
STEPS: dict[int, Callable[["Operations"], None]] = {}


def upgrade(store: SqlStore, version: int, wanted: int) -> None:
    from storage.copying import write_backup

    database = store.database
    database.allow_long_work()
    kept = _backup_name(database, version)
    write_backup(store, kept)
    with database.transaction():
        # Read again under the lock: another position may have been quicker.
        version = int(dict(database.run(queries.MARKS))["format"])
        operations = _operations(database)
        for step in range(version + 1, wanted + 1):
            try:
                STEPS[step](operations)
            except Exception as error:
                cause = str(error).partition("\n")[0]
                raise StoreError(
                    f"Cannot upgrade {database.name} to format {step}: {cause}. It is unchanged, "
                    f"and the Toneout that wrote it still opens it. A copy is in {kept}."
                ) from error
            database.run(queries.SET_MARK, ("format", str(step)))
    database.disconnect()  # the next connection has its time limits again


def _backup_name(database: Database, version: int) -> Path:
    if isinstance(database, SqliteDatabase):
        path = database.path
    else:
        from platformdirs import user_data_path

        path = user_data_path("toneout") / "backups" / "postgresql.db"
    return files.unused_name(path.with_stem(f"{path.stem}.format-{version}"))


class _Borrowed:
    """The store's connection as SQLAlchemy gets it: unable to end the store's transaction."""

    def __init__(self, database: Database) -> None:
        self._connection = database.connection()

    def __getattr__(self, name: str) -> object:
        if name in ("commit", "rollback", "close"):
            return lambda: None
        return getattr(self._connection, name)


def _operations(database: Database) -> "Operations":
    from alembic.migration import MigrationContext
    from alembic.operations import Operations
    from sqlalchemy import StaticPool, create_engine

    options = {} if isinstance(database, SqliteDatabase) else {"use_native_hstore": False}
    engine = create_engine(
        database.url_scheme, creator=lambda: _Borrowed(database), poolclass=StaticPool, **options
    )
    return Operations(MigrationContext.configure(engine.connect()))
