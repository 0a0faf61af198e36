"""The store and the engine, through the real program wherever it has a way in."""

import csv
import gc
import os
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from statistics import median

from console.center import load_center
from console.desk.timed_script import VirtualClock
from storage import open_store
from tests.benchmarks import boards
from tests.benchmarks.figures import against, at_most
from tests.benchmarks.terminal import TONEOUT, five_packages_ms, start_ms
from tests.support import StaffedDesk

SEARCHES = ["main", "12 main", "patient", "patient w4711", "e50", "2020", "m", "zzz", "150000"]


def timed_ms(action, *arguments):
    began = time.perf_counter()
    action(*arguments)
    return (time.perf_counter() - began) * 1000


@contextmanager
def sender(folder):
    """Gives a function that sends one line through `toneout send -` and waits for its answer."""
    command = [TONEOUT, "send", "-", "--json", "--center", str(folder)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:

        def send_line(line):
            process.stdin.write(f"{line}\n".encode())
            process.stdin.flush()
            while b'"type": "result"' not in (answer := process.stdout.readline()):
                assert answer
            assert b'"ok": true' in answer, answer

        yield send_line


def lines(first_incident):
    """200 whole calls, on the units that the full board leaves free."""
    for n in range(200):
        unit, number = f"W{n % 100}", first_incident + n
        yield from (f"new ALARM {n} Bench Rd box={n % 100}", f"disp #{number} {unit}")
        yield from (f"resp {unit}", f"onscene {unit}", f"note #{number} nothing", f"avail {unit}")


def send(folder):
    first = boards.full_board(folder).state.last_incident + 1
    ours, raw = [], []
    with closing(sqlite3.connect(folder / "raw.db", isolation_level=None)) as floor:
        floor.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE t(x)")
        with sender(folder) as send_line:
            for line in lines(first):
                ours.append(timed_ms(send_line, line))
                raw.append(timed_ms(floor.execute, "INSERT INTO t VALUES (?)", (line,)))
    yield against(
        "A command through `send -`, p50, against a raw commit", *map(median, (ours, raw)), 3
    )


def history(folder):
    old, new = boards.copy_of_history(folder), folder / "new"
    stored = f"{boards.HISTORY_INCIDENTS:,} incidents"
    desks = [boards.full_board(old), boards.full_board(new)]
    starts = zip(*[(start_ms(old), start_ms(new)) for _ in range(8)][1:], strict=True)
    yield against(f"Start with {stored}, against none", *map(median, starts), 1.25)
    with sender(old) as send_old, sender(new) as send_new:
        scripts = (lines(desk.state.last_incident + 1) for desk in desks)
        pairs = [
            (timed_ms(send_old, a), timed_ms(send_new, b)) for a, b in zip(*scripts, strict=True)
        ]
    medians = map(median, zip(*pairs, strict=True))
    yield against(f"A command with {stored}, p50, against none", *medians, 1.25)
    desks[0].tick()
    found = (
        median(timed_ms(boards.do, desks[0], f"find {text}") for _ in range(5)) for text in SEARCHES
    )
    yield at_most(f"`find` in {stored}, slowest of {len(SEARCHES)} searches", max(found), 100)


def week(folder):
    """The engine's own memory at the end of day 2 and of day 7, at 55 calls a day."""
    center, draw, blocks = load_center(boards.write_center(folder)), Random(1), []
    with open_store(folder / "week.db", purpose="exercise") as store:
        desk = StaffedDesk(center, store, VirtualClock(time.time()))
        for _ in range(7):
            boards.work_calls(desk, 55, draw)
            gc.collect()
            blocks.append(sys.getallocatedblocks())
    growth = (blocks[-1] / blocks[1] - 1) * 100
    yield at_most("Growth of the engine's memory blocks, day 2 to day 7", growth, 1, "%")


def _tenfold(export, path):
    """The same week ten times over, one after another."""
    with export.open(newline="", encoding="utf-8-sig") as file:
        heading, *rows = csv.reader(file)
    numbered = [n for n, name in enumerate(heading) if name in ("Incident Number", "Call Number")]
    with path.open("w", newline="") as file:
        out = csv.writer(file)
        out.writerow(heading)
        for lap in range(10):
            for row in rows:
                out.writerow(
                    f"{lap + 1}{cell}" if n in numbered else _later(cell, lap * 8)
                    for n, cell in enumerate(row)
                )
    return path


def _later(cell, days):
    for form in ("%Y-%m-%d", "%m/%d/%Y") if cell[2:3] == "/" or cell[4:5] == "-" else ():
        try:
            day = datetime.strptime(f"{cell[:10]}Z", f"{form}%z")
        except ValueError:
            continue
        return f"{day + timedelta(days):{form}}{cell[10:]}"
    return cell


def replay(folder):
    export = Path(os.environ.get("TONEOUT_BENCH_EXPORT") or folder / "week.csv")
    if not export.exists():
        boards.write_export(export)

    def seconds(path):
        command = [TONEOUT, "replay", str(path), "--profile", "lancaster", "--timezone", "UTC"]
        return timed_ms(lambda: subprocess.run(command, check=True, capture_output=True)) / 1000

    ours, floor = [], []
    for _ in range(5):
        ours.append(seconds(export))
        floor.append(five_packages_ms() / 1000)
    once = median(ours)
    what = f"Replay of a week ({export.name}), against importing the five packages"
    yield against(what, once, median(floor), 4, "s")
    yield against(
        "Replay of ten times as much", seconds(_tenfold(export, folder / "ten.csv")), once, 12, "s"
    )
