"""What can go wrong only with a server."""

import os
import signal
import socket
import traceback
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from console.errors import StoreError
from storage import open_store
from storage.verify import verify
from tests.storage.entries import entry, fill, outsider, write
from tests.storage.postgres_server import VARIABLE, Server

pytest.importorskip("psycopg")


@pytest.fixture(scope="module")
def own_server():
    """A server that these tests may crash."""
    if not os.environ.get(VARIABLE):
        pytest.skip("needs PostgreSQL")
    with Server() as server:
        yield server


@pytest.fixture
def dead_port():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield reserved.getsockname()[1]


@contextmanager
def frozen(store):
    pid = store.database.connection().info.backend_pid
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(pid, signal.SIGCONT)


def test_a_server_crash_and_restart(opened, own_server):
    store = opened(own_server.url)
    last = store.head().seq
    rows = fill(store, 5, after=last)
    with pytest.raises(StoreError, match="Cannot reach"), store.writing():
        store.append([entry(last + 6)])
        own_server.crash()
    for call in (store.changed, store.positions, lambda: write(store, entry(last + 6))):
        with pytest.raises(StoreError, match="Cannot reach") as refusal:
            call()
        assert own_server.password not in str(refusal.value)
    own_server.start()
    assert store.changed()
    rows += fill(store, 1, after=last + 5)
    assert store.read(last) == rows
    assert verify(store).seq == last + 6


def test_a_commit_that_is_never_answered_is_stored_at_most_once(opened, own_server):
    store = opened(own_server.url)
    last = store.head().seq
    with ExitStack() as thaw, pytest.raises(StoreError, match="not answering"), store.writing():
        store.append([entry(last + 1)])
        store.database.connection().answer_seconds = 0.1
        thaw.enter_context(frozen(store))
    other = opened(own_server.url)
    with other.writing():  # the lock is free only once the outcome is settled
        assert other.read(last) in ([], [entry(last + 1)])


def test_a_stalled_client_loses_the_lock(opened, postgres_url, monkeypatch):
    other = opened(postgres_url)
    monkeypatch.setattr("storage.postgres.STALL_SECONDS", 0.2)
    stalled = opened(postgres_url)
    with pytest.raises(StoreError), stalled.writing():
        stalled.append([entry(1, data="stalled")])
        write(other, entry(1))
    assert stalled.read(0) == [entry(1)]


def test_a_silent_host_is_given_up_on(monkeypatch):
    monkeypatch.setattr("storage.postgres_connection._FIRST_CONNECT_SECONDS", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"postgresql://127.0.0.1:{silent.getsockname()[1]}/toneout"
        with pytest.raises(StoreError, match="not answering"):
            open_store(url)


def test_a_servers_unsafe_defaults_are_overridden(opened, postgres_url):
    with outsider(postgres_url) as admin:
        for setting in ("synchronous_commit = off", "default_transaction_isolation = serializable"):
            admin.execute(f"ALTER DATABASE {admin.info.dbname} SET {setting}")
    store = opened(postgres_url)
    with store.writing():
        assert store.database.run("SHOW synchronous_commit") == [("on",)]
        assert store.database.run("SHOW transaction_isolation") == [("read committed",)]


@pytest.mark.parametrize(
    "form",
    [
        "postgresql://me:s3cret@{at}/db",
        "POSTGRES://me:s3cret@{at}/db",
        "postgresql://me@{at}/db?password=s3cret",
        "postgresql://me:s3cret%zz@{at}/db",
        "postgresql://me:p@s3cret@{at}/db",
        "postgresql://127.0.0.1:/s3cret@{at}/db",
        "postgresql://127.0.0.1:s3cret/db",
        "postgresql://me@{at}/db?password=a&s3cret",
    ],
)
@pytest.mark.parametrize("kind", [str, Path])
def test_no_error_shows_the_password(form, kind, dead_port):
    with pytest.raises(StoreError, match=r"Cannot reach|URL cannot be read") as refusal:
        open_store(kind(form.format(at=f"127.0.0.1:{dead_port}")))
    assert "s3cret" not in "".join(traceback.format_exception(refusal.value))


def test_a_wrong_password_is_named_but_not_shown(own_server):
    with pytest.raises(StoreError, match="password authentication failed") as refusal:
        open_store(own_server.url.replace(own_server.password, "s3cret"))
    assert "s3cret" not in str(refusal.value)
