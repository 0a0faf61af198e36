"""Gives a console a position name that no other has, and the same one back after a crash."""

import os
from contextlib import suppress
from hashlib import sha256
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from console.desk.desk import Desk
from console.errors import StoreError, ToneoutError
from console.log.store import Presence
from console.model.events import SignedIn
from console.service.heartbeat import BEAT_EVERY_S, GONE_AFTER_S
from console.text import clean
from screens.private_file import OWNER_ONLY


class PositionLease:
    """A name, held by a lock on this machine and by heartbeats among machines.

    A killed console's heartbeat stays fresh for some seconds. Its `.held` file, touched every
    second and left behind, shows that the heartbeat was its own.
    """

    def __init__(self, desk: Desk, database: str, folder: Path, name: str) -> None:
        stem = sha256(f"{database}\n{name}".encode(errors="replace")).hexdigest()[:20]
        self.name = name
        self.drafts_path = folder / f"{stem}.json"
        self._desk = desk
        self._held_path = folder / f"{stem}.held"
        self._lock = FileLock(folder / f"{stem}.lock", mode=OWNER_ONLY)

    @property
    def was_left_behind(self) -> bool:
        """Whether a console on this machine took the name and never gave it up."""
        return self._held_path.exists()

    def take(self, last_heartbeat: float) -> bool:
        """Take the name, unless another console has it. Returns whether it was taken."""
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            return False
        is_beating = abs(self._desk.now() - last_heartbeat) < GONE_AFTER_S
        if is_beating and not self._was_our_own(last_heartbeat):
            self._lock.release()
            return False
        self._held_path.touch(OWNER_ONLY)
        self.renew()
        if not self._desk.store_fault:
            try:
                self._desk.store.beat(Presence(self.name, "", self._desk.now()))
            except StoreError as error:
                self._desk.writer.lose_store(error)
        return True

    def renew(self) -> None:
        """Note that this console is still running. Call it once a second."""
        now = self._desk.now()
        with suppress(OSError):
            os.utime(self._held_path, (now, now))

    def release(self, *, for_good: bool) -> None:
        """Let the name go. Unless it is `for_good`, the next console here takes it up again."""
        if for_good:
            self._held_path.unlink(missing_ok=True)
        self._lock.release()

    def _was_our_own(self, heartbeat: float) -> bool:
        if not self.was_left_behind:
            return False
        return heartbeat <= self._held_path.stat().st_mtime + BEAT_EVERY_S / 2


def lease_position(desk: Desk, database: str, folder: Path, wanted: str = "") -> PositionLease:
    """Take the wanted name, or else one that a crash left here, or else the first free one."""
    heartbeats = _heartbeats(desk)
    if wanted := clean(wanted).strip():
        lease = PositionLease(desk, database, folder, wanted)
        if not lease.take(heartbeats.get(wanted, 0)):
            raise ToneoutError(
                f"Another console is open as '{wanted}'. Close it, or give --position another name."
            )
        return lease
    for name in sorted(heartbeats, key=lambda name: -heartbeats[name]):
        lease = PositionLease(desk, database, folder, name)
        if lease.was_left_behind and lease.take(heartbeats[name]):
            return lease
    for name in sorted(heartbeats) if desk.store_fault else []:
        lease = PositionLease(desk, database, folder, name)
        if lease.drafts_path.exists() and lease.take(0):  # the name that it has had before
            return lease
    leases = (PositionLease(desk, database, folder, f"desk {number}") for number in count(1))
    return next(lease for lease in leases if lease.take(heartbeats.get(lease.name, 0)))


def _heartbeats(desk: Desk) -> dict[str, float]:
    """Return when each position was last seen. Without the store, only their names are known."""
    if not desk.store_fault:
        try:
            return {presence.position: presence.seen for presence in desk.store.positions()}
        except StoreError as error:
            desk.writer.lose_store(error)
    return {entry.position: 0 for entry, _ in desk.state.all_latest(SignedIn)}
