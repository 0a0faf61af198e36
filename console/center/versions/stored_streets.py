"""Carries a large streets table, already checked, to the other workstations through the database.

A desk loads a new version in the middle of its work, and checking the table would stop it for
seconds. If anything here fails, that is all that happens: the desk checks the table itself.
"""

import zlib
from contextlib import suppress

from console.center import street_cache
from console.center.loaded_center import Center
from console.errors import StoreError
from console.log.store import Store
from console.log.upkeep import files_digest

_QUICKEST = 1


def store_streets(store: Store, center: Center) -> None:
    """Put a center's checked table in the database, beside the pieces of its map."""
    kept = center.kept_streets
    if kept is None:
        return
    with suppress(OSError, StoreError):
        if not store.has_map_piece(_piece_key(kept.stem)):
            _add(store, kept.stem, zlib.compress(kept.read_bytes(), _QUICKEST))
        _add(store, files_digest(center.files), kept.stem.encode())


def fetch_streets(store: Store, version_digest: str) -> None:
    """Give this workstation the checked table of a version of the center, if it lacks it."""
    with suppress(OSError, StoreError, zlib.error):
        name = (store.map_piece(_piece_key(version_digest)) or b"").decode(errors="replace")
        if street_cache.is_wanted(name) and (piece := store.map_piece(_piece_key(name))):
            street_cache.keep_content(name, zlib.decompress(piece))


def _add(store: Store, digest: str, content: bytes) -> None:
    with store.writing():
        store.add_map_piece(_piece_key(digest), content)


def _piece_key(digest: str) -> str:
    """Under a version's digest is the name of its table, and under that name the table itself."""
    return f"{digest}/streets"
