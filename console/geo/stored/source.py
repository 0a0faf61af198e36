"""A center's map, which is not opened until something asks for it."""

import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

from console.errors import ToneoutError

if TYPE_CHECKING:
    from console.geo.stored.reader import StoredMap


class MapSource:
    """Opens a map once, for any thread. A desk works on without one that cannot be opened."""

    def __init__(self, digest: str, opener: Callable[[], "StoredMap"]) -> None:
        """`digest` tells this map from any other. `opener` may raise `ToneoutError`."""
        self.digest = digest
        self._opener = opener
        self._lock = threading.Lock()
        self._map: StoredMap | None = None
        self._problem = ""

    def open(self) -> "StoredMap | None":
        """Return the map, or None if it has a problem."""
        with self._lock:
            if self._map is None and not self._problem:
                try:
                    self._map = self._opener()
                except ToneoutError as error:
                    self._problem = str(error)
            return self._map

    @property
    def problem(self) -> str:
        """Why the map cannot be opened, if it cannot. Asking opens it."""
        self.open()
        return self._problem
