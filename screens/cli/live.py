"""The live console, and what `toneout` alone does."""

import sys
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Annotated

import typer

from console.errors import ToneoutError
from screens.cli import wiring
from screens.cli.wiring import CenterOption, DbOption, OperatorOption


def desk(
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
    position: Annotated[
        str, typer.Option(metavar="NAME", help="Default: the first free of desk 1, desk 2...")
    ] = "",
    wall: Annotated[bool, typer.Option("--wall", help="A read-only wall display.")] = False,
) -> None:
    """Open the live console. With --operator, it opens straight on the board."""
    from console.pacemaker import SteadyClock
    from screens.app import run_console
    from screens.faults import state_folder
    from screens.seat import take_seat

    database = wiring.database_of(center, db)
    on_server = "://" in database
    opened = wiring.open_desk(center, db, position="wall", read_only=wall, clock=SteadyClock())
    with closing(opened.store), ExitStack() as stack:
        if wall:
            run_console(opened, shares_clock=False)
            return
        name = database if on_server else str(Path(database).resolve())
        seat = take_seat(opened, name, state_folder(), position)
        stack.callback(seat.leave, for_good=False)
        if operator and sys.stdin.isatty():
            result = opened.submit(f"signin {operator}")
            if not result.ok and not opened.store_fault:
                raise ToneoutError(f"--operator: {result.message}")
            opened.operator = operator.strip().upper()
        run_console(
            opened,
            services=wiring.live_services(opened, database),
            sign_in=not operator,
            drafts=seat.drafts,
            shares_clock=not on_server,
            on_beat=seat.touch,
        )
        seat.leave(for_good=True)


def open_default() -> None:
    """The desk on the user's own center. With none yet, the demo or the set-up."""
    import os

    folder = wiring.center_folder(None)
    if (folder / "center.toml").exists():
        desk(db=os.environ.get("TONEOUT_DB"))
        return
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
    choice = _choose("Type a number, then Enter", ["demo", "set-up", "leave"])
    if choice == "demo":
        from screens.cli.training import demo

        demo(profile="lancaster")
    elif choice == "set-up":
        _set_up(folder)


def _choose(question: str, choices: list[str]) -> str:
    by_number = {str(number): choice for number, choice in enumerate(choices, 1)}
    while True:
        typed = typer.prompt(question, default="1").strip().casefold()
        if by_number.get(typed, typed) in choices:
            return str(by_number.get(typed, typed))
        typer.echo(f"Type a number from 1 to {len(choices)}.")


def _set_up(folder: Path) -> None:
    from console.center import create_center, local_zone_name
    from console.profiles import profile_names
    from console.text import clean

    name, profiles = typer.prompt("\nThe center's name", default="My Center"), profile_names()
    typer.echo("\nWhose procedures are nearest to yours? You can change any rule later.\n")
    typer.echo("".join(f"  {n}  {profile}\n" for n, profile in enumerate(profiles, 1)))
    profile = _choose("Type a number", profiles)
    while True:
        zone = typer.prompt("\nTime zone", default=local_zone_name() or "America/New_York")
        try:
            create_center(folder, profile, name=name, timezone=zone)
            break
        except ToneoutError as error:
            typer.echo(clean(str(error)))
            if not typer.confirm("Try again?", default=True):
                raise typer.Exit(1) from None
    typer.echo(clean(f"\n{name} is set up in {folder}"))
    typer.echo(
        "\n  1. List your units in units.csv there, or save your own list over it.\n"
        "  2. `toneout check` finds any mistakes.\n"
        "  3. `toneout` opens your desk."
    )


COMMANDS = {"desk": desk}
