"""Looking after the log: backing up, restoring, verifying and moving it.

Each command imports `storage` for itself, so that the others start without loading it.
"""

import re
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import StoreError
from console.text import clean
from screens.cli.center_versions import name_database, write_out
from screens.cli.wiring import CenterOption, DbOption, center_folder, database_of

if TYPE_CHECKING:
    from console.log.upkeep import Restoration
    from storage import SqlStore
    from storage.chain import ChainHead

_MOST_CALLS_SINCE = 10_000_000
_HEAD = re.compile(r"(?P<seq>[0-9]{1,18}):(?P<hash>[0-9a-fA-F]{64})")


def backup(
    file: Annotated[Path, typer.Argument(help="The new file to write.")],
    center: CenterOption = None,
    db: DbOption = None,
) -> None:
    """Copy the log and the center to one file, safely, while consoles are in use."""
    from storage.backup import backup as back_up_log

    head = back_up_log(database_of(center, db), file)
    _say(f"Backed up to {file}, as far as entry {head.seq}.")
    _say(f"Head: {head}")


def restore(
    file: Annotated[Path, typer.Argument(help="The backup to bring back.")],
    center: CenterOption = None,
    db: DbOption = None,
    *,
    unverified: Annotated[
        bool, typer.Option("--unverified", help="Take a backup that fails `verify` (SQLite only).")
    ] = False,
    calls_since: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=0,
            max=_MOST_CALLS_SINCE,
            help="At most this many calls followed the backup, so skip only so many numbers.",
        ),
    ] = None,
) -> None:
    """Bring back a backup, with the center's files. The database that it replaces is kept."""
    from storage.backup import restore as restore_log

    now = datetime.now().astimezone()
    database = database_of(center, db)
    restored = restore_log(file, database, now, check_chain=not unverified, calls_since=calls_since)
    _say(f"Restored {restored.name} from {file}, as far as entry {restored.head.seq}.")
    if restored.kept:
        _say(f"The database that was there is kept as {restored.kept}.")
    if restored.restoration:
        _say_next_numbers(restored.restoration, now)
        if center or not db:
            _restore_files(center_folder(center), database, db)


def _say_next_numbers(restoration: "Restoration", now: datetime) -> None:
    count = restoration.next_by_year[str(now.year)]
    _say(
        f"The next incident is #{restoration.next_incident}, numbered {now.year}-{count:06}. "
        "Lower numbers may have been given since the backup, and are not given again."
    )
    _say(f"The IDs of pages now end in -R{restoration.mark}.")


def _restore_files(folder: Path, database: str, db: str | None) -> None:
    """Give a folder with no center the backup's files. One that has a center keeps its own."""
    from console.center.versions.packing import settings_file_in
    from storage.opening import open_existing

    has_files = settings_file_in(folder) is not None
    with open_existing(database) as store:
        versions = store.center_versions()
        if versions and has_files:
            _say(f"The files in {folder} are untouched. `toneout center write` gives the backup's.")
        elif versions:
            write_out(store, versions[-1], folder, db)
        elif not has_files:
            _say(f"This backup holds only the log. Put the center's files in {folder}.")


def verify(
    center: CenterOption = None,
    db: DbOption = None,
    head: Annotated[
        str | None,
        typer.Option(metavar="ENTRY:HASH", help="A head noted earlier, which the log must hold."),
    ] = None,
) -> None:
    """Check that no entry of the log has been altered, removed or reordered."""
    from storage.opening import open_existing

    noted = None if head is None else _read_head(head)
    with open_existing(database_of(center, db)) as store:
        for line in verify_whole(store, noted):
            _say(line)


def verify_whole(store: "SqlStore", noted: "ChainHead | None" = None) -> list[str]:
    """Check the log, and the tables against it. Return the finding, or raise `StoreError`."""
    from console.reports.table_keeping import first_wrong_incident
    from storage.record_tables import SqlRecordTables
    from storage.removal_seals import removals_after
    from storage.verify import verify as verify_log

    found = verify_log(store, noted)
    wrong = first_wrong_incident(store, SqlRecordTables(store))
    if wrong is not None:
        raise StoreError(
            f"The log of {store.name} is sound, but its tables differ from it at incident "
            f"{wrong}, so reports may be wrong. Run `toneout tables --rebuild`."
        )
    lines = [f"{store.name} is sound, as far as its last entry, {found.seq}."]
    since = noted.seq if noted else 0
    if removed := sum(len(removal.seals) for _, removal in removals_after(store, since)):
        finding = f"Entries that had details removed by retention: {removed:,}."
        if noted:
            finding += " That was since the head that you noted, which no longer vouches for them."
        lines.append(finding)
    return [*lines, f"Head: {found}"]


def _read_head(text: str) -> "ChainHead":
    from storage.chain import ChainHead

    parts = _HEAD.fullmatch(text.strip())
    if parts is None:
        raise typer.BadParameter("Copy it whole from a `Head:` line.", param_hint="--head")
    return ChainHead(int(parts["seq"]), bytes.fromhex(parts["hash"]))


def move_db(
    to: Annotated[str, typer.Argument(help="An empty database: a postgresql:// URL, or a file.")],
    center: CenterOption = None,
    db: DbOption = None,
) -> None:
    """Move the history from the SQLite file to PostgreSQL. Close every console first."""
    from rich.console import Console

    from storage.backup import move_log

    is_the_folders_own = center is not None or not db
    with Console(stderr=True).status("Copying") as status:
        moved = move_log(
            database_of(center, db),
            to,
            progress=lambda copied: status.update(f"Copied {copied:,}"),
        )
    _say(f"Moved the log to {moved.name}, as far as entry {moved.head.seq}.")
    if is_the_folders_own and name_database(center_folder(center), to):
        _say("center.toml now names it. Other workstations need that line too, or --db.")
    else:
        _say("Give that as --db now, or as `database` in center.toml.")
    _say(f"{moved.kept} is kept for reading, and takes no new calls.")
    _say(f"Head: {moved.head}")


def _say(line: str) -> None:
    typer.echo(clean(line))


COMMANDS = {"backup": backup, "restore": restore, "verify": verify, "move-db": move_db}
