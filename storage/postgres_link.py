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
_DEFAULTS = {
    "application_name": "toneout",
    "connect_timeout": "5",
    "keepalives_idle": "5",
    "keepalives_interval": "1",
    "keepalives_count": "3",
    "tcp_user_timeout": "5000",
}

T = TypeVar("T")


def read_url(url: str) -> dict[str, Any]:
    """The URL's settings. A faulty URL is never quoted: any part of it may be the password."""
    unreadable = StoreError(
        "The database URL cannot be read. Write postgresql://USER:PASSWORD@HOST:PORT/NAME, with "
        "%40 for @, %2F for / and %25 for % in the password, or keep the password in ~/.pgpass."
    )
    try:
        settings = conninfo_to_dict(url)
    except (psycopg.Error, UnicodeError):
        raise unreadable from None
    misplaced_at = re.search(r"[@/?].*@", url.partition("://")[2])
    if misplaced_at or not re.fullmatch(r"[\d,]*", str(settings.get("port", ""))):
        raise unreadable
    return {**_DEFAULTS, **settings, "client_encoding": "UTF8"}


def shown_name(settings: dict[str, Any]) -> str:
    user = f"{settings['user']}@" if "user" in settings else ""
    port = f":{settings['port']}" if "port" in settings else ""
    return f"postgresql://{user}{settings.get('host', '')}{port}/{settings.get('dbname', '')}"


class TimedConnection(psycopg.Connection[Any]):
    """Gives up on a frozen server, which neither TCP nor the server's own limits would notice."""

    answer_seconds = ANSWER_SECONDS

    def wait(self, gen: PQGen[T], *args: Any, **kwargs: Any) -> T:
        return super().wait(self._in_time(gen), *args, **kwargs)

    def _in_time(self, steps: PQGen[T]) -> PQGen[T]:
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


class Dialer:
    """Connects in the background, because a name look-up or a silent host can take long."""

    def __init__(self, settings: dict[str, Any], setup_sql: str) -> None:
        self._settings = settings
        self._setup_sql = setup_sql
        self._attempt: Future[TimedConnection] | None = None
        self._wait_seconds = _FIRST_CONNECT_SECONDS

    def connect(self) -> TimedConnection:
        """A connection, or an error. An attempt that is still going is kept for the next call."""
        if self._attempt is None:
            self._attempt = Future()
            threading.Thread(target=self._dial, args=(self._attempt,), daemon=True).start()
        attempt = self._attempt
        attempt.exception(self._wait_seconds)  # raises TimeoutError while it is still going
        self._attempt = None
        connection = attempt.result()
        self._wait_seconds = _RECONNECT_SECONDS
        return connection

    def expect_silence(self) -> None:
        """The server has not answered in time: until it does, hardly wait for it."""
        self._wait_seconds = SHORT_WAIT_SECONDS

    def close(self) -> None:
        if self._attempt is not None:
            self._attempt.add_done_callback(_hang_up)
            self._attempt = None

    def _dial(self, attempt: Future[TimedConnection]) -> None:
        connection = None
        try:
            connection = TimedConnection.connect(autocommit=True, **self._settings)
            connection.execute(self._setup_sql.encode())
            attempt.set_result(connection)
        except Exception as error:
            if connection is not None:
                connection.close()
            attempt.set_exception(error)


def _hang_up(attempt: Future[TimedConnection]) -> None:
    if attempt.exception() is None:
        attempt.result().close()
