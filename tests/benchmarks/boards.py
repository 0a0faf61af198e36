"""Invented centers and histories, as large as the targets ask for."""

import csv
import json
import os
import shutil
import subprocess
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random

from console.center import load_center
from console.desk.timed_script import VirtualClock
from console.log.memory_store import MemoryStore
from screens.cli.record_services import update_tables
from storage import open_store
from tests.benchmarks.terminal import TONEOUT
from tests.support import StaffedDesk

STATIONS, OPEN_INCIDENTS = 100, 200
KINDS = {"E": "Engine", "W": "Engine", "T": "Truck", "R": "Rescue", "A": "Ambulance", "M": "Medic"}
STREETS = ["Main", "Mill", "Market", "Oak", "Spring", *(f"Lane{n}" for n in range(400))]
DAY_S = 86_400
HISTORY_INCIDENTS = int(os.environ.get("TONEOUT_BENCH_INCIDENTS") or 200_000)  # ten years


def write_center(folder):
    """600 units."""
    folder.mkdir(parents=True, exist_ok=True)
    settings = 'name = "Benchmark"\nprofile = "lancaster"\ntimezone = "America/New_York"\n'
    (folder / "center.toml").write_text(settings + "[backup]\nkeep = 0\n")
    units = [
        f"{p}{s},{kind} {p}{s},{kind},{s}" for s in range(STATIONS) for p, kind in KINDS.items()
    ]
    (folder / "units.csv").write_text("\n".join(["unit,name,type,station", *units]))
    areas = [
        f"{s},Town {s},{s},{' '.join(str((s + n) % STATIONS) for n in range(12))}"
        for s in range(STATIONS)
    ]
    (folder / "areas.csv").write_text("\n".join(["box,municipality,first_due,stations", *areas]))
    return folder


def do(desk, line):
    result = desk.submit(line)
    assert result.ok, (line, result.message)
    return result


def fill_board(desk):
    """200 open incidents, each with two units on scene and a clock running."""
    for n in range(OPEN_INCIDENTS):
        station = n // 2
        kind, units = ("EMS", "A{0} M{0}") if n % 2 else ("STRUCT", "E{0} T{0}")
        number = do(desk, f"new {kind} {n} {STREETS[n]} St box={station}").incident
        do(desk, f"disp #{number} {units.format(station)}")
        do(desk, f"onscene {units.format(station)}")
        if kind == "STRUCT":
            do(desk, f"cmd E{station}")


def full_board(folder):
    """The center, with a live database that holds the full board. Gives a desk on it."""
    center = load_center(write_center(folder))
    desk = StaffedDesk(center, open_store(folder / "toneout.db"), time.time, position="set-up")
    fill_board(desk)
    return desk


def work_calls(desk, count, draw):
    """Whole calls, one after another, at 55 a day."""
    for _ in range(count):
        station, place = draw.randrange(STATIONS), f"{draw.randint(1, 4000)} {draw.choice(STREETS)}"
        number = do(desk, f"new CRASH {place} St box={station} caller=Resident").incident
        units = f"E{station} A{station}"
        for line in (
            *(f"disp #{number} {units}", f"resp {units}", f"onscene {units}"),
            *(f"note #{number} patient w{draw.randrange(50_000)}", f"allavail #{number}"),
        ):
            desk.clock.now += DAY_S / 55 / 5
            do(desk, line)


def copy_of_history(folder):
    """A center with years of history, in `folder`. It is built once for all the parts."""
    kept = Path(os.environ.get("TONEOUT_BENCH_FOLDER") or folder.parent / "kept-history")
    if not (kept / "toneout.db").exists():
        write_history(kept)
    old = shutil.copytree(kept, folder / "old")
    subprocess.run([TONEOUT, "tables", "--center", old], check=True, capture_output=True)
    os.sync()
    return old


def write_history(folder, incidents=HISTORY_INCIDENTS, sample=2000):
    """Ten years: 2,000 calls worked through the engine, and stored a hundred times renumbered."""
    center, span_s = load_center(write_center(folder)), sample / 55 * DAY_S
    began = time.time() - span_s * incidents / sample - DAY_S
    desk = StaffedDesk(center, MemoryStore(), VirtualClock(began))
    work_calls(desk, sample, Random(1))
    rows = desk.store.rows
    with open_store(folder / "toneout.db") as store:
        for lap in range(incidents // sample):
            with store.writing():
                store.append(
                    [_moved(row, lap * len(rows), lap * sample, lap * span_s) for row in rows]
                )
        # Reading it all once leaves the snapshot that a center would have had all along.
        desk = StaffedDesk(center, store, time.time)
        assert len(desk.state.records) < 10, "the copied calls must all be finished"
        do(desk, "signin AB")
        update_tables(store, lambda _: True)  # likewise


def _moved(row, seqs, incidents, by_s):
    record = row.record + incidents * (row.record > 0)
    row = row._replace(seq=row.seq + seqs, batch=row.batch + seqs, record=record)
    if row.type == "call-received":
        number = f"{datetime.fromtimestamp(row.at + by_s, UTC).year}-{record:06}"
        data = json.dumps(json.loads(row.data) | {"number": number})
        row = row._replace(data=data, words=f"{number} {row.words.partition(' ')[2]}")
    elif row.type.startswith("prompt-") and "prompt" in (fields := json.loads(row.data)):
        row = row._replace(data=json.dumps(fields | {"prompt": fields["prompt"] + seqs}))
    return row._replace(at=row.at + by_s, entered=row.entered + by_s)


def write_export(path, calls=2776):
    """An invented week of a city's dispatch records."""
    draw, start = Random(1), datetime(2020, 4, 7, tzinfo=UTC)
    times = ["Received", "Dispatched", "Responding", "On Scene", "Available"]
    with path.open("w", newline="") as file:
        out = csv.writer(file)
        out.writerow(["Incident Number", "Unit", "Call Type", "Address", *times])
        for call in range(calls):
            for unit in (f"M{call % 60}", f"E{call % 45}")[: 1 + (draw.random() < 0.9)]:
                at, stamps = start + timedelta(seconds=call * 217), []
                for most_s in (0, 120, 90, 600, 3000):
                    at += timedelta(seconds=draw.randint(0, most_s))
                    stamps.append(f"{at:%Y-%m-%d %H:%M:%S}")
                out.writerow(
                    [call + 1, unit, "Medical", f"{call} {STREETS[call % 400]} St", *stamps]
                )
