import os
import uuid
from contextlib import ExitStack

import pytest

from storage import open_store
from tests.storage.postgres_server import VARIABLE


@pytest.fixture
def server_url():
    if not os.environ.get(VARIABLE):
        pytest.skip(f"{VARIABLE} names no PostgreSQL server")
    return os.environ[VARIABLE]


@pytest.fixture
def postgres_url(server_url):
    """An empty database of this test's own."""
    import psycopg

    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(server_url, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        yield f"{server_url.rpartition('/')[0]}/{name}"
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "toneout.db"


@pytest.fixture(params=["path", "postgres_url"], ids=["sqlite", "postgres"])
def target(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def opened():
    """`open_store`, closed after the test."""
    with ExitStack() as stack:
        yield lambda target, **options: stack.enter_context(open_store(target, **options))


@pytest.fixture
def short_waits(monkeypatch):
    monkeypatch.setattr("storage.database.LOCK_WAIT_SECONDS", 0.1)
