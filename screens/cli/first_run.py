"""What `toneout` alone does: opens the user's own desk, or else helps to make one."""

import csv
import os
import re
import shutil
import sys
from enum import StrEnum
from pathlib import Path

import typer

from console.errors import FileProblems, ToneoutError
from console.text import clean
from screens.cli import wiring
from screens.cli.live import desk
from screens.cli.setup import read_back

_CELLS_IN_A_TYPED_UNIT = 4
_EXAMPLE_UNIT = "E1, Engine 1, Engine, 1"
# An ID, a type and a station's number, as in `E1 Engine 1`. The digits tell the three apart.
_UNIT_WITH_NO_NAME = re.compile(r"([^\s,]*\d[^\s,]*)[\s,]+([^\d,]+?)[\s,]+(\d[^\s,]*)")


class WelcomeChoice(StrEnum):
    """What a new user can do. Each is chosen by its number in this order, or by its word."""

    DEMO = "demo"
    SET_UP = "set-up"
    LEAVE = "leave"


def open_default() -> None:
    """Open the desk of the user's own center. If there is none, offer the demo or a set-up."""
    folder = wiring.center_folder(None)
    if (folder / "center.toml").exists() or _database_holds_a_center():
        _open_desk()
        return
    choice = _welcome(folder)
    if choice is WelcomeChoice.DEMO:
        from screens.cli.training import demo

        demo()
    elif choice is WelcomeChoice.SET_UP:
        is_ready = _set_up(folder)
        if is_ready and typer.confirm("Open the desk?", default=True):
            _open_desk()


def _database_holds_a_center() -> bool:
    """Return whether TONEOUT_DB names a database with a center, so that no folder is needed."""
    database = os.environ.get("TONEOUT_DB")
    if not database:
        return False
    from storage.database import DatabaseAbsent
    from storage.opening import open_existing

    try:
        with open_existing(database) as store:
            return bool(store.center_versions())
    except DatabaseAbsent:
        return False


def _open_desk() -> None:
    desk(db=os.environ.get("TONEOUT_DB"))


def _welcome(folder: Path) -> WelcomeChoice:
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
    return WelcomeChoice(_choose("Type a number, then Enter", list(WelcomeChoice)))


def _choose(question: str, choices: list[str]) -> str:
    """Ask until one of the choices is typed, as its number or as its word."""
    by_number = {str(number): choice for number, choice in enumerate(choices, start=1)}
    while True:
        typed: str = typer.prompt(question, default="1").strip().casefold()
        choice = by_number.get(typed, typed)
        if choice in choices:
            return choice
        typer.echo(f"Type a number from 1 to {len(choices)}.")


def _ask_optional(question: str) -> str:
    answer: str = typer.prompt(question, default="", show_default=False)
    return answer


def _set_up(folder: Path) -> bool:
    """Ask for the settings and the units, and return whether the center is ready to open."""
    _write_settings(folder)
    units_file = _copy_unit_list(folder)
    if units_file is None:
        units_file = folder / "units.csv"
        if _type_units(units_file) == 0:
            _say(f"\nList your units in {units_file}. Then `toneout` opens your desk.")
            return False
    try:
        center = wiring.open_center(folder)
    except FileProblems as error:
        cure = f"Mend {units_file}. Then `toneout` opens your desk."
        raise FileProblems([*error.problems, clean(cure)]) from None
    read_back(center)
    for warning in center.warnings:
        if warning.startswith(units_file.name):
            _say(f"Warning: {warning}")
    _say(f"{center.name} is ready. If a unit is not as it should be, mend {units_file}.")
    _say(f"Your center's folder is {folder}")
    _say("It has center.toml, and templates for run cards, streets and contacts.")
    return True


def _write_settings(folder: Path) -> None:
    """Ask for the name, profile and time zone, and write center.toml and the templates."""
    from console.center import create_center, local_zone_name
    from console.profiles.files import read_layer, shipped_profiles

    name = typer.prompt("\nThe center's name", default="My Center")
    profiles = shipped_profiles()
    typer.echo("\nWhose procedures are nearest to yours? You can change any rule later.\n")
    for number, (profile_name, path) in enumerate(profiles.items(), start=1):
        typer.echo(f"  {number}  {profile_name:<14}{read_layer(path)['title']}")
    typer.echo()
    profile = _choose("Type a number", list(profiles))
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
    """Ask for a file of units and return its copy in the folder, or None if none is given."""
    question = "\nThe file of your unit list, CSV or xlsx (or just Enter, to type the units)"
    while typed := _ask_optional(question).strip(" '\""):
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

    template = TEMPLATES / "units.csv"
    return path.read_bytes().splitlines() == template.read_bytes().splitlines()


def _type_units(units_file: Path) -> int:
    """Ask for units one at a time, save each at once, and return how many were typed."""
    typer.echo("\nOne unit a line: its ID, spoken name, type and station. An empty line ends.")
    typer.echo(f"For example: {_EXAMPLE_UNIT}")
    count = 0
    while True:
        line = clean(_ask_optional(f"Unit {count + 1}")).strip()
        if not line:
            return count
        cells = unit_cells(line)
        if not cells:
            typer.echo(f"That needs four parts, with commas between: {_EXAMPLE_UNIT}")
            continue
        unit, _, unit_type, station = cells
        typer.echo(f"  {unit} has the type {unit_type}, and is at station {station}.")
        with units_file.open("a", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerow(cells)
        count += 1


def unit_cells(line: str) -> list[str]:
    """Return a typed unit's ID, spoken name, type and station, or nothing if they are unclear."""
    cells = [cell.strip() for cell in line.split(",")]
    if len(cells) == _CELLS_IN_A_TYPED_UNIT:
        return cells if all(cells) else []
    found = _UNIT_WITH_NO_NAME.fullmatch(line)
    if found is None or "station" in line.casefold():
        return []
    unit, unit_type, station = found.groups()
    return [unit, unit, unit_type, station]


def _say(text: str) -> None:
    for line in text.split("\n"):
        typer.echo(clean(line))
