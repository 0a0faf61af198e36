"""`toneout tables` and `toneout retention`: by hand, what an open console does unasked.

The engine is imported inside each function, so that the other subcommands start quickly.
"""

import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import ToneoutError
from console.text import clean, counted
from screens.cli.record_files import open_archive
from screens.cli.record_services import retention_of, update_tables
from screens.cli.wiring import CenterOption, DbOption, center_clock, database_of

if TYPE_CHECKING:
    from storage import SqlStore

_LET_OTHERS_WRITE_S = 0.002
_COPIES_KEEP_DETAILS = (
    "Backups, exports and printed reports still hold what they held. The daily backups age out "
    "by themselves. Delete the others when you no longer need them."
)


def tables(
    *,
    rebuild: Annotated[
        bool, typer.Option("--rebuild", help="Make every row again from the log.")
    ] = False,
    center: CenterOption = None,
    db: DbOption = None,
) -> None:
    """Bring the tables for your own SQL up to date with the log. Reports never need this."""
    from storage.opening import open_store
    from storage.record_tables import SqlRecordTables

    with open_store(database_of(center, db), purpose=None, create=False) as store:
        record_tables = SqlRecordTables(store)
        if rebuild:
            store.database.allow_long_work()
            record_tables.begin_again()
            store.database.disconnect()  # the next connection has its time limits again
        update_tables(store, _no_rest)
        _say(f"The tables are up to date, as far as entry {record_tables.kept_through()}.")


def retention(
    *,
    apply: Annotated[bool, typer.Option("--apply", help="Remove them, for good.")] = False,
    compact: Annotated[
        bool,
        typer.Option("--compact", help="With --apply, rewrite the database. Close every console."),
    ] = False,
    center: CenterOption = None,
    db: DbOption = None,
) -> None:
    """Count the callers' details and comments that are past [retention], or remove them."""
    from console.model.state import STANDING
    from storage import removal

    if compact and not apply:
        raise typer.BadParameter("It goes with --apply.", param_hint="--compact")
    with open_archive(center, db, may_upgrade=apply) as records:
        store = records.store
        now = center_clock(store)()
        policy = retention_of(store, records.center, now) if records.center else None
        if policy is None:
            raise ToneoutError("Nothing is removed until center.toml has `days` under [retention].")
        steps = policy.apply(asked_for=True) if apply else policy.due()
        calls = 0
        others = 0
        for step in steps:
            calls += sum(record.is_incident for record in step.records)
            others += sum(row.record == STANDING for row in step.rows.values())
        which = f"{counted(calls, 'call')} last changed before "
        which += f"{records.archive.local(policy.cutoff):%Y-%m-%d %H:%M}"
        if others:
            which += f", and from {counted(others, 'old note')} outside any call"
        if not apply:
            _say(f"Callers' details and comments are due to be removed from {which}.")
            _say("Nothing has changed. `toneout retention --apply` removes them for good.")
            return
        _say(f"Removed callers' details and comments from {which}.")
        update_tables(store, _no_rest)
        removal.clear_traces(store, _no_rest)
        if compact:
            removal.compact(store)
        _say(_COPIES_KEEP_DETAILS)
        for copy in _copies_beside(store):
            _say(f"This earlier copy is one of them: {copy}")


def _no_rest(step_s: float) -> bool:
    """Go on at once, but for a moment in which a console that is waiting can write."""
    time.sleep(_LET_OTHERS_WRITE_S)
    return True


def _copies_beside(store: "SqlStore") -> list[Path]:
    """Return the files that upgrades and restores have left beside a database."""
    from storage.sqlite import SqliteDatabase

    if not isinstance(store.database, SqliteDatabase):
        return []
    path = store.database.path
    return [
        file
        for file in sorted(path.parent.iterdir())
        if file != path and file.suffix == path.suffix and file.name.startswith(f"{path.stem}.")
    ]


def _say(line: str) -> None:
    typer.echo(clean(line))


COMMANDS = {"tables": tables, "retention": retention}
