"""`toneout calibrate`, which fits the map's travel times to the center's own runs."""

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import Refused
from console.model.actor import Actor
from console.text import clean
from screens.cli.wiring import CenterOption, DbOption, OperatorOption, open_desk_as, tell

if TYPE_CHECKING:
    from console.center import Center
    from console.travel.history import PastRun


def calibrate(
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
    days: Annotated[int, typer.Option(min=1, max=3650, help="How much of the log to use.")] = 365,
    *,
    export: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Use another system's records, and not the log."),
    ] = None,
    map_path: Annotated[
        Path | None, typer.Option("--map", metavar="FILE", help="Settles the export's columns.")
    ] = None,
) -> None:
    """Fit the map's travel times to this center's own runs."""
    from console.desk import calibrating

    if map_path and not export:
        raise Refused("--map settles the columns of an export. Name that with --export FILE.")
    desk, actor = open_desk_as(center, db, Actor.at("calibrate", operator=operator))
    tell(desk.keeper.notice)
    with closing(desk.store):
        if export:
            runs = _exported_runs(export, desk.center, map_path)
            result = calibrating.calibrate_to(desk, actor, runs, clean(export.name))
        else:
            result = calibrating.calibrate(desk, actor, days)
    if not result.ok:
        raise Refused(result.message)
    print(result.message)


def _exported_runs(path: Path, center: "Center", map_path: Path | None) -> "list[PastRun]":
    """Return an export's runs, and say how it was read."""
    from console.replay.map_file import MapFile, read_map
    from console.replay.past_runs import read_past_runs

    runs, mapping = read_past_runs(path, center, read_map(map_path) if map_path else MapFile())
    columns = [f"{name} as {meaning}" for meaning, name in mapping.heading_by_meaning.items()]
    print(clean(f"Read {len(runs):,} runs, with {', '.join(columns)}."))
    for doubt in mapping.doubts:
        print(clean(f"In doubt, which --map settles: {doubt}"))
    print("Finding each by road ...", flush=True)
    return runs


COMMANDS = {"calibrate": calibrate}
