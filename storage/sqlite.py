"""The log in one file, shared by the positions of one machine.

Never open the file except through SQLite: closing any handle on it drops all of this
process's locks on it.
"""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path, PurePath
from typing import Any

from console.errors import StoreError
from console.log.store import Row
from storage import files, queries, sqlite_search
from storage.database import Database, DatabaseAbsent, Metadata, SqlValues, WriteLockBusy
from storage.locks import FileLock

APPLICATION_ID = int.from_bytes(b"TOUT")
_BUSY_SECONDS = 0.5  # SQLite's own wait, for programs that do not know our lock
_CACHE_KIB = 256  # a desk reads little twice, and the system has its own cache of the file
_LONG_WORK_CACHE_KIB = 2000
_WAL_SIZE_LIMIT_BYTES = 16 * 1024 * 1024
_PRIMARY_CODE_MASK = 0xFF  # takes the detail out of an extended error code
_UNKNOWN_DATA_VERSION = -1

_REFUSE = "BEGIN SELECT RAISE(ABORT, 'The log is append-only'); END"
_APPEND_ONLY_TRIGGERS = (
    f"CREATE TRIGGER entries_never_change BEFORE UPDATE ON entries {_REFUSE}",
    f"CREATE TRIGGER entries_never_go BEFORE DELETE ON entries {_REFUSE}",
    # INSERT OR REPLACE deletes without firing the trigger above.
    "CREATE TRIGGER entries_only_follow BEFORE INSERT ON entries "
    f"WHEN NEW.seq <= (SELECT max(seq) FROM entries) {_REFUSE}",
)

_EXPLANATIONS = {
    sqlite3.SQLITE_FULL: "The disk that holds {name} is full. Free some space, then try again.",
    sqlite3.SQLITE_IOERR: "The disk failed while using {name}. Check it and its free space.",
    sqlite3.SQLITE_READONLY: "{name} is read-only. Allow this account to write it and its folder.",
    sqlite3.SQLITE_CANTOPEN: "Cannot open {name}. Check that it is there, and its permissions.",
    sqlite3.SQLITE_BUSY: "Another program has locked {name}. Close that program, then try again.",
    sqlite3.SQLITE_CORRUPT: "{name} is damaged. "
    "Close every console, then run `toneout restore` with a backup.",
    sqlite3.SQLITE_NOTADB: "{name} is not a Toneout database, or is damaged. "
    "Name another file, or run `toneout restore` with a backup.",
}


def sqlite_uri(path: PurePath) -> str:
    """Return an absolute path as a URI that SQLite takes.

    SQLite refuses a host's name after `file://`, so a Windows share's server goes in the path.
    """
    location = path.as_uri().removeprefix("file://")
    if not location.startswith("/"):
        location = f"//{location}"
    return f"file://{location}"


def connect(path: Path, mode: str = "rw") -> sqlite3.Connection:
    """Return a connection that never creates the file and never begins a transaction by itself."""
    return sqlite3.connect(
        f"{sqlite_uri(path)}?mode={mode}",
        uri=True,
        timeout=_BUSY_SECONDS,
        isolation_level=None,
        check_same_thread=False,  # a store is opened on one thread, and then used on another
    )


def _create_tables(path: Path, metadata: Metadata) -> None:
    """Make an empty file into a log with no entries, ready for several positions."""
    from sqlalchemy.dialects.sqlite import dialect  # loaded only when a database is made

    from storage.creation import create_statements

    create_tables = create_statements(dialect())
    with closing(connect(path)) as connection:
        connection.execute("BEGIN")
        connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        for sql in (*create_tables, *_APPEND_ONLY_TRIGGERS, sqlite_search.CREATE):
            connection.execute(sql)
        connection.executemany(queries.SET_METADATA, metadata.items())
        connection.execute("COMMIT")
        connection.execute("PRAGMA journal_mode = WAL")


