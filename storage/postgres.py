"""The log on a PostgreSQL server, shared by the positions of several machines."""

import math
import time
from collections.abc import Sequence
from types import MappingProxyType
from typing import Any

import psycopg
from psycopg import errors

from console.errors import StoreError
from console.log.store import Row
from storage import postgres_search, queries
from storage.database import Database, DatabaseAbsent, Metadata, SqlValues, WriteLockBusy
from storage.postgres_connection import (
    ANSWER_SECONDS,
    PostgresConnector,
    TimedConnection,
    read_url,
    shown_name,
)

STALL_SECONDS = 5.0  # then the server ends a silent client's session, and its lock with it
LOOK_ANYWAY_SECONDS = 2.0
_WRITE_LOCK_ID = int.from_bytes(b"Toneout")
_STATEMENT_MARGIN_MS = 100  # so that the server gives up on a statement before the client does

_APPEND_ONLY_TRIGGERS = (
    "CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
    "$$ BEGIN RAISE EXCEPTION 'The log is append-only'; END $$",
    "CREATE TRIGGER entries_never_change BEFORE UPDATE OR DELETE OR TRUNCATE ON entries "
    "EXECUTE FUNCTION refuse_change()",
)
_OUR_TABLES = {"toneout", "entries"}
_LIST_TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = ANY (current_schemas(false))"


def _milliseconds(seconds: float) -> int:
    return int(seconds * 1000)


def _setup_sql() -> str:
    """Return the statements that each new connection runs first."""
    stall_ms = _milliseconds(STALL_SECONDS)
    statement_ms = _milliseconds(ANSWER_SECONDS) - _STATEMENT_MARGIN_MS
    return f"""
        SET statement_timeout = {statement_ms};
        SET idle_in_transaction_session_timeout = {stall_ms};
        SET tcp_user_timeout = {stall_ms};
        SET extra_float_digits = 3;
        SET jit = off;
        SELECT set_config('synchronous_commit', 'on', false)
            WHERE current_setting('synchronous_commit') = 'off';
        LISTEN toneout
    """


