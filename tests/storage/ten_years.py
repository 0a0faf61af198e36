"""Time the store on ten years of invented history, beside a raw commit and an empty log.

python -m tests.storage.ten_years FOLDER [POSTGRESQL_URL]

The history is built once in FOLDER (about 1 GB), and copied to the server if one is named.
"""

import random
import sqlite3
import sys
import tempfile
import time
from pathlib import Path

from storage import open_store
from storage.copying import copy_log
from tests.storage.entries import entry

INCIDENTS = 200_000
SEARCHES = ["s", "ma", "main", "street", "main street", "12 main", "s m", "patient street"]
SEARCHES += ["patient fell", "patient w4711", "street zzz", "s zzz", "w4711", "w4", "zzz"]
STREETS = ["Main", "Mill", "Market", "Oak", "State", "Spring", *(f"Rd{n}" for n in range(2000))]
NOTES = ["patient", "fell", "smoke", "showing", "caller", "states", "second", "floor", "door"]


def incident_rows(number, first_seq, draw):
    """Twenty entries, four of them with words."""
    street = draw.choice(STREETS[:6] if draw.random() < 0.3 else STREETS)
    place = f"{draw.randint(1, 4000)} {street} {draw.choice(['Street', 'Road'])} medical 555-0100"
    notes = [" ".join([*draw.sample(NOTES, 4), f"w{draw.randrange(50_000)}"]) for _ in range(3)]
    for n, words in enumerate([place, *notes, *[""] * 16]):
        yield entry(
            first_seq + n,
            record=number,
            type="unit-status" if n else "call-received",
            unit="" if words else f"E{draw.randrange(600)}",
            data=f'{{"status":"responding","crew":4,"text":"{words}"}}',
            words=words,
        )


def build(store):
    draw = random.Random(1)
    for start in range(store.head().seq // 20, INCIDENTS, 500):
        numbers = range(start, start + 500)
        with store.writing():
            store.append([row for n in numbers for row in incident_rows(n + 1, n * 20 + 1, draw)])


def timed_ms(action, *arguments):
    start = time.perf_counter()
    action(*arguments)
    return (time.perf_counter() - start) * 1000


def command(store, rows):
    with store.writing():
        store.read(rows[0].seq - 1)
        store.append(rows)


def commands(stores, raw):
    """In turns, so that each meets the same disk and the same load."""
    draw, times = random.Random(2), {name: [] for name in ["raw commit", *stores]}
    heads = {name: store.head().seq for name, store in stores.items()}
    for n in range(100):
        for first in range(0, 20, 2):
            times["raw commit"].append(
                timed_ms(raw.execute, "INSERT INTO t VALUES (?)", ("x" * 99,))
            )
            for name, store in stores.items():
                rows = list(incident_rows(INCIDENTS + n, heads[name] + n * 20 + 1, draw))
                times[name].append(timed_ms(command, store, rows[first : first + 2]))
    for name, taken in times.items():
        taken.sort()
        print(f"{name}: p50 {taken[500]:.3f} ms, p99 {taken[990]:.3f} ms")


def lookups(target, store):
    actions = {f"search {text!r}": (store.search, text, 50) for text in SEARCHES}
    actions["record_rows"] = (store.record_rows, 777)
    actions["unit_rows"] = (store.unit_rows, "E7", 50)
    actions["incidents_between"] = (store.incidents_between, 1.8e9, 1.8e9 + 40_000)
    actions["changed"] = (store.changed,)
    actions["open"] = (lambda: open_store(target).close(),)
    for name, action in actions.items():
        print(f"{name}: {sorted(timed_ms(*action) for _ in range(5))[2]:.3f} ms")


def main(folder, url=None):
    target = Path(folder) / "ten-years.db"
    store = open_store(target)
    build(store)
    if url:
        file, store, target = store, open_store(url), url
        if store.head().seq == 0:
            print(f"copy: {timed_ms(copy_log, file, store) / 1000:.0f} s")
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        raw = sqlite3.connect(Path(scratch) / "raw.db", isolation_level=None)
        raw.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE t (x)")
        # A WAL that is still growing commits more slowly, which would flatter the store.
        raw.executescript("INSERT INTO t VALUES (zeroblob(5000000)); DELETE FROM t")
        empty = open_store(Path(scratch) / "empty.db")
        commands({"two entries, empty file": empty, "two entries, ten years": store}, raw)
    lookups(target, store)


if __name__ == "__main__":
    main(*sys.argv[1:])
