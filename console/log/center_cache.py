"""The version of the center that a workstation last worked with, kept for a start in an outage."""

import json
from base64 import b64decode, b64encode
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from console.log.private_files import replace_whole
from console.log.upkeep import CenterFiles, files_digest

_SUFFIX = ".center"


class CachedCenter(NamedTuple):
    """A version's files, which hold no secrets."""

    number: int
    name: str
    files: CenterFiles


def keep_center(folder: Path, center: CachedCenter) -> None:
    """Put this version in the place of any other. If that fails, the center's folder will do."""
    path = folder / f"{center.number}-{files_digest(center.files)}{_SUFFIX}"
    with suppress(OSError):
        if not path.exists():
            files = {name: b64encode(content).decode() for name, content in center.files.items()}
            replace_whole(path, json.dumps([center.number, center.name, files]).encode())
        for other in folder.glob(f"*{_SUFFIX}"):
            if other != path:
                other.unlink()


def read_center(folder: Path) -> CachedCenter | None:
    """Return the version that was kept, if there is a sound one."""
    for path in folder.glob(f"*{_SUFFIX}"):
        with suppress(OSError, ValueError, TypeError, AttributeError):
            number, name, encoded = json.loads(path.read_bytes())
            files = {file_name: b64decode(content) for file_name, content in encoded.items()}
            if path.stem == f"{number}-{files_digest(files)}":
                return CachedCenter(number, name, files)
    return None
