"""The log in one file, shared by the positions of one machine.

Never open the file except through SQLite: closing any handle on it drops all of this
process's locks on it.
"""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from console.errors import StoreError
from console.log.store import Row
from storage import files, queries, sqlite_search
from storage.database import Database, LockBusy, Values
from storage.locks import FileLock
from storage.schema import create_statements

APPLICATION_ID = int.from_bytes(b"TOUT")
_BUSY_SECONDS = 0.5  # SQLite's own wait, for programs that do not know our lock

_REFUSE = "BEGIN SELECT RAISE(ABORT, 'The log is append-only'); END"
_GUARDS = (
    f"CREATE TRIGGER entries_never_change BEFORE UPDATE ON entries {_REFUSE}",
    f"CREATE TRIGGER entries_never_go BEFORE DELETE ON entries {_REFUSE}",
    # INSERT OR REPLACE deletes without firing the trigger above.
    "CREATE TRIGGER entries_only_follow BEFORE INSERT ON entries "
    f"WHEN NEW.seq <= (SELECT max(seq) FROM entries) {_REFUSE}",
)

_DAMAGED = "{name} is damaged. Close every console, then run `toneout restore` with a backup."
_EXPLANATIONS = {
    sqlite3.SQLITE_FULL: "The disk that holds {name} is full. Free some space, then try again.",
    sqlite3.SQLITE_IOERR: "The disk failed while using {name}. Check it and its free space.",
    sqlite3.SQLITE_READONLY: "{name} is read-only. Allow this account to write it and its folder.",
    sqlite3.SQLITE_CANTOPEN: "Cannot open {name}. Check that it is there, and its permissions.",
    sqlite3.SQLITE_BUSY: "Another program has locked {name}. Close that program, then try again.",
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: "{name} is not a Toneout database, or is damaged. "
    "Name another file, or run `toneout restore` with a backup.",
}


def connect(path: Path, mode: str = "rw") -> sqlite3.Connection:
    """A connection that never creates the file and never begins a transaction by itself."""
    return sqlite3.connect(
        f"{path.as_uri()}?mode={mode}",
        uri=True,
        timeout=_BUSY_SECONDS,
        isolation_level=None,
        check_same_thread=False,
    )


class SqliteDatabase(Database):
    url_scheme = "sqlite://"

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.name = str(path)
        self.path = path.expanduser().resolve()  # every name of the file must share one lock
        # Older SQLite can corrupt a WAL that two processes write and checkpoint at once.
        # Checkpoints happen inside a commit, so this one lock covers both.
        self._write_lock = FileLock(files.beside(self.path, ".lock"))
        self._in_use = FileLock(files.beside(self.path, ".open"))
        self._inode = 0
        self._data_version = -1

    def prepare(self, marks: dict[str, str] | None) -> None:
        try:
            if self.path.is_dir():
                raise StoreError(f"{self.name} is a folder. Name a file, such as toneout.db.")
            if self._is_absent():
                if marks is None:
                    raise StoreError(f"There is no database at {self.name}. Check the path.")
                self._create(marks)
            with closing(connect(self.path, "ro")) as probe:
                if probe.execute("PRAGMA application_id").fetchone() != (APPLICATION_ID,):
                    raise StoreError(f"{self.name} is not a Toneout database. Name another file.")
        except Exception as error:
            raise self.failure(error) from None

    def go_live(self) -> None:
        if self.run("PRAGMA journal_mode") != [("wal",)]:  # as a backup is kept
            with files.file_errors(f"lock {self.name}"), self._locked():
                self.run("PRAGMA journal_mode = WAL")
            self.disconnect()

    @contextmanager
    def alone(self) -> Iterator[None]:
        """Keep every other program out, to replace or retire the file."""
        try:
            with files.file_errors(f"lock {self.name}"):
                free = self._in_use.acquire(0)
            if not free:
                raise StoreError(
                    f"{self.name} is open in another console{self._in_use.holders()}. "
                    "Close every console, then try again."
                )
            yield
        finally:
            self._in_use.close()

    def allow_long_work(self) -> None:
        """SQLite sets no limit on a statement."""

    def changed(self) -> bool:
        version = self.run("PRAGMA data_version")[0][0]
        before, self._data_version = self._data_version, version
        return bool(version != before)

    def appended(self, rows: Sequence[Row]) -> None:
        sqlite_search.index(self, rows)

    def search(self, wanted: list[str], limit: int) -> list[int]:
        return sqlite_search.search(self, wanted, limit)

    def damage(self) -> str:
        [(finding,)] = self.run("PRAGMA integrity_check(1)")
        return "" if finding == "ok" else " ".join(finding.split())

    def close(self) -> None:
        super().close()
        self._write_lock.close()
        self._in_use.close()

    def _is_absent(self) -> bool:
        return not self.path.exists() or self.path.stat().st_size == 0

    def _create(self, marks: dict[str, str]) -> None:
        """Build the file under another name, so that nobody ever sees half of it."""
        from sqlalchemy.dialects.sqlite import dialect

        files.make_folder(self.path.parent)
        with self._locked():
            if not self._is_absent():  # another position was quicker
                return
            with self.alone(), files.draft_of(self.path) as draft:
                with closing(connect(draft)) as new:
                    new.execute("BEGIN")
                    new.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                    for sql in (*create_statements(dialect()), *_GUARDS, sqlite_search.CREATE):
                        new.execute(sql)
                    new.executemany(queries.SET_MARK, marks.items())
                    new.execute("COMMIT")
                    new.execute("PRAGMA journal_mode = WAL")
                if files.beside(self.path, "-wal").exists():  # it would be applied to the new file
                    files.set_aside(self.path, "leftover")
                files.publish(draft, self.path)

    @contextmanager
    def _locked(self) -> Iterator[None]:
        self._lock()
        try:
            yield
        finally:
            self._write_lock.release()

    def _lock(self) -> None:
        if not self._write_lock.acquire(self._lock_wait_seconds()):
            self._held_up = True
            raise LockBusy(
                f"Another console{self._write_lock.holders()} has stopped while writing to "
                f"{self.name}. Resume it or end it, then try again."
            )
        self._held_up = False

    def _connect(self) -> sqlite3.Connection:
        self._data_version = -1
        self._inode = self.path.stat().st_ino
        files.match_companions(self.path)
        connection = connect(self.path)
        try:
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA fullfsync = ON")  # on macOS, fsync alone is not durable
            connection.execute("PRAGMA journal_size_limit = 16777216")
            shared = connection.execute("PRAGMA journal_mode").fetchone() == ("wal",)
            if shared and not self._in_use.acquire(self._lock_wait_seconds(), shared=True):
                raise StoreError(f"{self.name} is being restored or moved. Try again afterwards.")
        except BaseException:
            connection.close()
            raise
        return connection

    def _run(self, connection: sqlite3.Connection, sql: str, values: Values) -> list[Any]:
        return connection.execute(sql, values).fetchall()

    def _run_many(self, connection: sqlite3.Connection, sql: str, rows: Sequence[Values]) -> None:
        connection.executemany(sql, rows)

    def _begin(self) -> None:
        connection = self.connection()
        self._lock()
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
        known = _EXPLANATIONS.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)
        if known:
            return known.format(name=self.name)
        # Such a message can quote the stored text, which is not for screens and log files.
        cause = str(error).partition(" with text ")[0]
        return f"Cannot use {self.name}: {cause}. Run `toneout verify`."