class SqliteDatabase(Database):
    """Two lock files stand beside the database.

    One is held for each write. The other is shared by all who have the database open, so that it
    is never replaced under them.
    """

    url_scheme = "sqlite://"

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.name = str(path)
        self.path = path.expanduser().resolve()  # every name of the file must share one lock
        # Older SQLite can corrupt a WAL that two processes write and checkpoint at once.
        # Checkpoints happen inside a commit, so this one lock covers both.
        self._write_lock = FileLock(files.beside(self.path, files.WRITE_LOCK_ENDING))
        self._in_use_lock = FileLock(files.beside(self.path, files.IN_USE_LOCK_ENDING))
        self._inode = 0
        self._data_version = _UNKNOWN_DATA_VERSION

    def prepare(self, new_metadata: Metadata | None) -> None:
        """Refuse a file that is not Toneout's. Given metadata, make one that is missing."""
        try:
            if self.path.is_dir():
                raise StoreError(f"{self.name} is a folder. Name a file, such as toneout.db.")
            if self._is_absent():
                if new_metadata is None:
                    raise DatabaseAbsent(f"There is no database at {self.name}. Check the path.")
                self._create(new_metadata)
            with closing(connect(self.path, mode="ro")) as probe:
                (application_id,) = probe.execute("PRAGMA application_id").fetchone()
            if application_id != APPLICATION_ID:
                raise StoreError(f"{self.name} is not a Toneout database. Name another file.")
        except Exception as error:
            raise self.handle_failure(error) from None

    def enable_sharing(self) -> None:
        """Turn on the write-ahead log, which a file that was made as a backup has off."""
        if self.run("PRAGMA journal_mode") != [("wal",)]:
            with files.file_errors(f"lock {self.name}"), self._holding_write_lock():
                self.run("PRAGMA journal_mode = WAL")
            self.disconnect()

    @contextmanager
    def exclusive_use(self) -> Iterator[None]:
        """Keep every other program out, to replace or retire the file."""
        try:
            with files.file_errors(f"lock {self.name}"):
                acquired = self._in_use_lock.acquire(wait_seconds=0)
            if not acquired:
                holders = self._in_use_lock.describe_holders()
                raise StoreError(
                    f"{self.name} is open in another console{holders}. "
                    "Close every console, then try again."
                )
            yield
        finally:
            self._in_use_lock.close()

    def allow_long_work(self) -> None:
        """Keep more of the file in memory. SQLite has no limit on a statement's time to lift."""
        self.run(f"PRAGMA cache_size = -{_LONG_WORK_CACHE_KIB}")

    def changed(self) -> bool:
        """Return whether SQLite's count of other connections' commits has moved."""
        [(version,)] = self.run("PRAGMA data_version")
        previous_version = self._data_version  # read second, since reconnecting resets it
        self._data_version = version
        return bool(version != previous_version)

    def after_append(self, rows: Sequence[Row]) -> None:
        """Index the new entries. SQLite has no way to tell the other positions of them."""
        sqlite_search.index(self, rows)

    def search(self, terms: list[str], limit: int) -> list[int]:
        """Return the matching incidents, newest first, from FTS5 and the log's last entries."""
        return sqlite_search.search(self, terms, limit)

    def find_damage(self) -> str:
        """Return the first fault that SQLite's integrity check finds, or an empty text."""
        [(finding,)] = self.run("PRAGMA integrity_check(1)")
        if finding == "ok":
            return ""
        return " ".join(finding.split())

    def empty_journal(self) -> None:
        """Move the write-ahead log into the file and cut it to nothing, unless it is in use."""
        with files.file_errors(f"lock {self.name}"), self._holding_write_lock():
            self.run("PRAGMA busy_timeout = 0")  # the consoles are waiting behind this
            self.run("PRAGMA wal_checkpoint(TRUNCATE)")
            self.run(f"PRAGMA busy_timeout = {int(_BUSY_SECONDS * 1000)}")

    def close(self) -> None:
        """Drop the connection for good, and give up both locks."""
        super().close()
        self._write_lock.close()
        self._in_use_lock.close()

    def _is_absent(self) -> bool:
        return not self.path.exists() or self.path.stat().st_size == 0

    def _create(self, new_metadata: Metadata) -> None:
        """Build the file under another name, so that nobody ever sees half of it."""
        files.make_folder(self.path.parent)
        with self._holding_write_lock():
            if not self._is_absent():  # another position was quicker
                return
            with self.exclusive_use(), files.draft_of(self.path) as draft:
                _create_tables(draft, new_metadata)
                # A write-ahead log that an earlier file left would be applied to the new one.
                if files.beside(self.path, files.WAL_ENDING).exists():
                    files.set_aside(self.path, "leftover")
                files.publish(draft, self.path)

    @contextmanager
    def _holding_write_lock(self) -> Iterator[None]:
        self._take_write_lock()
        try:
            yield
        finally:
            self._write_lock.release()

    def _take_write_lock(self) -> None:
        if not self._write_lock.acquire(self._lock_wait_seconds()):
            self._last_wait_ran_out = True
            holders = self._write_lock.describe_holders()
            raise WriteLockBusy(
                f"Another console{holders} has stopped while writing to "
                f"{self.name}. Resume it or end it, then try again."
            )
        self._last_wait_ran_out = False

    def _connect(self) -> sqlite3.Connection:
        self._data_version = _UNKNOWN_DATA_VERSION
        self._inode = self.path.stat().st_ino
        files.copy_mode_to_companions(self.path)
        connection = connect(self.path)
        try:
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA fullfsync = ON")  # on macOS, fsync alone is not durable
            connection.execute("PRAGMA secure_delete = ON")  # a freed page keeps no details
            connection.execute(f"PRAGMA journal_size_limit = {_WAL_SIZE_LIMIT_BYTES}")
            connection.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
            (journal_mode,) = connection.execute("PRAGMA journal_mode").fetchone()
            if journal_mode == "wal":  # a backup is not shared, and gets no lock file
                self._share_in_use_lock()
        except BaseException:
            connection.close()
            raise
        return connection

    def _share_in_use_lock(self) -> None:
        if not self._in_use_lock.acquire(self._lock_wait_seconds(), shared=True):
            raise StoreError(f"{self.name} is being restored or moved. Try again afterwards.")

    def _run(self, connection: sqlite3.Connection, sql: str, values: SqlValues) -> list[Any]:
        return connection.execute(sql, values).fetchall()

    def _run_many(
        self, connection: sqlite3.Connection, sql: str, rows: Sequence[SqlValues]
    ) -> None:
        connection.executemany(sql, rows)

    def _begin(self) -> None:
        connection = self.connection()
        self._take_write_lock()
        try:
            # SQLite would go on writing to a deleted file, and all of it would be lost.
            if self.path.stat().st_ino != self._inode:
                raise StoreError(f"{self.name} was replaced while in use. Restart the console.")
            connection.execute("BEGIN IMMEDIATE")
        except BaseException:
            self._write_lock.release()
            raise

    def _end(self) -> None:
        self._write_lock.release()

    def _explain(self, error: Exception) -> str:
        if isinstance(error, FileNotFoundError):
            return f"{self.name} has been moved or deleted. Put it back, or restore a backup."
        if isinstance(error, OSError):
            return (
                f"Cannot use {self.name}: {error.strerror}. "
                "Check its folder's permissions and free space."
            )
        code = getattr(error, "sqlite_errorcode", 0) & _PRIMARY_CODE_MASK
        if code in _EXPLANATIONS:
            return _EXPLANATIONS[code].format(name=self.name)
        # Such a message can quote the stored text, which is not for screens and log files.
        cause = str(error).partition(" with text ")[0]
        return f"Cannot use {self.name}: {cause}. Run `toneout verify`."
