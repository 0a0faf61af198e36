"""What a console needs of a store that it cannot reach: a check, and a way to connect later."""

from contextlib import closing
from pathlib import Path

from storage.opening import database_at, open_store
from storage.store import SqlStore


def check_store(target: str | Path, *, read_only: bool = False) -> None:
    """Raise `StoreError` unless the live log can be opened, and written unless `read_only`.

    It uses a connection of its own, so it can run beside a console's, on another thread.
    """
    with closing(open_store(target, create=False)) as store:
        if not read_only:
            store.prove_writable()


def unopened_store(target: str | Path) -> SqlStore:
    """Return a live store that connects when it is first used. `check_store` must pass first."""
    database = database_at(target)
    database.expect_silence()
    return SqlStore(database, "live")
