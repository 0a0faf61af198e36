"""Travel by road: how well it predicts real runs, and how quickly it ranks and draws.

The first needs a city's own files. TONEOUT_BENCH_STREETS and TONEOUT_BENCH_STATIONS name its GIS
files, and TONEOUT_BENCH_EXPORT a week of calls in San Francisco's layout, with coordinates.
"""

import csv
import gc
import os
import re
import subprocess
import sys
from dataclasses import replace
from datetime import datetime
from random import Random
from typing import NamedTuple

from console.center import load_center
from console.desk.timed_script import VirtualClock
from console.geo.drawing.picture import draw_map
from console.geo.drawing.view import MapView
from console.geo.features import Layer, MapContents, Marker, RoadClass, Segment
from console.geo.gazetteer import Gazetteer
from console.geo.points import Point, meters_between, point_along
from console.geo.routing.calibration import Trip, fit
from console.geo.routing.router import Router
from console.geo.stored.reader import StoredMap
from console.geo.stored.source import MapSource
from console.geo.stored.writer import pack_map
from console.log.unit_fix import UnitFix
from console.model.roster import Unit
from screens.cli import GC_THRESHOLDS
from storage import open_store
from tests.benchmarks.engine import timed_ms
from tests.benchmarks.figures import against, at_most, percentile
from tests.benchmarks.terminal import TONEOUT
from tests.support import StaffedDesk, center_for, write_center

CITY_FILES = ("TONEOUT_BENCH_STREETS", "TONEOUT_BENCH_STATIONS", "TONEOUT_BENCH_EXPORT")
FITTED_DAYS = 4
SIDE = 317  # junctions each way, which makes just over 200,000 segments
UNITS = 600
STATIONS = 150
STRAIGHT_METERS_A_SECOND = 10  # only a scale: the line is fitted just as the road is


class EngineRun(NamedTuple):
    day: str
    station: Point
    scene: Point
    seconds: float


def engine_runs(export, stations):
    """Every engine's run that has both times, in order. Engine E05 is taken to leave station 5."""
    with open(export, newline="", encoding="utf-8-sig") as file:  # noqa: PTH123
        for row in csv.DictReader(file):
            engine = re.fullmatch(r"E0*(\d+)", row["Unit ID"])
            stamps = [row["Response DtTm"], row["On Scene DtTm"]]
            if engine and engine[1] in stations and all(stamps) and row["Location"]:
                left, arrived = (
                    datetime.strptime(f"{stamp}Z", "%m/%d/%Y %I:%M:%S %p%z") for stamp in stamps
                )
                scene = Point(*map(float, row["Location"].strip("()").split(",")))
                seconds = (arrived - left).total_seconds()
                if seconds > 0:
                    yield EngineRun(row["Call Date"], stations[engine[1]], scene, seconds)


def errors_on_later_days(ground, export):
    """Gives the count of unfitted runs, and their mean error by road and by straight line."""
    stations = {marker.id.lstrip("0"): marker.point for marker in ground.markers(Layer.STATIONS)}
    runs = list(engine_runs(export, stations))
    router = Router(ground)
    runs.sort(key=lambda run: run.scene)
    drives = {run: router.drive(run.station, run.scene) for run in runs}
    runs = [run for run in runs if drives[run]]
    early_days = sorted({run.day for run in runs})[:FITTED_DAYS]
    early = [run for run in runs if run.day in early_days]
    late = [run for run in runs if run.day not in early_days]

    def error(mapped_s):
        fitted = fit([Trip(mapped_s(run), run.seconds) for run in early])
        return fitted.mean_error_s([Trip(mapped_s(run), run.seconds) for run in late])

    by_road = error(lambda run: drives[run].seconds)
    straight = error(lambda run: meters_between(run.station, run.scene) / STRAIGHT_METERS_A_SECOND)
    return len(late), by_road, straight


