"""Spares each start the checking of a large streets table, by keeping the result of the first.

What is kept is named by a digest of all that went into it, and can always be deleted.
"""

import mmap
import os
import zlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from console.center import layouts
from console.center.tables import files_of
from console.errors import ToneoutError
from console.geo.street_tables import StreetTables
from console.sheets.grid import read_bytes

LARGE_BYTES = 100_000
_MOST_KEPT = 4
_CHECKSUM_BYTES = 4
_CHUNK_BYTES = 1 << 18
_DEPENDED_ON = (layouts.STREETS, layouts.PREMISES, layouts.AREAS, layouts.RUN_CARDS)
_READING_CODE = ("center", "geo", "geo/stored", "model", "sheets")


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
        self._path = path
        self.table_files = table_files
        self.found = self._read()

    @classmethod
    def for_center(
        cls, files: list[Path], settled: Mapping[str, Mapping[str, str]], map_digest: str
    ) -> "StreetCache | None":
        """Return the cache for a folder's streets table, or None if that is small or unreadable."""
        table_files = files_of(layouts.STREETS, files)
        with suppress(OSError, ToneoutError):
            if sum(path.stat().st_size for path in table_files) < LARGE_BYTES:
                return None
            from platformdirs import user_cache_path

            digest = sha256(repr((settled, map_digest, _code_mark())).encode())
            for path in (path for layout in _DEPENDED_ON for path in files_of(layout, files)):
                digest.update(repr((path.name, sha256(read_bytes(path)).digest())).encode())
            folder = user_cache_path("toneout", appauthor=False) / "streets"
            return cls(folder / f"{digest.hexdigest()}.table", table_files)
        return None

    def keep(self, checked: CheckedStreets) -> None:
        """Keep a table that has no problems. If that fails, the next start reads it again."""
        from console.geo.stored.packed_streets import pack_streets
        from console.log.private_files import OWNER_ONLY_FOLDER, replace_whole

        facts = {name: getattr(checked, name) for name in ("new_boxes", "warnings", "read_back")}
        content = pack_streets(checked.tables, facts)
        folder = self._path.parent
        with suppress(OSError):
            folder.mkdir(OWNER_ONLY_FOLDER, parents=True, exist_ok=True)
            replace_whole(self._path, content + zlib.crc32(content).to_bytes(_CHECKSUM_BYTES))
            by_age = sorted(folder.glob("*.table"), key=lambda path: path.stat().st_mtime)
            for path in by_age[:-_MOST_KEPT]:
                path.unlink()

    def _read(self) -> CheckedStreets | None:
        from console.geo.stored.columns import ColumnReader
        from console.geo.stored.packed_streets import unpack_streets

        with suppress(OSError, ValueError, ToneoutError), self._path.open("rb") as file:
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


def _code_mark() -> list[tuple[str, int]]:
    """Return what changes with the code that reads a table, as it does in an upgrade."""
    root = Path(__file__).parents[1]
    modules = [path for package in _READING_CODE for path in (root / package).glob("*.py")]
    return sorted((str(path), path.stat().st_mtime_ns) for path in modules)
