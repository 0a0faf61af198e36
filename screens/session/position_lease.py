"""Gives a console a position name that no other has, and the same one back after a crash."""

import os
from contextlib import suppress
from hashlib import sha256
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from console.desk.desk import Desk
from console.errors import ToneoutError
from console.log.store import Presence
from console.service.heartbeat import BEAT_EVERY_S, GONE_AFTER_S
from console.text import clean


class Seat:
    """A name, held by a lock on this machine and by heartbeats among machines.

    A killed console's heartbeat stays fresh for some seconds. Its `.held` file, touched every
    second and left behind, shows that the heartbeat was its own.
    """

    def __init__(self, desk: Desk, database: str, folder: Path, name: str) -> None:
        self.desk, self.name = desk, name
        stem = sha256(f"{database}\n{name}".encode(errors="replace")).hexdigest()[:20]
        self.drafts, self._held = folder / f"{stem}.json", folder / f"{stem}.held"
        self._lock = FileLock(folder / f"{stem}.lock", mode=0o600)

    @property
    def abandoned(self) -> bool:
        return self._held.exists()

    def take(self, seen: float) -> bool:
        """`seen` is the name's last heartbeat."""
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            return False
        ours = self.abandoned and seen <= self._held.stat().st_mtime + BEAT_EVERY_S / 2
        if abs(self.desk.now() - seen) < GONE_AFTER_S and not ours:
            self._lock.release()
            return False
        self._held.touch(0o600)
        self.touch()
        self.desk.store.beat(Presence(self.name, "", self.desk.now()))
        return True

    def touch(self) -> None:
        with suppress(OSError):
            os.utime(self._held, (self.desk.now(),) * 2)

    def leave(self, for_good: bool) -> None:
        if for_good:
            self._held.unlink(missing_ok=True)
        self._lock.release()


def take_seat(desk: Desk, database: str, folder: Path, wanted: str = "") -> Seat:
    seen = {presence.position: presence.seen for presence in desk.store.positions()}
    if wanted := clean(wanted).strip():
        seat = Seat(desk, database, folder, wanted)
        if not seat.take(seen.get(wanted, 0)):
            raise ToneoutError(
                f"Another console is open as '{wanted}'. Close it, or give --position another name."
            )
        return seat
    for name in sorted(seen, key=lambda name: -seen[name]):
        if (seat := Seat(desk, database, folder, name)).abandoned and seat.take(seen[name]):
            return seat
    seats = (Seat(desk, database, folder, f"desk {number}") for number in count(1))
    return next(seat for seat in seats if seat.take(seen.get(seat.name, 0)))
