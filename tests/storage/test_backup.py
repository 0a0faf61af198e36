import os
import shutil
import sqlite3
import stat
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from pathlib import Path, PureWindowsPath

import pytest

from console.errors import StoreError
from console.log.store import LogSnapshot
from storage import open_store
from storage.backup import backup, move_log, restore
from storage.daily import daily_backup
from storage.sqlite import sqlite_uri
from storage.verify import BrokenChain, verify
from tests.storage.entries import entry, fill, python, tamper, write

NOW = datetime(2026, 3, 1, 4, 5, 6, tzinfo=UTC)


@pytest.fixture
def copy(tmp_path):
    return tmp_path / "safe" / "copy.db"


def make(target, count, **options):
    with open_store(target, **options) as store:
        rows = fill(store, count)
        with store.writing():
            store.save_snapshot(LogSnapshot(count, "state"))
    return rows


def test_a_backup_taken_in_mid_write_is_one_whole_private_file(opened, target, copy):
    rows = make(target, 300, purpose="exercise")
    live = opened(target, purpose="exercise")
    with live.writing():
        live.append([entry(301)])
        head = backup(target, copy)
    content = copy.read_bytes()
    saved = opened(copy, purpose=None)
    assert (saved.read(0), saved.purpose, verify(saved)) == (rows, "exercise", head)
    assert (saved.snapshot(), saved.search("12 mill", 2)) == (LogSnapshot(300, "state"), [129, 128])
    assert {file: file.read_bytes() for file in copy.parent.iterdir()} == {copy: content}
    assert stat.S_IMODE(copy.stat().st_mode) == 0o600


def test_a_backup_overwrites_nothing(path):
    make(path, 1)
    with pytest.raises(StoreError, match="already exists"):
        backup(path, path)


def test_a_backup_to_an_impossible_place_is_refused(path):
    make(path, 1)
    with pytest.raises(StoreError, match="Cannot write"):
        backup(path, path / "copy.db")


def test_restore_keeps_the_old_file_with_its_last_entries(opened, path, copy):
    rows = make(path, 2)
    backup(path, copy)
    with python("fill(store, 3, after=2); os._exit(0)", path) as crashed:
        crashed.wait()
    first, second = restore(copy, path, NOW), restore(copy, path, NOW)
    assert opened(first.kept).head().seq == 5
    assert opened(second.kept).head().seq == 2
    assert opened(path).read(0) == rows
    with pytest.raises(StoreError, match="open in another console"):
        restore(copy, path, NOW)


def test_restore_replaces_a_ruined_file(opened, path, copy):
    rows = make(copy, 2)
    path.write_text("ruined")
    assert restore(copy, path, NOW).kept.read_text() == "ruined"
    assert opened(path).read(0) == rows


def test_an_altered_backup_is_restored_only_on_request(opened, path, copy):
    make(copy, 3)
    tamper(copy, "UPDATE entries SET data = 'x' WHERE seq = 2")
    with pytest.raises(BrokenChain):
        restore(copy, path, NOW)
    assert not path.exists()
    assert restore(copy, path, NOW, check_chain=False).head.seq == 3


def test_an_exercise_is_not_restored_over_live_records(opened, target, copy):
    rows = make(target, 2)
    make(copy, 3, purpose="exercise")
    with pytest.raises(StoreError, match="exercise"):
        restore(copy, target, NOW)
    assert opened(target).read(0) == rows


def test_restore_to_a_server_fills_but_never_overwrites(opened, postgres_url, path, copy):
    rows = make(copy, 3)
    restore(copy, postgres_url, NOW)
    make(path, 2)
    with pytest.raises(StoreError, match="never overwritten"):
        restore(path, postgres_url, NOW)
    assert opened(postgres_url).read(0) == rows


def test_daily_backups_rotate_and_leave_other_files(path, copy):
    make(path, 1)
    backup(path, copy)
    made = [daily_backup(path, copy.parent, NOW + timedelta(hours=12 * n), 3) for n in range(10)]
    assert made[1::2] == [None] * 5
    assert sorted(copy.parent.glob("*.db")) == [copy, *made[4::2]]
    assert daily_backup(path, copy.parent, NOW - timedelta(days=900), 3).exists()


def test_several_positions_make_one_daily_backup(opened, target, copy):
    rows = make(target, 50)
    with ThreadPoolExecutor(4) as pool:
        made = pool.map(lambda _: daily_backup(target, copy.parent, NOW.timestamp()), range(4))
    [file] = filter(None, made)
    assert opened(file, purpose=None).read(0) == rows


