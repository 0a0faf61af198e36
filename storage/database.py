"""What SQLite and PostgreSQL have in common: one connection that fails in words and comes back."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from console.errors import StoreError, StoreUnavailable
from console.log.store import Row, search_words
from storage import queries
from storage.schema import MetadataKey

LOCK_WAIT_SECONDS = 1.5
# Once a wait has run out, the next are short: the screen must stay alive while the cause lasts.
SHORT_WAIT_SECONDS = 0.02
_LONGEST_TERM = 100
_FIRST_FORMAT_WITH_UPKEEP = 2
_FIRST_FORMAT_WITH_ACCESS = 3
_FIRST_FORMAT_WITH_FIXES = 4

SqlValues = Sequence[Any]  # one for each `?` of a statement
Metadata = dict[str, str]  # by `MetadataKey`


class WriteLockBusy(StoreUnavailable):
    """Another program holds the write lock. The connection itself is sound."""


class DatabaseAbsent(StoreError):
    """There is no log at that place yet, and none was to be made."""


def search_terms(text: str) -> list[str]:
    """Return the distinct words of a text, cut to a length that both indexes take."""
    terms = [word[:_LONGEST_TERM] for word in search_words(text)]
    return list(dict.fromkeys(terms))


class Database(ABC):
    """One connection to a database, for one thread at a time. It need not be the same thread.

    Statements use `?` for values. Whatever goes wrong is raised as a `StoreError`.
    """

    name: str  # for messages: never holds a password
    url_scheme: str  # SQLAlchemy's name for the driver
    engine_options: Mapping[str, Any] = {}  # what SQLAlchemy needs to borrow the connection

    def __init__(self) -> None:
        self.in_transaction = False
        self.on_reconnect: Callable[[], None] = lambda: None
        self._connection: Any = None
        self._closed = False
        self._last_wait_ran_out = False

    def connection(self) -> Any:
        """Return the driver's connection, which is made anew after a failure."""
        if self._connection is None:
            if self._closed:
                raise StoreError(f"{self.name} has been closed.")
            if self.in_transaction:  # a new connection would be outside the transaction
                raise StoreError(f"The write to {self.name} failed part way, and was undone.")
            try:
                self._connection = self._connect()
                self.on_reconnect()
            except Exception as error:
                raise self.handle_failure(error) from None
        return self._connection

    def run(self, sql: str, values: SqlValues = ()) -> list[Any]:
        """Run one statement, and return its rows."""
        try:
            connection = self._connection or self.connection()
            return self._run(connection, sql, values)
        except Exception as error:
            raise self.handle_failure(error) from None

    def run_many(self, sql: str, rows: Sequence[SqlValues]) -> None:
        """Run one statement once for each row of values."""
        try:
            connection = self._connection or self.connection()
            self._run_many(connection, sql, rows)
        except Exception as error:
            raise self.handle_failure(error) from None

    def metadata(self) -> Metadata:
        """Return what the database says about itself."""
        return dict(self.run(queries.METADATA))

    def stored_format(self) -> int:
        """Return the number of the tables' layout, which another position may have just raised."""
        return int(self.metadata()[MetadataKey.FORMAT])

    def has_upkeep_tables(self) -> bool:
        """Return whether the format has the center's versions and the reports on backups."""
        return self.stored_format() >= _FIRST_FORMAT_WITH_UPKEEP

    def has_access_tables(self) -> bool:
        """Return whether the format has accounts, tokens and receipts."""
        return self.stored_format() >= _FIRST_FORMAT_WITH_ACCESS

    def has_unit_fixes(self) -> bool:
        """Return whether the format has the units' positions."""
        return self.stored_format() >= _FIRST_FORMAT_WITH_FIXES

    def set_metadata(self, key: MetadataKey, value: str) -> None:
        """Add or replace one of the things that the database says about itself."""
        self.run(queries.SET_METADATA, (key.value, value))

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Exclude other writers. Durable on a clean exit, undone otherwise."""
        if self.in_transaction:
            raise StoreError(f"A write to {self.name} is already under way.")
        try:
            self._begin()
        except Exception as error:
            raise self.handle_failure(error) from None
        self.in_transaction = True
        try:
            yield
            self.run("COMMIT")
        except BaseException:
            with suppress(StoreError):  # the connection is then dropped, which also undoes it
                self.run("ROLLBACK")
            raise
        finally:
            self.in_transaction = False
            self._end()

    def handle_failure(self, error: Exception) -> StoreError:
        """Drop the connection, whose state is unknown, and return the error to raise."""
        if isinstance(error, WriteLockBusy):
            return error
        self.disconnect()
        if isinstance(error, StoreError):
            return error
        return StoreUnavailable(self._explain(error))

    def expect_silence(self) -> None:
        """Hardly wait for the database from now on, until it has answered again."""
        self._last_wait_ran_out = True

    def disconnect(self) -> None:
        """Drop the connection. The next statement makes a new one."""
        connection = self._connection
        self._connection = None
        if connection is not None:
            with suppress(Exception):
                connection.close()

    def close(self) -> None:
        """Drop the connection for good. Any later statement is refused."""
        self._closed = True
        self.disconnect()

    def _lock_wait_seconds(self) -> float:
        return SHORT_WAIT_SECONDS if self._last_wait_ran_out else LOCK_WAIT_SECONDS

    @abstractmethod
    def prepare(self, new_metadata: Metadata | None) -> None:
        """Refuse a database that is not Toneout's. Given metadata, make one that is missing."""

    @abstractmethod
    def enable_sharing(self) -> None:
        """Set the database up for several positions, now that it is known to be ours."""

    @abstractmethod
    def allow_long_work(self) -> None:
        """Lift the limits on a statement's time, for upkeep that no dispatcher waits on."""

    @abstractmethod
    def changed(self) -> bool:
        """Return whether another connection may have written since the last call."""

    @abstractmethod
    def after_append(self, rows: Sequence[Row]) -> None:
        """Index the words of entries just added, and tell the other positions."""

    @abstractmethod
    def search(self, terms: list[str], limit: int) -> list[int]:
        """Return the incidents, newest first, with an entry in which each term starts a word."""

    @abstractmethod
    def find_damage(self) -> str:
        """Return what the database's own check of its files finds wrong, or an empty text."""

    @abstractmethod
    def _connect(self) -> Any:
        """Return a new connection of the driver's."""

    @abstractmethod
    def _run(self, connection: Any, sql: str, values: SqlValues) -> list[Any]:
        """Do the work of `run`, raising the driver's own errors."""

    @abstractmethod
    def _run_many(self, connection: Any, sql: str, rows: Sequence[SqlValues]) -> None:
        """Do the work of `run_many`, raising the driver's own errors."""

    @abstractmethod
    def _begin(self) -> None:
        """Take the write lock and begin a transaction, or raise `WriteLockBusy`."""

    @abstractmethod
    def _end(self) -> None:
        """Release the write lock, after a commit or a rollback."""

    @abstractmethod
    def _explain(self, error: Exception) -> str:
        """Return the cause and the cure of a driver's error, in words for a user."""
