"""Where the engine, the database and the screens meet."""

import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from console.errors import StoreError
from console.model.actor import THE_DESK, Actor
from console.text import clean
from screens.cli.daily_backups import backup_service
from screens.cli.record_services import upkeep_service
from screens.cli.script_accounts import accounts_in, proven_actor

if TYPE_CHECKING:
    from console.center import Center
    from console.center.versions.choosing import FolderReading
    from console.desk.center_clock import CenterClock
    from console.desk.desk import Desk
    from console.desk.log_writer import LogWriter
    from console.log.access import TokenStore
    from console.log.store import Store
    from console.service.background import BackgroundService, ServicePlan
    from storage import SqlStore

DEFAULT_DATABASE = "toneout.db"  # in the center's folder

CenterOption = Annotated[
    Path | None,
    typer.Option("--center", metavar="DIR", help="The center's folder. Default: your own."),
]
DbOption = Annotated[
    str | None,
    typer.Option(
        "--db",
        envvar="TONEOUT_DB",
        help="A SQLite file or a postgresql:// URL. Default: `database` in center.toml, "
        "or else toneout.db in the center's folder.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON Lines.")]
OperatorOption = Annotated[str, typer.Option("--operator", metavar="AB", help="Your initials.")]


def center_folder(folder: Path | None) -> Path:
    """Return the folder given, or else the one in TONEOUT_CENTER, or else the user's own."""
    from platformdirs import user_data_path

    return folder or Path(os.environ.get("TONEOUT_CENTER") or user_data_path("toneout") / "center")


def is_server(database: str) -> bool:
    """Return whether a database is named by a server's address, and not by a file's path."""
    return "://" in database or "password=" in database


def database_of(folder: Path | None, db: str | None) -> str:
    """Return the database given, or else the one that center.toml names, or else the folder's."""
    if db:
        return db
    from console.center.versions.database_setting import database_setting

    folder = center_folder(folder)
    named = database_setting(folder) or DEFAULT_DATABASE
    return named if is_server(named) else str(folder / Path(named).expanduser())


def check_sections(center: "Center") -> None:
    """Raise `FileProblems` if no console could run with a center, which is then never stored."""
    from screens.session import settings

    settings.check_sections(center)


def open_center(folder: Path | None, db: str | None = None) -> "Center":
    """Return the center to look something up in, and write nothing.

    That is the folder's, edited or not. With a database given, or with no files, it is the
    version in force, unless the files were edited from that.
    """
    from console.center.versions.choosing import FolderReading
    from console.center.versions.packing import settings_file_in

    reading = FolderReading.of(center_folder(folder))
    if not db and settings_file_in(reading.folder):
        return reading.require_center()
    from storage.database import DatabaseAbsent
    from storage.opening import open_existing

    try:
        with open_existing(database_of(folder, db)) as store:
            return center_beside(store, reading)
    except DatabaseAbsent:
        return reading.require_center()
    except StoreError as error:
        if reading.center is None:
            raise
        tell(f"{error} The files in {reading.folder} are used as they are.")
        return reading.center


def center_beside(store: "Store", reading: "FolderReading") -> "Center":
    """Return the center that a desk would open with on this store, and write nothing."""
    from console.center.versions.choosing import choose_center

    choice = choose_center(store, reading, check_sections)
    tell(choice.notice)
    return choice.center


def open_live_store(
    reading: "FolderReading", db: str | None, *, read_only: bool = False
) -> "SqlStore":
    """Open the live log. A new one is made only for a center that can have no other."""
    from storage import open_store
    from storage.database import DatabaseAbsent

    database = database_of(reading.folder, db)
    may_create = reading.center is not None and not _has_a_log_elsewhere(reading, db)
    try:
        return open_store(database, create=may_create, may_upgrade=not read_only)
    except DatabaseAbsent as error:
        reading.require_center()
        cure = "center.toml names it as this center's. To begin a new log there, give it as --db."
        raise StoreError(f"{error} {cure}") from None


def open_desk(
    folder: Path | None,
    db: str | None,
    *,
    actor: Actor = THE_DESK,
    read_only: bool = False,
    clock: Callable[[], float] | None = None,
    make_writer: "Callable[..., LogWriter] | None" = None,
) -> "Desk":
    """Open the live desk on the center's clock. Close `desk.store` when done.

    Files that were edited from the version in force are put in force, in the actor's name.
    If the files are passed over, `desk.keeper.notice` says why.
    """
    from console.center.versions.choosing import FolderReading

    reading = FolderReading.of(center_folder(folder))
    store = open_live_store(reading, db, read_only=read_only)
    return _desk_on(store, reading, actor, clock, read_only=read_only, make_writer=make_writer)


def open_desk_as(
    folder: Path | None, db: str | None, claimed: Actor, password: str | None = None
) -> "tuple[Desk, Actor]":
    """Open the live desk for a script, and return it with the actor that the script may be."""
    from console.center.versions.choosing import FolderReading

    reading = FolderReading.of(center_folder(folder))
    with ExitStack() as on_failure:
        store = on_failure.enter_context(open_live_store(reading, db))
        actor = proven_actor(store, claimed, password)
        on_failure.pop_all()
    return _desk_on(store, reading, actor, None, read_only=False), actor