class PostgresDatabase(Database):
    """Writers take turns by an advisory lock, and announce their commits with NOTIFY."""

    url_scheme = "postgresql+psycopg://"
    # Looking for hstore needs the driver's own connection.
    engine_options = MappingProxyType({"use_native_hstore": False})

    def __init__(self, url: str) -> None:
        super().__init__()
        parameters = read_url(url)
        self.name = shown_name(parameters)
        self._connector = PostgresConnector(parameters, _setup_sql())
        self._heard_of_write = True
        self._last_said_changed = -math.inf

    def prepare(self, new_metadata: Metadata | None) -> None:
        """Refuse another program's database. Given metadata, make the tables in an empty one."""
        if self._has_our_tables():
            return
        if new_metadata is None:
            raise DatabaseAbsent(f"{self.name} holds no Toneout log. Check the database's name.")
        if self.run("SHOW server_encoding") != [("UTF8",)]:
            raise StoreError(f"{self.name} is not in UTF-8. Make one with `createdb -E UTF8`.")
        from sqlalchemy.dialects.postgresql.base import PGDialect

        from storage.creation import create_statements

        create_tables = create_statements(PGDialect())  # type: ignore[no-untyped-call]
        with self.transaction():
            if not self._has_our_tables():  # unless another position was quicker
                for sql in (*create_tables, *_APPEND_ONLY_TRIGGERS, *postgres_search.CREATE):
                    self.run(sql)
                self.run_many(queries.SET_METADATA, list(new_metadata.items()))

    def enable_sharing(self) -> None:
        """Do nothing, since a server is always ready for several positions."""

    def allow_long_work(self) -> None:
        """Lift the server's and the client's time limits, for as long as this connection lasts."""
        self.run("SET statement_timeout = 0; SET idle_in_transaction_session_timeout = '10min'")
        self.connection().answer_seconds = math.inf

    def changed(self) -> bool:
        """Return whether another connection may have committed since the last call.

        A transaction pooler drops the announcements, so now and then the answer is yes anyway.
        """
        try:
            libpq = self.connection().pgconn
            libpq.consume_input()  # takes what has arrived, without asking the server
            while notification := libpq.notifies():
                if notification.be_pid != libpq.backend_pid:
                    self._heard_of_write = True
        except Exception as error:
            raise self.handle_failure(error) from None
        now = time.monotonic()
        if not self._heard_of_write and now - self._last_said_changed < LOOK_ANYWAY_SECONDS:
            return False
        self._heard_of_write = False
        self._last_said_changed = now
        return True

    def after_append(self, rows: Sequence[Row]) -> None:
        """Index the new entries, and have the commit announced to the other positions."""
        postgres_search.index(self, rows)
        self.run("NOTIFY toneout")

    def search(self, terms: list[str], limit: int) -> list[int]:
        """Return the matching incidents, newest first, from the GIN index."""
        return postgres_search.search(self, terms, limit)

    def find_damage(self) -> str:
        """Return nothing, since the server's files are its administrator's to check."""
        return ""

    def handle_failure(self, error: Exception) -> StoreError:
        """Drop the connection, and after a time-out stop waiting long for a new one."""
        if isinstance(error, TimeoutError | errors.ConnectionTimeout):
            self._connector.expect_silence()
        return super().handle_failure(error)

    def expect_silence(self) -> None:
        """Hardly wait for the server from now on, until it has answered again."""
        self._connector.expect_silence()

    def close(self) -> None:
        """Drop the connection for good, and any attempt to make another."""
        super().close()
        self._connector.close()

    def _has_our_tables(self) -> bool:
        """Return whether the tables are there. Raise if another program's are there instead."""
        tables = {name for (name,) in self.run(_LIST_TABLES)}
        if tables and not tables.issuperset(_OUR_TABLES):
            raise StoreError(f"{self.name} holds another program's tables. Name an empty database.")
        return bool(tables)

    def _connect(self) -> TimedConnection:
        connection = self._connector.connect()
        own_pid = connection.info.backend_pid

        def on_notification(notification: psycopg.Notify) -> None:
            """Note one that arrives in the course of a statement, which `changed` would miss."""
            if notification.pid != own_pid:
                self._heard_of_write = True

        connection.add_notify_handler(on_notification)
        self._heard_of_write = True  # whatever was sent while disconnected is lost
        return connection

    def _run(self, connection: TimedConnection, sql: str, values: SqlValues) -> list[Any]:
        # A plan made for one search or one size of log can be very slow for the next.
        cursor = connection.execute(_for_psycopg(sql), values or None, prepare=False)
        return cursor.fetchall() if cursor.description else []

    def _run_many(self, connection: TimedConnection, sql: str, rows: Sequence[SqlValues]) -> None:
        if rows:
            connection.cursor().executemany(_for_psycopg(sql), rows)

    def _begin(self) -> None:
        # READ COMMITTED, whatever the server's default: a read must see what the previous
        # holder of the lock wrote.
        connection = self.connection()
        wait_ms = _milliseconds(self._lock_wait_seconds())
        try:
            connection.execute(
                "BEGIN ISOLATION LEVEL READ COMMITTED; "
                f"SET LOCAL lock_timeout = {wait_ms}; "
                f"SELECT pg_advisory_xact_lock({_WRITE_LOCK_ID}); SET LOCAL lock_timeout = 0",
                prepare=False,
            )
        except errors.LockNotAvailable:
            connection.execute("ROLLBACK")
            self._last_wait_ran_out = True
            raise WriteLockBusy(
                f"Another console is holding up writes to {self.name}. Try again: the server "
                f"drops a stalled console after {STALL_SECONDS:g} seconds."
            ) from None
        self._last_wait_ran_out = False

    def _end(self) -> None:
        """The lock ends with the transaction."""

    def _explain(self, error: Exception) -> str:
        if isinstance(error, TimeoutError | errors.ConnectionTimeout | errors.QueryCanceled):
            return f"{self.name} is not answering. Check the server and the network."
        # Later lines can quote stored text, which is not for screens and log files.
        first_line = str(error).partition("\n")[0]
        last_clause = first_line.rpartition("failed:")[2]
        cause = " ".join(last_clause.split())
        if isinstance(error, errors.DiskFull):
            return f"The disk that holds {self.name} is full. Free some space, then try again."
        if isinstance(error, errors.ReadOnlySqlTransaction | errors.InsufficientPrivilege):
            return f"Cannot write to {self.name}: {cause}. Ask the server's administrator."
        if isinstance(error, psycopg.OperationalError):
            return f"Cannot reach {self.name}: {cause}. Check the server, network and account."
        return f"Cannot use {self.name}: {cause}."


def _for_psycopg(sql: str) -> bytes:
    return sql.replace("?", "%s").encode()
