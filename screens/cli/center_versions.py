"""`toneout center`: the versions of the center that its database keeps.

The engine is imported inside each command, so that `toneout --help` starts quickly.
"""

from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import StoreError, ToneoutError
from console.model.actor import Actor
from console.text import clean, spoken_list
from screens.cli import wiring
from screens.cli.script_accounts import proven_actor
from screens.cli.wiring import CenterOption, DbOption, OperatorOption

if TYPE_CHECKING:
    from console.center import Center
    from console.log.upkeep import CenterVersion
    from storage import SqlStore

center_app = typer.Typer(
    help="List, write out or replace the center that the database holds.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


@center_app.command("versions")
def list_versions(center: CenterOption = None, db: DbOption = None) -> None:
    """List each version that has been put in force, with when, by whom and from where."""
    from storage.opening import open_existing

    with open_existing(wiring.database_of(center, db)) as store:
        versions = _stored_versions(store)
    for version in versions:
        when = datetime.fromtimestamp(version.at).astimezone()
        who = f"{version.operator} at {version.position}" if version.operator else version.position
        _say(f"{version.number:>3}  {when:%Y-%m-%d %H:%M:%S}  {who}  {version.source}")
    _say(f"Version {versions[-1].number} is in force.")


@center_app.command("write")
def write(
    center: CenterOption = None,
    db: DbOption = None,
    number: Annotated[
        int | None, typer.Option("--version", metavar="N", help="Default: the one in force.")
    ] = None,
) -> None:
    """Write the version in force into the center's folder. Files that it replaces are kept."""
    from storage.opening import open_existing, refuse_if_moved

    with open_existing(wiring.database_of(center, db)) as store:
        refuse_if_moved(store.database, store.database.metadata())
        versions = _stored_versions(store)
        chosen = [version for version in versions if number in (None, version.number)]
        if not chosen:
            raise ToneoutError(f"There is no version {number}. The latest is {len(versions)}.")
        write_out(store, chosen[-1], wiring.center_folder(center), db)


@center_app.command("apply")
def apply(
    center: CenterOption = None,
    db: DbOption = None,
    operator: OperatorOption = "",
    *,
    anyway: Annotated[
        bool, typer.Option("--anyway", help="Even if the files are a stale copy.")
    ] = False,
) -> None:
    """Put the folder's files in force at every position, as `reload apply` does."""
    from dataclasses import replace

    from console.center.versions.choosing import FolderReading, stale_notice
    from console.center.versions.standing import FilesStanding, standing_of
    from console.desk.desk import Desk

    reading = FolderReading.of(wiring.center_folder(center))
    edited = reading.require_center()
    wiring.check_sections(edited)
    with closing(wiring.open_live_store(reading, db)) as store:
        versions = store.center_versions()
        standing = standing_of(edited, versions)
        if standing is FilesStanding.SAME and not anyway:
            _say(f"These files are in force already, as version {versions[-1].number}.")
            return
        if versions:
            _list_changes(store, versions[-1], edited)
        if standing is FilesStanding.STALE and not anyway:
            notice = stale_notice(edited.folder, versions[-1])
            raise ToneoutError(
                f"{notice} To make the changes above in spite of that, add --anyway."
            )
        in_force = versions[-1].number if versions else 0
        desk = Desk(replace(edited, version=in_force), store, wiring.center_clock(store))
        actor = proven_actor(store, Actor.at("center apply", operator=operator))
        result = desk.keeper.put_in_force(edited, actor, replacing=in_force)
    if not result.ok:
        raise ToneoutError(result.message)
    _say(result.message)


def write_out(store: "SqlStore", version: "CenterVersion", folder: Path, db: str | None) -> None:
    """Write a version into a folder, which then names its database, and say what was done."""
    from console.center.loaded_center import SETTINGS_FILE
    from console.center.versions.choosing import FolderReading
    from console.center.versions.database_setting import database_setting
    from console.center.versions.stored_maps import write_out_map
    from console.center.versions.writing_out import write_version
    from storage import owners

    owner = owners.rightful_owner(folder / SETTINGS_FILE)
    database = _setting_for(folder, db) if db else database_setting(folder)
    now = datetime.now().astimezone()
    files = store.center_files(version)
    written = write_version(folder, version, files, database=database, now=now)
    _guard_password(folder / SETTINGS_FILE, database)
    owners.hand_over(written.made, owner)
    _say(f"Wrote version {version.number} of {version.name} in {folder}.")
    try:
        owners.hand_over(write_out_map(store, files, folder), owner)
    except StoreError as error:
        _say(str(error))
    if written.kept_in:
        _say(f"The files that it replaces are kept in {written.kept_in}.")
    loaded = FolderReading.of(folder).center
    if loaded and loaded.missing_secrets:
        _say(f"Secrets are never stored. Fill in {spoken_list(loaded.missing_secrets)} again.")


def name_database(folder: Path, db: str) -> bool:
    """Set `database` in a folder's center.toml. Return False if there is no such file to set."""
    from console.center.versions.database_setting import with_database
    from console.center.versions.packing import settings_file_in
    from console.center.versions.writing_out import write_whole
    from storage import owners

    path = settings_file_in(folder)
    if path is None:
        return False
    database = _setting_for(folder, db) or wiring.DEFAULT_DATABASE
    owner = owners.rightful_owner(path)
    try:
        write_whole(path, with_database(path.read_bytes(), database))
        _guard_password(path, database)
    except (OSError, ValueError):
        return False
    owners.hand_over([path], owner)
    return True


def _setting_for(folder: Path, db: str) -> str:
    """Return how center.toml names a database, which is not at all if it is the folder's own."""
    if wiring.is_server(db):
        return db.strip()
    path = Path(db).expanduser().resolve()
    if not path.is_relative_to(folder.resolve()):
        return str(path)
    within = path.relative_to(folder.resolve()).as_posix()
    return "" if within == wiring.DEFAULT_DATABASE else within


def _guard_password(settings: Path, database: str) -> None:
    """Make center.toml as private as the log, if the database's address holds a password."""
    from storage.files import private_mode

    account, at_sign, _ = database.partition("://")[2].partition("@")
    if (at_sign and ":" in account) or "password=" in database:
        settings.chmod(private_mode(settings.parent))
        _say(f"{settings} holds the database's password, so other accounts cannot read it.")


def _stored_versions(store: "SqlStore") -> "list[CenterVersion]":
    if versions := store.center_versions():
        return versions
    raise ToneoutError(f"{store.name} holds no center yet. Open its desk once with --center DIR.")


def _list_changes(store: "SqlStore", in_force: "CenterVersion", edited: "Center") -> None:
    from console.center.versions.choosing import load_stored
    from console.service.reloading import changes_between

    with suppress(StoreError):  # these files may be the cure for a version that cannot be loaded
        stored = load_stored(store, in_force, edited.folder, secrets={})
        for change in changes_between(stored, edited):
            _say(change)


def _say(line: str) -> None:
    typer.echo(clean(line))


COMMANDS = {"center": center_app}