def travel_times(folder):
    streets, stations, export = map(os.environ.get, CITY_FILES)
    if not (streets and stations and export):
        print(f"Travel times need {', '.join(CITY_FILES)}.", file=sys.stderr)
        return
    write_center(folder)
    (folder / "areas.csv").unlink()
    units = "".join(f"E{number},Engine,{number}\n" for number in range(1, 60))
    (folder / "units.csv").write_text(f"unit,type,station\n{units}")
    (folder / "types.csv").write_text("code,name,response\nALARM,Alarm,1 Engine\n")
    for file, layer in ((streets, "streets"), (stations, "stations")):
        command = [TONEOUT, "map", "import", file, "--as", layer, "--center", str(folder)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    count, by_road, straight = errors_on_later_days(load_center(folder).places.map, export)
    what = f"Mean error of {count} engine runs on days not fitted, against a straight line's"
    yield against(what, round(by_road, 1), round(straight, 1), 1, "s")


def county(dice):
    """A crooked grid of blocks of about 130 m, cut by a river with a bridge every 4 km."""
    corners = {
        (row, column): Point(
            40 + (row + dice.uniform(-0.3, 0.3)) * 0.0012,
            -76 + (column + dice.uniform(-0.3, 0.3)) * 0.0015,
        )
        for row in range(SIDE + 1)
        for column in range(SIDE)
    }
    segments = []
    for (row, column), corner in corners.items():
        ways = [(f"Row {row} St", row, (row, column + 1))]
        if row != SIDE // 2 or column % 30 == 0:
            ways.append((f"Column {column} Av", column, (row + 1, column)))
        for name, line, end in ways:
            size = RoadClass.LOCAL if line % 10 else RoadClass.ARTERIAL
            if end in corners:
                segments.append(Segment(name, (corner, corners[end]), road_class=size))
    return segments


def county_map(path, dice):
    segments = county(dice)
    stations = [Marker(str(n), beside(dice.choice(segments).shape, dice)) for n in range(STATIONS)]
    path.write_bytes(pack_map(MapContents(streets=segments, stations=stations)))
    return StoredMap.open(path)


def beside(shape, dice):
    return point_along(shape, dice.random(), meters_left=10)


def ranking(folder):
    dice = Random(1)
    ground = county_map(folder / "map", dice)
    gc.collect()  # a desk never holds the segments that were packed
    gc.set_threshold(*GC_THRESHOLDS)  # as the program does

    def somewhere():
        return beside(ground.shape_of(dice.randrange(ground.count(Layer.STREETS))), dice)

    units = {f"E{n}": Unit.plain(f"E{n}", "Engine", str(n % STATIONS)) for n in range(UNITS)}
    center = replace(
        center_for(),
        roster=replace(center_for().roster, units=units),
        places=Gazetteer(map_source=MapSource("county", lambda: ground)),
    )
    size = f"{ground.count(Layer.STREETS):,} segments"
    with open_store(folder / "log.db") as store:
        clock = VirtualClock(1_781_100_000.0)
        navigator = StaffedDesk(center, store, clock).navigator
        for what, moved in (("at their stations", 0), ("all at new positions", UNITS)):
            times = []
            for _ in range(40):
                clock.now += 10
                fixes = [UnitFix(f"E{n}", *somewhere(), clock.now) for n in range(moved)]
                store.save_unit_fixes(fixes, clock.now)
                goal = somewhere()
                times.append(timed_ms(navigator.rank, goal))
                assert len(navigator.rank(goal)) == UNITS
            what = f"Ranking {UNITS} units {what} for a new call, on {size}, p90"
            yield at_most(what, percentile(times, 90), 50)
    spans = [300 * 1.6**step for step in range(11)]
    frames = [timed_ms(draw_map, ground, MapView(somewhere(), m), (), 146, 36) for m in spans]
    yield at_most(f"The slowest zoom of a full-page map, on {size}", max(frames), 100)
