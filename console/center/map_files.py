"""The files that hold a center's map.

An imported map is a large packed file, named by its digest and never changed. The center's version
holds only a small note that names it, so no start has to read the map, let alone hash it.
"""

import json
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from console.errors import ToneoutError
from console.geo.stored.source import MapSource
from console.log.upkeep import CenterFiles, content_digest
from console.sheets.findings import FileFindings
from console.sheets.grid import UnreadableFile, read_bytes

if TYPE_CHECKING:
    from console.geo.stored.reader import StoredMap

NOTE_FILE = "imported-map.json"
PLAIN_FILE = "map.geojson"
MAPS_FOLDER = "maps"
MAP_SUFFIX = ".map"
PIECE_BYTES = 2_000_000  # of a packed map, for each row in the database
_LARGEST_PACKED_BYTES = 2**34
_DIGEST = re.compile(r"[0-9a-f]{64}")
_NAMING_DIGITS = 16
_LARGEST_PLAIN_BYTES = 2_000_000


@dataclass(frozen=True)
class MapNote:
    """Which packed map a center has, and where its layers came from."""

    digest: str
    size: int  # in bytes
    sources: Mapping[str, Sequence[str]]  # the files that each layer was imported from

    @classmethod
    def parse(cls, content: bytes) -> "MapNote":
        """Read a note. Raises `UnreadableFile`."""
        try:
            fields = json.loads(content)
            sources = {layer: list(map(str, names)) for layer, names in fields["sources"].items()}
            note = cls(fields["digest"], int(fields["size"]), sources)
            if _DIGEST.fullmatch(note.digest) and 0 < note.size < _LARGEST_PACKED_BYTES:
                return note
        except (ValueError, LookupError, TypeError, AttributeError):
            pass
        raise UnreadableFile(
            "is damaged. `toneout center write` brings back the stored one. "
            "Or delete it, and import the map again."
        )

    @property
    def content(self) -> bytes:
        """The note as it is written."""
        return json.dumps(asdict(self), indent=2).encode() + b"\n"

    @property
    def piece_keys(self) -> list[str]:
        """The keys under which a database keeps the map's pieces."""
        return [f"{self.digest}/{start}" for start in range(0, self.size, PIECE_BYTES)]

    def find(self, folder: Path | None) -> Path | None:
        """Return where this workstation has the map, judging only by its name and size."""
        for path in self.places(folder):
            with suppress(OSError):
                if path.stat().st_size == self.size:
                    return path
        return None

    def path_in(self, folder: Path) -> Path:
        """Return where the packed map belongs in a center's folder."""
        return folder / MAPS_FOLDER / f"{self.digest[:_NAMING_DIGITS]}{MAP_SUFFIX}"

    def places(self, folder: Path | None) -> list[Path]:
        """Return where a workstation may keep the map: in the center's folder, or in its own."""
        from platformdirs import user_data_path

        own_folder = user_data_path("toneout", appauthor=False)
        return [self.path_in(home) for home in (folder, own_folder) if home]


def read_map_source(
    files: list[Path], home: Path | None, findings: FileFindings
) -> MapSource | None:
    """Return the map among a center's files, if it has one. An imported map comes first.

    `home` is the center's folder on this workstation, where a packed map is looked for.
    """
    by_name = {path.name: path for path in files}
    path = by_name.get(NOTE_FILE) or by_name.get(PLAIN_FILE)
    if path is None:
        return None
    try:
        if NOTE_FILE in by_name:
            note = MapNote.parse(read_bytes(path))
            source = MapSource(note.digest, partial(_open_packed, note, home))
            if source.problem:  # opening reads nothing, and holds the file if an import deletes it
                findings.warn(path.name, source.problem)
            return source
        content = read_bytes(path, _LARGEST_PLAIN_BYTES)
    except UnreadableFile as error:
        findings.problem(path.name, str(error))
        return None
    return MapSource(content_digest(content), partial(_open_plain, content))


def note_among(files: CenterFiles) -> MapNote | None:
    """Return the note of the imported map among a center's files, if they have a sound one."""
    with suppress(UnreadableFile, KeyError):
        return MapNote.parse(files[NOTE_FILE])
    return None


def write_durably(path: Path, content: bytes) -> None:
    """Write a file so that a kill or a power cut leaves it whole, or as it was."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _open_packed(note: MapNote, home: Path | None) -> "StoredMap":
    """Open the map that a note names, wherever this workstation has it. Raises `ToneoutError`."""
    from console.geo.stored.reader import StoredMap

    try:
        return StoredMap.open(note.find(home) or note.places(home)[0])
    except ToneoutError as error:
        cure = "`toneout center write` brings back the stored map."
        raise ToneoutError(f"The map is not in use: {error} {cure}") from None


def _open_plain(content: bytes) -> "StoredMap":
    from console.geo.stored.plain_text import read_plain_map
    from console.geo.stored.reader import StoredMap
    from console.geo.stored.writer import pack_map

    try:
        return StoredMap(pack_map(read_plain_map(content)))
    except ToneoutError as error:
        raise ToneoutError(f"{PLAIN_FILE} is not in use: {error}") from None
