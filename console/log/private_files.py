"""Files on a workstation that hold callers' details, and so are for their owner alone."""

import os
from contextlib import suppress
from io import FileIO
from pathlib import Path

OWNER_ONLY_FILE = 0o600
OWNER_ONLY_FOLDER = 0o700


def open_unbuffered(path: Path, mode: str) -> FileIO:
    """Open a file of bytes. If it is missing it is made, and only its owner can read it."""

    def opener(name: str, flags: int) -> int:
        return os.open(name, flags | os.O_CREAT, OWNER_ONLY_FILE)

    return FileIO(path, mode, opener=opener)


def write_whole(file: FileIO, content: bytes) -> None:
    """Write all of the content, or raise `OSError`. A full disk may first take a part of it."""
    rest = memoryview(content)
    while rest:
        rest = rest[file.write(rest) :]


def replace_whole(path: Path, content: bytes) -> None:
    """Give a file new content, so that a kill or a power cut leaves either the old or the new."""
    draft = path.with_name(f"{path.name}.{os.getpid()}.new")
    try:
        with open_unbuffered(draft, "w") as file:
            write_whole(file, content)
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def sync_folder(folder: Path) -> None:
    """Make the names in a folder durable, on the systems that need it and allow it."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
