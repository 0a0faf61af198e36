import gzip
import shutil
from pathlib import Path

import pytest
import sqlalchemy as sa
from sqlmodel import SQLModel

from console.errors import StoreError
from console.log.store import Presence
from console.log.upkeep import CenterVersion, files_digest
from storage import migrations, open_store, opening
from storage.opening import open_existing
from storage.verify import verify
from tests.storage.entries import entry, fill, outsider, write

FORMATS = Path(__file__).parent / "formats"
STORED = sorted(FORMATS.glob("*.db"))
TODAY = opening.FORMAT


def layout(store):
    return sorted(store.database.run("SELECT type, name FROM sqlite_master")) + [
        store.database.run(f"SELECT * FROM pragma_table_info('{table}')")
        for table in SQLModel.metadata.tables
    ]


def test_every_format_has_a_step_and_a_stored_database():
    assert sorted(migrations.STEPS) == list(range(2, TODAY + 1))
    assert {file.stem.split("-")[0] for file in STORED} == {f"v{n + 1}" for n in range(TODAY)}


@pytest.mark.parametrize("file", STORED, ids=lambda file: file.name)
def test_a_stored_database_opens_verifies_and_grows(opened, path, file):
    store = opened(shutil.copy(file, path), purpose=None)
    head = verify(store)
    assert len(store.read(0, limit=head.seq)) == head.seq > 0
    assert layout(store) == layout(opened(path.with_name("new.db")))
    for row in store.read(0):
        if row.record > 0 and any(map(str.isalnum, row.words)):
            assert row.record in store.search(row.words, head.seq)
    write(store, entry(head.seq + 1))
    assert verify(store, head).seq == head.seq + 1


def add_column(operations):
    operations.add_column("presence", sa.Column("radio", sa.Text))


def add_table(operations):
    operations.create_table("extra", sa.Column("n", sa.Integer))


@pytest.fixture
def old_rows(target, tmp_path, monkeypatch):
    """Entries in today's format, which is then made two formats old."""
    with open_store(target) as store:
        rows = fill(store, 3)
    monkeypatch.setattr("platformdirs.user_data_path", lambda _: tmp_path)
    monkeypatch.setattr(opening, "FORMAT", TODAY + 2)
    monkeypatch.setitem(migrations.STEPS, TODAY + 1, add_column)
    return rows


def test_an_upgrade_backs_up_first_and_runs_once(opened, target, old_rows, tmp_path, monkeypatch):
    monkeypatch.setitem(migrations.STEPS, TODAY + 2, add_table)
    for _ in range(2):
        store = opened(target)
        assert store.read(0) == old_rows
        assert store.database.run("SELECT radio, n FROM presence, extra") == []
    [kept] = tmp_path.rglob("*.format-*.db")
    monkeypatch.setattr(opening, "FORMAT", TODAY)
    assert opened(kept, purpose=None).read(0) == old_rows


def test_a_failed_upgrade_changes_nothing(opened, target, old_rows, monkeypatch):
    monkeypatch.setitem(migrations.STEPS, TODAY + 2, add_column)  # the second time, it fails
    with pytest.raises(StoreError, match="It is unchanged"):
        open_store(target)
    with outsider(target) as other, pytest.raises(Exception, match="radio"):
        other.execute("SELECT radio FROM presence")
    monkeypatch.setattr(opening, "FORMAT", TODAY)
    assert opened(target).read(0) == old_rows


@pytest.fixture(params=["sqlite", "postgres"])
def released(request, path, tmp_path, monkeypatch):
    """A database that the first release made, in format 1."""
    monkeypatch.setattr("platformdirs.user_data_path", lambda _: tmp_path)
    if request.param == "sqlite":
        return shutil.copy(FORMATS / "v1-shift.db", path)
    url = request.getfixturevalue("postgres_url")
    with outsider(url) as server:
        server.execute(gzip.decompress((FORMATS / "v1-postgres.sql.gz").read_bytes()))
    return url


def test_a_released_database_is_read_as_it_is_and_upgraded_whole(opened, released, tmp_path):
    with open_existing(released) as old:
        rows, head, positions = old.read(0), verify(old), old.positions()
        assert (old.database.stored_format(), old.center_versions()) == (1, [])
    store = opened(released)
    assert (store.read(0), verify(store), store.positions()) == (rows, head, positions)
    version = CenterVersion(1, head.seq, files_digest({"a": b"\0"}), "C", 1.5, "AB", "desk", "")
    with store.writing():
        store.add_center_version(version, {"a": b"\0"})
    store.beat(Presence("desk 9", "AB", 2.0))
    assert (store.center_versions(), store.center_files(version)) == ([version], {"a": b"\0"})
    assert set(store.database.run("SELECT details FROM presence")) == {(None,)}

    [kept] = tmp_path.rglob("*.format-1.db")
    with open_existing(kept) as copy:
        assert (copy.database.stored_format(), copy.read(0)) == (1, rows)
    assert verify(opened(kept)) == head


@pytest.mark.parametrize("released", ["postgres"], indirect=True)
def test_an_upgraded_server_has_the_tables_of_a_new_one(opened, released):
    def columns():
        with open_store(released) as store:
            return store.database.run(
                "SELECT table_name, column_name, data_type, is_nullable, column_default "
                "FROM information_schema.columns WHERE table_schema = 'public' ORDER BY 1, 2"
            ) + store.database.run(
                "SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' ORDER BY 1"
            )

    upgraded = columns()
    with outsider(released) as server:
        server.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    assert columns() == upgraded
