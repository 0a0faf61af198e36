"""What `toneout` alone does: opens the user's own desk, or else helps to make one."""

import csv
import os
import shutil
import sys
from pathlib import Path

import typer

from console.errors import FileProblems, ToneoutError
from console.text import clean
from screens.cli import wiring
from screens.cli.live import desk


def open_default() -> None:
    folder = wiring.center_folder(None)
    if not (folder / "center.toml").exists():
        choice = _welcome(folder)
        if choice == "demo":
            from screens.cli.training import demo

            demo()
        if choice != "set-up" or not _set_up(folder):
            return
    desk(db=os.environ.get("TONEOUT_DB"))


def _welcome(folder: Path) -> str:
    if not sys.stdin.isatty():
        raise ToneoutError(
            f"There is no center in {folder} yet. `toneout demo` shows a sample one, and "
            "`toneout init` sets up your own."
        )
    typer.secho("Toneout: a keyboard-only console for fire and EMS dispatch.", bold=True)
    typer.echo("You have no center yet.\n")
    typer.echo("  1  Try the demo: an invented center in mid-shift. Nothing is kept.")
    typer.echo("  2  Set up your own center.")
    typer.echo("  3  Leave.\n")
    return _choose("Type a number, then Enter", ["demo", "set-up", "leave"])


def _choose(question: str, choices: list[str]) -> str:
    by_number = {str(number): choice for number, choice in enumerate(choices, 1)}
    while True:
        typed = typer.prompt(question, default="1").strip().casefold()
        if by_number.get(typed, typed) in choices:
            return str(by_number.get(typed, typed))
        typer.echo(f"Type a number from 1 to {len(choices)}.")


def _set_up(folder: Path) -> bool:
    """True if the desk should open now."""
    _write_settings(folder)
    if not (listed := _copy_unit_list(folder)) and not _type_units(folder):
        _say(f"\nList your units in {folder / 'units.csv'}. Then `toneout` opens your desk.")
        return False
    try:
        center = wiring.open_center(folder)
    except FileProblems as error:
        cure = f"Mend {listed or folder / 'units.csv'}. Then `toneout` opens your desk."
        raise FileProblems([*error.problems, clean(cure)]) from None
    _say(f"\n{center.name} is ready. Its units: {', '.join(center.roster.units)}.")
    _say(f"Run cards, streets and contacts can come later. Their templates are in {folder}")
    return typer.confirm("Open the desk?", default=True)


def _write_settings(folder: Path) -> None:
    from console.center import create_center, local_zone_name
    from console.profiles import profile_names

    name, profiles = typer.prompt("\nThe center's name", default="My Center"), profile_names()
    typer.echo("\nWhose procedures are nearest to yours? You can change any rule later.\n")
    typer.echo("".join(f"  {n}  {profile}\n" for n, profile in enumerate(profiles, 1)))
    profile = _choose("Type a number", profiles)
    while True:
        zone = typer.prompt("\nTime zone", default=local_zone_name() or "America/New_York")
        try:
            create_center(folder, profile, name=name, timezone=zone)
            return
        except ToneoutError as error:
            _say(str(error))
            if not typer.confirm("Try again?", default=True):
                raise typer.Exit(1) from None


def _copy_unit_list(folder: Path) -> Path | None:
    question = "\nThe file of your unit list, CSV or xlsx (or just Enter, to type the units)"
    while typed := typer.prompt(question, default="", show_default=False).strip(" '\""):
        source = Path(os.path.expanduser(typed))  # noqa: PTH111 (pathlib's raises on ~nobody)
        copy = folder / f"units{source.suffix.lower()}"
        if copy.exists() and not _is_template(copy):
            _say(f"{copy} holds a list already, and is kept.")
            return copy
        try:
            return Path(shutil.copyfile(source, copy))
        except OSError as error:
            _say(f"Cannot read {source}: {error.strerror or error}.")
    return None


def _is_template(path: Path) -> bool:
    from fixtures import TEMPLATES

    return path.read_bytes().splitlines() == (TEMPLATES / "units.csv").read_bytes().splitlines()


def _type_units(folder: Path) -> bool:
    typer.echo("\nOne unit a line: its ID, spoken name, type and station. An empty line ends.")
    typer.echo("For example: E1, Engine 1, Engine, 1")
    count = 0
    while line := clean(typer.prompt(f"Unit {count + 1}", default="", show_default=False)).strip():
        cells = [cell.strip() for cell in line.split(",")]
        if len(cells) != 4 or not all(cells):
            typer.echo("That needs four parts, with commas between: E1, Engine 1, Engine, 1")
            continue
        with (folder / "units.csv").open("a", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerow(cells)
        count += 1
    return count > 0


def _say(line: str) -> None:
    typer.echo("\n".join(map(clean, line.split("\n"))))
