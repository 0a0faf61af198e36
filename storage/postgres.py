"""The log on a PostgreSQL server, shared by the positions of several machines."""

import math
from collections.abc import Sequence
from typing import Any

import psycopg
from psycopg import errors

from console.errors import StoreError
from console.log.store import Row
from storage import postgres_search, queries
from storage.database import Database, LockBusy, Values
from storage.postgres_link import ANSWER_SECONDS, Dialer, TimedConnection, read_url, shown_name
from storage.schema import create_statements

STALL_SECONDS = 5.0  # then the server ends a silent client's session, and its lock with it
_WRITE_LOCK = int.from_bytes(b"Toneout")

_GUARDS = (
    "CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
    "$$ BEGIN RAISE EXCEPTION 'The log is append-only'; END $$",
    "CREATE TRIGGER entries_never_change BEFORE UPDATE OR DELETE OR TRUNCATE ON entries "
    "EXECUTE FUNCTION refuse_change()",
)
_TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = ANY (current_schemas(false))"


def _session_setup() -> str:
    stall_ms = int(STALL_SECONDS * 1000)
    return f"""
        SET statement_timeout = {int(ANSWER_SECONDS * 1000) - 100};
        SET idle_in_transaction_session_timeout = {stall_ms};
        SET tcp_user_timeout = {stall_ms};
        SET extra_float_digits = 3;
        SET jit = off;
        SELECT set_config('synchronous_commit', 'on', false)
            WHERE current_setting('synchronous_commit') = 'off';
        LISTEN toneout
    """


class PostgresDatabase(Database):
    url_scheme = "postgresql+psycopg://"

    def __init__(self, url: str) -> None:
        super().__init__()
        settings = read_url(url)
        self.name = shown_name(settings)
        self._dialer = Dialer(settings, _session_setup())
        self._notified = True

    def prepare(self, marks: dict[str, str] | None) -> None:
        if self._is_ours():
            return
        if marks is None:
            raise StoreError(f"{self.name} holds no Toneout log. Check the database's name.")
        if self.run("SHOW server_encoding") != [("UTF8",)]:
            raise StoreError(f"{self.name} is not in UTF-8. Make one with `createdb -E UTF8`.")
        from sqlalchemy.dialects.postgresql.base import PGDialect

        tables = create_statements(PGDialect())  # type: ignore[no-untyped-call]
        with self.transaction():
            if not self._is_ours():  # unless another position was quicker
                for sql in (*tables, *_GUARDS, *postgres_search.CREATE):
                    self.run(sql)
                self.run_many(queries.SET_MARK, list(marks.items()))

    def go_live(self) -> None:
        """A server is always ready for several positions."""

    def allow_long_work(self) -> None:
        self.run("SET statement_timeout = 0; SET idle_in_transaction_session_timeout = '10min'")
        self.connection().answer_seconds = math.inf

    def changed(self) -> bool:
        try:
            link = self.connection().pgconn
            link.consume_input()  # takes what has arrived, without asking the server
            while note := link.notifies():
                self._notified |= note.be_pid != link.backend_pid
        except Exception as error:
            raise self.failure(error) from None
        notified, self._notified = self._notified, False
        return notified

    def appended(self, rows: Sequence[Row]) -> None:
        postgres_search.index(self, rows)
        self.run("NOTIFY toneout")

    def search(self, wanted: list[str], limit: int) -> list[int]:
        return postgres_search.search(self, wanted, limit)

    def damage(self) -> str:
        return ""  # the server's files are its administrator's to check

    def failure(self, error: Exception) -> StoreError:
        if isinstance(error, TimeoutError | errors.ConnectionTimeout):
            self._dialer.expect_silence()
        return super().failure(error)

    def close(self) -> None:
        super().close()
        self._dialer.close()

    def _is_ours(self) -> bool:
        tables = {name for (name,) in self.run(_TABLES)}
        if tables and not {"toneout", "entries"} <= tables:
            raise StoreError(f"{self.name} holds another program's tables. Name an empty database.")
        return bool(tables)

    def _connect(self) -> TimedConnection:
        connection = self._dialer.connect()
        own_pid = connection.info.backend_pid

        def heard(note: psycopg.Notify) -> None:  # in the course of some statement
            self._notified |= note.pid != own_pid

        connection.add_notify_handler(heard)
        self._notified = True  # whatever was sent while disconnected is lost
        return connection

    def _run(self, connection: TimedConnection, sql: str, values: Values) -> list[Any]:
        # A plan made for one search or one size of log can be very slow for the next.
        cursor = connection.execute(_for_psycopg(sql), values or None, prepare=False)
        return cursor.fetchall() if cursor.description else []

    def _run_many(self, connection: TimedConnection, sql: str, rows: Sequence[Values]) -> None:
        if rows:
            connection.cursor().executemany(_for_psycopg(sql), rows)

    def _begin(self) -> None:
        # READ COMMITTED, whatever the server's default: a read must see what the previous
        # holder of the lock wrote.
        connection = self.connection()
        try:
            connection.execute(
                "BEGIN ISOLATION LEVEL READ COMMITTED; "
                f"SET LOCAL lock_timeout = {int(self._lock_wait_seconds() * 1000)}; "
                f"SELECT pg_advisory_xact_lock({_WRITE_LOCK}); SET LOCAL lock_timeout = 0",
                prepare=False,
            )
        except errors.LockNotAvailable:
            connection.execute("ROLLBACK")
            self._held_up = True
            raise LockBusy(
                f"Another console is holding up writes to {self.name}. Try again: the server "
                f"drops a stalled console after {STALL_SECONDS:g} seconds."
            ) from None
        self._held_up = False

    def _end(self) -> None:
        """The lock ends with the transaction."""

    def _explain(self, error: Exception) -> str:
        if isinstance(error, TimeoutError | errors.ConnectionTimeout | errors.QueryCanceled):
            return f"{self.name} is not answering. Check the server and the network."
        # Later lines can quote stored text, which is not for screens and log files.
        cause = " ".join(str(error).partition("\n")[0].rpartition("failed:")[2].split())
        if isinstance(error, errors.DiskFull):
            return f"The disk that holds {self.name} is full. Free some space, then try again."
        if isinstance(error, errors.ReadOnlySqlTransaction | errors.InsufficientPrivilege):
            return f"Cannot write to {self.name}: {cause}. Ask the server's administrator."
        if isinstance(error, psycopg.OperationalError):
            return f"Cannot reach {self.name}: {cause}. Check the server, network and account."
        return f"Cannot use {self.name}: {cause}."


def _for_psycopg(sql: str) -> bytes:
    return sql.replace("?", "%s").encode()
