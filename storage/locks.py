"""Locks between processes, which the system releases when their holder dies."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from storage.files import private_mode

_POLL_SECONDS = 0.0005

# Every command takes a lock, so the file stays open: a library that reopens it each time
# costs as much as the commit.
if sys.platform == "win32":
    import msvcrt

    def _try(handle: int, shared: bool) -> bool:
        # Windows has no shared lock and needs none: it refuses to rename an open database.
        try:
            if not shared:
                msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
        return True

    def _release(handle: int) -> None:
        with suppress(PermissionError):
            msvcrt.locking(handle, msvcrt.LK_UNLCK, 1)

else:
    import fcntl

    def _try(handle: int, shared: bool) -> bool:
        try:
            fcntl.flock(handle, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True

    def _release(handle: int) -> None:
        fcntl.flock(handle, fcntl.LOCK_UN)


class FileLock:
    """A lock on an empty file, which is made when first needed and never removed."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._handle: int | None = None

    def acquire(self, wait_seconds: float, shared: bool = False) -> bool:
        """Take the lock, or give up after the wait."""
        if self._handle is None:
            self._handle = self._open()
        deadline = time.monotonic() + wait_seconds
        while not _try(self._handle, shared):
            if time.monotonic() >= deadline:
                return False
            time.sleep(_POLL_SECONDS)
        return True

    def release(self) -> None:
        if self._handle is not None:
            _release(self._handle)

    def close(self) -> None:
        if self._handle is not None:
            os.close(self._handle)
            self._handle = None

    def holders(self) -> str:
        """` (process 123)` where the system tells, which Linux does."""
        with suppress(OSError):
            inode = f":{self.path.stat().st_ino}"
            locks = [line.split() for line in Path("/proc/locks").read_text().splitlines()]
            if found := sorted({f[4] for f in locks if f[1] == "FLOCK" and f[5].endswith(inode)}):
                return f" (process {', '.join(found)})"
        return ""

    def _open(self) -> int:
        mode = private_mode(self.path.parent)
        handle = os.open(self.path, os.O_RDONLY | os.O_CREAT, mode)
        with suppress(OSError):  # another account's file already has its mode
            self.path.chmod(mode)
        return handle


@contextmanager
def try_lock(path: Path, wait_seconds: float = 0) -> Iterator[bool]:
    """Hold a lock for one job. Yields whether it was free."""
    lock = FileLock(path)
    try:
        yield lock.acquire(wait_seconds)
    finally:
        lock.close()