def open_board(folder: Path | None, db: str | None) -> "Desk":
    """Open a live log or an exercise only to look at it. Close `desk.store` when done."""
    from console.center.versions.choosing import FolderReading
    from console.log.memory_store import MemoryStore
    from storage.database import DatabaseAbsent
    from storage.opening import open_existing, refuse_if_moved

    reading = FolderReading.of(center_folder(folder))
    try:
        store = open_existing(database_of(folder, db))
    except DatabaseAbsent:
        if _has_a_log_elsewhere(reading, db):
            raise
        return _desk_on(MemoryStore(), reading, THE_DESK, None, read_only=True)
    with ExitStack() as on_failure:
        on_failure.enter_context(store)
        refuse_if_moved(store.database, store.database.metadata())
        on_failure.pop_all()
    return _desk_on(store, reading, THE_DESK, None, read_only=True)


def center_clock(store: "Store") -> "CenterClock":
    """Return the center's clock: the database server's if there is one, or else this machine's."""
    from console.desk.center_clock import CenterClock, ServerTime
    from console.log.server_lead import ServerLead
    from screens.fault_log import state_folder
    from storage import SqlStore
    from storage.server_clock import server_time

    if not (isinstance(store, SqlStore) and is_server(store.name)):
        return CenterClock()
    lead = ServerLead(state_folder(), store.name)
    source = ServerTime(partial(server_time, store), last_lead_s=lead.seconds)
    source.on_answer = lead.keep
    return CenterClock(source)


def live_services(desk: "Desk", database: str, position: str) -> "list[BackgroundService]":
    """Return the backups, the records' upkeep and the outside links, which follow the center."""
    from console.service.background import ServicePlan
    from console.service.center_services import CenterServices
    from console.service.links import link_plans
    from console.service.map_watch import MapWatch

    make_backups = partial(backup_service, desk, database, center_folder(desk.center.folder))

    def plan() -> dict[str, ServicePlan]:
        center = desk.center
        backups = ServicePlan((center.settings.get("backup"), center.zone), make_backups)
        links = {} if desk.read_only else link_plans(desk, position)
        upkeep = ServicePlan(
            center.settings.get("retention"), partial(upkeep_service, desk, database)
        )
        records = {} if desk.read_only else {"records": upkeep}
        plans = {"backup": backups} | records | links | _audio_plans(desk, position)
        if center.folder and not desk.read_only:
            plans["map"] = ServicePlan(center.folder, partial(MapWatch, desk, center.folder))
        return plans

    return [CenterServices(desk, plan)]


def token_store(desk: "Desk") -> "TokenStore":
    """Return the access tokens kept beside a desk's log. A log in memory starts with none."""
    from console.service.crews.tokens import MemoryTokenStore
    from storage import SqlStore
    from storage.tokens import SqlTokenStore

    if isinstance(desk.store, SqlStore):
        return SqlTokenStore(desk.store.database)
    return MemoryTokenStore()


def _audio_plans(desk: "Desk", position: str) -> "dict[str, ServicePlan]":
    """Return the transmitter's service, if there is one. Only the live log ever reaches it."""
    is_live = getattr(desk.store, "purpose", "") == "live" and not desk.read_only
    if not (is_live and desk.center.has_transmitter):
        return {}
    from console.service.audio.service import AudioService
    from console.service.background import ServicePlan

    make = partial(AudioService, desk, position)
    return {"audio": ServicePlan(desk.center.settings["audio"], make)}


def tell(notice: str) -> None:
    """Print a notice, if there is one, apart from the output that a script may be reading."""
    if notice:
        print(clean(notice), file=sys.stderr, flush=True)


def _has_a_log_elsewhere(reading: "FolderReading", db: str | None) -> bool:
    """Return whether a center has been in use with the database that its center.toml names."""
    from console.center.versions.standing import has_been_in_force

    is_named = not db and database_of(reading.folder, db) != str(reading.folder / DEFAULT_DATABASE)
    return is_named and has_been_in_force(reading.folder)


def _desk_on(
    store: "Store",
    reading: "FolderReading",
    actor: Actor,
    clock: Callable[[], float] | None,
    *,
    read_only: bool,
    make_writer: "Callable[..., LogWriter] | None" = None,
) -> "Desk":
    from console.center.versions.choosing import choose_center
    from console.desk.desk import Desk
    from console.desk.log_writer import LogWriter

    make_writer = make_writer or LogWriter
    try:
        choice = choose_center(store, reading, check_sections, newer_files_count=not read_only)
        clock = clock or center_clock(store)
        desk = Desk(choice.center, store, clock, read_only=read_only, make_writer=make_writer)
        if actor.operator and not actor.under_accounts and accounts_in(store):
            actor = replace(actor, operator="")  # their password is yet to be given
        desk.keeper.start(choice, actor)
    except BaseException:
        store.close()
        raise
    return desk
