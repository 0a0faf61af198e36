"""SQLModel and Alembic on the store's own connection, and so inside the store's transaction."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Engine, StaticPool, create_engine
from sqlalchemy.exc import DBAPIError
from sqlmodel import Session

from storage.database import Database


class _BorrowedConnection:
    """The store's connection as SQLAlchemy gets it: unable to end the store's transaction."""

    def __init__(self, database: Database) -> None:
        self._connection = database.connection()

    def __getattr__(self, name: str) -> object:
        if name in ("commit", "rollback", "close"):
            return lambda: None
        return getattr(self._connection, name)


def borrowing_engine(database: Database) -> Engine:
    """Return an engine for one piece of work, on the connection that the database has now."""
    return create_engine(
        database.url_scheme,
        creator=lambda: _BorrowedConnection(database),
        poolclass=StaticPool,
        **database.engine_options,
    )


@contextmanager
def orm_session(database: Database) -> Iterator[Session]:
    """Yield a session whose changes join the store's transaction. Failures are `StoreError`s."""
    try:
        with Session(borrowing_engine(database)) as session:
            yield session
            session.flush()
    except DBAPIError as error:
        cause = error.orig if isinstance(error.orig, Exception) else error
        raise database.handle_failure(cause) from None
    except OSError as error:  # a server that has fallen silent
        raise database.handle_failure(error) from None
