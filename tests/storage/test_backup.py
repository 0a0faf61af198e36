import stat
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from console.errors import StoreError
from console.log.store import Snapshot
from storage import open_store
from storage.backup import backup, daily_backup, move_log, restore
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
            store.save_snapshot(Snapshot(count, "state"))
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
    assert (saved.snapshot(), saved.search("12 mill", 2)) == (Snapshot(300, "state"), [129, 128])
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
