"""`toneout trainer`: write and check scenarios, steer a run, and debrief a class."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import Refused, ToneoutError
from console.text import clean, counted
from screens.cli.training import (
    OtherCenter,
    ReportOption,
    check_report,
    find_scenario,
    open_scenario,
    print_debrief,
    runs_folder,
)
from screens.cli.wiring import (
    CenterOption,
    DbOption,
    JsonOption,
    center_folder,
    database_of,
    open_center,
)

if TYPE_CHECKING:
    from zoneinfo import ZoneInfo

    from console.exercise.link import Link
    from console.log.store import Store

REPLY_WAIT_S = 10
trainer = typer.Typer(
    help="Write and check scenarios, steer an exercise, and debrief it.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
RunOption = Annotated[
    Path | None,
    typer.Option("--run", metavar="FILE", help="As given to --save. Default: the one running."),
]


@trainer.command()
def copy(scenario: str, file: Path) -> None:
    """Copy a shipped scenario to a file of your own, to edit."""
    from console.exercise.saved import refuse_to_overwrite

    refuse_to_overwrite(file)
    file.write_bytes(find_scenario(scenario).read_bytes())
    print(clean(f"Edit {file}, then run: toneout trainer check {file}"))


@trainer.command()
def check(scenario: str, center: OtherCenter = None) -> None:
    """Check a scenario line by line, then have the model trainee play it through."""
    from console.exercise.checking import problems_in_play
    from console.exercise.director import Exercise, new_run
    from console.exercise.reading import fail
    from console.procedures.wording import minutes_and_seconds

    stage, where = open_scenario(scenario, center)
    director = Exercise(stage, new_run(stage, where))
    director.let_model_play()
    run = director.play_out()
    fail(str(find_scenario(scenario)), problems_in_play(director.sim))
    prompts = sum(mark.kind == "prompt" for mark in run.sheet.marks)
    print(
        f"{run.title}: no problems. {counted(len(stage.scenario.injects), 'inject')} and "
        f"{counted(prompts, 'prompt')} in {minutes_and_seconds(run.at - run.start)}. "
        f"The model trainee scores {run.sheet.score}, of {run.sheet.possible:g} points."
    )


def _link(run: Path | None) -> "Link":
    from console.exercise.link import Link

    paths = [run] if run else [p.with_suffix("") for p in runs_folder().glob("*.json.trainer")]
    running = [link for link in map(Link, paths) if link.running]
    if len(running) > 1:
        names = " or ".join(str(link.run) for link in running)
        raise ToneoutError(f"Several exercises are running. Name one with --run: {names}.")
    if not running:
        cure = "Start one with `toneout exercise`. If it has --save FILE, add --run FILE here."
        raise ToneoutError(f"No exercise is running{f' in {run}' if run else ''}. {cure}")
    return running[0]


@trainer.command()
def view(run: RunOption = None) -> None:
    """Follow and steer a running exercise from a second terminal."""
    link = _link(run)
    if sys.stdin.isatty() and sys.stdout.isatty():
        from screens.trainer import TrainerApp

        TrainerApp(link).run()
    elif page := link.view():
        print("\n".join(map(clean, page.as_text().splitlines())))


@trainer.command()
def send(control: list[str], run: RunOption = None) -> None:
    """Give a running exercise one control, such as `pause` or `inject button E50-1`."""
    import time

    link = _link(run)
    order, until = link.send(" ".join(control)), time.monotonic() + REPLY_WAIT_S
    while (answer := link.answer_to(order)) is None:
        if time.monotonic() > until:
            order.unlink(missing_ok=True)
            raise ToneoutError("The exercise did not answer. Look at its terminal.")
        time.sleep(0.05)
    if not answer[0]:
        raise Refused(answer[1])
    print(clean(answer[1]))


@trainer.command()
def debrief(
    run: Path,
    report: ReportOption = None,
    notes: Annotated[bool, typer.Option("--notes", help="Include your private notes.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Print a saved run's debrief."""
    from console.exercise.saved import load_run

    check_report(report)
    print_debrief(load_run(run), report, as_json, notes)


