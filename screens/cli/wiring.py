"""Where the engine, the database and the screens meet."""

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

if TYPE_CHECKING:
    from console.center import Center
    from console.desk.desk import Desk
    from console.service.background import Service

CenterOption = Annotated[
    Path | None,
    typer.Option("--center", metavar="DIR", help="The center's folder. Default: your own."),
]
DbOption = Annotated[
    str | None,
    typer.Option(
        "--db",
        envvar="TONEOUT_DB",
        help="A SQLite file or a postgresql:// URL. Default: toneout.db in the center's folder.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON Lines.")]
OperatorOption = Annotated[str, typer.Option("--operator", metavar="AB", help="Your initials.")]


def center_folder(folder: Path | None) -> Path:
    """Return the folder given, or else the one in TONEOUT_CENTER, or else the user's own."""
    from platformdirs import user_data_path

    return folder or Path(os.environ.get("TONEOUT_CENTER") or user_data_path("toneout") / "center")


def database_of(folder: Path | None, db: str | None) -> str:
    """Return the database given, or else the one in the center's folder."""
    return db or str(center_folder(folder) / "toneout.db")


def open_center(folder: Path | None) -> "Center":
    """Read and check the center's files."""
    from console.center import load_center

    return load_center(center_folder(folder))


def open_desk(
    folder: Path | None,
    db: str | None,
    *,
    read_only: bool = False,
    purpose: Literal["live", "exercise"] | None = "live",
    clock: Callable[[], float] = time.time,
) -> "Desk":
    """Open the desk on the real clock. Close `desk.store` when done."""
    from console.desk.desk import Desk
    from storage import open_store

    center = open_center(folder)
    store = open_store(database_of(folder, db), purpose=purpose)
    return Desk(center, store, clock, read_only=read_only)


def live_services(desk: "Desk", database: str, position: str) -> "list[Service]":
    """Return the daily backup, and whichever outside links the center has set up."""
    from console.service.backups import BackupSettings, DailyBackups
    from console.service.links import services_for

    settings = desk.center.section("backup", BackupSettings)
    folder = center_folder(desk.center.folder) / Path(settings.folder).expanduser()

    def make_todays() -> None:
        from storage.daily import daily_backup

        daily_backup(database, folder, desk.board.local(time.time()), settings.keep)

    if desk.read_only:
        return []
    backups = [DailyBackups(make_todays)] if settings.keep else []
    return [*backups, *services_for(desk, position)]
