"""What SQLite and PostgreSQL have in common: one connection that fails in words and comes back."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from console.errors import StoreError
from console.log.store import Row, search_words

LOCK_WAIT_SECONDS = 1.5
# Once a wait has run out, the next are short: the screen must stay alive while the cause lasts.
SHORT_WAIT_SECONDS = 0.02
_LONGEST_TERM = 100

Values = Sequence[Any]


def terms(text: str) -> list[str]:
    """The distinct words of a text, cut to a length that both indexes take."""
    return list(dict.fromkeys(word[:_LONGEST_TERM] for word in search_words(text)))


class Database(ABC):
    """Statements use `?` for values. Whatever goes wrong is raised as a `StoreError`."""

    name: str  # for messages: never holds a password
    url_scheme: str  # SQLAlchemy's name for the driver

    def __init__(self) -> None:
        self.in_transaction = False
        self.on_reconnect: Callable[[], None] = lambda: None
        self._connection: Any = None
        self._closed = False
        self._held_up = False

    def connection(self) -> Any:
        """The driver's connection, made anew after a failure."""
        if self._connection is None:
            if self._closed:
                raise StoreError(f"{self.name} has been closed.")
            if self.in_transaction:  # a new connection would be outside the transaction
                raise StoreError(f"The write to {self.name} failed part way, and was undone.")
            try:
                self._connection = self._connect()
                self.on_reconnect()
            except Exception as error:
                raise self.failure(error) from None
        return self._connection

    def run(self, sql: str, values: Values = ()) -> list[Any]:
        """Run one statement, and return its rows."""
        try:
            return self._run(self._connection or self.connection(), sql, values)
        except Exception as error:
            raise self.failure(error) from None

    def run_many(self, sql: str, rows: Sequence[Values]) -> None:
        try:
            self._run_many(self._connection or self.connection(), sql, rows)
        except Exception as error:
            raise self.failure(error) from None

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Exclude other writers. Durable on a clean exit, undone otherwise."""
        if self.in_transaction:
            raise StoreError(f"A write to {self.name} is already under way.")
        try:
            self._begin()
        except Exception as error:
            raise self.failure(error) from None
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

    def failure(self, error: Exception) -> StoreError:
        """Drop the connection, whose state is unknown, and say what happened."""
        if isinstance(error, LockBusy):
            return error
        self.disconnect()
        return error if isinstance(error, StoreError) else StoreError(self._explain(error))

    def disconnect(self) -> None:
        connection, self._connection = self._connection, None
        if connection is not None:
            with suppress(Exception):
                connection.close()

    def close(self) -> None:
        self._closed = True
        self.disconnect()

    def _lock_wait_seconds(self) -> float:
        return SHORT_WAIT_SECONDS if self._held_up else LOCK_WAIT_SECONDS

    @abstractmethod
    def prepare(self, marks: dict[str, str] | None) -> None:
        """Refuse what is not Toneout's. Where there is nothing, make the tables, given marks."""

    @abstractmethod
    def go_live(self) -> None:
        """Set the database up for several positions, now that it is known to be ours."""

    @abstractmethod
    def allow_long_work(self) -> None:
        """Lift the limits on a statement's time, for upkeep that no dispatcher waits on."""

    @abstractmethod
    def changed(self) -> bool:
        """May another connection have written since the last call?"""

    @abstractmethod
    def appended(self, rows: Sequence[Row]) -> None:
        """Index the words of entries just added, and tell the other positions."""

    @abstractmethod
    def search(self, wanted: list[str], limit: int) -> list[int]:
        """Incidents, newest first, with an entry that has a word starting with each term."""

    @abstractmethod
    def damage(self) -> str:
        """What the database's own check of its files finds wrong, or nothing."""

    @abstractmethod
    def _connect(self) -> Any: ...

    @abstractmethod
    def _run(self, connection: Any, sql: str, values: Values) -> list[Any]: ...

    @abstractmethod
    def _run_many(self, connection: Any, sql: str, rows: Sequence[Values]) -> None: ...

    @abstractmethod
    def _begin(self) -> None: ...

    @abstractmethod
    def _end(self) -> None: ...

    @abstractmethod
    def _explain(self, error: Exception) -> str: ...


class LockBusy(StoreError):
    """Another program holds the write lock. The connection itself is sound."""
