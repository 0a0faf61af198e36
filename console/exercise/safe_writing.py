"""Writes files so that none is left half written, and none is replaced by mistake."""

import os
from pathlib import Path

from console.errors import FileProblems


def write_whole(path: Path, data: bytes, *, durable: bool = True) -> None:
    """Replace a file in one step, so that a reader or a crash never meets half of it.

    A `durable` file is on the disk before this returns. An `OSError` always names `path`.
    """
    if path.exists() and not path.is_file():
        raise OSError(0, "It is not an ordinary file", str(path))
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            if durable:
                os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(path)) from None


def refuse_to_overwrite(path: Path) -> None:
    """Raise `FileProblems` if the path is taken: it may be a database or another trainee's run."""
    if path.exists():
        raise FileProblems([f"{path} exists already. Name a new file."])
