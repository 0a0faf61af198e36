"""The log in SQLite or PostgreSQL."""

from storage.opening import open_store
from storage.store import SqlStore

__all__ = ["SqlStore", "open_store"]
