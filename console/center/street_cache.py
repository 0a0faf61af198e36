"""Spares each start the checking of a large streets table, by keeping the result of the first.

What is kept is named by a digest of all that went into it, and can always be deleted.
"""

import mmap
import os
import re
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from pathlib import Path

from console.center import layouts
from console.center.tables import files_of
from console.errors import ToneoutError
from console.geo.street_tables import StreetTables
from console.sheets.grid import read_bytes

LARGE_BYTES = 100_000
SLOW_BYTES = 500_000  # a person would notice the wait
_DIGEST = re.compile("[0-9a-f]{64}")
_MOST_KEPT = 4
_CHECKSUM_BYTES = 4
_CHUNK_BYTES = 1 << 18
_DEPENDED_ON = (layouts.STREETS, layouts.PREMISES, layouts.AREAS, layouts.RUN_CARDS)
_READING_CODE = ("center", "geo", "geo/stored", "model", "sheets")

# Each is told how far the first reading of a slow table has got, and then "" when it is over.
progress_listeners: set[Callable[[str], None]] = set()


@dataclass(frozen=True)
class CheckedStreets:
    """The streets table, with all else that reading it gave."""

    tables: StreetTables
    new_boxes: list[tuple[str, int]]  # that no earlier table had, each with its first row's number
    warnings: list[str]
    read_back: list[str]


class StreetCache:
    """The place for one large table, as it is read beside one set of the other files."""

    def __init__(self, path: Path, table_files: list[Path]) -> None:
        self.path = path
        self.table_files = table_files
        self.found = self._read()
        self._is_slow = not self.found and _size_of(table_files) >= SLOW_BYTES

    @classmethod
    def for_center(
        cls, files: list[Path], settled: Mapping[str, Mapping[str, str]], map_digest: str
    ) -> "StreetCache | None":
        """Return the cache for a folder's streets table, or None if that is small or unreadable."""
        table_files = files_of(layouts.STREETS, files)
        with suppress(OSError, ToneoutError):
            if _size_of(table_files) < LARGE_BYTES:
                return None
            digest = sha256(repr((settled, map_digest, _code_mark())).encode())
            for path in (path for layout in _DEPENDED_ON for path in files_of(layout, files)):
                digest.update(repr((path.name, sha256(read_bytes(path)).digest())).encode())
            return cls(_path_of(digest.hexdigest()), table_files)
        return None

    @contextmanager
    def showing_progress(self) -> Iterator[None]:
        """Say that the table is being read, and in the end that it no longer is."""
        self.tell("reading the file")
        try:
            yield
        finally:
            self.tell("")

    def tell(self, step: str) -> None:
        """Say how far the first reading of a slow table has got. An empty step ends it."""
        if self._is_slow:
            for listener in progress_listeners:
                listener(step and f"Checking {self.table_files[0].name}, this once: {step}")

    def keep(self, checked: CheckedStreets) -> None:
        """Keep a table that has no problems. If that fails, the next start reads it again."""
        from console.geo.stored.packed_streets import pack_streets

        facts = {name: getattr(checked, name) for name in ("new_boxes", "warnings", "read_back")}
        content = pack_streets(checked.tables, facts)
        keep_content(self.path.stem, content + zlib.crc32(content).to_bytes(_CHECKSUM_BYTES))
        self.found = self._read()

    def _read(self) -> CheckedStreets | None:
        from console.geo.stored.columns import ColumnReader
        from console.geo.stored.packed_streets import unpack_streets

        with suppress(OSError, ValueError, ToneoutError), self.path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size - _CHECKSUM_BYTES
            checksum = 0
            for start in range(0, size, _CHUNK_BYTES):
                checksum = zlib.crc32(file.read(min(_CHUNK_BYTES, size - start)), checksum)
            if size <= 0 or checksum != int.from_bytes(file.read()):
                return None
            reader = ColumnReader(mmap.mmap(file.fileno(), size, access=mmap.ACCESS_READ))
            facts = reader.facts
            return CheckedStreets(
                unpack_streets(reader), facts["new_boxes"], facts["warnings"], facts["read_back"]
            )
        return None


def is_wanted(name: str) -> bool:
    """Return whether this could be the name of a kept table, and the workstation lacks it."""
    return bool(_DIGEST.fullmatch(name)) and not _path_of(name).exists()


def keep_content(name: str, content: bytes) -> None:
    """Keep a checked table under its name if that can be done, and delete the oldest."""
    from console.log.private_files import OWNER_ONLY_FOLDER, replace_whole

    path = _path_of(name)
    with suppress(OSError):
        path.parent.mkdir(OWNER_ONLY_FOLDER, parents=True, exist_ok=True)
        replace_whole(path, content)
        by_age = sorted(path.parent.glob("*.table"), key=lambda one: one.stat().st_mtime)
        for old in by_age[:-_MOST_KEPT]:
            old.unlink()


def _path_of(name: str) -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("toneout", appauthor=False) / "streets" / f"{name}.table"


def _size_of(files: list[Path]) -> int:
    return sum(path.stat().st_size for path in files)


@cache
def _code_mark() -> list[int]:
    """Return what changes with the code that reads a table, and is alike on every workstation."""
    root = Path(__file__).parents[1]
    modules = [path for package in _READING_CODE for path in (root / package).glob("*.py")]
    return sorted(zlib.crc32(path.read_bytes()) for path in modules)
