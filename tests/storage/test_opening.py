import stat
import sys
from pathlib import Path

import pytest

from console.errors import StoreError
from storage import open_store
from tests.storage.entries import fill, outsider, python, tamper


def modes(folder):
    return {stat.S_IMODE(file.stat().st_mode) for file in folder.iterdir()}


@pytest.mark.parametrize(("made", "other"), [("live", "exercise"), ("exercise", "live")])
def test_a_database_keeps_its_purpose(opened, target, made, other):
    opened(target, purpose=made)
    with pytest.raises(StoreError, match="must not be mixed"):
        open_store(target, purpose=other)
    assert opened(target, purpose=None).purpose == made


def test_a_missing_database_is_made_only_if_asked(target, tmp_path):
    with pytest.raises(StoreError, match=r"no database|no Toneout log"):
        open_store(target, create=False)
    assert not list(tmp_path.iterdir())


def test_a_newer_database_is_refused(target):
    open_store(target).close()
    tamper(target, "UPDATE toneout SET value = '999' WHERE name = 'format'")
    before = isinstance(target, Path) and target.read_bytes()
    with pytest.raises(StoreError, match="newer Toneout"):
        open_store(target)
    assert before == (isinstance(target, Path) and target.read_bytes())


def test_another_programs_database_is_refused(target):
    with outsider(target) as other:
        other.execute("CREATE TABLE payroll (name text)")
        with pytest.raises(StoreError, match=r"not a Toneout database|another program"):
            open_store(target)
        with pytest.raises(Exception, match="entries"):
            other.execute("SELECT * FROM entries")


@pytest.mark.parametrize("kind", ["text", "sqlite"])
def test_a_foreign_file_is_untouched(path, kind):
    if kind == "text":
        path.write_text("unit,name\nE1,Engine 1\n")
    else:
        with outsider(path) as other:
            other.execute("CREATE TABLE payroll (name text)")
    before = path.read_bytes()
    with pytest.raises(StoreError, match="not a Toneout database"):
        open_store(path)
    assert {file: file.read_bytes() for file in path.parent.iterdir()} == {path: before}


@pytest.mark.parametrize("name", ["a b?mode=ro#%41é.db", "new/folder/toneout.db"])
def test_any_file_name_works(opened, tmp_path, name):
    rows = fill(opened(tmp_path / name), 1)
    assert opened(str(tmp_path / name), create=False).read(0) == rows


def test_an_empty_file_becomes_a_private_database(opened, path):
    path.touch(0o644)
    fill(opened(path), 1)
    assert modes(path.parent) == {0o600}


@pytest.mark.parametrize(("folder", "file"), [(0o755, 0o600), (0o1777, 0o600), (0o2770, 0o660)])
def test_files_are_private_unless_the_folder_is_the_groups(opened, path, folder, file):
    path.parent.chmod(folder)
    fill(opened(path), 1)
    assert modes(path.parent) == {file}


def test_a_deleted_databases_last_entries_are_kept_out_of_a_new_one(opened, path):
    with python("fill(store, 3); os._exit(0)", path) as crashed:
        crashed.wait()
    path.unlink()
    assert opened(path).read(0) == []
    assert path.with_name("toneout.leftover.db-wal").stat().st_size


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(StoreError, match="is a folder"):
        open_store(tmp_path)


@pytest.mark.parametrize("text", ["mysql://me:s3cret@127.0.0.1/db", "dbname=cad password=s3cret"])
def test_other_connection_strings_are_not_taken_for_file_names(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(StoreError, match="postgresql:// URL") as refusal:
        open_store(text)
    assert "s3cret" not in str(refusal.value)
    assert not list(tmp_path.iterdir())


def test_a_missing_driver_is_explained(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    monkeypatch.delitem(sys.modules, "storage.postgres", raising=False)
    with pytest.raises(StoreError, match="postgres extra"):
        open_store("postgresql://127.0.0.1/toneout")


def test_opening_imports_neither_alembic_nor_psycopg(path):
    with python("print({'alembic', 'psycopg'} & set(sys.modules))", path) as process:
        assert process.stdout.read() == "set()\n"
