"""How far a database server's clock is ahead of this workstation's, kept for an outage."""

from contextlib import suppress
from hashlib import sha256
from math import isfinite
from pathlib import Path

from console.log.private_files import replace_whole

WORTH_KEEPING_S = 1  # a smaller change is not written
_DIGEST_CHARS = 20


class ServerLead:
    """A console that starts without the server adds this to the workstation's clock."""

    def __init__(self, folder: Path, database_name: str) -> None:
        digest = sha256(database_name.encode(errors="replace")).hexdigest()[:_DIGEST_CHARS]
        self._path = folder / f"clock-{digest}"
        self.seconds = 0.0
        with suppress(OSError, ValueError):
            kept = float(self._path.read_text())
            if isfinite(kept):
                self.seconds = kept

    def keep(self, seconds: float) -> None:
        """Note the lead that has just been measured, if the disk will take it."""
        if abs(seconds - self.seconds) < WORTH_KEEPING_S:
            return
        self.seconds = seconds
        with suppress(OSError):
            replace_whole(self._path, f"{seconds:.3f}".encode())