@trainer.command()
def compare(
    runs: Annotated[list[Path] | None, typer.Argument(help="Default: all that are kept.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Compare saved runs in one table."""
    from console.exercise.debrief import comparison, debrief_json
    from console.exercise.saved import load_run

    paths = runs or [runs_folder()] * runs_folder().is_dir()
    files = [
        f for path in paths for f in (sorted(path.glob("*.json")) if path.is_dir() else [path])
    ]
    if not files:
        raise ToneoutError("There are no saved runs. Name their files, or a folder of them.")
    loaded = [load_run(file) for file in files]
    lines = [json.dumps(debrief_json(run)) for run in loaded] if as_json else []
    print("\n".join(map(clean, lines or comparison(loaded).as_text().splitlines())))


def _instant(text: str, zone: "ZoneInfo") -> float:
    import time

    from console.language.times import latest

    return latest(text, time.time(), zone)


def _replayed(
    export: Path, profile: str, zone: "ZoneInfo", mapping: Path | None, until: float
) -> "Store":
    from console.replay.map_file import read_map
    from console.replay.plan import plan_replay
    from console.replay.player import Player

    player = Player(
        plan_replay(export, profile, zone, read_map(mapping) if mapping else None, True)
    )
    while player.next_at <= until:
        player.play_step()
    return player.store


@trainer.command("from-log")
def from_log(
    file: Annotated[Path, typer.Argument(help="The scenario file to write.")],
    start: Annotated[str, typer.Option(metavar="TIME", help="17:00, or '2026-06-10 17:00'.")],
    minutes: Annotated[int, typer.Option(min=1, max=720, help="How long a stretch.")] = 30,
    center: CenterOption = None,
    db: DbOption = None,
    export: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Read another system's records instead.")
    ] = None,
    profile: Annotated[
        str, typer.Option(metavar="P", help="For records that have no center of their own.")
    ] = "",
    timezone: Annotated[str, typer.Option(metavar="Z", help="Goes with --profile.")] = "",
    map_file: Annotated[Path | None, typer.Option("--map", help="As for `replay`.")] = None,
) -> None:
    """Make a scenario from a stretch of real records, with callers' details left out."""
    from contextlib import closing

    from console.center.settings import find_zone, local_zone_name
    from console.exercise import from_log as making
    from console.exercise.saved import refuse_to_overwrite
    from console.profiles import load_profile
    from storage import open_store

    if export and not profile:
        raise typer.BadParameter("--export needs --profile, and --timezone if it is not yours.")
    own = None if profile else open_center(center)
    zone = own.zone if own else find_zone(timezone or local_zone_name() or "UTC")
    profile = own.profile.name if own else load_profile(profile, origin="--profile").name
    began = _instant(start, zone)
    ended, folder = began + 60 * minutes, file.with_name(f"{file.stem}-center")
    refuse_to_overwrite(file)
    store = (
        _replayed(export, profile, zone, map_file, ended + 4 * 3600)
        if export
        else open_store(database_of(center, db), purpose=None, create=False)
    )
    with closing(store):
        calls = making.calls_between(store, began, ended)
    if not any(record.assignments for record in calls):
        raise ToneoutError(f"No call was dispatched in the {minutes} minutes from {clean(start)}.")
    fits = own is not None and making.knows(own, calls)
    if not fits:
        refuse_to_overwrite(folder)
        folder.mkdir()
        for name, text in making.center_files(calls, profile, zone.key).items():
            (folder / name).write_text(text, encoding="utf-8", newline="")
    where = str(center_folder(center).resolve()) if fits else folder.name
    file.write_text(making.scenario_text(calls, began, ended, zone, where, fits), encoding="utf-8")
    beside = "" if fits else f", and their units in {folder}"
    print(clean(f"Wrote {counted(len(calls), 'call')} in {file}{beside}. Read it through, then:"))
    print(clean(f"toneout trainer check {file}"))


COMMANDS = {"trainer": trainer}
