"""Tells an open desk that a map has been imported into its folder, and is not yet in force."""

import asyncio
from pathlib import Path
from typing import TYPE_CHECKING

from console.center.map_files import NOTE_FILE
from console.desk.desk import Desk

if TYPE_CHECKING:
    from apscheduler.schedulers.asyncio import AsyncIOScheduler

_LOOK_EVERY_S = 10


class MapWatch:
    """Watches the note that names a folder's map.

    Only a change counts. A folder that has merely fallen behind another position's has no news.
    """

    def __init__(self, desk: Desk, folder: Path) -> None:
        self._desk = desk
        self._path = folder / NOTE_FILE
        self._seen = self._note_in_force
        self._seen = self._read_note()
        self._is_new = False

    def start(self, scheduler: "AsyncIOScheduler") -> None:
        """Look every few seconds."""
        scheduler.add_job(self.look, "interval", seconds=_LOOK_EVERY_S)

    async def look(self) -> None:
        """Read the note, on another thread, since the folder may be on a slow share."""
        note = await asyncio.to_thread(self._read_note)
        has_changed = self._is_new or note != self._seen
        self._is_new = has_changed and note != self._note_in_force
        self._seen = note

    def banners(self) -> list[str]:
        """Return a line for as long as the new map waits."""
        if self._is_new and self._seen != self._note_in_force:
            return ["A changed map is not yet in force. Type `reload`."]
        return []

    async def stop(self) -> None:
        """Nothing needs finishing."""

    @property
    def _note_in_force(self) -> bytes | None:
        return self._desk.center.files.get(NOTE_FILE)

    def _read_note(self) -> bytes | None:
        """Return the note, or None if there is none. One that cannot be read is as last seen."""
        try:
            return self._path.read_bytes()
        except FileNotFoundError:
            return None if self._path.parent.is_dir() else self._seen
        except OSError:
            return self._seen
