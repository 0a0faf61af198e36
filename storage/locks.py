"""Locks between processes, which the system releases when their holder dies."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from storage.files import private_mode

_POLL_SECONDS = 0.0005
_SYSTEM_LOCKS = Path("/proc/locks")

# Every command takes a lock, so the file stays open: a library that reopens it each time
# costs as much as the commit.
if sys.platform == "win32":
    import msvcrt

    def _try_acquire(handle: int, *, shared: bool) -> bool:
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

    def _try_acquire(handle: int, *, shared: bool) -> bool:
        kind = fcntl.LOCK_SH if shared else fcntl.LOCK_EX
        try:
            fcntl.flock(handle, kind | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True

    def _release(handle: int) -> None:
        fcntl.flock(handle, fcntl.LOCK_UN)


class FileLock:
    """A lock on an empty file, which is made when first needed and never removed.

    It belongs to this object, and not to the thread that took it.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._handle: int | None = None

    def acquire(self, wait_seconds: float, *, shared: bool = False) -> bool:
        """Take the lock, and return whether that could be done within the wait."""
        if self._handle is None:
            self._handle = self._open()
        deadline = time.monotonic() + wait_seconds
        while not _try_acquire(self._handle, shared=shared):
            if time.monotonic() >= deadline:
                return False
            time.sleep(_POLL_SECONDS)
        return True

    def release(self) -> None:
        """Give the lock up, and keep its file open for the next time."""
        if self._handle is not None:
            _release(self._handle)

    def close(self) -> None:
        """Give the lock up, and close its file."""
        if self._handle is not None:
            os.close(self._handle)
            self._handle = None

    def describe_holders(self) -> str:
        """Return ` (process 123)` for a message, or an empty text. Only Linux tells."""
        try:
            inode = self.path.stat().st_ino
            lines = _SYSTEM_LOCKS.read_text().splitlines()
        except OSError:
            return ""
        process_ids = set()
        for line in lines:
            _number, kind, _mode, _access, process_id, file_id, *_ = line.split()
            if kind == "FLOCK" and file_id.endswith(f":{inode}"):
                process_ids.add(process_id)
        if not process_ids:
            return ""
        listed = ", ".join(sorted(process_ids))
        return f" (process {listed})"

    def _open(self) -> int:
        mode = private_mode(self.path.parent)
        handle = os.open(self.path, os.O_RDONLY | os.O_CREAT, mode)
        with suppress(OSError):  # another account's file already has its mode
            self.path.chmod(mode)
        return handle


@contextmanager
def try_lock(path: Path, wait_seconds: float = 0) -> Iterator[bool]:
    """Hold a lock for one job. Yield whether it could be taken."""
    lock = FileLock(path)
    try:
        yield lock.acquire(wait_seconds)
    finally:
        lock.close()
