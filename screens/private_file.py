"""Files that may hold callers' details."""

import os
from pathlib import Path
from typing import TextIO, cast

OWNER_ONLY = 0o600


def open_private(path: Path, mode: str) -> TextIO:
    """Open a text file that, if it is new, only its owner can read."""

    def opener(name: str, flags: int) -> int:
        return os.open(name, flags, OWNER_ONLY)

    return cast("TextIO", open(path, mode, encoding="utf-8", errors="replace", opener=opener))
