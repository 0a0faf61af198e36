import os
import sys
import uuid
from contextlib import ExitStack

import pytest

from screens.cli import main, wiring
from storage import open_store
from tests.storage.postgres_server import VARIABLE
from tests.support import write_center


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


@pytest.fixture
def cli(monkeypatch, capsys, tmp_path):
    """Runs the program as an account with no center of its own. Gives all that it said."""
    monkeypatch.delenv("TONEOUT_DB", raising=False)
    monkeypatch.setenv("TONEOUT_CENTER", str(tmp_path / "no-center"))
    monkeypatch.setattr("storage.health._MOUNTS", tmp_path / "no-mounts")

    def run(*words, status=0):
        monkeypatch.setattr(sys, "argv", ["toneout", *map(str, words)])
        with pytest.raises(SystemExit) as ended:
            main()
        code = ended.value.code
        said = "".join(capsys.readouterr()) + (code if isinstance(code, str) else "")
        assert (1 if isinstance(code, str) else code) == status, said
        return said

    return run


@pytest.fixture
def folder(tmp_path):
    return write_center(tmp_path / "first")


@pytest.fixture
def desk_at(tmp_path):
    """Opens a live desk as the program does, and closes it after the test."""
    with ExitStack() as stack:

        def open_desk(folder, target, **options):
            desk = wiring.open_desk(folder or tmp_path / "no-center", str(target), **options)
            stack.callback(desk.store.close)
            return desk

        yield open_desk
