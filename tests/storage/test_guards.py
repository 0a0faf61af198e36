"""What both databases refuse, and how positions share them."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from console.errors import StoreError
from console.log.store import LogSnapshot
from storage import open_store
from tests.storage.entries import entry, fill, outsider, tamper, write


@pytest.mark.parametrize("sql", ["UPDATE entries SET data = ''", "DELETE FROM entries"])
def test_the_log_is_append_only(opened, target, sql):
    store = opened(target)
    rows = fill(store, 2)
    with outsider(target) as other, pytest.raises(Exception, match="append-only"):
        other.execute(sql)
    assert store.read(0) == rows


def test_an_entry_cannot_be_replaced(opened, path):
    fill(opened(path), 2)
    with outsider(path) as other, pytest.raises(Exception, match="append-only"):
        other.execute("INSERT OR REPLACE INTO entries SELECT * FROM entries")


@pytest.mark.parametrize(
    "bad",
    [
        [entry(2)],
        [entry(4)],
        [entry(3), entry(5)],
        [entry(3, data="\ud800")],
        [entry(3), entry(4, record=2**70)],
    ],
    ids=["repeat", "gap", "inner gap", "surrogate", "huge number"],
)
def test_a_bad_entry_is_refused_and_the_store_goes_on(opened, target, bad):
    store = opened(target)
    rows = fill(store, 2)
    with pytest.raises(StoreError):
        write(store, *bad)
    rows += fill(store, 1, after=2)
    assert store.read(0) == rows


def test_a_write_whose_failure_is_ignored_does_not_commit(opened, target):
    store = opened(target)
    with pytest.raises(StoreError, match="undone"), store.writing():
        store.append([entry(1)])
        with pytest.raises(StoreError):
            store.append([entry(1)])
    assert store.read(0) == []


def test_appending_needs_the_lock(opened, target):
    with pytest.raises(StoreError, match="only inside"):
        opened(target).append([entry(1)])


def test_a_position_learns_of_anothers_write(opened, target):
    writer, reader = opened(target), opened(target)
    assert reader.changed()
    assert not reader.changed()
    rows = fill(writer, 1)
    with reader.writing():  # waits until the server has finished with that write
        pass
    assert reader.changed()
    assert not reader.changed()
    assert reader.read(0) == rows


def test_positions_that_start_and_write_at_once_lose_nothing(opened, target):
    def position(name):
        with open_store(target) as store:
            seen = 0
            for _ in range(40):
                with store.writing():
                    seen += len(store.read(seen)) + 1
                    store.append([entry(seen, position=name)])

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(position, "ABCD"))
    assert sorted(row.position for row in opened(target).read(0)) == sorted("ABCD" * 40)


@pytest.mark.parametrize("change", ["data = 'other'", "seq = 1", "seq = 9"])
def test_an_unsound_snapshot_is_not_used(opened, target, change):
    store = opened(target)
    fill(store, 2)
    with store.writing():
        store.save_snapshot(LogSnapshot(2, "state"))
    tamper(target, f"UPDATE snapshot SET {change}")
    assert store.snapshot() is None


def test_a_log_with_a_hole_is_not_played(opened, target):
    store = opened(target)
    fill(store, 3)
    tamper(target, "DELETE FROM entries WHERE seq = 2")
    with pytest.raises(StoreError, match="missing"):
        store.read(0)


def test_a_log_set_back_under_a_console_is_not_continued(opened, target):
    store = opened(target)
    fill(store, 3)
    store.database.disconnect()
    tamper(target, "DELETE FROM entries WHERE seq = 3")
    write(opened(target), entry(3), entry(4))
    for _ in range(2):
        with pytest.raises(StoreError, match="restored or replaced"):
            store.read(3)
