"""Kill writers in mid-write, then check that nothing acknowledged was lost or doubled.

python -m tests.storage.kills store 1000 [DATABASE]   two writers at a time, on the store
python -m tests.storage.kills send 1000 [DATABASE]    through the real `toneout send -`
"""

import os
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from itertools import count
from pathlib import Path

from console.log import Snapshot
from storage import open_store
from storage.verify import checked_pages, verify
from tests.storage.entries import entry


def write_for_ever(target, name, acknowledge):
    store = open_store(target)
    for n in count():
        with store.writing():
            first = store.head().seq + 1
            rows = [entry(first + i, batch=first, token="", words=name) for i in range(3)]
            store.append([rows[0]._replace(command=f"{name}-{n}"), *rows[1:]])
            if n % 7 == 0:
                store.save_snapshot(Snapshot(first + 2, name * 2000))
        os.write(acknowledge, f"{name}-{n}\n".encode())


def start_writer(target, name):
    heard, acknowledge = os.pipe()
    if (pid := os.fork()) == 0:
        try:
            write_for_ever(target, name, acknowledge)
        finally:
            os._exit(1)
    os.close(acknowledge)
    return pid, os.fdopen(heard)


def kill_writers(target, round_number, draw):
    """The commands that two competing writers acknowledged before they were killed."""
    writers = [start_writer(target, f"r{round_number}w{n}") for n in range(2)]
    acknowledged = [heard.readline().strip() for _, heard in writers]
    for pid, heard in writers:
        time.sleep(draw.random() * 0.01)  # moves the kill about within the write
        os.kill(pid, signal.SIGKILL)
        assert os.waitpid(pid, 0)[1] == signal.SIGKILL, "a writer failed by itself"
        with heard:
            acknowledged += heard.read().split()
    return acknowledged


def check(target, acknowledged):
    with open_store(target) as store:
        verify(store)
        rows = [row for page in checked_pages(store) for row in page]
    stored = Counter(row.command for row in rows if row.command)
    assert acknowledged
    assert not [command for command in acknowledged if command not in stored], "lost"
    assert max(stored.values()) == 1, "doubled"
    return rows, len(stored) - len(acknowledged)


def through_the_store(target, kills):
    draw = random.Random(9)
    acknowledged = [c for n in range(kills // 2) for c in kill_writers(target, n, draw)]
    rows, unacknowledged = check(target, acknowledged)
    assert set(Counter(row.batch for row in rows).values()) == {3}, "half a command"
    return len(acknowledged), unacknowledged


if __name__ == "__main__":
    way, kills, *given = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        run = {"store": through_the_store}[way]
        safe, extra = run(given[0] if given else Path(folder) / "toneout.db", int(kills))
    print(f"{kills} kills: {safe} commands acknowledged, none lost or doubled.")
    print(f"{extra} more were stored whole, but killed before their acknowledgement.")
