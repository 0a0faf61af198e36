"""Bringing an older database up to today's format: backed up first, and all or nothing."""

from collections.abc import Callable
from pathlib import Path

import platformdirs
from alembic.migration import MigrationContext
from alembic.operations import Operations
from sqlalchemy import BigInteger, Column, Double, Integer, LargeBinary, Text, inspect

from console.errors import StoreError
from storage import files
from storage.copying import write_backup
from storage.database import Database
from storage.orm import borrowing_engine
from storage.record_schema import derived_tables
from storage.schema import MetadataKey
from storage.sqlite import SqliteDatabase
from storage.store import SqlStore


def _add_center_and_backup_tables(operations: Operations) -> None:
    """Make format 2: the center's versions, reports on backups, and a heartbeat's details."""
    # A file that was copied from a server has today's tables, whatever format its log is in.
    if inspect(operations.get_bind()).has_table("center_versions"):
        return
    operations.add_column("presence", Column("details", Text))
    operations.create_table(
        "center_versions",
        Column("number", Integer, primary_key=True, autoincrement=False),
        Column("seq", BigInteger, nullable=False),
        Column("digest", Text, nullable=False),
        Column("name", Text, nullable=False),
        Column("at", Double, nullable=False),
        Column("operator", Text, nullable=False),
        Column("position", Text, nullable=False),
        Column("source", Text, nullable=False),
    )
    operations.create_table(
        "center_files",
        Column("version", Integer, primary_key=True),
        Column("name", Text, primary_key=True),
        Column("digest", Text, nullable=False),
    )
    operations.create_table(
        "file_contents",
        Column("digest", Text, primary_key=True),
        Column("content", LargeBinary, nullable=False),
    )
    operations.create_table(
        "backup_reports",
        Column("machine", Text, primary_key=True),
        Column("setting", Text, primary_key=True),
        Column("tried", Double, nullable=False),
        Column("made", Double, nullable=False),
        Column("failure", Text, nullable=False),
    )


def _add_access_tables(operations: Operations) -> None:
    """Make format 3: operators' accounts, access tokens, and the receipts of their requests."""
    if inspect(operations.get_bind()).has_table("accounts"):  # as in the step above
        return
    operations.create_table(
        "accounts",
        Column("initials", Text, primary_key=True),
        Column("role", Text, nullable=False),
        Column("password_hash", Text, nullable=False),
        Column("created", Double, nullable=False),
        Column("changed", Double, nullable=False),
    )
    operations.create_table(
        "access_tokens",
        Column("id", Text, primary_key=True),
        Column("digest", Text, nullable=False),
        Column("role", Text, nullable=False),
        Column("name", Text, nullable=False),
        Column("units", Text, nullable=False),
        Column("stations", Text, nullable=False),
        Column("created", Double, nullable=False),
        Column("created_by", Text, nullable=False),
        Column("revoked", Double),
    )
    operations.create_index("tokens_by_digest", "access_tokens", ["digest"], unique=True)
    operations.create_table(
        "receipts",
        Column("token", Text, primary_key=True),
        Column("request", Text, primary_key=True),
        Column("at", Double, nullable=False),
        Column("answer", Text, nullable=False),
        sqlite_with_rowid=False,
    )


def _add_unit_fixes_table(operations: Operations) -> None:
    """Make format 4: each unit's latest position."""
    if inspect(operations.get_bind()).has_table("unit_fixes"):  # as in the steps above
        return
    operations.create_table(
        "unit_fixes",
        Column("unit", Text, primary_key=True),
        Column("lat", Double, nullable=False),
        Column("lon", Double, nullable=False),
        Column("at", Double, nullable=False),
    )


def _add_record_tables(operations: Operations) -> None:
    """Make format 5: the tables that are worked out from the log. They begin empty."""
    connection = operations.get_bind()
    if inspect(connection).has_table("tables_kept"):  # as in the steps above
        return
    for table in derived_tables():
        table.create(connection)


# STEPS[n] turns format n - 1 into format n. A step may not alter what an entry's hash covers.
STEPS: dict[int, Callable[[Operations], None]] = {
    2: _add_center_and_backup_tables,
    3: _add_access_tables,
    4: _add_unit_fixes_table,
    5: _add_record_tables,
}


def upgrade(store: SqlStore, stored_format: int, wanted_format: int) -> None:
    """Back the log up, and then run every step up to the wanted format in one transaction."""
    database = store.database
    database.allow_long_work()
    backup_file = _backup_name(database, stored_format)
    write_backup(store, backup_file)
    with database.transaction():
        # Read again under the lock: another position may have been quicker.
        stored_format = database.stored_format()
        operations = Operations(MigrationContext.configure(borrowing_engine(database).connect()))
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