@pytest.mark.parametrize("yesterdays", ["sound", "ruined", "another log"])
def test_a_daily_backup_is_whole_whatever_yesterdays_is(opened, target, copy, yesterdays):
    rows = make(target, 100)
    earlier = daily_backup(target, copy.parent, NOW)
    if yesterdays == "ruined":
        earlier.write_text("ruined")
    elif yesterdays == "another log":
        earlier.unlink()
        with open_store(earlier) as other:
            write(other, entry(1, data="other"))
    rows += fill(opened(target), 100, after=100)
    saved = opened(daily_backup(target, copy.parent, NOW + timedelta(days=1)), purpose=None)
    assert (saved.read(0), len(saved.search("mill", 500))) == (rows, 200)


def test_a_damaged_database_pushes_out_no_good_backup(path, copy):
    make(path, 2000)
    good = daily_backup(path, copy.parent, NOW, keep=1)
    content = bytearray(path.read_bytes())
    start = content.index(b"t1000") // 4096 * 4096
    content[start : start + 4096] = bytes(4096)
    path.write_bytes(content)
    with pytest.raises(StoreError, match="damaged"):
        daily_backup(path, copy.parent, NOW + timedelta(days=1), keep=1)
    assert sorted(file.name for file in copy.parent.iterdir()) == [".lock", good.name]


def test_moving_the_log_retires_the_file(opened, target, copy):
    rows = make(copy, 2500)
    with open_store(copy), pytest.raises(StoreError, match="open in another console"):
        move_log(copy, target)
    moved = move_log(copy, target)
    new = opened(target)
    assert (new.read(0), verify(new), new.snapshot().seq) == (rows, moved.head, 2500)
    assert verify(opened(copy, purpose=None)) == moved.head
    with pytest.raises(StoreError, match="has moved to"):
        open_store(copy)


def test_a_move_that_fails_changes_nothing(opened, target, copy):
    make(copy, 2500)
    tamper(copy, "UPDATE entries SET data = 'x' WHERE seq = 2400")
    with pytest.raises(BrokenChain, match="Entry 2400"):
        move_log(copy, target)
    assert (opened(target).head().seq, opened(copy).head().seq) == (0, 2500)


def test_a_path_on_a_windows_share_is_a_uri_that_sqlite_takes(path):
    share = PureWindowsPath(r"\\nas\fire hall\copy #1.db")
    assert sqlite_uri(share) == "file:////nas/fire%20hall/copy%20%231.db"
    assert sqlite_uri(PureWindowsPath(r"D:\copy.db")) == "file:///D:/copy.db"
    make(path, 1)
    as_share = PureWindowsPath(f"/{path}")  # POSIX reads //tmp/... as /tmp/...
    with pytest.raises(sqlite3.OperationalError, match="authority"):
        sqlite3.connect(as_share.as_uri(), uri=True)
    connection = sqlite3.connect(f"{sqlite_uri(as_share)}?mode=rw", uri=True)
    assert connection.execute("SELECT count(*) FROM entries").fetchone() == (1,)
    connection.close()


def test_a_first_format_backup_is_restored_and_left_as_it_is(opened, target, copy):
    copy.parent.mkdir()
    shutil.copy(Path(__file__).with_name("formats") / "v1-shift.db", copy)
    content = copy.read_bytes()
    restored = restore(copy, target, NOW)
    assert verify(opened(target)) == restored.head
    assert opened(target).restoration() == restored.restoration
    assert [file.read_bytes() for file in copy.parent.glob("*.db")] == [content]


@pytest.mark.skipif(os.geteuid() != 0, reason="Only root can give files away")
@pytest.mark.parametrize("owned", ["database", "folder", "backup"])
def test_a_restore_as_root_keeps_the_owner(tmp_path, copy, owned):
    make(copy, 2)
    path = tmp_path / "center" / "toneout.db"
    if owned == "database":
        make(path, 1)
        for lock in ("toneout.db.lock", "toneout.db.open"):
            path.with_name(lock).unlink()
    elif owned == "folder":
        path.parent.mkdir()
    os.chown({"database": path, "folder": path.parent, "backup": copy}[owned], 4321, 8765)
    restore(copy, path, NOW)
    files = [*path.parent.glob("toneout.db*"), *([] if owned == "database" else [path.parent])]
    assert {(file.stat().st_uid, file.stat().st_gid) for file in files} == {(4321, 8765)}
