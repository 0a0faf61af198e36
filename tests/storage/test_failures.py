"""Each failure is told in words, and loses nothing that was acknowledged."""

import os
import signal
import subprocess
import sys

import pytest

from console.errors import StoreError
from console.log.store import Presence
from storage import open_store
from storage.verify import verify
from tests.storage.entries import ROOT, entry, fill, outsider, python, write

STOP_WHILE_WRITING = """
    with store.writing():
        store.append([entry(3, data="stalled")])
        os.kill(os.getpid(), signal.SIGSTOP)
"""


@pytest.mark.long
@pytest.mark.parametrize("way", ["store", "send"])
def test_kill_9_loses_and_doubles_nothing(target, way):
    command = [sys.executable, "-m", "tests.storage.kills", way, "8", str(target)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "none lost or doubled" in done.stdout


def test_a_full_database(opened, path):
    store = opened(path)
    rows = fill(store, 2)
    store.database.run("PRAGMA max_page_count = 1")  # SQLite's own stand-in for a full disk
    with pytest.raises(StoreError, match="is full"):
        write(store, entry(3, data="x" * 100_000))
    rows += fill(store, 1, after=2)
    assert store.read(0) == rows


def test_a_disk_that_refuses_a_commit(opened, path):
    code = """
        import resource
        from console.errors import StoreError
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, -1))
        try:
            for seq in range(1, 1000):
                write(store, entry(seq, data="x" * 5000))
        except StoreError as error:
            print(seq, error)
        resource.setrlimit(resource.RLIMIT_FSIZE, (-1, -1))
        write(store, entry(seq, data="after"))
    """
    with python(code, path) as process:
        refused, message = process.stdout.read().split(maxsplit=1)
    assert "free space" in message
    store = opened(path)
    assert verify(store).seq == int(refused) > 1
    assert store.read(0)[-1].data == "after"


def test_a_read_only_file(opened, path):
    with open_store(path) as store:
        rows = fill(store, 2)
    code = """
        from console.errors import StoreError
        store.close()
        os.chmod(sys.argv[1], 0o400)
        if os.geteuid() == 0:  # give up root's right to ignore permissions
            import ctypes
            header = (ctypes.c_uint32 * 2)(0x20080522, 0)
            assert ctypes.CDLL(None).capset(header, (ctypes.c_uint32 * 6)()) == 0
        store = open_store(sys.argv[1])
        try:
            write(store, entry(3))
        except StoreError as error:
            print(error)
        os.chmod(sys.argv[1], 0o600)
        write(store, entry(3))
    """
    with python(code, path) as process:
        assert "is read-only" in process.stdout.read()
    assert opened(path).read(0) == [*rows, entry(3)]


@pytest.mark.parametrize("damage", ["header", "middle", "cut short"])
def test_a_damaged_file(path, damage):
    with open_store(path) as store:
        fill(store, 2000)
    content = bytearray(path.read_bytes())
    start = 0 if damage == "header" else content.index(b"t1000") // 4096 * 4096
    content[start : start + 4096] = b"\xa5" * 4096
    path.write_bytes(content := content[:start] if damage == "cut short" else content)
    with pytest.raises(StoreError, match=r"damaged.*restore"), open_store(path) as store:
        store.read(0)
    assert path.read_bytes() == content


def test_a_file_moved_while_in_use(opened, path):
    store = opened(path)
    rows = fill(store, 2)
    moved = path.rename(path.with_name("elsewhere.db"))
    with pytest.raises(StoreError, match="moved or deleted"):
        write(store, entry(3))
    with pytest.raises(StoreError, match="open in another console"):
        open_store(path)
    moved.rename(path)
    rows += fill(store, 1, after=2)
    assert store.read(0) == rows


def test_a_stopped_process_that_holds_the_lock(opened, target, short_waits):
    store = opened(target)
    rows = fill(store, 2)
    with python(STOP_WHILE_WRITING, target) as stalled:
        os.waitpid(stalled.pid, os.WUNTRACED)
        with pytest.raises(StoreError, match="Another console") as refusal:
            write(store, entry(3))
        with pytest.raises(StoreError, match="Another console"):
            store.beat(Presence("Fire 1", "AB", 1.0))
        if sys.platform == "linux" and not isinstance(target, str):
            assert f"process {stalled.pid}" in str(refusal.value)
        assert opened(target).read(0) == rows
        stalled.send_signal(signal.SIGCONT)
        assert stalled.wait() == 0
    assert store.read(2) == [entry(3, data="stalled")]
    assert fill(store, 1, after=3) == store.read(3)


def test_another_program_that_holds_sqlites_own_lock(opened, path):
    store = opened(path)
    with outsider(path) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(StoreError, match="Another program has locked"):
            write(store, entry(1))
    assert fill(store, 1) == store.read(0)
