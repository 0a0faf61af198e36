"""Reaching a PostgreSQL server without ever waiting long, or showing the password."""

import re
import threading
import time
from concurrent.futures import Future
from typing import Any, TypeVar

import psycopg
from psycopg.abc import PQGen
from psycopg.conninfo import conninfo_to_dict

from console.errors import StoreError
from storage.database import SHORT_WAIT_SECONDS

ANSWER_SECONDS = 2.0
_FIRST_CONNECT_SECONDS = 6.0  # no screen is up yet
_RECONNECT_SECONDS = 1.0
_DEFAULT_PARAMETERS = {
    "application_name": "toneout",
    "connect_timeout": "5",
    "keepalives_idle": "5",
    "keepalives_interval": "1",
    "keepalives_count": "3",
    "tcp_user_timeout": "5000",
}

T = TypeVar("T")


def read_url(url: str) -> dict[str, Any]:
    """Return the connection parameters that a URL gives, with our defaults for the rest.

    A faulty URL is never quoted, since any part of it may be the password.
    """
    unreadable = StoreError(
        "The database URL cannot be read. Write postgresql://USER:PASSWORD@HOST:PORT/NAME, with "
        "%40 for @, %2F for / and %25 for % in the password, or keep the password in ~/.pgpass."
    )
    try:
        parameters = conninfo_to_dict(url)
    except (psycopg.Error, UnicodeError):
        raise unreadable from None
    # Either fault means that a part of the password would be taken for something that is shown.
    after_scheme = url.partition("://")[2]
    has_misplaced_at_sign = re.search(r"[@/?].*@", after_scheme)
    has_numeric_ports = re.fullmatch(r"[\d,]*", str(parameters.get("port", "")))
    if has_misplaced_at_sign or not has_numeric_ports:
        raise unreadable
    return {**_DEFAULT_PARAMETERS, **parameters, "client_encoding": "UTF8"}


def shown_name(parameters: dict[str, Any]) -> str:
    """Return the database's URL for messages, without its password or options."""
    server = parameters.get("host", "")
    if "user" in parameters:
        server = f"{parameters['user']}@{server}"
    if "port" in parameters:
        server = f"{server}:{parameters['port']}"
    database_name = parameters.get("dbname", "")
    return f"postgresql://{server}/{database_name}"


class TimedConnection(psycopg.Connection[Any]):
    """Gives up on a frozen server, which neither TCP nor the server's own limits would notice."""

    answer_seconds = ANSWER_SECONDS

    def wait(self, gen: PQGen[T], *args: Any, **kwargs: Any) -> T:
        """Carry out one exchange with the server, or raise `TimeoutError` if it takes too long."""
        return super().wait(self._with_deadline(gen), *args, **kwargs)

    def _with_deadline(self, steps: PQGen[T]) -> PQGen[T]:
        """Pass on the driver's steps, which it resumes a few times a second while it waits."""
        deadline = time.monotonic() + self.answer_seconds
        try:
            waiting_for = next(steps)
            while True:
                ready = yield waiting_for
                if not ready and time.monotonic() > deadline:
                    self.pgconn.finish()  # or the driver would wait again, to tidy up
                    raise TimeoutError
                waiting_for = steps.send(ready)
        except StopIteration as finished:
            result: T = finished.value
            return result


class PostgresConnector:
    """Connects in the background, because a name look-up or a silent host can take long."""

    def __init__(self, parameters: dict[str, Any], setup_sql: str) -> None:
        self._parameters = parameters
        self._setup_sql = setup_sql
        self._attempt: Future[TimedConnection] | None = None
        self._wait_seconds = _FIRST_CONNECT_SECONDS

    def connect(self) -> TimedConnection:
        """Return a connection, or raise. An attempt still going is kept for the next call."""
        if self._attempt is None:
            self._attempt = Future()
            thread = threading.Thread(
                target=self._make_connection, args=(self._attempt,), daemon=True
            )
            thread.start()
        attempt = self._attempt
        attempt.exception(self._wait_seconds)  # raises TimeoutError while it is still going
        self._attempt = None
        connection = attempt.result()
        self._wait_seconds = _RECONNECT_SECONDS
        return connection

    def expect_silence(self) -> None:
        """Hardly wait for the server from now on, until it has answered again."""
        self._wait_seconds = SHORT_WAIT_SECONDS

    def close(self) -> None:
        """Give up an attempt that is still going, and close whatever it connects."""
        if self._attempt is not None:
            self._attempt.add_done_callback(_close_unwanted)
            self._attempt = None

    def _make_connection(self, attempt: Future[TimedConnection]) -> None:
        connection = None
        try:
            # Nothing is prepared, since a pooler may give the next statement to another session.
            connection = TimedConnection.connect(
                autocommit=True, prepare_threshold=None, **self._parameters
            )
            connection.execute(self._setup_sql.encode())
            attempt.set_result(connection)
        except Exception as error:
            if connection is not None:
                connection.close()
            attempt.set_exception(error)


def _close_unwanted(attempt: Future[TimedConnection]) -> None:
    if attempt.exception() is None:
        attempt.result().close()
