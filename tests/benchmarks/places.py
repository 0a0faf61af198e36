"""Finding places: how well on a real city's week, and at what cost with a large map.

TONEOUT_BENCH_STREETS names San Francisco's centerlines, and TONEOUT_BENCH_EXPORT its week of calls.
"""

import csv
import json
import os
import subprocess
import time
from itertools import product
from pathlib import Path
from random import Random
from statistics import median

from console.center.map_changes import save_map
from console.geo.features import AddressPoint, BoxShape, MapContents, Marker, Segment, Side
from console.geo.points import Point, meters_between
from tests.benchmarks.boards import write_center
from tests.benchmarks.figures import against, at_most, percentile
from tests.benchmarks.terminal import TONEOUT, console_on, start_ms

SYLLABLES = "al ber cor dan el fair glen har iv jun kel lan mor nor oak pem quin ros sta tor ul ver"
SIDE = 317  # junctions along each edge of the grid, which makes 200,344 segments
BLOCKS_IN_A_STREET = 20


def locations(folder):
    """Each call of the week through `toneout locate`, against the export's own coordinates."""
    streets, week = (os.environ.get(f"TONEOUT_BENCH_{name}") for name in ("STREETS", "EXPORT"))
    if not (streets and week):
        yield "| Locations: set TONEOUT_BENCH_STREETS and TONEOUT_BENCH_EXPORT | | | | not run |"
        return
    center = ["--center", write_center(folder)]
    subprocess.run([TONEOUT, "map", "import", streets, *center], check=True, capture_output=True)
    with Path(week).open(encoding="utf-8") as file:
        calls = list({row["Call Number"]: row for row in csv.DictReader(file)}.values())
    lines = "\n".join(call["Address"] for call in calls)
    command = [TONEOUT, "locate", "-", "--json", *center]
    printed = subprocess.run(command, input=lines, check=True, capture_output=True, text=True)
    errors = []
    for call, found in zip(calls, map(json.loads, printed.stdout.splitlines()), strict=True):
        if found["lat"] is not None:
            true = Point(*map(float, call["Location"].strip("()").split(",")))
            errors.append(meters_between(true, Point(found["lat"], found["lon"])))
    missed = 100 - len(errors) / len(calls) * 100
    yield at_most(f"Locations not found, of {len(calls):,} calls", missed, 3, "%")
    yield at_most("Their median error", median(errors), 25, "m")
    far_off = sum(error > 500 for error in errors) / len(errors) * 100
    yield at_most("Those that are off by over 500 m", far_off, 0.2, "%")


def street_names():
    parts = product(SYLLABLES.split(), repeat=3)
    types = ("St", "Ave", "Rd")
    return [f"{''.join(one).title()} {types[number % 3]}" for number, one in enumerate(parts)]


def large_map():
    """An invented county on a grid, with 10,144 streets, 100,000 points and 100 boxes."""

    def at(row, column):
        return Point(40 + row * 0.001, -76.5 + column * 0.0013)

    names = iter(street_names())
    segments, points = [], []
    for is_across, line, step in product((True, False), range(SIDE), range(SIDE - 1)):
        block = step % BLOCKS_IN_A_STREET
        name = segments[-1].name if block else next(names)
        steps = [step, step + 0.5, step + 1]
        shape = tuple(at(line, one) if is_across else at(one, line) for one in steps)
        low = 100 * (block + 1)
        segments.append(Segment(name, shape, Side(low + 1, low + 99), Side(low, low + 98)))
        if len(points) < 100_000:
            points.append(AddressPoint(name, low + 50, shape[1]._replace(lat=shape[1].lat - 1e-4)))
    boxes = []
    for row, column in product(range(10), repeat=2):
        corners = [(0, 0), (0, 1), (1, 1), (1, 0), (0, 0)]
        ring = tuple(at((row + up) * 32 - 0.5, (column + over) * 32 - 0.5) for up, over in corners)
        boxes.append(BoxShape(str(row * 10 + column), (ring,)))
    hydrants = [Marker(f"H{n}", one.shape[0]) for n, one in enumerate(segments[::10])]
    return MapContents(segments, points, boxes, (), hydrants)


def map_cost(folder):
    """The same center with and without the large map, in turn."""
    mapped, plain = write_center(folder / "mapped"), write_center(folder / "plain")
    save_map(mapped, large_map(), {"streets": ["invented"]})
    yield from _compared(mapped, plain, "with 200,000 segments and 100,000 points")


def table_cost(folder):
    """The same with a streets.csv of 190,000 rows, once `check` has read it."""
    listed, plain = write_center(folder / "listed"), write_center(folder / "plain")
    names = street_names()
    rows = [
        f"{name},{100 * block},{100 * block + 99},{(number + block) % 100},{names[number - block]}"
        for number, name in enumerate(names[:10_000])
        for block in range(1, BLOCKS_IN_A_STREET)
    ]
    (listed / "streets.csv").write_text("\n".join(["street,from,to,box,cross_streets", *rows]))
    subprocess.run([TONEOUT, "check", "--center", listed], check=True, capture_output=True)
    yield from _compared(listed, plain, "with 190,000 rows in streets.csv")


def _compared(ours, plain, what):
    starts = {ours: [], plain: []}
    for _, center in product(range(6), starts):
        starts[center].append(start_ms(center))
    yield against(f"Start {what}, against none", *(median(t[1:]) for t in starts.values()), 1.25)
    with console_on(ours) as terminal, console_on(plain) as floor:
        echoes = _type_addresses([terminal, floor])
        more_mb = terminal.memory_mb() - floor.memory_mb()
    yield at_most("Its added memory, after 12 addresses", more_mb, 50, "MB")
    for rank in (50, 95):
        ranked = (percentile(taken, rank) for taken in echoes)
        yield against(f"Key to echo in an address there, p{rank}, against none", *ranked, 1.1)


def _type_addresses(terminals):
    """Give each terminal's times from a key to its echo. Only the input line has the capitals."""
    draw = Random(1)
    times = {terminal: [] for terminal in terminals}
    for terminal in terminals:
        terminal.until("Benchmark")
        terminal.drain(1)
    for name in draw.sample(street_names()[:10_000], 12):
        for terminal, taken in times.items():
            terminal.type("new ems ")
            terminal.drain(0.2)
            typed = ""
            for key in f"{draw.randrange(100, 2000)} {name}".upper():
                typed += key
                began = time.perf_counter()
                terminal.type(key)
                if key != " ":
                    taken.append((terminal.until(typed[-3:]) - began) * 1000)
                terminal.drain(draw.uniform(0.03, 0.15))
            terminal.type("\x15")
            terminal.drain(0.2)
    return times.values()
