"""From a path or a URL to a store: what is refused, created or upgraded on the way."""

import re
from pathlib import Path

from console.errors import StoreError
from storage import queries
from storage.database import Database
from storage.sqlite import SqliteDatabase
from storage.store import Purpose, SqlStore

FORMAT = 1

_URL = re.compile(r"\s*([a-z][a-z0-9+.-]+):/", re.IGNORECASE)
_WRONG_PURPOSE = {
    "live": "holds live records, and an exercise must not be mixed into them",
    "exercise": "is an exercise database, and live calls must not be mixed into it",
}


def database_at(target: str | Path) -> Database:
    """The database that a path or URL names, not yet connected."""
    url = _URL.match(str(target))
    if url is None and "password=" not in str(target):
        return SqliteDatabase(Path(target))
    if url is None or url[1].lower() not in ("postgresql", "postgres"):
        raise StoreError("Name the database by a file's path, or by a postgresql:// URL.")
    try:
        from storage.postgres import PostgresDatabase
    except ImportError:
        raise StoreError(
            "PostgreSQL needs the psycopg package. Install Toneout with its postgres extra: "
            "in its folder, run `pip install '.[postgres]'`."
        ) from None
    # A Path turns `//` into `/`, and the scheme may be in capitals.
    return PostgresDatabase("postgresql://" + str(target)[url.end() :].strip().removeprefix("/"))


def open_store(
    target: str | Path, *, purpose: Purpose | None = "live", create: bool = True
) -> SqlStore:
    """Open the log at a SQLite path or a `postgresql://` URL.

    A database keeps the purpose that it was made for. `None` opens either kind.
    """
    database = database_at(target)
    try:
        new_marks = {"format": str(FORMAT), "purpose": purpose or "live"}
        database.prepare(new_marks if create else None)
        marks = dict(database.run(queries.MARKS))
        version, found = _format_and_purpose(database.name, marks)
        if purpose is not None:
            if purpose != found:
                raise StoreError(
                    f"{database.name} {_WRONG_PURPOSE[found]}. Name another with --db."
                )
            if moved := marks.get("moved"):
                raise StoreError(f"The log in {database.name} has moved to {moved}. Use --db.")
            database.go_live()
        if version < FORMAT:
            from storage.migrations import upgrade

            upgrade(SqlStore(database, found), version, FORMAT)
        return SqlStore(database, found)
    except BaseException:
        database.close()
        raise


def _format_and_purpose(name: str, marks: dict[str, str]) -> tuple[int, Purpose]:
    version, purpose = str(marks.get("format")), marks.get("purpose")
    if version.isdecimal() and int(version) > FORMAT:
        raise StoreError(
            f"{name} was written by a newer Toneout (format {version}; this one reads up to "
            f"{FORMAT}). Upgrade Toneout. The database has not been changed."
        )
    if not version.isdecimal() or int(version) < 1 or purpose not in _WRONG_PURPOSE:
        raise StoreError(f"{name} has lost its format mark. Run `toneout restore` with a backup.")
    return int(version), "live" if purpose == "live" else "exercise"
