"""Reading the clock of the server that holds the log."""

from storage.store import SqlStore


def server_time(store: SqlStore) -> float:
    """Return a PostgreSQL server's time, in seconds since 1970. Raises `StoreError`."""
    [(seconds,)] = store.database.run("SELECT extract(epoch FROM clock_timestamp())::float8")
    return float(seconds)
