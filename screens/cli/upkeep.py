"""Looking after the log: backing up, restoring, verifying and moving it."""

import re
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from console.text import clean
from screens.cli.wiring import CenterOption, DbOption, database_of


def backup(
    file: Annotated[Path, typer.Argument(help="The new file to write.")],
    center: CenterOption = None,
    db: DbOption = None,
) -> None:
    """Copy the log to one file, safely, while consoles are in use."""
    from storage.backup import backup

    head = backup(database_of(center, db), file)
    _say(f"Backed up to {file}, as far as entry {head.seq}.", f"Head: {head}")


def restore(
    file: Annotated[Path, typer.Argument(help="The backup to bring back.")],
    center: CenterOption = None,
    db: DbOption = None,
    unverified: Annotated[
        bool, typer.Option("--unverified", help="Take a backup that fails `verify` (SQLite only).")
    ] = False,
) -> None:
    """Bring back a backup. The database that it replaces is kept beside it."""
    from storage.backup import restore

    now = datetime.now().astimezone()
    done = restore(file, database_of(center, db), now, check_chain=not unverified)
    _say(f"Restored {done.name} from {file}, as far as entry {done.head.seq}.")
    if done.kept:
        _say(f"The database that was there is kept as {done.kept}.")


def verify(
    center: CenterOption = None,
    db: DbOption = None,
    head: Annotated[
        str | None,
        typer.Option(metavar="ENTRY:HASH", help="A head noted earlier, which the log must hold."),
    ] = None,
) -> None:
    """Check that no entry of the log has been altered, removed or reordered."""
    from storage import open_store
    from storage.chain import Link
    from storage.verify import verify

    noted = None
    if head is not None:
        parts = re.fullmatch(r"([0-9]{1,18}):([0-9a-fA-F]{64})", head.strip())
        if parts is None:
            raise typer.BadParameter("Copy it whole from a `Head:` line.", param_hint="--head")
        noted = Link(int(parts[1]), bytes.fromhex(parts[2]))
    with open_store(database_of(center, db), purpose=None, create=False) as store:
        found = verify(store, noted)
    _say(f"{store.name} is sound, as far as its last entry, {found.seq}.", f"Head: {found}")


def move_db(
    to: Annotated[str, typer.Argument(help="An empty database: a postgresql:// URL, or a file.")],
    center: CenterOption = None,
    db: DbOption = None,
) -> None:
    """Move the history from the SQLite file to PostgreSQL. Close every console first."""
    from rich.console import Console

    from storage.backup import move_log

    with Console(stderr=True).status("Copying") as status:
        done = move_log(database_of(center, db), to, lambda n: status.update(f"Copied {n:,}"))
    _say(
        f"Moved the log to {done.name}, as far as entry {done.head.seq}. Give that as --db now.",
        f"{done.kept} is kept for reading, and takes no new calls.",
        f"Head: {done.head}",
    )


def _say(*lines: str) -> None:
    for line in lines:
        typer.echo(clean(line))


COMMANDS = {"backup": backup, "restore": restore, "verify": verify, "move-db": move_db}
