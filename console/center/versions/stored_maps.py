"""Carries an imported map between a workstation's disk and the database.

The database keeps it beside the center's versions, in compressed pieces, so it is in every backup.
A workstation fetches it once, and after that only checks that the file is there.
"""

import zlib
from contextlib import suppress
from pathlib import Path

from console.center.map_files import PIECE_BYTES, MapNote, note_among, write_durably
from console.errors import StoreError
from console.log.store import Store
from console.log.upkeep import CenterFiles, content_digest

_QUICKEST = 1


def store_map(store: Store, files: CenterFiles, folder: Path | None) -> None:
    """Put the map that a center's files name in the database, if it is here and not yet there.

    Each piece is a transaction of its own, so no other position waits long. Raises `StoreError`.
    """
    note = note_among(files)
    if note is None or store.has_map_piece(note.piece_keys[-1]):
        return
    content = sound_copy(note, folder)
    if content is None:
        return
    for number, key in enumerate(note.piece_keys):
        piece = content[number * PIECE_BYTES : (number + 1) * PIECE_BYTES]
        compressed = zlib.compress(piece, _QUICKEST)
        with store.writing():
            store.add_map_piece(key, compressed)


def fetch_map(store: Store, files: CenterFiles, folder: Path | None) -> bool:
    """Give this workstation the map that a center's files name. Return whether it has just got it.

    If that fails, the center is loaded without its map, and says so.
    """
    note = note_among(files)
    if note is None or note.find(folder):
        return False
    with suppress(StoreError):
        content = stored_copy(store, note)
        for path in note.places(folder if folder and folder.is_dir() else None):
            with suppress(OSError):
                write_durably(path, content)
                return True
    return False


def write_out_map(store: Store, files: CenterFiles, folder: Path) -> list[Path]:
    """Make sure that a folder has a sound copy of its map. Return the files and folders made."""
    note = note_among(files)
    if note is None:
        return []
    path = note.path_in(folder)
    if not path.is_file() or content_digest(path.read_bytes()) != note.digest:
        write_durably(path, stored_copy(store, note))
    return [path.parent, path]


def stored_copy(store: Store, note: MapNote) -> bytes:
    """Return a map from the database. Raises `StoreError` if it is missing or altered."""
    with suppress(zlib.error):
        content = b"".join(zlib.decompress(store.map_piece(key) or b"") for key in note.piece_keys)
        if content_digest(content) == note.digest:
            return content
    raise StoreError("The database has no sound copy of the center's map. Import it again.")


def sound_copy(note: MapNote, folder: Path | None) -> bytes | None:
    """Return a map from this workstation's disk, unless it is missing or altered."""
    for path in note.places(folder):
        with suppress(OSError):
            content = path.read_bytes()
            if content_digest(content) == note.digest:
                return content
    return None
