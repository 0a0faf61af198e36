"""Opens a console's desk, which works through an outage of the store, and even starts in one."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path

from console.center import Center
from console.center.versions.choosing import FolderReading
from console.center.versions.packing import load_version
from console.desk.accounts import COPY_NAME, AccountBook
from console.desk.desk import Desk
from console.desk.outage.holding_writer import HoldingWriter
from console.desk.store_probe import StoreProbe
from console.errors import FileProblems, StoreUnavailable, ToneoutError
from console.log.center_cache import read_center
from console.log.upkeep import CenterVersion
from console.log.workstation import FOLDER_PREFIX, Workstation
from console.model.actor import Actor
from screens.cli import wiring
from screens.cli.script_accounts import accounts_in
from screens.fault_log import state_folder
from storage.opening import database_at
from storage.outage import check_store, unopened_store

_DIGEST_CHARS = 20


@contextmanager
def holding_desk(
    folder: Path | None,
    db: str | None,
    *,
    actor: Actor,
    read_only: bool,
    clock: Callable[[], float] | None = None,
) -> Iterator[Desk]:
    """Yield the live desk, or if the store cannot be reached, one on the last known board."""
    database = wiring.database_of(folder, db)
    probe = StoreProbe(partial(check_store, database, read_only=read_only), in_background=True)
    with ExitStack() as stack:
        workstation = stack.enter_context(closing(workstation_for(database, read_only=read_only)))
        make_writer = partial(HoldingWriter, workstation=workstation, probe=probe)
        try:
            desk = wiring.open_desk(
                folder, db, actor=actor, read_only=read_only, clock=clock, make_writer=make_writer
            )
        except StoreUnavailable as lost:
            workstation.require_board(lost)
            store = unopened_store(database)
            desk = Desk(
                _last_known_center(workstation, FolderReading.of(wiring.center_folder(folder))),
                store,
                clock or wiring.center_clock(store),
                read_only=read_only,
                make_writer=partial(make_writer, lost=lost),
            )
        stack.callback(desk.store.close)
        desk.tick()  # enters whatever an earlier console has left held
        yield desk


def account_book(desk: Desk, database: str) -> AccountBook:
    """Return a console's accounts, of which this workstation keeps a copy for an outage."""
    return AccountBook(desk, partial(accounts_in, desk.store), _folder_for(database) / COPY_NAME)


def workstation_for(database: str, *, read_only: bool) -> Workstation:
    """Return a console's share of the files that this workstation keeps for a database."""
    try:
        return Workstation(_folder_for(database), read_only=read_only)
    except OSError as error:
        raise ToneoutError(
            f"The console cannot keep its files in {error.filename}: {error.strerror}."
        ) from None


def _folder_for(database: str) -> Path:
    """A server's folder is named without its password, so a new password finds the same work."""
    if wiring.is_server(database):
        name = database_at(database).name
    else:
        name = str(Path(database).expanduser().resolve())
    digest = sha256(name.encode(errors="replace")).hexdigest()[:_DIGEST_CHARS]
    return state_folder() / f"{FOLDER_PREFIX}{digest}"


def _last_known_center(workstation: Workstation, reading: FolderReading) -> Center:
    """Return the version that was last in force here, or failing that, the folder's files."""
    cached = read_center(workstation.folder)
    if cached is None:
        return reading.require_center()
    if reading.center is not None and reading.center.files == cached.files:
        return replace(reading.center, name=cached.name, version=cached.number)
    version = CenterVersion(
        number=cached.number,
        seq=0,
        digest="",
        name=cached.name,
        at=0,
        operator="",
        position="",
        source="",
    )
    with suppress(FileProblems):
        return load_version(version, cached.files, reading.folder, secrets={})
    return reading.require_center()
